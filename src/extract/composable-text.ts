// Prints the file of a new composable.
import type * as t from '@babel/types'
import { dirname, relative, resolve } from 'node:path'
import { inBraces, quotedIn } from '../idioms/declarations.js'
import { ownRange, withComments } from '../idioms/edits.js'
import type { TextEdit } from '../idioms/idiom.js'
import { styleOf, type Style } from '../print/style.js'
import { end, parentOf, start, textOf, walk, type Node, type Range } from '../syntax/ast.js'
import { groupBy } from '../syntax/collections.js'
import { indentAt } from '../syntax/ranges.js'
import type { Binding } from '../syntax/scopes.js'
import { toPosix } from '../workspace/paths.js'
import type { SetupBody } from './body.js'
import type { Part } from './parts.js'
import type { Seam } from './seam.js'

export interface Extraction {
  body: SetupBody
  moved: readonly Part[]
  seam: Seam
  name: string
  path: string
}

/** `{ a, b }` on one line where that fits, and else one entry on each. */
export function braced(
  style: Style,
  entries: readonly string[],
  indent: string,
  beside: number,
  separator = ',',
): string {
  const flat = inBraces(style, [entries.join(`${separator} `)])
  if (indent.length + beside + flat.length <= style.width && !flat.includes('\n')) return flat
  const [between, last] = separator === ',' ? [',', style.trailingComma] : [style.semicolon, style.semicolon]
  const lines = entries.map((entry) => indent + style.indent + entry)
  return `{${style.lineEnd}${lines.join(between + style.lineEnd)}${last}${style.lineEnd}${indent}}`
}

function importLines({ body: { file, env }, seam, path }: Extraction, style: Style): string[] {
  const statementOf = ({ declaration }: Binding): t.ImportDeclaration => parentOf(declaration) as t.ImportDeclaration
  const rebased = (source: string): string => {
    if (!source.startsWith('.') || dirname(path) === dirname(file.path)) return source
    const next = toPosix(relative(dirname(path), resolve(dirname(file.path), source))) || '.'
    return /^\.\.?(\/|$)/.test(next) ? next : `./${next}`
  }
  const from = (source: string, statement?: t.ImportDeclaration): string => {
    const attributes = statement?.attributes?.length
      ? file.text.slice(end(statement.source), end(statement)).replace(/;$/, '')
      : ''
    return ` from ${quotedIn(style, source)}${attributes}${style.semicolon}`
  }
  const lines = [
    ...groupBy(
      seam.imports.toSorted((a, b) => start(a.id) - start(b.id)),
      statementOf,
    ),
  ].map(([statement, bindings]) => {
    const texts = (isNamed: boolean): string[] =>
      bindings
        .filter(({ declaration }) => (declaration.type === 'ImportSpecifier') === isNamed)
        .map(({ declaration }) => textOf(file, declaration))
    const tail = from(rebased(statement.source.value), statement)
    const named = texts(true).length ? [braced(style, texts(true), '', tail.length + 12)] : []
    return `import ${statement.importKind === 'type' ? 'type ' : ''}${[...texts(false), ...named].join(', ')}${tail}`
  })
  const fromVue = [...new Set(seam.inputs.flatMap(({ type }) => type?.fromVue ?? []))].filter(
    (name) => !seam.imports.some((binding) => binding.name === name),
  )
  return [
    ...(fromVue.length ? [`import type ${inBraces(style, fromVue.sort())}${from(env.caps.apiModule)}`] : []),
    ...lines,
  ]
}

/** The statement with its comments, at another indentation. The lines of a string are its value, and stay. */
function reindented(
  { file }: SetupBody,
  statement: Node,
  indent: string,
  edits: readonly TextEdit[],
  prefix = '',
): string {
  const { text } = file
  const range = withComments(file, ownRange(file, statement))
  const margin = indentAt(text, start(statement))
  const strings: Range[] = []
  walk(
    statement,
    (node) =>
      void (
        (node.type === 'TemplateElement' || node.type === 'StringLiteral') &&
        strings.push({ start: start(node), end: end(node) })
      ),
  )
  const all = [...edits, { start: start(statement), end: start(statement), text: prefix }]
  for (let at = text.indexOf('\n', range.start); at >= 0 && at < range.end; at = text.indexOf('\n', at + 1)) {
    const own = indentAt(text, at + 1)
    const isBlank = '\r\n'.includes(text.charAt(at + 1 + own.length))
    if (!isBlank && !strings.some((string) => string.start <= at && at < string.end))
      all.push({ start: at + 1, end: at + 1 + Math.min(own.length, margin.length), text: indent })
  }
  let [result, at] = [indent, range.start]
  for (const edit of all
    .filter((other) => other.start >= range.start && other.end <= range.end)
    .sort((a, b) => a.start - b.start)) {
    result += text.slice(at, edit.start) + edit.text
    at = edit.end
  }
  return result + text.slice(at, range.end)
}

/** A prop that was a variable arrives as a computed. */
function propReads({ moved, seam }: Extraction): TextEdit[] {
  const props = seam.inputs.flatMap(({ binding, isProp }) => (isProp ? [binding] : []))
  return moved
    .flatMap(({ mentions }) => mentions)
    .filter(({ binding }) => binding && props.includes(binding))
    .map(({ id }) => {
      const parent = parentOf(id)
      const isShorthand = parent?.type === 'ObjectProperty' && parent.shorthand
      return { start: end(id), end: end(id), text: isShorthand ? `: ${id.name}.value` : '.value' }
    })
}

/** One input is the parameter itself, and several are the keys of one. */
function signatureOf(
  { body, seam: { inputs }, name }: Extraction,
  style: Style,
): { parameter: string; declaration: string[] } {
  const isTyped = body.script.isTypeScript
  const typed = (indent: string): string[] =>
    inputs.map(
      ({ binding, type }) => `${binding.name}: ${type?.text.replaceAll('\n', style.lineEnd + indent) ?? 'unknown'}`,
    )
  const names = inputs.map(({ binding }) => binding.name)
  if (inputs.length < 2) return { parameter: (isTyped ? typed(style.indent) : names).join(), declaration: [] }
  const typeName = `${name.replace(/^use/, '')}Inputs`
  const pattern = braced(style, names, '', name.length + 22 + (isTyped ? typeName.length : 0))
  return isTyped
    ? {
        parameter: `${pattern}: ${typeName}`,
        declaration: [`interface ${typeName} ${braced(style, typed(style.indent), '', Infinity, ';')}`],
      }
    : { parameter: pattern, declaration: [] }
}

export function printComposable(extraction: Extraction): string {
  const { body, moved, seam, name } = extraction
  const style = styleOf(body.file)
  const { lineEnd, indent } = style
  const edits = propReads(extraction)
  const printed = [...seam.services, ...moved].map((part) => ({
    part,
    text: reindented(body, part.statement, indent, edits),
  }))
  const statements = printed.map(({ part, text }, index) => {
    const previous = printed[index - 1]
    if (!previous) return text
    const isShort = !previous.text.includes('\n') && !text.includes('\n')
    const gap = body.file.text.slice(end(previous.part.statement), start(part.statement))
    const isTight =
      gap.trim() || start(part.statement) < start(previous.part.statement)
        ? isShort && previous.part.role === part.role
        : gap.split('\n').length <= 2
    return lineEnd.repeat(isTight ? 1 : 2) + text
  })
  const outputs = seam.outputs.map((binding) => binding.name)
  const result = outputs.length
    ? `${lineEnd}${lineEnd}${indent}return ${braced(style, outputs, indent, 8)}${style.semicolon}`
    : ''
  const { parameter, declaration } = signatureOf(extraction, style)
  const types = seam.types
    .toSorted((a, b) => start(a.binding.id) - start(b.binding.id))
    .map(({ binding }) => reindented(body, binding.declaration, '', [], 'export '))
  const constants = seam.constants.toSorted((a, b) => start(a) - start(b)).map((node) => reindented(body, node, '', []))
  const fn = `export function ${name}${style.beforeParams}(${parameter}) {${lineEnd}${statements.join('')}${result}${lineEnd}}`
  return (
    [importLines(extraction, style).join(lineEnd), ...types, ...declaration, constants.join(lineEnd), fn]
      .filter(Boolean)
      .join(lineEnd + lineEnd) + lineEnd
  )
}
