import { expect } from 'vitest'
import { convertProject } from '../../dist/src/index.js'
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
export async function expectSameBehaviour(files, { vue = '3', ...options } = {}, before) {
  const expected = before ?? (await traces(files, vue))
  expect(
    expected.development.filter((event) => event.startsWith('warning')),
    'the original',
  ).toEqual([])
  const result = await convert(files, { vue, ...options })
  expect(result.findings.filter(({ code }) => code === 'internal-error')).toEqual([])
  expect(await traces(result.output, vue)).toEqual(expected)
  return result
}
