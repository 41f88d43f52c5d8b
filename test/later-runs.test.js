// Whatever way a team takes, it ends where one run ends.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { convertInMemory, expectSameBehaviour } from './support/convert.js'
import { PANEL, POKE, PROVIDER } from './support/doubts.js'
import { cli, component, COUNTER, fixtures, hostOf, manifest, PAGING, project, readTree } from './support/files.js'
import { traces } from './support/trace.js'

const numRuns = Number(process.env.PROPERTY_RUNS ?? 60)
const seed = Number(process.env.PROPERTY_SEED ?? 1)

const SCRIPT_SETUP = { scriptSetup: true }

async function afterRuns(input, ...runs) {
  let files = input
  for (const { paths, ...options } of runs) {
    const present = paths?.filter((path) => path in files)
    if (present?.length !== 0)
      files = (await convertInMemory(project(files), files, { ...options, paths: present })).output
  }
  return files
}

/** Where the way still shows in the result. */
const DEPENDS_ON_ORDER = {
  'core-script-src': 'a script that has become `setup()` stays in its own file',
  'inject-twice': 'whether an injection is a ref is known for only one form of its provider',
  'mixin-in-vue-file': 'the same',
  'provide-shapes': 'the same',
  'mixin-setup-beside-kept-mixin': 'the composables of one object stand in the order in which they were written',
  'mixin-setup-for-some-hosts': 'the same',
  'mixin-setup-hidden-by-data': 'the same',
  'spread-table-of-used-mixin': 'the same, and an object stays in the run that converts a spread of it',
  'mixin-optional-members': 'a host starts its watchers later with a composable that is already there',
}

test('part by part ends where one run ends', { timeout: 60_000 + numRuns * 1000 }, async () => {
  // A whole run leaves out dot folders.
  const sourcesOf = (files) =>
    Object.keys(files).filter((path) => /\.(vue|[jt]sx?)$/.test(path) && !/(^|\/)\./.test(path))
  const apps = fixtures('behaviour').filter(({ name, files }) => sourcesOf(files).length > 1 && !DEPENDS_ON_ORDER[name])
  const property = fc.asyncProperty(
    fc.constantFrom(...apps.map(({ name }) => name)),
    fc.nat(1),
    fc.array(fc.nat(2), { minLength: 8, maxLength: 8 }),
    async (name, version, turns) => {
      const { files, vue = ['3', '2.7'], packages } = apps.find((app) => app.name === name)
      const input = { 'package.json': manifest(vue[version] ?? vue[0], { packages }), ...files }
      const parts = [0, 1, 2].map((turn) => ({
        ...SCRIPT_SETUP,
        paths: sourcesOf(files).filter((_, index) => turns[index % turns.length] === turn),
      }))
      expect(await afterRuns(input, ...parts)).toEqual(await afterRuns(input, SCRIPT_SETUP))
    },
  )
  await fc.assert(property, { seed, numRuns, endOnFailure: true })
})

describe('our own setup() moves to <script setup>', () => {
  const mixin = (letter) =>
    `export default { data: () => ({ ${letter}: 1 }), methods: { ${Array.from({ length: 8 }, (_, n) => `${letter}${n}() { return this.${letter} + ${n} }`)} } }\n`
  const host = (options, template) =>
    component(options, template, "import sums from './sums'\nimport more from './more'\n")
  const HOSTS = {
    'a rest': host(
      'mixins: [sums], computed: { total() { return this.f1() } }',
      '<p @click="f++">{{ total }} {{ f2() }}</p>',
    ),
    'two whole results': host('mixins: [sums, more]', '<p @click="g++">{{ f2() }} {{ g3() }}</p>'),
    'a result of which nothing is used': host('mixins: [sums], data: () => ({ n: 0 })'),
    'a member that the host replaces': host('mixins: [sums], methods: { f2: () => 0 }', '<p>{{ f2() }} {{ f3() }}</p>'),
    'state that a function builds': component(
      'data: () => ({ ...initial(), m: 1 })',
      '<p @click="n++">{{ n }} {{ m }}</p>',
      'const initial = () => ({ n: 0 })\n',
    ),
  }

  test.each(Object.keys(HOSTS))('with %s', async (name) => {
    const files = { 'App.vue': HOSTS[name], 'sums.js': mixin('f'), 'more.js': mixin('g') }
    const first = await afterRuns(files, {})
    expect(first['App.vue']).toMatch(/return \{\s*\.\.\./)
    const second = await afterRuns(first, SCRIPT_SETUP)
    expect(second['App.vue']).toContain('<script setup>')
    expect(second['App.vue']).not.toContain('f7')
    expect(await traces(second, '3')).toEqual(await traces(files, '3'))
  })

  test.each([
    ['keeps its rest', 'methods: { go: () => 1 }', '...sums'],
    ['gives up its rest to code that needs a member', 'methods: { go() { return this.f1() } }', 'f7'],
  ])('but as setup() it %s', async (_, options, text) => {
    const { 'sums.js': sums } = await afterRuns(
      { 'App.vue': HOSTS['a rest'], 'sums.js': mixin('f'), 'more.js': '' },
      {},
    )
    const setup = 'setup() {\n    const sums = useSums()\n    return { ...sums, f2: () => 0 }\n  }'
    const app = component(
      `${setup},\n  ${options}`,
      '<p>{{ go() }} {{ f2() }} {{ f3() }}</p>',
      "import { useSums } from './sums'\n",
    )
    expect((await expectSameBehaviour({ 'App.vue': app, 'sums.js': sums })).output['App.vue']).toContain(text)
  })

  test.each(['watch-forms', 'method-replaced-by-key-from-outside'])('on Vue 2.7, in %s', async (name) => {
    const input = { 'package.json': manifest('2.7'), ...fixtures('behaviour').find((app) => app.name === name).files }
    const scaffolding = (files) =>
      Object.values(files)
        .join()
        .match(/<script setup|defineExpose/g)
    expect(scaffolding(await afterRuns(input, {}, SCRIPT_SETUP))).toEqual(
      scaffolding(await afterRuns(input, SCRIPT_SETUP)),
    )
  })

  test('once its question is answered', async () => {
    const first = await afterRuns({ 'Panel.vue': PANEL, 'poke.js': POKE }, SCRIPT_SETUP)
    expect(first['Panel.vue']).toContain('setup()')
    expect((await afterRuns(first, { ...SCRIPT_SETUP, trust: ['poke.js:2'] }))['Panel.vue']).toContain('<script setup>')
  })
})

describe('--no-fallback', () => {
  const sharing = PROVIDER.replace('<script>', "<script>\nimport paging from './paging'").replace(
    /data.*/,
    'mixins: [paging],',
  )
  const files = {
    'A.vue': hostOf('./paging'),
    'Owner.vue': sharing,
    'paging.js': PAGING,
    'widget.js': "export default { template: '<p>{{ n }}</p>', data: () => ({ n: 0 }) }\n",
  }

  test('leaves what cannot become <script setup>, with its finding', async () => {
    const { output, report } = await convertInMemory(project(files), files, { ...SCRIPT_SETUP, fallback: false })
    expect(output['A.vue']).toContain('<script setup>')
    expect(output['paging.js']).toMatch(/usePaging[^]*export default/)
    for (const path of ['Owner.vue', 'widget.js']) {
      expect(output[path]).toBe(files[path])
      const { status, findings } = report.files.find((file) => file.path === path)
      expect([status, findings[0].code]).toEqual(['skipped', 'setup-fallback'])
    }
  })

  test('still asks its questions', () => {
    const cwd = project({ 'Panel.vue': PANEL, 'poke.js': POKE, 'vue-setupify.config.json': '{ "fallback": false }' })
    expect(cli(cwd, ['--script-setup']).stdout).toMatch(/--trust poke.js:2[^]*1 skipped[^]*Next: Answer/)
    expect(readTree(cwd)['Panel.vue']).toBe(PANEL)
  })

  test('needs --script-setup', () => {
    expect(cli(project({ 'A.vue': COUNTER }), ['--no-fallback']).stderr).toContain('needs --script-setup')
  })
})

test.each([
  ['mixin-setup-for-some-hosts', 'Own.vue'],
  ['mixin-setup-for-some-hosts', 'Plain.vue'],
  ['mixin-factory-keeps-state', 'One.vue'],
  ['spread-table-of-used-mixin', 'Part.vue'],
  ['spread-table-of-used-mixin', 'Whole.vue'],
])('the other hosts of %s use the composables that came with %s', async (name, first) => {
  const input = { 'package.json': manifest('2.7'), ...fixtures('behaviour').find((app) => app.name === name).files }
  const components = (files) => Object.entries(files).filter(([path]) => path.endsWith('.vue'))
  const output = await afterRuns(input, { paths: [first] }, {})
  expect(components(output)).toEqual(components(await afterRuns(input, {})))
  expect(await traces(output, '2.7')).toEqual(await traces(input, '2.7'))
})

test.each([
  ['a list', "['done']", "['own']"],
  ['a list beside an object', "['done']", '{ own: null }'],
  ['an object', '{ done: (n) => n > 0 }', "['own']"],
])('a host that is mended later takes the events of a converted mixin: %s', async (_, ofMixin, ofHost) => {
  const host = (more) =>
    `<template><button @click="go(); $emit('own')">{{ n }}${more}</button></template>
<script>
import stepper from './stepper.js'
export default { mixins: [stepper], emits: ${ofHost} }
</script>
`
  const mended = {
    'package.json': manifest('3'),
    'stepper.js': `export default { emits: ${ofMixin}, data: () => ({ n: 1 }), methods: { go() { this.$emit('done', ++this.n) } } }\n`,
    'First.vue': host(''),
    'Late.vue': host(''),
  }
  const first = await afterRuns({ ...mended, 'Late.vue': host('{{ $data }}') }, {})
  expect(first['Late.vue']).toContain('mixins')
  const second = await afterRuns({ ...first, 'Late.vue': host('') }, {})
  expect(second['Late.vue']).toBe((await afterRuns(mended, {}))['Late.vue'])
})
