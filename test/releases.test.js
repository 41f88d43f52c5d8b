import { expect, test } from 'vitest'
import { convert } from './support/convert.js'
import { component, COUNTER } from './support/files.js'

const outputOn = async (dependencies, text, manifest) => {
  const files = { 'package.json': JSON.stringify({ private: true, dependencies, ...manifest }), 'A.vue': text }
  return (await convert(files, { scriptSetup: true })).output['A.vue']
}

test.each([
  ['2.7.8', false],
  ['^2.7.0', false],
  ['2.7.9', true],
])('on Vue %s a directive that is a function becomes a variable: %s', async (vue, isVariable) => {
  const text = component('directives: { tint(el) { el.id = 1 } },\n  data: () => ({ n: 0 })', '<p v-tint>{{ n }}</p>')
  expect((await outputOn({ vue }, text)).includes('vTint')).toBe(isVariable)
})

test.each([
  ['3.2.25', true],
  ['3.2.31', true],
  ['3.2.32', false],
])('on Vue %s a list of refs is read from `$refs`: %s', async (vue, isKept) => {
  const text = component('mounted() { log(this.$refs.cells.length) }', '<p><i v-for="n in 2" ref="cells" /></p>')
  expect((await outputOn({ vue }, text)).includes('$refs')).toBe(isKept)
})

test.each([
  ['3.5.13', undefined, true],
  ['3.5.30', '^3.5.0', false],
  ['3.5.30', '^3.5.19', true],
])("on Vue %s, with the peer range %s, a variable has its ref's name: %s", async (vue, peer, isSame) => {
  const text = component('mounted() { this.$refs.field.focus() }', '<input ref="field">')
  const library = peer && { private: false, main: 'A.vue', devDependencies: { vue }, peerDependencies: { vue: peer } }
  expect(await outputOn(peer ? {} : { vue }, text, library)).toContain(
    `const ${isSame ? 'field' : 'fieldRef'} = useTemplateRef('field')`,
  )
})

test.each([
  ['@vue/composition-api', '^0.5.0', false],
  ['@vue/composition-api', '1.0.0-beta.21', false],
  ['@vue/composition-api', '^1.0.0-beta.21', true],
  ['@nuxtjs/composition-api', '0.17.0', false],
])('%s %s is new enough: %s', async (name, range, isConverted) => {
  expect((await outputOn({ vue: '2.6.14', [name]: range }, COUNTER)) !== COUNTER).toBe(isConverted)
})

test.each([
  ['rollup-plugin-vue', '5.1.9'],
  ['parcel-bundler', '1.12.5'],
  ['vueify', '9.4.1'],
])('%s %s gets `setup()`', async (name, range) => {
  expect(await outputOn({ vue: '2.7.16', [name]: range }, COUNTER)).toContain('setup()')
})
