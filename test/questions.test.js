import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { JSDOM } from 'jsdom'
import { describe, expect, test } from 'vitest'
import { interview } from '../dist/src/cli/interview.js'
import { saveAnswers } from '../dist/src/cli/save-answers.js'
import { questionFor } from '../dist/src/findings/doubt-questions.js'
import { convertProject } from '../dist/src/index.js'
import { BY_KEY, PANEL, POKE, PROVIDER, shell } from './support/doubts.js'
import { cli, COUNTER, hostOf, PAGING, project, readTree, RESETTING, SPEC, WITH_TEST_UTILS } from './support/files.js'

const preview = (files, ...args) => cli(project(files), ['-d', '--script-setup', ...args])
const SHELL = { 'Panel.vue': PANEL, 'Shell.vue': shell(BY_KEY) }

describe('a question', () => {
  test('says what the line does, what that costs, what an answer frees, and how to give it', () => {
    expect(preview({ 'A.vue': PANEL, 'B.vue': PANEL, 'poke.js': POKE }).stderr).toContain(`
  1. poke.js:2 looks something up on an instance by a computed key. It keeps 2 components out of \`<script setup>\`. Does it ever reach them?
     An answer frees both.
     if not: --trust poke.js:2
`)
  })

  test('names the lines that only free its components together', () => {
    const { stderr } = preview({ 'A.vue': PANEL, 'B.vue': PANEL, 'peek.js': POKE, 'poke.js': POKE })
    expect(stderr).toContain('The same goes for poke.js:2. Only together do the answers free both.')
    expect(stderr).toContain('if not: --trust peek.js:2 --trust poke.js:2')
  })

  test('promises nothing for a component that has another cause', () => {
    const { stderr } = preview({ 'A.vue': PANEL, 'B.vue': PROVIDER, 'poke.js': POKE })
    expect(stderr).toContain('An answer frees 1 of the 2. A cause that is no question also holds 1 of the 2 back.')
  })

  test('has a wording for a doubt that the table lacks', () => {
    expect(questionFor('new-kind', 3)).toBe('Does it ever reach them?')
  })

  test.each(['text', 'markdown'])('keeps a path text in %s, open or answered', (format) => {
    const name = "it's `<img src=x>` [l](u) \x1b[31m.js"
    const { stdout, stderr } = preview(
      { 'A.vue': PANEL, [`a ${name}`]: POKE, [`b ${name}`]: POKE, [`c ${name}`]: POKE },
      ...['--format', format, '--trust', `c ${name}`],
    )
    expect(stdout + stderr).toMatch(/Questions[^]*on trust/)
    expect(stdout + stderr).not.toContain('\x1b')
    if (format === 'markdown') expect(stdout).not.toMatch(/<img|\[l\]/)
    else expect(stderr).toContain(String.raw`--trust 'a it'\''s`)
  })
})

test('the HTML report asks, leads to the components, and keeps a path text', () => {
  const cwd = project({ ...SHELL, 'Own.vue': '<template><p /></template>', '<img src=x>.js': POKE, '<b>.js': POKE })
  cli(cwd, ['-d', '--script-setup', '--trust', '<b>.js', '--report', 'r.html'])
  const { window } = new JSDOM(readTree(cwd)['r.html'], { runScripts: 'outside-only' })
  const find = (selector) => window.document.querySelector(selector)
  window.Element.prototype.scrollIntoView = () => {}
  window.eval(find('script[type=module]').textContent.replace(/^export (\{\};?)?/gm, ''))
  expect(find('#questions li').textContent).toMatch(/^<img src=x>.js:2 looks .* reach them\?An answer frees both/)
  expect(find('#trusted').textContent).toContain('<b>.js:2 looks')
  expect([find('img, b'), find('#trusted').parentElement.hidden, find('#specs').parentElement.hidden]).toEqual([
    null,
    false,
    true,
  ])
  find('#questions button').click()
  expect(find('#count').textContent).toBe('2 of 3 files')
})

describe('why', () => {
  test('leads from the scaffolding to its line, and writes nothing', () => {
    const cwd = project(SHELL)
    const { status, stdout } = cli(cwd, ['why', 'Panel.vue', '--script-setup', '--report', 'out.json'])
    expect(status).toBe(0)
    expect(stdout).toContain('Panel.vue: a run would convert it to `<script setup>`.')
    expect(stdout).toMatch(/all-exposed.*\n +because of Shell.vue:7, .*\n +7 \| this.\$refs.panel\[this.action\]/)
    expect(stdout).toContain('If not: --trust Shell.vue:7')
    expect(readTree(cwd)).toEqual({ ...SHELL, 'package.json': expect.any(String) })
  })

  test('shows a use in sight with no question, and what was trusted', () => {
    const cwd = project({ ...SHELL, 'Shell.vue': shell(`${BY_KEY}\n    this.$refs.panel.show()`) })
    const { stdout } = cli(cwd, ['why', 'Panel.vue', '--script-setup', '--trust-all'])
    expect(stdout).toMatch(/members-exposed.*`show`[^]*because of Shell.vue:8[^]*Taken on trust:\n +Shell.vue:7/)
    expect(stdout).not.toContain('If not')
  })

  test('frames a blocker', () => {
    const { stdout } = cli(project({ 'Form.vue': RESETTING }), ['why', 'Form.vue'])
    expect(stdout).toMatch(/would skip it[^]*blocker data-reset.*\n +5 \|.*\n +\| +\^/)
  })

  test('answers for a run on the whole project', () => {
    const cwd = project({ 'paging.js': PAGING, 'A.vue': hostOf('./paging'), 'B.vue': hostOf('./paging') })
    expect(JSON.parse(cli(cwd, ['why', 'paging.js', '--format', 'json']).stdout)).toMatchObject({
      status: 'converted',
      questions: [],
    })
  })

  test.each([[[]], [['Gone.vue']], [['.']], [['A.vue', 'A.vue']], [['A.vue', '--format', 'sarif']]])(
    'refuses %j',
    (args) => {
      const { status, stderr } = cli(project({ 'A.vue': COUNTER }), ['why', ...args])
      expect([status, stderr]).toEqual([2, expect.stringMatching(/^vue-setupify: (?!unexpected).*\n$/)])
    },
  )

  test('is a path where a folder has that name', () => {
    const cwd = project({ 'why/A.vue': COUNTER })
    expect(cli(cwd, ['why:', 'why/A.vue']).stdout).toContain('a run would convert it to `setup()`')
    expect(cli(cwd, ['why']).stdout).toContain('1 converted')
  })
})

describe('the interview', () => {
  async function answer(typed, asked = new Set()) {
    const files = { ...SHELL, 'Other.vue': PANEL, 'Alpha.vue': shell(BY_KEY).replaceAll('Panel', 'Other') }
    const report = await convertProject({ cwd: project(files), scriptSetup: true })
    let said = ''
    const terminal = { input: Readable.from([typed]), write: (text) => (said += text), hasColor: false }
    return { trusted: await interview(report, asked, (path) => files[path], terminal), said }
  }

  test.each([
    ['\nn\nNo\n', ['Alpha.vue:7', 'Shell.vue:7']],
    ['y\n\nwhat\nn\n', ['Shell.vue:7']],
    ['y\nn\nq\n', ['Alpha.vue:7']],
    ['y\nn\n', ['Alpha.vue:7']],
    ['n\nn\nn\n', []],
    ['', []],
  ])('trusts only on a no: %j', async (typed, trusted) => {
    expect((await answer(typed)).trusted).toEqual(trusted)
  })

  test('shows the line', async () => {
    expect((await answer('\n')).said).toContain(`7 | ${BY_KEY}`)
  })

  test('offers no question twice', async () => {
    const asked = new Set()
    await answer('y\n\n\n', asked)
    expect((await answer('y\n', asked)).said).toBe('')
  })

  test.each([
    [
      'vue-setupify.config.json',
      '\uFEFF{\r\n\t"paths": ["src"],\r\n\t"trust": "old.js"\r\n}\r\n',
      '\uFEFF{\r\n\t"paths": ["src"],\r\n\t"trust": [\r\n\t\t"old.js",\r\n\t\t"src/A.vue:8"\r\n\t]\r\n}\r\n',
    ],
    [
      'package.json',
      '{\n  "files": ["a"],\n  "vue-setupify": {\n    "paths": ["src"]\n  }\n}\n',
      '{\n  "files": ["a"],\n  "vue-setupify": {\n    "trust": [\n      "src/A.vue:8"\n    ],\n    "paths": ["src"]\n  }\n}\n',
    ],
  ])('adds to %s, and keeps the rest', (name, before, after) => {
    const cwd = project({ [name]: before })
    saveAnswers(join(cwd, name), ['A.vue:8'], join(cwd, 'src'))
    expect(readFileSync(join(cwd, name), 'utf8')).toBe(after)
  })
})

describe('the summary', () => {
  const files = { ...SHELL, 'Owner.vue': PROVIDER, 'Host.vue': hostOf('./paging'), 'paging.js': PAGING }
  const FORMS = 'Of the 4: 3 as `<script setup>` (2 plain), 1 as a fallback to `setup()`.'

  test('counts components apart from mixins, and tells their forms apart', () => {
    const cwd = project(files)
    const { stderr } = cli(cwd, [
      '-d',
      '--script-setup',
      ...['json', 'md', 'html'].flatMap((type) => ['--report', `r.${type}`]),
    ])
    expect(stderr).toContain(
      `4 components: 4 can be converted, 0 partial, 0 skipped, 0 unchanged, 0 failed.\n${FORMS}\n1 mixin file`,
    )
    const written = readTree(cwd)
    expect(written['r.md']).toContain(FORMS)
    expect(written['r.html']).toContain(FORMS.replaceAll('<', '\\u003c'))
    const report = JSON.parse(written['r.json'])
    expect(report.components).toMatchObject({ total: 4, converted: 4, scriptSetup: 3, plain: 2, fallback: 1 })
    expect(report.files.map(({ form }) => form)).toEqual(['plain', 'setup', 'script-setup', 'plain', undefined])
  })

  test('is what init promises, also for a setup() that cannot move', () => {
    const cwd = project({ ...files, 'Open.vue': COUNTER.replace(/data.*/, 'setup: (_, context) => useAll(context),') })
    expect(cli(cwd, ['init', '--script-setup']).stdout).toContain(
      `convert 4 of 4 components, and 0 more in part.\n${FORMS}`,
    )
    expect(cli(cwd).stdout).toContain(FORMS)
  })

  test.each(['text', 'markdown'])('names the specs at risk in a large run, in %s', (format) => {
    const blocked = Array.from({ length: 25 }, (_, index) => [`Form${index}.vue`, RESETTING])
    const { stdout } = cli(
      project({ 'package.json': WITH_TEST_UTILS, 'A.vue': COUNTER, 'A.spec.js': SPEC, ...Object.fromEntries(blocked) }),
      ['--format', format],
    )
    expect(stdout).toMatch(/at risk.*\s+.*A\.spec\.js/)
  })
})

test('explain lists the reasons for a fallback', () => {
  expect(cli(project({}), ['explain', 'setup-fallback']).stdout).toMatch(/The reasons:[^]*computed key\.\n {2}Fix:/)
})
