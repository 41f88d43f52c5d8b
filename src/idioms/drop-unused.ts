// `--idiom drop-unused`

import type * as t from '@babel/types'
import { ANY_MEMBER } from '../component/view.js'
import type { Evidence } from '../findings/evidence.js'
import { GENERATED_MARK } from '../graph/generated-module.js'
import { findNameIn } from '../graph/name-index.js'
import { topBindingOf, type SourceFile } from '../source/file.js'
import { specsAmong } from '../specs/risks/component-specs.js'
import {
  contains,
  isCall,
  isEntry,
  isFunction,
  isMember,
  some,
  start,
  topStatement,
  unwrap,
  walk,
  type Maybe,
  type Node,
} from '../syntax/ast.js'
import { words } from '../syntax/names.js'
import { bindingOf, importOf, patternNames } from '../syntax/scopes.js'
import { isPure } from '../syntax/values.js'
import { removal, removeItems, removeTopStatement } from './edits.js'
import type { Note, Step, Subject, TextEdit } from './idiom.js'
import { namesInView, referencesTo } from './uses.js'

const HOLDERS = words('ref shallowRef reactive shallowReactive readonly computed toRef toRefs markRaw useTemplateRef')
/** The functions that only look something up. */
const LOOKUPS = words('getCurrentInstance useAttrs useSlots useRoute useRouter useStore useI18n')
const LIBRARIES = words('vue vue-router vue-router/composables vuex vue-i18n')

/** Whether nothing is lost if the expression is never evaluated. */
function isIdle(subject: Subject, expression: Maybe<Node>): boolean {
  const { file, env } = subject
  const node = unwrap(expression)
  if (isMember(node) && !node.computed) return isIdle(subject, node.object)
  if (!isCall(node)) return isPure(node)
  const { source = '', imported = '' } = importOf(node.callee) ?? {}
  const isLibrary = LIBRARIES.has(source) || source === env.caps.apiModule
  if (!node.arguments.length && LOOKUPS.has(imported) && isLibrary) return true
  if (isLibrary && HOLDERS.has(imported))
    return node.arguments.every(
      (argument) => isPure(argument) && !(env.caps.setAndDelete && holdsShared(file, argument)),
    )
  // What the generated composables give is only read from the instance.
  const module = env.project.resolver.resolve(source, file.path)
  return !node.arguments.length && !!source && !!module && env.project.read(module).text.includes(GENERATED_MARK)
}

/** On Vue 2 a ref makes the object itself reactive, on which others that hold it may rely. */
function holdsShared(file: SourceFile, value: Node): boolean {
  let isShared = false
  walk(value, (node) => {
    const binding = bindingOf(node)
    isShared ||= node.type === 'Identifier' && (binding ? binding.kind === 'import' : !!topBindingOf(file, node.name))
    return !isFunction(node)
  })
  return isShared
}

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
        ({ id, init }) => isIdle(subject, init) && (id.type === 'Identifier' || !some(id, isCall)),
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

/** A call that stays for its effect needs no variable once the users of that are gone. */
function orphanedVariables(subject: Subject, staying: readonly Declared[], dead: readonly Declared[]): TextEdit[] {
  const { file } = subject
  const shown = namesInView(file)
  const isDead = (node: Node): boolean => dead.some(({ statement }) => contains(statement, node))
  const isOrphan = (name: string): boolean => {
    const references = referencesTo(file, name)
    return references.length > 0 && references.every(isDead) && !shown.has(name) && !outsideUses(subject, name).length
  }
  return staying.flatMap(({ statement, names }) => {
    const [only, another] = statement.type === 'VariableDeclaration' ? statement.declarations : []
    if (!only || another || some(only.id, isCall)) return []
    const { id, init } = only
    if (names.every(isOrphan))
      return isCall(init) && init.callee.type === 'Identifier'
        ? removal({ start: start(statement), end: start(init) })
        : []
    const entries = id.type === 'ObjectPattern' && id.properties.every(isEntry) ? id.properties : []
    const gone = entries.filter(
      (entry) => entry.type === 'ObjectProperty' && entry.value.type === 'Identifier' && isOrphan(entry.value.name),
    )
    return removeItems(file, entries, gone)
  })
}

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
  const staying = dead.length ? declared.filter((one) => !dead.includes(one)) : []
  return {
    edits: [
      ...dead.map(({ statement }) => removeTopStatement(file, statement)),
      ...orphanedVariables(subject, staying, dead),
    ],
    notes: unused.flatMap((one): Note[] => {
      const [at, related] = [start(one.statement), usesOf(one)]
      return one.names.flatMap((member): Note[] =>
        dead.includes(one)
          ? [{ code: 'member-dropped', at, member, message: `\`${member}\` is deleted, since nothing can use it.` }]
          : related.length
            ? [
                {
                  code: 'idiom-skipped',
                  at,
                  related,
                  message: `\`drop-unused\` keeps \`${member}\`, which other code may use.`,
                },
              ]
            : [],
      )
    }),
  }
}
