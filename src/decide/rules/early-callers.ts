// Other code can get hold of an instance before its setup is over: from where setup stored it, or through Vue 2's `$children`.
import { callsRunBy, startOfChain } from '../../component/creations.js'
import type { ThisUse, Unit } from '../../component/model.js'
import { PURE_GLOBALS } from '../../graph/effects.js'
import {
  calleeName,
  contains,
  end,
  findValue,
  isEntry,
  propertyName,
  start,
  unwrap,
  valueOf,
  type Node,
} from '../../syntax/ast.js'
import { bindingOf } from '../../syntax/scopes.js'
import type { Decision } from '../decision.js'
import { isCreationHook, runsInSetup } from '../mixins/merged-component.js'
import { Tracer } from '../tracer.js'

/** The unit, and the methods that it may run at once. */
function unitsRunBy({ facts: { project, merged } }: Decision, unit: Unit): Unit[] {
  const units = new Set([unit])
  new Tracer(project, merged, (step) => {
    if (step.member?.kind === 'method' && step.member.unit && step.use.invoked !== 'later') units.add(step.member.unit)
    return false
  }).find(unit)
  return [...units]
}

const codeOf = ({ fn, entry, option, watch }: Unit): Node[] => {
  if (!watch) return [fn ?? (entry === option.entry ? option.value : entry)]
  const value = isEntry(entry) ? valueOf(entry) : entry
  const specs = value.type === 'ArrayExpression' ? value.elements.flatMap((spec) => unwrap(spec) ?? []) : [value]
  return specs.map((spec) => findValue(spec, 'handler') ?? spec)
}

/** Why the unit may run code elsewhere that reads members of the instance, if it may. */
export function callerOfMembers(decision: Decision, unit: Unit): string | undefined {
  const { merged, reach, caps } = decision.facts
  if (!isCreationHook(unit, 'created') && !unit.watch?.isImmediate) return undefined
  const isStored = ({ kind, timing }: ThisUse): boolean => kind === 'escape' && timing !== 'later'
  const early = merged.units.filter((other) => runsInSetup(other) && other.kind !== 'provide')
  const stores = early.flatMap((other) => unitsRunBy(decision, other)).flatMap(({ uses }) => uses.filter(isStored))
  const isChild =
    caps.listsChildren &&
    [...merged.members.values()].some(({ name, unit: own }) => decision.moves(own) && reach.readsAsChild(name).length)
  if (!stores.length && !isChild) return undefined
  for (const code of unitsRunBy(decision, unit).flatMap(codeOf))
    for (const call of callsRunBy(code)) {
      const first = startOfChain(call.callee)
      const name = propertyName(first) ?? ''
      const kind = merged.members.get(name)?.kind
      const isQuiet =
        kind === 'method' ||
        (first.type === 'Identifier' && !bindingOf(first) && PURE_GLOBALS.has(first.name)) ||
        ['$nextTick', '$on', '$once', '$set'].includes(name)
      if (isQuiet) continue
      if (stores.some(({ node }) => !contains(call, node) && !(contains(code, node) && end(call) <= start(node))))
        return 'the instance has its members, since it calls other code once it has stored `this`'
      const reachesParent =
        calleeName(call) === '$emit' ||
        ['$parent', '$root'].includes(name) ||
        kind === 'inject' ||
        (kind === 'prop' && first === unwrap(call.callee))
      if (isChild && reachesParent)
        return 'the instance has its members, since it calls code that may read them through `$children`'
    }
  return undefined
}
