// Where a value goes once it is returned, or put into an object or a list.
import type { Doubt } from '../../findings/doubts.js'
import { topBindingOf } from '../../source/file.js'
import {
  calleeName,
  callTaking,
  closest,
  entryHolding,
  findEntry,
  findValue,
  isCall,
  isEntry,
  isFunction,
  isMember,
  keyName,
  parentOf,
  propertyName,
  unwrap,
  valueOf,
  type Entry,
  type Node,
} from '../../syntax/ast.js'
import { ownThisNodes, returnedValues } from '../../syntax/functions.js'
import { constantName } from '../../syntax/patterns.js'
import { bindingOf, initialiserOf, ownScope } from '../../syntax/scopes.js'
import { isLiteral } from '../../syntax/sharing.js'
import { createsRef } from '../../syntax/values.js'
import type { NameHolder } from '../access.js'
import { inside, opened, underKey, unwrappedRef, type Follower, type Held } from './held.js'
import { looseFunctionBehind } from '../loose-functions.js'
import { isOwnInstance } from '../own-instance.js'
import { isDirectiveArgument } from '../subjects/vue-objects.js'

const isOwn = (node: Node): boolean => isOwnInstance(node) && !looseFunctionBehind(node)

function holderAround(node: Node): NameHolder {
  const owner = closest(node, ({ type }) => type === 'ClassDeclaration' || type === 'ClassExpression')
  const isPlain = owner && 'decorators' in owner ? !owner.decorators?.length : !!owner
  return isPlain && !closest(node, (up) => !!ownScope(up)?.isInComponentFile) ? 'class' : 'component'
}

/** What goes out of sight inside an object, and stays in the project, can only be taken out by its key. */
function followByKey(follower: Follower, node: Node, value: Held): void {
  const index = value.wraps.findIndex((wrap) => wrap.kind !== 'key' || (wrap.name ?? 'value') !== 'value')
  const wrap = value.wraps[index]
  if (wrap?.kind === 'key' && wrap.name !== undefined)
    follower.toReaders(wrap.name, node, { ...value, wraps: value.wraps.slice(index + 1) }, 'stored', 'object')
  else follower.lose(node, value, 'stored')
}

/** Hands on a member of a class, which is only known by its name. */
function followClassMember(follower: Follower, member: Node, value: Held, doubt: Doubt): void {
  const isNamed = member.type === 'ClassMethod' && !member.computed && member.kind !== 'constructor'
  if (isNamed && member.key.type === 'Identifier' && !member.decorators?.length)
    follower.toReaders(member.key.name, member, value, doubt, holderAround(member))
  else follower.lose(member, value, doubt)
}

/** Follows a function, whose result or callback is the outermost wrap of the value. */
export function followFunction(follower: Follower, fn: Node, value: Held): void {
  if (fn.type === 'ObjectMethod') return followEntry(follower, fn, value)
  if (!isFunction(fn)) return followClassMember(follower, fn, value, 'returned')
  if (fn.type !== 'ArrowFunctionExpression' && fn.id) follower.into(fn.id, value)
  else if (fn.type === 'FunctionDeclaration') follower.lose(fn, value, 'returned')
  if (fn.type !== 'FunctionDeclaration') follower.follow(fn, value)
}

export function followResult(follower: Follower, node: Node, fn: Node | undefined, value: Held): void {
  if ((!isFunction(fn) && fn?.type !== 'ClassMethod') || fn.async || fn.generator)
    return follower.lose(node, value, 'returned')
  const isGetter = 'kind' in fn && fn.kind === 'get'
  followFunction(follower, fn, isGetter ? value : inside({ kind: 'result' }, value))
}

/** Follows an object whose entries become members of the instance. Says whether the entry is known. */
export function followMembers(follower: Follower, node: Node, value: Held): boolean {
  const [wrap] = value.wraps
  if (wrap?.kind !== 'key' || wrap.name === undefined) return false
  follower.toReaders(wrap.name, node, unwrappedRef(opened(value)), 'stored')
  return true
}

function followEntry(follower: Follower, entry: Entry, value: Held): void {
  const [key, object] = [keyName(entry), parentOf(entry) ?? entry]
  const holder = entryHolding(object)
  const isResult = value.wraps[0]?.kind === 'result'
  const [table, outerTable] = [keyName(holder), keyName(entryHolding(parentOf(holder) ?? object))]
  if (key !== undefined && table === 'methods') return follower.toReaders(key, entry, value, 'returned')
  if (key !== undefined && table === 'computed' && isResult)
    return follower.toReaders(key, entry, opened(value), 'returned')
  if (key === 'get' && table !== undefined && outerTable === 'computed' && isResult)
    return follower.toReaders(table, entry, opened(value), 'returned')
  if ((key === 'data' || key === 'setup') && isResult && followMembers(follower, entry, opened(value))) return
  followObject(follower, object, underKey(key, value))
}

/** The functions of an object get it as their `this`. */
function followObject(follower: Follower, object: Node, value: Held): void {
  follower.follow(object, value)
  for (const fn of object.type === 'ObjectExpression' ? object.properties.filter(isEntry).map(valueOf) : [])
    if (isFunction(fn) && fn.type !== 'ArrowFunctionExpression')
      for (const self of ownThisNodes(fn)) follower.follow(self, value)
}

function startsAsLiteral(name: string, from: Node): boolean {
  const data = findValue(
    closest(from, (up) => !!findEntry(up, 'data')),
    'data',
  )
  return isFunction(data) && returnedValues(data).every((state) => isLiteral(findValue(state, name)))
}

/** The call of `reduce` whose result the variable gathers, where that starts as a literal. */
function reductionOf(variable: Node): Node | undefined {
  const binding = bindingOf(variable)
  const fn = binding?.kind === 'param' && !binding.isReassigned ? binding.declaration : undefined
  const call = isFunction(fn) && fn.params[0] === binding?.id ? callTaking(fn) : undefined
  return calleeName(call) === 'reduce' && isLiteral(unwrap(call?.arguments[1])) ? call : undefined
}

/** Follows an object or a list that is written to. Says whether it was made in sight, so that no other name leads to it. */
export function followContainer(follower: Follower, expression: Node, value: Held): boolean {
  const node = unwrap(expression)
  const name = propertyName(node)
  if (isMember(node) && name !== undefined && isOwn(node.object)) {
    if (startsAsLiteral(name, node)) follower.toReaders(name, node, value, 'stored')
    return startsAsLiteral(name, node)
  }
  const isContent = isMember(node) && name === 'value'
  const variable = isContent ? unwrap(node.object) : node
  const reduction = reductionOf(variable)
  if (reduction && !isContent) {
    follower.into(bindingOf(variable)?.id, value)
    follower.follow(reduction, value)
    return true
  }
  // `<script setup>` may write to a variable of the plain block.
  const shared =
    variable.type === 'Identifier' && !bindingOf(variable) ? topBindingOf(follower.file, variable.name) : undefined
  const creation = initialiserOf(shared?.id ?? variable)

  const isRef = createsRef(creation) && isCall(creation)
  if (!creation || !(isContent ? isRef && isLiteral(unwrap(creation.arguments[0])) : isRef || isLiteral(creation)))
    return false
  const container = isContent ? underKey('value', value) : value
  followObject(follower, creation, container)
  const isOfPlainBlock = (shared ?? bindingOf(variable))?.scope === follower.file.script?.scopes.top
  const inSetup =
    isOfPlainBlock && variable.type === 'Identifier' ? follower.file.setupScript?.scopes.free.get(variable.name) : []
  for (const read of inSetup ?? []) follower.follow(read, container)

  return true
}

/** `target` is the property that is assigned, or the entry of a literal. */
export function followStore(follower: Follower, node: Node, target: Node, value: Held): void {
  if (isEntry(target) && parentOf(target)?.type === 'ObjectExpression') return followEntry(follower, target, value)
  if (!isMember(target)) return follower.lose(node, value, 'stored')
  const [name, holder] = [constantName(target), unwrap(target.object)]
  if (name !== undefined && isOwn(holder)) follower.toReaders(name, node, value, 'stored', holderAround(node))
  else if (name !== undefined && isDirectiveArgument(bindingOf(holder)?.id, 0))
    follower.toReaders(name, node, value, 'stored', 'object')
  else if (!followContainer(follower, holder, underKey(name, value))) followByKey(follower, node, value)
}
