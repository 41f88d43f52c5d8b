import { expect, test } from 'vitest'
import { convert } from './support/convert.js'
import { traces } from './support/trace.js'

const PACKAGES = { 'vue-function-api': '^2.2.0' }
const INSTALL = "import Vue from 'vue'\nimport { plugin } from 'vue-function-api'\n\nVue.use(plugin)\n"
const sfc = (template, names, script, head = '') =>
  `<template>${template}</template>\n<script>\n${head}import { ${names} } from 'vue-function-api'\n\n${script}\n</script>\n`

/** The draft needs a Vue that has no `setup` of its own. */
async function expectSame(given, options) {
  const files = {
    'install.js': INSTALL,
    ...given,
    'App.vue': given['App.vue'].replace('<script>\n', "<script>\nimport './install.js'\n"),
  }
  const result = await convert(files, { vue: '2.7', packages: PACKAGES, ...options })
  for (const path of Object.keys(files)) expect(result.output[path]).not.toContain('vue-function-api')
  expect(await traces(result.output, '2.7')).toEqual(await traces(files, '2.6'))
  return result
}

test.each([{}, { scriptSetup: true }])('state, computeds, watchers and hooks do the same with %j', async (options) => {
  const app = sfc(
    '<div><button @click="add">{{ count }} {{ box.size }} {{ double }}</button><button @click="double = 10; note = 1">{{ note }}</button></div>',
    'computed, createComponent, onCreated, onDestroyed, onUnmounted, state, value, watch',
    `export default createComponent({
  setup() {
    const count = value(0)
    const box = state({ size: 1 })
    const double = computed(() => count.value * 2, (now) => { count.value = now / 2 })
    onCreated(() => log('created', box.size))
    watch(count, (now, before) => { box.size = now * 3; log(now, before) })
    watch(() => box.size, (now) => log('size', now), { lazy: true })
    onDestroyed(() => log('destroyed'))
    onUnmounted(() => log('gone'))
    return { count, box, double, note: 0, add() { count.value++ } }
  },
})`,
  )
  const { findings } = await expectSame({ 'App.vue': app }, options)
  expect(findings.filter(({ severity }) => severity !== 'info')).toEqual([])
})

test('the context, injections and a composable do the same', async () => {
  await expectSame({
    'App.vue': sfc(
      '<div><Kid /></div>',
      'provide, value',
      "export default {\n  components: { Kid },\n  setup() {\n    provide({ size: value(1), unit: 'px' })\n  },\n}",
      "import Kid from './Kid.vue'\n",
    ),
    'Kid.vue': sfc(
      '<button ref="self" @click="grow">{{ size }}{{ unit }}</button>',
      'inject',
      `export default {
  setup(props, context) {
    const size = inject('size')
    const unit = inject('unit')
    useStart()
    function grow() {
      size.value++
      log(unit.value, context.refs.self.tagName, context.parent === context.root, Object.keys(context.attrs))
    }
    return { size, unit, grow }
  },
}`,
      "import { useStart } from './start.js'\n",
    ),
    'start.js':
      "import { onCreated } from 'vue-function-api'\n\nexport function useStart() {\n  onCreated(() => log('started'))\n}\n",
  })
})

test('one file that cannot move keeps all', async () => {
  const files = {
    'install.js': INSTALL,
    'App.vue': sfc('<p />', 'value', 'export default { setup: (props, context) => ({ size: value(log(context)) }) }'),
  }
  const { output, findings } = await convert(files, { vue: '2.7', packages: PACKAGES })
  expect(output).toMatchObject(files)
  expect(findings.map(({ path, code }) => `${path} ${code}`)).toEqual(['App.vue draft-api', 'install.js draft-api'])
})

test('a plain value that setup returns stays reactive', async () => {
  const { output } = await expectSame({
    'App.vue': sfc(
      '<button @click="first++; open = !open; size++">{{ first }} {{ open }} {{ size }}</button>',
      'createComponent',
      `export default createComponent({
  props: { start: { default: 3 } },
  setup(props) {
    const { open, size } = usePanel()
    return { first: props.start, open, size }
  },
})`,
      "import { usePanel } from './panel.js'\n",
    ),
    'panel.js':
      "import { value } from 'vue-function-api'\n\nexport const usePanel = () => ({ open: false, size: value(1) })\n",
  })
  expect(output['App.vue']).toContain('return { first: ref(props.start), open: ref(open), size }')
})

test.each(['{ ...defaults() }', '{ _size: value(1) }'])('the result %s is reported', async (result) => {
  const app = sfc('<p />', 'value', `export default { setup: () => (${result}) }`)
  const { findings } = await convert({ 'App.vue': app }, { vue: '2.7', packages: PACKAGES })
  expect(findings.map(({ code }) => code)).toEqual(['draft-api'])
})
