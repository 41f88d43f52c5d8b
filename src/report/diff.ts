import type { Range } from '../syntax/ast.js'
import { lineChanges, type Line } from './line-changes.js'
import type { Change } from './report.js'

const CONTEXT = 3

/** A path as git writes it in a header. */
function header(prefix: string, path: string): string {
  if (!/[\p{Cc}"\\]/u.test(path)) return `${prefix}${path}${path.includes(' ') ? '\t' : ''}`
  const octal = (char: string): string =>
    [...Buffer.from(char)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('')
  return `"${prefix}${path.replace(/["\\]/g, '\\$&').replace(/\p{Cc}/gu, octal)}"`
}

/** The stretches of changed lines, each with its context. */
function hunksOf(lines: readonly Line[]): Range[] {
  const hunks: Range[] = []
  for (const [index, { sign }] of lines.entries()) {
    if (sign === ' ') continue
    const last = hunks.at(-1)
    if (last && index - CONTEXT <= last.end) last.end = index + 1 + CONTEXT
    else hunks.push({ start: Math.max(0, index - CONTEXT), end: index + 1 + CONTEXT })
  }
  return hunks
}

const countOf = (lines: readonly Line[], skipped: Line['sign']): number =>
  lines.filter(({ sign }) => sign !== skipped).length

const printLine = ({ sign, text }: Line): string =>
  text.endsWith('\n') ? sign + text : `${sign}${text}\n\\ No newline at end of file\n`

/** With git's own header, `git apply` takes the path from the repository's root wherever it is run. */
function gitHeader({ path, existence }: Change): string {
  const mode = existence ? `${existence === 'created' ? 'new' : 'deleted'} file mode 100644\n` : ''
  return `diff --git ${header('a/', path).trimEnd()} ${header('b/', path).trimEnd()}\n${mode}`
}

/** A unified diff that `git apply` takes. `isFromElsewhere` says that its path does not start in the working directory. */
export function unifiedDiff(change: Change, isFromElsewhere = false): string {
  const { path, before, after, existence } = change
  const lines = lineChanges(before, after)
  let diff = `${isFromElsewhere ? gitHeader(change) : ''}--- ${existence === 'created' ? '/dev/null' : header('a/', path)}\n+++ ${existence === 'removed' ? '/dev/null' : header('b/', path)}\n`
  let [at, added] = [0, 0]
  let old = 0
  for (const { start, end } of hunksOf(lines)) {
    const hunk = lines.slice(start, end)
    const [oldCount, newCount] = [countOf(hunk, '+'), countOf(hunk, '-')]
    old += start - at
    const span = (from: number, count: number): string => `${count ? from + 1 : from},${count}`
    diff += `@@ -${span(old, oldCount)} +${span(old + added, newCount)} @@\n${hunk.map(printLine).join('')}`
    old += oldCount
    added += newCount - oldCount
    at = end
  }
  return diff
}
