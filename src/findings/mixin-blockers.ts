import { blocker } from './entry.js'

/** What holds back a component because of its mixins, its base, or the components built on it. */
export const MIXIN_BLOCKERS = {
  'composable-mismatch': blocker({
    title: 'The existing composable does not fit this host',
    why: "The mixin's module already has a composable, and the host replaces or needs something that it does not offer.",
    fix: "Add what is missing to the composable, or delete it and convert all of the mixin's hosts together.",
    before: 'export function usePaging() {}',
    after: 'export function usePaging({ load }) {}',
  }),
  'extended-component': blocker({
    title: 'Other components are built on this one',
    why: 'Vue does not run the setup of a base, so a base is only converted with all that extend it.',
    fix: 'Name all of them in one run, and fix the blockers of each.',
    before: 'vue-setupify src/Base.vue',
    after: 'vue-setupify src/Base.vue src/Derived.vue',
  }),
  'inherited-template': blocker({
    title: 'The component inherits its template or styles',
    why: "A composable carries logic. The base's template, scoped styles and custom blocks would be lost with `extends`.",
    fix: 'Give the component a template of its own, or wrap the base instead of extending it.',
    before: 'export default { extends: Base }',
    after: '<template><Base v-bind="$attrs" /></template>',
  }),
  'mixin-not-editable': blocker({
    title: "The mixin's file cannot be changed in this run",
    why: "The composable goes into the mixin's module, which is ignored, read-only, or outside a conversion of one text.",
    fix: 'Let the run change that file.',
    before: 'vue-setupify src --ignore src/mixins',
    after: 'vue-setupify src',
  }),
  'mixin-order': blocker({
    title: 'Composables would run this in another order',
    why: 'Vue groups the watchers of mixins by key, and has all methods ready before any `data`. Composables run one after the other.',
    fix: 'Reorder the watchers, or move the dependent code to `created`.',
    before: '// mixin: watch: { a, b }\nwatch: { a: { handler, immediate: true } }',
    after: 'created() { this.handler(this.a) }',
  }),
  'mixin-shape': blocker({
    title: 'The mixin cannot become a composable',
    why: "It has a `setup` that clashes with its host's, builds props from the arguments of its factory, has a factory with state that the component does not call itself, is applied twice, gives an option that is merged with the host's, or has a route guard, which Vue Router 4 ignores in a mixin.",
    fix: 'Simplify the mixin as the message says, or convert it by hand.',
    before: 'export default (name) => ({ props: [name] })',
    after: "export default { props: ['value'] }",
  }),
  'plugin-mixin': blocker({
    title: "A plugin's mixin stays",
    why: 'The table of plugins says what the mixin does, so the rest of the component is converted. No composable of the package equals it.',
    fix: 'Name a composable for it under `mixins` in the config, or install the plugin for the whole application.',
    before: 'export default { mixins: [validationMixin] }',
    after: 'Vue.use(Vuelidate)',
  }),
  'unreadable-mixin': blocker({
    title: 'A mixin cannot be read',
    why: 'A mixin from a package, or one that is built at run time, may define or call any member and any hook. Beside one, only computeds that depend on props alone are moved, and only on Vue 3.',
    fix: 'Name a composable for it under `mixins` in the config, or write it as an object literal. If it is behind an import alias, add the alias to the config.',
    before: "import { focusable } from 'some-package'\nexport default { mixins: [focusable] }",
    after: "import { useFocus } from 'some-package'",
  }),
}
