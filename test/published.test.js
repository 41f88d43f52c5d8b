import { expect, test } from 'vitest'
import { convertProject } from '../dist/src/index.js'
import { findingsOf } from './support/convert.js'
import { component, COUNTER, project, readTree } from './support/files.js'
import { installed } from './support/versions.js'

const FOCUSING = component('inheritAttrs: false,\n  mounted() { this.$refs.field.focus() }', '<input ref="field">')
const WATCHING = component('data: () => ({ n: [] }),\n  watch: { n() { log(1) } }')

const peer = (range, dev = '3.5.30') => ({ peerDependencies: { vue: range }, devDependencies: { vue: dev } })

async function run(manifest, source, options, files) {
  const cwd = project({ 'package.json': JSON.stringify({ name: 'widgets', ...manifest }), 'A.vue': source, ...files })
  const report = await convertProject({ cwd, write: true, ...options })
  const codes = findingsOf(report).map(({ code }) => code)
  return { text: readTree(cwd)['A.vue'], codes, notices: report.notices.join('\n') }
}

const ALL = ['<script setup>', 'defineOptions', 'useTemplateRef']

test.each([
  [peer('^3.5.0'), {}, ALL],
  [peer('^3.3.0'), {}, ['<script setup>', 'defineOptions']],
  [peer('^3.5.0 || ~3.2.25'), {}, ['<script setup>']],
  [peer('>=3'), {}, []],
  [peer('*'), {}, []],
  [peer('^3.2.0'), { vue: '3' }, ['<script setup>']],
  [peer('^3.0.0'), { vue: '3.5' }, ALL],
  [{ ...peer('^3.0.0'), private: true }, {}, ALL],
  [{ peerDependencies: { vue: '^3.2.0' } }, {}, ['<script setup>']],
  [{ dependencies: { vue: '^3.2.0' }, exports: './dist/index.js' }, {}, ['<script setup>']],
  [{ dependencies: { vue: '^3.2.0' }, main: 'index.js' }, {}, ALL],
])('%j on Vue 3.5 with %j gets %j', async (manifest, options, apis) => {
  const { text, notices } = await run(manifest, FOCUSING, { scriptSetup: true, ...options }, installed('3.5.30'))
  expect(text).toContain('onMounted')
  expect(ALL.filter((api) => text.includes(api))).toEqual(apis)
  expect(notices.includes('so components get `setup()`')).toBe(!apis.length)
})

test('`effectScope` needs 3.2', async () => {
  const source = component("data: () => ({ n: 0 }),\n  methods: { start() { this.$watch('n', () => log(1)) } }")
  expect((await run(peer('^3.2.0'), source)).text).toContain('effectScope')
  expect((await run(peer('^3.1.0'), source)).text).not.toContain('effectScope')
})

test('`onServerPrefetch` needs 3.1', async () => {
  const source = component('serverPrefetch() { return load() }')
  expect((await run(peer('^3.1.0'), source)).text).toContain('onServerPrefetch')
  expect(await run(peer('^3.0.0'), source)).toMatchObject({ text: source, codes: ['unknown-version'] })
})

test('an injection whose `.value` means two things within the range stays an option', async () => {
  const source = component("inject: ['choice'],\n  computed: { n() { return this.choice.value } }")
  expect((await run(peer('^3.3.0'), source)).text).toContain("inject('choice')")
  const { text, codes } = await run(peer('^3.2.0'), source)
  expect(text).toContain("inject: ['choice']")
  expect(codes).toContain('unknown-version')
})

test.each(['3.5.30', '2.7.16'])('a range of both majors on %s gets only what suits both', async (dev) => {
  const manifest = peer('^2.7.0 || ^3.2.0', dev)
  const differing = await run(manifest, WATCHING)
  expect(differing).toMatchObject({ text: WATCHING, codes: ['unknown-version'] })
  expect(differing.notices).toContain('package.json allows Vue ^2.7.0 || ^3.2.0, so only')
  expect((await run(manifest, COUNTER, { scriptSetup: true })).text).toContain('<script setup>')
  expect((await run(manifest, WATCHING, { vue: '3' })).text).toContain('watch(n')
})

test('a range of both majors on Vue 2.6 keeps to its plugin', async () => {
  const manifest = { ...peer('^2.6.0 || ^3.0.0', '2.6.14'), dependencies: { '@vue/composition-api': '1.7.2' } }
  expect((await run(manifest, COUNTER)).text).toContain("from '@vue/composition-api'")
})

test('a range that allows Vue 2.6 is told that the output needs 2.7', async () => {
  expect((await run(peer('^2.6.0', '2.7.16'), COUNTER)).notices).toContain('converted components need Vue 2.7')
  expect((await run(peer('^2.7.0', '2.7.16'), COUNTER)).notices).not.toContain('allows Vue')
})

test.each([
  ['^3.6.0', true],
  ['^3.0.0', false],
])("the router's composables under the peer range %s: %s", async (range, isUsed) => {
  const manifest = {
    peerDependencies: { vue: '^2.7.0', 'vue-router': range },
    devDependencies: { 'vue-router': '3.6.5' },
  }
  const { text } = await run(manifest, component("methods: { n() { this.$router.push('/') } }"))
  expect(text.includes('vue-router/composables')).toBe(isUsed)
})
