import { expect, test } from 'vitest'
import { cli, component, COUNTER, project, readTree } from './support/files.js'

const RENAME = (from, to) => `(file, { j }) =>
  j(file.source).find(j.Identifier, { name: '${from}' }).replaceWith(() => j.identifier('${to}')).toSource()`

test('transforms run in order on the script of each converted file', () => {
  const cwd = project({
    'A.vue': component('mounted() { track(1) }'),
    'Done.vue': '<script setup>\ntrack(2)\n</script>\n',
    'first.cjs': `module.exports = ${RENAME('track', 'record')}`,
    'second.ts': "export { transform as default } from './rename.js'",
    'rename.ts': `export const transform: unknown = ${RENAME('record', 'report')}`,
  })
  expect(cli(cwd, ['--transform', 'first.cjs', '--transform', 'second.ts', '--script-setup']).status).toBe(0)
  const output = readTree(cwd)
  expect(output['A.vue']).toMatch(/^<template>.*\n<script setup>\nimport [^]*report\(1\)[^]*\n<\/script>\n$/)
  expect(output['Done.vue']).toContain('track(2)')
})

test.each([
  ["throw new Error('no luck')", 'no luck'],
  ["return 'const = 1'", 'does not parse'],
  ['return 1', 'as a string'],
  ["return ''", 'no code'],
  ["return '// gone'", 'no code'],
])('a transform that does `%s` leaves that file, and no other', (body, cause) => {
  const cwd = project({
    'Bad.vue': COUNTER,
    'Good.vue': COUNTER,
    'own.mjs': `export default ({ path }) => { if (path.endsWith('Bad.vue')) { ${body} } }`,
  })
  const { status, stdout } = cli(cwd, ['--transform', 'own.mjs'])
  expect(status).toBe(2)
  expect(stdout).toMatch(new RegExp(`transform-failed: The transform own.mjs failed on Bad.vue: .*${cause}`))
  expect(readTree(cwd)).toMatchObject({ 'Bad.vue': COUNTER, 'Good.vue': expect.stringContaining('setup()') })
})

test.each([
  ['missing.js', 'does not exist'],
  ['broken.mjs', 'cannot be loaded'],
  ['empty.mjs', 'has to export a function'],
])('%s is refused before anything is written', (name, cause) => {
  const cwd = project({ 'A.vue': COUNTER, 'broken.mjs': 'export default (', 'empty.mjs': 'export {}' })
  expect(cli(cwd, ['--transform', name])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(`${name}: .*${cause}`),
  })
  expect(readTree(cwd)['A.vue']).toBe(COUNTER)
})
