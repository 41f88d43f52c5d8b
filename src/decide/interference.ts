// Whether it shows in which order two units run.
import type { Model, Unit } from '../component/model.js'
import { hasEffects } from '../graph/effects.js'
import { addFootprint, noFootprint, type Footprint } from '../graph/shared-state.js'
import { BUILT_INS, LIBRARY_PROPERTIES } from '../source/instance-properties.js'
import { accessOn, callOf, callTaking, isFunction } from '../syntax/ast.js'
import { isOnlyRead } from '../syntax/sharing.js'
import type { Decision } from './decision.js'
import { Tracer } from './tracer.js'

/** What a unit reads and writes, with the methods, computeds and global functions that it runs. */
function footprintOf(
  { facts: { project, merged, globals } }: Decision,
  start: Unit,
): { names: Set<string>; written: Set<string>; callsOut: boolean } {
  const [units, names, written] = [new Set([start]), new Set<string>(), new Set<string>()]
  const pending = new Set(start.uses)
  for (const { name, isWrite, node } of pending) {
    const member = merged.members.get(name) ?? globals.members.get(name)?.model.members.find((own) => own.name === name)
    names.add(name)
    if (isWrite || (member?.kind === 'data' && !isOnlyRead(node) && accessOn(node))) written.add(name)
    const unit = member?.kind === 'data' ? undefined : member?.unit
    if (unit) units.add(unit)
    for (const use of (member ? unit : globals.functions.get(name))?.uses ?? []) pending.add(use)
  }
  return {
    names,
    written,
    callsOut:
      names.has('$emit') ||
      [...names].some((name) => globals.functions.has(name)) ||
      [...units].some(({ model, entry }) => hasEffects(project, model.file, entry)),
  }
}

export function mayInterfere(decision: Decision, ...units: [Unit, Unit]): boolean {
  const [one, other] = [footprintOf(decision, units[0]), footprintOf(decision, units[1])]
  return (
    // A computed key, or an instance that is handed on, may touch anything.
    one.names.has('') ||
    other.names.has('') ||
    (one.callsOut && other.callsOut) ||
    [...one.written].some((name) => other.names.has(name)) ||
    [...other.written].some((name) => one.names.has(name))
  )
}

/** What an option of a part does to state that others share, also in the methods and global functions that it calls. */
export function sharedFootprint(
  { facts: { project, merged, globals } }: Decision,
  part: Model,
  kind: 'data' | 'provide',
): Footprint {
  const footprint = noFootprint()
  const option = part.options.get(kind)
  if (option) addFootprint(project, part.file, option.value, footprint)
  const tracer = new Tracer(project, merged, ({ use, name, member }) => {
    if (member?.kind === 'method' && member.unit) addFootprint(project, member.model.file, member.unit.entry, footprint)
    for (const { file, value } of (callOf(use.node) && globals.definitions.get(name)) || [])
      if (value) addFootprint(project, file, value, footprint)
    const isOfPlugin =
      name[0] === '$' && !BUILT_INS.has(name) && !LIBRARY_PROPERTIES.has(name) && !globals.definitions.has(name)
    // A method that is not written out, such as a mapped mutation, may change anything.
    const isUnseen = isOfPlugin || (member?.kind === 'method' && !isFunction(member.value))
    const callee = name === '$store' ? accessOn(use.node) : isUnseen ? use.node : undefined
    if (callee && callOf(callee)) footprint.writes.add(name)
    return false
  })
  for (const unit of part.units) if (unit.kind === kind) tracer.find(unit)
  return footprint
}

/** Whether it shows if a watcher starts after `provide` has run, and not before. */
export function mayFeelProvide(decision: Decision, watcher: Unit, provide: Unit): boolean {
  if (!watcher.watch) return false
  // Any member but a prop may lead to shared state.
  const watchesProp = decision.facts.merged.members.get(watcher.watch.key)?.kind === 'prop'
  if (!watchesProp && sharedFootprint(decision, provide.model, 'provide').writes.size) return true
  const { written } = footprintOf(decision, provide)
  const writes = written.size > 0 || provide.uses.some(({ kind, node }) => kind === 'escape' && !!callTaking(node))
  return (watcher.watch.isImmediate || writes) && mayInterfere(decision, watcher, provide)
}
