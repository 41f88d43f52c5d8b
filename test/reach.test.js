import { expect, test } from 'vitest'
import { convert } from './support/convert.js'
import { cli, component, COUNTER, manifest, project } from './support/files.js'

const PAGING = 'export default { data: () => ({ page: 1 }) }\n'
const hostOf = (source) => component('mixins: [paging]', '<p>{{ page }}</p>', `import paging from '${source}'\n`)
const statusOf = ({ report }, path) => report.files.find((file) => file.path === path)?.status

test.each([
  [
    "Jest's config",
    { 'jest.config.js': "module.exports = { moduleNameMapper: { '^kit/(.*)$': '<rootDir>/src/$1' } }" },
    {},
  ],
  ['a pattern in the config', {}, { aliases: { 'kit/*/paging': 'src/*/paging' } }],
])('an alias from %s resolves', async (_, files, options) => {
  const result = await convert(
    { 'src/mixins/paging.js': PAGING, 'A.vue': hostOf('kit/mixins/paging'), ...files },
    options,
  )
  expect(statusOf(result, 'A.vue')).toBe('converted')
})

test('an import that does not resolve is named, with the alias that would', async () => {
  const { findings } = await convert({ 'src/mixins/paging.js': PAGING, 'A.vue': hostOf('kit/mixins/paging') })
  expect(findings.find(({ code }) => code === 'unreadable-mixin')).toMatchObject({
    message: expect.stringContaining('`kit/mixins/paging` does not resolve'),
    hint: expect.stringContaining('{"kit":"src"}'),
  })
})

test('a directive is no mixin', async () => {
  expect((await convert({ 'focus.js': 'export default { mounted(el) { el.focus() } }\n' })).findings).toEqual([])
})

test('code that builds on one property of an object only gets the components that are stored there', async () => {
  const result = await convert({
    'Viewer.vue': COUNTER,
    'Other.vue': COUNTER,
    'modules.js':
      "import Other from './Other.vue'\nimport Viewer from './Viewer.vue'\nexport class Module { get viewer() { return Viewer } get root() { return Other } }\n",
    'load.js':
      'function withMixin(component) { component.mixins = [extra] }\nexport const load = (module) => withMixin(module.viewer)\n',
  })
  expect([statusOf(result, 'Viewer.vue'), statusOf(result, 'Other.vue')]).toEqual(['skipped', 'converted'])
})

test.each([
  ['3', 'data: () => ({ n: 0 })', 'Vue 3 never runs'],
  ['2.7', 'setup: () => ({ n: 0 })', 'only runs the last'],
])("on Vue %s, a factory's setup that does not run is not made to", async (vue, options, message) => {
  const { findings } = await convert(
    {
      'm.js': 'export default () => ({ setup() { log(1) }, data: () => ({ m: 1 }) })\n',
      'A.vue': component(`mixins: [m()],\n  ${options}`, undefined, "import m from './m'\n"),
    },
    { vue },
  )
  expect(findings.find(({ code }) => code === 'mixin-shape').message).toContain(message)
})

const NUXT = {
  vue: '2.6',
  packages: { '@vue/composition-api': undefined, nuxt: '2.15.7', '@nuxtjs/composition-api': '0.32.0' },
}
const FETCH = 'data: () => ({ n: 0 }),\n  async fetch() { this.n = await load() }'

test("Nuxt's fetch becomes useFetch(), with the API from the same package", async () => {
  const { output } = await convert({ 'A.vue': component(FETCH) }, NUXT)
  expect(output['A.vue']).toContain("import { ref, useFetch } from '@nuxtjs/composition-api'")
  expect(output['A.vue']).toContain('useFetch(async () => { n.value = await load() })')
})

test('fetch stays where useFetch() would send a computed to the client', async () => {
  const { findings } = await convert(
    { 'A.vue': component(`${FETCH},\n  computed: { rows() { return [this.n] } }`) },
    NUXT,
  )
  expect(findings.map(({ code }) => code)).toContain('plugin-data')
})

test('actions that are spread are no mixin, although one is named `watch`', async () => {
  const store = 'const shared = { watch(context) { log(context) } }\nexport const actions = { ...shared }\n'
  expect((await convert({ 'store.js': store })).findings).toEqual([])
})

test("a ref on an `:is` that chooses between strings only reaches those strings' components", async () => {
  const counter = component('data: () => ({ n: 0 }),\n  methods: { add() { this.n++ } }', '<p @click="add">{{ n }}</p>')
  const { output } = await convert(
    {
      'Picker.vue': component(
        "props: ['wide', 'action'],\n  mounted() { this.$refs.field[this.action]() }",
        `<component :is="wide ? 'wide-field' : 'input'" ref="field" />`,
      ),
      'WideField.vue': counter,
      'Other.vue': counter,
    },
    { scriptSetup: true },
  )
  expect(output['WideField.vue']).toContain('defineExpose({ n, add })')
  expect(output['Other.vue']).toContain('<script setup>')
  expect(output['Other.vue']).not.toContain('defineExpose')
})

test("a story's arguments are no mixin", async () => {
  const story = 'const row = { updated: new Date().toISOString(), size: 3 }\nexport const args = { ...row, size: 1 }\n'
  expect((await convert({ 'A.stories.js': story })).findings).toEqual([])
})

test('an alias that leads to a file of declarations needs no entry in the config', () => {
  const cwd = project({
    'package.json': manifest(),
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
    'src/shapes.d.ts': 'export type Row = { id: number }\n',
    'src/A.vue': component('data: () => ({ n: 0 })', undefined, "import { Row } from '@/shapes'\n"),
  })
  expect(cli(cwd, ['init', '--dry-run']).stdout).not.toContain('do not resolve')
})

test.each([
  ['the folder of all components', ['web/js/components/A.vue', 'web/js/B.vue'], {}, 'web/js'],
  [
    'what tsconfig.json includes',
    ['app/A.vue', 'admin/B.vue'],
    { 'tsconfig.json': '{ "include": ["app", "admin"] }' },
    'app',
  ],
])('without a src folder, the composables go into %s', async (_, [user, other], files, folder) => {
  const { output } = await convert({
    [user]: component('methods: { go() { this.$forceUpdate() } }'),
    [other]: COUNTER,
    ...files,
  })
  expect(Object.keys(output).filter((path) => path.includes('composables'))).toEqual([
    `${folder}/composables/globals.js`,
  ])
})
