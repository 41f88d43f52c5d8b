import type * as t from '@babel/types'
import { gather } from './collections.js'
import { placeOf } from './place.js'

export type Node = t.Node
export type FunctionNode = t.FunctionDeclaration | t.FunctionExpression | t.ArrowFunctionExpression | t.ObjectMethod
export type MemberNode = t.MemberExpression | t.OptionalMemberExpression
export type CallNode = t.CallExpression | t.OptionalCallExpression
export type Entry = t.ObjectProperty | t.ObjectMethod
export type Maybe<T> = T | null | undefined

/** Offsets into the whole file, also for code inside a block of a `.vue` file. */
export interface Range {
  start: number
  end: number
}

export const start = (node: Node | t.Comment): number => node.start ?? 0
export const end = (node: Node | t.Comment): number => node.end ?? 0
export const rangeOf = (node: Node | t.Comment): Range => ({ start: start(node), end: end(node) })
export const textOf = ({ text }: { text: string }, node: Node): string => text.slice(start(node), end(node))
export const holds = (node: Node, offset: number): boolean => start(node) <= offset && offset < end(node)
export const contains = (outer: Node, inner: Node): boolean => start(outer) <= start(inner) && end(inner) <= end(outer)

export const parentOf = (node: Maybe<Node>): Node | undefined => (node ? placeOf(node).parent : undefined)

/** Depth first. Returning `false` skips the node's children. */
export function walk(root: Node, enter: (node: Node) => boolean | void): void {
  const { nodes, index, after } = placeOf(root)
  for (let at = index; at < after;) {
    const node = nodes[at]!
    at = enter(node) === false ? placeOf(node).after : at + 1
  }
}

export function some(root: Node, test: (node: Node) => boolean): boolean {
  const { nodes, index, after } = placeOf(root)
  for (let at = index; at < after; at++) if (test(nodes[at]!)) return true
  return false
}

export function closest(node: Node, test: (ancestor: Node) => boolean): Node | undefined {
  let current = parentOf(node)
  while (current && !test(current)) current = parentOf(current)
  return current
}

function isTransparent({ type }: Node): boolean {
  switch (type) {
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
    case 'TypeCastExpression':
      return true
    default:
      return false
  }
}

/** The expression inside parentheses and casts. */
export function unwrap(node: Node): Node
export function unwrap(node: Maybe<Node>): Node | undefined
export function unwrap(node: Maybe<Node>): Node | undefined {
  while (node && isTransparent(node)) node = (node as t.ParenthesizedExpression).expression
  return node ?? undefined
}

/** The expression with the parentheses and casts around it. */
export function wrapped(node: Node): Node {
  for (let parent = parentOf(node); parent && isTransparent(parent); parent = parentOf(node)) node = parent
  return node
}

/** The node that consumes an expression's value. */
export const consumerOf = (node: Node): Node | undefined => parentOf(wrapped(node))

// Nodes have many shapes, which makes each read of `type` slow. These run for most nodes, and read it once.
export function isFunction(node: Maybe<Node>): node is FunctionNode {
  const type = node?.type
  return (
    type === 'FunctionExpression' ||
    type === 'ArrowFunctionExpression' ||
    type === 'ObjectMethod' ||
    type === 'FunctionDeclaration'
  )
}

export function isMember(node: Maybe<Node>): node is MemberNode {
  const type = node?.type
  return type === 'MemberExpression' || type === 'OptionalMemberExpression'
}

export function isCall(node: Maybe<Node>): node is CallNode {
  const type = node?.type
  return type === 'CallExpression' || type === 'OptionalCallExpression'
}

export function isEntry(node: Maybe<Node>): node is Entry {
  const type = node?.type
  return type === 'ObjectProperty' || type === 'ObjectMethod'
}

export const isIdentifier = (node: Maybe<Node>, name: string): boolean =>
  node?.type === 'Identifier' && node.name === name

export function stringValue(node: Maybe<Node>): string | undefined {
  const value = unwrap(node)
  switch (value?.type) {
    case 'StringLiteral':
      return value.value
    case 'TemplateLiteral':
      return value.expressions.length ? undefined : (value.quasis[0]?.value.cooked ?? undefined)
    default:
      return undefined
  }
}

export function keyName(entry: Maybe<Node>): string | undefined {
  if (!isEntry(entry)) return undefined
  const { key } = entry
  if (key.type === 'Identifier') return entry.computed ? undefined : key.name
  return key.type === 'NumericLiteral' ? String(key.value) : stringValue(key)
}

export function propertyName(member: Maybe<Node>): string | undefined {
  if (!isMember(member)) return undefined
  return !member.computed && member.property.type === 'Identifier' ? member.property.name : stringValue(member.property)
}

/** `f` for both `f()` and `x.f()`. */
export function calleeName(call: Maybe<Node>): string | undefined {
  if (!isCall(call) && call?.type !== 'NewExpression') return undefined
  const callee = unwrap(call.callee)
  return callee.type === 'Identifier' ? callee.name : propertyName(callee)
}

/** A method counts as its own value. */
export const valueOf = (entry: Entry): Node => (entry.type === 'ObjectMethod' ? entry : unwrap(entry.value))

export function findEntry(object: Maybe<Node>, name: string): Entry | undefined {
  if (object?.type !== 'ObjectExpression') return undefined
  return object.properties.findLast((entry): entry is Entry => keyName(entry) === name)
}

export function findValue(object: Maybe<Node>, name: string): Node | undefined {
  const entry = findEntry(object, name)
  return entry && valueOf(entry)
}

/** The entries of an object literal whose keys are written out. */
export const namedEntries = (object: Maybe<Node>): [string, Entry][] =>
  gather(object?.type === 'ObjectExpression' ? object.properties : [], (entry): [string, Entry][] => {
    const name = keyName(entry)
    return name !== undefined && isEntry(entry) ? [[name, entry]] : []
  })

export const keysOf = (object: Maybe<Node>): string[] =>
  object?.type === 'ObjectExpression' || object?.type === 'ObjectPattern'
    ? object.properties.map(keyName).filter((name) => name !== undefined)
    : []

export const isBoolean = (node: Maybe<Node>, value: boolean): boolean =>
  node?.type === 'BooleanLiteral' && node.value === value

/** The member expression that reads a property of this node. */
export function accessOn(node: Node): MemberNode | undefined {
  const outer = wrapped(node)
  const parent = parentOf(outer)
  return isMember(parent) && parent.object === outer ? parent : undefined
}

/** The call of which this node is the callee. */
export function callOf(node: Node): CallNode | undefined {
  const outer = wrapped(node)
  const parent = parentOf(outer)
  return isCall(parent) && parent.callee === outer ? parent : undefined
}

/** The call that has this node among its arguments. */
export function callTaking(node: Node): CallNode | t.NewExpression | undefined {
  const outer = wrapped(node)
  const parent = parentOf(outer)
  return (isCall(parent) || parent?.type === 'NewExpression') && parent.callee !== outer ? parent : undefined
}

/** The object entry of which this node is the value. */
export function entryHolding(node: Node): Entry | undefined {
  if (node.type === 'ObjectMethod') return node
  const outer = wrapped(node)
  const parent = parentOf(outer)
  return parent?.type === 'ObjectProperty' && parent.value === outer ? parent : undefined
}

export function isWriteTarget(node: Node): boolean {
  const outer = wrapped(node)
  const parent = parentOf(outer)
  switch (parent?.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.left === outer
    case 'UpdateExpression':
    case 'ArrayPattern':
    case 'RestElement':
      return true
    case 'UnaryExpression':
      return parent.operator === 'delete'
    case 'ObjectProperty':
      return parent.value === outer && parentOf(parent)?.type === 'ObjectPattern'
    default:
      return false
  }
}

/** Whether only the truthiness of the value matters here. */
export function isTested(node: Node): boolean {
  const outer = wrapped(node)
  const parent = parentOf(outer)
  if (parent?.type === 'UnaryExpression') return parent.operator === '!'
  if (parent?.type === 'LogicalExpression') return isTested(parent) || isDiscarded(parent)
  return !!parent && 'test' in parent && parent.test === outer
}

/** Whether nothing takes the value of this expression. */
export function isDiscarded(node: Node): boolean {
  const parent = consumerOf(node)
  if (parent?.type === 'LogicalExpression' || parent?.type === 'ConditionalExpression') return isDiscarded(parent)
  return parent?.type === 'ExpressionStatement'
}

/** The statement of the program that holds this node. */
export function topStatement(node: Node): Node {
  return parentOf(node)?.type === 'Program' ? node : (closest(node, (up) => parentOf(up)?.type === 'Program') ?? node)
}

export const isConstCast = (node: Node): boolean =>
  node.type === 'TSAsExpression' &&
  node.typeAnnotation.type === 'TSTypeReference' &&
  isIdentifier(node.typeAnnotation.typeName, 'const')
