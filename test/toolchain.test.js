import { expect, test } from 'vitest'
import { convertProject } from '../dist/src/index.js'
import { COUNTER, manifest, project, readTree } from './support/files.js'

const SPEC = "import { mount } from '@vue/test-utils'\nimport A from './A.vue'\nit('mounts', () => mount(A))\n"
const installed = (name, version) => ({ [`node_modules/${name}/package.json`]: JSON.stringify({ version }) })

async function run(vue, packages, files, options) {
  const cwd = project({ 'package.json': manifest(vue, { packages }), 'A.vue': COUNTER, 'A.spec.js': SPEC, ...files })
  const report = await convertProject({ cwd, write: true, scriptSetup: true, ...options })
  return {
    notices: report.notices.filter((notice) => !notice.includes('git repository')).join(),
    codes: report.files.flatMap(({ findings }) => findings.map(({ code }) => code)),
    isScriptSetup: readTree(cwd)['A.vue'].includes('<script setup>'),
  }
}

const LOADER_COPIES = {
  node_modules: (version) => installed('vue-loader', version),
  "Vue CLI 5's alias": (version) => ({
    ...installed('vue-loader', '17.4.2'),
    ...installed('@vue/vue-loader-v15', version),
  }),
  'package-lock.json 1': (version) => ({
    'package-lock.json': JSON.stringify({ dependencies: { nuxt: { dependencies: { 'vue-loader': { version } } } } }),
  }),
  'package-lock.json 3': (version) => ({
    'package-lock.json': JSON.stringify({ packages: { 'node_modules/nuxt/node_modules/vue-loader': { version } } }),
  }),
  'yarn.lock': (version) => ({
    'yarn.lock': `vue-loader@^15.9.7:\n  version "${version}"\n\nvue-loader@^17.0.0:\n  version "17.4.2"\n`,
  }),
  'pnpm-lock.yaml 5': (version) => ({
    'pnpm-lock.yaml': `packages:\n\n  /vue-loader/${version}_abc:\n    dev: true\n`,
  }),
  'pnpm-lock.yaml 9': (version) => ({ 'pnpm-lock.yaml': `packages:\n\n  vue-loader@${version}:\n    dev: true\n` }),
  'bun.lock': (version) => ({ 'bun.lock': `{ "packages": { "nuxt/vue-loader": ["vue-loader@${version}", ""] } }` }),
}

test.each(Object.entries(LOADER_COPIES))('a loader that another package brings counts, from %s', async (_, files) => {
  const old = await run('2.7', {}, files('15.9.8'))
  expect(old.notices).toContain('vue-loader 15.9 cannot compile')
  expect(old.isScriptSetup).toBe(false)
  expect(await run('2.7', {}, files('15.11.1'))).toMatchObject({ notices: '', isScriptSetup: true })
})

test.each([
  ['16.1.2', false],
  ['16.8.3', true],
])("on Vue 3, Vue CLI 4's loader for Vue 2 does not count beside %s", async (version, isScriptSetup) => {
  const files = { ...installed('vue-loader', '15.9.8'), ...installed('vue-loader-v16', version) }
  expect(await run('3', {}, files)).toMatchObject({ isScriptSetup })
})

test.each([
  ["Vue CLI's plugin", { '@vue/cli-plugin-unit-jest': '4.4.4' }, {}],
  ['another package', {}, installed('vue-jest', '3.0.7')],
])('the specs are announced under the transformer of %s', async (_, packages, files) => {
  const { notices, codes } = await run('2.7', packages, files)
  expect(notices).toContain('That needs @vue/vue2-jest 29.2.3 or later.')
  expect(codes).toContain('spec-at-risk')
  expect(await run('2.7', packages, files, { preserveTests: true })).toMatchObject({ isScriptSetup: false })
})

test('the transformer that the package asks for wins over one that comes along', async () => {
  const packages = { '@vue/cli-plugin-unit-jest': '4.4.4', '@vue/vue2-jest': '29.2.6' }
  const { notices, codes } = await run('2.7', packages, installed('vue-jest', '3.0.7'))
  expect(notices).toBe('')
  expect(codes).not.toContain('spec-at-risk')
})

test('the way to Vue 2.7 names the packages that have to match it', async () => {
  const dependencies = { vue: '2.6.10', 'vue-template-compiler': '2.6.10' }
  const { notices } = await run('2.6', {}, { 'package.json': JSON.stringify({ dependencies }) })
  expect(notices).toContain('`npm install vue@2.7 vue-template-compiler@2.7`')
})
