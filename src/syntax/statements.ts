import type * as t from '@babel/types'
import { end, holds, parentOf, start, type Node, type Range } from './ast.js'
import { wholeLines } from './ranges.js'

/** The text that goes with a declaration in a block, and what has to take its place so that its neighbours do not run together. */
export function statementRemoval(
  text: string,
  statement: t.VariableDeclaration | t.ExpressionStatement,
): Range & { text: string } {
  const { body } = parentOf(statement) as t.BlockStatement
  const index = body.indexOf(statement)
  const [previous, next] = [body[index - 1], body[index + 1]]
  const codeEnd = end(
    statement.type === 'ExpressionStatement' ? statement.expression : (statement.declarations.at(-1) ?? statement),
  )
  // In a file without semicolons, the statement's own may stand on the next line as its guard.
  const isGuard = text.slice(codeEnd, end(statement)).includes('\n')
  const range = { start: start(statement), end: isGuard ? codeEnd : end(statement) }
  if (!isGuard && previous && next && text[end(previous) - 1] !== ';' && /[[(`+\-/]/.test(text.charAt(start(next))))
    return { ...range, text: ';' }
  const lines = wholeLines(text, range)
  const blankLine = index === 0 ? /^[ \t]*\r?\n/.exec(text.slice(lines.end, lines.end + 80)) : undefined
  return { start: lines.start, end: lines.end + (blankLine?.[0].length ?? 0), text: '' }
}

/** Whether the export at this offset is a statement or a specifier that can be taken out on its own. */
export function isRemovableExport(body: readonly Node[], at: number): boolean {
  const node = body.find((candidate) => holds(candidate, at))
  return (
    node?.type === 'ExportAllDeclaration' ||
    (node?.type === 'ExportNamedDeclaration' && !node.declaration) ||
    (node?.type === 'ExportDefaultDeclaration' && node.declaration.type === 'Identifier')
  )
}
