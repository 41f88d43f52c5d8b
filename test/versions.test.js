import { describe, expect, test } from 'vitest'
import { convertProject } from '../dist/src/index.js'
import { findingsOf } from './support/convert.js'
import { component, COUNTER, project, readTree } from './support/files.js'

const WATCHING = component('data: () => ({ n: [] }),\n  watch: { n() { log(1) } }')
const depending = (dependencies, more) => JSON.stringify({ dependencies, ...more })

async function run(files, options) {
  const cwd = project(files)
  const report = await convertProject({ cwd, write: true, ...options })
  return { report, codes: findingsOf(report).map(({ code }) => code), output: readTree(cwd) }
}

/** Vue 2 needs the instance's `$watch` for an array. */
async function majorFor(files, path = 'A.vue') {
  const text = (await run({ ...files, [path]: WATCHING })).output[path]
  return text === WATCHING ? undefined : text.includes('useInstanceWatch') ? 2 : 3
}

const VUE2_RANGE = { 'package.json': depending({ vue: '^2.6.11' }) }

test.each([
  ['package-lock.json', '{"packages":{"node_modules/vue":{"version":"2.7.16"}}}'],
  ['package-lock.json', '{"dependencies":{"vue":{"version":"2.7.16"}}}'],
  [
    'yarn.lock',
    '# yarn lockfile v1\n\nvue@^3.0.0:\n  version "3.5.0"\n\n"vue@^2.5.0", vue@^2.6.11:\n  version "2.7.16"\n',
  ],
  ['yarn.lock', '"vue@npm:^2.6.11":\r\n  version: 2.7.16\r\n'],
  [
    'pnpm-lock.yaml',
    'importers:\n  .:\n    dependencies:\n      vue:\n        version: 2.7.16(typescript@5.0.0)\npackages:\n',
  ],
  ['bun.lock', '{ "packages": { "vue": ["vue@2.7.16", "", {}], }, }'],
])('%s gives the version where nothing is installed', async (name, text) => {
  expect(await majorFor({ ...VUE2_RANGE, [name]: text })).toBe(2)
})

test('a lockfile with conflict markers leaves the declared range', async () => {
  const { codes } = await run({ ...VUE2_RANGE, 'package-lock.json': '<<<<<<< ours', 'A.vue': COUNTER })
  expect(codes).toEqual(['missing-plugin'])
})

test('a catalog gives the version', async () => {
  const files = {
    'package.json': depending({ vue: 'catalog:old' }),
    'pnpm-workspace.yaml': 'catalogs:\n  old:\n    vue: ^2.7.0\n',
  }
  expect(await majorFor(files)).toBe(2)
})

test.each([
  [['2.7.16'], 2],
  [['3.5.0', '3.4.0'], 3],
  [['2.7.16', '3.5.0'], undefined],
])('a package without Vue, beside packages on %j, converts for Vue %s', async (versions, major) => {
  const siblings = Object.fromEntries(versions.map((vue, index) => [`p${index}/package.json`, depending({ vue })]))
  const files = { 'package.json': depending({}, { workspaces: ['*'] }), 'own/package.json': '{}', ...siblings }
  expect(await majorFor(files, 'own/A.vue')).toBe(major)
})

test.each([
  ["import { createApp } from 'vue'\ncreateApp({})", 3],
  ["import Vue from 'vue'\nnew Vue({})", 2],
])('the code gives the version: %s', async (main, major) => {
  expect(await majorFor({ 'package.json': '{}', 'main.js': main })).toBe(major)
})

describe.each([[{}], [{ vue: '^2.7.0 || ^3.0.0' }], [{ vue: '*' }]])('with the dependencies %j', (dependencies) => {
  const files = { 'package.json': depending(dependencies), 'Same.vue': COUNTER, 'Differs.vue': WATCHING }

  test.each([{}, { verdictsOnly: true, write: false }])(
    'only what suits both majors is converted: %j',
    async (options) => {
      const { report } = await run(files, options)
      expect(report.files).toMatchObject([
        { path: 'Differs.vue', status: 'skipped', findings: [{ code: 'unknown-version' }] },
        { path: 'Same.vue', status: 'converted' },
      ])
      expect(report.notices).toContainEqual(expect.stringContaining('No Vue version was found'))
    },
  )
})

test.each([
  ['', ['missing-plugin']],
  ["import api from '@vue/composition-api'\nVue.use(api)\n", []],
])('on Vue 2.6 an instance that is made on load needs the plugin first: %j', async (install, codes) => {
  const bus = `import Vue from 'vue'\n${install}export const bus = new Vue({ data: { n: 0 } })\n`
  const manifest = depending({ vue: '2.6.14', '@vue/composition-api': '1.7.2' })
  expect((await run({ 'package.json': manifest, 'bus.js': bus })).codes).toEqual(codes)
})
