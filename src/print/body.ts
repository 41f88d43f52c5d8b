import { sliceOf } from '../plan/code.js'
import { PHASES, type Item } from '../plan/items.js'
import type { Range } from '../syntax/ast.js'
import { firstFrom, startingIn } from '../syntax/ranges.js'
import type { Renderer } from './renderer.js'

interface Printed {
  item: Item
  text: string
  above: Range[]
  beside: Range[]
  below: Range[]
  children?: Printed[]
}

/** Declarations of these phases stand together as they did in their option. */
const LIST_PHASES = [
  'context',
  'inject',
  'field',
  'input',
  'templateRef',
  'data',
  'provideBeforeWatch',
  'provide',
  'composable',
]

const hasBlankLine = (text: string): boolean => /\n[ \t]*\r?\n/.test(text)

/** Prints the items of a function, and gives each comment that was not copied with its code to the item it belongs to. */
class BodyPrinter {
  readonly #placed: (Range & { printed: Printed })[] = []
  readonly #text: string
  readonly unplaced: Range[] = []

  constructor(readonly renderer: Renderer) {
    this.#text = renderer.output.text
  }

  prepare(items: readonly Item[]): Printed[] {
    return items.map((item) => {
      const printed: Printed = {
        item,
        text: item.group ? '' : this.renderer.print(item.code),
        above: [],
        beside: [],
        below: [],
      }
      if (item.group) printed.children = this.prepare(item.group.items)
      if (item.origin) this.#placed.push({ ...item.origin, printed })
      return printed
    })
  }

  placeComments(regions: readonly Range[]): void {
    const { comments, printedComments } = this.renderer.output
    this.#placed.sort((a, b) => a.start - b.start)
    for (const region of regions) {
      for (const comment of startingIn(comments, region))
        if (!printedComments.has(comment)) this.#place(comment, region)
    }
  }

  #place(comment: Range, region: Range): void {
    this.renderer.output.printedComments.add(comment)
    const index = firstFrom(this.#placed, comment.start)
    const [before, after] = [this.#placed[index - 1], this.#placed[index]].map((near) =>
      near && near.start >= region.start && near.start < region.end ? near : undefined,
    )
    const code = before?.printed.item.code
    const codeEnd = typeof code === 'object' && 'kind' in code && code.kind === 'slice' ? code.end : (before?.end ?? 0)
    if (before && comment.start < codeEnd) before.printed.above.push(comment)
    else if (
      before &&
      !this.#text.slice(comment.start < before.end ? codeEnd : before.end, comment.start).includes('\n')
    )
      before.printed.beside.push(comment)
    else if (after && !(before && comment.start < before.end)) after.printed.above.push(comment)
    else (before?.printed.below ?? this.unplaced).push(comment)
  }

  comment({ start, end }: Range): string {
    return this.renderer.print(sliceOf(start, end))
  }

  /** A comment with the line break after it, or the blank line that set it apart. */
  heading(comment: Range): string {
    return (
      this.comment(comment) +
      (/^[ \t]*\r?\n[ \t]*\r?\n/.test(this.#text.slice(comment.end, comment.end + 200)) ? '\n\n' : '\n')
    )
  }

  #isTight(previous: Printed, next: Printed): boolean {
    const [from, to] = [previous.item.origin, next.item.origin]
    if (previous.item.feature !== next.item.feature) return false
    const isOfFeature =
      next.item.feature !== undefined &&
      !previous.text.includes('\n') &&
      !next.text.includes('\n') &&
      !previous.children &&
      !next.children
    if (previous.item.phase !== next.item.phase) return isOfFeature && next.item.phase === 'computed'
    const isOneLine = ({ text, item }: Printed): boolean =>
      !text.includes('\n') && !(item.origin && this.#text.slice(item.origin.start, item.origin.end).includes('\n'))
    const areStatements =
      (!previous.item.isEntry &&
        typeof previous.item.code === 'object' &&
        'kind' in previous.item.code &&
        previous.item.code.kind === 'slice') ||
      previous.children ||
      next.children
    if (from && to && from.end <= to.start && hasBlankLine(this.#text.slice(from.end, to.start))) return false
    if (!areStatements && from && to && LIST_PHASES.includes(next.item.phase) && next.item.phase !== 'composable')
      return true
    return !areStatements && isOneLine(previous) && isOneLine(next)
  }

  join(items: readonly Printed[]): string {
    const { style } = this.renderer
    const parts: string[] = []
    for (const [index, printed] of items.entries()) {
      const { item, children, above, beside, below } = printed
      let text = children && item.group ? this.renderer.print(item.group.wrap([this.join(children)])) : printed.text
      if (item.isEntry) text += index < items.length - 1 ? ',' : style.trailingComma
      else if (!style.semicolon && /^[[(`]/.test(text)) text = `;${text}`
      const previous = items[index - 1]
      if (previous) parts.push(this.#isTight(previous, printed) ? '\n' : '\n\n')
      parts.push(...above.map((comment) => this.heading(comment)), text)
      parts.push(
        ...beside.map((comment) => ` ${this.comment(comment)}`),
        ...below.map((comment) => `\n${this.comment(comment)}`),
      )
    }
    return parts.join('')
  }
}

/** `regions` are the parts of the original that go away, and whose comments have to be found a place. */
export function printBody(renderer: Renderer, items: readonly Item[], regions: readonly Range[]): string {
  const printer = new BodyPrinter(renderer)
  const grouped = items.filter(({ rank }) => rank !== undefined).sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0))
  const printed = printer.prepare(
    PHASES.flatMap((phase) => [
      ...(phase === 'data' ? grouped : []),
      ...items.filter((item) => item.phase === phase && item.rank === undefined),
    ]),
  )
  printer.placeComments(regions)
  const loose = printer.unplaced.map((comment) => printer.comment(comment)).join('\n')
  return [loose, printer.join(printed)].filter(Boolean).join('\n\n')
}
