import type { Range } from '../syntax/ast.js'
import { gather } from '../syntax/collections.js'
import { scriptsOf, type SourceFile } from './file.js'

const WIDTHS = [80, 100, 120]
/** A shorter script says too little of its width. */
const MIN_LINES = 25

function lineLengths(text: string, { start, end }: Range): number[] {
  const lengths: number[] = []
  let from = start
  for (let to = text.indexOf('\n', from); to >= 0 && to < end; to = text.indexOf('\n', (from = to + 1)))
    lengths.push(to - from - Number(text[to - 1] === '\r'))
  return [...lengths, end - from]
}

/** The narrowest of the common widths that nearly all lines of the scripts keep to. */
export function widthOf(file: SourceFile): number {
  const lines = gather(scriptsOf(file), ({ range }) => lineLengths(file.text, range))
  const fits = (width: number): boolean => lines.filter((length) => length > width).length * 50 <= lines.length
  return lines.length < MIN_LINES ? 100 : (WIDTHS.find(fits) ?? 120)
}
