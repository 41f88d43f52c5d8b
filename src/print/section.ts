import type { Diagnostic } from '../findings/diagnostic.js'
import type { Edit } from '../plan/code.js'
import type { Plan } from '../plan/plan.js'
import { topStatement, type Node } from '../syntax/ast.js'
import { indentAt, lineStart, startsLine } from '../syntax/ranges.js'
import type { Binding } from '../syntax/scopes.js'
import { printBody } from './body.js'
import { startWithComments } from './comments.js'
import type { Namespace } from './naming.js'
import type { Output, Renderer } from './renderer.js'

/** One plan, laid out in one output style. It is printed once the file's names are chosen. */
export interface Section extends Namespace {
  /** `keepsMixins` asks for the state in which old and new users of a mixin both work. */
  print(renderer: Renderer, keepsMixins: boolean): Edit[]
  /** Imports that the template uses, although no script does any more. */
  keptImports?: Binding[]
  /** Why the plan, as it is laid out and named, does not work in this style. */
  reject?(): Diagnostic | undefined
}

/** Inserts statements above the one that holds the node, and above its comments. */
export function insertAbove(output: Output, node: Node, printed: string): Edit[] {
  const from = startWithComments(output, topStatement(node))
  const indent = indentAt(output.text, from)
  const at = startsLine(output.text, from)
    ? Math.max(lineStart(output.text, from), output.text[0] === '\uFEFF' ? 1 : 0)
    : from
  return printed
    ? [{ start: at, end: at, code: [at === from && indent ? '' : indent, [printed], '\n\n'], isVerbatim: true }]
    : []
}

export const printHoisted = (renderer: Renderer, plan: Plan): string => printBody(renderer, plan.hoisted, [])
