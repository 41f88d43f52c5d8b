import { start, type Node } from '../syntax/ast.js'
import { firstFrom, startingIn, startsLine } from '../syntax/ranges.js'
import { Output } from './renderer.js'

/** The start of the comments that stand directly above a statement. */
export function startWithComments({ text, comments }: Output, node: Node): number {
  let from = start(node)
  for (const comment of comments.slice(0, firstFrom(comments, from)).reverse()) {
    if (!/^[ \t]*\r?\n[ \t]*$/.test(text.slice(comment.end, from)) || !startsLine(text, comment.start)) break
    from = comment.start
  }
  return from
}

const isForNextLine = (comment: string): boolean =>
  /next-line|@ts-(ignore|expect-error)|-ignore\b|noinspection/.test(comment)

/** A comment directly above the first statement may be the file's header, unless it speaks to a tool about that line. */
export function startWithOwnComments(output: Output, node: Node): number {
  const attached = startingIn(output.comments, { start: startWithComments(output, node), end: start(node) })
  return attached.find((comment) => isForNextLine(output.text.slice(comment.start, comment.end)))?.start ?? start(node)
}
