// What well-known functions do with an instance that they are given. Any other function may do anything with it.
import type * as t from '@babel/types'
import { calleeName, isCall, isMember, propertyName, unwrap, type CallNode, type Node } from '../syntax/ast.js'
import { words } from '../syntax/names.js'
import { bindingOf } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'

export type CalleeEffect =
  /** It reads no member, and keeps nothing. */
  | 'harmless'
  /** Its result is the same value. */
  | 'passes-on'
  /** Its result is a list that holds the value, or its items. */
  | 'lists'
  /** It keeps the value for others, and reads no member itself. */
  | 'keeps'
  /** It may write any member of its first argument. */
  | 'writes'

/** Functions of the language and the browser, under their full names. */
const OF_GLOBALS: Readonly<Record<string, CalleeEffect>> = {
  'console.*': 'harmless',
  'Array.isArray': 'harmless',
  Boolean: 'harmless',
  getComputedStyle: 'harmless',
  'Array.from': 'lists',
}

/** Functions that are only known by their last name. A template ref is often an element, which the DOM's methods take. */
const BY_NAME: ReadonlyMap<string, CalleeEffect> = new Map(
  Object.entries({
    harmless: 'isArray contains includes indexOf observe unobserve getComputedStyle Boolean',
    'passes-on': 'unref toValue toRaw markRaw',
    lists: 'concat',
    keeps: '$emit emit push unshift',
    writes: 'assign merge extend defineProperty set $set',
  } satisfies Record<CalleeEffect, string>).flatMap(([effect, names]) =>
    [...words(names)].map((name): [string, CalleeEffect] => [name, effect as CalleeEffect]),
  ),
)

/** The effect of a global function that the file does not shadow. */
export function provenEffectOf(call: CallNode | t.NewExpression): CalleeEffect | undefined {
  const callee = unwrap(call.callee)
  const base = isMember(callee) ? unwrap(callee.object) : callee
  if (!isCall(call) || base.type !== 'Identifier' || bindingOf(base)) return undefined
  const names = isMember(callee) ? [`${base.name}.${propertyName(callee)}`, `${base.name}.*`] : [base.name]
  return OF_GLOBALS[names.find((name) => Object.hasOwn(OF_GLOBALS, name)) ?? '']
}

export const effectOf = (call: CallNode): CalleeEffect | undefined =>
  provenEffectOf(call) ?? BY_NAME.get(calleeName(call) ?? '')

/** Methods of an instance that call back with it as `this`. */
export const BINDS_CALLBACKS = words('$nextTick $watch $on $once')

/** Methods of a function whose first argument becomes its `this`. */
export const SETS_THIS = words('bind call apply')

/** Methods of an array that call back at once, with an item, and take a `this` as their second argument. */
export const ARRAY_CALLBACKS = words('forEach map flatMap filter find findLast findIndex findLastIndex some every')

/** Functions whose first argument is the component to render. */
export const MAKES_VNODE = words('h createElement $createElement createVNode')

/** The key in `Object.hasOwn(object, key)` and `hasOwnProperty.call(object, key)`. */
export function ownTestKey(call: Node): Node | undefined {
  const isTest =
    isCall(call) &&
    (calleeName(call) === 'hasOwn' ||
      (calleeName(call) === 'call' && isMember(call.callee) && propertyName(call.callee.object) === 'hasOwnProperty'))
  return isTest ? call.arguments[1] : undefined
}

/** Methods of an array whose result is some of its items. */
export const KEEPS_ITEMS = words(
  'filter find findLast slice concat reverse sort at pop shift flat splice toSorted toReversed toSpliced with values',
)
export const TAKES_TWO_ITEMS = words('sort toSorted reduce reduceRight')

/** A handler of errors that calls the one before it. That one gets its instance as if Vue had called it. */
export function isEarlierHandler(callee: Node): boolean {
  const handler = followConstants(
    isMember(callee) && SETS_THIS.has(propertyName(callee) ?? '') ? callee.object : callee,
  )
  const name = propertyName(handler)
  return (
    isMember(handler) &&
    propertyName(handler.object) === 'config' &&
    (name === 'errorHandler' || name === 'warnHandler')
  )
}
