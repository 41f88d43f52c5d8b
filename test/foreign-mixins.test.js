// Mixins whose code is not read, and the options of plugins that mixins and hosts both give.
import { expect, test } from 'vitest'
import { convert, expectSameBehaviour } from './support/convert.js'
import { cli, component, manifest, project } from './support/files.js'

const FILES = {
  'kit.js': `const make = () => ({
  data: () => ({ page: 1 }),
  mounted() { log('paging') },
  methods: { next() { this.page++ } },
})
export const paging = [make][0]()
`,
  'usePaging.js': `import { onMounted, ref } from 'vue'
export function usePaging() {
  const page = ref(1)
  onMounted(() => log('paging'))
  return { page, next: () => { page.value++ } }
}
`,
  'first.js': "export default { mounted() { log('first', this.page) } }\n",
  'last.js': "export default { mounted() { log('last', this.page) } }\n",
}
const hostWith = (options) =>
  component(
    options,
    '<button @click="more">{{ page }}</button>',
    "import first from './first.js'\nimport { paging } from './kit.js'\nimport last from './last.js'\n",
  )
const HOST = hostWith('mixins: [first, paging, last],\n  methods: { more() { this.next(); log(this.page) } }')
const entry = (more) => ({ './kit.js#paging': { from: './usePaging.js', composable: 'usePaging', ...more } })

test.each([
  ['3', false, undefined],
  ['3', true, ['page', 'next']],
  ['2.7', true, { page: 'ref', next: 'value' }],
])('on Vue %s, the composable from the config runs in the place of its mixin', async (vue, scriptSetup, members) => {
  const { output } = await expectSameBehaviour(
    { ...FILES, 'App.vue': HOST },
    { vue, scriptSetup, mixins: entry(members && { members }) },
  )
  expect(output['App.vue']).toContain('const { page, next } = usePaging()')
  expect(output['App.vue']).not.toMatch(/mixins|kit\.js|getCurrentInstance/)
})

test('a host that replaces a member of such a mixin stays', async () => {
  const files = { ...FILES, 'App.vue': hostWith('mixins: [first, paging, last],\n  methods: { next() {}, more() {} }') }
  const { output, findings } = await convert(files, { mixins: entry() })
  expect(output['App.vue']).toBe(files['App.vue'])
  expect(findings.map(({ code }) => code)).toContain('member-clash')
})

test('a composable that is not there is a usage error', async () => {
  await expect(convert({ ...FILES, 'App.vue': HOST }, { mixins: entry({ composable: 'usePages' }) })).rejects.toThrow(
    'does not export "usePages"',
  )
})

test("the blocker for a package's mixin, and init, show its entry for the config", async () => {
  const files = {
    'package.json': manifest('3', { packages: { 'table-kit': '1.0.0' } }),
    'List.vue': component('mixins: [paging]', undefined, "import { paging } from 'table-kit'\n"),
  }
  const line = '"table-kit#paging": { "from": "./src/usePaging.js", "composable": "usePaging" }'
  expect((await convert(files)).findings[0].hint).toContain(line)
  expect(cli(project(files), ['init', '--dry-run']).stdout).toContain(`1 component: ${line}`)
})

test("a plugin's option that is merged by key holds the mixin's entries too", async () => {
  const files = {
    'plugins.js': `export default (Vue) => {
  Vue.config.optionMergeStrategies.queries = (inherited, own) => ({ ...inherited, ...own })
  Vue.mixin({ created() { if (this.$options.queries) log(JSON.stringify(this.$options.queries)) } })
}
`,
    'group.js': "export default { queries: { group: 'G', user: 'old' }, data: () => ({ n: 0 }) }\n",
    'App.vue': component("mixins: [group],\n  queries: { user: 'U' }", undefined, "import group from './group.js'\n"),
  }
  const plugins = [{ options: { queries: { mergesKeys: true } } }]
  const { output } = await expectSameBehaviour(files, { vue: '2.7', plugins })
  expect(output['App.vue']).toContain('queries: { ...groupOptions.queries, user')
})
