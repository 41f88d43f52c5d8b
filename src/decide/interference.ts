// Whether it shows in which order two units run.
import type { Unit } from '../component/model.js'
import { hasEffects } from '../graph/effects.js'
import { accessOn, callTaking } from '../syntax/ast.js'
import { isOnlyRead } from '../syntax/sharing.js'
import type { Decision } from './decision.js'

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

/** Whether it shows if a watcher starts after `provide` has run, and not before. */
export function mayFeelProvide(decision: Decision, watcher: Unit, provide: Unit): boolean {
  if (!watcher.watch) return false
  const { written } = footprintOf(decision, provide)
  const writes = written.size > 0 || provide.uses.some(({ kind, node }) => kind === 'escape' && !!callTaking(node))
  return (watcher.watch.isImmediate || writes) && mayInterfere(decision, watcher, provide)
}
