import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { convert, expectSameBehaviour } from './support/convert.js'
import { fixtures, readTree, ROOT } from './support/files.js'

// These pin how the output reads. `npx vitest run output -u` rewrites the expected files.
test.each(fixtures('output'))('$name', async ({ name, vue, options }) => {
  const folder = join(ROOT, 'fixtures/output', name)
  const input = readTree(join(folder, 'input'))
  const { output } = await convert(input, { vue, ...options })
  for (const path of Object.keys(input)) await expect(output[path]).toMatchFileSnapshot(join(folder, 'output', path))
})

test('the demo behaves the same, and the README shows what it becomes', async () => {
  const files = readTree(join(ROOT, 'fixtures/demo/src'))
  const { output } = await expectSameBehaviour(files, { scriptSetup: true })
  const readme = readFileSync(join(ROOT, 'README.md'), 'utf8')
  const scriptOf = (text) => text.match(/<script.*>\n([^]*)<\/script>/)[1]
  for (const text of [files['components/ClickCounter.vue'], output['components/ClickCounter.vue']])
    expect(readme).toContain(scriptOf(text))
})

test('a generated name does not hide a prop', async () => {
  const app = `<template><p @click="go">{{ n }}</p></template>
<script>
export default {
  props: { emit: String },
  emits: ['go'],
  data: () => ({ n: 0 }),
  methods: { go() { this.$emit('go', this.n++) } },
}
</script>
`
  const { output } = await expectSameBehaviour({ 'App.vue': app }, { scriptSetup: true })
  expect(output['App.vue']).toMatch(/const (?!emit )\w+ = defineEmits/)
})

test("a watcher's parameter that is named like the member says that it is the new value", async () => {
  const app = `<template><p @click="open = !open">{{ open }}</p></template>
<script>
export default { data: () => ({ open: false }), watch: { open(open) { log(open) } } }
</script>
`
  const { output } = await expectSameBehaviour({ 'App.vue': app })
  expect(output['App.vue']).toContain('watch(open, (newOpen) =>')
})
