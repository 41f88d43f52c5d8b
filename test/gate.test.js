import { expect, test } from 'vitest'
import { parseFile } from '../dist/src/source/file.js'
import { verify } from '../dist/src/verify/gate.js'

const sfc = (script, tag = '<script>') => `<template><p>{{ n }}</p></template>\n${tag}\n${script}\n</script>\n`
const original = parseFile('A.vue', sfc('// note\nexport default { data: () => ({ n: `a\n  b` }) }'))
const converted = (body, result = '{ n }') =>
  sfc(`import { computed, ref, watch } from 'vue'\n// note\nexport default { setup() {\n${body}\nreturn ${result} } }`)
const STATE = 'const n = ref(`a\n  b`)'
const check = (text) => verify(original, text, { composables: [], namesFromElsewhere: new Set() })

test.each([
  converted(STATE),
  converted(
    `const later = computed(() => n.value)\nfunction read() { return n.value }\n${STATE}\nwatch(later, read, { immediate: true })`,
  ),
])('a sound result passes', (text) => {
  expect(check(text)).toBeUndefined()
})

test.each([
  ['does not parse', converted(`${STATE} }`)],
  ['`missing` would be undefined', converted(`${STATE}\nmissing()`)],
  ['`this` would be left in setup', converted(`${STATE}\nconst read = () => this.n`)],
  ['`this` would be left in setup', converted(`${STATE}\nfunction read() { return this.n }`)],
  ['`n` would be read before it is initialised', converted(`const copy = n.value\n${STATE}`)],
  ['`n` would be read before it is initialised', converted(`function read() { return n.value }\nread()\n${STATE}`)],
  [
    '`n` would be read before it is initialised',
    converted(`const twice = computed(() => n.value)\nwatch(twice, () => {})\n${STATE}`),
  ],
  ['a comment would be lost', converted(STATE).replace('// note', '')],
  ['a multi-line string would change', converted(STATE.replace('  b', '    b'))],
  ['the template would no longer get `n`', converted(STATE, '{}')],
  [
    'does not compile',
    sfc(
      `import { ref } from 'vue'\n// note\n${STATE}\nconst list = []\ndefineProps({ a: { default: () => list } })`,
      '<script setup>',
    ),
  ],
])('it says: %s', (message, text) => {
  expect(check(text)).toContain(message)
})
