import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { convertProject, UsageError } from '../dist/src/index.js'
import { convert, expectSameBehaviour } from './support/convert.js'
import { cli, commitAll, COUNTER, manifest, project } from './support/files.js'

const sfc = (template, script, attributes = '') =>
  `<template>${template}</template>\n\n<script${attributes}>\n${script}\n</script>\n`
const setup = (template, script) => sfc(template, script, ' setup')
const typed = (template, script) => sfc(template, script, ' setup lang="ts"')
const app = (template, data = '') =>
  sfc(
    `<div>${template}</div>`,
    `import Kid from './Kid.vue'\nexport default { components: { Kid }, data: () => ({ ${data} }) }`,
  )
const scriptOf = (text) => text.slice(text.indexOf('<script'))
const skips = ({ findings }) => findings.flatMap(({ code, message }) => (code === 'idiom-skipped' ? message : []))
const run = (idiom, files, options) => convert(files, { scriptSetup: true, idiom: [idiom], ...options })
const same = (idiom, files, options) => expectSameBehaviour(files, { scriptSetup: true, idiom: [idiom], ...options })

async function expectLeft(idiom, files, reason, options) {
  const result = await run(idiom, files, options)
  expect(result.output['Kid.vue']).toBe(files['Kid.vue'])
  expect(skips(result).join('\n')).toContain(reason)
}

describe('typed-props', () => {
  const kid = typed(
    '<p @click="emit(\'pick\', rows[0])">{{ title }} {{ rows }} {{ open }} {{ mixed }} {{ format(1) }} {{ note }}</p>',
    `import type { PropType } from 'vue'

defineProps({
  // Shown first.
  title: { type: String, required: true },
  rows: {
    type: Array as PropType<string[]>,
    default() {
      return ['a']
    },
  },
  open: Boolean,
  mixed: [String, Boolean],
  format: { type: Function as PropType<(n: number) => string>, default: (n: number) => \`#\${n}\` },
  note: { type: String, default: null },
})
const emit = defineEmits({ pick: (row: string) => true })`,
  )

  test.each(['3', '2.7'])('keeps defaults and casting on Vue %s', async (vue) => {
    const { output } = await same(
      'typed-props',
      { 'Kid.vue': kid, 'App.vue': app('<Kid title="t" open mixed />') },
      { vue },
    )
    expect(scriptOf(output['Kid.vue'])).toBe(`<script setup lang="ts">
withDefaults(defineProps<{
  // Shown first.
  title: string
  rows?: string[]
  open?: boolean
  mixed?: string | boolean
  format?: (n: number) => string
  note?: string | null
}>(), {
  rows: () => ['a'],
  format: (n: number) => \`#\${n}\`,
  note: null,
})
const emit = defineEmits<{
  ${vue === '3' ? 'pick: [row: string]' : "(e: 'pick', row: string): void"}
}>()
</script>
`)
  })

  test.each([
    ['{ type: String, validator: Boolean }', 'has a validator'],
    ['{ default: 1 }', 'has no type'],
    ['null as unknown as PropType<boolean>', 'Boolean'],
    ['Shape', 'no longer check'],
    ['{ type: String, required: isStrict }', 'required at times'],
    ['{ type: String, custom: true }', 'cannot hold'],
    ['{ type: String /* why */ }', 'comment'],
    ['Boolean as PropType<Flag>', 'Boolean'],
    ['Object as PropType<Flag>', 'Boolean'],
    ['[Boolean, String] as PropType<string | boolean>', 'Boolean'],
    ['[String, Number] as PropType<string>', 'accepts more'],
    ['{ type: Function as PropType<Handler>, default: () => 1 }', 'another way'],
    ['{ type: Array, default: [] }', 'does not take'],
    ['{ type: String, default: null }', '`null`'],
  ])('leaves %s', (prop, reason) =>
    expectLeft(
      'typed-props',
      {
        'types.ts':
          'export type Flag = boolean\nexport type Handler = () => number\nexport class Shape {}\nexport const isStrict = true',
        'Kid.vue': typed(
          '<p>{{ a.length }}</p>',
          `import type { PropType } from 'vue'\nimport { isStrict, Shape, type Flag, type Handler } from './types'\ndefineProps({ a: ${prop} })`,
        ),
      },
      reason,
    ),
  )

  test.each([
    ['defineEmits({ pick: (n: number) => n > 0 })', 'validator'],
    ["const emit = defineEmits(['a', 'b'])\nemit(String(1))", 'in sight'],
  ])('leaves %s', (script, reason) => expectLeft('typed-props', { 'Kid.vue': typed('<p />', script) }, reason))

  test('leaves a union that Vue 2.7 would check wrongly', () => {
    const script =
      "import type { PropType } from 'vue'\nimport type { Row } from 'rows'\ndefineProps({ a: [String, Object] as PropType<string | Row> })"
    return expectLeft('typed-props', { 'Kid.vue': typed('<p />', script) }, 'union', { vue: '2.7' })
  })

  test('leaves a list of events before Vue 3.3', () =>
    expectLeft('typed-props', { 'Kid.vue': typed('<p />', "defineEmits(['close'])") }, 'overloads', { vue: '2.7' }))

  test('takes the types of a listed event from its calls', async () => {
    const script =
      "const emit = defineEmits(['close', 'go-to'])\nfunction go(page: number) {\n  emit('go-to', page)\n  emit('close')\n}"
    const { output } = await run('typed-props', { 'Kid.vue': typed('<p />', script) })
    expect(output['Kid.vue']).toContain("close: []\n  'go-to': [page: number]")
  })
})

describe('model', () => {
  const field = (more = '', props = '') =>
    setup(
      '<input v-model="text">',
      `import { computed } from 'vue'

const props = defineProps({ modelValue: { type: String, default: 'none' }${props} })
const emit = defineEmits(['update:modelValue'])

const text = computed({ get: () => props.modelValue, set: (now) => emit('update:modelValue', now) })${more}`,
    )

  test('replaces the computed, and other uses of the prop and the event', async () => {
    const more = "\n\nfunction shout() {\n  emit('update:modelValue', props.modelValue + props.mark)\n}"
    const kid = field(more, ', mark: String').replace('<input', '<button @click="shout" /><input')
    const { output } = await same('model', {
      'Kid.vue': kid,
      'App.vue': app('<Kid v-model="a" mark="!" />{{ a }}', "a: 'x'"),
    })
    expect(scriptOf(output['Kid.vue'])).toBe(`<script setup>
const props = defineProps({ mark: String })
const text = defineModel({ type: String, default: 'none' })

function shout() {
  text.value = text.value + props.mark
}
</script>
`)
  })

  test('takes several named models, typed ones too', async () => {
    const kid = typed(
      '<button @click="$emit(\'update:page\', page + 1)">{{ page }}</button><button @click="close">{{ open }}</button>',
      `withDefaults(defineProps<{ page?: number; open: boolean }>(), { page: 1 })
const emit = defineEmits<{ 'update:page': [page: number]; 'update:open': [open: boolean] }>()

function close() {
  emit('update:open', false)
}`,
    )
    const parent = app('<Kid v-model:page="a" v-model:open="b" />{{ a }}', 'a: 3, b: true')
    const { output } = await same('model', { 'Kid.vue': kid, 'App.vue': parent })
    expect(output['Kid.vue']).toContain("const page = defineModel<number>('page', { default: 1 })")
    expect(output['Kid.vue']).toContain("const open = defineModel<boolean>('open', { required: true })")
    expect(output['Kid.vue']).not.toMatch(/emit|defineProps/i)
  })

  test.each([
    '<Kid />',
    '<Kid :model-value="a" />',
    '<Kid v-model.trim="a" />',
    '<Kid v-model="a" @update:model-value="log" />',
  ])('leaves it for the parent %s', (tag) =>
    expectLeft('model', { 'Kid.vue': field(), 'App.vue': app(tag, "a: ''") }, 'plain `v-model`'),
  )

  test.each([
    [field('', ', modelModifiers: Object'), 'modifiers'],
    [field('\nconsole.log(props)'), 'as a whole'],
    [field('\nconsole.log(emit)'), 'in sight'],
    [field("\nemit('update:modelValue', 1, 2)"), 'an assignment'],
    [field('\nconst f = (text) => props.modelValue + text'), 'is taken'],
    [field().replace("['update:modelValue']", "{ 'update:modelValue': (now) => !!now }"), 'validator'],
    [field().replace("{ type: String, default: 'none' }", '{ ...window.shared }'), 'not written out'],
  ])('leaves case %#', (kid, reason) => expectLeft('model', { 'Kid.vue': kid }, reason))
})

describe('drop-name', () => {
  const named = (more = '') =>
    sfc('<p>{{ n }}</p>', `export default {\n  name: 'other-name',${more}\n  data: () => ({ n: 0 }),\n}`)

  test.each(['3', '2.7'])('leaves one block on Vue %s', async (vue) => {
    const { output, findings } = await same('drop-name', { 'Kid.vue': named(), 'App.vue': app('<Kid />') }, { vue })
    expect(output['Kid.vue']).toBe(setup('<p>{{ n }}</p>', 'const n = 0'))
    expect(findings.map(({ code }) => code)).toEqual(['idiom-applied'])
  })

  test('keeps the other options', async () => {
    const { output } = await run('drop-name', { 'Kid.vue': named('\n  inheritAttrs: false,') })
    expect(output['Kid.vue']).toContain('defineOptions({ inheritAttrs: false })')
  })

  test.each(['3', '2.7'])('keeps a name that a mixin reads on Vue %s', async (vue) => {
    const files = {
      'who.js': 'export default { mounted() { log(this.$options.name) } }',
      'Kid.vue': named('\n  mixins: [who],').replace('export', "import who from './who.js'\nexport"),
      'App.vue': app('<Kid />'),
    }
    expect((await same('drop-name', files, { vue, trustAll: true })).output['Kid.vue']).toContain('other-name')
  })

  test('keeps a name under a doubt, until that is answered', async () => {
    const files = {
      'Kid.vue': named(),
      'App.vue': app('<keep-alive :include="kept"><Kid /></keep-alive>', 'kept: window.kept'),
    }
    expect((await run('drop-name', files)).output['Kid.vue']).toContain('other-name')
    expect((await run('drop-name', files, { trustAll: true })).output['Kid.vue']).not.toContain('other-name')
  })

  test('keeps the name of a component that renders itself', () =>
    expectLeft(
      'drop-name',
      { 'Kid.vue': setup('<p><Tree v-if="false" /></p>', "defineOptions({ name: 'Tree' })\nconst a = 1") },
      'itself',
    ))
})

describe('drop-unused', () => {
  test('deletes what only dead code uses, and keeps every effect', async () => {
    const files = {
      'quiet.js': 'export const a = 1\nexport const b = 2',
      'loud.js': "log('loaded')\nexport const c = 3",
      'Kid.vue': setup(
        '<p>{{ shown }}</p>',
        `import { computed, ref } from 'vue'
import { c } from './loud.js'
import { a, b } from './quiet.js'

const shown = ref(a)
// Left over.
const spare = ref(b)
const started = ref(log('started'))
const handle = log('handle')

const double = computed(() => spare.value * c)

function ping() {
  return pong(double.value, handle)
}

function pong() {
  return ping()
}`,
      ),
      'App.vue': app('<Kid />'),
    }
    const { output, findings } = await same('drop-unused', files)
    expect(scriptOf(output['Kid.vue'])).toBe(`<script setup>
import { ref } from 'vue'
import './loud.js'
import { a } from './quiet.js'

const shown = ref(a)
const started = ref(log('started'))
log('handle')
</script>
`)
    expect(findings.filter(({ code }) => code === 'member-dropped').map(({ line }) => line)).toEqual([
      10, 12, 14, 16, 20,
    ])
  })

  test('takes the names that only dead code used out of a destructuring', async () => {
    const script = 'const { a, b } = window.useBoth()\nfunction dead() {\n  return b\n}'
    const { output } = await run('drop-unused', { 'Kid.vue': setup('<p>{{ a }}</p>', script) })
    expect(output['Kid.vue']).toBe(setup('<p>{{ a }}</p>', 'const { a } = window.useBoth()'))
  })

  test('keeps what a tag, a directive, a ref or a style means', async () => {
    const script =
      "import { ref } from 'vue'\nconst MyTag = {}\nconst vFocus = {}\nconst box = ref()\nconst color = 'red'"
    const kid = `${setup('<my-tag v-focus ref="box" />', script)}<style>p { color: v-bind(color) }</style>\n`
    expect((await run('drop-unused', { 'Kid.vue': kid })).output['Kid.vue']).toBe(kid)
  })

  test('keeps what a spec reads', () =>
    expectLeft(
      'drop-unused',
      {
        'Kid.vue': setup('<p />', 'const secret = 1'),
        'Kid.spec.js':
          "import { mount } from '@vue/test-utils'\nimport Kid from './Kid.vue'\ntest('a', () => mount(Kid).vm.secret)",
      },
      '`secret`',
    ))

  test('takes an emptied block away, unless the template needs its language', async () => {
    expect((await run('drop-unused', { 'Kid.vue': setup('<p />', 'const a = 1') })).output['Kid.vue']).toBe(
      '<template><p /></template>\n',
    )
    await expectLeft('drop-unused', { 'Kid.vue': typed('<p />', 'const a = 1') }, 'empty')
  })
})

describe('the command', () => {
  const kid = setup('<p>{{ a }}</p>', "defineOptions({ name: 'Other' })\nconst a = 1\nconst b = 2")
  const read = (cwd, path) => readFileSync(join(cwd, path), 'utf8')
  const folder = (files) => project({ 'package.json': manifest('3'), ...files })

  test.each([
    [['--idiom', 'drop-name,drop-unused'], {}],
    [['--idiom', 'drop-name', '--idiom', 'drop-unused'], {}],
    [[], { idiom: 'all' }],
  ])('takes %j and the config %j', (flags, config) => {
    const cwd = folder({ 'Kid.vue': kid, 'vue-setupify.config.json': JSON.stringify(config) })
    cli(cwd, flags)
    expect(read(cwd, 'Kid.vue')).toBe(setup('<p>{{ a }}</p>', 'const a = 1'))
  })

  test('refuses an unknown idiom', () =>
    expect(convertProject({ cwd: folder({}), idiom: ['modle'] })).rejects.toThrow(UsageError))

  test('leaves a file that git could not give back', () => {
    const cwd = folder({ 'Other.vue': COUNTER })
    commitAll(cwd)
    writeFileSync(join(cwd, 'New.vue'), kid)
    cli(cwd, ['--idiom', 'all'])
    expect(read(cwd, 'New.vue')).toBe(kid)
  })

  const formatter = "for (const path of process.argv.slice(2)) require('fs').appendFileSync(path, '<!-- formatted -->')"

  test('--format-with gets the changed files, whatever their names', () => {
    const cwd = folder({ "-it's $HOME.vue": COUNTER, 'Kid.vue': kid, 'format.cjs': formatter })
    cli(cwd, ['--format-with', 'node format.cjs'])
    expect(read(cwd, "-it's $HOME.vue")).toMatch(/setup[^]*formatted/)
    expect(read(cwd, 'Kid.vue')).toBe(kid)
  })

  test('--keep-if undoes a formatted file', () => {
    const check = "process.exit(Number(require('fs').readFileSync('A.vue', 'utf8').includes('formatted')))"
    const cwd = folder({ 'A.vue': COUNTER, 'format.cjs': formatter, 'check.cjs': check })
    cli(cwd, ['--format-with', 'node format.cjs', '--keep-if', 'node check.cjs'])
    expect(read(cwd, 'A.vue')).toBe(COUNTER)
  })

  test('a formatter that fails is reported, and none comes from the config or runs dry', () => {
    const failed = cli(folder({ 'A.vue': COUNTER }), ['--format-with', 'node missing.cjs'])
    expect(failed.stdout + failed.stderr).toContain('--format-with failed')
    const configured = folder({ 'A.vue': COUNTER, 'vue-setupify.config.json': '{"formatWith":"node a.cjs"}' })
    expect(cli(configured).stderr).toContain('unknown key')
    expect(cli(folder({ 'A.vue': COUNTER }), ['--format-with', 'node a.cjs', '-d']).stderr).toContain('--dry-run')
  })
})

describe('drop-unused, beyond members', () => {
  const helpers = `import { computed, onMounted, ref } from 'vue'

export function useQuiet() {
  const size = ref(1)
  const double = computed(() => size.value * 2)
  return { size, double }
}

export function useLoud() {
  onMounted(() => log('mounted'))
  return { shown: ref('a'), spare: ref('b') }
}
`

  test('deletes what does nothing, and keeps each effect', async () => {
    const { output, findings } = await same('drop-unused', {
      'helpers.js': helpers,
      'Idle.vue': '<template><i /></template>\n',
      'Styled.vue': '<template><i /></template>\n<style>i { color: red }</style>\n',
      'App.vue': setup(
        '<p>{{ shown }}</p>',
        `import Idle from './Idle.vue'
import Styled from './Styled.vue'
import { useLoud, useQuiet } from './helpers.js'

defineProps({})

useQuiet()
const { shown, spare } = useLoud()
useLoud()`,
      ),
    })
    expect(scriptOf(output['App.vue'])).toBe(`<script setup>
import './Styled.vue'
import { useLoud } from './helpers.js'

const { shown } = useLoud()
useLoud()
</script>
`)
    expect(findings.filter(({ code }) => code === 'member-dropped')).toHaveLength(5)
  })
})

test('drop-name keeps a name that eslint-plugin-vue needs', async () => {
  const files = {
    'package.json': JSON.stringify({
      dependencies: { vue: '^3.5.0' },
      devDependencies: { 'eslint-plugin-vue': '^9.0.0' },
    }),
    'Kid.vue': setup('<p />', "defineOptions({ name: 'TeamKid' })"),
  }
  await expectLeft('drop-name', files, 'one word')
})

test('typed-props leaves a default that its type does not allow for', async () => {
  const kid = typed('<p>{{ path }}</p>', 'defineProps({ path: { type: String, default: false } })')
  await expectLeft('typed-props', { 'Kid.vue': kid }, 'does not allow for')
})
