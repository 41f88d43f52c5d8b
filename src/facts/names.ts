// The names that a file spells. They bound what it can do with an object that nobody could follow.
import type { Template } from '../source/template.js'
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
  stringValue,
  unwrap,
  valueOf,
  type MemberNode,
  type Node,
} from '../syntax/ast.js'
import { camelize, words } from '../syntax/names.js'
import { keyPattern, type NamePattern } from '../syntax/patterns.js'
import { followConstants, isPrimitive } from '../syntax/values.js'
import { functionName, looseFunctionBehind } from './loose-functions.js'
import { isOwnInstance } from './own-instance.js'

export interface Mentions {
  /** Properties that it reads on something other than its own instance. */
  properties: Set<string>
  /** Properties to which it assigns what may be a function. */
  writes: Set<string>
  /** Strings that could be a name, and the links of dotted ones. */
  strings: Set<string>
  /** Such strings that are only compared, joined or cut up, and so never become a key. */
  comparedStrings: Set<string>
  /** The names that it tests with `hasOwnProperty`. */
  ownTests: Set<string>
  /** The keys of its object literals, without the members of components. */
  keys: Set<string>
  /** Those of the keys whose object is held by an entry or a variable, as a table of fields is. */
  nestedKeys: Set<string>
  /** The names of the members that its components declare. */
  members: Set<string>
  /** The names of its methods, in objects and classes. */
  functions: Set<string>
  /** The functions that use a `this` which no component or class gives them. */
  looseFunctions: Set<string>
  /** What it reads of `$options`. */
  options: Set<string>
  /** Computed keys of which a part is known. */
  patterns: NamePattern[]
}

export const emptyMentions = (): Mentions => ({
  properties: new Set(),
  writes: new Set(),
  strings: new Set(),
  looseFunctions: new Set(),
  members: new Set(),
  ownTests: new Set(),
  comparedStrings: new Set(),
  keys: new Set(),
  nestedKeys: new Set(),
  functions: new Set(),
  options: new Set(),
  patterns: [],
})

const LISTS_MEMBERS = words('methods computed props')
const DEFINES_GLOBALS = words('globalProperties prototype')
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

function addString(text: string | undefined, strings: Set<string>): void {
  if (!text || !NAME_OR_PATH.test(text)) return
  for (const link of text.includes('.') ? text.split('.') : [text]) {
    strings.add(link)
    if (link.includes('-')) strings.add(camelize(link))
  }
}

function isRegisteredTag(string: Node): boolean {
  const entry = parentOf(string)
  return isEntry(entry) && entry.key === string && keyName(entryHolding(parentOf(entry) ?? entry)) === 'components'
}

const isOptions = (node: Node): boolean => propertyName(followConstants(node)) === '$options'

/** The key in `Object.hasOwn(object, key)` and `hasOwnProperty.call(object, key)`. */
export function ownTestKey(call: Node): Node | undefined {
  const isTest =
    isCall(call) &&
    (calleeName(call) === 'hasOwn' ||
      (calleeName(call) === 'call' && isMember(call.callee) && propertyName(call.callee.object) === 'hasOwnProperty'))
  return isTest ? call.arguments[1] : undefined
}

export function noteMentions(node: Node, mentions: Mentions): void {
  addString(stringValue(ownTestKey(node)), mentions.ownTests)
  const user = node.type === 'ThisExpression' && looseFunctionBehind(node)
  if (user) mentions.looseFunctions.add(functionName(user) ?? '')
  if (isMember(node)) {
    const object = unwrap(node.object)
    const owner = propertyName(object) ?? ''
    const loose = looseFunctionBehind(object)
    if (owner === '$data' || DEFINES_GLOBALS.has(owner) || (isOwnInstance(object) && !loose)) return
    const name = propertyName(node)
    const pattern = name === undefined && keyPattern(node.property)
    if (name !== undefined && isOptions(object)) mentions.options.add(name)
    // One letter or sign is how any kind of key is told from another.
    if (pattern && (pattern.exact ?? pattern.prefix + pattern.suffix).length > 1) mentions.patterns.push(pattern)
    if (name !== undefined) mentions.properties.add(name)
    if (name !== undefined && isWriteTarget(node) && (name === '_data' || mayReplaceMethod(node)))
      mentions.writes.add(name)
  } else if (isEntry(node)) {
    const [name, container] = [keyName(node), parentOf(node)]
    if (name === undefined || !container) return
    const declarator = parentOf(container)
    if (isFunction(valueOf(node))) mentions.functions.add(name)
    if (
      declarator?.type === 'VariableDeclarator' &&
      declarator.id === container &&
      declarator.init &&
      isOptions(declarator.init)
    )
      mentions.options.add(name)
    if (container.type !== 'ObjectPattern') {
      if (LISTS_MEMBERS.has(keyName(entryHolding(container)) ?? '')) return void mentions.members.add(name)
      if (!entryHolding(container) && keyName(closest(container, isEntry)) === 'data')
        return void mentions.members.add(name)
      mentions.keys.add(name)
      if (entryHolding(container) || consumerOf(container)?.type === 'VariableDeclarator') mentions.nestedKeys.add(name)
    } else if (
      declarator?.type !== 'VariableDeclarator' ||
      !declarator.init ||
      !isOwnInstance(declarator.init) ||
      looseFunctionBehind(declarator.init)
    )
      mentions.properties.add(name)
  } else if (node.type === 'ClassMethod' && node.key.type === 'Identifier') mentions.functions.add(node.key.name)
  else if ((node.type === 'StringLiteral' && !isRegisteredTag(node)) || node.type === 'TemplateLiteral')
    addString(stringValue(node), isCompared(node) ? mentions.comparedStrings : mentions.strings)
}

export function noteAttributes({ elements }: Template, mentions: Mentions): void {
  for (const { attributes } of elements)
    for (const [name, { value }] of attributes)
      if (name !== 'ref' && name !== 'class') addString(value, mentions.strings)
}

export const wordsIn = (text: string): Set<string> => new Set(text.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/gu))

/** Of a text that cannot be parsed, each word may be any of these. */
export function mentionsOfText(text: string): Mentions {
  const all = wordsIn(text)
  return { ...emptyMentions(), properties: all, strings: all }
}
