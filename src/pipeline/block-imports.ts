// A plain block that stays beside a new `<script setup>` keeps the imports that it needs, and the others move down.
import type * as t from '@babel/types'
import { applyEdits, removal, withComments } from '../idioms/edits.js'
import { lineEndOf } from '../source/encoding.js'
import { findSetupBlock, parseFile, type SourceFile } from '../source/file.js'
import { rangeOf, type Node, type Range } from '../syntax/ast.js'
import { wholeLines } from '../syntax/ranges.js'
import { bindingOf } from '../syntax/scopes.js'

const isImport = (node: Node): node is t.ImportDeclaration => node.type === 'ImportDeclaration'

const isNeeded = ({ specifiers }: t.ImportDeclaration): boolean =>
  specifiers.some(({ local }) => bindingOf(local)?.references.length)

/** The lines of each import that moves. Modules have to load in the same order, and the compiler puts those of `<script setup>` first. */
function movable(file: SourceFile, apiModule: string): Range[] {
  const body = file.script?.program.body ?? []
  const loadsInOrder = (node: Node): boolean =>
    isImport(node)
      ? isNeeded(node) && node.importKind !== 'type' && node.source.value !== apiModule
      : 'source' in node && !!node.source
  const first = body.findIndex(loadsInOrder)
  const moved = (first < 0 ? body : body.slice(0, first)).filter((node) => isImport(node) && !isNeeded(node))
  return moved.map((node) => {
    const range = withComments(file, rangeOf(node))
    // A block comment at the top is about the whole block.
    const isHeader = node === body[0] && file.text.startsWith('/*', range.start)
    return wholeLines(file.text, isHeader ? { ...range, start: rangeOf(node).start } : range)
  })
}

export function withImportsBesideUses(before: SourceFile, text: string, apiModule: string): string {
  if (!before.isSfc || before.setupScript || text.split('<script').length < 3) return text
  const file = parseFile(before.path, text, true)
  const [block, lines] = [findSetupBlock(file), movable(file, apiModule)]
  if (!block || !lines.length || lines.length === file.script?.program.body.length) return text
  if (lines.some(({ end }) => text[end - 1] !== '\n')) return text
  const lineEnd = lineEndOf(text)
  const moved = lines.map(({ start, end }, index) => {
    const gap = text.slice(lines[index - 1]?.end ?? start, start)
    return (gap.trim() ? '' : gap) + text.slice(start, end)
  })
  const content = text.slice(block.content.start, block.content.end)
  const at = block.content.start + content.slice(0, content.length - content.trimStart().length).lastIndexOf('\n') + 1
  return applyEdits(text, [...lines.map(removal), { start: at, end: at, text: moved.join('') + lineEnd }])
}
