import type * as t from '@babel/types'
import type { Code, Edit } from '../plan/code.js'
import { end, start, type Node, type Range } from '../syntax/ast.js'
import { firstFrom, indentAt, skipSpaces, startsLine, whitespaceAfter } from '../syntax/ranges.js'
import type { Output } from './renderer.js'

/** An entry with the comments above it, its comma, and the comments that end its line. */
export interface Span extends Range {
  node: Node
  comma: number | undefined
}

export function spansOf(
  { text, comments }: Pick<Output, 'text' | 'comments'>,
  container: Node,
  nodes: readonly Node[],
): Span[] {
  const commentAt = (offset: number): Range | undefined =>
    [comments[firstFrom(comments, offset)]].find((comment) => comment?.start === offset)
  let from = start(container) + 1
  return nodes.map((node) => {
    let at = end(node)
    while (/\s/.test(text.charAt(at)) || commentAt(at)) at = commentAt(at)?.end ?? at + 1
    const comma = text[at] === ',' ? at : undefined
    let to = comma === undefined ? end(node) : comma + 1
    for (let comment = commentAt(skipSpaces(text, to)); comment; comment = commentAt(skipSpaces(text, to)))
      to = comment.end
    const span = { node, comma, start: from, end: to }
    from = to
    return span
  })
}

export interface Insertion {
  /** The new entries go where this one is, or after it if it stays. */
  at: Node | undefined
  entries: Code[]
}

/** Removes and adds entries of an object literal, and leaves the others byte for byte. */
export function editEntries(
  output: Output,
  object: t.ObjectExpression,
  removed: ReadonlySet<Node>,
  insertions: readonly Insertion[] = [],
): Edit[] {
  const { text, style } = output
  const spans = spansOf(output, object, object.properties)
  const margin = indentAt(text, start(object))
  const onOwnLine = spans.find(({ node }) => startsLine(text, start(node)))
  const wasMultiline = !!onOwnLine
  const indent = onOwnLine ? indentAt(text, start(onOwnLine.node)) : margin + style.indent
  const isSpaced = spans.slice(1).some((span) => /\n\s*\n/.test(whitespaceAfter(text, span.start)))
  const lastComma = wasMultiline && spans.length ? (spans.at(-1)?.comma === undefined ? '' : ',') : style.trailingComma
  const sequence = spans.flatMap((span): ({ span: Span } | { code: Code; after: number })[] => [
    ...(removed.has(span.node) ? [] : [{ span }]),
    ...insertions
      .filter(({ at }) => at === span.node)
      .flatMap(({ entries }) => entries.map((code) => ({ code, after: span.end }))),
  ])
  if (!spans.length)
    sequence.push(...insertions.flatMap(({ entries }) => entries.map((code) => ({ code, after: start(object) + 1 }))))
  const edits: Edit[] = spans
    .filter(({ node }) => removed.has(node))
    .map((span) => ({ start: span.start, end: span.end, code: '' }))
  const put = (from: number, to: number, ...code: Code[]): void =>
    void edits.push({ start: from, end: to, code, isVerbatim: true })
  const opening =
    wasMultiline && spans[0] && /^\s*\n/.test(text.slice(spans[0].start, start(spans[0].node)))
      ? whitespaceAfter(text, spans[0].start)
      : `\n${indent}`
  for (const [index, piece] of sequence.entries()) {
    const comma = index < sequence.length - 1 ? ',' : lastComma
    const gap = index === 0 ? opening : `\n${isSpaced ? '\n' : ''}${indent}`
    if ('code' in piece) {
      put(piece.after, piece.after, gap, [piece.code], comma)
      continue
    }
    const { span } = piece
    const follows = sequence[index - 1]
    const needsGap =
      !wasMultiline ||
      (index === 0 && span !== spans[0]) ||
      (follows && 'code' in follows && !whitespaceAfter(text, span.start).includes('\n'))
    if (needsGap) put(span.start, span.start + whitespaceAfter(text, span.start).length, gap)
    if (span.comma === undefined && comma) put(end(span.node), end(span.node), comma)
    else if (span.comma !== undefined && !comma) put(span.comma, span.comma + 1)
  }
  const tail = spans.at(-1)?.end ?? start(object) + 1
  if (!wasMultiline && sequence.length && !text.slice(tail, end(object) - 1).trim())
    put(tail, end(object) - 1, `\n${margin}`)
  return edits
}
