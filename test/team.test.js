import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { cli, component, COUNTER, manifest, project, readTree, RESETTING, writeTree } from './support/files.js'
import { traces } from './support/trace.js'

const checkOf = (cwd, ...args) => JSON.parse(cli(cwd, ['--check', '--format', 'json', ...args]).stdout).check

describe('--check', () => {
  test('fails while a component uses the Options API, says who can fix it, and writes nothing', () => {
    const files = { 'Easy.vue': COUNTER, 'Hard.vue': RESETTING, 'Plain.vue': component("props: ['n']") }
    const cwd = project(files)
    const { status, stdout } = cli(cwd, ['--check'])
    expect(status).toBe(1)
    expect(stdout).toContain('The tool can convert:\n  Easy.vue\n\nThese need a person:\n  Hard.vue\n')
    expect(readTree(cwd)).toMatchObject(files)
    rmSync(join(cwd, 'Hard.vue'))
    cli(cwd)
    expect(cli(cwd, ['--check']).status).toBe(0)
  })

  test('with --script-setup it also counts setup() components that could move', () => {
    const cwd = project({
      'A.vue': COUNTER,
      'Open.vue': component('provide() { return { me: this } },\n  data: () => ({ n: 0 })'),
    })
    cli(cwd)
    expect(checkOf(cwd, '--script-setup')).toMatchObject({ passed: false, convertible: ['A.vue'], manual: [] })
    cli(cwd, ['--script-setup'])
    expect(checkOf(cwd, '--script-setup').passed).toBe(true)
  })

  test.each([
    ['script', component('data: () => ({ n: 0 })', '<p />', '// vue-setupify-ignore: kept for the old build\n')],
    ['markup', `<!-- vue-setupify-ignore -->\n${COUNTER}`],
  ])('an ignore comment in the %s excludes a component', (_, text) => {
    const cwd = project({ 'A.vue': text })
    expect(cli(cwd, ['--check']).status).toBe(0)
    cli(cwd)
    expect(readTree(cwd)['A.vue']).toBe(text)
  })

  test('the words in a string are no ignore comment', () => {
    expect(cli(project({ 'A.vue': component("data: () => ({ n: 'vue-setupify-ignore' })") }), ['--check']).status).toBe(
      1,
    )
  })
})

describe('the baseline', () => {
  const flags = ['--baseline', 'ci/baseline.json']

  test('ratchets: new components fail, and entries that are done are mentioned', () => {
    const cwd = project({ 'b/Two.vue': RESETTING, 'a/One.vue': COUNTER })
    expect(cli(cwd, [...flags, '--update-baseline']).status).toBe(0)
    expect(readTree(cwd)['ci/baseline.json']).toBe(
      '{\n  "version": 1,\n  "components": [\n    "../a/One.vue",\n    "../b/Two.vue"\n  ]\n}\n',
    )
    expect(cli(cwd, ['--check', ...flags]).status).toBe(0)
    cli(cwd, ['a'])
    writeTree(cwd, { 'New.vue': COUNTER })
    expect(checkOf(cwd, ...flags)).toEqual({
      passed: false,
      convertible: ['New.vue'],
      manual: [],
      excused: ['b/Two.vue'],
      obsolete: ['a/One.vue'],
    })
    expect(cli(cwd, ['--check', ...flags]).stdout).toContain(
      'No longer needed in the baseline (run with --update-baseline):\n  a/One.vue',
    )
  })

  test('a check that passes says so, names the obsolete entries, and nothing else', () => {
    const cwd = project({ 'One.vue': COUNTER, 'Two.vue': RESETTING })
    cli(cwd, [...flags, '--update-baseline'])
    cli(cwd, ['One.vue'])
    expect(cli(cwd, ['--check', ...flags])).toMatchObject({
      status: 0,
      stderr: '',
      stdout:
        'No longer needed in the baseline (run with --update-baseline):\n  One.vue\n\nCheck passed. The baseline excuses 1 component.\n',
    })
  })

  test('excuses a file that cannot be read, which otherwise fails the check', () => {
    const cwd = project({ 'Broken.vue': component('data() {') })
    expect(cli(cwd, ['--check']).status).toBe(2)
    expect(checkOf(cwd).passed).toBe(false)
    cli(cwd, [...flags, '--update-baseline'])
    expect(cli(cwd, ['--check', ...flags]).status).toBe(0)
    expect(checkOf(cwd, ...flags)).toMatchObject({ passed: true, excused: ['Broken.vue'] })
  })

  const LOGIC = 'export default { data: () => ({ n: 0 }) }\n'
  test.each([
    [
      'a mixin that gains a host',
      1,
      { 'New.vue': component('mixins: [logic]', '<p />', "import logic from './logic.js'\n") },
    ],
    [
      'a mixin that becomes the script of a file',
      1,
      { 'New.vue': '<template><p /></template>\n<script src="./logic.js"></script>\n' },
    ],
    [
      'a named export that is rendered',
      1,
      {
        'row.js': "export const Row = { data: () => ({}), props: ['n'] }\n",
        'main.js': "import { createApp } from 'vue'\nimport { Row as Root } from './row.js'\ncreateApp(Root)\n",
      },
    ],
    [
      'an object that only looks like options',
      0,
      { 'state.js': 'export const state = () => ({ data: {}, watch: false })\n' },
    ],
  ])('the text and the JSON report agree on %s', (_, status, files) => {
    const cwd = project({
      'logic.js': LOGIC,
      'Host.vue': component('mixins: [logic]', '<p />', "import logic from './logic.js'\n"),
    })
    cli(cwd, [...flags, '--update-baseline'])
    writeTree(cwd, files)
    expect(cli(cwd, ['--check', ...flags]).status).toBe(status)
    expect(checkOf(cwd, ...flags).passed).toBe(status === 0)
  })

  test('an update of one folder keeps the entries of the others, from any working directory', () => {
    const cwd = project({ 'a/One.vue': COUNTER, 'b/Two.vue': COUNTER })
    cli(cwd, [...flags, '--update-baseline'])
    cli(cwd, ['a'])
    cli(join(cwd, 'a'), ['--baseline', '../ci/baseline.json', '--update-baseline'])
    expect(JSON.parse(readTree(cwd)['ci/baseline.json']).components).toEqual(['../b/Two.vue'])
  })

  test.each([
    ['{"version": 2, "components": []}', 'written by a newer vue-setupify'],
    ['["A.vue"]', 'is not a baseline'],
    ['<<<<<<< HEAD', 'Cannot read'],
  ])('%s is refused and not overwritten', (text, message) => {
    const cwd = project({ 'A.vue': COUNTER, 'ci/baseline.json': text })
    expect(cli(cwd, [...flags, '--update-baseline'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    })
    expect(readTree(cwd)['ci/baseline.json']).toBe(text)
  })
})

describe('--todo', () => {
  const todos = (text) => text.match(/TODO\(vue-setupify\): [\w-]+/g) ?? []

  test('marks each blocker once, and the mark goes when the blocker does', () => {
    const cwd = project({ 'A.vue': RESETTING, 'B.vue': component('data: () => ({ n: 0 }),\n  destroyed() {}') })
    cli(cwd, ['--todo'])
    const marked = readTree(cwd)
    expect(marked['A.vue']).toContain(
      '  // TODO(vue-setupify): data-reset. `$data` or `$options.data` is used as a whole.\n  methods:',
    )
    expect(todos(marked['B.vue'])).toEqual(['TODO(vue-setupify): dead-hook'])
    cli(cwd, ['--todo'])
    expect(readTree(cwd)).toEqual(marked)
    writeTree(cwd, { 'A.vue': marked['A.vue'].replace('Object.assign(this.$data, { n: 0 })', 'this.n = 0') })
    cli(cwd)
    expect(readTree(cwd)['A.vue']).toContain('n.value = 0')
    expect(todos(readTree(cwd)['A.vue'])).toEqual([])
  })

  test('never lands inside a string', async () => {
    const files = {
      'App.vue': component(
        'data: () => ({ n: 0 }),\n  computed: { text() { return `a\n${JSON.stringify(\nthis.$data)}` } }',
        '<pre>{{ text }}</pre>',
      ),
    }
    const cwd = project(files)
    cli(cwd, ['--todo'])
    expect(todos(readTree(cwd)['App.vue'])).toHaveLength(1)
    expect(await traces(readTree(cwd), '3')).toEqual(await traces(files, '3'))
  })
})

describe('the config', () => {
  const settings = {
    version: 1,
    scriptSetup: true,
    paths: ['src'],
    ignore: ['src/legacy'],
    aliases: { '#shared': 'lib' },
  }
  const files = {
    'src/A.vue': component('mixins: [counter]', '<p>{{ n }}</p>', "import counter from '#shared/counter'\n"),
    'src/legacy/B.vue': COUNTER,
    'other/C.vue': COUNTER,
    'lib/counter.js': 'export default { data: () => ({ n: 0 }) }\n',
  }

  test.each([
    ['a file', { 'vue-setupify.config.json': JSON.stringify(settings) }, []],
    ['a package.json key', { 'package.json': manifest('3', { 'vue-setupify': settings }) }, []],
    ['--config', { 'tool.json': `\uFEFF${JSON.stringify(settings)}` }, ['--config', '../tool.json']],
  ])('in %s holds flags, aliases and ignores, relative to itself', (_, config, args) => {
    const cwd = project({ ...files, ...config })
    expect(cli(join(cwd, 'other'), args).status).toBe(0)
    const output = readTree(cwd)
    expect(output['src/A.vue']).toContain("<script setup>\nimport { useCounter } from '#shared/counter'")
    expect([output['src/legacy/B.vue'], output['other/C.vue']]).toEqual([COUNTER, COUNTER])
  })

  test('flags win over it', () => {
    const cwd = project({ 'A.vue': COUNTER, 'vue-setupify.config.json': '{"state": "reactive"}' })
    expect(cli(cwd, ['-d']).stdout).toContain('reactive(')
    expect(cli(cwd, ['-d', '--state', 'ref']).stdout).toContain('ref(0)')
  })

  test.each([
    ['{"scriptSetpu": true}', 'unknown key "scriptSetpu". Did you mean "scriptSetup"?'],
    ['{"script-setup": true}', 'Did you mean "scriptSetup"?'],
    ['{"jobs": "many"}', '"jobs" has to be a whole number'],
    ['{"version": 2}', 'needs a newer vue-setupify'],
    ['{', 'Cannot read'],
  ])('%s gets an error that names the file', (text, message) => {
    const { status, stderr } = cli(project({ 'A.vue': COUNTER, 'vue-setupify.config.json': text }))
    expect(status).toBe(2)
    expect(stderr).toContain('vue-setupify.config.json')
    expect(stderr).toContain(message)
  })
})
