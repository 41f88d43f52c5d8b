import type picocolors from 'picocolors'
import { printable } from './summary.js'

export type Colors = ReturnType<typeof picocolors.createColors>

const FRAME_WIDTH = 100

/** One line of a file, with a mark below it where the column is known. */
export function codeFrame(
  source: string | undefined,
  { line, column }: { line: number; column?: number },
  colors: Colors,
): string[] {
  const lines = source?.replace(/^\uFEFF/, '').split('\n', line)
  const text = lines?.[line - 1]?.trimEnd()
  if (!text || (line === 1 && column === 1)) return []
  const indent = text.length - text.trimStart().length
  const from = column ? Math.max(Math.min(indent, column - 1), column - FRAME_WIDTH + 20) : indent
  const show = (piece: string): string => printable(piece.replaceAll('\t', ' '))
  const code = `    ${colors.dim(`${line} |`)} ${show(text.slice(from, from + FRAME_WIDTH))}`
  if (!column) return [code]
  const gutter = ' '.repeat(String(line).length)
  return [
    code,
    `    ${colors.dim(`${gutter} |`)} ${' '.repeat(show(text.slice(from, column - 1)).length)}${colors.red('^')}`,
  ]
}
