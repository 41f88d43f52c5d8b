import { describe, expect, test } from 'vitest'
import { convert } from './support/convert.js'
import { component, COUNTER } from './support/files.js'

const codesOf = ({ findings }) => findings.map(({ code }) => code)
const NUXT2 = { vue: '2.7', packages: { nuxt: '2.18.1' } }
const STATE = 'data: () => ({ n: 0 })'

describe('data that is filled through `$data`', () => {
  const ROUTES = (path) =>
    `export default [{ path: '/a', children: [{ path: '${path}', component: '~/views/B.vue' }] }]`

  test.each([
    ['`watchQuery`', { 'pages/a.vue': component(`watchQuery: ['q'],\n  ${STATE}`) }, true],
    ['`key`', { 'pages/_id.vue': component(`key: 'one',\n  ${STATE}`) }, true],
    ['a nested parameter', { 'pages/a.vue': '<template><nuxt-child /></template>', 'pages/a/_id.vue': COUNTER }, true],
    ['a child route with a parameter', { 'routes.js': ROUTES(':id'), 'views/B.vue': COUNTER }, true],
    ['a child route without one', { 'routes.js': ROUTES('b'), 'views/B.vue': COUNTER }, false],
    ['a parameter at the top', { 'pages/a/_id.vue': COUNTER }, false],
    [
      "the parent's parameter",
      { 'pages/_id.vue': '<template><nuxt-child /></template>', 'pages/_id/a.vue': COUNTER },
      false,
    ],
    [
      "a layout's own key",
      { 'layouts/default.vue': '<template><nuxt nuxt-child-key="one" /></template>', 'pages/_id.vue': COUNTER },
      true,
    ],
  ])('Nuxt 2, with %s', async (_, files, isKept) => {
    expect(codesOf(await convert(files, NUXT2)).includes('plugin-data')).toBe(isKept)
  })

  test.each([
    ["this.$apollo.addSmartQuery('n', {})", true],
    ['const { $apollo } = this; $apollo.addSmartQuery(key(), {})', true],
    ["subscribe(this.$apollo, 'n')", true],
    ["this.$apollo.addSmartQuery('other', {})", false],
  ])('vue-apollo, with %s', async (code, isKept) => {
    const files = {
      'queries.js': 'export const subscribe = (apollo, key) => apollo.addSmartQuery(key, {})',
      'A.vue': component(`${STATE},\n  mounted() { ${code} }`, undefined, "import { subscribe } from './queries.js'\n"),
    }
    const result = await convert(files, { vue: '2.7', packages: { 'vue-apollo': '3.1.2' } })
    expect(codesOf(result).includes('plugin-data')).toBe(isKept)
  })
})

test.each(["'~/components/Bar'", "resolve(__dirname, 'components', 'Bar.vue')"])(
  'Nuxt 2 still finds the methods of the loading component %s',
  async (path) => {
    const files = {
      'nuxt.config.js': `export default { loading: ${path} }`,
      'components/Bar.vue': component(`${STATE},\n  methods: { start() { this.n++ } }`),
    }
    const { output } = await convert(files, { ...NUXT2, scriptSetup: true })
    expect(output['components/Bar.vue']).toMatch(/defineExpose\(.*start/)
  },
)

test.each([
  ['3.12.0', 'return this.$route.path', true],
  ['3.11.2', 'return this.$route.path', false],
  ['3.12.0', 'const { $route } = this; return $route.path', false],
])("on Nuxt %s, `%s` reads the page's own route: %s", async (nuxt, code, isOwn) => {
  const { output } = await convert(
    { 'pages/a.vue': component(`computed: { n() { ${code} } }`) },
    { packages: { nuxt } },
  )
  expect(/import \{ useRoute \} from .#app./.test(output['pages/a.vue'])).toBe(isOwn)
})

test.each([
  ['5.5.0', '<router-view :route="other" />', false],
  ['5.5.0', '<RouterView v-bind="all" />', false],
  ['5.5.0', '<router-view />', true],
  ['5.4.0', '<router-view :route="other" />', true],
])('on vue-router %s, below %s, `$route` is `useRoute()`: %s', async (version, view, isSame) => {
  const files = {
    'App.vue': `<template>${view}</template>`,
    'A.vue': component('computed: { n() { return this.$route.path } }'),
  }
  const { output } = await convert(files, { packages: { 'vue-router': version } })
  expect(output['A.vue']).toContain(isSame ? 'useRoute()' : 'currentRoute.value')
})

test('`useI18n` comes from the package that made the instance', async () => {
  const files = {
    'main.js': `import { createApp } from 'vue'
import { createI18n } from 'petite-vue-i18n'
createApp({}).use(createI18n({ legacy: false }))`,
    'A.vue': component("computed: { n() { return this.$t('a') } }"),
  }
  const { output } = await convert(files, { packages: { 'petite-vue-i18n': '11.1.0' } })
  expect(output['A.vue']).toContain("import { useI18n } from 'petite-vue-i18n'")
})

test.each([
  ['bootstrap-vue', '2.23.1', '$bvToast'],
  ['vuex', '3.6.2', '$store'],
])('under @vue/compat, setup does not use what %s %s sets in `beforeCreate`', async (name, version, property) => {
  const files = { 'A.vue': component(`${STATE},\n  created() { this.${property}.show() }`) }
  const { output } = await convert(files, { packages: { '@vue/compat': '3.5.0', [name]: version } })
  expect(output['A.vue']).not.toMatch(/^ {4}[\w$.]+\.show\(/m)
})

describe('extractors', () => {
  const LABEL = "computed: { n() { return this.$ngettext('One', 'Many', 2) } }"

  test.each([
    ['vue3-gettext', '<p>{{ n }}</p>', '<script setup>'],
    ['vue3-gettext', "<p>{{ n }} {{ $ngettext('A', 'B', 1) }}</p>", 'setup()'],
    ['easygettext', '<p>{{ n }}</p>', 'setup()'],
  ])('%s still finds the message beside %s', async (name, template, form) => {
    const result = await convert(
      { 'A.vue': component(LABEL, template) },
      { packages: { [name]: '2.4.0' }, scriptSetup: true },
    )
    expect(result.output['A.vue']).toContain("=> $ngettext('One'")
    expect(result.output['A.vue']).toContain(form)
    expect(codesOf(result)).not.toContain('message-not-extracted')
  })

  test('the config describes another', async () => {
    const files = { 'A.vue': component("computed: { n() { return this.$tr('a') } }") }
    const { output } = await convert(files, { plugins: [{ extracts: { calls: ['$tr'] } }] })
    expect(output['A.vue']).toContain("=> $tr('a')")
    await expect(convert(files, { plugins: [{ extracts: { call: [] } }] })).rejects.toThrow('"extracts" has to be')
  })
})

test('a new composable does not take a name that is imported by a tool', async () => {
  const files = {
    'src/main.js': "import { createApp } from 'vue'\ncreateApp({}).config.globalProperties.$storage = {}\n",
    'src/Theme.vue': '<script setup>\nuseStorage()\nusePaging()\n</script>\n',
    'src/composables/paging.js': 'export default { data: () => ({ page: 1 }) }\n',
    'src/A.vue': component(
      'mixins: [paging],\n  mounted() { this.$storage.read() }',
      '<p>{{ page }}</p>',
      "import paging from './composables/paging.js'\n",
    ),
  }
  const { output } = await convert(files, { packages: { 'unplugin-auto-import': '19.0.0' } })
  expect(output['src/composables/globals.js']).toContain('function useGlobalStorage')
  expect(output['src/composables/paging.js']).toContain('function usePagingLogic')
})

describe('a build that adds a `<script setup>` block', () => {
  const FORM = '<form-kit v-model="n" />'
  const packages = { 'unplugin-formkit': '0.3.0' }

  test.each([
    [STATE, true, true],
    [STATE, false, false],
    [`${STATE},\n  provide() { return { form: this } }`, true, false],
  ])('%s, with scriptSetup %s, is converted: %s', async (options, scriptSetup, isConverted) => {
    const result = await convert({ 'A.vue': component(options, FORM) }, { packages, scriptSetup })
    expect(result.output['A.vue']).not.toContain('setup()')
    expect(codesOf(result).includes('setup-shape')).toBe(!isConverted)
  })

  test.each([true, false])("Nuxt's module only adds it with `autoImport: %s`", async (isOn) => {
    const files = {
      'nuxt.config.js': `export default { formkit: { autoImport: ${isOn} } }`,
      'A.vue': component(STATE, FORM),
    }
    expect(codesOf(await convert(files, { packages: { '@formkit/nuxt': '1.6.9' } })).includes('setup-shape')).toBe(isOn)
  })
})

describe('classes', () => {
  const sfc = (script) =>
    `<template><p @click="n = 1">{{ n }}</p></template>\n<script lang="ts">\n${script}\n</script>\n`
  const PAGE = sfc(`import { Component, Vue } from 'vue-property-decorator'
@Component
export default class A extends Vue {
  n = 0
  middleware() {}
}`)
  const HOOKS = "import Component from 'vue-class-component'\nComponent.registerHooks(['middleware'])\n"
  const facing = (options, body) =>
    sfc(`import { Component, Vue, toNative } from 'vue-facing-decorator'
@Component(${options})
class A extends Vue { ${body} }
export default toNative(A)`)

  test.each([
    ["import './hooks.js'\nimport A from './A.vue'", true],
    ["import './hooks.js'\nconst A = () => import('./A.vue')", true],
    ["import A from './A.vue'\nimport './hooks.js'", false],
  ])('after %j a registered hook is known to be one: %s', async (main, isKnown) => {
    const result = await convert({ 'main.js': main, 'hooks.js': HOOKS, 'A.vue': PAGE }, { vue: '2.7' })
    expect(codesOf(result).includes('class-component')).toBe(!isKnown)
    expect(result.output['A.vue']).not.toContain('function middleware')
  })

  test.each(['nuxt-property-decorator', 'nuxt-class-component'])('%s registers hooks', async (name) => {
    expect(codesOf(await convert({ 'A.vue': PAGE }, { vue: '2.7', packages: { [name]: '*' } }))).toContain(
      'class-component',
    )
  })

  test('the settings come from the referenced config that includes the file', async () => {
    const files = {
      'tsconfig.json': JSON.stringify({ files: [], references: [{ path: './node.json' }, { path: './app.json' }] }),
      'node.json': JSON.stringify({ include: ['vite.config.ts'] }),
      'app.json': JSON.stringify({ compilerOptions: { target: 'ES2022' }, include: ['src/**/*.vue'] }),
      'src/A.vue': facing('', 'n?: number'),
    }
    expect((await convert(files)).output['src/A.vue']).toContain('const n = ref')
  })

  test('the nested options of vue-facing-decorator replace the methods', async () => {
    const files = { 'A.vue': facing('{ options: { methods: { load() {} } } }', 'n = 0; save() {}') }
    expect(codesOf(await convert(files))).toContain('class-component')
  })

  test.each(['setup(() => 1)', 'wrapped()'])('a field of vue-class-component 8 that holds %s stays', async (value) => {
    const files = {
      'wrapped.js': "import { setup } from 'vue-class-component'\nexport const wrapped = () => setup(() => 1)\n",
      'A.vue': sfc(`import { Vue, setup } from 'vue-class-component'
import { wrapped } from './wrapped.js'
export default class A extends Vue { n = 0; other = ${value} }`),
    }
    expect((await convert(files)).findings.map(({ message }) => message).join()).toContain('only a class unwraps')
  })
})

test.each([
  ['', '{ n: 0, list: [], seen: new Set() }', true],
  ['const LIMIT = 2 * 5', '{ n: LIMIT }', true],
  ['const START = { n: 1 }', '{ ...START }', true],
  ['const first = () => ({ n: 1 })', 'first()', true],
  ['export const START = { n: 1 }', '{ n: START.n }', false],
  ['let last = 0; export const set = (n) => (last = n)', '{ n: last }', false],
  ['let last = 0; const read = () => last; export const next = () => last++', '{ n: read() }', false],
  ['', "{ n: localStorage.getItem('n') }", false],
  ['', '{ n: Date.now() }', false],
  ['', '{ n: new Date() }', false],
  ['', '{ n: Math.random() }', false],
  ['', '{ n: window.innerWidth }', false],
  ["const useOther = defineStore('other', {})", '{ n: useOther().n }', false],
])('after `%s`, a store whose state is %s is created in setup: %s', async (head, state, isEarly) => {
  const files = {
    'store.js': `import { defineStore } from 'pinia'\n${head}\nexport const useA = defineStore('a', { state: () => (${state}) })`,
    'A.vue': component(
      "computed: { ...mapState(useA, ['n']) }",
      '<p v-if="$attrs.title">{{ n }}</p>',
      "import { mapState } from 'pinia'\nimport { useA } from './store.js'\n",
    ),
  }
  expect((await convert(files)).output['A.vue']).toContain(isEarly ? '= useA()' : 'computed(() => useA(pinia))')
})

test.each([
  ['data: () => ({ n: 0 })', false],
  ['data: () => ({ n: { a: 1 } })', true],
  ['data: () => ({ n: 0 }),\n  created() { log(this.n) }', true],
  ['data: () => ({ n: 0 }),\n  watch: { n() { log() } }', true],
])('with test-utils 2.6, the `data` option of a spec for %j is at risk: %s', async (options, isAtRisk) => {
  const files = {
    'A.vue': component(options),
    'A.spec.js':
      "import { mount } from '@vue/test-utils'\nimport A from './A.vue'\nmount(A, { data: () => ({ n: 1 }) })\n",
  }
  const result = await convert(files, { packages: { '@vue/test-utils': '2.6.0' } })
  expect(codesOf(result).includes('spec-at-risk')).toBe(isAtRisk)
})
