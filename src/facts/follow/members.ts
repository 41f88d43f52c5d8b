// Turns what is done with an instance itself into rows.
import type * as t from '@babel/types'
import {
  calleeName,
  callOf,
  consumerOf,
  isFunction,
  isIdentifier,
  isMember,
  isWriteTarget,
  keyName,
  rangeOf,
  start,
  stringValue,
  unwrap,
  type CallNode,
  type MemberNode,
  type Node,
} from '../../syntax/ast.js'
import { realParams } from '../../syntax/functions.js'
import { hasReservedPrefix } from '../../syntax/names.js'
import { constantName, keyPattern } from '../../syntax/patterns.js'
import { bindingOf } from '../../syntax/scopes.js'
import { followConstants } from '../../syntax/values.js'
import { anyKeyAt, escapeAt, keyOrDoubt, patternOf, readAt } from '../access.js'
import { BINDS_CALLBACKS, effectOf, isEarlierHandler, ownTestKey } from '../callees.js'
import type { Flow } from '../flow.js'
import { isTrackedCode } from '../getters.js'
import { entryReads, innerReadsOf, optionReads } from '../inner-reads.js'
import { nameReadsOn } from '../name-uses.js'
import { isBoundExpression } from '../subjects/vue-objects.js'
import { intoCall, isOwnService } from './calls.js'
import { inList, itemOf, ownProxy, shaped, type Follower, type Held } from './held.js'
import { followKept, followListMethod } from './unwrapping.js'

export function takeInstance(follower: Follower, flow: Flow, value: Held): void {
  const { node } = flow
  switch (flow.kind) {
    case 'member':
      return onAccess(follower, flow.member, value)
    case 'called':
    case 'argument':
      if (flow.call.type === 'NewExpression') return follower.lose(node, value, 'passed-to-package', true)
      return flow.kind === 'argument' ? onArgument(follower, flow.call, flow.index, node, value) : undefined
    case 'destructured':
      if (flow.pattern.type === 'ObjectPattern')
        return flow.pattern.properties.forEach((entry) => onEntry(follower, entry, value))
      return flow.pattern.elements.forEach((item) => follower.into(item, shaped(value, 'instance')))
    case 'item':
      if (value.shape === 'internal') return follower.lose(node, value, 'stored')
      return follower.follow(flow.list, inList(consumerOf(node)?.type === 'SpreadElement' ? itemOf(value) : value))
    case 'iterated':
      return follower.into(flow.target, shaped(value, 'instance'))
    case 'compared':
      if (flow.operation.operator === 'in' && unwrap(flow.operation.right) === node)
        onKey(follower, flow.operation.left, value)
      return
    case 'copied':
      return value.shape === 'list' && consumerOf(node)?.type === 'ForInStatement'
        ? undefined
        : follower.lose(node, value, 'copied', true)
    case 'exported':
      return follower.lose(node, value, 'exported')
    default:
      return
  }
}

function onEntry(follower: Follower, entry: t.ObjectProperty | t.RestElement, value: Held): void {
  const name = keyName(entry)
  if (entry.type === 'RestElement') return follower.lose(entry, value, 'copied', true)
  if (name === undefined) return follower.lose(entry, value, 'computed-key', true)
  if (value.shape === 'internal')
    return bindingOf(entry.value)
      ? follower.eachRead(entry, (read) => onInternal(follower, name, read, value))
      : follower.lose(entry, value, 'stored')
  follower.add(value.subject, readAt(start(entry), name, value.part))
  follower.eachRead(entry, (read) => follower.addInner(value, innerReadsOf(name, read)))
}

function onKey(follower: Follower, key: Node, { subject, part }: Held, isWrite = false): void {
  const [pattern, at] = [keyPattern(key), start(key)]
  const isByExpression = subject.kind === 'directive-user' && !isWrite && isBoundExpression(key)

  follower.add(subject, {
    part,
    mode: 'read',
    at,
    ...keyOrDoubt(pattern),
    ...(isByExpression && { isByExpression }),
  })
  if (isWrite)
    follower.add(subject, {
      part,
      mode: 'write',
      at,
      ...keyOrDoubt(pattern?.exact === undefined ? undefined : pattern),
    })
}

function onOwnTest(follower: Follower, key: Node, { subject, part }: Held): void {
  follower.add(subject, { part, mode: 'read', at: start(key), ...keyOrDoubt(keyPattern(key)), isOwnTest: true })
}

/** A property of Vue 3's internal instance. Those that lead to another instance are found by their names. */
function onInternal(follower: Follower, name: string | undefined, node: Node, value: Held): void {
  if (name === 'proxy' || name === 'setupState') follower.follow(node, ownProxy(value))
  else if (name === 'ctx') follower.follow(node, { ...ownProxy(value), part: 'context' })
  else if (name === 'exposed' || name === 'exposeProxy') follower.follow(node, shaped(value, 'instance'))
  else if (name === 'parent' || name === 'root') follower.follow(node, value)
  else if (name === 'data') onInternalData(follower, node, value)
  else if (name === 'type') follower.addInner(value, [...optionReads(node), ...nameReadsOn([node], start(node), name)])
  else if (name === undefined) follower.lose(node, value, 'computed-key')
}

function onInternalData(follower: Follower, node: Node, value: Held): void {
  for (const read of entryReads('$data', node)) {
    const key = patternOf(read)?.exact
    const isPlain = key && isMember(node) && !node.computed && !hasReservedPrefix(key)
    if (key) follower.add(value.subject, readAt(read.at, key, 'proxy'))
    follower.addInner(value, [isPlain ? { ...read, spelledAt: rangeOf(node.property) } : read])
  }
}

function onAccess(follower: Follower, member: MemberNode, value: Held): void {
  const { subject, part, shape } = value
  const name = constantName(member)
  const call = callOf(member)
  if (shape === 'internal') return onInternal(follower, name, member, value)
  if (name === undefined) {
    const isItem = shape === 'list' || member.property.type === 'NumericLiteral'
    if (!isItem && (shape === 'instance' || call || isWriteTarget(member) || keyPattern(member.property)))
      return onKey(follower, member.property, value, isWriteTarget(member))
    if (!isItem) follower.add(subject, { part, key: 'index', mode: 'read', at: start(member), doubt: 'computed-key' })
    return follower.follow(member, shaped(value, 'instance'))
  }
  if (shape !== 'list') onProperty(follower, name, member, value)
  else if (name === 'default') follower.follow(member, shaped(value, 'instance'))
  if (call && shape !== 'instance')
    followListMethod(
      follower,
      name,
      call,
      value.shape === 'list' && value.subject.kind === 'child' ? itemOf(value) : shaped(value, 'either'),
    )
}

function onProperty(follower: Follower, name: string, member: MemberNode, value: Held): void {
  const read = readAt(start(member.property), name, value.part)
  follower.add(
    value.subject,
    isWriteTarget(member)
      ? { ...read, mode: 'write' }
      : callOf(member)
        ? { ...read, isCall: true, isTracked: isTracked(follower, member) }
        : read,
  )
  follower.addInner(value, innerReadsOf(name, member))
  if (name === '$' || name === '_') follower.follow(member, shaped(value, 'internal'))
  const call = callOf(member)
  if (!call) return
  if (name === 'hasOwnProperty' && call.arguments[0]) onOwnTest(follower, call.arguments[0], value)
  if (name === '$mount') follower.follow(call, shaped(value, 'instance'))
  if (name === '$watch') onWatch(follower, call, ownProxy(value))
  for (const callback of BINDS_CALLBACKS.has(name) ? call.arguments : []) {
    const fn = followConstants(callback)
    if (isFunction(fn) && fn.type !== 'ArrowFunctionExpression') follower.intoFunction(fn, 'this', ownProxy(value))
  }
}

function isTracked(follower: Follower, node: Node): boolean {
  return isTrackedCode(node) || (follower.markup.expressionOf(node)?.directive ?? 'on') !== 'on'
}

function onWatch(follower: Follower, call: CallNode, proxy: Held): void {
  const source = unwrap(call.arguments[0])
  const [name] = stringValue(source)?.split('.') ?? []
  if (name !== undefined) follower.add(proxy.subject, readAt(start(call), name, 'proxy'))
  else if (isFunction(source)) follower.into(realParams(source)[0], proxy)
  else follower.add(proxy.subject, anyKeyAt(start(call), 'computed-key', { part: 'proxy' }))
}

function onArgument(follower: Follower, call: CallNode, index: number, node: Node, value: Held): void {
  const { subject, part, shape } = value
  const [name, effect] = [calleeName(call) ?? '', effectOf(call)]
  const callee = unwrap(call.callee)
  const owner = isMember(callee) ? unwrap(callee.object) : undefined
  if ((effect === 'harmless' && !isOwnService(follower, callee)) || followKept(follower, call, index, value)) return
  if (isEarlierHandler(callee) && subject.kind === 'anyone' && part === 'proxy') return
  if (effect === 'passes-on' || (name === 'values' && isIdentifier(owner, 'Object') && shape === 'list'))
    return follower.follow(call, value)
  if (effect === 'lists') {
    if (name === 'from' && call.arguments.length > 1) follower.add(subject, escapeAt(start(node), 'handed-on', part))
    return follower.follow(call, shaped(value, 'either'))
  }
  const tested = ownTestKey(call)
  if (tested) return onOwnTest(follower, tested, value)
  if (intoCall(follower, call, index, node, value)) return
  follower.lose(node, value, effect === 'keeps' ? 'stored' : 'passed-to-package', effect !== 'keeps')
  if (effect === 'writes' && !index)
    follower.add(subject, anyKeyAt(start(node), 'passed-to-package', { part, mode: 'write' }))
}
