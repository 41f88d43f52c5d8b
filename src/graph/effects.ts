// Whether running a piece of code may do anything beyond its own variables and its own instance.
import { isOwnInstance } from '../facts/own-instance.js'
import type { SourceFile } from '../source/file.js'
import {
  calleeName,
  isCall,
  isFunction,
  isMember,
  isWriteTarget,
  propertyName,
  unwrap,
  walk,
  type Node,
} from '../syntax/ast.js'
import { words } from '../syntax/names.js'
import { bindingOf } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import type { Project } from '../workspace/project.js'
import { resolveValue } from './values.js'

export const PURE_GLOBALS =
  words(`Array Object Math JSON String Number Boolean Date Symbol RegExp Map Set WeakMap WeakSet Error
  parseInt parseFloat isNaN isFinite encodeURIComponent decodeURIComponent console`)
export const READING_METHODS =
  words(`map flatMap filter find findIndex findLast some every reduce forEach includes indexOf slice concat
  join split trim toLowerCase toUpperCase toString toFixed startsWith endsWith has keys values entries at bind hasOwnProperty`)
const CHANGING_METHODS = words('push pop shift unshift splice sort reverse')
const QUIET_PROPERTIES = words('$t $tc $te $d $n $set $delete $nextTick $on $once $off')

function rootOf(expression: Node): Node {
  const node = followConstants(expression)
  return isMember(node) ? rootOf(node.object) : node
}

/** Whether the value is reached through a variable of the module, a global or a property that a plugin adds. */
function isShared(expression: Node): boolean {
  const node = unwrap(expression)
  const name = propertyName(node) ?? ''
  if (isMember(node)) return (name[0] === '$' && name !== '$options') || isShared(node.object)
  const binding = bindingOf(node)
  const value = followConstants(node)
  return node.type === 'Identifier' && (!binding?.scope.outer || (value !== node && isShared(value)))
}

/**
 * With `isAboutComponents`, only code that may create a component counts, which the browser's own functions do not.
 * Calls of the instance's own members do not count: the caller knows what those are.
 */
export function hasEffects(
  project: Project,
  file: SourceFile,
  root: Node,
  isAboutComponents = false,
  seen = new Set<Node>(),
): boolean {
  if (seen.has(root)) return false
  seen.add(root)
  const isEffect = (node: Node): boolean => {
    if (!isCall(node) && node.type !== 'NewExpression')
      return (
        !isAboutComponents &&
        (isMember(node) || node.type === 'Identifier') &&
        isWriteTarget(node) &&
        bindingOf(node)?.id !== node &&
        isShared(isMember(node) ? node.object : node)
      )
    const callee = unwrap(node.callee)
    const name = calleeName(node) ?? ''
    const base = rootOf(callee)
    if (base.type === 'Identifier' && !bindingOf(base) && base.name !== 'Vue')
      return isAboutComponents ? name === 'dispatchEvent' : !PURE_GLOBALS.has(base.name)
    if (isMember(callee) && isOwnInstance(callee.object)) return name[0] === '$' && !QUIET_PROPERTIES.has(name)
    const fn = resolveValue(project, file, callee)
    if (fn && isFunction(fn.node)) return hasEffects(project, fn.file, fn.node, isAboutComponents, seen)
    if (!isMember(callee)) return true
    // A router has `replace()` too.
    if (name === 'replace') return isShared(callee.object) || node.arguments.length !== 2
    return !READING_METHODS.has(name) && !(CHANGING_METHODS.has(name) && !isShared(callee.object))
  }
  let found = false
  walk(root, (node) => !(found ||= isEffect(node)))
  return found
}
