import type * as t from '@babel/types'
import { extname } from 'node:path'
import { consumerOf, type Node } from '../syntax/ast.js'
import type { Binding } from '../syntax/scopes.js'
import { SourceError } from './errors.js'
import { parseBlocks, parseMarkup, type Block } from './markup.js'
import { flattenPug } from './pug.js'
import { parseScript, tooDeep, type Script } from './script.js'
import { readTemplate, type Template } from './template.js'

export interface SourceFile {
  path: string
  text: string
  isSfc: boolean
  blocks: Block[]
  /** A whole script file, or the plain `<script>` block. */
  script: Script | undefined
  setupScript: Script | undefined
  /** Missing where there is none, or where it cannot be read. */
  template: Template | undefined
}

const MAX_MARKUP_LENGTH = 2 * 1024 * 1024

export const findBlock = (file: Pick<SourceFile, 'blocks'>, tag: string): Block | undefined =>
  file.blocks.find((block) => block.tag === tag && !(tag === 'script' && block.attributes.has('setup')))

export const findSetupBlock = (file: Pick<SourceFile, 'blocks'>): Block | undefined =>
  file.blocks.find((block) => block.tag === 'script' && block.attributes.has('setup'))

/** Spares parsing the texts that cannot have one. An attribute before `setup` may hold a `>`. */
export const mayHaveSetupBlock = (text: string): boolean => /<script(?:[^>"']|"[^"]*"|'[^']*')*setup/.test(text)

export const scriptsOf = (file: SourceFile): Script[] => [file.script, file.setupScript].filter((script) => !!script)

/** Where a global pattern first matches outside the comments of the scripts and the markup, or -1. */
export function searchOutsideComments(file: SourceFile, pattern: RegExp): number {
  const scripts = scriptsOf(file)
  const isInScript = (at: number): boolean => scripts.some(({ range }) => range.start <= at && at < range.end)
  const inMarkup = [...(file.isSfc ? file.text.matchAll(/(?<=^|[\s>])<!--[^]*?-->/g) : [])]
    .filter(({ index }) => !isInScript(index))
    .map(({ index, 0: { length } }) => ({ start: index, end: index + length }))
  const comments = [...scripts.flatMap((script) => script.comments), ...inMarkup]
  const isCode = ({ index }: RegExpExecArray): boolean =>
    !comments.some(({ start, end }) => start <= index && index < end)
  return [...file.text.matchAll(pattern)].find(isCode)?.index ?? -1
}

/** A template that stands outside the component's markup: in Pug, in a string or in another file. */
export function detachedTemplate(source: string, lang: string, delimiters?: [string, string]): Template | undefined {
  const html = lang === 'pug' || lang === 'jade' ? flattenPug(source) : lang === 'html' ? source : undefined
  return html === undefined ? undefined : readTemplate(parseMarkup(html, 'html', { delimiters }).children, false)
}

function parseBlock(text: string, block: Block | undefined): Script | undefined {
  if (!block || block.attributes.has('src')) return undefined
  const lang = block.attributes.get('lang') || 'js'
  if (['js', 'jsx', 'ts', 'tsx', 'babel', 'javascript'].includes(lang)) return parseScript(text, block.content, lang)
  if (lang === 'typescript') return parseScript(text, block.content, 'ts')
  throw new SourceError(
    'syntax-error',
    `The script's language "${lang}" is neither JavaScript nor TypeScript.`,
    block.outer.start,
  )
}

function parseTemplate(
  text: string,
  block: Block | undefined,
  markup: ReturnType<typeof parseBlocks>,
): Template | undefined {
  if (!block || block.attributes.has('src')) return undefined
  const lang = block.attributes.get('lang') || 'html'
  return lang === 'html'
    ? readTemplate(markup.get(block) ?? [], true)
    : detachedTemplate(text.slice(block.content.start, block.content.end), lang)
}

export function parseFile(path: string, text: string, skipsTemplate = false): SourceFile {
  if (!path.endsWith('.vue')) {
    const script = parseScript(text, { start: text[0] === '\uFEFF' ? 1 : 0, end: text.length }, extname(path).slice(1))
    return { path, text, isSfc: false, blocks: [], script, setupScript: undefined, template: undefined }
  }
  try {
    if (
      text.length > MAX_MARKUP_LENGTH &&
      text.lastIndexOf('</template>') - text.indexOf('<template') > MAX_MARKUP_LENGTH
    )
      throw new SourceError('file-too-large', 'The template is longer than 2 MiB.', 0)
    const markup = parseBlocks(text)
    const blocks = [...markup.keys()]
    const setupScript = parseBlock(text, findSetupBlock({ blocks }))
    if (setupScript) setupScript.scopes.top.isShown = true
    const script = parseBlock(text, findBlock({ blocks }, 'script'))
    if (script) script.scopes.top.isInComponentFile = true
    return {
      path,
      text,
      isSfc: true,
      blocks,
      script,
      setupScript,
      template: skipsTemplate ? undefined : parseTemplate(text, findBlock({ blocks }, 'template'), markup),
    }
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(0) : error
  }
}

/** The call of a compiler macro in a `<script setup>` block. */
export function findMacro(file: SourceFile, name: string): t.CallExpression | undefined {
  const [reference] = file.setupScript?.scopes.free.get(name) ?? []
  const call = reference && consumerOf(reference)
  return call?.type === 'CallExpression' ? call : undefined
}

/** The call of a macro, or of the `withDefaults()` around it. */
export function macroValue(call: t.CallExpression): Node {
  const outer = consumerOf(call)
  return outer?.type === 'CallExpression' ? outer : call
}

/** The variable that a template with `<script setup>` reads under this name. */
export const topBindingOf = (file: SourceFile, name: string): Binding | undefined =>
  (file.setupScript ? scriptsOf(file) : []).map(({ scopes }) => scopes.top.bindings.get(name)).findLast(Boolean)
