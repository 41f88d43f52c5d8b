import { structuredPatch, type StructuredPatchHunk } from 'diff'
import type { Change } from './report.js'

/** Beyond this many changed lines, finding the smallest diff takes quadratic time. */
const MAX_EDIT_LENGTH = 3000

/** A path as git writes it in a header. */
function header(prefix: string, path: string): string {
  if (!/[\p{Cc}"\\]/u.test(path)) return `${prefix}${path}${path.includes(' ') ? '\t' : ''}`
  const octal = (char: string): string =>
    [...Buffer.from(char)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('')
  return `"${prefix}${path.replace(/["\\]/g, '\\$&').replace(/\p{Cc}/gu, octal)}"`
}

function wholeFileHunk(before: string, after: string): StructuredPatchHunk {
  const marked = (text: string, sign: string): string[] =>
    text
      .replace(/\n$/, '')
      .split('\n')
      .map((line) => sign + line)
  const ending = (text: string): string[] => (text.endsWith('\n') ? [] : ['\\ No newline at end of file'])
  const [removed, added] = [marked(before, '-'), marked(after, '+')]
  return {
    oldStart: 1,
    oldLines: removed.length,
    newStart: 1,
    newLines: added.length,
    lines: [...removed, ...ending(before), ...added, ...ending(after)],
  }
}

/** A unified diff that `git apply` takes in the working directory. */
export function unifiedDiff({ path, before, after }: Change): string {
  const hunks = structuredPatch('', '', before, after, '', '', { context: 3, maxEditLength: MAX_EDIT_LENGTH })
    ?.hunks ?? [wholeFileHunk(before, after)]
  const body = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${oldLines ? oldStart : oldStart - 1},${oldLines} +${newLines ? newStart : newStart - 1},${newLines} @@`,
    ...lines,
  ])
  return [`--- ${header('a/', path)}`, `+++ ${header('b/', path)}`, ...body, ''].join('\n')
}
