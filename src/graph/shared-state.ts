// The state outside its own instance that a piece of code may read or change.
import { isGloballyAllowed } from '@vue/shared'
import type { SourceFile } from '../source/file.js'
import {
  accessOn,
  calleeName,
  callOf,
  contains,
  isCall,
  isFunction,
  isWriteTarget,
  start,
  unwrap,
  walk,
  type Node,
} from '../syntax/ast.js'
import { bindingOf, importOf, libraryExport, type ImportedName } from '../syntax/scopes.js'
import { isChangedAt } from '../syntax/sharing.js'
import { followConstants } from '../syntax/values.js'
import { Project } from '../workspace/project.js'
import { resolveValue } from './values.js'
import { isVueFree } from './vue-free.js'

export interface Footprint {
  reads: Set<string>
  /** A function of a package counts as state of its own, which each call changes. */
  writes: Set<string>
}

export const noFootprint = (): Footprint => ({ reads: new Set(), writes: new Set() })

const onlyComputes = ({ source, imported }: ImportedName): boolean =>
  isVueFree(source) && !/uniqueId|random/.test(`${source} ${imported}`)

/** A global that the language does not define, or a variable from outside whose function is not in sight. */
function isUnknownFunction(callee: Node, root: Node): boolean {
  const binding = bindingOf(callee)
  if (callee.type !== 'Identifier') return false
  return binding ? !contains(root, binding.id) : !isGloballyAllowed(callee.name) && callee.name !== 'structuredClone'
}

/** Adds the variables of modules, by file and name, and follows the project's functions. */
export function addFootprint(
  project: Project,
  file: SourceFile,
  root: Node,
  footprint: Footprint,
  seen = new Set<Node>(),
): void {
  if (seen.has(root)) return
  seen.add(root)
  walk(root, (node) => {
    if (isCall(node)) {
      const [fn, origin] = [resolveValue(project, file, node.callee), libraryExport(node.callee)]
      if (isFunction(fn?.node)) addFootprint(project, fn.file, fn.node, footprint, seen)
      else if (origin && !onlyComputes(origin) && origin.source !== 'vue')
        footprint.writes.add(calleeName(node) ?? origin.imported)
      else if (!origin && isUnknownFunction(unwrap(node.callee), root)) footprint.writes.add(calleeName(node) ?? '')
    }
    const binding = bindingOf(node)
    if (!binding || binding.id === node || contains(root, binding.id)) return
    const value = importOf(node)
      ? resolveValue(project, file, node)
      : { file, node: binding.isReassigned ? node : followConstants(node) }
    if (!value || isFunction(value.node)) return
    const key = `${value.file.path} ${bindingOf(value.node)?.id.start ?? start(value.node)}`
    let outer = node
    for (let member = accessOn(outer); member && !callOf(member); member = accessOn(outer)) outer = member
    footprint[isWriteTarget(outer) || isChangedAt(outer) ? 'writes' : 'reads'].add(key)
  })
}

export const interferes = (one: Footprint, other: Footprint): boolean =>
  [...one.writes].some((key) => other.reads.has(key) || other.writes.has(key)) ||
  [...other.writes].some((key) => one.reads.has(key))
