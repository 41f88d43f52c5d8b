import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { expectSameBehaviour } from './support/convert.js'
import { cli, commitAll, manifest, project, readTree, ROOT } from './support/files.js'
import { traces } from './support/trace.js'

const sfc = (template, script, attributes = ' setup') =>
  `<template>${template}</template>\n\n<script${attributes}>\n${script}\n</script>\n`
const parent = (attributes) =>
  sfc(
    `<div><button @click="n++">more</button><Kid ${attributes} /></div>`,
    "import Kid from './Kid.vue'\nexport default { components: { Kid }, data: () => ({ n: 1 }) }",
    '',
  )
const madeIn = (output) =>
  Object.keys(output)
    .filter((path) => /(^|\/)use\w+\.[jt]s$/.test(path))
    .sort()

/** Runs the command, and checks that the application does the same as before. */
async function extract(files, args, vue = '3') {
  const cwd = project({ 'package.json': manifest(vue), ...files })
  const { status, stderr } = cli(cwd, ['extract', ...args])
  expect(status, stderr).toBe(0)
  const output = readTree(cwd)
  expect(await traces(output, vue)).toEqual(await traces(files, vue))
  return output
}

const BOARD = sfc(
  '<div><input v-model="query"><p>{{ hits }}</p><button @click="nextPage">{{ page }} {{ isLastPage }}</button></div>',
  `export default {
  props: { rows: Array, pages: Number },
  data: () => ({ query: '', page: 1 }),
  computed: {
    hits() {
      return this.rows.filter((row) => row.includes(this.query))
    },
    isLastPage() {
      return this.page >= this.pages
    },
  },
  watch: {
    query(now) {
      log(now)
    },
  },
  mounted() {
    log(this.page)
  },
  methods: {
    nextPage() {
      if (!this.isLastPage) this.page++
    },
  },
}`,
  '',
)

describe('--extract', () => {
  const files = { 'Kid.vue': BOARD, 'App.vue': parent(':rows="[\'a\', \'b\']" :pages="n + 1"') }

  test.each([
    ['3', true],
    ['3', false],
    ['2.7', true],
    ['2.6', false],
  ])('moves each feature on Vue %s, with scriptSetup %s', async (vue, scriptSetup) => {
    const { output, findings } = await expectSameBehaviour(files, { vue, scriptSetup, extract: 3 })
    expect(madeIn(output)).toEqual(['usePage.js', 'useQuery.js'])
    expect(output['usePage.js']).toContain('onMounted(')
    expect(output['Kid.vue']).not.toContain('computed')
    expect(findings.filter(({ code }) => code === 'feature-extracted')).toHaveLength(2)
  })

  test('leaves features that are shorter', async () => {
    const { output } = await expectSameBehaviour(files, { scriptSetup: true, extract: 30 })
    expect(madeIn(output)).toEqual([])
  })

  test("uses the project's folder, and takes no name that is in use", async () => {
    const own = 'export const useQuery = () => 1\n'
    const { output } = await expectSameBehaviour(
      { ...files, 'composables/useQuery.js': own },
      { scriptSetup: true, extract: 3 },
    )
    expect(madeIn(output)).toEqual(['composables/useKidQuery.js', 'composables/usePage.js', 'composables/useQuery.js'])
    expect(output['composables/useQuery.js']).toBe(own)
  })

  test('leaves a feature whose watchers stand around those of another', async () => {
    const kid = sfc(
      '<button @click="a++; b++">{{ a }} {{ b }}</button>',
      `import { ref, watch } from 'vue'
const a = ref(0)
const b = ref(0)
watch(a, () => log('a'))
watch(b, () => log('b'))
watch(a, () => log('a again'))`,
    )
    const { output } = await expectSameBehaviour({ 'App.vue': kid }, { vue: '2.7', extract: 1 })
    expect(output['App.vue'].match(/watch\(a/g)).toHaveLength(2)
  })

  test('keeps a new file out of the reach of a glob', () => {
    const cwd = project({
      'src/views/Kid.vue': BOARD,
      'src/main.js': "export default import.meta.glob('./views/*.js')\n",
    })
    cli(cwd, ['--script-setup', '--extract', '3'])
    expect(madeIn(readTree(cwd))).toEqual(['src/composables/usePage.js', 'src/composables/useQuery.js'])
  })
})

describe('the command', () => {
  const FILES = sfc(
    '<div><input v-model="query"><p>{{ found }}</p><button @click="toggle">{{ hidden }}</button></div>',
    `import { computed, ref, watch } from 'vue'
import { matches } from './text.js'

const { files } = defineProps({ files: Array })

// What the user typed.
const query = ref('')
const found = computed(() => files.filter((file) => matches(file, query.value)).map((file) => \`\${file}
\`))

const hidden = ref(false)
function toggle() {
  hidden.value = !hidden.value
}
watch(query, (now) => log(now, { files }))`,
  )
  const files = {
    'Kid.vue': FILES,
    'App.vue': parent(":files=\"['a' + n, 'b']\""),
    'text.js': 'export const matches = (file, text) => file.includes(text)\n',
  }

  test('lists the features, and writes nothing', () => {
    const cwd = project(files)
    const before = readTree(cwd)
    expect(JSON.parse(cli(cwd, ['extract', 'Kid.vue', '--format', 'json']).stdout).features).toEqual([
      {
        name: 'useQuery',
        members: ['query', 'found'],
        reactions: ['the watcher on line 18'],
        lines: 5,
        needs: ['files'],
      },
      { name: 'useHidden', members: ['hidden', 'toggle'], reactions: [], lines: 4, needs: [] },
    ])
    expect(cli(cwd, ['extract', 'Kid.vue']).stdout).toContain('--members query,found --name useQuery')
    expect(cli(cwd, ['extract', 'Kid.vue', '--members', 'query', '--dry-run']).stdout).toContain('+++ b/useQuery.js')
    expect(readTree(cwd)).toEqual(before)
  })

  test('moves members with their comments, imports and watchers, and keeps a prop reactive', async () => {
    const output = await extract({ ...files, 'composables/useOther.js': 'export const useOther = () => 1\n' }, [
      'Kid.vue',
      '--members',
      'query,found',
      '--name',
      'useSearch',
    ])
    expect(output['composables/useSearch.js']).toBe(`import { computed, ref, watch } from 'vue'
import { matches } from '../text.js'

export function useSearch(files) {
  // What the user typed.
  const query = ref('')
  const found = computed(() => files.value.filter((file) => matches(file, query.value)).map((file) => \`\${file}
\`))

  watch(query, (now) => log(now, { files: files.value }))

  return { query, found }
}
`)
    expect(output['Kid.vue']).toContain('const { query, found } = useSearch(computed(() => files))')
    expect(output['Kid.vue']).not.toContain('matches')
  })

  test('keeps CRLF', async () => {
    const output = await extract({ ...files, 'Kid.vue': FILES.replaceAll('\n', '\r\n') }, [
      'Kid.vue',
      '--members',
      'hidden,toggle',
    ])
    for (const path of ['Kid.vue', 'useHidden.js']) expect(output[path]).not.toMatch(/[^\r]\n/)
  })

  test.each([
    ['cuont', 'const count = ref(0)', 'Did you mean "count"?'],
    ['props', 'const props = defineProps({ a: String })', '`props` is made by a compiler macro'],
    ['field', 'const field = ref(null)', '`field` is a template ref'],
    ['stop', 'let timer\nfunction start() { timer = 1 }\nfunction stop() { log(timer) }', 'Add timer.'],
    ['timer,start', 'let timer\nfunction start() { timer = 1 }\nfunction stop() { log(timer) }', 'Add stop.'],
    ['show', 'let draft = 1\nfunction show() { log(draft) }', 'Add draft.'],
    ['box', 'const box = ref(null)', '`box` is a template ref'],
    ['LIMIT', 'const LIMIT = 3\ndefineProps({ size: { default: LIMIT } })', 'used by a compiler macro'],
    ['a', 'const a = ref(0)\nconst b = ref(0)\nwatch(a, log)\nwatch(b, log)\nwatch(a, log)', 'another order. Add b.'],
    ['a,b', 'const a = ref(0)\nconst middle = computed(() => a.value)\nconst b = ref(middle.value)', 'Add middle.'],
  ])('refuses %s, and says what is in the way', (members, script, message) => {
    const cwd = project({
      'Kid.vue': sfc(
        `<input ref="field" v-model="draft"><p :ref="on ? 'box' : undefined" />`,
        `import { computed, ref, watch } from 'vue'\n${script}`,
      ),
    })
    const before = readTree(cwd)
    const { status, stderr } = cli(cwd, ['extract', 'Kid.vue', '--members', members, '--name', 'useIt'])
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)])
    expect(readTree(cwd)).toEqual(before)
  })

  test('overwrites nothing, and changes nothing that git could not give back', () => {
    const cwd = project({ ...files, 'useHidden.js': '// Mine.\n', 'Old.vue': BOARD })
    commitAll(cwd)
    const refusal = (...args) => cli(cwd, ['extract', ...args]).stderr
    expect(refusal('Kid.vue', '--members', 'hidden', '--name', 'useHidden')).toContain('it exists')
    expect(refusal('Old.vue')).toContain('Convert it first')
    writeFileSync(join(cwd, 'Kid.vue'), `${FILES}\n`)
    const before = readTree(cwd)
    expect(refusal('Kid.vue', '--members', 'query')).toContain('--force')
    expect(readTree(cwd)).toEqual(before)
  })

  test('leaves what needs a type parameter of the component', () => {
    const script = "import { shallowRef } from 'vue'\nconst chosen = shallowRef<T>()"
    const cwd = project({ 'Kid.vue': sfc('<p>{{ chosen }}</p>', script, ' setup lang="ts" generic="T"') })
    expect(cli(cwd, ['extract', 'Kid.vue', '--members', 'chosen']).stderr).toContain('`T` is a type parameter')
  })

  test('says which parameter has no type', () => {
    const script =
      "import { computed } from 'vue'\nconst rows = computed(() => [1])\nconst total = computed(() => rows.value.length)"
    const cwd = project({ 'Kid.vue': sfc('<p>{{ total }}</p>', script, ' setup lang="ts"') })
    expect(cli(cwd, ['extract', 'Kid.vue', '--members', 'total']).stdout).toContain('untyped-parameter')
  })

  test('gives parameters the types that vue-tsc accepts', async () => {
    const kid = sfc(
      '<button @click="pick">{{ chosen?.label }}</button>',
      `import { computed, ref } from 'vue'

interface Row {
  label: string
}

const props = withDefaults(defineProps<{ size?: number; note?: string }>(), { size: 2 })
const emit = defineEmits<{ pick: [label: string]; close: [] }>()

const rows = computed((): Row[] => [{ label: 'a' }])
const prefix = ref('#')
const chosen = ref<Row>()

function pick() {
  chosen.value = rows.value[props.size - 2]
  emit('pick', prefix.value + (props.note ?? ''))
  emit('close')
}`,
      ' setup lang="ts"',
    )
    const output = await extract({ 'Kid.vue': kid, 'App.vue': parent('') }, ['Kid.vue', '--members', 'chosen,pick'])
    expect(output['useChosen.ts']).toContain('export interface Row')
    expect(output['useChosen.ts']).not.toContain('unknown')
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      module: 'esnext',
      moduleResolution: 'bundler',
      types: [],
      paths: { vue: [join(ROOT, 'node_modules/vue')] },
    }
    const cwd = project({
      ...output,
      'tsconfig.json': JSON.stringify({ compilerOptions, files: ['Kid.vue', 'useChosen.ts'] }),
    })
    expect(spawnSync(join(ROOT, 'node_modules/.bin/vue-tsc'), { cwd, encoding: 'utf8' }).stdout).toBe('')
  })
})
