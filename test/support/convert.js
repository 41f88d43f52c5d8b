import { expect } from 'vitest'
import { convertProject } from '../../dist/src/index.js'
import { Debug } from '../../dist/src/pipeline/debug.js'
import { runProject } from '../../dist/src/pipeline/pipeline.js'
import { manifest, project, readTree } from './files.js'
import { traces } from './trace.js'

export const STYLES = {
  setup: {},
  reactive: { state: 'reactive' },
  'script-setup': { scriptSetup: true },
  feature: { order: 'feature' },
}

export const findingsOf = (report) =>
  report.files.flatMap(({ path, findings }) => findings.map((finding) => ({ ...finding, path })))

/** Gives the files as a run would leave them. No step may fail the gate, even where a later one makes up for it. */
export async function convertInMemory(cwd, input, options) {
  const output = { ...input }
  const faults = []
  const onChange = ({ path, after, existence }) =>
    existence === 'removed' ? delete output[path] : (output[path] = after)
  const report = await runProject(
    { cwd, ...options, onChange },
    { debug: new Debug('gate', (fault) => faults.push(fault)) },
  )
  const findings = findingsOf(report)
  expect([...faults, ...findings.filter(({ code }) => code === 'internal-error')]).toEqual([])
  return { report, output, findings }
}

export const expectNoWarning = ({ development }) =>
  expect(
    development.filter((event) => event.startsWith('warning')),
    'the original',
  ).toEqual([])

/** Converts the files in a fresh project, and checks that a second run has nothing to add. */
export async function convert(files, { vue = '3', packages, ...options } = {}) {
  const cwd = project({ 'package.json': manifest(vue, { packages }), ...files })
  const report = await convertProject({ cwd, write: true, ...options })
  const output = readTree(cwd)
  await convertProject({ cwd, write: true, ...options })
  expect(readTree(cwd), 'a second run').toEqual(output)
  return { cwd, report, output, findings: findingsOf(report) }
}

/** Converts an app, and checks that it does the same as before in both builds. */
export async function expectSameBehaviour(files, { vue = '3', packages, ...options } = {}) {
  const expected = await traces(files, vue)
  expectNoWarning(expected)
  const input = { 'package.json': manifest(vue, { packages }), ...files }
  const result = await convertInMemory(project(input), input, options)
  const { output } = result
  expect((await convertInMemory(project(output), output, options)).output, 'a second run').toEqual(output)
  expect(await traces(output, vue)).toEqual(expected)
  return result
}

/** What `--debug` prints for one stage of a dry run on these files. */
export async function printedBy(stage, files, options) {
  const entries = []
  await runProject({ cwd: project(files), ...options }, { debug: new Debug(stage, (entry) => entries.push(entry)) })
  return entries
}
