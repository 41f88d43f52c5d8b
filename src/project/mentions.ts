// The names that a file spells. They bound what it can do with an object that nobody could follow.
import type { Template } from '../source/template.js'
import {
  consumerOf,
  entryHolding,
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
  type Node,
} from '../syntax/ast.js'
import { camelize, words } from '../syntax/names.js'
import { keyPattern, type NamePattern } from '../syntax/patterns.js'
import { followConstants } from '../syntax/values.js'
import { isOwnInstance } from './own-instance.js'

export interface Mentions {
  /** Properties that it reads on something other than its own instance. */
  properties: Set<string>
  /** Properties that it assigns there. */
  writes: Set<string>
  /** Strings that could be a name, and the links of dotted ones. */
  strings: Set<string>
  /** The keys of its object literals, without the members of components. */
  keys: Set<string>
  /** Those of the keys whose object is held by an entry or a variable, as a table of fields is. */
  nestedKeys: Set<string>
  /** The names of its methods, in objects and classes. */
  functions: Set<string>
  /** What it reads of `$options`. */
  options: Set<string>
  /** Computed keys of which a part is known. */
  patterns: NamePattern[]
}

export const emptyMentions = (): Mentions => ({
  properties: new Set(),
  writes: new Set(),
  strings: new Set(),
  keys: new Set(),
  nestedKeys: new Set(),
  functions: new Set(),
  options: new Set(),
  patterns: [],
})

const LISTS_MEMBERS = words('methods computed watch props')
const DEFINES_GLOBALS = words('globalProperties prototype')
const NAME_OR_PATH = /^[\p{ID_Continue}$.-]{1,120}$/u

function addString(text: string | undefined, { strings }: Mentions): void {
  if (text && NAME_OR_PATH.test(text)) for (const link of text.split('.')) strings.add(link).add(camelize(link))
}

const isOptions = (node: Node): boolean => propertyName(followConstants(node)) === '$options'

export function noteMentions(node: Node, mentions: Mentions): void {
  if (isMember(node)) {
    const object = unwrap(node.object)
    const owner = propertyName(object) ?? ''
    if (owner === '$data' || DEFINES_GLOBALS.has(owner) || isOwnInstance(object)) return
    const name = propertyName(node)
    const pattern = name === undefined && keyPattern(node.property)
    if (name !== undefined && isOptions(object)) mentions.options.add(name)
    if (pattern) mentions.patterns.push(pattern)
    if (name !== undefined) mentions.properties.add(name)
    if (name !== undefined && isWriteTarget(node)) mentions.writes.add(name)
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
      if (LISTS_MEMBERS.has(keyName(entryHolding(container)) ?? '')) return
      mentions.keys.add(name)
      if (entryHolding(container) || consumerOf(container)?.type === 'VariableDeclarator') mentions.nestedKeys.add(name)
    } else if (declarator?.type !== 'VariableDeclarator' || !declarator.init || !isOwnInstance(declarator.init))
      mentions.properties.add(name)
  } else if (node.type === 'ClassMethod' && node.key.type === 'Identifier') mentions.functions.add(node.key.name)
  else if (node.type === 'StringLiteral' || node.type === 'TemplateLiteral') addString(stringValue(node), mentions)
}

export function noteAttributes({ elements }: Template, mentions: Mentions): void {
  for (const { attributes } of elements)
    for (const [name, { value }] of attributes) if (name !== 'ref' && name !== 'class') addString(value, mentions)
}

export const wordsIn = (text: string): Set<string> => new Set(text.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/gu))

/** Of a text that cannot be parsed, each word may be any of these. */
export function mentionsOfText(text: string): Mentions {
  const all = wordsIn(text)
  return { ...emptyMentions(), properties: all, strings: all }
}
