import { spawnSync } from 'node:child_process'
import { mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'
import { readTree, writeTree } from './trees.js'

export { readTree, writeTree }

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))
export const BIN = join(ROOT, 'bin/vue-setupify.js')

export const DEPENDENCIES = {
  3: { vue: '3.5.0', 'vue-router': '4.6.0', vuex: '4.1.0', pinia: '3.0.0', 'vue-i18n': '11.0.0' },
  2.7: { vue: '2.7.16', 'vue-router': '3.6.5', vuex: '3.6.2', 'vue-i18n': '8.28.2' },
  2.6: { vue: '2.6.14', '@vue/composition-api': '1.7.2', 'vue-router': '3.6.5', vuex: '3.6.2', 'vue-i18n': '8.28.2' },
}

/** `packages` are further dependencies, each with its range. */
export const manifest = (vue = '3', { packages, ...more } = {}) =>
  JSON.stringify({ private: true, dependencies: { ...DEPENDENCIES[vue], ...packages }, ...more })

/** A Vue 3 project in a folder that is removed when the test ends. */
export function project(files) {
  const parent = realpathSync(mkdtempSync(join(tmpdir(), 'vue-setupify-')))
  onTestFinished(() => rmSync(parent, { recursive: true, force: true }))
  // A composable may be named after its folder, so that has the same name each time.
  const folder = join(parent, 'app')
  writeTree(folder, { 'package.json': manifest(), ...files })
  return folder
}

export const STORED_OUTPUT = 'expected.txt'

/** The folders of one kind of fixture, each with its settings and its files. */
export function fixtures(kind) {
  return readdirSync(join(ROOT, 'fixtures', kind)).map((name) => {
    const { 'case.json': settings = '{}', ...files } = readTree(join(ROOT, 'fixtures', kind, name))
    delete files[STORED_OUTPUT]
    return { name, ...JSON.parse(settings), files }
  })
}

export function cli(cwd, args = [], options = {}) {
  const env = { ...process.env, FORCE_COLOR: '', NO_COLOR: '', ...options.env }
  return spawnSync(process.execPath, [BIN, ...args], { cwd, encoding: 'utf8', maxBuffer: 1 << 28, ...options, env })
}

export function git(cwd, ...args) {
  const identity = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    '-c',
    'core.autocrlf=false',
    '-c',
    'commit.gpgsign=false',
  ]
  const { status, stdout, stderr } = spawnSync('git', [...identity, ...args], { cwd, encoding: 'utf8' })
  if (status !== 0) throw new Error(`git ${args.join(' ')}: ${stderr}`)
  return stdout
}

export function commitAll(cwd) {
  git(cwd, 'init', '-q')
  git(cwd, 'add', '-A')
  git(cwd, 'commit', '-qm', 'Add files')
}

export const component = (options, template = '<p>{{ n }}</p>', head = '') =>
  `<template>${template}</template>\n<script>\n${head}export default {\n  ${options},\n}\n</script>\n`

export const COUNTER = component('data: () => ({ n: 0 })')

/** A component that cannot be converted. */
export const RESETTING = component(
  'data: () => ({ n: 0 }),\n  methods: { reset() { Object.assign(this.$data, { n: 0 }) } }',
)

export const PAGING = 'export default { data: () => ({ n: 0 }) }\n'

export const hostOf = (specifier) => component('mixins: [paging]', undefined, `import paging from '${specifier}'\n`)

/** An application with the global properties `$api` and `$log`, which only a generated composable can give. */
export const MAIN = `import { createApp } from 'vue'
const app = createApp({})
app.config.globalProperties.$api = { get: () => 1 }
app.config.globalProperties.$log = { get: () => 2 }
app.mount('#app')
`

export const userOf = (property) => component(`methods: { go() { this.${property}.get() } }`, '<p @click="go" />')

export const SPEC = `import { mount } from '@vue/test-utils'
import A from './A.vue'
test('counts', async () => {
  const wrapper = mount(A)
  await wrapper.setData({ n: 2 })
})
`

export const WITH_TEST_UTILS = manifest('3', { packages: { '@vue/test-utils': '2.4.6' } })

/** The options for `cli` that preload `faults.cjs`. */
export const withFault = (fault) => ({
  env: { NODE_OPTIONS: `--require "${join(ROOT, 'test/support/faults.cjs')}"`, FAULT: fault },
})
