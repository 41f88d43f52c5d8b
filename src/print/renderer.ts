import type { Code, Edit, List, Name, Slice } from '../plan/code.js'
import { scriptsOf, type SourceFile } from '../source/file.js'
import { parentOf, rangeOf, textOf, walk, type Range } from '../syntax/ast.js'
import { isPropertyName } from '../syntax/names.js'
import { firstFrom, indentAt, startingIn } from '../syntax/ranges.js'
import type { Style } from './style.js'

/** Stands for a line break inside a string, which indentation must not touch. U+FDD0 is reserved for such use. */
export const FIXED_BREAK = '\uFDD0'

/** What has been printed of one file so far. */
export class Output {
  /** The pieces of the original that appear in the result. */
  readonly copied: Range[] = []
  readonly names = new Set<Name>()
  readonly comments: Range[]
  readonly printedComments = new Set<Range>()
  /** The text, with the line breaks inside strings fixed. */
  readonly text: string

  constructor(
    readonly file: SourceFile,
    readonly style: Style,
  ) {
    const strings: Range[] = []
    for (const { program } of /`|\\\r?\n/.test(file.text) ? scriptsOf(file) : []) {
      walk(program, (node) => {
        const isString =
          node.type === 'TemplateElement' || (node.type === 'StringLiteral' && parentOf(node)?.type !== 'JSXAttribute')
        if (isString && textOf(file, node).includes('\n')) strings.push(rangeOf(node))
      })
    }
    let [text, at] = ['', 0]
    for (const { start, end } of strings.sort((a, b) => a.start - b.start)) {
      text += file.text.slice(at, start) + file.text.slice(start, end).replaceAll('\n', FIXED_BREAK)
      at = end
    }
    this.text = text + file.text.slice(at)
    this.comments = scriptsOf(file)
      .flatMap(({ comments }) => comments)
      .sort((a, b) => a.start - b.start)
  }

  copy(range: Range): string {
    this.copied.push(range)
    for (const comment of startingIn(this.comments, range)) this.printedComments.add(comment)
    return this.text.slice(range.start, range.end)
  }
}

export const indentLines = (text: string, indent: string): string =>
  indent ? text.replace(/\n(?!\r?\n)/g, `\n${indent}`) : text

/** Joins pieces of text, and indents the further lines of a nested piece like the line that it starts on. */
class Writer {
  text = ''
  #isInIndent = false

  constructor(public indent = '') {}

  verbatim(piece: string): void {
    this.text += piece
    const lastBreak = piece.lastIndexOf('\n')
    if (lastBreak < 0 && !this.#isInIndent) return
    const line = piece.slice(lastBreak + 1)
    const spaces = indentAt(line, 0)
    this.indent = lastBreak < 0 ? this.indent + spaces : spaces
    this.#isInIndent = spaces.length === line.length
  }

  nested(piece: string): void {
    this.verbatim(indentLines(piece, this.indent))
  }
}

/** Turns code into text, applying a set of edits to the user's own. */
export class Renderer {
  readonly #edits: Edit[]
  readonly #active = new Set<Edit>()
  readonly style: Style

  constructor(
    readonly output: Output,
    edits: readonly Edit[],
  ) {
    this.style = output.style
    this.#edits = edits.toSorted(
      (a, b) => a.start - b.start || Number(b.start === b.end) - Number(a.start === a.end) || b.end - a.end,
    )
  }

  print(code: Code): string {
    const { style } = this
    if (typeof code === 'string') return code
    if (!('kind' in code)) return this.#sequence(code, new Writer()).text
    switch (code.kind) {
      case 'name':
        this.output.names.add(code)
        return code.text
      case 'slice':
        return this.#slice(code)
      case 'quoted':
        return (
          style.quote +
          JSON.stringify(code.value).slice(1, -1).replaceAll('\\"', '"').replaceAll(style.quote, `\\${style.quote}`) +
          style.quote
        )
      case 'pair': {
        const value = this.print(code.value)
        return value === code.key
          ? value
          : `${isPropertyName(code.key) ? code.key : this.print({ kind: 'quoted', value: code.key })}: ${value}`
      }
      case 'list':
        return this.#list(code)
      case 'block': {
        const body = code.lines
          .map((line) => this.print(line))
          .filter(Boolean)
          .join('\n')
        return body ? `{${indentLines(`\n${body}`, style.indent)}\n}` : '{}'
      }
      case 'semicolon':
        return style.semicolon
      case 'space-before-params':
        return style.beforeParams
    }
  }

  /** The whole file. Only generated text takes the file's line ends; every other byte stays. */
  printFile(): string {
    const { lineEnd } = this.style
    const withLineEnds = (text: string): string => (lineEnd === '\n' ? text : text.replace(/\r?\n/g, lineEnd))
    return this.#edited({ start: 0, end: this.output.text.length }, new Writer(), withLineEnds).replaceAll(
      FIXED_BREAK,
      '\n',
    )
  }

  #sequence(parts: readonly Code[], writer: Writer, finish = (text: string): string => text): Writer {
    for (const part of parts) {
      if (typeof part === 'string') writer.verbatim(finish(part))
      else writer.nested(finish(this.print(part)))
    }
    return writer
  }

  #list({ brackets: [open, close], items, beside, endsInRest }: List): string {
    const texts = items.map((item) => this.print(item))
    const space = open === '{' ? this.style.inBraces : ''
    const flat = texts.join(', ')
    if (!texts.length) return `${open}${close}`
    if (flat.length + beside <= this.style.width && !flat.includes('\n'))
      return `${open}${space}${flat}${space}${close}`
    return `${open}${indentLines(`\n${texts.join(',\n')}${endsInRest ? '' : this.style.trailingComma}`, this.style.indent)}\n${close}`
  }

  #slice(slice: Slice): string {
    const margin = indentAt(this.output.text, slice.anchor)
    const text = this.#edited(slice, new Writer(indentAt(this.output.text, slice.start)))
    return margin && text.includes('\n') ? text.replace(new RegExp(`\\n[ \\t]{1,${margin.length}}`, 'g'), '\n') : text
  }

  #edited(range: Range, writer: Writer, finish?: (text: string) => string): string {
    const edits = this.#edits
    const isWholeFile = range.start === 0 && range.end === this.output.text.length
    let at = range.start
    for (let index = firstFrom(edits, range.start); ; index++) {
      const edit = edits[index]
      if (!edit || edit.start > range.end) break
      const isAtEdge = edit.start === edit.end && (edit.start === range.start || edit.end === range.end) && !isWholeFile
      if (edit.start < at || edit.end > range.end || isAtEdge || this.#active.has(edit)) continue
      writer.verbatim(this.output.copy({ start: at, end: edit.start }))
      this.#active.add(edit)
      const { code, shorthand, isVerbatim, isRename } = edit
      if (isRename) this.output.copied.push(edit)
      const parts =
        shorthand && range.start <= shorthand.objectStart
          ? [{ kind: 'pair', key: shorthand.key, value: code } as const]
          : isVerbatim
            ? (code as Code[])
            : [[code]]
      this.#sequence(parts, writer, finish)
      this.#active.delete(edit)
      at = edit.end
    }
    writer.verbatim(this.output.copy({ start: at, end: range.end }))
    return writer.text
  }
}
