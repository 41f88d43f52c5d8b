// `--order feature`: state, computeds, functions and watchers that use each other stand together.

import { declarationsOf } from '../plan/declarations.js'
import type { Item, Phase } from '../plan/items.js'
import type { Plan } from '../plan/plan.js'
import { some } from '../syntax/ast.js'
import { clustersOf, findShared, MAX_CLUSTERED } from '../syntax/clusters.js'
import { bindingOf } from '../syntax/scopes.js'
import { isInert } from '../syntax/values.js'
import { findUses } from './item-uses.js'

/** These may be regrouped. What comes before or after them in setup stays where it is. */
const GROUPED: readonly Phase[] = ['data', 'computed', 'method', 'watch']

/** Puts the items of a plan in their order by feature. */
export function orderByFeature(plan: Plan): void {
  // These hooks, and the functions of filters, have to be there before any watcher runs.
  const keepsWatchersLast =
    plan.items.some(({ phase }) => phase === 'hookBeforeWatch' || phase === 'provideBeforeWatch') ||
    plan.templateNames.length > 0
  const items = GROUPED.filter((phase) => phase !== 'watch' || !keepsWatchersLast).flatMap((phase) =>
    plan.items.filter((item) => item.phase === phase && !(phase === 'watch' && item.group)),
  )
  // What comes earlier in setup can call back into any of these, and so could a watcher that goes through it.
  const isCalledBack =
    plan.calls.some(({ composable }) => composable.parameters.size > 0) ||
    plan.items.some(({ phase }) => phase === 'bound' || phase === 'computedInput')
  if (items.length > MAX_CLUSTERED) return
  const uses = findUses(plan, items, ({ phase }) => phase !== 'watch')
  const shared = findShared(
    items,
    uses,
    ({ phase }) => phase === 'data',
    ({ phase }) => phase !== 'watch',
  )
  const isState = ({ phase }: Item): boolean => phase === 'data' || phase === 'computed'
  const features = [
    items.filter((item) => shared.has(item) && isState(item)),
    ...clustersOf(items, uses, shared),
    items.filter((item) => shared.has(item) && !isState(item)),
  ]
  const inert = new Set(
    [...declarationsOf(plan)].flatMap(([{ kind, value }, item]) =>
      kind === 'data' &&
      !item.group &&
      value &&
      isInert(value) &&
      !some(value, (node) => !!bindingOf(node)?.scope.outer)
        ? [item]
        : [],
    ),
  )
  const ordered: Item[] = []
  const reachable = (item: Item): Set<Item> => {
    const found = new Set(uses.get(item))
    for (const other of found) for (const next of uses.get(other) ?? []) found.add(next)
    return found
  }
  const hasEffects = (item: Item): boolean => item.phase === 'watch' || (item.phase === 'data' && !inert.has(item))
  // What runs at once comes after all that ran before it, and after all the state that it can reach.
  const place = (item: Item, feature: number): void => {
    if (ordered.includes(item)) return
    const before = hasEffects(item) ? items.slice(0, items.indexOf(item)) : []
    const needed = reachable(item)
    for (const other of before)
      if (hasEffects(other) || ((needed.has(other) || isCalledBack) && isState(other))) place(other, feature)
    item.feature = feature
    ordered.push(item)
  }
  for (const [index, feature] of features.entries()) for (const item of feature) place(item, index)
  for (const item of ordered) item.rank = ordered.indexOf(item)
}
