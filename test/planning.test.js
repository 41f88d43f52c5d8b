import { spawnSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import Ajv from 'ajv-draft-04'
import addFormats from 'ajv-formats'
import { describe, expect, test } from 'vitest'
import { convertProject, convertSource, UsageError } from '../dist/src/index.js'
import { convert } from './support/convert.js'
import {
  cli,
  commitAll,
  component,
  COUNTER,
  git,
  manifest,
  project,
  readTree,
  RESETTING,
  ROOT,
} from './support/files.js'

describe('init', () => {
  const files = {
    'package.json': manifest('3', { packages: { quasar: '2.0.0', vitest: '3.0.0' } }),
    'src/A.vue': component(
      'mixins: [paging],\n  mounted() { this.$toast(this.$q) }',
      '<p />',
      "import paging from '~lib/paging'\n",
    ),
    'shared/paging.js': 'export default { data: () => ({ page: 1 }) }',
  }

  test('says what it found, and writes a config with which the import resolves', () => {
    const cwd = project(files)
    const { status, stdout } = cli(cwd, ['init', '--script-setup'])
    expect(status).toBe(0)
    for (const line of [
      'Vue: 3.5, from package.json',
      'quasar',
      'Tests: vitest',
      'the alias to shared',
      '$toast in 1 component',
      'convert 1 of 1',
    ])
      expect(stdout).toContain(line)
    expect(stdout).toMatch(/\nNext: npx vue-setupify .*\n$/)
    const { 'vue-setupify.config.json': config, ...others } = readTree(cwd)
    expect(JSON.parse(config)).toEqual({ version: 1, scriptSetup: true, aliases: { '~lib': 'shared' } })
    expect(others).toEqual(files)
    expect(cli(cwd).stdout).toContain('0 skipped')
  })

  test('leaves a config that is there', () => {
    const cwd = project({ ...files, 'vue-setupify.config.json': '{}' })
    expect(cli(cwd, ['init']).stdout).toContain('left as it is')
    expect(readTree(cwd)['vue-setupify.config.json']).toBe('{}')
  })
})

describe('causes', () => {
  const many = (count, name, text) =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => [`${name}${index}.vue`, text]))
  const files = {
    ...many(22, 'Open', component('data: () => ({ open: true })')),
    ...many(2, 'Form', RESETTING),
    'peek.js': '\nexport const isOpen = (vm) => vm.$data.open\n',
  }

  test('a large run opens with the line that holds most back, and ends with the next step', () => {
    const lines = cli(project(files), ['-d']).stderr.trimEnd().split('\n')
    expect(lines[1]).toBe('  peek.js:2 blocks 22 components (data-read-outside). A fix frees them all.')
    expect(lines.at(-1)).toBe('Next: By hand, fix peek.js:2, and run again.')
    expect(lines.length).toBeLessThan(25)
  })

  test('a base that waits for its heir has the cause of that heir', () => {
    const heir = RESETTING.replace(
      'export default {',
      "import Base from './Base.vue'\nexport default {\n  extends: Base,",
    )
    const { stdout } = cli(project({ 'Base.vue': component('data: () => ({ m: 0 })', '<p />'), 'Heir.vue': heir }), [
      '-d',
      '--format',
      'markdown',
    ])
    expect(stdout).toContain('| <code>Heir.vue:7</code> | 2 | 2 |')
  })
})

describe('from a folder of the repository', () => {
  function workspace() {
    const root = project({ 'web/package.json': manifest(), 'web/A.vue': COUNTER, 'web/B.vue': RESETTING })
    commitAll(root)
    return { root, cwd: join(root, 'web') }
  }

  test('annotations and SARIF start at its root, and JSON in the working directory', () => {
    const { cwd } = workspace()
    const print = (format) => cli(cwd, ['--check', '--format', format]).stdout
    expect(print('github')).toContain('file=web/A.vue')
    expect(print('sarif')).toContain('"uri": "web/B.vue"')
    expect(JSON.parse(print('json')).files[0].path).toBe('A.vue')
  })

  test.each(['root', 'cwd'])('the diff applies in the %s', (place) => {
    const folders = workspace()
    const patch = join(project({ 'change.diff': cli(folders.cwd, ['-d']).stdout }), 'change.diff')
    git(folders[place], 'apply', patch)
    expect(readTree(folders.cwd)['A.vue']).toContain('setup()')
  })

  test('SARIF is valid by its schema', () => {
    const schema = createRequire(import.meta.url).resolve('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json')
    const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(
      JSON.parse(readFileSync(schema, 'utf8')),
    )
    const log = JSON.parse(cli(workspace().cwd, ['--check', '--format', 'sarif']).stdout)
    expect([validate(log), validate.errors]).toEqual([true, null])
    expect(log.runs[0].tool.driver.rules.map(({ id, fullDescription }) => [id, !!fullDescription])).toEqual([
      ['data-reset', true],
      ['options-api', true],
    ])
  })
})

describe('running again', () => {
  test('only a file that would change is held back by uncommitted work', () => {
    const cwd = project({
      'A.vue': component('provide() { return { tabs: this } },\n  data: () => ({ n: 0 })'),
      'B.vue': RESETTING,
    })
    commitAll(cwd)
    cli(cwd, ['--script-setup'])
    expect(cli(cwd, ['--script-setup']).stdout).not.toContain('uncommitted-changes')
    writeFileSync(join(cwd, 'B.vue'), `${RESETTING}\n`)
    expect(cli(cwd, ['--todo']).stderr).toContain('B.vue would change, and has changes that are not committed.')
  })

  test.each([
    ['Done.vue', '<script setup>\nconst n = 1\n</script>\n', 'it already uses `<script setup>`'],
    ['Plain.vue', '<template><p /></template>\n', 'it has no script'],
    ['sum.js', 'export const sum = 1\n', 'it holds no component and no mixin'],
    ['A.spec.js', 'export default { data: () => ({}) }\n', 'it is a spec'],
  ])('naming %s says why it has nothing to convert', (name, text, reason) => {
    expect(cli(project({ [name]: text }), [name]).stderr).toContain(`${name} has nothing to convert: ${reason}.`)
  })

  test('a check does not count a component that has only props', () => {
    expect(cli(project({ 'A.vue': component("props: ['n']") }), ['--check', '--script-setup']).status).toBe(0)
  })
})

test.each([{ state: 'x' }, { vue: {} }, { vue: '1' }, { scriptSetup: 'no' }, { plugins: [{ redy: [] }] }, null])(
  'the library refuses %j',
  async (options) => {
    expect(() => convertSource(COUNTER, options)).toThrow(UsageError)
    await expect(convertProject(options)).rejects.toThrow(UsageError)
  },
)

test('the jscodeshift entry reads the config', () => {
  const cwd = project({
    'A.vue': COUNTER,
    'Old.vue': COUNTER,
    'vue-setupify.config.json': '{"scriptSetup":true,"ignore":["Old.vue"]}',
  })
  const args = [
    '-t',
    join(ROOT, 'transforms/jscodeshift.cjs'),
    '--extensions',
    'vue',
    '--run-in-band',
    '--no-babel',
    '.',
  ]
  spawnSync(process.execPath, [join(ROOT, 'node_modules/jscodeshift/bin/jscodeshift.js'), ...args], { cwd })
  expect(readTree(cwd)).toMatchObject({ 'A.vue': expect.stringContaining('<script setup>'), 'Old.vue': COUNTER })
})

test.each([
  ['2.7', '', false],
  ['2.7', ' lang="jsx"', false],
  ['3.5', '', false],
  ['3.5', ' lang="jsx"', true],
])('on Vue %s, JSX in <script%s> becomes <script setup>: %s', (vue, lang, isScriptSetup) => {
  const source = component(
    'components: { Dot: { render() { return <i /> } } }, data: () => ({ n: [] })',
    '<Dot :n="n" />',
  )
  const { code, status } = convertSource(source.replace('<script', `<script${lang}`), { vue, scriptSetup: true })
  expect(status).toBe('converted')
  expect(/<script[^>]* setup/.test(code)).toBe(isScriptSetup)
})

test('Flow falls back to setup()', () => {
  const { code, findings } = convertSource(component('methods: { add(a: ?number) {} }', '<p />'), {
    vue: '3.5',
    scriptSetup: true,
  })
  expect(code).toContain('function add(a: ?number)')
  expect(findings.map((finding) => finding.code)).toContain('setup-fallback')
})

test.each([
  ['script', component(`data: () => ({ n: [${'{ a: [1] },'.repeat(380_000)}] })`)],
  ['template', component('data: () => ({ n: 0 })', `<div>${'<p :a="n" />'.repeat(350_000)}</div>`)],
])('a %s of 4 MB is refused within a small heap', (_, text) => {
  const { stdout } = cli(project({ 'A.vue': text }), [], { env: { NODE_OPTIONS: '--max-old-space-size=256' } })
  expect(stdout).toContain('file-too-large')
})

test('the words of a TODO comment are no blocker in the next run', async () => {
  const { output } = await convert(
    {
      'state.js': "import Vue from 'vue'\nexport const state = new Vue({\n  data: {\n    open: false,\n  },\n})\n",
      'inspect.js': 'export const isOpen = (vm) => vm.$root.$data.open\n',
    },
    { vue: '2.7', todo: true },
  )
  expect(output['state.js'].match(/TODO\(vue-setupify\): [\w-]+/g)).toEqual(['TODO(vue-setupify): data-read-outside'])
})
