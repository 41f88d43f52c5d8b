import type { Range } from './ast.js'

/** The index of the first item that starts at or after the offset, in a list sorted by start. */
export function firstFrom(sorted: readonly Range[], offset: number): number {
  let [low, high] = [0, sorted.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (sorted[middle]!.start < offset) low = middle + 1
    else high = middle
  }
  return low
}

export const startingIn = <T extends Range>(sorted: readonly T[], range: Range): T[] =>
  sorted.slice(firstFrom(sorted, range.start), firstFrom(sorted, range.end))

export const lineStart = (text: string, offset: number): number => (offset ? text.lastIndexOf('\n', offset - 1) + 1 : 0)

export function skipSpaces(text: string, offset: number): number {
  while (text[offset] === ' ' || text[offset] === '\t') offset++
  return offset
}

/** The indentation of the line that holds the offset. */
export function indentAt(text: string, offset: number): string {
  const from = lineStart(text, offset)
  return text.slice(from, skipSpaces(text, from))
}

export const startsLine = (text: string, offset: number): boolean => skipSpaces(text, lineStart(text, offset)) >= offset

/** The range with its indentation and line break, if it has its lines to itself. */
export function wholeLines(text: string, range: Range): Range {
  let after = skipSpaces(text, range.end)
  if (text[after] === '\r') after++
  const isAlone = startsLine(text, range.start) && (text[after] === '\n' || after === text.length)
  return isAlone ? { start: lineStart(text, range.start), end: Math.min(after + 1, text.length) } : range
}

export interface Position {
  line: number
  column: number
}

/** Turns offsets into lines and columns that start at 1. A byte-order mark takes no column. */
export function createLocator(text: string): (offset: number) => Position {
  const lines: Range[] = []
  for (let at = text[0] === '\uFEFF' ? 1 : 0; at > 0 || !lines.length; at = text.indexOf('\n', at) + 1)
    lines.push({ start: at, end: at })
  return (offset) => {
    const line = Math.max(1, firstFrom(lines, offset + 1))
    return { line, column: Math.max(1, offset - lines[line - 1]!.start + 1) }
  }
}

export const whitespaceAfter = (text: string, offset: number): string =>
  /^\s*/.exec(text.slice(offset, offset + 400))?.[0] ?? ''
