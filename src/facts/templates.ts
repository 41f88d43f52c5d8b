// A file's templates, wherever they are written: in its block, in another file, or in a `template` string.
import { detachedTemplate, findBlock, type SourceFile } from '../source/file.js'
import { DECLARATIVE_OPTIONS, STATEFUL_OPTIONS } from '../source/option-names.js'
import type { Template } from '../source/template.js'
import {
  calleeName,
  end,
  findValue,
  isCall,
  isEntry,
  keyName,
  keysOf,
  parentOf,
  start,
  stringValue,
  valueOf,
  walk,
  type Node,
} from '../syntax/ast.js'
import { importOf, libraryExport } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'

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

export interface Templates {
  templates: Template[]
  /** The texts of those that cannot be parsed. */
  unreadable: string[]
  /** Some may hold a template ref, as far as their text shows. */
  mayHideRefs: boolean
  hasHiddenSetup: boolean
  compilesMarkup: boolean
  looseMarkup: string[]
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

export function templatesOf(file: SourceFile, source: TemplateSource): Templates {
  const script = findBlock(file, 'script')?.attributes.get('src')
  const found: Templates = {
    templates: [],
    unreadable: [],
    mayHideRefs: false,
    compilesMarkup: false,
    looseMarkup: [],
    hasHiddenSetup: !!script && (source.textOf(script)?.includes('setup') ?? true),
  }
  const add = (template: Template | undefined, text: string): void => {
    if (template) return void found.templates.push(template)
    found.unreadable.push(text)
    // Without markup of its own, the text only says where the template is.
    found.mayHideRefs ||= /\bref\b|\$[a-z]|\binclude\b/.test(text) || !text.includes('<')
  }
  const block = findBlock(file, 'template')
  if (block)
    add(file.template ?? externalTemplate(file, source), file.text.slice(block.content.start, block.content.end))
  const program = file.script?.program
  if (!program || !/template|compile|\$(parent|root|refs)/.test(file.text.slice(start(program), end(program))))
    return found
  const strings = new Set<Node>()
  const used = new Set<Node | undefined>()
  walk(program, (node) => {
    if (holdsMarkup(node)) strings.add(node)
    found.compilesMarkup ||= isCompileCall(node)
    const object = parentOf(node)
    if (
      !isEntry(node) ||
      keyName(node) !== 'template' ||
      object?.type !== 'ObjectExpression' ||
      !looksLikeOptions(object)
    )
      return
    const value = followConstants(valueOf(node))
    const imported = importOf(value)?.source
    const text =
      imported === undefined ? stringValue(value) : /\.html?(\?|$)/.test(imported) ? source.textOf(imported) : undefined
    const isMarkup = text !== undefined && !text.startsWith('#')
    if (isMarkup) used.add(value)
    found.compilesMarkup ||= text === undefined && imported === undefined
    if (isMarkup || keysOf(object).some((key) => STATEFUL_OPTIONS.has(key) || key === 'components'))
      add(
        isMarkup ? detachedTemplate(text, 'html', delimitersOf(object)) : undefined,
        file.text.slice(value.start ?? 0, value.end ?? 0),
      )
  })
  found.looseMarkup = [...strings]
    .filter((node) => !used.has(node))
    .map((node) => file.text.slice(node.start ?? 0, node.end ?? 0))
  return found
}
