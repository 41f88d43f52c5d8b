import { spawnSync } from 'node:child_process'
import { chmodSync, existsSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { convertProject } from '../dist/src/index.js'
import { findingsOf } from './support/convert.js'
import {
  BIN,
  cli,
  commitAll,
  component,
  COUNTER,
  hostOf,
  MAIN,
  PAGING,
  project,
  readTree,
  ROOT,
  SPEC,
  userOf,
  WITH_TEST_UTILS,
  writeTree,
} from './support/files.js'

test('whichever file-system or git call fails, each batch is wholly old or wholly new, and the exit code says so', () => {
  const cwd = project({
    'package.json': WITH_TEST_UTILS,
    'src/main.js': MAIN,
    'src/A.vue': COUNTER,
    'src/A.spec.js': SPEC,
    'src/paging.js': PAGING,
    'src/First.vue': hostOf('./paging'),
    'src/Second.vue': hostOf('./paging'),
    'src/User.vue': userOf('$api'),
    'src/Split.vue': '<template><p>{{ n }}</p></template>\n<script src="./split.js"></script>\n',
    'src/split.js': PAGING,
  })
  const batches = [
    ['src/A.vue', 'src/A.spec.js', 'src/composition-spec-helpers.js'],
    ['src/paging.js', 'src/First.vue', 'src/Second.vue'],
    ['src/composables/globals.js'],
    ['src/User.vue'],
    ['src/Split.vue', 'src/split.js'],
  ]
  commitAll(cwd)
  const before = readTree(cwd)
  const resultFile = join(project({}), 'results.json')
  const script = join(ROOT, 'test/support/fail-each-call.js')
  const { stderr, status } = spawnSync(
    process.execPath,
    [script, '20', resultFile, '--script-setup', '--update-specs'],
    { cwd, encoding: 'utf8' },
  )
  expect(status, stderr.slice(-2000)).toBe(0)
  expect(stderr.split('\n').filter((line) => line.includes('unexpected error'))).toEqual([])

  const [{ tree: after, code }, ...runs] = JSON.parse(readFileSync(resultFile, 'utf8'))
  expect(code).toBe(0)
  for (const path of batches.flat()) expect(after[path], path).not.toBe(before[path])
  const calls = new Set(runs.map(({ failed }) => failed?.split(' ')[0]))
  for (const name of ['spawnSync', 'readdirSync', 'writeSync', 'renameSync', 'linkSync']) expect(calls).toContain(name)
  for (const { failed, code, tree } of runs) {
    const isLike = (other, paths) => paths.every((path) => tree[path] === other[path])
    for (const paths of batches) expect(isLike(before, paths) || isLike(after, paths), `${failed}: ${paths}`).toBe(true)
    expect(code, failed).toBe(isLike(after, batches.flat()) ? 0 : 2)
    expect(
      Object.keys(tree).filter((path) => !(path in before || path in after)),
      failed,
    ).toEqual([])
    if (isLike(after, ['src/User.vue'])) expect(isLike(after, ['src/composables/globals.js']), failed).toBe(true)
  }
})

describe.skipIf(process.platform === 'win32')('under a limit on the size of files', () => {
  const limited = (cwd, words) =>
    spawnSync('sh', ['-c', `ulimit -f 2; "$0" "$1" ${words}`, process.execPath, BIN], { cwd, encoding: 'utf8' })
  const LONG = component(`data: () => ({ ${Array.from({ length: 400 }, (_, index) => `n${index}: 0`)} })`)

  test('a component stays whole', () => {
    const cwd = project({ 'A.vue': LONG })
    const before = readTree(cwd)
    expect(limited(cwd, '')).toMatchObject({ status: 2, stdout: expect.stringContaining('size limit') })
    expect(readTree(cwd)).toEqual(before)
  })

  test.each(['--dry-run > out.txt', '--dry-run --format sarif > out.txt', '--dry-run --report out.html'])(
    '%s fails',
    (words) => {
      const cwd = project({ 'A.vue': LONG, 'out.html': 'earlier' })
      expect(limited(cwd, words)).toMatchObject({ status: 2, stderr: expect.stringContaining('size limit') })
      expect(readTree(cwd)['out.html']).toBe('earlier')
    },
  )
})

describe('what happens between reading and writing', () => {
  const FILES = {
    'main.js': MAIN,
    'paging.js': PAGING,
    'Host.vue': hostOf('./paging'),
    'User.vue': userOf('$api'),
    'Old.vue': '<template><p /></template>',
  }

  async function convertWhile(meanwhile, files = {}) {
    const cwd = project({ ...FILES, ...files })
    const pending = [meanwhile]
    // The run has read all that it needs when it asks the signal for the first time.
    const signal = { throwIfAborted: () => writeTree(cwd, pending.pop() ?? {}) }
    const report = await convertProject({ cwd, write: true, signal })
    const failed = report.files.filter(({ status }) => status === 'failed').map(({ path }) => path)
    return { failed, tree: readTree(cwd), findings: findingsOf(report) }
  }

  test.each([
    ['a new host', { 'New.vue': hostOf('./paging') }],
    ['a host in a new folder', { 'pages/New.vue': hostOf('../paging') }],
    ['a file that becomes a host', { 'Old.vue': hostOf('./paging') }],
    ['a new glob', { 'all.js': "export default import.meta.glob('./*.js')" }],
    ['an edit of the mixin', { 'paging.js': `${PAGING}// edited\n` }],
  ])('%s keeps the batch of the mixin as it is', async (_, meanwhile) => {
    const { failed, tree } = await convertWhile(meanwhile)
    expect(failed).toEqual(['Host.vue', 'paging.js'])
    expect(tree).toMatchObject({ 'Host.vue': FILES['Host.vue'], 'paging.js': PAGING, ...meanwhile })
  })

  test('an unrelated file holds nothing back', async () => {
    expect((await convertWhile({ 'notes.md': 'Later.' })).failed).toEqual([])
  })

  test('a file that something else has created is kept, and nothing imports from it', async () => {
    const { failed, tree } = await convertWhile({ 'composables/globals.js': 'export const other = 1\n' })
    expect(failed).toEqual(['User.vue', 'composables/globals.js'])
    expect(tree).toMatchObject({ 'User.vue': FILES['User.vue'], 'composables/globals.js': 'export const other = 1\n' })
  })

  test('a composable that has gone is not imported', async () => {
    const { 'composables/globals.js': text } = (await convertWhile({})).tree
    const { failed } = await convertWhile({ 'composables/globals.js': '' }, { 'composables/globals.js': text })
    expect(failed).toEqual(['User.vue'])
  })
})

describe('the baseline', () => {
  const update = (cwd, ...flags) => cli(cwd, ['--baseline', 'b.json', '--update-baseline', ...flags])
  const saved = (components) =>
    `\uFEFF${JSON.stringify({ version: 1, components }, undefined, 2)}\n`.replaceAll('\n', '\r\n')

  test('keeps its mode, its link, its byte-order mark and its line ends', () => {
    const cwd = project({ 'A.vue': COUNTER, 'real.json': saved([]) })
    chmodSync(join(cwd, 'real.json'), 0o640)
    symlinkSync('real.json', join(cwd, 'b.json'))
    expect(update(cwd).status).toBe(0)
    expect(readTree(cwd)['real.json']).toBe(saved(['A.vue']))
    expect(lstatSync(join(cwd, 'b.json')).isSymbolicLink()).toBe(true)
    expect(statSync(join(cwd, 'real.json')).mode & 0o777).toBe(0o640)
  })

  test('is not replaced if it is read-only', () => {
    const cwd = project({ 'A.vue': COUNTER, 'b.json': saved([]) })
    chmodSync(join(cwd, 'b.json'), 0o444)
    expect(update(cwd)).toMatchObject({ status: 2, stderr: expect.stringContaining('b.json: it is read-only') })
    expect(readTree(cwd)['b.json']).toBe(saved([]))
  })

  test('is not written in a dry run', () => {
    const cwd = project({ 'A.vue': COUNTER })
    expect(update(cwd, '--dry-run').stderr).toContain('the baseline was not written')
    expect(existsSync(join(cwd, 'b.json'))).toBe(false)
  })
})
