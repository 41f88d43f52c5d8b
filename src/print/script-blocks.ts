// Puts printed code into the script blocks of a `.vue` file, in place of the statement that held the options.
import { joined, type Code, type Edit } from '../plan/code.js'
import { findSetupBlock, type SourceFile } from '../source/file.js'
import type { Block } from '../source/markup.js'
import { end, rangeOf, start, type Node } from '../syntax/ast.js'
import { indentAt, lineStart, wholeLines } from '../syntax/ranges.js'
import { removeStatement } from './imports.js'

const insert = (at: number, ...code: Code[]): Edit => ({ start: at, end: at, code, isVerbatim: true })

export class ScriptBlocks {
  constructor(
    readonly file: SourceFile,
    readonly block: Block,
    readonly declaration: Node,
  ) {}

  /** Makes the block a `<script setup>`. A default export gets a plain block above it. */
  asSetupBlock(body: string, defaultExport: string): Edit[] {
    const { outer } = this.block
    return [
      ...(defaultExport ? [insert(outer.start, ...this.#newBlock('<script', defaultExport), '\n\n')] : []),
      insert(outer.start + '<script'.length, ' setup'),
      ...(body ? this.#replaceDeclaration(body) : this.#removeDeclaration()),
    ]
  }

  /** Leaves this code in the plain block. */
  leave(code: string, followsComposable: boolean): Edit {
    const range = rangeOf(this.declaration)
    if (code) return { ...range, code: [code] }
    // The composable goes where the statement's line starts, so the blank line above that has to stay.
    return followsComposable
      ? { ...wholeLines(this.file.text, range), code: '' }
      : removeStatement(this.file.text, range)
  }

  /** Adds the code to the file's `<script setup>`, or in a new one below the plain block. */
  addSetup(body: string): Edit {
    const { text, setupScript } = this.file
    const existing = findSetupBlock(this.file)
    if (!existing) return insert(this.block.outer.end, '\n\n', ...this.#newBlock('<script setup', body))
    const indent = indentAt(text, start(setupScript?.program.body[0] ?? this.declaration))
    return insert(text.slice(0, existing.content.end).trimEnd().length, `\n\n${indent}`, [body])
  }

  /** It has the attributes of the plain block, and its blank lines inside the tags. */
  #newBlock(opening: string, code: string): Code[] {
    const { text } = this.file
    const { outer, content } = this.block
    const inside = text.slice(content.start, content.end)
    const padding = /^\r?\n\r?\n/.test(inside) && /\n\r?\n$/.test(inside) ? '\n\n' : '\n'
    const attributes = text.slice(outer.start + '<script'.length, content.start)
    return [
      `${opening}${attributes}${padding}${indentAt(text, start(this.declaration))}`,
      [code],
      `${padding}</script>`,
    ]
  }

  #replaceDeclaration(body: string): Edit[] {
    const { text, script } = this.file
    const range = rangeOf(this.declaration)
    if (!text.slice(this.block.content.start, range.start).includes('\n'))
      return [{ ...range, code: joined(['', body, ''], '\n') }]
    const previous = script?.program.body.findLast((node) => end(node) <= range.start)
    const isTight = !!previous && /^[ \t]*\r?\n[ \t]*$/.test(text.slice(end(previous), range.start))
    return [...(isTight ? [insert(lineStart(text, range.start), '\n')] : []), { ...range, code: [body] }]
  }

  /** The blank line above is an edit of its own, since an import that goes may take it first. */
  #removeDeclaration(): Edit[] {
    const { text } = this.file
    const lines = wholeLines(text, rangeOf(this.declaration))
    const above = { start: lineStart(text, lines.start - 1), end: lines.start }
    const isBlank = text[lines.start - 1] === '\n' && !text.slice(above.start, above.end).trim()
    return [...(isBlank ? [above] : []), lines].map((range) => ({ ...range, code: '' }))
  }
}
