import type * as t from '@babel/types'
import { joined, js, object, quoted, slice, statement, type Code, type Edit } from '../plan/code.js'
import type { FilePlan, Import } from '../plan/file-plan.js'
import { scriptsOf, type SourceFile } from '../source/file.js'
import type { Script } from '../source/script.js'
import { end, parentOf, rangeOf, start, type Node, type Range } from '../syntax/ast.js'
import { gather, groupBy } from '../syntax/collections.js'
import { firstFrom, indentAt, lineStart, startingIn, whitespaceAfter, wholeLines } from '../syntax/ranges.js'
import { bindingOf, exportName, importOf, type Binding } from '../syntax/scopes.js'
import { startWithOwnComments } from './comments.js'
import type { Output } from './renderer.js'

/** The length of `import {  } from '';`. */
const BESIDE_NAMES = 20

const importsOf = ({ program }: Script): t.ImportDeclaration[] =>
  program.body.filter((node) => node.type === 'ImportDeclaration')

export function existingImport(file: SourceFile, { source, imported, isType }: Import): Binding | undefined {
  return gather(scriptsOf(file), importsOf)
    .filter((statement) => statement.source.value === source)
    .flatMap(({ specifiers }) => specifiers.flatMap(({ local }) => bindingOf(local) ?? []))
    .find((binding) => {
      const isTypeOnly = [binding.declaration, parentOf(binding.declaration)].some(
        (node) => (node as t.ImportSpecifier).importKind === 'type',
      )
      const origin = binding.kind === 'import' ? importOf(binding.id) : undefined
      return origin?.source === source && origin.imported === imported && (isType || !isTypeOnly)
    })
}

/** Removes a statement with its lines, and one of the two blank lines that would meet. */
export function removeStatement(text: string, range: Range): Edit {
  const lines = wholeLines(text, range)
  const blankAfter = /^[ \t]*\r?\n/.exec(text.slice(lines.end, lines.end + 100))?.[0]
  const before = text.slice(Math.max(0, lines.start - 100), lines.start)
  const blankBefore = /\n([ \t]*\r?\n)$/.exec(before)?.[1]
  if (lines === range) return { ...range, code: '' }
  if (blankAfter && (blankBefore || lines.start === 0 || /<script[^\n]*\n$/.test(before)))
    return { start: lines.start, end: lines.end + blankAfter.length, code: '' }
  const isLast = lines.end === text.length || text.startsWith('</script', lines.end)
  return { start: lines.start - (isLast && blankBefore ? blankBefore.length : 0), end: lines.end, code: '' }
}

function withoutDoubleBlank(text: string, edit: Edit): Edit {
  const standsApart = /\n[ \t]*\r?\n$/.test(text.slice(Math.max(0, edit.start - 100), edit.start))
  const blank = standsApart ? /^[ \t]*\r?\n/.exec(text.slice(edit.end, edit.end + 100))?.[0] : undefined
  return { ...edit, end: edit.end + (blank?.length ?? 0) }
}

const specifierOf = ({ imported, name }: Import): string =>
  name.text === imported ? imported : `${imported} as ${name.text}`
const isDefault = ({ imported }: Import): boolean => imported === 'default'
const byName = (a: string, b: string): number => (a.toLowerCase() < b.toLowerCase() ? -1 : 1)

/** Works out the imports once everything else is printed: what was used is added, and what was orphaned goes. */
export class ImportEditor {
  readonly #copied: Range[] = []
  readonly #wanted: Import[]
  readonly #inUse: Set<Binding | undefined>

  constructor(
    readonly filePlan: FilePlan,
    readonly output: Output,
    kept: readonly Binding[],
    /** The orphans, where the caller knows them. */
    readonly orphans?: ReadonlySet<Binding>,
  ) {
    for (const range of output.copied.toSorted((a, b) => a.start - b.start)) {
      const last = this.#copied.at(-1)
      if (last && range.start <= last.end) last.end = Math.max(last.end, range.end)
      else this.#copied.push({ start: range.start, end: range.end })
    }
    const printed = [...filePlan.imports.values()].filter(({ name }) => output.names.has(name))
    const named = [...filePlan.bindings].flatMap(([binding, name]) =>
      output.names.has(name) && name.text === binding.name ? [binding] : [],
    )
    this.#inUse = new Set([...kept, ...named, ...printed.map((wanted) => existingImport(filePlan.file, wanted))])
    this.#wanted = printed.filter((wanted) => !existingImport(filePlan.file, wanted))
  }

  isOrphan(binding: Binding | undefined): boolean {
    if (!binding || this.orphans) return !!binding && !!this.orphans?.has(binding)
    const survives = (node: Node): boolean =>
      (this.#copied[firstFrom(this.#copied, start(node) + 1) - 1]?.end ?? 0) > start(node)
    const { file } = this.filePlan
    const isSeenBySetupBlock =
      !!file.setupScript &&
      (file.setupScript.scopes.free.has(binding.name) ||
        !!file.template?.expressions.some(({ text }) => text.includes(binding.name)))
    return (
      binding.references.length > 0 &&
      !binding.references.some(survives) &&
      !this.#inUse.has(binding) &&
      !isSeenBySetupBlock
    )
  }

  /** Only takes out the orphans of one script. */
  removals(script: Script): Edit[] {
    return this.edits(script, script)
  }

  edits(target: Script, script = this.filePlan.file.script ?? target): Edit[] {
    const edits: Edit[] = []
    const pending = groupBy(this.#wanted, ({ isType, source }) => `${isType}${source}`)

    for (const declaration of new Set([...importsOf(target), ...importsOf(script)])) {
      const key = `${declaration.importKind === 'type'}${declaration.source.value}`
      const isOpen =
        declaration.specifiers.length > 0 &&
        declaration.specifiers.every(({ type }) => type !== 'ImportNamespaceSpecifier')
      const hasComments = startingIn(this.output.comments, rangeOf(declaration)).length > 0
      const canTake =
        isOpen &&
        !hasComments &&
        parentOf(declaration) === target.program &&
        (declaration.importKind !== 'type' || declaration.specifiers[0]?.type === 'ImportSpecifier')
      const added = canTake ? (pending.get(key) ?? []) : []
      if (canTake) pending.delete(key)
      const kept = declaration.specifiers.filter(
        ({ local }) => hasComments || parentOf(declaration) !== script.program || !this.isOrphan(bindingOf(local)),
      )
      if (added.length || kept.length < declaration.specifiers.length)
        edits.push(this.#rewrite(declaration, kept, added))
    }
    const lines = [...pending.values()].map((group) => {
      const named = group
        .filter((wanted) => !isDefault(wanted))
        .map(specifierOf)
        .sort(byName)
      const names = joined(
        [
          ...group.filter(isDefault).map(({ name }) => name),
          ...(named.length ? [object(named, BESIDE_NAMES + group[0].source.length)] : []),
        ],
        ', ',
      )
      return {
        source: group[0].source,
        code: statement(js`import ${group[0].isType ? 'type ' : ''}${names} from ${quoted(group[0].source)}`),
      }
    })
    const all = [...edits, ...this.#insert(target, lines, edits)]
    // An import that stood apart takes one of its blank lines along, unless a new one takes its place.
    const isAlone = (edit: Edit): boolean =>
      all.every((other) => other === edit || other.end < edit.start - 2 || other.start > edit.end + 2)
    return all.map((edit) =>
      edit.code === '' && isAlone(edit) && this.output.text[edit.end - 1] === '\n'
        ? withoutDoubleBlank(this.output.text, edit)
        : edit,
    )
  }

  #rewrite(declaration: t.ImportDeclaration, kept: t.ImportDeclaration['specifiers'], added: Import[]): Edit {
    const { text } = this.output
    if (!kept.length && !added.length) return { ...wholeLines(text, rangeOf(declaration)), code: '' }
    const named = kept
      .filter((specifier) => specifier.type === 'ImportSpecifier')
      .map((specifier) => ({ key: exportName(specifier.imported), code: slice(specifier) as Code }))
    const isSorted = named.every(({ key }, index) => byName(named[index - 1]?.key ?? '', key) < 0)
    const all = [
      ...named,
      ...added
        .filter((wanted) => !isDefault(wanted))
        .map((wanted) => ({ key: wanted.imported, code: specifierOf(wanted) }))
        .sort((a, b) => byName(a.key, b.key)),
    ]
    if (isSorted) all.sort((a, b) => byName(a.key, b.key))
    const wasMultiline = text.slice(start(declaration), start(declaration.source)).includes('\n')
    const clauses: Code[] = [
      ...added.filter(isDefault).map(({ name }) => name),
      ...kept.filter(({ type }) => type !== 'ImportSpecifier').map((specifier) => slice(specifier)),
      ...(all.length
        ? [
            object(
              all.map(({ code }) => code),
              wasMultiline ? Infinity : added.length ? BESIDE_NAMES + declaration.source.value.length : 0,
            ),
          ]
        : []),
    ]
    const code = js`import ${declaration.importKind === 'type' ? 'type ' : ''}${clauses.flatMap((clause, index) => (index ? [', ', clause] : [clause]))} from `
    return { start: start(declaration), end: start(declaration.source), code }
  }

  #insert(target: Script, lines: { source: string; code: Code }[], edits: Edit[]): Edit[] {
    const { text } = this.output
    const declarations = importsOf(target)
    const isRemoved = (node: Node): boolean =>
      edits.some((edit) => edit.code === '' && edit.start <= start(node) && end(node) <= edit.end)
    const [first, last] = [declarations[0], declarations.at(-1)]
    if (!lines.length) {
      const edit = edits.at(-1)
      const blank =
        last && edit && declarations.every(isRemoved) && /^[ \t]*\r?\n/.exec(text.slice(edit.end, edit.end + 100))
      if (blank) edit.end += blank[0].length
      return []
    }
    const isPackage = (source: string): boolean =>
      ['vue', '@vue/composition-api', 'vue-demi', 'vuex', 'pinia', 'vue-i18n'].includes(source) ||
      source.startsWith('vue-router')
    const ordered = lines.toSorted(
      (a, b) =>
        Number(isPackage(b.source)) - Number(isPackage(a.source)) ||
        Number(b.source === 'vue') - Number(a.source === 'vue'),
    )
    const at = (offset: number, code: Code[]): Edit => ({ start: offset, end: offset, code, isVerbatim: true })
    const indent = indentAt(text, start(first ?? target.program.body[0] ?? target.program))
    if (!first || !last) {
      const offset = firstCodeOffset(this.output, target)
      const isOwnLine =
        lineStart(text, offset) === offset || (offset === target.range.start && !this.filePlan.file.isSfc)
      return [at(offset, [isOwnLine ? '' : '\n', ...ordered.flatMap(({ code }) => [indent, code, '\n']), '\n'])]
    }
    // Vue's own go with the imports of Vue, or to the top; the project's go to the end.
    const anchor = declarations.findLast(({ source }) => source.value === 'vue')
    const afterLine = (node: Node): number => text.indexOf('\n', end(node)) + 1
    const top =
      anchor && afterLine(anchor)
        ? afterLine(anchor)
        : Math.max(target.range.start, lineStart(text, startWithOwnComments(this.output, first)))
    const bottom =
      afterLine(last) > 0 &&
      afterLine(last) <= start(target.program.body[target.program.body.indexOf(last) + 1] ?? last)
        ? afterLine(last)
        : top
    return ordered.map(({ source, code }) => at(isPackage(source) ? top : bottom, [indent, code, '\n']))
  }
}

/** Where imports go in a script that has none: below a header comment, above a comment that describes the first statement. */
function firstCodeOffset({ text, comments }: Output, { program, range }: Script): number {
  const first = program.body[0]
  const headers = startingIn(comments, { start: range.start, end: first ? start(first) : range.end })
  const header = headers.findLast(
    (comment) =>
      /^[ \t]*\r?\n[ \t]*\r?\n/.test(text.slice(comment.end, comment.end + 100)) ||
      /^\/[/*]\s*(eslint-disable(?!-)|@ts-(no)?check|@flow|global )/.test(
        text.slice(comment.start, comment.start + 40),
      ),
  )
  const from = Math.max(
    header?.end ?? range.start,
    end(program.directives.at(-1) ?? program.interpreter ?? { ...program, end: 0 }),
  )
  const next = from + whitespaceAfter(text, from).length
  return Math.max(lineStart(text, next), from)
}
