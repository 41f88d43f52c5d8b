import { chmodSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { convertProject } from '../dist/src/index.js'
import { CATALOGUE, FINDING_CODES } from '../dist/src/findings/catalogue.js'
import { findingsPage } from '../dist/src/report/explain.js'
import { convert, findingsOf } from './support/convert.js'
import { cli, commitAll, component, COUNTER, fixtures, project, ROOT } from './support/files.js'

const FIXTURES = fixtures('findings')

/** Findings about the file itself, which a checked-in fixture cannot carry. */
const STAGED = {
  'file-too-large': (path) => writeFileSync(path, COUNTER + ' '.repeat(6 << 20)),
  'git-failed': (_, cwd) => {
    commitAll(cwd)
    writeFileSync(join(cwd, '.git/index'), 'damaged')
  },
  'internal-error': (path) => writeFileSync(path, component("data: () => ({ n: '\uFDD0' })")),
  'uncommitted-changes': (path, cwd) => {
    commitAll(cwd)
    writeFileSync(path, `${COUNTER}\n`)
  },
  'unsupported-encoding': (path) => writeFileSync(path, Buffer.from(component("data: () => ({ n: 'é' })"), 'latin1')),
  'write-failed': (path) => chmodSync(path, 0o444),
}

/** Below, and in the tests of versions, files, transforms and extraction. */
const TESTED_APART = [
  'untyped-parameter',
  'unreadable-file',
  'unknown-version',
  'outside-repository',
  'transform-failed',
  'check-failed',
]

test('every code is triggered by a fixture', () => {
  expect([...FIXTURES.map(({ name }) => name), ...Object.keys(STAGED), ...TESTED_APART].sort()).toEqual(FINDING_CODES)
})

test.each(FIXTURES)(
  '$name',
  async ({ name, files, vue, packages, options, status = 'skipped', subject = 'Subject.vue' }) => {
    const { report, output } = await convert(files, { vue, packages, ...options })
    const file = report.files.find(({ path }) => path === subject)
    expect(file.findings.find(({ code }) => code === name)).toMatchObject({
      severity: CATALOGUE[name].severity,
      hint: expect.stringMatching(/\w/),
    })
    expect(file.status).toBe(status)
    expect(output[subject] === files[subject]).toBe(status !== 'converted' && status !== 'partial')
  },
)

test.each(Object.keys(STAGED))('%s', async (code) => {
  const cwd = project({ 'Subject.vue': COUNTER })
  const path = join(cwd, 'Subject.vue')
  STAGED[code](path, cwd)
  const before = readFileSync(path)
  expect(findingsOf(await convertProject({ cwd, write: true })).map((finding) => finding.code)).toEqual([code])
  expect(readFileSync(path).equals(before)).toBe(true)
})

test('unreadable-file', () => {
  // Permissions do not stop root, so the read is made to fail.
  const cwd = project({ 'Subject.vue': COUNTER, 'Other.vue': COUNTER })
  const { status, stdout } = cli(cwd, ['--format', 'json'], {
    env: { NODE_OPTIONS: `--require "${join(ROOT, 'test/support/faults.cjs')}"`, FAULT: 'unreadable:Subject.vue' },
  })
  expect(status).toBe(2)
  expect(JSON.parse(stdout).files).toMatchObject([
    { path: 'Other.vue', status: 'converted' },
    {
      path: 'Subject.vue',
      status: 'failed',
      findings: [{ code: 'unreadable-file', message: 'The file cannot be read: permission denied.' }],
    },
  ])
})

test('the page of finding codes is what the catalogue gives', () => {
  expect(readFileSync(join(ROOT, 'docs/findings.md'), 'utf8')).toBe(findingsPage())
})
