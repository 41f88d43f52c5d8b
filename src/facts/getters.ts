// Code whose reads Vue tracks.
import {
  calleeName,
  callTaking,
  closest,
  consumerOf,
  entryHolding,
  isFunction,
  keyName,
  parentOf,
  unwrap,
  type FunctionNode,
  type Node,
} from '../syntax/ast.js'
import { returnedValues } from '../syntax/functions.js'
import { words } from '../syntax/names.js'
import { libraryExport } from '../syntax/scopes.js'

const TAKES_GETTER = words(
  'computed watch $watch instanceWatch watchEffect watchPostEffect watchSyncEffect effect toRef',
)

/** Whether the node is in a function that is given to `computed()`, a watcher or an effect. */
export function isInGetter(node: Node): boolean {
  const isGetter = (fn: Node): boolean => {
    const argument =
      keyName(entryHolding(fn)) === 'get'
        ? parentOf(entryHolding(fn))
        : consumerOf(fn)?.type === 'ArrayExpression'
          ? consumerOf(fn)
          : fn
    const call = argument && callTaking(argument)
    return (
      TAKES_GETTER.has(libraryExport(call?.callee)?.imported ?? calleeName(call) ?? '') &&
      unwrap(call?.arguments[0]) === argument
    )
  }
  return !!closest(node, (up) => isFunction(up) && isGetter(up))
}

/** The same, or in the option `computed`. */
export const isTrackedCode = (node: Node): boolean =>
  isInGetter(node) || !!closest(node, (up) => keyName(up) === 'computed')

/** Whether a caller can have a use for the function's result at once, as a getter does. */
export const givesValue = (fn: FunctionNode): boolean => !fn.async && returnedValues(fn).some(Boolean)
