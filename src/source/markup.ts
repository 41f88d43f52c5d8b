import type * as CompilerDom from '@vue/compiler-dom'
import type { CompilerError, ElementNode, ParserOptions, RootNode, TemplateChildNode } from '@vue/compiler-dom'
import type { Range } from '../syntax/ast.js'
import { load } from '../syntax/load.js'
import { SourceError } from './errors.js'
import { parseFragment } from './script.js'

export const dom = load('@vue/compiler-dom') as typeof CompilerDom

export interface Block {
  tag: string
  attributes: Map<string, string>
  content: Range
  /** The block with its tags. */
  outer: Range
}

export function parseMarkup(
  text: string,
  parseMode: 'sfc' | 'html',
  { onError = () => {}, delimiters }: Pick<ParserOptions, 'onError' | 'delimiters'> = {},
): RootNode {
  // Vue 3's parser throws on Vue 2's `v-bind.sync="x"`. The stand-in has the same length, so offsets hold.
  return dom.parse(text.replaceAll('v-bind.sync', 'v-bind.SYNC'), {
    parseMode,
    onError,
    delimiters,
    onWarn: () => {},
    comments: false,
  })
}

function toBlock(element: ElementNode): Block {
  const attributes = new Map<string, string>()
  for (const prop of element.props)
    if (prop.type === dom.NodeTypes.ATTRIBUTE) attributes.set(prop.name, prop.value?.content ?? '')
  const outer = { start: element.loc.start.offset, end: element.loc.end.offset }
  const inner = element.innerLoc
  const content =
    inner && !element.isSelfClosing
      ? { start: inner.start.offset, end: inner.end.offset }
      : { start: outer.end, end: outer.end }
  return { tag: element.tag, attributes, content, outer }
}

/** The first `{{` that is never closed, or only by the `}}` of an interpolation in a later element. */
function strayOpening(nodes: readonly TemplateChildNode[]): number | undefined {
  for (const node of nodes) {
    const { source, start } = node.loc
    const inner = node.type === dom.NodeTypes.INTERPOLATION ? source.slice(2, -2) : ''
    if (inner.includes('</') && !parseFragment(`(${inner}\n)`, 0)) return start.offset
    const at = node.type === dom.NodeTypes.ELEMENT ? strayOpening(node.children) : undefined
    if (at !== undefined) return at
  }
  return undefined
}

const MAX_STRAY_OPENINGS = 50

/** Vue 2 looks for interpolations between two tags, and shows a `{{` that has no end there as text. */
function parseAsVue2Does(text: string, tries = MAX_STRAY_OPENINGS): { root: RootNode; errors: CompilerError[] } {
  const errors: CompilerError[] = []
  const root = parseMarkup(text, 'sfc', { onError: (error) => errors.push(error) })
  const unclosed = errors.find(({ code }) => code === dom.ErrorCodes.X_MISSING_INTERPOLATION_END)?.loc?.start.offset
  const at = tries ? (strayOpening(root.children) ?? unclosed) : undefined
  return at === undefined || !text.startsWith('{{', at)
    ? { root, errors }
    : parseAsVue2Does(`${text.slice(0, at)}..${text.slice(at + 2)}`, tries - 1)
}

/** Splits a single-file component into its blocks, each with its markup. Errors inside the template are left to Vue: Vue 2 accepts much that Vue 3 does not. */
export function parseBlocks(text: string): Map<Block, TemplateChildNode[]> {
  const { root, errors } = parseAsVue2Does(text)
  const blocks = new Map(
    root.children
      .filter((child) => child.type === dom.NodeTypes.ELEMENT)
      .map((child) => [toBlock(child), child.children]),
  )
  for (const error of errors) {
    const offset = error.loc?.start.offset ?? 0
    const unclosed =
      error.code === dom.ErrorCodes.X_MISSING_END_TAG && [...blocks.keys()].find(({ outer }) => outer.start === offset)
    if (unclosed) throw new SourceError('syntax-error', `The <${unclosed.tag}> block has no end tag.`, offset)
    if (offset >= text.length) throw new SourceError('syntax-error', error.message, text.length)
  }
  return blocks
}
