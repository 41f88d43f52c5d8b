import { CATALOGUE } from '../findings/catalogue.js'
import type { Diagnostic } from '../findings/diagnostic.js'
import type { Edit } from '../plan/code.js'
import { scriptsOf, type SourceFile } from '../source/file.js'
import { holds, start, walk, type Node } from '../syntax/ast.js'
import { indentAt, lineStart, startsLine, wholeLines } from '../syntax/ranges.js'

export const TODO_MARK = '// TODO(vue-setupify):'
/** These say something about the run, not about the code. */
const PASSING = [
  'uncommitted-changes',
  'git-failed',
  'outside-repository',
  'unknown-version',
  'write-failed',
  'missing-plugin',
  'mixin-not-editable',
  'unsupported-encoding',
]

/** The innermost statement or entry around the offset that starts a line. A comment above it is always a comment. */
function anchorFor(file: SourceFile, at: number): number | undefined {
  let anchor: Node | undefined
  const program = file.script?.program
  if (!program) return undefined
  walk(program, (node) => {
    if (node !== program && (!holds(node, at) || node.type === 'TemplateLiteral' || node.type.startsWith('JSX')))
      return false
    const isUnit =
      /(Statement|Declaration|^ObjectProperty|^ObjectMethod)$/.test(node.type) && node.type !== 'BlockStatement'
    if (isUnit && startsLine(file.text, start(node))) anchor = node
    return true
  })
  anchor ??= program.body.find((node) => node.type === 'ExportDefaultDeclaration')
  return anchor && aboveDirectives(file, start(anchor))
}

const FOR_NEXT_LINE = /^\/[/*]+\s*(@ts-(expect-error|ignore)|[\w-]+-(ignore|disable-next-line)|\w+ ignore)\b/

/** A comment such as `@ts-expect-error` has to stay right above its line. */
function aboveDirectives({ text, script }: Pick<SourceFile, 'text' | 'script'>, at: number): number {
  const above = script?.comments.findLast((comment) => comment.end <= at)
  const isDirective =
    above &&
    startsLine(text, above.start) &&
    !text.slice(above.end, at).trim() &&
    FOR_NEXT_LINE.test(text.slice(above.start, above.end))
  return isDirective ? aboveDirectives({ text, script }, above.start) : at
}

/** The file with one comment for each blocker, and none for a blocker that is gone. `adds` is false to remove only. */
export function withTodos(file: SourceFile, diagnostics: readonly Diagnostic[], adds: boolean): string {
  const { text } = file
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n'
  const blockers = diagnostics.filter(({ code }) => CATALOGUE[code].severity === 'blocker' && !PASSING.includes(code))
  const lineFor = ({ code }: Diagnostic): string => `${TODO_MARK} ${code}. ${CATALOGUE[code].title}.`
  const existing = scriptsOf(file)
    .flatMap(({ comments }) => comments)
    .filter((comment) => text.startsWith(TODO_MARK, comment.start))
  const stale = adds
    ? existing
    : existing.filter((comment) => !blockers.some((diagnostic) => text.startsWith(lineFor(diagnostic), comment.start)))
  const edits: (Edit & { code: string })[] = stale.map((comment) => ({ ...wholeLines(text, comment), code: '' }))
  const placed = new Set<string>()
  for (const diagnostic of adds ? blockers : []) {
    const anchor = anchorFor(file, diagnostic.at)
    if (anchor === undefined || placed.has(`${anchor} ${diagnostic.code}`)) continue
    placed.add(`${anchor} ${diagnostic.code}`)
    const at = startsLine(text, anchor) ? Math.max(lineStart(text, anchor), text[0] === '\uFEFF' ? 1 : 0) : anchor
    edits.push({
      start: at,
      end: at,
      code: `${startsLine(text, anchor) ? indentAt(text, anchor) : lineEnd}${lineFor(diagnostic)}${lineEnd}`,
    })
  }
  return edits
    .sort((a, b) => a.start - b.start)
    .reduceRight((result, edit) => result.slice(0, edit.start) + edit.code + result.slice(edit.end), text)
}
