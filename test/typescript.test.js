import { spawnSync } from 'node:child_process'
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { convert, STYLES } from './support/convert.js'
import { project, readTree, ROOT } from './support/files.js'

const files = readTree(join(ROOT, 'fixtures/typed'))

function typeErrors(cwd) {
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'))
  const { status, stdout } = spawnSync(process.execPath, [join(ROOT, 'node_modules/vue-tsc/bin/vue-tsc.js')], {
    cwd,
    encoding: 'utf8',
  })
  return { status, stdout }
}

test('the typed fixtures pass vue-tsc in strict mode', () => {
  expect(typeErrors(project(files))).toEqual({ status: 0, stdout: '' })
})

test.each(Object.keys(STYLES))('they still do as %s', async (style) => {
  const { cwd, report, output } = await convert(files, STYLES[style])
  expect(report.summary).toMatchObject({ converted: 6, partial: 0, skipped: 0 })
  expect(Object.values(output).join()).not.toMatch(/as any\b|@ts-/)
  expect(typeErrors(cwd)).toEqual({ status: 0, stdout: '' })
})

test('data that stays keeps its type where setup reads it through `$data`', async () => {
  const { cwd, output } = await convert({
    'tsconfig.json': files['tsconfig.json'],
    'Menu.vue': `<template><p>{{ label }}</p></template>
<script lang="ts">
import { defineComponent } from 'vue'
export default defineComponent({
  data: () => ({ _isMenu: true, _box: undefined as Element | undefined }),
  computed: { label() { return this.$data._isMenu && this.$data._box?.tagName } },
})
</script>
`,
    'inspect.ts': 'export const isInMenu = (vm: any) => vm.$parent.$data._isMenu && vm.$parent.$data._box\n',
  })
  expect(output['Menu.vue']).toContain('vm.$data._box')
  expect(typeErrors(cwd)).toEqual({ status: 0, stdout: '' })
})

describe('code that the options checked loosely', () => {
  const loose = readTree(join(ROOT, 'fixtures/typed-loosely'))
  const packages = { '@unhead/vue': '^2.0.0' }

  test('passes vue-tsc', () => {
    expect(typeErrors(project(loose))).toEqual({ status: 0, stdout: '' })
  })

  test.each(['setup', 'script-setup'])('still does as %s', async (style) => {
    const { cwd, report, output } = await convert(loose, { ...STYLES[style], packages })
    expect(report.summary).toMatchObject({ converted: 6, partial: 0, skipped: 0 })
    expect(output['Watchers.vue']).not.toContain(': any')
    expect(typeErrors(cwd)).toEqual({ status: 0, stdout: '' })
  })

  test('slots are only left untyped for a parent in TypeScript', async () => {
    const { 'List.vue': list, 'tsconfig.json': config } = loose
    const { output } = await convert({ 'List.vue': list, 'tsconfig.json': config }, { scriptSetup: true })
    expect(output['List.vue']).not.toContain('defineSlots')
  })
})

test.each([
  [true, { scriptSetup: true }, ['Nothing uses `spare`, which `noUnusedLocals` now makes a type error.']],
  [true, {}, []],
  [false, { scriptSetup: true }, []],
])('with noUnusedLocals %s and %o, an unused member gives %o', async (noUnusedLocals, options, messages) => {
  const { findings } = await convert(
    {
      'tsconfig.json': JSON.stringify({ compilerOptions: { noUnusedLocals } }),
      'A.vue': `<template><p @click="n++">{{ n }}</p></template>
<script lang="ts">
export default { data: () => ({ n: 0 }), computed: { half() { return this.n / 2 }, spare() { return this.half } } }
</script>
`,
    },
    options,
  )
  expect(findings.filter(({ severity }) => severity === 'warning').map(({ message }) => message)).toEqual(messages)
})
