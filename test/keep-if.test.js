import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, existsSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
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
  userOf,
  writeTree,
} from './support/files.js'

/** A check beside the project that counts its runs, and fails while one of these files is converted. */
function checkedProject(files, touchy, more = '') {
  const cwd = project(files)
  commitAll(cwd)
  writeTree(join(cwd, '..'), {
    'check.cjs': `const fs = require('fs')
fs.appendFileSync('../runs', '.')
const failing = ${JSON.stringify(touchy)}.filter((path) => fs.readFileSync(path, 'utf8').includes('setup'))
${more}
if (failing.length) console.error('no good: ' + failing), (process.exitCode = 1)`,
  })
  const args = ['--keep-if', `"${process.execPath}" ../check.cjs`, '--format', 'json']
  return { cwd, args, before: readTree(cwd), runs: () => readFileSync(join(cwd, '../runs'), 'utf8').length }
}

const changedSince = (before, cwd) => {
  const after = readTree(cwd)
  return [...new Set([...Object.keys(before), ...Object.keys(after)])]
    .filter((path) => before[path] !== after[path])
    .sort()
}

test('only the batch at fault is undone, after few runs', () => {
  const names = Array.from({ length: 16 }, (_, index) => `C${index}.vue`)
  const { cwd, args, before, runs } = checkedProject(Object.fromEntries(names.map((name) => [name, COUNTER])), [
    'C7.vue',
  ])
  const { status, stdout } = cli(cwd, args)
  expect(status).toBe(0)
  expect(changedSince(before, cwd)).toEqual(names.filter((name) => name !== 'C7.vue').sort())
  expect(JSON.parse(stdout).files.find(({ path }) => path === 'C7.vue')).toMatchObject({
    status: 'skipped',
    findings: [{ code: 'check-failed', message: expect.stringContaining('no good: C7.vue') }],
  })
  expect(runs()).toBeLessThanOrEqual(10)
})

test('a batch goes back whole, with its mixin, its removed script and the composables that only it needs', () => {
  const files = {
    'paging.js': PAGING,
    'A.vue': hostOf('./paging'),
    'B.vue': hostOf('./paging'),
    'main.js': MAIN,
    'User.vue': userOf('$api'),
    'Apart.vue': '<template><p>{{ n }}</p></template>\n<script src="./apart.js"></script>\n',
    'apart.js': PAGING,
    'Fine.vue': COUNTER,
  }
  const { cwd, args, before } = checkedProject(files, ['A.vue', 'User.vue', 'Apart.vue'])
  chmodSync(join(cwd, 'apart.js'), 0o664)
  const { stdout } = cli(cwd, [...args, '--script-setup'])
  expect(changedSince(before, cwd)).toEqual(['Fine.vue'])
  expect(statSync(join(cwd, 'apart.js')).mode & 0o777).toBe(0o664)
  expect(JSON.parse(stdout).summary.converted).toBe(1)
})

test('a check that fails from the start, a dry run and a config are refused', () => {
  const cwd = project({ 'A.vue': COUNTER })
  const refused = (args, cause) =>
    expect(cli(cwd, args)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) })
  refused(['--keep-if', 'echo broken && exit 3'], 'It said: broken')
  refused(['--keep-if', 'exit 0', '--dry-run'], 'cannot be used with')
  writeTree(cwd, { 'vue-setupify.config.json': '{ "keepIf": "exit 0" }' })
  refused([], 'keepIf')
  expect(readTree(cwd)['A.vue']).toBe(COUNTER)
})

test('what the command writes into a file is not overwritten', () => {
  const edit = "if (failing.length) fs.appendFileSync('A.vue', '<!-- mine -->')"
  const { cwd, args } = checkedProject({ 'A.vue': component('data: () => ({ n: 1 })') }, ['A.vue'], edit)
  expect(cli(cwd, args)).toMatchObject({ status: 2, stderr: expect.stringContaining('cannot undo A.vue') })
  expect(readTree(cwd)['A.vue']).toContain('mine')
})

test('an interruption during the check leaves each batch whole', async () => {
  const wait = "if (failing.length) fs.writeFileSync('../waiting', ''), setTimeout(() => {}, 5000)"
  const { cwd, args, before } = checkedProject({ 'paging.js': PAGING, 'A.vue': hostOf('./paging') }, ['A.vue'], wait)
  const child = spawn(process.execPath, [BIN, ...args], { cwd, stdio: 'ignore' })
  await vi.waitUntil(() => existsSync(join(cwd, '../waiting')), { timeout: 60_000 })
  child.kill('SIGINT')
  expect((await once(child, 'close'))[0]).toBe(130)
  expect(changedSince(before, cwd)).toEqual(['A.vue', 'paging.js'])
})
