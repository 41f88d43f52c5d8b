import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { convertProject, convertSource, UsageError } from '../dist/src/index.js'
import { cli, component, COUNTER, project, readTree, RESETTING, ROOT } from './support/files.js'
import { traces } from './support/trace.js'

test('convertSource converts one text', async () => {
  const source = component('data: () => ({ n: 0 })', '<button @click="n++">{{ n }}</button>')
  const { code, status, findings } = convertSource(source, { vue: '2.7', state: 'reactive' })
  expect({ status, findings }).toEqual({ status: 'converted', findings: [] })
  expect(code).toContain('...toRefs(state)')
  expect(await traces({ 'App.vue': code }, '2.7')).toEqual(await traces({ 'App.vue': source }, '2.7'))
})

test('convertSource reads a script file by its name, and leaves what it cannot convert', () => {
  const script =
    "import { defineComponent } from 'vue'\nexport default defineComponent({ template: '<p>{{ n }}</p>', data: () => ({ n: 0 as number }) })"
  expect(convertSource(script, { filename: 'counter.ts' }).code).toContain('const n = ref<number>(0)')
  expect(convertSource(RESETTING)).toMatchObject({
    code: RESETTING,
    status: 'skipped',
    findings: [{ code: 'data-reset' }],
  })
})

test('convertProject gives the JSON report, and writes only when asked', async () => {
  const cwd = project({ 'A.vue': COUNTER, 'B.vue': RESETTING })
  const changes = []
  const report = await convertProject({ cwd, onChange: (change) => changes.push(change) })
  expect(report).toEqual(JSON.parse(cli(cwd, ['-d', '--format', 'json']).stdout))
  expect(changes).toMatchObject([{ path: 'A.vue', before: COUNTER, after: expect.stringContaining('setup()') }])
  expect(readTree(cwd)['A.vue']).toBe(COUNTER)
  await expect(convertProject({ cwd, paths: ['none'] })).rejects.toThrow(UsageError)
})

test('the stock jscodeshift runner converts, sees the project, and reports what is left', () => {
  const host = component('mixins: [counter]', '<p>{{ n }}</p>', "import counter from './counter'\n")
  const cwd = project({
    'A.vue': COUNTER,
    'B.vue': RESETTING,
    'Host.vue': host,
    'counter.js': 'export default { data: () => ({ n: 0 }) }',
  })
  const args = [
    join(ROOT, 'node_modules/jscodeshift/bin/jscodeshift.js'),
    '-t',
    join(ROOT, 'transforms/jscodeshift.cjs'),
    '--extensions',
    'vue',
    '--script-setup',
    'true',
    '--cpus',
    '1',
    '.',
  ]
  const { stdout } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' })
  expect(readTree(cwd)).toMatchObject({
    'A.vue': convertSource(COUNTER, { scriptSetup: true }).code,
    'B.vue': RESETTING,
    'Host.vue': host,
  })
  expect(stdout).toContain('data-reset')
  expect(stdout).toContain('mixin-not-editable')
})
