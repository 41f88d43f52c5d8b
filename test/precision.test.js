// A doubt holds back the components that it can reach, and no others. Behaviour fixtures run the cases where it does reach.
import { expect, test } from 'vitest'
import { convert } from './support/convert.js'
import { component, manifest } from './support/files.js'

const STATE = 'data: () => ({ n: 0 }), methods: { reset() { this.n = 0 } }'
const counter = (markup = '') => component(STATE, `<p @click="reset">{{ n }}${markup}</p>`)
const importing = (names, options, markup) =>
  `<template><div>${markup}</div></template>\n<script>\n${names.map((name) => `import ${name} from './${name}.vue'\n`).join('')}export default { components: { ${names} }, ${options} }\n</script>\n`
const registering = (...names) =>
  names.map((name) => `import ${name} from './${name}.vue'\napp.component('${name}', ${name})\n`).join('')

async function exposing(files, options = {}) {
  const { output } = await convert(files, { scriptSetup: true, ...options })
  const isPlain = (text) => text.includes('<script setup') && !text.includes('defineExpose')
  return ['Near.vue', 'Far.vue'].filter((path) => !isPlain(output[path]))
}

const ASKS_PARENT = component(
  "props: ['action'], methods: { ask() { this.$parent[this.action]() } }",
  '<i @click="ask" />',
)

test.each([
  [
    'the parent that renders a child',
    {
      'Kid.vue': ASKS_PARENT,
      'Near.vue': importing(['Kid'], STATE, '<Kid />'),
      'Far.vue': counter('<slot />'),
      'App.vue': importing(['Near', 'Far'], '', '<Near /><Far />'),
    },
  ],
  [
    'the component whose slot holds a child',
    {
      'Kid.vue': ASKS_PARENT,
      'Near.vue': counter('<slot />'),
      'Far.vue': counter('<slot />'),
      'App.vue': importing(['Near', 'Far', 'Kid'], '', '<Near><Kid /></Near><Far />'),
    },
  ],
  [
    'the components that the pattern of an `is` matches',
    {
      'Near.vue': counter(),
      'Far.vue': counter(),
      'main.js': registering('Near', 'Far'),
      'App.vue': component(
        "props: ['kind'], computed: { tag() { return `Ne${this.kind}` } }, methods: { go() { report(this.$refs.it) } }",
        '<component :is="tag" ref="it" @click="go" />',
      ),
    },
  ],
  [
    'the component that a method hands to this `is`',
    {
      'Near.vue': counter(),
      'Far.vue': counter(),
      'types.js':
        "import Near from './Near.vue'\nimport Far from './Far.vue'\nexport class Kind { getForm() { return Near }\ngetBadge() { return Far } }\n",
      'Form.vue': component(
        "props: ['kind'], methods: { go() { report(this.$refs.it) } }",
        '<component :is="kind.getForm()" ref="it" @click="go" />',
      ),
      'Badge.vue': component("props: ['kind']", '<component :is="kind.getBadge()" />'),
    },
  ],
  [
    'the users of a directive that is written in place',
    {
      'Near.vue': counter('<i v-poke />'),
      'Far.vue': counter('<i v-mark />'),
      'main.js':
        "app.directive('mark', (el) => el.focus())\napp.directive('poke', (el, binding) => binding.instance[binding.value]())\n",
    },
  ],
  [
    'the users of a directive that is imported',
    {
      'Near.vue': counter('<i v-poke-it />'),
      'Far.vue': counter('<i v-mark />'),
      'poke.js': 'export default { mounted(el, binding) { binding.instance[binding.value]() } }\n',
      'main.js':
        "import poke from './poke.js'\napp.directive('mark', (el) => el.focus())\napp.directive('pokeIt', poke)\n",
    },
  ],
  [
    'the ancestor that passes a test',
    {
      'Near.vue': component(`data: () => ({ isMenu: true }), methods: { reset() {} }`, '<p><slot /></p>'),
      'Far.vue': counter('<slot />'),
      'find.js':
        'export function tell(vm) {\n  let up = vm.$parent\n  while (up && !up.isMenu) up = up.$parent\n  report(up)\n}\n',
    },
  ],
  [
    'the component that a loop registers under the tag',
    {
      'Near.vue': component(`name: 'ui-near', ${STATE}`, '<p />'),
      'Far.vue': component(`name: 'ui-far', ${STATE}`, '<p />'),
      'main.js':
        "import Near from './Near.vue'\nimport Far from './Far.vue'\nexport default (app) => [Near, Far].forEach((item) => app.component(item.name, item))\n",
      'App.vue': component('methods: { go() { report(this.$refs.it) } }', '<ui-near ref="it" @click="go" />'),
    },
  ],
])('a doubt only reaches %s', async (_, files) => {
  expect(await exposing(files)).toEqual(['Near.vue'])
})

test.each([
  ['a method', 'methods: { kid() { return this.$refs.it }, go() { this.kid().reset() } }'],
  ['a field', 'methods: { go() { this.kid = this.$refs.it; this.kid.reset() } }'],
  ['an object', 'methods: { go() { const held = { kid: this.$refs.it }; held.kid.reset() } }'],
  ['a list', 'methods: { go() { const all = []; all.push(this.$refs.it); for (const kid of all) kid.reset() } }'],
  ['a callback', 'methods: { each(visit) { visit(this.$refs.it) }, go() { this.each((kid) => kid.reset()) } }'],
])('an instance that goes through %s only exposes what is read', async (_, options) => {
  const { output } = await convert(
    {
      'Near.vue': counter(),
      'App.vue': importing(['Near'], options, '<Near ref="it" @click="go" />'),
      'other.js': 'export const count = (list) => list.n\n',
    },
    { scriptSetup: true },
  )
  expect(output['Near.vue']).toContain('defineExpose({ reset })')
})

test.each([
  ['configureCompat({ MODE: 3 })', 'main.js', 'converted'],
  ['configureCompat({ MODE: 3, WATCH_ARRAY: true })', 'main.js', 'partial'],
  ['if (window.next) configureCompat({ MODE: 3 })', 'main.js', 'partial'],
  ['configureCompat({ MODE: 3 })\nOld.compatConfig = { MODE: 2 }', 'main.js', 'partial'],
  ['configureCompat({ MODE: 3 })', 'vitest.setup.js', 'partial'],
])('under @vue/compat with `%s` in %s, a watcher of a list is %s', async (code, path, status) => {
  const { report } = await convert({
    'package.json': manifest('3', { packages: { '@vue/compat': '3.5.13' } }),
    [path]: `import { configureCompat } from 'vue'\n${code}\n`,
    'Tags.vue': component('data: () => ({ tags: [] }), watch: { tags() { log() } }, mounted() { log() }', '<p />'),
  })
  expect(report.files.find((file) => file.path === 'Tags.vue').status).toBe(status)
})

test.each([
  ["createApp(Near).use(router).mount('#app')", []],
  ["const app = createApp(Near)\napp.config.performance = true\napp.mount('#app')", []],
  ["window.root = createApp(Near).mount('#app')", ['Near.vue']],
  ['export const app = createApp(Near)', ['Near.vue']],
  ['start(createApp(Near).use(router))', ['Near.vue']],
])('the root of `%s` exposes members in %j', async (code, expected) => {
  const main = `import { createApp } from 'vue'\nimport Near from './Near.vue'\n${code}\n`
  expect(await exposing({ 'Near.vue': counter(), 'Far.vue': counter(), 'main.js': main })).toEqual(expected)
})

test.each([
  [
    'the route whose guard reads it',
    {
      'Near.vue': component(`${STATE}, beforeRouteEnter(to, from, next) { next((vm) => vm.reset()) }`),
      'routes.js':
        "import Far from './Far.vue'\nimport Near from './Near.vue'\nexport default [{ path: '/', component: Near }, { path: '/far', component: Far }]\n",
    },
  ],
  [
    'the name that a helper is asked for',
    {
      'has.js': 'export const has = (nodes, name) => nodes.some(({ type }) => type.__name === name)\n',
      'use.js': "import { has } from './has.js'\nexport const hasNear = (nodes) => has(nodes, 'Near')\n",
    },
  ],
  [
    'the files that the filter of a glob passes',
    {
      'load.js': "const all = require.context('.', true, /Near\\.vue$/)\nregister(all)\n",
      'Near.vue': component(`${STATE}, name: 'Near'`),
      'Far.vue': component(`${STATE}, name: 'Far'`),
    },
    'name:',
  ],
])('only %s is held back', async (_, files, sign) => {
  const { output } = await convert({ 'Near.vue': counter(), 'Far.vue': counter(), ...files }, { scriptSetup: true })
  const isHeld = (text) =>
    sign ? text.includes(sign) : !text.includes('<script setup') || text.includes('defineExpose')
  expect(['Near.vue', 'Far.vue'].filter((path) => isHeld(output[path]))).toEqual(['Near.vue'])
})
