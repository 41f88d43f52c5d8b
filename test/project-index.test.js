import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { convertProject } from '../dist/src/index.js'
import { convert, findingsOf } from './support/convert.js'
import { component, fixtures, manifest, project, readTree } from './support/files.js'
import { traces } from './support/trace.js'

const MIXIN = 'export default { data: () => ({ n: 0 }) }\n'
const host = (specifier) => component('mixins: [counter]', '<p>{{ n }}</p>', `import counter from '${specifier}'\n`)

test.each([
  [
    'tsconfig paths, behind a reference',
    '~lib/counter',
    {
      'tsconfig.json': '{"references":[{"path":"./tsconfig.app.json"}]}',
      'tsconfig.app.json': '{ // app\n"compilerOptions":{"paths":{"~lib/*":["./lib/*"]}}}',
    },
  ],
  [
    'a Vite alias',
    '~lib/counter',
    {
      'vite.config.ts':
        "throw 1; export default { resolve: { alias: { '~lib': fileURLToPath(new URL('./lib', import.meta.url)) } } }",
    },
  ],
  [
    'a Vite alias list',
    'shared/counter',
    { 'vite.config.js': "export default { resolve: { alias: [{ find: 'shared', replacement: '/lib' }] } }" },
  ],
  [
    'a webpack alias',
    'Lib/counter',
    {
      'webpack.config.js':
        "const root = path.join(__dirname, 'lib'); module.exports = { resolve: { alias: { Lib: root } } }",
    },
  ],
  [
    'a Vue CLI chain',
    '_l/counter',
    {
      'vue.config.js':
        "module.exports = { chainWebpack(c) { c.resolve.alias.set('x', resolve('x')).set('_l', resolve('lib')) } }",
    },
  ],
  ["the package's own name", 'my-app/lib/counter', { 'package.json': manifest('3', { name: 'my-app' }) }],
  ['package imports', '#counter', { 'package.json': manifest('3', { imports: { '#*': './lib/*.js' } }) }],
])('a mixin is found through %s', async (_, specifier, config) => {
  const { output } = await convert({ 'src/A.vue': host(specifier), 'lib/counter.js': MIXIN, ...config })
  expect(output['src/A.vue']).toContain(`import { useCounter } from '${specifier}'`)
  expect(output['lib/counter.js']).not.toContain('export default')
})

test('a mixin stays for a host in another package of the workspace', async () => {
  const cwd = project({
    'package.json': manifest('3', { workspaces: ['*'] }),
    'ui/package.json': '{"name":"@acme/ui"}',
    'ui/counter.js': MIXIN,
    'ui/A.vue': host('./counter'),
    'app/package.json': '{"name":"app"}',
    'app/B.vue': host('@acme/ui/counter'),
  })
  const report = await convertProject({ cwd: join(cwd, 'ui'), write: true })
  expect(findingsOf(report)).toMatchObject([
    { code: 'mixin-kept', path: 'counter.js', related: [{ path: '../app/B.vue', line: 5 }] },
  ])
})

test('a mixin stays for a host that imports it through an unknown alias', async () => {
  const { output } = await convert({
    'A.vue': host('./lib/counter'),
    'B.vue': host('unknown/lib/counter'),
    'lib/counter.js': MIXIN,
  })
  expect(output['lib/counter.js']).toContain('export default')
})

describe('converting hosts one at a time', () => {
  test.each([
    ['mixin-optional-members', ['Three.vue', 'One.vue', 'Two.vue'], 'counter.js'],
    ['mixin-nested-override', ['Plain.vue', 'App.vue'], 'mixins/outer.js'],
    ['mixin-shared', ['Kid.vue', 'App.vue'], 'mixins/toggleable.js'],
  ])('%s works after each run, reuses the composable, and loses the mixin at the end', async (name, hosts, mixin) => {
    const { files } = fixtures('behaviour').find((fixture) => fixture.name === name)
    const cwd = project(files)
    for (const path of hosts) {
      const report = await convertProject({ cwd, paths: [path], write: true })
      expect(report.files.find((file) => file.path === path).status).toBe('converted')
      if (path === hosts[0]) expect(report.files.find((file) => file.path === mixin).status).toBe('partial')
      expect(readTree(cwd)[mixin].match(/function use/g)).toHaveLength(1)
      expect(await traces(readTree(cwd), '3')).toEqual(await traces(files, '3'))
    }
    expect(readTree(cwd)[mixin]).not.toContain('export default')
  })
})

test('mixins that include each other do not hang', async () => {
  const cyclic = (other) =>
    `import other from './${other}'\nexport default { mixins: [other], data: () => ({ n: 0 }) }\n`
  const { findings } = await convert({ 'A.vue': host('./a'), 'a.js': cyclic('b'), 'b.js': cyclic('a') })
  expect(findings).toContainEqual(expect.objectContaining({ path: 'A.vue', code: 'unreadable-mixin' }))
})

test('setup returns every member, and only what outsiders use is exposed', async () => {
  const files = {
    'Dialog.vue': component('data: () => ({ n: 0, timer: 0 }),\n  methods: { open() { this.n = ++this.timer } }'),
    'Page.vue': component(
      'components: { Dialog },\n  mounted() { this.$refs.dialog.open() }',
      '<Dialog ref="dialog" />',
      "import Dialog from './Dialog.vue'\n",
    ),
  }
  expect((await convert(files)).output['Dialog.vue']).toContain('return { n, timer, open }')
  expect((await convert(files, { scriptSetup: true })).output['Dialog.vue']).toContain('defineExpose({ open })')
})

test.each(
  fixtures('behaviour')
    .filter(({ name }) => /^(core|refs|names)-/.test(name) && name !== 'core-script-src')
    .filter(({ vue }) => vue?.includes('3') ?? true),
)('setup() output of $name converts on to <script setup>', async ({ files, stays, name }) => {
  for (const state of ['ref', 'reactive']) {
    const { output: first } = await convert(files, { state })
    const { output } = await convert(first, { scriptSetup: true })
    if (!stays && name !== 'core-render-function') expect(Object.values(output).join()).not.toContain(' setup(')
    expect(await traces(output, '3')).toEqual(await traces(files, '3'))
  }
})

test.each([
  ['a service', 'export default { bind(el, listener) { all.push(listener) }, show() {} }', false],
  ['a directive', 'export default { mounted(el, given) { all.push(given) } }', true],
  ['a server', 'module.exports = { created(user, error) { all.push(error) } }', false],
  ['a directive with a helper', 'export default { mounted(el, binding) { all.push(binding) }, show() {} }', true],
])('what %s hands on counts as a way to the instance: %#', async (_, code, isExposed) => {
  const files = {
    'hooks.js': code,
    'read.js': 'export const read = (any) => any.n',
    'main.js': "import { createApp } from 'vue'\nimport Page from './Page.vue'\ncreateApp(Page).directive('tip', {})\n",
    'Page.vue': component('components: { A }', '<A />', "import A from './A.vue'\n"),
    'A.vue': component('data: () => ({ n: 0 })', '<p v-tip>{{ n }}</p>'),
  }
  expect((await convert(files, { scriptSetup: true })).output['A.vue'].includes('defineExpose')).toBe(isExposed)
})

test.each([
  ["const tag = any.type.__name; return tag === 'Field'", ['Other.vue']],
  ['return any.type.__name', []],
])('code that does `%s` keeps the names that it may tell apart', async (code, converted) => {
  const counter = component('data: () => ({ n: 0 })')
  const files = { 'Field.vue': counter, 'Other.vue': counter, 'name.js': `export function test(any) { ${code} }` }
  const { output } = await convert(files, { scriptSetup: true })
  expect(Object.keys(output).filter((path) => output[path].includes('<script setup>'))).toEqual(converted)
})
