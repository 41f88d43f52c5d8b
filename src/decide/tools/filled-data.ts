// Data that a package fills through `$data`, although no option of the component says so.
import { nestedPageAt } from '../../graph/nested-pages.js'
import { keyedCalls, type KeyedCall } from '../../graph/tool-uses.js'
import { accessOn, isBoolean } from '../../syntax/ast.js'
import type { Plugin } from '../../workspace/plugin-entry.js'
import type { ComponentFacts } from '../component-facts.js'
import { keepMember, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'

/** A call in a helper may be on any instance. Without a key, it only counts for those that a helper may get. */
function mayBeOnInstance({ merged, reach, globals }: ComponentFacts, plugin: Plugin, call: KeyedCall): boolean {
  const { path, key, isOnThis } = call
  const globalParts = [...globals.hooks, ...globals.members.values()].map(({ model }) => model)
  if ([...merged.parts, ...globalParts].some(({ file }) => file.path === path)) return true
  if (isOnThis && path.endsWith('.vue')) return false
  const handsOnService = [...(plugin.ready ?? []), ...(plugin.late ?? [])].some((name) =>
    merged.uses.get(name)?.some(({ node }) => !accessOn(node)),
  )
  return key !== undefined || handsOnService || reach.escapes.length > 0
}

export function* checkFilledData({ facts }: Decision): Conclusions {
  const { merged, view, plugins } = facts
  const calls = plugins.flatMap((plugin) =>
    (plugin.fillsDataWith ?? [])
      .flatMap((method) => keyedCalls(facts, method))
      .filter((call) => mayBeOnInstance(facts, plugin, call)),
  )
  const data = merged.parts.flatMap(({ members }) => members).filter(({ kind }) => kind === 'data')
  const isRefreshed =
    data.length > 0 &&
    plugins.some(({ refreshesNestedPages }) => refreshesNestedPages) &&
    !isBoolean(merged.host.options.get('watchParam')?.value, false)
  const routes = isRefreshed ? nestedPageAt(facts, view.file.path) : []
  for (const member of data) {
    const { name } = member
    const fillers = calls.filter(({ key = name }) => key === name)
    if (fillers.length)
      yield* keepMember(member, 'plugin-data', `A plugin's method may fill \`${name}\` through \`$data\`.`, fillers)
    else if (routes.length)
      yield* keepMember(
        member,
        'plugin-data',
        `When a parameter of its route changes, this page stays, and \`${name}\` is reset through \`$data\`.`,
        routes,
      )
  }
}
