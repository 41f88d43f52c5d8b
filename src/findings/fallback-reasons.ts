/** Each reason for a `setup-fallback`, with what takes it away. */
export const FALLBACK_REASONS: readonly (readonly [reason: string, remedy: string])[] = [
  [
    'The instance is handed on, by the script or the template, as in `provide() { return { tabs: this } }`',
    'Hand on the members that are needed, or answer the question',
  ],
  ['A member is looked up by a computed key', 'Look it up in an object of the functions or refs that may be meant'],
  [
    'A global mixin, a mixin or function that cannot be read, or an unknown option may read any member',
    'Describe the plugin under `plugins` in the config, or answer the question',
  ],
  [
    "An option, a mixin, a composable or a plugin's setting reads a member on the instance, or other code replaces one there",
    'Pass the value as an argument, a prop or an injection',
  ],
  ['Some options stay, and could not see what `<script setup>` declares', 'Fix their blockers'],
  [
    "On Vue 3, other code may use what `defineExpose` cannot give: an undeclared field, a global property, `hasOwnProperty`, or Vue's own proxy",
    'Declare the field, import the global where it is used, or answer the question',
  ],
  [
    'The component would be named after its file or its tag, and Vue 2, a `<keep-alive>` filter, a tag or other code would notice',
    'Give it a `name`, or answer the question',
  ],
  [
    'Other code may use the constructor that `Vue.extend()` gives',
    'Call `Vue.extend()` where the constructor is needed',
  ],
  [
    'It may become a custom element, which would get all that `defineExpose` names',
    'Remove the uses of its members from outside',
  ],
  [
    'It is not the default export of a `.vue` file, or its own module uses the options object',
    'Give it a `.vue` file of its own, and move that code out',
  ],
  ['It has a `render` function, or no template that can be read', 'Write a template, or keep `setup()`'],
  [
    'The script has Flow types, or JSX on Vue 2 or without `lang="jsx"`',
    'Remove the types, move the JSX to a module, or add the `lang`',
  ],
  [
    'It declares `slots` or `expose`, or its setup hands the context on',
    'Write `defineSlots` or `defineExpose` by hand, or hand on `emit`, `attrs` and `slots` one by one',
  ],
  [
    'Setup returns names that are only known at run time, or `useFetch()` sends its result to the client',
    'Return each name by itself. With `useFetch()`, keep `setup()`',
  ],
  [
    'A name in the template would mean something else: a tag or a computed ref that matches a prop or a variable, a name that is taken or exported, or `this.name` where it cannot be edited',
    'Rename one of the two, or remove the `this.`',
  ],
  [
    'An async `setup` has no `await`, calls a composable or registers something after one, or has members that other code may use',
    'Move those calls ahead of the first `await`, or answer the question',
  ],
  ['Vue would take a value of the existing setup for a constant, and stop updating', 'Make it a ref'],
  [
    'An existing `<script setup>` block declares the same props or emits, destructures its props, or decides what is exposed',
    'Merge the two blocks by hand',
  ],
  ['Nothing is left to set up, and Vue ignores an empty `<script setup>`', 'Leave it as it is'],
  [
    'This version of Vue, its loader, the transformer for specs, or the tool that extracts messages cannot handle it',
    'Upgrade that package',
  ],
  ['With `--preserve-tests`, a spec mocks a property or depends on a name', 'Add `--update-specs`, or change the spec'],
]
