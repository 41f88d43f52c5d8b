import { blocker, warning } from './entry.js'

export const DRAFT_NOTES = {
  'draft-api': blocker({
    title: 'Code for vue-function-api cannot move',
    why: "Something in it has no equal in Vue. The draft's wrappers and Vue's refs do not mix, so all files of a package move together.",
    fix: 'Change what the message names, and run on the whole package again.',
    before: 'setup(props, context) {\n  return useFocus(context)\n}',
    after: 'setup(props, context) {\n  return useFocus(() => context.refs.field)\n}',
  }),
  'draft-difference': warning({
    title: 'A watcher of vue-function-api may run less often',
    why: "The draft's watcher also runs when its list or object gains or loses an entry. Vue's `watch()` needs another value.",
    fix: 'If the source is a list or an object, watch a copy of it, or add `deep: true`.',
    before: 'watch(rows, save)',
    after: "watch(() => [...rows.value], save, { immediate: true, flush: 'post' })",
  }),
}
