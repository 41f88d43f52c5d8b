import { expect, test } from 'vitest'
import { convert } from './support/convert.js'
import { cli, fixtures, project } from './support/files.js'

const vue = '2.7'
const classOf = (members, head = '', base = 'Vue') => `<template><p>{{ n }}</p></template>
<script lang="ts">
import { Component, Prop, Ref, Vue } from 'vue-property-decorator'
${head}
@Component
export default class Subject extends ${base} {
  n = 0
  ${members}
}
</script>
`

test.each([
  ['an unknown decorator', '@Cached() load() {}', '`@Cached`'],
  ['a static member that only others can read', 'static kind = 1', '`static`'],
  ['a static method that reads `this`', 'static make() { return new this() }', 'reads `this`'],
  ['a field that `data` gives too', 'data() { return { n: 1 } }', 'both a field'],
  ['a constructor', 'constructor() { super() }', '`super`'],
  ['its constructor', 'tag() { return this.constructor.name }', '`this.constructor`'],
  ['a private name', '#seen = 1', '`#private`'],
  ['a field that reads the stand-in later', 'add = () => this.n++', '`this.n`'],
  [
    'a field that may start undefined',
    '@Prop() start!: number; copy = this.start; clear() { this.copy = 0 }',
    '`copy`',
  ],
  ['a prop with a value', '@Prop() size = 2', '`size`'],
])('%s is refused by name, at its line', async (_, members, name) => {
  const files = { 'Subject.vue': classOf(members) }
  const { findings, output } = await convert(files, { vue })
  expect(findings).toMatchObject([{ code: 'class-component', line: 8, message: expect.stringContaining(name) }])
  expect(output).toMatchObject(files)
})

test('a finding of the rules points into the class, which stays as it was', async () => {
  const files = { 'Subject.vue': classOf('save() {\n    send(this.$data)\n  }') }
  const { findings, output } = await convert(files, { vue })
  expect(findings).toMatchObject([{ code: 'data-reset', line: 9, column: 10 }])
  expect(output).toMatchObject(files)
})

test('types are kept, and the imports of the library go', async () => {
  const members =
    '@Prop({ type: Object }) row!: Row\n  private timer?: Timer\n  last: Row | null = null\n  stop() { clear(this.timer); this.timer = undefined }'
  const { output } = await convert(
    { 'Subject.vue': classOf(members, "import type { Row, Timer } from './types'") },
    { vue },
  )
  for (const text of [
    'type: Object as PropType<Row>',
    'let timer: Timer | undefined',
    'ref<Row | null>(null)',
    'import type { Row, Timer }',
  ])
    expect(output['Subject.vue']).toContain(text)
  expect(output['Subject.vue']).not.toContain('decorator')
})

test('a field that reads a prop is refused where fields are defined, since the prop is then undefined', async () => {
  const files = {
    'Subject.vue': classOf('@Prop({ default: 1 }) start!: number\n  copy = this.start'),
    'tsconfig.json': '{ "compilerOptions": { "target": "esnext" } }',
  }
  expect((await convert(files, { vue })).findings).toMatchObject([{ code: 'class-component', line: 9 }])
})

test('a mixin that a class still needs stays as it was written, beside its composable', async () => {
  const { files, packages } = fixtures('behaviour').find(({ name }) => name === 'class-mixin-kept')
  const { output } = await convert(files, { vue, packages })
  expect(output['counter.ts']).toContain(files['counter.ts'].slice(files['counter.ts'].indexOf('@Component')))
  expect(output['App.vue']).toContain('useCounter(')
})

test('a class that other code constructs stays a constructor', async () => {
  const files = {
    'Subject.vue': classOf(''),
    'open.ts': "import Subject from './Subject.vue'\nexport const open = () => new Subject().$mount()\n",
  }
  expect((await convert(files, { vue })).output['Subject.vue']).toContain('export default Vue.extend({')
})

test('an ordinary class is left alone, and passes the check', () => {
  const cwd = project({
    'button.js':
      "import { Component } from 'video.js'\n// Not vue.\nexport class Button extends Component { data() {} }\n",
  })
  expect(cli(cwd, ['--check']).status).toBe(0)
})

const SIGNATURES = `@Prop({ type: Function }) pick!: (id: number /* of the row */) => void
  totals: { [key: string]: number } = {}`

test.each([false, true])('a signature is named in an interface, and not written in a cast', async (scriptSetup) => {
  const { output } = await convert({ 'Subject.vue': classOf(SIGNATURES) }, { vue, scriptSetup })
  for (const text of [
    'interface Props {\n  pick: (id: number /* of the row */) => void\n}',
    "Function as PropType<Props['pick']>",
    "ref({} as State['totals'])",
    'of the row',
  ])
    expect(output['Subject.vue'].split(text), text).toHaveLength(2)
})

test('a class that stays gets no interface', async () => {
  const files = { 'Subject.vue': classOf(`${SIGNATURES}\n  save() { send(this.$data) }`) }
  expect((await convert(files, { vue })).output).toMatchObject(files)
})

test('a type that is named like a member gets a capital', async () => {
  const source = classOf('query: query = { page: 1 }', 'interface query { page: number }')
  const { output } = await convert({ 'Subject.vue': source }, { vue })
  expect(output['Subject.vue']).toContain('const query = ref({ page: 1 } as Query)')
})

const NUXT = { 'nuxt-property-decorator': '2.9.1', nuxt: '2.18.1' }
const nuxtClassOf = (members) => classOf(members).replace('vue-property-decorator', 'nuxt-property-decorator')

test("nuxt-property-decorator's classes convert, and its hooks stay options", async () => {
  const files = { 'Subject.vue': nuxtClassOf('head() {\n    return { title: this.n }\n  }') }
  const { output } = await convert(files, { vue, packages: NUXT })
  expect(output['Subject.vue']).toMatch(/const n = ref\(0\)[^]*head\(\) {\s+return { title: this.n }/)
  expect(output['Subject.vue']).not.toContain('decorator')
})

test('an import that makes hooks for a class which does not import it is kept for that effect', async () => {
  const files = { 'Subject.vue': nuxtClassOf(''), 'Page.vue': classOf('fetch() {}') }
  const { output } = await convert(files, { vue, packages: NUXT })
  expect(output['Page.vue']).toBe(files['Page.vue'])
  expect(output['Subject.vue']).toContain("import 'nuxt-property-decorator'\n")
})
