// Prints a component without the code that has moved into a composable.
import type * as t from '@babel/types'
import { specifierTo } from '../graph/specifiers.js'
import { inBraces, quotedIn } from '../idioms/declarations.js'
import { applyEdits, ownRange, removeTopStatement, withComments } from '../idioms/edits.js'
import type { TextEdit } from '../idioms/idiom.js'
import { orphanedImports } from '../idioms/orphans.js'
import { referencesTo } from '../idioms/uses.js'
import { styleOf, type Style } from '../print/style.js'
import { parseFile, scriptsOf, type SourceFile } from '../source/file.js'
import { closest, end, parentOf, start, textOf, type Maybe, type Node } from '../syntax/ast.js'
import { indentAt, startsLine, wholeLines } from '../syntax/ranges.js'
import { importOf } from '../syntax/scopes.js'
import { braced, type Extraction } from './composable-text.js'
import type { Part } from './parts.js'
import type { Placement } from './placement.js'

/** The file's name for Vue's `computed`, where it has one. */
const computedIn = ({ body: { file, env } }: Extraction): string | undefined =>
  scriptsOf(file)
    .flatMap(({ scopes }) => [...scopes.top.bindings.values()])
    .find(({ id }) => importOf(id)?.imported === 'computed' && importOf(id)?.source === env.caps.apiModule)?.name

function callText(extraction: Extraction, style: Style, indent: string): string {
  const { seam, name } = extraction
  const computed = computedIn(extraction) ?? 'computed'
  const values = seam.inputs.map(({ binding: { name: own }, isProp }) =>
    isProp ? `${seam.inputs.length > 1 ? `${own}: ` : ''}${computed}(() => ${own})` : own,
  )
  const argument = (beside: number): string =>
    values.length > 1 ? braced(style, values, indent, beside) : values.join()
  const outputs = seam.outputs.map((binding) => binding.name)
  const call = `${name}(${argument(name.length + 7)})${style.semicolon}`
  return outputs.length
    ? `const ${braced(style, outputs, indent, 9 + (call.split('\n')[0] ?? '').length)} = ${call}`
    : call
}

function callEdits(extraction: Extraction, all: readonly Part[], { before }: Placement, style: Style): TextEdit[] {
  const { body, moved, seam } = extraction
  const { file } = body
  const above = all.slice(0, before ? all.indexOf(before) : all.length)
  const previous = above.findLast((part) => !moved.includes(part))
  // The call takes the place of a statement that moves, if there is one. Else it follows the statement above.
  const replaced = above.slice(previous ? above.indexOf(previous) + 1 : 0)[0]
  const anchor = replaced ?? previous
  if (!anchor) throw new Error('the call has no place')
  const indent = indentAt(file.text, start(anchor.statement))
  const range = withComments(file, ownRange(file, anchor.statement))
  const call = callText(extraction, style, indent)
  const isOnOwnLine = wholeLines(file.text, range) !== range
  const takesPlace = !!replaced || seam.freedServices.includes(anchor)
  const gone = [
    ...[...moved, ...seam.freedServices].filter((part) => part !== anchor).map(({ statement }) => statement),
    ...seam.types.map(({ binding }) => binding.declaration),
    ...seam.constants,
  ]
  const closing = isOnOwnLine || style.semicolon ? '' : ';'
  return [
    ...gone.map((statement) => removeTopStatement(file, statement)),
    takesPlace && !gone.includes(anchor.statement)
      ? { ...range, text: call + closing }
      : { start: range.end, end: range.end, text: `${style.lineEnd}${style.lineEnd}${indent}${call}${closing}` },
  ]
}

function importEdit(extraction: Extraction, style: Style): TextEdit {
  const { body, seam, name, path } = extraction
  const { file, script, env } = body
  const line = (clause: string, source: string): string =>
    `import ${clause} from ${quotedIn(style, source)}${style.semicolon}`
  const source = specifierTo(env.project, { ...file, script }, path)
  const types = seam.types.flatMap(({ binding, isStillUsed }) => (isStillUsed ? [binding.name] : []))
  const needsComputed = seam.inputs.some(({ isProp }) => isProp) && !computedIn(extraction)
  const lines = [
    ...(needsComputed ? [line(inBraces(style, ['computed']), env.caps.apiModule)] : []),
    line(inBraces(style, [name]), source),
    ...(types.length ? [line(`type ${inBraces(style, types)}`, source)] : []),
  ]
  const [first] = script.program.body
  const last = script.program.body.findLast((node) => node.type === 'ImportDeclaration')
  const lineBreak =
    style.lineEnd + (first && startsLine(file.text, start(first)) ? indentAt(file.text, start(first)) : '')
  if (last) {
    const at = withComments(file, ownRange(file, last)).end
    return { start: at, end: at, text: lineBreak + lines.join(lineBreak) }
  }
  const at = first ? withComments(file, ownRange(file, first)).start : end(script.program)
  return { start: at, end: at, text: lines.join(lineBreak) + style.lineEnd + lineBreak }
}

/** A call of several lines is set apart from its neighbours. */
function blankLinesAround({ name }: Extraction, file: SourceFile, lineEnd: string): TextEdit[] {
  const [reference] = referencesTo(file, name)
  const statement =
    reference && closest(reference, ({ type }) => type === 'VariableDeclaration' || type === 'ExpressionStatement')
  const siblings: readonly Node[] = (parentOf(statement) as Maybe<t.BlockStatement>)?.body ?? []
  if (!statement || !textOf(file, statement).includes('\n')) return []
  const index = siblings.indexOf(statement)
  return [
    [siblings[index - 1], statement],
    [statement, siblings[index + 1]],
  ].flatMap(([above, below]) => {
    const at = above && withComments(file, ownRange(file, above)).end
    const gap = at && below ? file.text.slice(at, withComments(file, ownRange(file, below)).start) : ''
    return at && !gap.trim() && gap.split('\n').length === 2 ? [{ start: at, end: at, text: lineEnd }] : []
  })
}

export function printComponent(extraction: Extraction, all: readonly Part[], placement: Placement): string {
  const { file, env } = extraction.body
  const style = styleOf(file)
  const text = applyEdits(file.text, [importEdit(extraction, style), ...callEdits(extraction, all, placement, style)])
  const result = parseFile(file.path, text)
  return applyEdits(text, [
    ...orphanedImports(env.project, file, result, true),
    ...blankLinesAround(extraction, result, style.lineEnd),
  ])
}
