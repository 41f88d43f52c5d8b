// Edits of a text by range.

import type * as t from '@babel/types'
import { scriptsOf, type SourceFile } from '../source/file.js'
import { end, parentOf, rangeOf, some, start, textOf, type Node, type Range } from '../syntax/ast.js'
import { indentAt, skipSpaces, startingIn, startsLine, wholeLines } from '../syntax/ranges.js'
import type { TextEdit } from './idiom.js'

export const replace = (node: Node, text: string): TextEdit => ({ ...rangeOf(node), text })

const skipSpaceBack = (text: string, offset: number): number => text.slice(0, offset).trimEnd().length

/** The range with the comments right above it, and one that ends its line. */
export function withComments(file: SourceFile, range: Range): Range {
  const { text } = file
  const comments = scriptsOf(file).flatMap((script) => script.comments)
  const after = comments.find((comment) => comment.start === skipSpaces(text, range.end))
  let from = range.start
  for (const comment of comments.toReversed()) {
    const isAbove = comment.end === skipSpaceBack(text, from) && text.slice(comment.end, from).split('\n').length <= 2
    if (isAbove && startsLine(text, comment.start)) from = comment.start
  }
  return { start: from, end: after?.end ?? range.end }
}

/** In a file without semicolons, the statement's own may stand on a later line, as the guard of the next. */
export function ownRange({ text }: SourceFile, statement: Node): Range {
  const isGuard = text[end(statement) - 1] === ';' && startsLine(text, end(statement) - 1)
  return { start: start(statement), end: isGuard ? skipSpaceBack(text, end(statement) - 1) : end(statement) }
}

export function removeTopStatement(file: SourceFile, statement: Node, takesComments = true): TextEdit {
  const { text } = file
  const own = ownRange(file, statement)
  const isGuard = own.end !== end(statement)
  const range = takesComments ? withComments(file, own) : own
  const next = (parentOf(statement) as t.Program).body.find((node) => start(node) >= end(statement))
  const runsOn = !isGuard && !!next && '[(`+-/'.includes(text.charAt(start(next)))
  return runsOn ? { ...range, text: ';' } : { ...wholeLines(text, range), text: '' }
}

/** Takes some of the items out of a list with separators. At least one has to stay. */
export function removeItems(file: SourceFile, items: readonly Node[], gone: readonly Node[]): TextEdit[] {
  const { text } = file
  const lastKept = items.findLast((item) => !gone.includes(item))
  return gone.flatMap((item) => {
    const [previous, next] = [items[items.indexOf(item) - 1], items[items.indexOf(item) + 1]]
    const hasComma = text[end(item)] === ','
    const range = withComments(file, { start: start(item), end: end(item) + Number(hasComma) })
    const lines = wholeLines(text, range)
    if (lines !== range) {
      const losesComma = !next && !hasComma && lastKept && text[end(lastKept)] === ','
      return [lines, ...(losesComma ? [{ start: end(lastKept), end: end(lastKept) + 1 }] : [])].map(removal)
    }
    const isTail = !!lastKept && start(item) > start(lastKept)
    if (isTail && previous) return removal({ start: end(previous), end: end(item) })
    return removal({ start: start(item), end: next ? start(next) : end(item) })
  })
}

export const removal = (range: Range): TextEdit => ({ start: range.start, end: range.end, text: '' })

/** Removals that only blank lines part are one. */
function joinRemovals(text: string, edits: readonly TextEdit[]): TextEdit[] {
  const joined: TextEdit[] = []
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const last = joined.at(-1)
    const isWhole = (one: TextEdit): boolean => !one.text && text[one.end - 1] === '\n'
    if (last && isWhole(last) && isWhole(edit) && !text.slice(last.end, edit.start).trim())
      last.end = Math.max(last.end, edit.end)
    else joined.push({ ...edit })
  }
  return joined
}

/** Where whole lines go, no blank line is left doubled or at the edge of a block. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let [result, at] = ['', 0]
  for (const edit of joinRemovals(text, edits)) {
    result += text.slice(at, Math.max(at, edit.start)) + edit.text
    at = Math.max(at, edit.end)
    if (edit.text || text[at - 1] !== '\n') continue
    const blank = /^[ \t]*\r?\n/.exec(text.slice(at, at + 80))?.[0] ?? ''
    if (/(^|\n\r?\n|<script[^<]*>\r?\n|\{\r?\n)$/.test(result)) at += blank.length
    if (at === text.length || /^\s*(<\/script>|\})/.test(text.slice(at, at + 80)))
      result = result.replace(/(?<=\n)\r?\n$/, '')
  }
  return result + text.slice(at)
}

/** The code of a node that moves to a line with this indentation. A template literal's lines are its value. */
export function movedText(file: SourceFile, node: Node, indent: string): string {
  const code = textOf(file, node)
  const hasLines = some(node, (inner) => inner.type === 'TemplateLiteral' && textOf(file, inner).includes('\n'))
  return hasLines ? code : code.replaceAll(`\n${indentAt(file.text, start(node))}`, `\n${indent}`)
}

export const holdsComment = (file: SourceFile, node: Node): boolean =>
  scriptsOf(file).some(({ comments }) => startingIn(comments, rangeOf(node)).length > 0)
