// The functions that Vue and its router hand an instance to.
import {
  calleeName,
  callOf,
  callTaking,
  consumerOf,
  entryHolding,
  isCall,
  isFunction,
  isIdentifier,
  isMember,
  isWriteTarget,
  keyName,
  parentOf,
  propertyName,
  start,
  topStatement,
  unwrap,
  type FunctionNode,
  type Maybe,
  type Node,
} from '../../syntax/ast.js'
import { enclosingFunction, returnedValues } from '../../syntax/functions.js'
import { words } from '../../syntax/names.js'
import { constantName } from '../../syntax/patterns.js'
import { bindingOf, importOf } from '../../syntax/scopes.js'
import { followConstants, isPrimitive } from '../../syntax/values.js'
import { anyKeyAt, escapeAt } from '../access.js'
import { ARRAY_CALLBACKS, isEarlierHandler } from '../callees.js'
import { intoHook, intoNamesakes } from '../follow/calls.js'
import { held, ownProxy, shaped, underKey, type Follower } from '../follow/held.js'
import { followCallback } from '../follow/unwrapping.js'
import { isMethodOfService, isRegisteredHook, lastName, takesElement } from './vue-objects.js'

const ERROR_HANDLERS = words('errorCaptured onErrorCaptured errorHandler warnHandler')

const ITERATES = new Set([...ARRAY_CALLBACKS, ...words('each forOwn forIn mapValues reduce')])

/** Whether `next` only gets what is written in place, and so no callback from elsewhere. */
const isCalledWithLiterals = (next: Maybe<Node>): boolean =>
  (bindingOf(next)?.references ?? []).every(
    (reference) =>
      !!callOf(reference)?.arguments.every(
        (argument) => isFunction(unwrap(argument)) || isPrimitive(argument) || argument.type === 'ObjectExpression',
      ),
  )

const rootOf = (node: Node): Node => (isMember(node) ? rootOf(unwrap(node.object)) : node)

/** Whether it is given to the `next` of a `beforeRouteEnter` that is written in the default export. */
function isInOwnGuard(callback: Node): boolean {
  const guard = bindingOf(unwrap(callTaking(callback)?.callee))?.declaration
  const entry = isFunction(guard) ? entryHolding(guard) : undefined
  const options = parentOf(entry)
  return (
    keyName(entry) === 'beforeRouteEnter' &&
    !!options &&
    !enclosingFunction(options) &&
    topStatement(options).type === 'ExportDefaultDeclaration'
  )
}

/** Vue and its router hand an instance to these callbacks. */
function followHook(follower: Follower, fn: FunctionNode): void {
  const parent = consumerOf(fn)
  const taker = calleeName(callTaking(fn))
  const name =
    parent?.type === 'AssignmentExpression' ? propertyName(parent.left) : (keyName(entryHolding(fn)) ?? taker)
  const [first, second] = fn.params
  const at = start(fn)
  if (second && ERROR_HANDLERS.has(name ?? '')) follower.into(second, ownProxy(held({ kind: 'anyone' })))
  else if (first && taker === 'next') follower.into(first, held({ kind: isInOwnGuard(fn) ? 'guarded' : 'route' }))
  else if (name === 'beforeRouteEnter' && !isCalledWithLiterals(fn.params[2]))
    follower.add(
      { kind: 'rendered-here' },
      escapeAt(at, 'handed-on'),
      anyKeyAt(at, 'handed-on'),
      anyKeyAt(at, 'handed-on', { mode: 'write' }),
    )
  else if (
    (fn.params.length > 1 || first?.type === 'RestElement') &&
    (isRegisteredHook(fn) || (isIdentifier(second, 'binding') && !ITERATES.has(taker ?? ''))) &&
    !isMethodOfService(fn)
  )
    followDirectiveHook(follower, fn)
}

/** A directive's hook gets the instance in its binding on Vue 3, and in its vnode on Vue 2. */
function followDirectiveHook(follower: Follower, hook: Node): void {
  const user = held({ kind: 'directive-user' })
  intoHook(follower, hook, 1, underKey('instance', user))
  intoHook(follower, hook, 2, underKey('context', user))
  intoHook(follower, hook, 2, underKey('ctx', shaped(user, 'internal')))
  if (!isFunction(hook) || takesElement(hook)) intoHook(follower, hook, 2, underKey('child', held({ kind: 'anyone' })))
}

/** A hook or a handler that is written elsewhere. */
function followGiven(follower: Follower, name: string | undefined, value: Maybe<Node>): void {
  const node = unwrap(value)
  if (!node || isFunction(node) || isPrimitive(node)) return
  if (importOf(node) && isRegisteredHook(node)) followDirectiveHook(follower, node)
  if (!ERROR_HANDLERS.has(name ?? '') || isEarlierHandler(node)) return
  const instance = ownProxy(held({ kind: 'anyone' }))
  const callee = isCall(node) ? followConstants(node.callee) : undefined
  const method =
    isMember(callee) && propertyName(callee) === 'bind' && isCall(node) && node.arguments.length === 1
      ? unwrap(callee.object)
      : node
  if (isMember(method) && !importOf(rootOf(method)) && propertyName(method))
    return intoNamesakes(follower, method, 1, instance)
  for (const handler of isFunction(callee) ? returnedValues(callee) : [method])
    followCallback(follower, handler, 1, instance)
}

export function followHooksAt(follower: Follower, node: Node): void {
  if (isFunction(node)) followHook(follower, node)
  else if (node.type === 'ObjectProperty' && parentOf(node)?.type === 'ObjectExpression')
    followGiven(follower, keyName(node) === 'errorCaptured' ? 'errorCaptured' : undefined, node.value)
  else if (isCall(node) && calleeName(node) === 'directive') followGiven(follower, undefined, node.arguments[1])
  else if (isCall(node) && calleeName(node) === 'onErrorCaptured')
    followGiven(follower, 'onErrorCaptured', node.arguments[0])
  else if (isMember(node) && isWriteTarget(node) && lastName(unwrap(node.object)) === 'config') {
    const assignment = consumerOf(node)
    if (assignment?.type === 'AssignmentExpression') followGiven(follower, constantName(node), assignment.right)
  }
}
