import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { check } from 'prettier'
import { expect, test } from 'vitest'
import { convert, expectSameBehaviour } from './support/convert.js'
import { cli, component, project, readTree, ROOT } from './support/files.js'

test('--order feature keeps together what uses each other', async () => {
  const options = `data: () => ({ query: '', page: 1 }),
  computed: { trimmed() { return this.query.trim() }, offset() { return this.page * 10 } },
  methods: { clear() { this.query = '' }, next() { this.page++ } }`
  const template =
    '<p><input v-model="query"><button @click="clear" /><button @click="next" />{{ trimmed }}{{ offset }}</p>'
  const { output } = await expectSameBehaviour({ 'App.vue': component(options, template) }, { order: 'feature' })
  expect([...output['App.vue'].matchAll(/(?:const|function) (\w+)/g)].map(([, name]) => name)).toEqual(
    'query trimmed clear page offset next'.split(' '),
  )
})

const CLEAN = `<template>
  <p>{{ total }}</p>
</template>
<script>
export default {
  data: () => ({ firstAmount: 1, secondAmount: 2, thirdAmount: 3 }),
  computed: {
    total() {
      return this.firstAmount + this.secondAmount + this.thirdAmount;
    },
  },
};
</script>
`

test("--prettier formats a file that was clean, with the project's config", async () => {
  const messy = CLEAN.replace('<p>', '<p   >')
  const cwd = project({ '.prettierrc': '{"printWidth":72}', 'Clean.vue': CLEAN, 'Messy.vue': messy })
  mkdirSync(join(cwd, 'node_modules'))
  symlinkSync(join(ROOT, 'node_modules/prettier'), join(cwd, 'node_modules/prettier'))
  expect(cli(cwd, ['--prettier']).status).toBe(0)
  const output = readTree(cwd)
  expect(output['Clean.vue']).toContain('setup()')
  expect(await check(output['Clean.vue'], { printWidth: 72, parser: 'vue' })).toBe(true)
  expect(output['Messy.vue']).toContain('<p   >')
})

test('--prettier without Prettier is an error, and nothing is written', () => {
  const cwd = project({ 'Clean.vue': CLEAN })
  expect(cli(cwd, ['--prettier'], { env: { NODE_PATH: '' } })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs Prettier'),
  })
  expect(readTree(cwd)['Clean.vue']).toBe(CLEAN)
})

test('a trailing comment stays on its line, and braces are spaced as in the file', async () => {
  const text = `<template><p>{{ n }}{{ double }}</p></template>
<script>
import {one} from './one.js'
export default {
  data() { // the state
    return {
      n: one, // how many
    }
  },
  computed: {
    double() { return this.n * 2 }, // twice that
  },
}
</script>
`
  const { output } = await expectSameBehaviour({ 'App.vue': text, 'one.js': 'export const one = 1' })
  expect(output['App.vue']).toContain('ref(one) // how many\n')
  expect(output['App.vue']).toContain('n.value * 2) // twice that\n')
  expect(output['App.vue']).toContain('import {computed, ref} from')
})

test.each([
  ['n() { return this.$store.state.n }', 'import { one }'],
  ["...mapState(['n'])", "import { one } from './one.js'\n\nimport { useStore }"],
])('an import that stood apart leaves no double blank line: %s', async (computed, expected) => {
  const head = "import { one } from './one.js'\n\nimport { mapState } from 'vuex'\n\n"
  const files = {
    'A.vue': component(`data: () => ({ one }),\n  computed: { ${computed} }`, undefined, head),
    'one.js': 'export const one = 1',
  }
  const { output } = await convert(files, { vue: '2.7' })
  expect(output['A.vue']).toContain(expected)
  expect(output['A.vue']).not.toContain('\n\n\n')
})

const CHILD = '<template><i /></template>\n'
const scriptOf = (text) => text.slice(text.indexOf('<script'))
const withChild = (options, template = '<Child />') => ({
  'App.vue': component(options, template, "import Child from './Child.vue'\n\n"),
  'Child.vue': CHILD,
})

test('a block that only imports components has no blank lines', async () => {
  const { output } = await expectSameBehaviour(withChild('components: { Child }'), { scriptSetup: true })
  expect(scriptOf(output['App.vue'])).toBe("<script setup>\nimport Child from './Child.vue'\n</script>\n")
})

test('a component whose options all stay gets no empty <script setup>', async () => {
  const files = withChild('components: { Child }', '<p><Child /><component is="Child" /></p>')
  const { output } = await expectSameBehaviour(files, { vue: '2.7', scriptSetup: true })
  expect(output['App.vue']).toBe(files['App.vue'])
})

test('a blank line sets the body of <script setup> apart from the imports', async () => {
  const files = {
    'App.vue': component('data: () => ({ n: one })', undefined, "import { one } from './one.js'\n"),
    'one.js': 'export const one = 1',
  }
  const { output } = await expectSameBehaviour(files, { scriptSetup: true })
  expect(output['App.vue']).toContain("import { one } from './one.js'\n\nconst n")
})

test('a second block has the blank lines that the first has inside its tags', async () => {
  const text = `<template><p>{{ n }}</p></template>
<script>

  export default { inheritAttrs: false, props: ['n'] };

</script>
`
  const { output } = await expectSameBehaviour({ 'App.vue': text }, { vue: '2.7', scriptSetup: true })
  expect(scriptOf(output['App.vue'])).toBe(
    "<script>\n\n  export default { inheritAttrs: false };\n\n</script>\n\n<script setup>\n\n  defineProps(['n']);\n\n</script>\n",
  )
})

test('the argument of an action that is called in place keeps its own line', async () => {
  const options =
    "methods: {\n    ...mapActions(['save']),\n    go() {\n      this.save(\n        1\n      )\n    },\n  }"
  const files = { 'A.vue': component(options, '<p @click="go" />', "import { mapActions } from 'vuex'\n") }
  const { output } = await convert(files, { scriptSetup: true })
  expect(output['A.vue']).toContain("dispatch('save',\n    1\n  )")
})

test.each(['3', '2.7'])('on Vue %s, props that a .vue file builds from other props get no function', async (vue) => {
  const files = {
    'App.vue': component('components: { Field }', '<Field label="a" hint="b" />', "import Field from './Field.vue'\n"),
    'labelled.js': 'export const labelled = { props: { label: String } }\n',
    'Field.vue': component(
      'mixins: [hinted],\n  computed: { n() { return this.label + this.hint } }',
      undefined,
      "import { labelled } from './labelled.js'\nexport const hinted = { mixins: [labelled], props: { hint: String } }\n",
    ),
  }
  const { output } = await expectSameBehaviour(files, { vue, scriptSetup: true })
  expect(output['Field.vue']).toContain('defineProps(hintedProps)')
  expect(output['Field.vue']).not.toContain('useHinted')
})
