// `--idiom drop-unused`

import type * as t from '@babel/types'
import { ANY_MEMBER } from '../component/view.js'
import { where, type Evidence } from '../findings/evidence.js'
import { findNameIn } from '../graph/name-index.js'
import type { SourceFile } from '../source/file.js'
import { specsAmong } from '../specs/risks/component-specs.js'
import { contains, isCall, isEntry, some, start, topStatement, type Node } from '../syntax/ast.js'
import { patternNames } from '../syntax/scopes.js'
import { createsRef } from '../syntax/values.js'
import { removal, removeItems, removeTopStatement } from './edits.js'
import type { Note, Rewrite, Step, Subject, TextEdit } from './idiom.js'
import { isIdle } from './idle-code.js'
import { namesInView, referencesTo } from './uses.js'

interface Declared {
  statement: Node
  names: string[]
}

function declaredBy(statement: Node): Declared[] {
  const ids =
    statement.type === 'VariableDeclaration'
      ? statement.declarations.flatMap(({ id }) => patternNames(id))
      : ['FunctionDeclaration', 'TSInterfaceDeclaration', 'TSTypeAliasDeclaration'].includes(statement.type)
        ? patternNames((statement as t.FunctionDeclaration).id)
        : []
  return ids.length ? [{ statement, names: ids.map(({ name }) => name) }] : []
}

function isRemovable(subject: Subject, { statement, names }: Declared): boolean {
  if (statement.type === 'VariableDeclaration')
    return (
      !statement.declare &&
      statement.declarations.every(
        ({ id, init }) => isIdle(subject.env, subject.file, init) && (id.type === 'Identifier' || !some(id, isCall)),
      )
    )
  // A type is no member. It only goes with the last of its users.
  return statement.type === 'FunctionDeclaration' || names.some((name) => referencesTo(subject.file, name).length > 0)
}

/** Those of `candidates` that nothing else reaches, also where they use each other. */
function unreached(file: SourceFile, candidates: readonly Declared[]): Declared[] {
  const shown = namesInView(file)
  let dead = candidates.filter(({ names }) => !names.some((name) => shown.has(name)))
  for (let count = -1; count !== dead.length;) {
    const statements = new Set(dead.map(({ statement }) => statement))
    count = dead.length
    dead = dead.filter(({ names }) =>
      names.every((name) => referencesTo(file, name).every((node) => statements.has(topStatement(node)))),
    )
  }
  return dead
}

/** Specs and Vue's own proxy see the variables that are not exposed too. */
function outsideUses(subject: Subject, name: string): readonly Evidence[] {
  const { project, reach, view } = subject.outside().facts
  const specs = specsAmong(project, reach.users)
  return [
    ...reach.reads(name),
    ...reach.anyReads,
    ...findNameIn(project, specs, 'property', name),
    ...findNameIn(project, specs, 'string', name),
    ...findNameIn(project, specs, 'key', name),
    ...(view.readsByName.has(name) || view.readsByName.has(ANY_MEMBER)
      ? [{ path: view.file.path, at: 0, note: 'may read it in the template or a style' }]
      : []),
  ]
}

/** A call that stays for its effect needs no variable that nothing uses. */
function orphanedVariables(subject: Subject, { statement, names }: Declared, dead: readonly Declared[]): Rewrite[] {
  const { file } = subject
  const [only, another] = statement.type === 'VariableDeclaration' ? statement.declarations : []
  if (!only || another || some(only.id, isCall) || !isCall(only.init)) return []
  const shown = namesInView(file)
  const isDead = (node: Node): boolean => dead.some((other) => contains(other.statement, node))
  const isOrphan = (name: string): boolean =>
    !shown.has(name) && referencesTo(file, name).every(isDead) && !outsideUses(subject, name).length
  const dropping = (gone: readonly string[], edits: TextEdit[]): Rewrite[] => [
    { edits, notes: gone.map((member) => droppedNote(statement, member)) },
  ]
  const { id, init } = only
  if (names.every(isOrphan))
    return init.callee.type === 'Identifier' && !createsRef(init)
      ? dropping(names, [removal({ start: start(statement), end: start(init) })])
      : []
  const entries = id.type === 'ObjectPattern' && id.properties.every(isEntry) ? id.properties : []
  const nameOf = (entry: Node): string[] =>
    entry.type === 'ObjectProperty' && entry.value.type === 'Identifier' ? [entry.value.name] : []
  const gone = entries.filter((entry) => nameOf(entry).some(isOrphan))
  return dropping(gone.flatMap(nameOf), removeItems(file, entries, gone))
}

const droppedNote = (statement: Node, member: string): Note => ({
  code: 'member-dropped',
  at: start(statement),
  member,
  message: `\`${member}\` is deleted, since nothing can use it.`,
})

export const dropUnused: Step = (subject) => {
  const { file, setup } = subject
  const declared = setup.program.body.flatMap(declaredBy)
  const unused = unreached(
    file,
    declared.filter((one) => isRemovable(subject, one)),
  )
  const usesOf = ({ names }: Declared): Evidence[] => names.flatMap((name) => outsideUses(subject, name))
  const dead = unreached(
    file,
    unused.filter((one) => !usesOf(one).length),
  )
  const staying = declared.filter((one) => !dead.includes(one) && !unused.includes(one))
  const orphans = staying.flatMap((one) => orphanedVariables(subject, one, dead))
  return {
    edits: [
      ...dead.map(({ statement }) => removeTopStatement(file, statement)),
      ...orphans.flatMap(({ edits }) => edits),
    ],
    notes: [
      ...orphans.flatMap(({ notes }) => notes),
      ...unused.flatMap((one) => {
        const [at, related] = [start(one.statement), usesOf(one)]
        return one.names.flatMap((member): readonly Note[] =>
          dead.includes(one)
            ? [droppedNote(one.statement, member)]
            : where(related.length, [
                {
                  code: 'idiom-skipped',
                  at,
                  related,
                  message: `\`drop-unused\` keeps \`${member}\`, which other code may use.`,
                },
              ]),
        )
      }),
    ],
  }
}
