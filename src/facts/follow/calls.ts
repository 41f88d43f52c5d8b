// Follows an argument into the function that it is given to.
import type * as t from '@babel/types'
import { isGloballyAllowed } from '@vue/shared'
import { topBindingOf } from '../../source/file.js'
import {
  calleeName,
  closest,
  entryHolding,
  findEntry,
  findValue,
  isFunction,
  isMember,
  isWriteTarget,
  parentOf,
  propertyName,
  unwrap,
  type CallNode,
  type MemberNode,
  type Node,
} from '../../syntax/ast.js'
import { realParams } from '../../syntax/functions.js'
import { words } from '../../syntax/names.js'
import { bindingOf, importOf, initialiserOf, libraryExport } from '../../syntax/scopes.js'
import { followConstants } from '../../syntax/values.js'
import { SETS_THIS } from '../callees.js'
import { flowsOf } from '../flow.js'
import { looseFunctionBehind } from '../loose-functions.js'
import { isOwnInstance } from '../own-instance.js'
import { inside, type Follower, type Held } from './held.js'
import { followCallback } from './unwrapping.js'
import { followFunction } from './wrapping.js'

/** The function behind `object.name`, where the object is written in this file. */
function methodInSight(callee: Node): Node | undefined {
  if (!isMember(callee)) return undefined
  const [object, name] = [followConstants(callee.object), propertyName(callee) ?? '']
  if (object.type === 'ThisExpression')
    return findValue(
      findValue(
        closest(callee, (up) => !!findEntry(up, 'methods')),
        'methods',
      ),
      name,
    )
  // The binding of a directive holds the directive itself.
  const isDirective = isMember(object) && ['def', 'dir'].includes(propertyName(object) ?? '')
  const hook = isDirective ? parentOf(bindingOf(unwrap(object.object))?.id) : undefined
  if (hook) return findValue(parentOf(entryHolding(hook)), name)
  const isFixed =
    object.type === 'ObjectExpression' &&
    flowsOf(object).every((flow) => flow.kind === 'member' && !isWriteTarget(flow.member))
  return isFixed ? findValue(object, name) : undefined
}

const ownMemberName = (node: Node): string | undefined =>
  isMember(node) && isOwnInstance(node.object) && !looseFunctionBehind(node.object) ? propertyName(node) : undefined

const OF_LISTS = words('includes indexOf isArray')

export function intoCall(follower: Follower, call: CallNode, index: number, node: Node, value: Held): boolean {
  const callee = unwrap(call.callee)
  return isMember(callee) && !index && SETS_THIS.has(calleeName(call) ?? '')
    ? follower.intoCallee(unwrap(callee.object), 'this', node, value)
    : follower.intoCallee(callee, index, node, value)
}

export function intoCallee(
  follower: Follower,
  callee: Node,
  position: number | 'this',
  node: Node,
  value: Held,
): boolean {
  const { shape, wraps } = value
  const isInMarkup = callee.type === 'Identifier' && !bindingOf(callee) && isMemberInMarkup(follower, callee)
  const target = (isInMarkup && topBindingOf(follower.file, callee.name)?.id) || callee
  const local = isFunction(target) ? target : (initialiserOf(target) ?? methodInSight(target))
  const origin = libraryExport(target)
  const method = isInMarkup && target === callee ? callee.name : ownMemberName(callee)
  // A component that builds on this one may put another method in its place.
  if (isFunction(local) && method)
    follower.pass(node, value, { kind: 'method', name: method, position, shape, wraps, isOptional: true })
  if (isFunction(local)) follower.intoFunction(local, position, value)
  else if (origin && follower.isOwnModule(origin.source))
    follower.pass(node, value, { kind: 'import', ...origin, position, shape, wraps })
  else if (method && method[0] !== '$')
    follower.pass(node, value, { kind: 'method', name: method, position, shape, wraps })
  else return intoParameter(follower, target, position, value)
  return true
}

/** Follows an argument into every function of the project that is named like this method. */
export function intoNamesakes(follower: Follower, method: MemberNode, position: number, value: Held): void {
  const { shape, wraps } = value
  follower.pass(method, value, {
    kind: 'method',
    name: propertyName(method) ?? '',
    position,
    shape,
    wraps,
    isOfAnyObject: true,
  })
}

/** Follows an argument into what is given as a hook, where that is a function of the project. */
export function intoHook(follower: Follower, hook: Node, position: number, value: Held): void {
  const [fn, origin] = [followConstants(hook), libraryExport(hook)]
  const { shape, wraps } = value
  if (isFunction(fn)) follower.into(fn.params[position] ?? fn.params.find(({ type }) => type === 'RestElement'), value)
  else if (origin && follower.isOwnModule(origin.source))
    follower.pass(hook, value, { kind: 'import', ...origin, position, shape, wraps, isOptional: true })
}

/** Whether a method that is named like the DOM's is the project's own. */
export function isOwnService(follower: Follower, callee: Node): boolean {
  if (!isMember(callee) || OF_LISTS.has(propertyName(callee) ?? '')) return isFunction(initialiserOf(callee))
  const source = importOf(callee.object)?.source
  return source === undefined ? !!methodInSight(callee) : follower.isOwnModule(source)
}

function isMemberInMarkup(follower: Follower, name: t.Identifier): boolean {
  return follower.markup.expressionOf(name)?.locals.has(name.name) === false && !isGloballyAllowed(name.name)
}

/** A function that calls its parameter hands the value to whatever its callers give it there. */
function intoParameter(follower: Follower, callee: Node, position: number | 'this', value: Held): boolean {
  const binding = bindingOf(callee)
  const fn = binding?.declaration
  if (binding?.kind !== 'param' || binding.isReassigned || (!isFunction(fn) && fn?.type !== 'ClassMethod')) return false
  const params = realParams(fn)
  const index = params.findIndex((param) => (param.type === 'AssignmentPattern' ? param.left : param) === binding.id)
  const param = params[index]
  if (!param) return false
  if (param.type === 'AssignmentPattern') followCallback(follower, param.right, position, value)
  followFunction(follower, fn, inside({ kind: 'callback', index, position }, value))
  return true
}
