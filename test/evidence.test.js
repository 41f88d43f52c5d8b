import { expect, test } from 'vitest'
import { STAGES } from '../dist/src/pipeline/stages.js'
import { convert, printedBy } from './support/convert.js'
import { cli, component, COUNTER, hostOf, PAGING, project } from './support/files.js'

const asking = (code) => component(`methods: { ask(key) {\n${code}\n} }`, '<i @click="ask" />')
const findingOf = ({ findings }, path, code) => findings.find((other) => other.path === path && other.code === code)

test('an exposure names every line that forces it, each with its doubt', async () => {
  const result = await convert(
    {
      'Kid.vue': component('data: () => ({ n: 0 })', '<p>{{ n }}<One /><Two /></p>'),
      'One.vue': asking('this.$parent[key]()'),
      'Two.vue': asking('\nreport(this.$parent)'),
    },
    { scriptSetup: true },
  )
  expect(findingOf(result, 'Kid.vue', 'all-exposed').related).toEqual([
    { path: 'One.vue', line: 5, doubt: 'computed-key', note: expect.stringContaining('computed key') },
    { path: 'Two.vue', line: 6, doubt: 'passed-to-package', note: expect.stringContaining('passes an instance') },
  ])
})

test('a guess names the glob through which it reaches the component', async () => {
  const result = await convert({
    'Pages/Home.vue': COUNTER,
    'main.js': "\nexport const pages = import.meta.glob('./Pages/*.vue')\n",
    'form.js': 'export const send = () => window.form.data()\n',
  })
  expect(findingOf(result, 'Pages/Home.vue', 'options-read').related).toMatchObject([
    { path: 'form.js', line: 1, doubt: 'guessed-by-name', via: [{ path: 'main.js', line: 2 }] },
  ])
})

test('a comment that names a mixin does not keep it', async () => {
  const { output } = await convert({
    'paging.js': PAGING,
    'A.vue': hostOf('./paging'),
    'notes.js': '// See paging.js\nexport default 1\n',
  })
  expect(output['paging.js']).not.toBe(PAGING)
  expect(Object.values(output).join()).not.toContain('data: ()')
})

test('a class that extends a package that is not known is reported', async () => {
  const { findings } = await convert(
    {
      'A.vue': `<script lang="ts">
import { Component, Vue } from 'vue-other-decorator'
@Component
export default class A extends Vue { n = 0 }
</script>\n`,
    },
    { vue: '2.7' },
  )
  expect(findings.map(({ code }) => code)).toContain('class-component')
})

test.each(STAGES.filter((stage) => stage !== 'gate'))('the stage `%s` prints what it made', async (stage) => {
  const entries = await printedBy(stage, { 'A.vue': COUNTER })
  if (stage === 'work') expect(entries).toMatchObject([{ facts: 1, decisions: 1 }])
  else expect(entries.map(({ path }) => path)).toContain('A.vue')
})

test('`--debug` prints lines of JSON, and leaves the report alone', () => {
  const { stdout, stderr } = cli(project({ 'A.vue': COUNTER }), ['--dry-run', '--format', 'json', '--debug', 'decide'])
  expect(JSON.parse(stderr)).toMatchObject({ path: 'A.vue', moves: ['data n'], stays: [] })
  expect(JSON.parse(stdout).summary.converted).toBe(1)
})
