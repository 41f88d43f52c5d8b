import { join } from 'node:path'
import { expect, test } from 'vitest'
import { convert } from './support/convert.js'
import { cli, commitAll, component, COUNTER, hostOf, PAGING, project, readTree } from './support/files.js'

test.each(
  [
    [''],
    ['--config', ''],
    ['--check', '--baseline', ''],
    ['--report', ''],
    ['--transform', ''],
    ['--import-from', ''],
  ].map((args) => [args]),
)('the empty argument in %j is a usage error', (args) => {
  const cwd = project({ 'A.vue': COUNTER })
  expect(cli(cwd, args)).toMatchObject({ status: 2, stderr: expect.stringContaining('is empty') })
  expect(readTree(cwd)['A.vue']).toBe(COUNTER)
})

test('an empty pattern ignores nothing', () => {
  const cwd = project({ 'A.vue': COUNTER, 'vue-setupify.config.json': '{ "ignore": [""] }' })
  expect(cli(cwd, ['--check', '--ignore', '']).status).toBe(1)
})

test('a diff that reaches above the working directory says where to apply it', () => {
  const cwd = project({ 'paging.js': PAGING, 'web/A.vue': hostOf('../paging'), 'web/B.vue': COUNTER })
  commitAll(cwd)
  expect(cli(join(cwd, 'web'), ['-d']).stderr).toContain('git -C .. apply')
  expect(cli(join(cwd, 'web'), ['-d', 'B.vue']).stderr).not.toContain('git -C')
})

test.each([[['--dry-run']], [['--check', '--verbose']], [[]]])(
  'Ctrl-C after the analysis ends a run with %j',
  (flags) => {
    const stop =
      "module.exports = () => { process.kill(process.pid, 'SIGINT'); return new Promise((done) => setTimeout(done, 9000)) }"
    const cwd = project({ 'A.vue': COUNTER, 'stop.cjs': stop })
    expect(cli(cwd, [...flags, '--transform', 'stop.cjs']).signal).toBe('SIGINT')
    expect(readTree(cwd)['A.vue']).toBe(COUNTER)
  },
)

test.each([
  '// eslint-disable-next-line no-undef',
  '// @ts-expect-error',
  '/* istanbul ignore next */',
  '// prettier-ignore',
])('a TODO goes above `%s`', async (directive) => {
  const options = `data: () => ({ n: 0 }),\n  methods: {\n    set(key) {\n      ${directive}\n      this.$data[key] = 1\n    },\n  }`
  const { output } = await convert({ 'A.vue': component(options) }, { todo: true })
  expect(output['A.vue']).toMatch(/TODO\(vue-setupify\).*\n.*\n +this\.\$data/)
})

test('a class whose file imports Vue under another name stays a constructor', async () => {
  const script =
    "import Base from 'vue'\nimport Component from 'vue-class-component'\n@Component\nexport default class A extends Base { n = 0 }"
  const files = {
    'A.vue': `<template><p>{{ n }}</p></template>\n<script>\n${script}\n</script>\n`,
    'main.js': "import A from './A.vue'\nnew A().$mount('#app')",
  }
  const { output } = await convert(files, { vue: '2.7' })
  expect(output['A.vue']).toContain('export default Base.extend({')
})
