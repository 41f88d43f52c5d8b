import { diffArrays } from 'diff'
import { gather } from '../syntax/collections.js'

/** Beyond this many changed lines, finding the smallest diff takes quadratic time. */
const MAX_EDIT_LENGTH = 3000

export interface Line {
  sign: ' ' | '-' | '+'
  /** With its line break, if it has one. */
  text: string
}

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? []

/** The most lines that both texts hold in one order. A line that only one has, as most that move do, is left out of the search. */
function commonLines(before: string[], after: string[]): string[] {
  // Numbers compare faster than lines do.
  const numbers = new Map(before.map((line, index) => [line, index]))
  const now = after.map((line) => numbers.get(line)).filter((number) => number !== undefined)
  const kept = new Set(now)
  const old = before.map((line) => numbers.get(line)!).filter((number) => kept.has(number))
  const parts = diffArrays(old, now, { maxEditLength: MAX_EDIT_LENGTH }) ?? []
  return gather(parts, ({ added, removed, value }) => (added || removed ? [] : value)).map((number) => before[number]!)
}

/** Every line of both texts, in the order of a diff. */
export function lineChanges(beforeText: string, afterText: string): Line[] {
  const [before, after] = [linesOf(beforeText), linesOf(afterText)]
  const lines: Line[] = []
  const take = (source: string[], from: number, to: number, sign: Line['sign']): number => {
    for (const text of source.slice(from, to)) lines.push({ sign, text })
    return to + 1
  }
  let [old, current] = [0, 0]
  for (const text of commonLines(before, after)) {
    old = take(before, old, before.indexOf(text, old), '-')
    current = take(after, current, after.indexOf(text, current), '+')
    lines.push({ sign: ' ', text })
  }
  take(before, old, before.length, '-')
  take(after, current, after.length, '+')
  return lines
}
