// The names that a file spells. They bound what it can do with an object that nobody could follow.
import type { Element } from '../source/template.js'
import {
  calleeName,
  callTaking,
  closest,
  consumerOf,
  entryHolding,
  isCall,
  isEntry,
  isFunction,
  isMember,
  isWriteTarget,
  keyName,
  parentOf,
  propertyName,
  start,
  stringValue,
  unwrap,
  valueOf,
  walk,
  type CallNode,
  type Entry,
  type MemberNode,
  type Node,
} from '../syntax/ast.js'
import { camelize, words } from '../syntax/names.js'
import { constantName, keyPattern, type NamePattern } from '../syntax/patterns.js'
import { bindingOf, libraryExport } from '../syntax/scopes.js'
import { followConstants, isPrimitive } from '../syntax/values.js'
import { ownTestKey } from './callees.js'
import { functionName, looseFunctionBehind } from './loose-functions.js'
import { isOwnInstance } from './own-instance.js'

/** The parts that a name can play in a file. Each text continues "This line ...". */
export const NAME_ROLES = {
  /** On something other than its own instance. */
  property: 'reads the property',
  /** With what may be a function. */
  write: 'assigns the property',
  /** One that may become a key, or a link of a dotted one. */
  string: 'holds the string',
  'own-test': 'tests with `hasOwnProperty` for',
  /** Of an object literal, without the members of components. */
  key: 'has the key',
  /** The same, where an entry or a variable holds the object, as it does a table of fields. */
  'nested-key': 'has a table with the key',
  member: 'declares the member',
  /** In an object or a class. */
  function: 'has the method',
  /** It uses a `this` which no component or class gives it. */
  'loose-function': 'reads `this` in the function',
  option: 'reads the option',
  /** The name of a function that assigns what may be a function under a key which it is given. */
  setter: 'assigns under a given key in',
  /** The name of a function, a space, and a string that it is given after an object. */
  argument: 'calls with a string',
} as const

export type NameRole = keyof typeof NAME_ROLES

export interface Names {
  /** Each name, with the offset where it first plays the role. */
  byRole: Partial<Record<NameRole, Record<string, number>>>
  /** Computed keys of which a part is known. */
  patterns: { pattern: NamePattern; at: number }[]
}

export const offsetOfName = ({ byRole }: Names, role: NameRole, name: string): number | undefined =>
  byRole[role] && Object.hasOwn(byRole[role], name) ? byRole[role][name] : undefined

const LISTS_MEMBERS = words('methods computed props')
const DEFINES_GLOBALS = words('globalProperties prototype')
const SETS_A_KEY = words('set $set defineProperty')
const NAME_OR_PATH = /^[\p{ID_Continue}$.-]{1,120}$/u

const TAKES_TEXT = words(
  'split join replace replaceAll includes indexOf startsWith endsWith querySelector addEventListener removeEventListener $t $tc $emit emit $on $off',
)

function isCompared(node: Node): boolean {
  const parent = consumerOf(node)
  return (
    (parent?.type === 'BinaryExpression' && parent.operator !== 'in') ||
    parent?.type === 'SwitchCase' ||
    (keyName(parent) === 'name' &&
      parentOf(parent)?.type === 'ObjectExpression' &&
      !entryHolding(parentOf(parent) ?? node) &&
      consumerOf(parentOf(parent) ?? node)?.type !== 'ArrayExpression') ||
    TAKES_TEXT.has(calleeName(callTaking(node)) ?? '')
  )
}

function mayReplaceMethod(member: MemberNode): boolean {
  const parent = consumerOf(member)
  const [object, value] = [
    followConstants(member.object),
    parent?.type === 'AssignmentExpression' ? followConstants(parent.right) : undefined,
  ]
  const isMadeHere = (node: Node): boolean => node.type === 'ObjectExpression' || node.type === 'ArrayExpression'
  const isData = propertyName(value) === 'message' || value?.type === 'NewExpression'
  return !!value && !isPrimitive(value) && !isMadeHere(value) && !isData && !isMadeHere(object) && !isFunction(object)
}

function assignsFunction(member: MemberNode): boolean {
  const parent = consumerOf(member)
  const value = parent?.type === 'AssignmentExpression' ? followConstants(parent.right) : undefined
  return mayReplaceMethod(member) && (isFunction(value) || calleeName(value) === 'bind')
}

/** The strings of the list that a key goes through, in a loop or as the parameter of a callback. */
function stringsBehind(key: Node): string[] {
  const declaration = bindingOf(unwrap(key))?.declaration
  const [callee, loop] = [isFunction(declaration) && callTaking(declaration)?.callee, parentOf(parentOf(declaration))]
  const list = callee && isMember(callee) ? callee.object : loop?.type === 'ForOfStatement' ? loop.right : undefined
  const strings: string[] = []
  if (list) walk(followConstants(list), (node) => void (node.type === 'StringLiteral' && strings.push(node.value)))
  return strings
}

function isRegisteredTag(string: Node): boolean {
  const entry = parentOf(string)
  return isEntry(entry) && entry.key === string && keyName(entryHolding(parentOf(entry) ?? entry)) === 'components'
}

const isOptions = (node: Node): boolean => propertyName(followConstants(node)) === '$options'

export class NameCollector {
  readonly names: Names = { byRole: {}, patterns: [] }
  #keyedWriteAt: number | undefined

  /** A function that is assigned under a computed key may go under any name that the file holds. */
  finish(): Names {
    const at = this.#keyedWriteAt
    if (at !== undefined) for (const name in this.names.byRole.string) this.add('write', name, at)
    return this.names
  }

  add(role: NameRole, name: string, at: number): void {
    const table = (this.names.byRole[role] ??= Object.create(null) as Record<string, number>)
    table[name] ??= at
  }

  visit(node: Node, at = start(node)): void {
    if (isMember(node)) this.#member(node, at)
    else if (isEntry(node)) this.#entry(node, at)
    else if (isCall(node)) this.#call(node, at)
    else if (node.type === 'ThisExpression') {
      const fn = looseFunctionBehind(node)
      if (fn) this.add('loose-function', functionName(fn) ?? '', at)
    } else if (node.type === 'ClassMethod' && node.key.type === 'Identifier') this.add('function', node.key.name, at)
    else if ((node.type === 'StringLiteral' && !isRegisteredTag(node)) || node.type === 'TemplateLiteral')
      this.#addString('string', isCompared(node) ? undefined : stringValue(node), at)
  }

  visitElement({ attributes }: Element, at: number): void {
    for (const [name, { value }] of attributes)
      if (name !== 'ref' && name !== 'class') this.#addString('string', value, at)
  }

  #call(call: CallNode, at: number): void {
    this.#addString('own-test', stringValue(ownTestKey(call)), at)
    const [object, second, value] = call.arguments
    const [callee, key] = [libraryExport(call.callee)?.imported ?? calleeName(call) ?? '', stringValue(second)]
    if (!object || key === undefined || isPrimitive(object) || !NAME_OR_PATH.test(key)) return
    if (!SETS_A_KEY.has(callee)) this.add('argument', `${callee} ${key}`, at)
    else if (value && !isPrimitive(value) && !isOwnInstance(object)) this.add('write', key, at)
  }

  #keyedWrite(member: MemberNode, at: number): void {
    if (assignsFunction(member)) this.#keyedWriteAt ??= at
    for (const key of stringsBehind(member.property)) this.add('write', key, at)
    const key = bindingOf(unwrap(member.property))
    if (key?.kind === 'param') this.add('setter', functionName(key.declaration) ?? 'default', at)
  }

  #addString(role: NameRole, text: string | undefined, at: number): void {
    if (!text || !NAME_OR_PATH.test(text)) return
    for (const link of text.includes('.') ? text.split('.') : [text]) {
      this.add(role, link, at)
      if (link.includes('-')) this.add(role, camelize(link), at)
    }
  }

  #member(node: MemberNode, at: number): void {
    const object = unwrap(node.object)
    const owner = propertyName(object) ?? ''
    if (owner === '$data' || DEFINES_GLOBALS.has(owner) || (isOwnInstance(object) && !looseFunctionBehind(object)))
      return
    const name = constantName(node)
    if (name === undefined) {
      if (isWriteTarget(node) && mayReplaceMethod(node)) this.#keyedWrite(node, at)
      const pattern = keyPattern(node.property)
      // One letter or sign is how any kind of key is told from another.
      if (pattern && (pattern.exact ?? pattern.prefix + pattern.suffix).length > 1)
        this.names.patterns.push({ pattern, at })
      return
    }
    this.add('property', name, at)
    if (isOptions(object)) this.add('option', name, at)
    if (isWriteTarget(node) && (name === '_data' || mayReplaceMethod(node))) this.add('write', name, at)
  }

  #entry(node: Entry, at: number): void {
    const [name, container] = [keyName(node), parentOf(node)]
    if (name === undefined || !container) return
    if (isFunction(valueOf(node))) this.add('function', name, at)
    if (container.type === 'ObjectPattern') {
      const declarator = parentOf(container)
      const source = declarator?.type === 'VariableDeclarator' ? declarator.init : undefined
      if (source && isOptions(source)) this.add('option', name, at)
      if (!source || !isOwnInstance(source) || looseFunctionBehind(source)) this.add('property', name, at)
      return
    }
    const holder = entryHolding(container)
    if (holder ? LISTS_MEMBERS.has(keyName(holder) ?? '') : keyName(closest(container, isEntry)) === 'data')
      return this.add('member', name, at)
    this.add('key', name, at)
    if (holder || consumerOf(container)?.type === 'VariableDeclarator') this.add('nested-key', name, at)
  }
}
