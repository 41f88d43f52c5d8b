import type { SourceFile } from '../source/file.js'
import { parentOf, rangeOf, start, type Node } from '../syntax/ast.js'
import { startsLine } from '../syntax/ranges.js'
import type { Code, Edit } from './code.js'

/** An edit that replaces an expression and keeps the code around it well formed. */
export function replacement({ text }: SourceFile, node: Node, code: Code): Edit {
  const edit: Edit = { ...rangeOf(node), code, site: node }
  const parent = parentOf(node)
  const property = parent?.type === 'AssignmentPattern' && parent.left === node ? parentOf(parent) : parent
  if (node.type === 'Identifier') {
    // The identifier of a declaration spans its type annotation too.
    edit.end = edit.start + node.name.length
    if (property?.type === 'ObjectProperty' && property.shorthand)
      edit.shorthand = { key: node.name, objectStart: start(parentOf(property) ?? property) }
  } else if (text[edit.start] === '(' && text[edit.start - 1] === ';' && startsLine(text, edit.start - 1)) {
    // `;(this as any).save()` no longer needs its guard.
    edit.start--
  }
  return edit
}
