// Declares computeds and functions ahead of the code that uses them, where no cycle forbids it. Neither runs when it is declared.
import { declarationsOf } from '../plan/declarations.js'
import type { Item, Phase } from '../plan/items.js'
import { Plan } from '../plan/plan.js'
import { isCall } from '../syntax/ast.js'
import { isInert } from '../syntax/values.js'
import { findUses } from './item-uses.js'

const ORDERED: readonly Phase[] = ['bound', 'data', 'computed', 'method']
/** What stands between them in setup, and may call any of them. */
const BETWEEN: readonly Phase[] = ['input', 'computedInput', 'composable']

export function orderByUse(plan: Plan): void {
  const state = new Set(declarationsOf(plan).values())
  const declares = (item: Item): boolean => item.phase !== 'data' || state.has(item)
  const all = ORDERED.flatMap((phase) => plan.items.filter((item) => item.phase === phase))
  const uses = findUses(plan, all, declares)
  const reachedFrom = (item: Item): Set<Item> => {
    const found = new Set(uses.get(item))
    for (const other of found) for (const next of uses.get(other) ?? []) found.add(next)
    return found
  }
  const data = all.filter(({ phase }) => phase === 'data')
  const early = new Set(data.flatMap((item) => [...reachedFrom(item)]))
  // A function in a constant only moves down where no code before its new place can call it.
  const keepsBound =
    plan.items.some(({ phase }) => BETWEEN.includes(phase)) ||
    [...early].some(({ phase }) => phase === 'bound') ||
    all.some((item) => item.phase === 'bound' && !item.onlyPicks && !isWrapped(plan, item))
  const pending = new Set([
    ...data,
    ...['computed', 'bound', 'method'].flatMap((phase) =>
      all.filter((item) => item.phase === phase && !(phase === 'bound' && keepsBound)),
    ),
  ])
  let rank = 0
  const place = (item: Item): void => {
    if (!pending.delete(item)) return
    for (const other of uses.get(item) ?? []) if (canPrecede(other, item)) place(other)
    item.rank = rank++
  }
  const canPrecede = (other: Item, user: Item): boolean =>
    other.phase !== 'data' &&
    (user.phase !== 'data' ||
      ![...reachedFrom(other)].some((needed) => needed.phase === 'data' && (needed === user || pending.has(needed))))
  for (const item of [...pending]) place(item)
}

/** A debounced or throttled function, whose making has no effect. */
function isWrapped(plan: Plan, item: Item): boolean {
  const member = [...declarationsOf(plan)].find(([, other]) => other === item)?.[0]
  return (
    isCall(member?.value) &&
    member.value.arguments.every((argument) => isInert(argument)) &&
    !plan.host.facts.merged.written.has(member.name)
  )
}
