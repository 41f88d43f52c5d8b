import {
  accessOn,
  callOf,
  consumerOf,
  isEntry,
  isFunction,
  isWriteTarget,
  propertyName,
  unwrap,
  valueOf,
  type Maybe,
  type Node,
} from './ast.js'
import { bindingOf } from './scopes.js'
import { isPrimitive } from './values.js'

const CHANGES_A_LIST = ['push', 'pop', 'shift', 'unshift', 'splice', 'sort', 'reverse', 'fill']

export const isLiteral = (node: Maybe<Node>): boolean =>
  node?.type === 'ObjectExpression' || node?.type === 'ArrayExpression'

/** Whether the list or the object is seen to be changed here. */
export const isChangedAt = (reference: Node): boolean => !!accessOn(reference) && !isOnlyRead(reference)

export function isOnlyRead(reference: Node): boolean {
  const member = accessOn(reference)
  if (!member)
    return consumerOf(reference)?.type === 'SpreadElement' || consumerOf(reference)?.type === 'ForOfStatement'
  return !isWriteTarget(member) && (!callOf(member) || !CHANGES_A_LIST.includes(propertyName(member) ?? ''))
}

/** Whether code could tell one literal, given to this parameter, from a fresh copy of it. */
export function mayBeShared(parameter: Maybe<Node>, argument: Node): boolean {
  const literal = unwrap(argument)
  if (!isLiteral(literal)) return false
  const items =
    literal.type === 'ObjectExpression'
      ? literal.properties.map((entry) => (isEntry(entry) ? valueOf(entry) : entry))
      : literal.type === 'ArrayExpression'
        ? literal.elements
        : []
  if (!items.every((item) => isPrimitive(item) || isFunction(item) || item?.type === 'Identifier')) return true
  const target = parameter?.type === 'AssignmentPattern' ? parameter.left : parameter
  return target?.type === 'RestElement' || !(bindingOf(target)?.references ?? []).every(isOnlyRead)
}

/** A list or an object with at least one entry, all of them primitives. */
export function isFlatTable(node: Maybe<Node>): boolean {
  const items =
    node?.type === 'ArrayExpression'
      ? node.elements
      : node?.type === 'ObjectExpression'
        ? node.properties.map((entry) => (entry.type === 'ObjectProperty' ? entry.value : null))
        : []
  return items.length > 0 && items.every((item) => !!item && isPrimitive(item))
}
