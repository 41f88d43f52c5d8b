import { describe, expect, test } from 'vitest'
import { convertProject } from '../dist/src/index.js'
import { convert } from './support/convert.js'
import { component, DEPENDENCIES, manifest, project, readTree } from './support/files.js'

const SUBJECT = component(
  `data: () => ({ n: 0, secret: 1 }),
  computed: { user() { return this.$store.state.user } },
  methods: { add() { this.n += this.secret }, twice() { this.add(); this.add() } }`,
  '<button @click="twice">{{ n }} {{ user }}</button>',
)
const spec = (line, subject = 'Subject') =>
  `import { mount, shallowMount } from '@vue/test-utils'\nimport ${subject} from './${subject}.vue'\nconst wrapper = mount(${subject})\n${line}\n`
const withUtils = (version, vue = '3') =>
  JSON.stringify({ private: true, dependencies: { ...DEPENDENCIES[vue], '@vue/test-utils': version } })

async function risks(files, options) {
  const { findings } = await convert({ 'package.json': withUtils('2.4.6'), 'Subject.vue': SUBJECT, ...files }, options)
  return findings
    .filter(({ code }) => code === 'spec-at-risk')
    .flatMap(({ related }) => related.map(({ path, line }) => `${path}:${line}`))
}

const INTERNALS = [
  'wrapper.setData({ n: 1 })',
  'mount(Subject, { data: () => ({ n: 1 }) })',
  'Subject.methods.add.call({})',
  'mount(Subject, { computed: { other: () => 1 } })',
  "vi.spyOn(wrapper.vm, 'add')",
  'wrapper.vm.add = vi.fn()',
  'expect(wrapper.vm.$data.n)',
  'wrapper.vm.$options.data()',
  'Object.keys(Subject)',
  "mount(Subject, { data: () => ({ user: 'a' }) })",
  "jest.resetModules(); mount(require('./Subject.vue').default)",
]

describe('announcing', () => {
  test.each([...INTERNALS, 'mount(Subject, { global: { mocks: { $store: {} } } })'])('%s is at risk', async (line) => {
    expect(await risks({ 'Subject.spec.js': spec(line) })).toEqual(['Subject.spec.js:4'])
  })

  test.each([
    'expect(wrapper.vm.n)',
    'wrapper.vm.n = 3',
    'wrapper.vm.user = 3',
    'wrapper.findComponent(Subject)',
    "it.each([['a', Subject]])('%s', (_, type) => wrapper.findComponent(type))",
    "vi.spyOn(wrapper.vm, 'twice')",
    'mount(Subject, { global: { mocks: { $http: {} } } })',
    "mount({ template: '<Subject />', data: () => ({ n: 1 }) })",
  ])('%s is not', async (line) => {
    expect(await risks({ 'Subject.spec.js': spec(line) })).toEqual([])
  })

  test('a mock of a global property is at risk where `data` reads it', async () => {
    const files = {
      'main.js': "import { createApp } from 'vue'\ncreateApp({}).config.globalProperties.t = (key) => key\n",
      'Subject.vue': component("data() { return { label: this.t('a') } }", '<p>{{ label }}</p>'),
      'Subject.spec.js': spec("mount(Subject, { global: { mocks: { t: () => 'b' } } })"),
    }
    expect(await risks(files)).toEqual(['Subject.spec.js:4'])
  })

  test.each([
    ['useRoute() without a router', component('mounted() { if (this.ready) log(this.$route.path) }'), 'mount'],
    [
      'a stub that the imported h bypasses',
      "<script>\nexport default { data: () => ({ n: 0 }), render(h) { return h('my-child', [this.n]) } }\n</script>",
      'shallowMount',
    ],
  ])('on Vue 2, %s is at risk', async (_, text, call) => {
    const files = {
      'package.json': withUtils('1.3.6', '2.7'),
      'Subject.vue': text,
      'Subject.spec.js': spec('').replace('= mount', `= ${call}`),
    }
    expect(await risks(files)).toEqual(['Subject.spec.js:3'])
  })

  test("Jest's automatic mock of a mixin is at risk", async () => {
    const files = {
      'paging.js': 'export default { data: () => ({ n: 1 }) }',
      'Subject.vue': component('mixins: [paging]', undefined, "import paging from './paging'\n"),
      'Subject.spec.js': spec("jest.mock('./paging')"),
    }
    expect(await risks(files)).toEqual(['Subject.spec.js:4'])
  })

  test.each([
    ['@vue/vue2-jest', '27.0.0', {}, true, '@vue/vue2-jest 29.2.3'],
    ['@vue/vue2-jest', '27.0.0', { preserveTests: true }, false, '@vue/vue2-jest 29.2.3'],
    ['vue-loader', '15.9.8', {}, false, 'vue-loader 15.10'],
  ])('%s %s cannot compile <script setup> (%j)', async (name, version, options, hasBlock, needed) => {
    const files = { 'Subject.vue': SUBJECT, 'Subject.spec.js': spec('') }
    const cwd = project({ ...files, 'package.json': manifest('2.7', { packages: { [name]: version } }) })
    const { notices } = await convertProject({ cwd, write: true, scriptSetup: true, ...options })
    expect(notices.join()).toContain(`That needs ${needed} or later.`)
    expect(readTree(cwd)['Subject.vue'].includes('<script setup>')).toBe(hasBlock)
  })

  test('setData is safe with a test-utils that knows setup state', async () => {
    expect(await risks({ 'package.json': withUtils('2.6.0'), 'Subject.spec.js': spec(INTERNALS[0]) })).toEqual([])
    expect(await risks({ 'package.json': withUtils('1.3.6', '2.7'), 'Subject.spec.js': spec(INTERNALS[0]) })).toEqual(
      [],
    )
  })

  test("a parent's spec is at risk only if it renders the component", async () => {
    const page = component('components: { Subject }', '<Subject />', "import Subject from './Subject.vue'\n")
    const mounting = (call, more = '') =>
      `import { mount, shallowMount } from '@vue/test-utils'\nimport Page from './Page.vue'\n${call}(Page, { global: { mocks: { $store: {} }${more} } })\n`
    const specs = {
      'full.spec.js': mounting('mount'),
      'shallow.spec.js': mounting('shallowMount'),
      'stubbed.spec.js': mounting('mount', ', stubs: { Subject: true }'),
    }
    expect(await risks({ 'Page.vue': page, ...specs })).toEqual(['full.spec.js:3'])
  })

  test('a snapshot of a stub is at risk when the component gains the props of a mixin', async () => {
    const files = {
      'Subject.vue': component('mixins: [sized]', '<p />', "import sized from './sized'\n"),
      'sized.js': "export default { props: { size: { default: 'm' } } }\n",
      'Page.vue': component('components: { Subject }', '<Subject />', "import Subject from './Subject.vue'\n"),
      'Page.spec.js': spec('expect(shallowMount(Page).html()).toMatchSnapshot()', 'Page'),
    }
    expect(await risks(files)).toEqual(['Page.spec.js:4'])
  })
})

test('what a spec reads through wrapper.vm stays returned or exposed', async () => {
  const files = { 'Subject.vue': SUBJECT, 'Subject.spec.js': spec('expect(wrapper.vm.secret)') }
  expect((await convert(files)).output['Subject.vue']).toContain('return { n, secret, user, add, twice }')
  expect((await convert(files, { scriptSetup: true })).output['Subject.vue']).toContain('defineExpose({ secret })')
})

describe('names that change with <script setup>', () => {
  const family = (line) => ({
    'package.json': withUtils('2.4.6'),
    'Subject.vue': component('data: () => ({ n: 0 })', '<p>{{ n }}</p>'),
    'Parent.vue': component('components: { Subject }, data: () => ({ m: 0 })', '<Subject :id="m" />').replace(
      'export default',
      "import Subject from './Subject.vue'\nexport default",
    ),
    'Parent.spec.js': spec(line, 'Parent'),
  })

  test.each(["wrapper.findComponent({ name: 'Subject' })", 'expect(shallowMount(Parent).element).toMatchSnapshot()'])(
    '%s is at risk there alone',
    async (line) => {
      expect(await risks(family(line), { scriptSetup: true })).toContain('Parent.spec.js:4')
      expect(await risks(family(line))).toEqual([])
      const { output } = await convert(family(line), { scriptSetup: true, preserveTests: true })
      expect(output['Parent.vue']).toContain('setup() {')
    },
  )
})

describe('--preserve-tests', () => {
  test.each(INTERNALS)('leaves the component for %s', async (line) => {
    const { output, findings } = await convert(
      { 'Subject.vue': SUBJECT, 'Subject.spec.js': spec(line) },
      { preserveTests: true },
    )
    expect(output['Subject.vue']).toBe(SUBJECT)
    expect(findings).toMatchObject([{ code: 'spec-would-fail', related: [{ path: 'Subject.spec.js', line: 4 }] }])
  })

  test.each([false, true])('reads a mocked store through the instance (scriptSetup: %s)', async (scriptSetup) => {
    const files = {
      'Subject.vue': SUBJECT,
      'Subject.spec.js': spec('mount(Subject, { global: { mocks: { $store: {} } } })'),
    }
    const { output } = await convert(files, { preserveTests: true, scriptSetup })
    expect(output['Subject.vue']).toContain('store.value.state.user')
    expect(output['composables/globals.js']).toContain('instance.proxy.$store')
    expect(output['Subject.vue']).toContain('setup() {')
  })
})
