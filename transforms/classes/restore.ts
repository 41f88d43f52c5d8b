// The way back from the text that was converted to the text that the user has.

import {
  end,
  findValue,
  FIXED_BREAK,
  start,
  stringValue,
  textOf,
  topStatement,
  type Definition,
  type Range,
} from '../../src/api.js'
import type { ClassFile, RewrittenClass } from './class-file.js'
import { withoutLeftovers } from './leftovers.js'

/** A text without its whitespace, and where each of its characters was. */
function squeeze(text: string): { text: string; offsets: number[] } {
  return { text: text.replace(/\s/g, ''), offsets: [...text.matchAll(/\S/g)].map(({ index }) => index) }
}

const indexFrom = (offsets: readonly number[], offset: number): number => {
  const index = offsets.findIndex((at) => at >= offset)
  return index < 0 ? offsets.length : index
}

/** Where a printed piece stands in a text, however it is indented there. */
function locate(haystack: ReturnType<typeof squeeze>, piece: string): Range | undefined {
  const needle = piece.replaceAll(FIXED_BREAK, '').replace(/\s/g, '')
  const index = haystack.text.indexOf(needle)
  return index < 0 ? undefined : { start: index, end: index + needle.length }
}

/** The class that a definition was written as. */
export function findClass(classFile: ClassFile | undefined, { file, object }: Definition): RewrittenClass | undefined {
  const all = classFile?.classes ?? []
  const name = stringValue(findValue(object, 'name'))
  const top = topStatement(object)
  return all.find(
    ({ node, statements }) =>
      (node.id && node.id.name === name) ||
      statements[0]?.text.replace(/\s/g, '').startsWith(textOf(file, top).replace(/\s/g, '')),
  )
}

/** Puts back each class whose options were left alone. Gives nothing if one that has to stay a class was changed. */
export function restoreClasses(
  classFile: ClassFile,
  converted: string,
  isKept: (rewritten: RewrittenClass) => boolean,
): string | undefined {
  let text = converted
  for (const rewritten of classFile.classes.filter(isKept)) {
    for (const { range, text: piece } of rewritten.statements) {
      const squeezed = squeeze(text)
      const found = locate(squeezed, piece)
      if (!found && !rewritten.isInterchangeable) return undefined
      if (!found) break
      text =
        text.slice(0, squeezed.offsets[found.start]) +
        classFile.original.text.slice(range.start, range.end) +
        text.slice((squeezed.offsets[found.end - 1] ?? 0) + 1)
    }
  }
  return withoutLeftovers(classFile, text)
}

/** Turns an offset of the rewritten text into one of the original. Copied code differs in its whitespace alone. */
export function originalOffset({ text, original, classes }: ClassFile, offset: number): number {
  if (text.slice(0, offset + 1) === original.text.slice(0, offset + 1)) return offset
  if (text.slice(offset) === original.text.slice(offset - text.length))
    return original.text.length - text.length + offset
  const [from, to] = [squeeze(text), squeeze(original.text)]
  const index = indexFrom(from.offsets, offset)
  const [trace] = classes
    .flatMap(({ traces }) => traces)
    .flatMap(({ text: piece, origin }) => {
      const range = locate(from, piece)
      return range && range.start <= index && index < range.end ? [{ ...range, origin }] : []
    })
    .sort((a, b) => a.end - a.start - (b.end - b.start))
  const owner =
    classes.find(({ statements }) => (locate(from, statements[0]?.text ?? '')?.end ?? 0) > index) ?? classes.at(-1)
  const origin = trace?.origin ?? owner?.node
  if (!origin) return 0
  const head = 'key' in origin ? origin.key : origin.type === 'ClassDeclaration' ? (origin.id ?? origin) : origin
  // The same few characters, as many times from the end of the member.
  const sample = from.text.slice(index, Math.min(index + 12, trace?.end ?? index))
  const later = sample ? from.text.slice(index + 1, trace?.end).split(sample).length - 1 : 0
  const [first, last] = [indexFrom(to.offsets, start(head)), indexFrom(to.offsets, end(origin))]
  let at = last
  for (let count = 0; count <= later && at > first; count++)
    at = to.text.lastIndexOf(sample, Math.min(at - 1, last - sample.length))
  return sample && at >= first ? (to.offsets[at] ?? 0) : start(head)
}
