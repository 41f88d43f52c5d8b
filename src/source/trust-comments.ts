// `// vue-setupify-trust: reason` answers for the next line of code, and in markup for all of the next opening tag.
import type { Range } from '../syntax/ast.js'
import { whitespaceAfter } from '../syntax/ranges.js'
import { findBlock, scriptsOf, type SourceFile } from './file.js'

export const TRUST_MARK = 'vue-setupify-trust'

const IN_MARKUP = new RegExp(String.raw`<!--\s*${TRUST_MARK}[^]*?-->|(?<=^[ \t]*)//-?\s*${TRUST_MARK}.*`, 'gm')
const OPENING_TAG = /<[a-zA-Z](?:"[^"]*"|'[^']*'|[^"'>])*>/y

function coveredAfter(text: string, comment: Range, comments: readonly Range[], isMarkup: boolean): Range {
  let from = comment.end + whitespaceAfter(text, comment.end).length
  for (const other of comments) if (other.start === from) from = other.end + whitespaceAfter(text, other.end).length
  OPENING_TAG.lastIndex = from
  const lastLine = text.indexOf('\n', from + ((isMarkup && OPENING_TAG.exec(text)?.[0].length) || 0))
  return { start: from, end: lastLine < 0 ? text.length : lastLine }
}

/** `file` is missing for a text that is no source or does not parse. Such a text is one doubt, which any comment in it answers. */
export function trustedRanges(text: string, file: SourceFile | undefined): Range[] {
  const scripts = file ? scriptsOf(file) : []
  const isInScript = (at: number): boolean => scripts.some(({ range }) => range.start <= at && at < range.end)
  const inMarkup = [...text.matchAll(IN_MARKUP)]
    .filter(({ index }) => !isInScript(index))
    .map(({ index, 0: { length } }) => ({ start: index, end: index + length }))
  if (!file) return inMarkup.length ? [{ start: 0, end: text.length }] : []
  const comments = scripts.flatMap((script) => script.comments)
  const isAnswer = ({ start, end }: Range): boolean =>
    text
      .slice(start + 2, end)
      .replace(/^[\s*]+/, '')
      .startsWith(TRUST_MARK)
  // Markup in another language has its doubts at the start of its block.
  const block = file.template?.isEditable ? undefined : findBlock(file, 'template')?.outer
  return [
    ...comments.filter(isAnswer).map((comment) => coveredAfter(text, comment, comments, false)),
    ...inMarkup.map((comment) => block ?? coveredAfter(text, comment, inMarkup, true)),
  ]
}
