import { describe, expect, test, vi } from 'vitest'
import { convertSource } from '../dist/src/index.js'
import { FilePrinter } from '../dist/src/print/file-printer.js'

const SOURCE = `<template>
  <div v-focus><row-list ref="list" :size="size" @click="save">{{ label }} {{ $money(1) }}</row-list></div>
</template>
<script>
import RowList from './RowList.vue'
import Other from './Other.vue'
import { focus, format, send } from './helpers'

// A note.
export default {
  components: { RowList },
  directives: { focus },
  props: { size: Number },
  data: () => ({ id: 0, location: 'here', text: \`a
  b\` }),
  computed: {
    label() {
      return format(this.id) + this.location + Other.name
    },
  },
  watch: {
    label(now) {
      log('label', now)
    },
  },
  methods: {
    format(id = 3) {
      this.id = id
    },
    async save() {
      if (this.size > 1) {
        throw new Error('too large')
      }
      await send(this.text, name)
      this.id++
    },
  },
}
</script>
`

/** Converts the source with a printer that goes wrong in one way. */
function convertWith(damage, options, source = SOURCE) {
  const { print } = FilePrinter.prototype
  const spy = vi.spyOn(FilePrinter.prototype, 'print').mockImplementation(function (...args) {
    return damage(print.apply(this, args))
  })
  try {
    return convertSource(source, { vue: '3.5', ...options })
  } finally {
    spy.mockRestore()
  }
}

const swap = (from, to) => (text) => {
  expect(text).toContain(from)
  return text.replace(from, to)
}

function expectCaught(damage, options, message = '', source = SOURCE) {
  const { code, status, findings } = convertWith(damage, options, source)
  const fault = findings.find((finding) => finding.code === 'internal-error')
  expect({ code, status }).toEqual({ code: source, status: 'skipped' })
  expect(fault.message).toContain(message)
  expect(fault.message).not.toContain('printing it failed')
}

describe.each([
  ['setup()', {}],
  ['<script setup>', { scriptSetup: true }],
])('%s', (_, options) => {
  const sound = convertSource(SOURCE, { vue: '3.5', ...options })

  test('a sound result passes', () => {
    expect(sound.status).toBe('converted')
    expect(sound.code.includes('<script setup>')).toBe(!!options.scriptSetup)
  })

  test.each([
    ['does not parse', swap('id.value++', 'id.value++ }')],
    ['`missing` would be undefined', swap('id.value++', 'missing(id.value++)')],
    ['`this` would be left in setup', swap('id.value++', 'this.id++')],
    ['`label` would be read before it is initialised', swap('const id = ref(0)', 'const id = ref(0 + label.value)')],
    ['the constant `id` would be assigned to', swap('id.value++', 'id++')],
    ['a comment would be lost', swap('// A note.', '')],
    ['a multi-line string would change', swap('\n  b`', '\n    b`')],
    ['a node of the type AwaitExpression would be lost', swap('await send', 'send')],
    ['the string "too large" would be lost', swap("'too large'", '')],
    ['a default value would be lost', swap(' = 3)', ')')],
    ['the operator `>` would be lost', swap('> 1', '>= 1')],
    ['a use of `location` would be lost', swap('location.value', 'text.value')],
    // A member captures an import and a global, and a parameter captures a member.
    ['a use of the import `format` from ./helpers would be lost', swap('formatHelpers(id', 'format(id')],
    ['a use of the global `name` would be lost', swap('const id =', 'const name = 1\nconst id =')],
    ['a use of `id` would be lost', (text) => text.replaceAll('newId', 'id')],
    ['the variable `now` with its 1 uses would be lost', swap("log('label', now)", "log('label', now, now)")],
  ])('it says: %s', (message, damage) => expectCaught(damage, options, message))

  const lines = sound.code.split('\n')
  const first = lines.findIndex((line) => line.startsWith('<script'))
  const last = lines.findIndex((line) => line.startsWith('defineExpose'))
  const removable = [...lines.entries()].filter(([index, line]) => index > first && index < last && /\w/.test(line))

  test.each(removable)('the loss of line %i is caught: %s', (index) =>
    expectCaught((text) => text.split('\n').toSpliced(index, 1).join('\n'), options),
  )
})

test.each([
  ['the template would no longer get `save`', swap(', save }', ' }')],
  ['setup would not return `text`', swap(' text,', '')],
])('with setup() it says: %s', (message, damage) => expectCaught(damage, {}, message))

const declare = (code) => swap('const id =', `${code}\nconst id =`)

test.each([
  ['<row-list> would be taken for the variable `rowList`', declare('const rowList = ref(null)')],
  ['v-focus would be taken for the variable `VFocus`', declare('const VFocus = Other')],
  ["the template's `size` would be taken for a variable", declare('const size = 1')],
  ["the template's `$money` would be taken for a variable", declare('function $money() {}')],
  ['would overwrite the member of that name', swap('ref="list"', 'ref="text"')],
  ['does not compile', swap('size: Number', 'size: Number, other: { default: () => text }')],
])('with <script setup> it says: %s', (message, damage) => expectCaught(damage, { scriptSetup: true }, message))

describe('what the new form adds', () => {
  const MIXINS = `const first = { props: { tone: String }, mounted() { log('first') } }
const second = { props: { size: Number }, mounted() { log('second') } }`
  const source = `<template>
  <select :value="preset"><option v-for="tab in tabs" :ref="'row' + tab">{{ parseInt(tab) }}</option><component :is="tone" /></select>
</template>
<script>
${MIXINS}
export default {
  name: 'Picker',
  mixins: [first, second],
  props: { own: String },
  data: () => ({ preset: 'a', tabs: ['Intro'] }),
  watch: { preset() { log(1) }, tabs() { log(2) } },
  mounted() { log(this.preset) },
}
</script>
`
  const trade = (one, other) => (text) => {
    const lines = text.split('\n')
    const [a, b] = [one, other].map((part) => lines.findLastIndex((line) => line.includes(part)))
    return lines.with(a, lines[b]).with(b, lines[a]).join('\n')
  }
  const add = (code) => swap('const tabs =', `${code}\nconst tabs =`)
  const options = { scriptSetup: true, filename: 'Picker.vue' }

  test('a sound result passes', () =>
    expect(convertWith((text) => text, options, source).code).toContain('<script setup>'))

  test.each([
    ["the template's global `parseInt`", add('const parseInt = 1')],
    ['a computed template ref would overwrite `rowIntro`', add('const rowIntro = 1')],
    ['would no longer patch `preset`', swap("const preset = ref('a')", "const preset = 'a'")],
    ['`is` would no longer find the component', swap("defineOptions({ name: 'Picker' })", '')],
    ['would not be called in the order of the mixins', trade('useFirst()', 'useSecond()')],
    ['`onMounted` would be called before `useSecond`', trade('useSecond()', 'onMounted(')],
    ['the watcher of `tabs` would not start in its order', trade('watch(preset', 'watch(tabs')],
    [
      'the props of `secondProps` would not be merged',
      swap('...firstProps, ...secondProps', '...secondProps, ...firstProps'),
    ],
  ])('it says: %s', (message, damage) => expectCaught(damage, options, message, source))
})

test.each([{}, { scriptSetup: true }])("the template's types have to stay what they were with %o", (options) => {
  const source = `<template><p @click="n++">{{ (n as Count) + 1 }}</p></template>
<script lang="ts">
import type { Count } from './count'
export default { data: () => ({ n: 0 }) }
</script>
`
  expectCaught(swap('{ Count }', '{ Count as Other }'), options, "the template's type `Count`", source)
})
