import { scriptsOf, type SourceFile } from './file.js'

const WIDTHS = [80, 100, 120]
/** A shorter script says too little of its width. */
const MIN_LINES = 25

/** The narrowest of the common widths that nearly all lines of the scripts keep to. */
export function widthOf(file: SourceFile): number {
  const lines = scriptsOf(file).flatMap(({ range }) => file.text.slice(range.start, range.end).split(/\r?\n/))
  const fits = (width: number): boolean => lines.filter(({ length }) => length > width).length * 50 <= lines.length
  return lines.length < MIN_LINES ? 100 : (WIDTHS.find(fits) ?? 120)
}
