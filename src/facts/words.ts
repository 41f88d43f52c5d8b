// The words that a file's code spells: names, strings, tags and attributes. Comments are not among them.
import { findBlock, scriptsOf, type SourceFile } from '../source/file.js'
import type { Element } from '../source/template.js'
import { some, start, type Node } from '../syntax/ast.js'
import { gather } from '../syntax/collections.js'

/** A `new` counts as that word, since its callee may have any name. */
export function wordOf(node: Node): string | undefined {
  switch (node.type) {
    case 'Identifier':
    case 'JSXIdentifier':
      return node.name
    case 'StringLiteral':
      return node.value
    case 'TemplateElement':
      return node.value.raw
    case 'NewExpression':
      return 'new'
    default:
      return undefined
  }
}

export const wordsOfElement = ({ tag, attributes, bound, directives }: Element): string[] => [
  tag,
  ...gather(attributes, ([name, { value }]) => [name, value]),
  ...bound.keys(),
  ...directives,
]

/** For a text that cannot be parsed. */
export const wordsIn = (text: string): Set<string> => new Set(text.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/gu))

/** The first node of a file's scripts or template that passes the test. */
export function findInCode(file: SourceFile, test: (node: Node) => boolean): Node | undefined {
  const expressions = file.template?.expressions ?? []
  let found: Node | undefined
  for (const part of [...scriptsOf(file), ...expressions.flatMap(({ parsed }) => parsed ?? [])])
    if (some(part.program, (node) => test((found = node)))) return found
  return undefined
}

/** Where the file first spells the word, alone or as a link of a path in a string. Markup that cannot be read counts whole. */
export function firstSpelling(file: SourceFile, word: string): number | undefined {
  if (!file.text.includes(word)) return undefined
  const spellsIt = (text: string | undefined): boolean =>
    !!text?.includes(word) && (text === word || wordsIn(text).has(word))
  const node = findInCode(file, (other) => spellsIt(wordOf(other)))
  if (node) return start(node)
  const { content } = findBlock(file, 'template') ?? {}
  const unreadable = file.template
    ? file.template.expressions.filter(({ parsed }) => !parsed).map(({ text }) => text)
    : [file.text.slice(content?.start ?? 0, content?.end ?? 0)]
  return unreadable.some(spellsIt) ? content?.start : undefined
}

export const spells = (file: SourceFile, word: string): boolean => firstSpelling(file, word) !== undefined

/** The words of one file, as its walk meets them. */
export class Vocabulary {
  /** Each with the offset where it first stands. */
  readonly words = new Map<string, number>()
  readonly #calls = new Set<string>()

  add(word: string, at: number): void {
    if (!this.words.has(word)) this.words.set(word, at)
  }

  /** Notes a function or a method that is called or declared. */
  addCall(name: string | undefined): void {
    if (name !== undefined) this.#calls.add(name)
  }

  calls(...names: string[]): boolean {
    return names.some((name) => this.#calls.has(name))
  }

  has(...words: string[]): boolean {
    return words.some((word) => this.words.has(word))
  }

  /** Whether some word holds one of these. */
  hasPart(...parts: readonly string[]): boolean {
    for (const word of this.words.keys()) if (parts.some((part) => word.includes(part))) return true
    return false
  }
}
