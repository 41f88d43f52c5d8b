// A file's templates, wherever they are written: in its block, in another file, or in a `template` string.
import { SourceError } from '../source/errors.js'
import { detachedTemplate, findBlock, parseFile, type SourceFile } from '../source/file.js'
import { DECLARATIVE_OPTIONS, STATEFUL_OPTIONS } from '../source/option-names.js'
import { Expression, type Template } from '../source/template.js'
import {
  calleeName,
  findValue,
  isCall,
  isEntry,
  keyName,
  keysOf,
  parentOf,
  rangeOf,
  start,
  stringValue,
  textOf,
  valueOf,
  type Entry,
  type Node,
  type Range,
} from '../syntax/ast.js'
import { importOf, libraryExport } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import { findInCode, wordOf } from './words.js'

export interface TemplateSource {
  /** The text of the file that a specifier means. */
  textOf(specifier: string): string | undefined
}

export function delimitersOf(options: Node): [string, string] | undefined {
  const list = findValue(options, 'delimiters') ?? findValue(findValue(options, 'compilerOptions'), 'delimiters')
  const [open, close] = list?.type === 'ArrayExpression' ? list.elements.map(stringValue) : []
  return open && close ? [open, close] : undefined
}

export function externalTemplate(file: SourceFile, { textOf }: TemplateSource): Template | undefined {
  const attributes = findBlock(file, 'template')?.attributes
  const source = attributes?.get('src')
  const text = source && textOf(source)
  return source && text
    ? detachedTemplate(text, attributes?.get('lang') || (source.endsWith('.pug') ? 'pug' : 'html'))
    : undefined
}

const looksLikeOptions = (object: Node): boolean =>
  keysOf(object).length === 1 ||
  keysOf(object).some(
    (key) =>
      key !== 'template' &&
      key !== 'name' &&
      (STATEFUL_OPTIONS.has(key) || DECLARATIVE_OPTIONS.has(key) || key === 'setup'),
  )

export interface PlacedTemplate {
  template: Template
  /** An offset of the template as one of the file. Markup from elsewhere stands as a whole where it is taken in. */
  offsetOf(at: number): number
}

export interface PlacedText {
  text: string
  at: number
}

export interface Templates {
  templates: PlacedTemplate[]
  /** The templates, and the single expressions, that cannot be parsed. */
  unreadable: (PlacedText & { isWhole: boolean })[]
  /** Where such markup may hold a template ref, as far as its text shows. */
  hidesRefsAt: number[]
  /** The `<script src>` that may have a setup. */
  hiddenSetupAt: number | undefined
  /** Where it makes a component out of markup that is only known at run time. */
  compilesAt: number[]
  /** Strings that hold markup, and are not seen to be a template. */
  looseMarkup: PlacedText[]
}

/** Whether it is a string with markup that reaches for other instances. */
function holdsMarkup(node: Node): boolean {
  const text =
    node.type === 'TemplateLiteral'
      ? node.quasis.map(({ value }) => value.raw).join('')
      : node.type === 'StringLiteral'
        ? node.value
        : ''
  return /\$(parent|root|refs)\b/.test(text) && /<\w|\{\{/.test(text)
}

const isCompileCall = (node: Node): boolean =>
  isCall(node) && calleeName(node) === 'compile' && libraryExport(node.callee)?.source === 'vue'

/** Whether a script that is kept in another file may have a setup. */
function mayHaveSetup(specifier: string, source: TemplateSource): boolean {
  const text = source.textOf(specifier)
  if (text === undefined || !text.includes('setup')) return text === undefined
  try {
    const script = parseFile(specifier.replace(/(?<!\.[cm]?[jt]sx?)$/, '.js'), text)
    return !!findInCode(script, (node) => !!wordOf(node)?.includes('setup'))
  } catch (error) {
    if (error instanceof SourceError) return true
    throw error
  }
}

export class TemplateCollector {
  readonly #found: Templates
  readonly #strings = new Set<Node>()
  readonly #used = new Set<Node>()

  constructor(
    readonly file: SourceFile,
    readonly source: TemplateSource,
  ) {
    const [script, block] = [findBlock(file, 'script'), findBlock(file, 'template')]
    const specifier = script?.attributes.get('src')
    const hiddenSetupAt = specifier && mayHaveSetup(specifier, source) ? script?.outer.start : undefined
    this.#found = { templates: [], unreadable: [], hidesRefsAt: [], compilesAt: [], looseMarkup: [], hiddenSetupAt }
    if (block) this.#add(file.template ?? externalTemplate(file, source), block.content)
  }

  /** For the nodes of the plain script. */
  visit(node: Node): void {
    if (holdsMarkup(node)) this.#strings.add(node)
    else if (isCompileCall(node)) this.#found.compilesAt.push(start(node))
    else if (isEntry(node) && keyName(node) === 'template') this.#option(node)
  }

  finish(): Templates {
    const loose = [...this.#strings].filter((node) => !this.#used.has(node))
    const found = {
      ...this.#found,
      looseMarkup: loose.map((node) => ({ text: textOf(this.file, node), at: start(node) })),
    }
    for (const { template, offsetOf } of found.templates) {
      Expression.parseAll(template.expressions)
      for (const { parsed, text, offset } of template.expressions)
        if (!parsed) found.unreadable.push({ text, at: offsetOf(offset), isWhole: false })
    }
    for (const { text, at, isWhole } of found.unreadable) {
      // Without markup of its own, the text only says where the template is.
      const mayHoldRef = isWhole && (/\bref\b|\binclude\b/.test(text) || !text.includes('<'))
      if (mayHoldRef || /\$[a-z]/.test(text)) found.hidesRefsAt.push(at)
    }
    return found
  }

  #add(template: Template | undefined, { start: at, end: to }: Range): void {
    if (template) this.#found.templates.push({ template, offsetOf: (offset) => (template.isEditable ? offset : at) })
    else this.#found.unreadable.push({ text: this.file.text.slice(at, to), at, isWhole: true })
  }

  #option(entry: Entry): void {
    const object = parentOf(entry)
    if (object?.type !== 'ObjectExpression' || !looksLikeOptions(object)) return
    const value = followConstants(valueOf(entry))
    const imported = importOf(value)?.source
    const text =
      imported === undefined
        ? stringValue(value)
        : /\.html?(\?|$)/.test(imported)
          ? this.source.textOf(imported)
          : undefined
    const isMarkup = text !== undefined && !text.startsWith('#')
    if (isMarkup) this.#used.add(value)
    if (text === undefined && imported === undefined) this.#found.compilesAt.push(start(entry))
    if (isMarkup || keysOf(object).some((key) => STATEFUL_OPTIONS.has(key) || key === 'components'))
      this.#add(isMarkup ? detachedTemplate(text, 'html', delimitersOf(object)) : undefined, rangeOf(value))
  }
}
