import fc from 'fast-check'

/** What other code does with the instance `it`. The child has `count`, `label`, `size` and `bump()`. */
const ACTIONS = [
  'it.bump(2)',
  'log(it.label, it.size)',
  'it.count += 3',
  'const { label, bump } = it; bump(1); log(label)',
  'const { count: n = 0, $props: { size } } = it; log(n, size)',
  "it[['bu', 'mp'].join('')](4)",
  "log(['label', 'count'].map((key) => it[key]))",
  'Object.assign(it, { count: 9 })',
  'it.bump = (step) => log("replaced", step)',
  'log(it.$data.count)',
  'log(Object.keys(it.$options.methods))',
  'it.$emit("done", it.count)',
  'log(it.$unit)',
]

/** How the instance gets from where it is found to that code. */
const HAND_OVERS = [
  (found, action) => `{ const it = ${found}; ${action} }`,
  (found, action) => `;[${found}].forEach((it) => { ${action} })`,
  (found) => `act(${found})`,
  (found) => `actOnThis.call(${found})`,
  (found) => `box.held = ${found}; actOnHeld()`,
  (found) => `actOnAll({ first: ${found} })`,
]

const HELPERS = 'act, actOnThis, box, actOnHeld, actOnAll'

const helpers = (action) => `export function act(it) { ${action} }
export function actOnThis() { const it = this; ${action} }
export const box = {}
export function actOnHeld() { const it = box.held; ${action} }
export const actOnAll = (table) => Object.values(table).forEach((it) => { ${action} })
`

const sfc = (template, options, imports = '') =>
  `<template>${template}</template>\n<script>\nimport { ${HELPERS} } from './helpers'\n${imports}export default { ${options} }\n</script>\n`

const CHILD_OPTIONS = [
  "data: () => ({ count: 1 }), computed: { label() { return 'n' + this.count } }",
  "data: ({ size = 2 }) => ({ count: size }), computed: { label: ({ count, $props: { size = 0 } }) => 'n' + count + size }",
  "mixins: [{ data: () => ({ count: 1 }) }], computed: { label() { const { count } = this; return 'n' + count } }",
]

/** Who gets hold of the child, and how. Each gives the parts of the app that differ. */
const WAYS = [
  (use) => ({ attributes: 'ref="kid"', inParent: use('this.$refs.kid') }),
  (use) => ({ attributes: 'v-for="n in 1" :key="n" ref="kids"', inParent: use('this.$refs.kids[0]') }),
  (use) => ({ attributes: 'ref="kid"', inParent: `const { kid } = this.$refs; ${use('kid')}` }),
  (use) => ({ attributes: 'ref="kid"', inParent: use('Object.values(this.$refs)[0]'), isGlobal: true }),
  (use) => ({ inGrandchild: use('this.$parent') }),
  (use) => ({ inDirective: use('(binding.instance || vnode.context)') }),
  (use) => ({ inGlobalMixin: use('this') }),
  (use) => ({ inGlobalProperty: use('this') }),
]

function printApp({ way, handOver, action, child }) {
  const parts = WAYS[way]((found) => HAND_OVERS[handOver](found, ACTIONS[action]))
  const {
    attributes = '',
    inParent = '',
    inGrandchild = '',
    inDirective = '',
    inGlobalMixin,
    inGlobalProperty,
    isGlobal,
  } = parts
  const call = inGlobalMixin || inGlobalProperty ? '<button @click="run">g</button>' : ''
  return {
    'App.vue': sfc(
      `<div><Kid ${attributes} :size="5" @done="log" /><button @click="go">p</button></div>`,
      `${isGlobal ? '' : 'components: { Kid }, '}methods: { log: (n) => log('done', n), go() { ${inParent} } }`,
      isGlobal ? '' : "import Kid from './Kid.vue'\n",
    ),
    'Kid.vue': sfc(
      `<p><button v-probe @click="twice">{{ count }}</button><Leaf />${call}</p>`,
      `components: { Leaf }, props: { size: Number }, ${CHILD_OPTIONS[child]},
  mounted() { log(this.label); this.$emit('done', 0) },
  methods: { bump(step) { this.count += step }, twice() { this.bump(2) }${call && ', run() { this.reach() }'} }`,
      "import Leaf from './Leaf.vue'\n",
    ),
    'Leaf.vue': sfc('<button @click="go">l</button>', `methods: { go() { ${inGrandchild} } }`),
    'helpers.js': helpers(ACTIONS[action]),
    'plugins.js': `import { ${HELPERS} } from './helpers'
${isGlobal ? "import Kid from './Kid.vue'" : ''}
export default (app) => {
  const listen = (el, binding, vnode) => el.addEventListener('click', () => { ${inDirective} })
  app.directive('probe', { inserted: listen, mounted: listen })
  ${isGlobal ? "app.component('Kid', Kid)" : ''}
  ${inGlobalMixin ? `app.mixin({ methods: { reach() { ${inGlobalMixin} } } })` : ''}
  const globals = app.config.globalProperties || app.prototype
  globals.$unit = 'px'
  ${inGlobalProperty ? `globals.reach = function () { ${inGlobalProperty} }` : ''}
}
`,
  }
}

const indexIn = (list) => fc.nat(list.length - 1)

/** Small apps in which a parent, a child, a directive or global code works on one component, often through helpers. */
export const appsWithOutsiders = () =>
  fc
    .record({
      way: indexIn(WAYS),
      handOver: indexIn(HAND_OVERS),
      action: indexIn(ACTIONS),
      child: indexIn(CHILD_OPTIONS),
    })
    .map(printApp)
