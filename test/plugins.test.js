import { expect, test } from 'vitest'
import { convert, expectSameBehaviour } from './support/convert.js'
import { cli, component, project } from './support/files.js'

const MAIN = "import { createApp } from 'vue'\ncreateApp({}).use(plugin)\n"
const blockersOf = ({ findings }) => findings.filter(({ severity }) => severity === 'blocker').map(({ code }) => code)

// Each `install` does to components what the package's source does.
test.each([
  {
    about: 'Inertia restores what is remembered before `created`',
    packages: { '@inertiajs/vue3': '2.3.0' },
    install:
      'app.config.globalProperties.$page = { url: "/" }; app.mixin({ created() { for (const key of this.$options.remember ?? []) this[key] = 7 } })',
    options:
      "remember: ['n'],\n  data() { return { n: 0, url: this.$page.url } },\n  created() { log(this.n, this.url) }",
  },
  {
    about: 'a plugin that nobody knows adds a property after setup, and reads members for its option',
    install: 'app.mixin({ created() { this.$late = 2; log(this.$options.poll?.(this)) } })',
    options: 'poll: (any) => any.n,\n  data: () => ({ n: 1 }),\n  created() { this.n = this.$late }',
  },
])('$about', async ({ packages, install, options }) => {
  // The tool does not read what git ignores, as it does not read an installed package.
  const files = {
    '.gitignore': 'plugins.js',
    'main.js': MAIN,
    'plugins.js': `export default (app) => { ${install} }`,
    'App.vue': component(options),
  }
  for (const scriptSetup of [false, true])
    expect(blockersOf(await expectSameBehaviour(files, { packages, scriptSetup }))).toEqual([])
})

test.each([
  ['@ionic/vue', '8.0.0', 'ionViewWillEnter'],
  ['quasar', '2.0.0', 'show'],
])('%s still finds the method that it calls', async (name, range, method) => {
  const files = {
    'Page.vue': component(
      `data: () => ({ n: 0 }),\n  mounted() { this.${method}() },\n  methods: { ${method}() { this.n++ } }`,
    ),
  }
  const { output } = await convert(files, { packages: { [name]: range }, scriptSetup: true })
  expect(output['Page.vue']).toContain(`defineExpose({ ${method} })`)
})

test.each([
  ['element-plus', '<p v-loading="true" element-loading-text="text" />', '{ text }'],
  ['other-kit', '<p v-loading="true" />', '{ text, n }'],
])('a directive of %s keeps what it may read', async (name, template, exposed) => {
  const files = {
    'A.vue': component("data: () => ({ text: '', n: 0 }),\n  mounted() { log(this.text, this.n) }", template),
  }
  const { output } = await convert(files, { packages: { [name]: '2.9.0' }, scriptSetup: true })
  expect(output['A.vue']).toContain(`defineExpose(${exposed})`)
})

test.each([
  [
    'ag-grid',
    { 'ag-grid-vue3': '31.0.0' },
    '3',
    component('computed: { n() { return this.params.value } }'),
    'extended-component',
  ],
  [
    'vue-apollo',
    { 'vue-apollo': '3.1.0' },
    '2.7',
    component('data: () => ({ n: 0 }),\n  apollo: { n: QUERY }'),
    'plugin-data',
  ],
  [
    'Nuxt 2',
    { nuxt: '2.18.0' },
    '2.7',
    component('data: () => ({ n: 0 }),\n  async fetch() { this.n = 1 }'),
    'plugin-data',
  ],
  [
    'Nuxt 3',
    { nuxt: '3.17.0' },
    '3',
    component('data: () => ({ n: 0 }),\n  asyncData: () => ({})').replace(
      /default (\{[^]*\})/,
      'default defineNuxtComponent($1)',
    ),
    'plugin-data',
  ],
  [
    'Vuetify 3',
    { vuetify: '3.7.0' },
    '3',
    component('data() { return { n: this.$vuetify.display } }'),
    'not-ready-in-setup',
  ],
  [
    '@vue/compat',
    { '@vue/compat': '3.5.0' },
    '3',
    component('mixins: [{ data: () => ({ n: { a: 1 } }) }],\n  data: () => ({ n: { b: 2 } })'),
    'member-clash',
  ],
])('what %s depends on stays', async (_, packages, vue, text, code) => {
  const result = await convert({ 'A.vue': text }, { packages, vue })
  expect(blockersOf(result)).toEqual([code])
  expect(result.output['A.vue']).toBe(text)
})

test("Nuxt 3 keeps the page's own route, and gets no setup through its wrapper", async () => {
  const page = component('computed: { n() { return this.$route.params.id } }').replace(
    /default (\{[^]*\})/,
    'default defineNuxtComponent($1)',
  )
  const { output } = await convert({ 'A.vue': page }, { packages: { nuxt: '3.17.0' } })
  expect(output['A.vue']).toContain('route.params.id')
  expect(output['A.vue']).toContain("import { useRoute } from '#app'")
  expect(output['A.vue']).toContain('export default defineComponent(')
})

test("Nuxt 2's inject() defines a property that is there during setup", async () => {
  const files = { 'A.vue': component('data() { return { n: this.$api.size } }') }
  const options = { vue: '2.7', packages: { nuxt: '2.18.0' } }
  expect(blockersOf(await convert(files, options))).toEqual(['not-ready-in-setup'])
  const plugin = { 'plugin.js': "export default (context, inject) => inject('api', { size: 1 })" }
  expect(blockersOf(await convert({ ...files, ...plugin }, options))).toEqual([])
})

test('a global mixin from a package keeps hooks in their order, unless the table knows it', async () => {
  const files = {
    'A.vue': component('data: () => ({ n: 0 }),\n  mounted() { this.n++ }'),
    'main.js': `import * as Sentry from '@sentry/vue'\n${MAIN}app.mixin(Sentry.createTracingMixins())`,
  }
  expect(blockersOf(await convert(files))).toEqual(['hook-order'])
  const known = await convert(files, { packages: { '@sentry/vue': '8.0.0' }, scriptSetup: true })
  expect(known.output['A.vue']).toContain('<script setup>')
})

test('created is not put off while another package of the workspace renders on a server', async () => {
  const files = {
    'package.json': '{"workspaces":["*"],"dependencies":{"vue":"3.5.0"}}',
    'ui/package.json': '{}',
    'ui/main.js': MAIN,
    'ui/A.vue': component('data: () => ({ n: 0 }),\n  created() { this.n = this.$money(3) }'),
  }
  expect((await convert(files)).output['ui/A.vue']).toContain('onBeforeMount')
  const site = { 'site/package.json': '{}', 'site/server.js': "import { createSSRApp } from 'vue'\ncreateSSRApp({})" }
  expect((await convert({ ...files, ...site })).output['ui/A.vue']).toContain('created()')
})

test("the config describes a team's own plugin", () => {
  const run = (plugin) => {
    const config = JSON.stringify({ plugins: [plugin] })
    return cli(
      project({ 'vue-setupify.config.json': config, 'A.vue': component('data() { return { n: this.$acme.size } }') }),
      ['-d'],
    )
  }
  expect(run({ late: ['$acme'] }).stderr).toContain('not-ready-in-setup')
  expect(run({ ready: ['$acme'] }).stdout).toContain('ref(acme.value.size)')
  expect(run({ redy: [] })).toMatchObject({ status: 2, stderr: expect.stringContaining('Did you mean "ready"?') })
  expect(run({ options: { poll: { adds: 1 } } }).stderr).toContain(
    'in the option "poll": "adds" has to be "keys" or "result"',
  )
})

test("a component stays as it is for a package that compiles markup with its parent's options", async () => {
  const files = {
    'Page.vue': component(
      "data: () => ({ html: '', n: 0 }),\n  methods: { add() { this.n++ } }",
      '<v-runtime-template :template="html" />',
    ),
  }
  const result = await convert(files, { packages: { 'vue3-runtime-template': '1.0.2' } })
  expect(blockersOf(result)).toContain('options-read')
})

test("an existing `$q` keeps its name, since it is what the template's global gives", async () => {
  const { output } = await convert(
    {
      'App.vue': `<template><p @click="ask">{{ $q.dark.isActive }}</p></template>
<script>
import { useQuasar } from 'quasar'
export default {
  setup() {
    const $q = useQuasar()
    return { ask: () => $q.notify('a') }
  },
}
</script>
`,
      'package.json': JSON.stringify({ dependencies: { vue: '^3.5.0', quasar: '^2.16.0' } }),
    },
    { scriptSetup: true },
  )
  expect(output['App.vue']).toContain('const $q = useQuasar()')
  expect(output['App.vue']).toContain('<script setup>')
})
