import { end, start, type Node, type Range } from '../syntax/ast.js'
import { isPropertyName } from '../syntax/names.js'

/** A variable whose final spelling is chosen when the whole file is known. */
export class Name {
  readonly kind = 'name'
  text: string

  constructor(
    readonly preferred: string,
    readonly alternatives: readonly string[] = [],
  ) {
    this.text = preferred
  }
}

/** The user's own code, with the edits inside it. It is re-indented relative to the line of `anchor`. */
export interface Slice extends Range {
  kind: 'slice'
  anchor: number
}

export interface List {
  kind: 'list'
  brackets: '{}' | '[]'
  items: readonly Code[]
  /** The width of what shares its line; `Infinity` puts each item on a line of its own. */
  beside: number
  endsInRest?: boolean
}

/** Code that is yet to be printed. It leaves names, quotes, semicolons and indentation to the printer. */
export type Code =
  | string
  | Name
  | Slice
  | List
  | { kind: 'quoted'; value: string }
  | { kind: 'pair'; key: string; value: Code }
  | { kind: 'block'; lines: readonly Code[] }
  | { kind: 'semicolon' | 'space-before-params' }
  | readonly Code[]

export interface Edit extends Range {
  code: Code
  /** The code holds its own line breaks and indentation. */
  isVerbatim?: boolean
  /** The key that a renamed shorthand needs, when it is printed inside its object. */
  shorthand?: { key: string; objectStart: number }
  /** The identifier is still there, under another name. */
  isRename?: boolean
  /** Where the names in the code are looked up. */
  site?: Node
}

export function js(text: TemplateStringsArray, ...parts: Code[]): Code {
  const code: Code[] = []
  for (let index = 0; index < text.length; index++) code.push(text[index]!, parts[index] ?? '')
  return code
}

export const sliceOf = (from: number, to: number, anchor = from): Slice => ({
  kind: 'slice',
  start: from,
  end: to,
  anchor,
})
export const slice = (node: Node, anchor: Node = node): Slice => sliceOf(start(node), end(node), start(anchor))
export const quoted = (value: string): Code => ({ kind: 'quoted', value })
export const pair = (key: string, value: Code): Code => ({ kind: 'pair', key, value })
export const block = (...lines: Code[]): Code => ({ kind: 'block', lines })
export const object = (items: readonly Code[], beside = 20): List => ({ kind: 'list', brackets: '{}', items, beside })
export const array = (items: readonly Code[], beside = 20): List => ({ kind: 'list', brackets: '[]', items, beside })
export const statement = (code: Code): Code => [code, { kind: 'semicolon' }]
export const beforeParams: Code = { kind: 'space-before-params' }
export const joined = (parts: readonly Code[], separator: string): Code[] =>
  parts.flatMap((part, index) => (index ? [separator, part] : [part]))
export const dot = (target: Code, key: string): Code =>
  isPropertyName(key) ? [target, `.${key}`] : [target, '[', quoted(key), ']']
export const optionalDot = (target: Code, key: string): Code => dot([target, isPropertyName(key) ? '?' : '?.'], key)

/** Visits the generated parts of the code, not the edits inside its slices. */
export function eachPart(code: Code, visit: (part: Name | Slice) => void): void {
  if (typeof code === 'string') return
  if (!('kind' in code)) return code.forEach((part) => eachPart(part, visit))
  if (code.kind === 'name' || code.kind === 'slice') visit(code)
  else if (code.kind === 'pair') eachPart(code.value, visit)
  else if (code.kind === 'list') eachPart(code.items, visit)
  else if (code.kind === 'block') eachPart(code.lines, visit)
}
