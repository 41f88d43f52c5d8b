// The order in which Vue runs what several mixins give, where composables would run it in another.
import type { Model, ThisUse, Unit } from '../../component/model.js'
import { isHandedOn } from '../../component/uses.js'
import { hasEffects } from '../../graph/effects.js'
import { accessOn, contains, isCall, isFunction, isWriteTarget, unwrap, walk } from '../../syntax/ast.js'
import { bindingOf } from '../../syntax/scopes.js'
import { isOnlyRead } from '../../syntax/sharing.js'
import { refuse, settle, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { Tracer } from '../tracer.js'

/** What a watcher reads and writes, with the methods and computeds that it runs. */
function footprintOf(
  { facts: { project, merged } }: Decision,
  watcher: Unit,
): { names: Set<string>; written: Set<string>; callsOut: boolean } {
  const [units, names, written] = [new Set([watcher]), new Set<string>(), new Set<string>()]
  for (const { uses } of units)
    for (const { name, isWrite, node } of uses) {
      const member = merged.members.get(name)
      names.add(name)
      if (isWrite || (member?.kind === 'data' && !isOnlyRead(node) && accessOn(node))) written.add(name)
      if (member?.unit && member.kind !== 'data') units.add(member.unit)
    }
  return {
    names,
    written,
    callsOut:
      names.has('') ||
      names.has('$emit') ||
      [...units].some(({ model, entry }) => hasEffects(project, model.file, entry)),
  }
}

function mayInterfere(decision: Decision, ...watchers: [Unit, Unit]): boolean {
  const [one, other] = [footprintOf(decision, watchers[0]), footprintOf(decision, watchers[1])]
  return (
    (one.callsOut && other.callsOut) ||
    [...one.written].some((name) => other.names.has(name)) ||
    [...other.written].some((name) => one.names.has(name))
  )
}

/** Vue groups the watchers of mixins by key. Composables start theirs one mixin after the other. */
export function* checkWatcherOrder(decision: Decision): Conclusions {
  const watchers = decision.facts.merged.units.flatMap((unit) => (unit.watch ? [{ ...unit.watch, unit }] : []))
  const keys = watchers.map(({ key }) => key)
  for (const [index, { key, unit, isImmediate }] of watchers.entries()) {
    const overtaken = watchers
      .slice(0, index)
      .find(
        (other) =>
          keys.indexOf(other.key) > keys.indexOf(key) &&
          ((isImmediate && other.isImmediate) || mayInterfere(decision, unit, other.unit)),
      )
    if (overtaken)
      yield refuse(
        'mixin-order',
        unit.model,
        unit.entry,
        `This watcher runs before the watcher of \`${overtaken.key}\`, and would run after it.`,
      )
  }
}

/** A mixin gets a later mixin's method through a function that forwards to it, which a list of listeners tells apart. */
export function* checkForwardedFunctions({ facts: { merged, readOutside } }: Decision): Conclusions {
  const isGiven = (use: ThisUse, name: string): boolean => use.name === name && !use.isImplied && isHandedOn(use.node)
  for (const { name, kind, model } of merged.members.values()) {
    if (kind !== 'method' || model === merged.host) continue
    const givers = merged.units.filter(({ uses }) => uses.some((use) => isGiven(use, name)))
    const early = givers.find((unit) => merged.parts.indexOf(unit.model) < merged.parts.indexOf(model))
    const isCompared =
      givers.some((unit) => unit.model !== early?.model) || readOutside.get(name)?.some(({ doubt }) => !doubt)
    if (early && isCompared)
      yield refuse(
        'mixin-order',
        early.model,
        early.entry,
        `This hands on \`${name}\` of a later mixin, which has to be the same function for others.`,
      )
  }
}

/** The functions that a part's `data` calls and the variables that it changes, by name. */
function effectsOfData({ options }: Model): Set<string> {
  const names = new Set<string>()
  const data = options.get('data')?.value
  if (!data) return names
  walk(data, (node) => {
    const target = isCall(node) ? unwrap(node.callee) : isWriteTarget(node) ? node : undefined
    const binding = bindingOf(target)
    const isOuter = target?.type === 'Identifier' && !(binding && contains(data, binding.id))
    if (isOuter && !isPrimitiveCast(target.name) && !/clone|^get|^is[A-Z]/i.test(target.name)) names.add(target.name)
    return node === data || !isFunction(node)
  })
  return names
}

const isPrimitiveCast = (name: string): boolean =>
  ['String', 'Number', 'Boolean', 'parseInt', 'parseFloat'].includes(name)

/** Vue 2 runs the host's `data` before its mixins'. That shows where both call the same function, such as a counter of ids. */
export function* checkDataOrder(decision: Decision): Conclusions {
  const { merged, caps, project } = decision.facts
  const effects = caps.hostDataFirst ? merged.parts.map(effectsOfData) : []
  const needsMixin = new Tracer(
    project,
    merged,
    ({ member }) => !!member && member.kind !== 'prop' && member.model !== merged.host,
  )
  for (const [index, part] of merged.parts.entries()) {
    const shared = [...(effects[index] ?? [])].find((name) =>
      effects.slice(0, index).some((earlier) => earlier.has(name)),
    )
    if (shared === undefined) continue
    if (part === merged.host && !part.units.some((unit) => unit.kind === 'data' && needsMixin.find(unit)))
      yield settle({ startsWithData: true })
    else
      yield refuse(
        'mixin-order',
        part,
        part.options.get('data')?.entry ?? part.definition.object,
        `This \`data\` uses \`${shared}\` before a mixin's does, and would use it after.`,
      )
  }
}
