import { info, warning } from './entry.js'

/** What is worth knowing about a file, but does not hold it back. */
export const NOTES = {
  'all-exposed': info({
    title: 'Everything is exposed',
    why: "`<script setup>` hides a component's members. This one is public, or its instance is handed on, so `defineExpose` lists all of them.",
    fix: 'Remove the names that are not meant for outsiders.',
    before: 'defineExpose({ open, close, timer })',
    after: 'defineExpose({ open, close })',
  }),
  'filter-kept': warning({
    title: 'The local filters stay',
    why: 'Filters become functions only if every pipe in the template can be rewritten as a call.',
    fix: 'Rewrite the pipes as calls, and move the filters to `methods`.',
    before: '{{ price | global | local }}',
    after: '{{ local($options.filters.global(price)) }}',
  }),
  ignored: info({
    title: 'The file is ignored',
    why: 'A `vue-setupify-ignore` comment keeps a file out of conversion and out of `--check`.',
    fix: 'Remove the comment to convert it.',
    before: '// vue-setupify-ignore\nexport default {}',
    after: 'export default {}',
  }),
  'mixin-kept': warning({
    title: 'The mixin is still there',
    why: 'A mixin is removed once nothing needs it. Until then its logic stands twice in its module, if a composable has been written.',
    fix: 'Convert or update what the finding points to, then delete the mixin.',
    before: 'export function usePaging() {}\nexport default { data: () => ({ page: 0 }) }',
    after: 'export function usePaging() {}',
  }),
  'plugin-option': info({
    title: "A plugin's option stays",
    why: 'Options that Vue does not define stay in place, and setup returns the members that they use.',
    fix: "Move it to the plugin's composable when there is one.",
    before: 'metaInfo() { return { title: this.title } }',
    after: 'useMeta(() => ({ title: title.value }))',
  }),
  'prop-assigned': warning({
    title: 'A prop is assigned to',
    why: 'On Vue 3 this throws. The assignment goes on through the instance, so that it still does.',
    fix: 'Emit an event instead.',
    before: 'this.value = next',
    after: "emit('update:value', next)",
  }),
  'render-kept': info({
    title: '`render` stays an option',
    why: 'A setup that returns a render function cannot also return members, and others need these.',
    fix: 'Move it into setup if nothing reads the members, and `expose()` the rest.',
    before: "render() { return h('p', this.text) }",
    after: "setup() { return () => h('p', text.value) }",
  }),
  'route-guard-kept': info({
    title: 'A route guard stays an option',
    why: 'The option is ignored on a component that is not a route, where the composable would fire. Vue Router 3 runs the composable at another moment.',
    fix: 'Use the composable if the component is only ever a route.',
    before: 'beforeRouteLeave() { return this.isSaved }',
    after: 'onBeforeRouteLeave(() => isSaved.value)',
  }),
  'setup-fallback': warning({
    title: 'The component uses `setup()` instead of `<script setup>`',
    why: 'The instance of a `<script setup>` component has none of its members, and its template sees every variable. Something here depends on the opposite.',
    fix: 'Remove the cause that the message names, and run with `--script-setup` again.',
    before: 'provide() { return { tabs: this } }',
    after: 'provide() { return { select: this.select } }',
  }),
  'spec-at-risk': warning({
    title: 'A spec may fail',
    why: 'The component behaves as before, but the spec reaches into internals that have moved. `--preserve-tests` avoids this.',
    fix: 'Test through props, events and the DOM, and provide stores and routers instead of mocking them on the instance.',
    before: 'mount(Form, { global: { mocks: { $store } } })',
    after: 'mount(Form, { global: { provide: { store: $store } } })',
  }),
  'timer-per-instance': warning({
    title: 'A debounced function now has a timer for each instance',
    why: "As an option, one timer served all instances, so one instance could cancel another's call. That is rarely meant.",
    fix: 'If the instances should share a timer, create the function at module level.',
    before: 'methods: { save: debounce(function () {}) }',
    after: 'const save = debounce(function () {})',
  }),
  'uses-instance': info({
    title: 'Setup uses the instance',
    why: 'These have no counterpart in the Composition API that behaves the same, so they are read from `getCurrentInstance().proxy`.',
    fix: 'Replace each with a template ref, an import or an injection when convenient.',
    before: 'vm.$el.focus()',
    after: 'root.value.focus()',
  }),
}
