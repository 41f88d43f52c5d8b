// Which of the global code may run for one component.
import type { Access } from '../../facts/access.js'
import { nodeAt } from '../../graph/signals.js'
import { isPropertyTable } from '../../graph/vue-signals.js'
import {
  calleeName,
  callTaking,
  consumerOf,
  entryHolding,
  holds,
  isMember,
  parentOf,
  propertyName,
  stringValue,
  unwrap,
  type Node,
} from '../../syntax/ast.js'
import { bindingOf } from '../../syntax/scopes.js'
import type { Project } from '../../workspace/project.js'
import type { MergedComponent } from '../mixins/merged-component.js'
import type { Conditions, GlobalMember, Globals } from './globals.js'

export const applies = (guards: readonly string[], options: ReadonlySet<string>): boolean =>
  !guards.length || guards.some((name) => options.has(name))

/** The test of global code for a component on whose instance these names are used. */
export function runsFor(
  { links }: Globals,
  { parts }: MergedComponent,
  isUsed: (name: string) => boolean,
): (conditions: Conditions) => boolean {
  const options = new Set(parts.flatMap((part) => [...part.options.keys()]))
  const reached = new Set<string>()
  const mayRun = ({ owners, guards }: Conditions): boolean =>
    owners ? owners.some((name) => reached.has(name) || isUsed(name)) : applies(guards, options)
  for (let before = -1; before < reached.size;) {
    before = reached.size
    for (const link of links) if (!reached.has(link.name) && mayRun(link)) reached.add(link.name)
  }
  return mayRun
}

/** The property that the function is written in place for: assigned to it, or as its getter. */
function propertyFor(fn: Node): string | undefined {
  const [holder, entry] = [consumerOf(fn), entryHolding(fn)]
  if (fn.type === 'FunctionExpression' && bindingOf(fn.id)?.references.length) return undefined
  if (holder?.type === 'AssignmentExpression' && consumerOf(holder)?.type === 'ExpressionStatement')
    return isMember(holder.left) && isPropertyTable(unwrap(holder.left.object)) ? propertyName(holder.left) : undefined
  const call = entry && callTaking(parentOf(entry) ?? entry)
  const [table, key] = calleeName(call) === 'defineProperty' ? (call?.arguments ?? []) : []
  return table && isPropertyTable(unwrap(table)) ? stringValue(key) : undefined
}

/** The names of the global code that a read on `this` stands in, where that only gets an instance by being looked up on it. */
export function ownersOfRead(project: Project, globals: Globals, { path, at, subject, thisOf }: Access): string[] {
  const isInside = ({ kind, model, node }: GlobalMember): boolean =>
    (kind === 'method' || kind === 'computed') && model.file.path === path && holds(node, at)
  if (subject.kind === 'own') return [...globals.members].flatMap(([name, member]) => (isInside(member) ? name : []))
  const fn = thisOf && nodeAt(project, path, thisOf)?.node
  const name = fn && propertyFor(fn)
  return name && ![name, ''].some((key) => globals.takenFromTable.has(key)) ? [name] : []
}
