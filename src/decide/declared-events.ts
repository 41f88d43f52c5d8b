// On Vue 3 a declared event's listener leaves `$attrs` and the root element, and emitting any other event warns.
import { mayBeListenedTo } from '../graph/listeners.js'
import { findSignal } from '../graph/signals.js'
import { DISPATCHES_EVENT } from '../graph/vue-signals.js'
import { DOM_EVENTS } from '../source/dom-events.js'
import { tagKey } from '../source/tags.js'
import { isBoolean, isCall, some } from '../syntax/ast.js'
import { libraryExport } from '../syntax/scopes.js'
import type { ComponentFacts } from './component-facts.js'
import { tagsOf } from './subjects-of.js'

/** Whether an existing setup calls a function from elsewhere, which may emit or read attributes through the current instance. */
const callsComposable = ({ merged: { host }, caps }: ComponentFacts): boolean => {
  const setup = host.options.get('setup')?.value
  const isForeign = (source: string | undefined): boolean =>
    source !== undefined && ![caps.apiModule, 'vuex', 'pinia', 'vue-router', 'vue-i18n'].includes(source)
  return (
    !!setup &&
    some(
      setup,
      (node) =>
        isCall(node) &&
        (isForeign(libraryExport(node.callee)?.source) || libraryExport(node.callee)?.imported === 'useAttrs'),
    )
  )
}

/** A tool that imports components by their tags has users that no import shows. */
const mayHaveListener = (facts: ComponentFacts, event: string): boolean => {
  const { project, pack, reach, plugins, view } = facts
  return (
    reach.publishedAt.length > 0 ||
    reach.lostAt.length > 0 ||
    plugins.some(({ autoImports }) => autoImports) ||
    pack.declaredRange('unplugin-vue-components') !== undefined ||
    !!view.template?.elements.some(
      ({ tag, isComponent }) => isComponent && tagsOf(facts, reach.users).includes(tagKey(tag)),
    ) ||
    mayBeListenedTo(project, reach.users, event)
  )
}

/** Whether declaring these events, for a component that declares none, changes nothing. */
export function canDeclareEvents(facts: ComponentFacts, events: readonly string[]): boolean {
  const { merged, view, reach, names, globals } = facts
  const isUsedElsewhere = (name: string): boolean =>
    reach.reads(name).length > 0 ||
    globals.reads.has(name) ||
    !!merged.uses.get(name)?.some(({ isIndirect }) => isIndirect)
  if (reach.anyReads.length || isUsedElsewhere('$emit') || isUsedElsewhere('$attrs') || callsComposable(facts))
    return false
  if (merged.uses.has('$attrs') || view.readsByName.has('$attrs') || !view.template?.isEditable) return false
  if (merged.parts.some(({ options }) => isBoolean(options.get('inheritAttrs')?.value, false))) return true
  const isDispatched = (event: string): boolean =>
    names.find('string', event).length > 0 && findSignal(facts, DISPATCHES_EVENT).length > 0
  return (
    !view.template.roots.some(({ isComponent, tag }) => isComponent || tag === 'slot' || tag.includes('-')) &&
    !events.some(
      (event) => (DOM_EVENTS.has(event.toLowerCase()) || isDispatched(event)) && mayHaveListener(facts, event),
    )
  )
}
