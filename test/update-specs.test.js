import { spawnSync } from 'node:child_process'
import { chmodSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { convert } from './support/convert.js'
import { cli, component, COUNTER, project, readTree, ROOT } from './support/files.js'
import { failuresOf } from './support/run-spec.js'

const UTILS = { 3: { '@vue/test-utils': '2.4.6' }, 2.7: { '@vue/test-utils': '1.3.6' } }
const HEAD = "import { mount } from '@vue/test-utils'\nimport A from './A.vue'\n"
const spec = (body, head = HEAD) => `${head}\nit(async () => {\n  ${body}\n})\n`
const FORM = component(
  `props: { step: Number },
  data: () => ({ n: 0, user: { name: 'a', age: 1 } }),
  computed: { next() { return this.n + this.step } },
  methods: { add(by) { this.n += by }, shout(text) { return text.toUpperCase() } }`,
  '<p>{{ n }} {{ user.name }} {{ user.age }}</p>',
)
const SHOP = component('computed: { n() { return this.$store.state.n } }')
const PAGING = 'export default { data: () => ({ page: 1 }), methods: { load() { return this.page } } }\n'
const HOST = component('mixins: [paging]', '<p>{{ page }} {{ load() }}</p>', "import paging from './paging.js'\n")

const CASES = [
  {
    about: 'a mock of the store, in a child too',
    files: {
      'Kid.vue': SHOP,
      'A.vue': component('components: { Kid },\n  data: () => ({ n: 0 })', '<Kid />', "import Kid from './Kid.vue'\n"),
      'A.spec.js': spec("check(mount(A, { global: { mocks: { $store: { state: { n: 4 } } } } }).text()).toBe('4')"),
    },
  },
  {
    about: 'mocks of the route and the router',
    files: {
      'A.vue': component(
        'computed: { n() { return this.$route.params.id } },\n  mounted() { this.$router.push(this.$route) }',
      ),
      'A.spec.js': spec(`const mocks = { $route: { params: { id: 7 } }, $router: { push: jest.fn() } }
  check(mount(A, { global: { mocks } }).text()).toBe('7')
  check(mocks.$router.push).toHaveBeenCalledWith(mocks.$route)`),
    },
  },
  {
    about: "a setup file's mock that `data` reads, through the spec's own mount helper",
    files: {
      'main.js': "import { createApp } from 'vue'\ncreateApp({}).config.globalProperties.$t = (key) => key\n",
      'test/setup.js': "import { config } from '@vue/test-utils'\nconfig.global.mocks.$t = (key) => `[${key}]`\n",
      'test/open.js': "import { mount } from '@vue/test-utils'\nexport const open = (component) => mount(component)\n",
      'A.vue': component("data() { return { n: this.$t('a') } }"),
      'A.spec.js': spec(
        "check(open(A).text()).toBe('[a]')",
        "import { open } from './test/open.js'\nimport A from './A.vue'\n",
      ),
    },
  },
  {
    about: 'setData with an instance of a class',
    files: {
      'A.vue': component('data: () => ({ user: { name: "" } })', '<p @click="user = {}">{{ user.label?.() }}</p>'),
      'A.spec.js': spec(`const wrapper = mount(A)
  await wrapper.setData({ user: new (class { label() { return 'Ada' } })() })
  check(wrapper.text()).toBe('Ada')`),
    },
  },
  {
    about: 'setData, which merges objects, and $data',
    files: {
      'A.vue': FORM,
      'A.spec.js': spec(`const wrapper = mount(A)
  await wrapper.setData({ n: 2, user: { age: 5 } })
  check(wrapper.text()).toBe('2 a 5')
  check(wrapper.vm.$data.n).toBe(2)`),
    },
  },
  ...['3', '2.7'].map((vue) => ({
    about: `the data option on Vue ${vue}`,
    vue,
    files: {
      'A.vue': FORM,
      'A.spec.js': spec('const { vm } = mount(A, { data: () => ({ n: 3 }) })\n  vm.add(1)\n  check(vm.n).toBe(4)'),
    },
  })),
  ...['3', '2.7'].map((vue) => ({
    about: `methods and computeds of the options on Vue ${vue}`,
    vue,
    files: {
      'A.vue': FORM,
      'A.spec.js': spec(`const wrapper = mount(A)
  A.methods.add.call(wrapper.vm, 2)
  check(wrapper.vm.n).toBe(2)
  check(A.methods.shout('a')).toBe('A')
  check(A.computed.next.call({ n: 1, step: 5 })).toBe(6)`),
    },
  })),
  {
    about: 'a computed of the template that a mounting option replaces on Vue 2.7',
    vue: '2.7',
    files: {
      'A.vue': component('computed: { n() { return 1 } }'),
      'A.spec.js': spec("check(mount(A, { computed: { n: () => 8 } }).text()).toBe('8')"),
    },
  },
  ...['3', '2.7'].map((vue) => ({
    about: `a mixin's file in __mocks__ on Vue ${vue}`,
    vue,
    files: {
      'paging.js': PAGING.replace('methods', 'mounted() { this.page++ }, methods'),
      '__mocks__/paging.js':
        'export default { data: () => ({ page: 9 }), mounted: jest.fn(), methods: { load() { return this.page + 1 } } }\n',
      'A.vue': HOST,
      'A.spec.js': spec(
        "check(mount(require('./A.vue').default).text()).toBe('9 10')\n  check(require('./paging.js').default.mounted).toHaveBeenCalled()",
        "import { mount } from '@vue/test-utils'\njest.mock('./paging.js')\n",
      ),
    },
  })),
  {
    about: "a mock that `data` reads, in the spec's own config",
    isSecondApp: true,
    files: {
      'main.js': "import { createApp } from 'vue'\ncreateApp({}).config.globalProperties.$t = (key) => key\n",
      'A.vue': component("data() { return { n: this.$t('a') } }"),
      'A.spec.js': spec(
        "config.global.mocks.$t = (key) => `[${key}]`\n  check(mount(A).text()).toBe('[a]')",
        HEAD.replace('{ mount }', '{ config, mount }'),
      ),
    },
  },
  {
    about: 'a mock of a mixin',
    files: {
      'paging.js': PAGING,
      'A.vue': HOST,
      'A.spec.js': spec(
        "check(mount(require('./A.vue').default).text()).toBe('9 mocked')",
        "import { mount } from '@vue/test-utils'\njest.mock('./paging.js', () => ({ data: () => ({ page: 9 }), methods: { load: () => 'mocked' } }))\n",
      ),
    },
  },
]

describe.each([false, true])('scriptSetup: %s', (scriptSetup) => {
  test.each(CASES)('$about', async ({ files, vue = '3' }) => {
    const options = { vue, packages: UTILS[vue], scriptSetup }
    expect(await failuresOf(files, vue), 'the original').toEqual([])
    expect(await failuresOf((await convert(files, options)).output, vue), 'without the flag').not.toEqual([])
    const { output, findings } = await convert(files, { ...options, updateSpecs: true, preserveTests: true })
    expect(
      findings
        .filter(({ severity, code }) => severity !== 'info' && code !== 'mixin-kept')
        .map(({ message }) => message),
    ).toEqual([])
    expect(output['A.vue']).toContain(scriptSetup ? '<script setup>' : 'setup(')
    expect(await failuresOf(output, vue)).toEqual([])
  })
})

test('a child that is taken from `components` is imported', async () => {
  const files = {
    'Kid.vue': COUNTER,
    'A.vue': component('components: { Kid },\n  data: () => ({ n: 0 })', '<Kid />', "import Kid from './Kid.vue'\n"),
    'A.spec.js': spec(
      'check(mount(A).findComponent(Kid).exists()).toBe(true)\n  check(A.components.Kid).toBe(Kid)',
      `${HEAD}const { Kid } = A.components\n`,
    ),
  }
  const { output } = await convert(files, { packages: UTILS[3], scriptSetup: true, updateSpecs: true })
  expect(output['A.vue']).not.toContain('components')
  expect(await failuresOf(output)).toEqual([])
})

test('a spec that mounts a mixin mounts its composable, and the mixin goes', async () => {
  const body = 'check(mount({ mixins: [paging], render: () => null }).vm.load()).toBe(1)'
  const files = {
    'paging.js': PAGING,
    'A.vue': HOST,
    'paging.spec.js': spec(body, "import { mount } from '@vue/test-utils'\nimport paging from './paging.js'\n"),
  }
  const { output } = await convert(files, { packages: UTILS[3], updateSpecs: true })
  expect(output['paging.js']).not.toContain('export default')
  expect(await failuresOf(output)).toEqual([])
})

test.each([
  ['beside a constant', 'export default', "import paging, { FIRST } from './paging.js'"],
  ['by name', 'export const paging =', "import { FIRST, paging } from './paging.js'"],
])('a spec that imports a mixin %s follows it, with its props and events', async (_, exported, head) => {
  const files = {
    'paging.js': `export const FIRST = 1\n${exported} {
  props: { step: Number },
  emits: ['turn'],
  data: () => ({ page: FIRST }),
  watch: { page(page) { this.$emit('turn', page) } },
  methods: { load() { this.page += this.step } },
}\n`,
    'A.vue': head.includes('paging,') ? HOST : HOST.replace('import paging', 'import { paging }'),
    'paging.spec.js': spec(
      `const wrapper = mount({ mixins: [paging], computed: { next() { return this.page + 1 } }, render: () => null }, { props: { step: 2 } })
  wrapper.vm.load()
  await wrapper.vm.$nextTick()
  check([wrapper.vm.next, wrapper.emitted('turn')]).toEqual([FIRST + 3, [[3]]])`,
      `import { mount } from '@vue/test-utils'\n${head}\n`,
    ),
  }
  expect(await failuresOf(files)).toEqual([])
  const { output } = await convert(files, { packages: UTILS[3], updateSpecs: true })
  expect(output['paging.js']).not.toContain('methods')
  expect(await failuresOf(output)).toEqual([])
})

test('a spec that stays on a mixin which the application has left is announced', async () => {
  const files = {
    'paging.js': PAGING,
    'A.vue': HOST,
    'paging.spec.js': spec('check(paging.data().page).toBe(1)', "import paging from './paging.js'\n"),
  }
  const { findings } = await convert(files, { packages: UTILS[3], updateSpecs: true })
  expect(findings.find(({ code, path }) => code === 'spec-at-risk' && path === 'paging.js')).toMatchObject({
    message: expect.stringContaining('no longer runs'),
    related: [{ path: 'paging.spec.js' }],
  })
})

test.each([
  ['a new file', {}, []],
  [
    'a function that holds the first proxy',
    {
      'composables/globals.js': `// vue-setupify adds to this file, and leaves its functions as they are.
import { getCurrentInstance } from 'vue'
export function useSay() {
  const vm = getCurrentInstance().proxy
  return (...args) => vm.$say(...args)
}\n`,
    },
    ['spec-at-risk'],
  ],
])('under <script setup>, a mock of a global with %s', async (_, existing, codes) => {
  const files = {
    ...existing,
    'A.vue': component("computed: { n() { return this.$say('a') } }"),
    'A.spec.js': spec("check(mount(A, { global: { mocks: { $say: () => 'b' } } }).text()).toBe('b')"),
  }
  const { output, findings } = await convert(files, { packages: UTILS[3], scriptSetup: true })
  expect(output['A.vue']).toContain('useSay()')
  expect(findings.map(({ code }) => code).filter((code) => code === 'spec-at-risk')).toEqual(codes)
  expect(await failuresOf(output)).toHaveLength(codes.length)
})

const REPLACING = 'check(mount(A, { computed: { ...A.computed, next: () => 8 } }).vm.next).toBe(8)'

test('a computed that a mounting option replaces is replaced, and still announced', async () => {
  const { output, findings } = await convert(
    { 'A.vue': FORM, 'A.spec.js': spec(REPLACING) },
    { packages: UTILS[3], updateSpecs: true },
  )
  expect(findings.find(({ code }) => code === 'spec-at-risk').message).toContain('The spec is rewritten')
  expect(await failuresOf(output)).toEqual([])
})

test.each(['3', '2.7'])('with both flags, a method that a spec assigns to is still replaced on Vue %s', async (vue) => {
  const files = {
    'A.vue': component('methods: { close() {}, cancel() { this.close() } }', '<p />'),
    'A.spec.js': spec(
      'const { vm } = mount(A)\n  vm.close = jest.fn()\n  vm.cancel()\n  check(vm.close).toHaveBeenCalled()',
    ),
  }
  const { output } = await convert(files, { vue, packages: UTILS[vue], updateSpecs: true, preserveTests: true })
  expect(output['A.vue']).not.toContain('methods')
  expect(await failuresOf(output, vue)).toEqual([])
})

test('a replaced computed also reaches the code that reads it', async () => {
  const files = {
    'A.vue': component('computed: { base: () => 1, n() { return this.base * 2 } }'),
    'A.spec.js': spec("check(mount(A, { computed: { ...A.computed, base: () => 4 } }).text()).toBe('8')"),
  }
  expect(await failuresOf(files)).toEqual([])
  expect(await failuresOf((await convert(files, { packages: UTILS[3], updateSpecs: true })).output)).toEqual([])
})

test('a mixin that a mounting option replaces is replaced, and still announced', async () => {
  const files = {
    'paging.js': 'export default { computed: { page: () => 1 }, methods: { load: () => 2 } }',
    'A.vue': HOST,
    'A.spec.js': spec(
      "check(mount(A, { mixins: [{ computed: { page: () => 3 }, methods: { load: () => 4 } }] }).text()).toBe('3 4')",
    ),
  }
  expect(await failuresOf(files)).toEqual([])
  const { output, findings } = await convert(files, { packages: UTILS[3], updateSpecs: true })
  expect(findings.map(({ code }) => code)).toContain('spec-at-risk')
  expect(await failuresOf(output)).toEqual([])
})

test('nothing outside an edit changes', async () => {
  const text =
    `${HEAD}// Sets.\nit(async () => {\n\tconst w  =  mount( A )\n\tawait w.setData({\n\t\tn: 1 , // one\n\t})\n})\n`.replaceAll(
      '\n',
      '\r\n',
    )
  const { output } = await convert({ 'A.vue': FORM, 'A.spec.js': text }, { packages: UTILS[3], updateSpecs: true })
  expect(output['A.spec.js']).toBe(
    text
      .replace('w.setData(', 'assignState(w, ')
      .replace('// Sets', "import { assignState } from './composition-spec-helpers'\r\n// Sets"),
  )
})

test('state that `created` reads is announced, and holds its component back with --preserve-tests', async () => {
  const files = {
    'A.vue': component('data: () => ({ n: 0, m: 0 }),\n  created() { this.m = this.n }'),
    'A.spec.js': spec('mount(A, { data: () => ({ n: 3 }) })'),
  }
  const codesFor = async (preserveTests) =>
    (await convert(files, { packages: UTILS[3], updateSpecs: true, preserveTests })).findings.map(({ code }) => code)
  expect(await codesFor(false)).toContain('spec-at-risk')
  expect(await codesFor(true)).toEqual(['spec-would-fail'])
})

test('a spec that cannot be written is announced, and stays', () => {
  const cwd = project({ 'A.vue': FORM, 'A.spec.js': spec('await mount(A).setData({ n: 1 })') })
  chmodSync(join(cwd, 'A.spec.js'), 0o444)
  expect(cli(cwd, ['--update-specs']).stdout).toContain('spec-at-risk')
  expect(Object.keys(readTree(cwd))).toEqual(['A.spec.js', 'A.vue', 'package.json'])
})

test('the helpers pass strict TypeScript', async () => {
  const all = Object.fromEntries(
    // A second root would keep the store and the router on the instance.
    CASES.filter(({ vue = '3', isSecondApp }) => vue === '3' && !isSecondApp).flatMap(({ files }, index) =>
      Object.entries(files).map(([path, text]) => [`src/case${index}/${path}`, text]),
    ),
  )
  const { cwd, output } = await convert(
    { ...all, 'src/A.vue': FORM, 'src/typed.spec.ts': spec(REPLACING) },
    { packages: UTILS[3], updateSpecs: true },
  )
  expect(output['src/composition-spec-helpers.ts'].match(/^export function/gm)).toHaveLength(8)
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'))
  const args =
    '--noEmit --strict --skipLibCheck --module esnext --moduleResolution bundler --target esnext src/composition-spec-helpers.ts'
  const { stdout } = spawnSync(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), ...args.split(' ')], {
    cwd,
    encoding: 'utf8',
  })
  expect(stdout).toBe('')
})
