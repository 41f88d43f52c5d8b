import { expect, test } from 'vitest'
import { convert, expectSameBehaviour } from './support/convert.js'
import { cli, commitAll, component, git, manifest, project, readTree, writeTree } from './support/files.js'

const GLOBALS = 'composables/globals.js'
const PLUGINS = `export default (app) => {
  app.config.globalProperties.$money = (n) => \`\${n} EUR\`
  app.config.globalProperties.$unit = { name: 'kg' }
}
`
const using = (expression) => component(`computed: { n() { return ${expression} } }`)
const app = (expression) => ({ 'plugins.js': PLUGINS, 'App.vue': using(expression) })

test('a later run adds to the file of composables, and keeps what the team wrote there', async () => {
  const { output } = await expectSameBehaviour(app('this.$money(2)'))
  const edited = `${output[GLOBALS]}\n// Ours.\nexport const answer = 42\n`
  const later = await convert({ ...output, [GLOBALS]: edited, 'B.vue': using('this.$unit.name + this.$money(1)') })
  expect(later.output[GLOBALS].startsWith(edited)).toBe(true)
  expect(later.output[GLOBALS].match(/export function \w+/g)).toEqual([
    'export function useMoney',
    'export function useUnit',
  ])
})

test("a file of the team's own in that place is not touched", async () => {
  const own = 'export const useMoney = () => 0\n'
  const { output } = await expectSameBehaviour({ ...app('this.$money(2)'), [GLOBALS]: own })
  expect(output[GLOBALS]).toBe(own)
  expect(output['composables/instance-globals.js']).toContain('useMoney')
})

test('globalsFile moves the file, or turns it off', async () => {
  const moved = await expectSameBehaviour(app('this.$money(2)'), { globalsFile: 'lib/services.js' })
  expect(moved.output['App.vue']).toContain("from './lib/services'")
  const off = await expectSameBehaviour(app('this.$money(2)'), { globalsFile: false })
  expect(off.output['App.vue']).toContain('vm.$money(2)')
  expect(off.output).not.toHaveProperty([GLOBALS])
})

test('the config maps a property to an import or a composable', () => {
  const globals = { $money: { from: './money.js', import: 'money' }, $unit: { from: 'units', composable: 'useUnit' } }
  const cwd = project({
    ...app('this.$money(2) + this.$unit.name'),
    'package.json': manifest('3', { packages: { units: '1.0.0' } }),
    'money.js': 'export const money = (n) => n',
    'vue-setupify.config.json': JSON.stringify({ globals }),
  })
  expect(cli(cwd).status).toBe(0)
  const text = readTree(cwd)['App.vue']
  expect(text).toMatch(/import \{ money \} from '\.\/money(\.js)?'/)
  expect(text).toContain('const unit = useUnit()')
  expect(text).not.toContain('getCurrentInstance')
})

const WITH_SOURCE = {
  'plugins.js': PLUGINS,
  'App.vue': '<template><p>{{ n }}</p></template>\n<script src="./App.js"></script>\n',
  'App.js': 'export default {\n  computed: { n() { return this.$money(2) } },\n}\n',
}

test('a diff creates and removes the files that a run does', () => {
  const [patched, written] = [project(WITH_SOURCE), project(WITH_SOURCE)]
  commitAll(patched)
  const diff = cli(patched, ['--dry-run', '--script-setup']).stdout
  const holder = project({ 'change.diff': diff })
  git(patched, 'apply', `${holder}/change.diff`)
  const { files } = JSON.parse(cli(written, ['--script-setup', '--format', 'json']).stdout)
  expect(readTree(patched)).toEqual(readTree(written))
  expect(files.map(({ path, existence }) => [path, existence])).toEqual([
    ['App.js', 'removed'],
    ['App.vue', undefined],
    [GLOBALS, 'created'],
  ])
})

test('a script that another file imports stays in its file', async () => {
  const { output } = await convert(
    { ...WITH_SOURCE, 'other.js': "import options from './App.js'\nconsole.log(options)\n" },
    { scriptSetup: true },
  )
  expect(output['App.js']).toContain('setup()')
  expect(output['App.vue']).toBe(WITH_SOURCE['App.vue'])
})

test('no component is written if the file of composables cannot be', () => {
  const cwd = project({ ...app('this.$money(2)'), 'package.json': manifest() })
  writeTree(cwd, { composables: 'a file where the folder would be' })
  const before = readTree(cwd)
  expect(cli(cwd).status).toBe(2)
  expect(readTree(cwd)).toEqual(before)
})

test("a function of the team's in that file is not taken for the tool's", async () => {
  const own = 'export function useUnit() {\n  return { name: "own" }\n}\n'
  const first = await convert({ ...app('this.$money(2)'), 'use.js': own }, { globalsFile: 'use.js' })
  await expectSameBehaviour({ ...first.output, 'App.vue': using('this.$unit.name') }, { globalsFile: 'use.js' })
})

test('an import that only a template in another file reads is kept', async () => {
  const script = "import { format } from './format.js'\nexport default { data: () => ({ n: [] }), methods: { format } }"
  const files = {
    'format.js': 'export const format = (n) => n',
    'a.html': '<p>{{ format(n) }}</p>',
    'A.vue': `<template src="./a.html"></template>\n<script>\n${script}\n</script>\n`,
  }
  const { output } = await convert(files, { scriptSetup: true })
  expect(output['A.vue']).toMatch(/<script setup>[^]*import \{ format \}/)
})

test('a typed file of composables is not imported as `.js` because a script is', async () => {
  const text = using('this.$money(one)').replace('<script>', `<script lang="ts">\nimport { one } from './one.js'`)
  const { output } = await expectSameBehaviour({
    'plugins.js': PLUGINS,
    'one.js': 'export const one = 1',
    'App.vue': text,
  })
  expect(output['App.vue']).toContain("from './composables/globals'")
})

test('a name that a directive reads stays in the components that use a directive', async () => {
  const named = (name, attribute) =>
    `<template><p ${attribute}>{{ n }}</p></template>\n<script>\nexport default { name: '${name}', data: () => ({ n: 0 }) }\n</script>\n`
  const files = {
    'trace.js':
      "import Vue from 'vue'\nVue.directive('trace', { bind(el, binding, vnode) { el.title = vnode.context.$options.name } })\n",
    'Traced.vue': named('Traced', 'v-trace'),
    'Plain.vue': named('Plain', 'id="plain"'),
  }
  const { output } = await convert(files, { vue: '2.7', scriptSetup: true })
  expect(output['Traced.vue']).toContain("name: 'Traced'")
  expect(output['Plain.vue']).not.toContain('name:')
})

test.each([
  ['3', true],
  ['2.7', false],
])('on Vue %s, a read of `type.name` keeps a name: %s', async (vue, isKept) => {
  const files = {
    'label.js': 'export const labelOf = (vnode) => vnode.type.name\n',
    'Row.vue':
      "<template><p>{{ n }}</p></template>\n<script>\nexport default { name: 'Row', data: () => ({ n: 0 }) }\n</script>\n",
  }
  const { output } = await convert(files, { vue, scriptSetup: true })
  expect(output['Row.vue'].includes("name: 'Row'")).toBe(isKept)
})

test('a script moves in the same run once the conversion of another allows it', async () => {
  const withSource = (name, template) => `<template>${template}</template>\n<script src="./${name}.js"></script>\n`
  const { output } = await convert(
    {
      'App.vue': withSource('App', `<Player :ref="on ? 'player' : null" />`),
      'App.js':
        "import Player from './Player.vue'\nexport default { props: ['on'], components: { Player }, mounted() { this.$refs.player.$el.focus() } }\n",
      'Player.vue': withSource('Player', '<p @click="pause" />'),
      'Player.js':
        "import { defineComponent } from 'vue'\nexport default defineComponent({ methods: { pause() { this.$emit('stop') } } })\n",
      // Until it is converted, this may assign to any member of any component.
      'Slides.vue': withSource('Slides', '<slide-box ref="slideBox" />'),
      'Slides.js':
        "export default { props: ['settings'], mounted() { const box = this.$refs.slideBox; Object.assign(box, this.settings) } }\n",
      'actions.js': "export const ACTIONS = ['pause']\n",
    },
    { vue: '2.7', scriptSetup: true },
  )
  expect(output['Player.vue']).toContain('<script setup>')
  expect(output).not.toHaveProperty(['Player.js'])
})
