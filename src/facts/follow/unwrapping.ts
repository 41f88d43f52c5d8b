// Follows an object, a list or a function that holds the value, up to the places where the value is taken out.
import type * as t from '@babel/types'
import {
  calleeName,
  callOf,
  consumerOf,
  isCall,
  isFunction,
  isIdentifier,
  isMember,
  keyName,
  parentOf,
  unwrap,
  type CallNode,
  type Maybe,
  type MemberNode,
  type Node,
} from '../../syntax/ast.js'
import { words } from '../../syntax/names.js'
import { constantName } from '../../syntax/patterns.js'
import { libraryExport } from '../../syntax/scopes.js'
import { followConstants, isPrimitive } from '../../syntax/values.js'
import type { Wrap } from '../access.js'
import { ARRAY_CALLBACKS, effectOf, KEEPS_ITEMS, ownTestKey, SETS_THIS, TAKES_TWO_ITEMS } from '../callees.js'
import type { Flow } from '../flow.js'
import { inList, opened, underKey, unwrappedRef, type Follower, type Held } from './held.js'
import { followContainer, followMembers } from './wrapping.js'

const COLLECTS_RESULTS = words('map flatMap')
const REDUCES = words('reduce reduceRight')
const DROPS_RESULT = words('sort toSorted setTimeout setInterval requestAnimationFrame addEventListener')
const GIVES_ITEM = words('find findLast at pop shift')
const ADDS_ITEM = words('push unshift')
const LEAVES_ITEMS = words('length includes indexOf join push unshift')

export function followCallback(
  follower: Follower,
  callback: Maybe<Node>,
  position: number | 'this',
  value: Held,
): void {
  const node = unwrap(callback)
  if (!node || isPrimitive(node) || isIdentifier(node, 'Boolean')) return
  if (!follower.intoCallee(node, position, node, value)) follower.lose(node, value, 'passed-to-package')
}

/** A method of an array gives its items to a callback, and may return some of them. */
export function followListMethod(follower: Follower, name: string, call: CallNode, item: Held): void {
  const [callback, firstResult] = call.arguments
  if (ARRAY_CALLBACKS.has(name) || (TAKES_TWO_ITEMS.has(name) && !firstResult))
    followCallback(follower, callback, 0, item)
  if (TAKES_TWO_ITEMS.has(name)) followCallback(follower, callback, 1, item)
  const fn = callback && followConstants(callback)
  const listAt = REDUCES.has(name) ? 3 : ARRAY_CALLBACKS.has(name) ? 2 : undefined
  if (listAt && (!isFunction(fn) || fn.params.length > listAt))
    follower.intoCallee(fn ?? call, listAt, call, inList(item))
  if (name === 'entries') follower.follow(call, inList(inList(item)))
  if (GIVES_ITEM.has(name) || name === 'flat' || (REDUCES.has(name) && !firstResult)) follower.follow(call, item)
  if (KEEPS_ITEMS.has(name) && !GIVES_ITEM.has(name)) follower.follow(call, inList(item))
}

/** `list.push(value)`. Says whether the list can be followed. */
export function followPush(follower: Follower, call: CallNode, value: Held): boolean {
  const callee = unwrap(call.callee)
  return (
    isMember(callee) && ADDS_ITEM.has(calleeName(call) ?? '') && followContainer(follower, callee.object, inList(value))
  )
}

function onMember(follower: Follower, member: MemberNode, wrap: Wrap, value: Held): void {
  const [name, call] = [constantName(member), callOf(member)]
  if (wrap.kind !== 'key') {
    if (name === undefined || SETS_THIS.has(name)) follower.lose(member, value, 'returned')
    return
  }
  if (wrap.name !== undefined || name === undefined) {
    if (name === undefined || name === wrap.name) follower.follow(member, opened(value))
  } else if (
    call &&
    (name === 'entries' || [ARRAY_CALLBACKS, TAKES_TWO_ITEMS, KEEPS_ITEMS].some((methods) => methods.has(name)))
  )
    followListMethod(follower, name, call, opened(value))
  else if (!LEAVES_ITEMS.has(name)) follower.follow(member, opened(value))
}

function onCall(follower: Follower, call: CallNode, wrap: Wrap, value: Held): void {
  if (wrap.kind === 'result') follower.follow(call, opened(value))
  else if (wrap.kind !== 'callback') return
  else if (call.arguments.some(({ type }) => type === 'SpreadElement')) follower.lose(call, value, 'handed-on')
  else followCallback(follower, call.arguments[wrap.index], wrap.position, opened(value))
}

/** What Vue's own functions make of an argument. Says whether the callee is one of them. */
function intoVue(follower: Follower, call: CallNode, value: Held): boolean {
  const origin = libraryExport(call.callee)
  const name = origin?.source === 'vue' || origin?.source.startsWith('@vue/') ? origin.imported : undefined
  if (name === 'ref' || name === 'shallowRef') follower.follow(call, underKey('value', value))
  else if (name === 'unref') follower.follow(call, unwrappedRef(value))
  else if (name === 'computed' && value.wraps[0]?.kind === 'result')
    follower.follow(call, underKey('value', opened(value)))
  else return isIdentifier(call.callee, 'defineExpose') && followMembers(follower, call, value)
  return true
}

/** Follows an argument where the callee only stores it or hands it back. Says whether it is such a callee. */
export const followKept = (follower: Follower, call: CallNode, index: number, value: Held): boolean =>
  (!index && intoVue(follower, call, value)) || followPush(follower, call, value)

const keepsItems = (call: CallNode): boolean =>
  calleeName(call) === 'concat' ||
  (call.arguments.length === 1 && (effectOf(call) === 'lists' || calleeName(call) === 'values'))

function onArgument(follower: Follower, call: CallNode, index: number, node: Node, value: Held): void {
  const name = calleeName(call) ?? ''
  const isResult = value.wraps[0]?.kind === 'result'
  const callee = unwrap(call.callee)
  const owner = isMember(callee) ? unwrap(callee.object) : undefined
  const isListMethod = !!owner && !index
  const isList = value.wraps[0]?.kind === 'key' && value.wraps[0].name === undefined
  if (effectOf(call) === 'harmless' || followKept(follower, call, index, value)) return
  if (follower.intoCallee(callee, index, node, value)) return
  if (isResult && isListMethod && COLLECTS_RESULTS.has(name)) {
    follower.follow(call, inList(opened(value)))
    if (name === 'flatMap') follower.follow(call, opened(value))
  } else if (isResult && isListMethod && REDUCES.has(name)) {
    follower.follow(call, opened(value))
    followCallback(follower, node, 0, opened(value))
  } else if (effectOf(call) === 'passes-on' || (isList && keepsItems(call))) follower.follow(call, value)
  else if (isList && isIdentifier(owner, 'Object') && name === 'entries') follower.follow(call, inList(value))
  else if (ownTestKey(call) || (isIdentifier(owner, 'Object') && name === 'keys')) return
  else if (value.wraps[0]?.kind === 'key' && effectOf(call) !== 'keeps')
    follower.lose(node, value, 'passed-to-package', true)
  else if (!isResult || !(DROPS_RESULT.has(name) || (isListMethod && ARRAY_CALLBACKS.has(name))))
    follower.lose(node, value, isResult ? 'returned' : 'stored')
}

function onPattern(follower: Follower, pattern: t.ObjectPattern | t.ArrayPattern, wrap: Wrap, value: Held): void {
  if (wrap.kind !== 'key') return
  for (const part of pattern.type === 'ArrayPattern' ? pattern.elements : pattern.properties) {
    if (part?.type === 'RestElement') follower.into(part.argument, value)
    else if (part?.type !== 'ObjectProperty') follower.into(part, opened(value))
    else if ([wrap.name, undefined].includes(keyName(part)) || wrap.name === undefined)
      follower.into(part.value, opened(value))
  }
}

/** The flows that any value has in common are not taken here. */
export function unwrapFlow(follower: Follower, flow: Flow, wrap: Wrap, value: Held): void {
  const { node } = flow
  switch (flow.kind) {
    case 'member':
      return onMember(follower, flow.member, wrap, value)
    case 'called':
    case 'argument':
      if (!isCall(flow.call)) return follower.lose(node, value, 'passed-to-package', wrap.kind === 'key')
      return flow.kind === 'called'
        ? onCall(follower, flow.call, wrap, value)
        : onArgument(follower, flow.call, flow.index, node, value)
    case 'destructured':
      return onPattern(follower, flow.pattern, wrap, value)
    case 'item':
      return follower.follow(flow.list, consumerOf(node)?.type === 'SpreadElement' ? value : inList(value))
    case 'iterated':
      return follower.into(flow.target, opened(value))
    case 'copied': {
      if (consumerOf(node)?.type === 'ForInStatement') return
      const around = parentOf(consumerOf(node))
      return around?.type === 'ObjectExpression' ? follower.follow(around, value) : follower.lose(node, value, 'stored')
    }
    case 'exported':
      return flow.name === 'default'
        ? follower.lose(node, value, 'exported')
        : follower.toReaders(flow.name, node, value, 'exported', 'object')
    default:
      return
  }
}
