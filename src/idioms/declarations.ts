// The entries of `defineProps` and `defineEmits`, whether they are given as a value or as a type.

import type * as t from '@babel/types'
import type { Style } from '../print/style.js'
import { findMacro, type SourceFile } from '../source/file.js'
import { keyName, stringValue, textOf, type Entry, type Maybe, type Node } from '../syntax/ast.js'
import { ownThisNodes, straightBody, usesArguments } from '../syntax/functions.js'
import { camelize } from '../syntax/names.js'
import { holdsComment, movedText } from './edits.js'

export interface Declarations {
  call: t.CallExpression
  /** The array, the object or the type literal. */
  list: Node
  items: Node[]
}

export function declarationsOf(file: SourceFile, macro: string): Declarations | undefined {
  const call = findMacro(file, macro)
  const list = call?.typeParameters?.params[0] ?? call?.arguments[0]
  if (!call || !list) return undefined
  const all =
    list.type === 'ObjectExpression'
      ? list.properties
      : list.type === 'ArrayExpression'
        ? list.elements
        : list.type === 'TSTypeLiteral'
          ? list.members
          : [null]
  const items = all.flatMap((item): Node[] => (item && nameOf(item) !== undefined ? [item] : []))
  return items.length === all.length ? { call, list, items } : undefined
}

export const annotationOf = (node: Maybe<Node>): Node | undefined =>
  node && 'typeAnnotation' in node && node.typeAnnotation?.type === 'TSTypeAnnotation'
    ? node.typeAnnotation.typeAnnotation
    : undefined

export function nameOf(item: Node): string | undefined {
  if (item.type === 'TSPropertySignature')
    return item.key.type === 'Identifier' && !item.computed ? item.key.name : stringValue(item.key)
  if (item.type !== 'TSCallSignatureDeclaration') return keyName(item) ?? stringValue(item)
  const event = annotationOf(item.parameters[0])
  return event?.type === 'TSLiteralType' ? stringValue(event.literal) : undefined
}

export const findItem = (declarations: Declarations | undefined, name: string): Node | undefined =>
  declarations?.items.find((item) => camelize(nameOf(item) ?? '') === name)

/** The factory or the value of a `default`, as an expression. */
export function defaultText(file: SourceFile, entry: Entry, indent: string): string {
  if (entry.type === 'ObjectProperty') return movedText(file, entry.value, indent)
  const params = entry.params.map((param) => textOf(file, param)).join(', ')
  const head = `${entry.async ? 'async ' : ''}(${params})${entry.returnType ? textOf(file, entry.returnType) : ''} => `
  const { statements, result } = straightBody(entry) ?? {}
  if (!result || statements?.length || holdsComment(file, entry.body)) return head + movedText(file, entry.body, indent)
  const value = movedText(file, result, indent)
  return head + (value[0] === '{' || result.type === 'SequenceExpression' ? `(${value})` : value)
}

/** Whether a `default` does the same as an arrow function. */
export const suitsArrow = (entry: Entry): boolean =>
  entry.type === 'ObjectProperty' ||
  (entry.kind === 'method' &&
    !entry.generator &&
    !entry.typeParameters &&
    !ownThisNodes(entry).length &&
    !usesArguments(entry))

export const quotedIn = ({ quote }: Style, text: string): string =>
  quote + text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`) + quote

export const inBraces = ({ inBraces: space }: Style, entries: readonly string[]): string =>
  `{${space}${entries.join(', ')}${space}}`
