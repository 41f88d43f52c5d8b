import { js, object, quoted, slice, statement, type Edit } from '../plan/code.js'
import type { FilePlan } from '../plan/file-plan.js'
import { end, holds, rangeOf, start, type Node } from '../syntax/ast.js'
import { indentAt } from '../syntax/ranges.js'
import { exportName } from '../syntax/scopes.js'
import { removeStatement } from './imports.js'

const sourceOf = (node: Node): string | undefined =>
  'source' in node && node.type !== 'ImportExpression' ? node.source?.value : undefined

/** Passes composables on through a barrel, and takes out the exports of mixins that are gone. */
export function editExports(
  { file, reExports, removedExports, removedStatements }: FilePlan,
  keepsMixins: boolean,
): Edit[] {
  const body = file.script?.program.body ?? []
  const exported = new Set(
    body.flatMap((node) =>
      node.type === 'ExportNamedDeclaration' ? node.specifiers.map((specifier) => exportName(specifier.exported)) : [],
    ),
  )
  const pending = new Map(
    [...reExports].filter(
      ([source]) => !body.some((node) => node.type === 'ExportAllDeclaration' && sourceOf(node) === source),
    ),
  )
  const namesFor = (source: string | undefined): string[] =>
    [...(pending.get(source ?? '') ?? [])].filter((name) => !exported.has(name))
  const isGone = (node: Node): boolean => !keepsMixins && removedExports.some((at) => holds(node, at))
  const edits: Edit[] = keepsMixins ? [] : removedStatements.map((range) => removeStatement(file.text, range))
  for (const node of body) {
    if (node.type === 'ExportDefaultDeclaration' && isGone(node)) edits.push(removeStatement(file.text, rangeOf(node)))
    if (node.type !== 'ExportNamedDeclaration' || node.declaration || node.exportKind === 'type') continue
    const added = namesFor(sourceOf(node))
    const kept = node.specifiers.filter((specifier) => !isGone(specifier))
    if (added.length) pending.delete(sourceOf(node) ?? '')
    if (!added.length && kept.length === node.specifiers.length) continue
    const names = object(
      [...kept.map((specifier) => slice(specifier)), ...added],
      file.text.slice(start(node), end(node)).includes('\n') ? Infinity : 0,
    )
    const code = statement(js`export ${names}${node.source ? js` from ${slice(node.source)}` : ''}`)
    edits.push(names.items.length ? { ...rangeOf(node), code } : removeStatement(file.text, rangeOf(node)))
  }
  const last = body.at(-1)
  const at = file.script?.range.end ?? 0
  for (const source of pending.keys()) {
    const code = statement(js`export ${object(namesFor(source), 0)} from ${quoted(source)}`)
    if (last && namesFor(source).length)
      edits.push({
        start: at,
        end: at,
        code: [file.text[at - 1] === '\n' ? '' : '\n', indentAt(file.text, start(last)), code, '\n'],
        isVerbatim: true,
      })
  }
  return edits
}
