import { component } from './files.js'

export const PANEL = component('data: () => ({ n: 0 }),\n  methods: { reset() { this.n = 0 }, show() { this.n = 1 } }')

/** Its line 2 may reach any component, by any name. */
export const POKE = `export function poke(element, key) {
  return element.__vueParentComponent.proxy[key]
}
`

/** Line 1 of the body is line 7 of the file. */
export const shell = (body, template = '<Panel ref="panel" @click="go" />') =>
  component(
    `components: { Panel }, props: ['action'],\n  methods: { go() {\n    ${body}\n  } }`,
    template,
    "import Panel from './Panel.vue'\n",
  )

export const BY_KEY = 'this.$refs.panel[this.action]()'

/** A component that falls back to `setup()`, whatever is answered. */
export const PROVIDER = component('data: () => ({ n: 0 }),\n  provide() { return { owner: this } }')
