// `<script setup>` returns nothing, so a comment above a key of setup's result goes to the declaration of that key.
import {
  bindingOf,
  contains,
  end,
  getOrAdd,
  isEntry,
  start,
  startingIn,
  startsLine,
  valueOf,
  type Node,
  type Range,
  type SetupBuilder,
} from '../../src/api.js'

export function moveHeadings(plan: SetupBuilder, statements: readonly Node[], result: Node): void {
  const { text, script } = plan.file
  const entries = result.type === 'ObjectExpression' ? result.properties : []
  const comments = script?.comments ?? []
  const hasDocComment = (statement: Node): boolean =>
    comments.some(
      (comment) =>
        text.startsWith('/**', comment.start) &&
        comment.end <= start(statement) &&
        !text.slice(comment.end, start(statement)).trim(),
    )
  const headings = new Map<Node, Range[]>()
  for (const [index, entry] of entries.entries()) {
    const id = isEntry(entry) ? bindingOf(valueOf(entry))?.id : undefined
    const target = id && statements.find((statement) => contains(statement, id))
    const previous = entries[index - 1]
    const above = startingIn(comments, { start: previous ? end(previous) : start(result), end: start(entry) })
    if (target && startsLine(text, start(target)) && !hasDocComment(target))
      getOrAdd(headings, target, () => []).push(...above.filter((comment) => startsLine(text, comment.start)))
  }
  for (const [target, moved] of headings) if (moved.length) plan.putAbove(target, moved)
}
