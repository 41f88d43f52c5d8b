// Whether a table of constants keeps its entries, though nothing freezes it.
import { ARRAY_CALLBACKS } from '../facts/callees.js'
import { flowsInto, flowsOf, type Flow } from '../facts/flow.js'
import { findInCode } from '../facts/words.js'
import { pathsOf } from '../findings/evidence.js'
import { findBlock, scriptsOf, type SourceFile } from '../source/file.js'
import { Expression } from '../source/template.js'
import {
  callOf,
  consumerOf,
  contains,
  entryHolding,
  isEntry,
  isFunction,
  isMember,
  isWriteTarget,
  keyName,
  parentOf,
  propertyName,
  some,
  start,
  stringValue,
  unwrap,
  type MemberNode,
  type Node,
} from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { importOf } from '../syntax/scopes.js'
import { isLiteral } from '../syntax/sharing.js'
import type { Project } from '../workspace/project.js'
import { READING_METHODS } from './effects.js'
import { sourceImportersOf } from './modules.js'
import { findWord } from './spellings.js'
import type { Value } from './values.js'

const LISTS = ['keys', 'values', 'entries']

/** None of these hands the list itself to its callback's caller, or changes it. */
function isReadingCall(member: MemberNode): boolean {
  const [call, name] = [callOf(member), propertyName(member) ?? '']
  const callback = unwrap(call?.arguments[0])
  return (
    READING_METHODS.has(name) && (!ARRAY_CALLBACKS.has(name) || (isFunction(callback) && callback.params.length < 3))
  )
}

export function isLookup(flow: Flow): boolean {
  if (flow.kind === 'member') return !isWriteTarget(flow.member) && (!callOf(flow.member) || isReadingCall(flow.member))
  if (
    flow.kind === 'iterated' ||
    flow.kind === 'inspected' ||
    (flow.kind === 'item' && consumerOf(flow.node)?.type === 'SpreadElement')
  )
    return true
  if (flow.kind !== 'argument') return ['destructured', 'copied', 'tested', 'compared', 'discarded'].includes(flow.kind)
  const callee = unwrap(flow.call.callee)
  return isMember(callee) && LISTS.includes(propertyName(callee) ?? '')
}

/** The same for a name in a template. An expression's value goes to the directive, and `v-model` assigns to it. */
export function isLookupInTemplate(node: Node, { directive, isModel, root }: Expression): boolean {
  if (unwrap(root) === node) return ['for', 'text', 'if', 'else-if', 'show'].includes(directive)
  const isAssigned = isModel && contains(unwrap(root) ?? node, node) && start(unwrap(root) ?? node) === start(node)
  return !isAssigned && flowsOf(node).every((flow) => flow.kind !== 'discarded' && isLookup(flow))
}

function isOnlyLookedUpIn(file: SourceFile, name: string): boolean {
  if (findBlock(file, 'template') && !file.template) return false
  const isOtherUse = (node: Node): boolean =>
    stringValue(node) === name ||
    (keyName(node) === name && parentOf(node)?.type === 'ObjectPattern') ||
    (propertyName(node) === name && (isWriteTarget(node) || !flowsOf(node).every(isLookup)))
  return (
    !findInCode(file, isOtherUse) &&
    !!(file.template?.expressions ?? []).every(
      (expression) =>
        !expression.text.includes(name) ||
        (!!expression.parsed &&
          !some(expression.parsed.program, isOtherUse) &&
          (expression.parsed.scopes.free.get(name) ?? []).every((node) => isLookupInTemplate(node, expression))),
    )
  )
}

const answersByName = (): Map<string, boolean> => new Map()

/** Whether all code and every template only look into a member, a property or a variable of `<script setup>` with this name. */
function isOnlyLookedUp(project: Project, path: string, name: string): boolean {
  const pack = project.packageOf(path)
  return getOrAdd(project.memo(answersByName, pack.root), name, () =>
    pathsOf(findWord({ project, pack }, name)).every((other) =>
      project.ask(other, `looked up ${name}`, (file) => isOnlyLookedUpIn(file, name)),
    ),
  )
}

/** `data: () => ({ LABELS })`, the same in what a setup returns, and a variable of `<script setup>`. */
function shownAs(flow: Flow): string | undefined {
  if (flow.kind === 'shown') return flow.name
  const result = flow.kind === 'stored' && isEntry(flow.target) ? parentOf(flow.target) : undefined
  const [step, another] = result ? flowsOf(result) : []
  const fn = step?.kind === 'returned' && !another ? step.fn : undefined
  return flow.kind === 'stored' && fn && ['data', 'setup'].includes(keyName(entryHolding(fn)) ?? '')
    ? keyName(flow.target)
    : undefined
}

/** Whether each file that takes this export only looks into it. Specs do not count. */
function isOnlyLookedInto(project: Project, path: string, name: string, seen: Set<string>): boolean {
  if (seen.has(`${name} ${path}`)) return true
  seen.add(`${name} ${path}`)
  return sourceImportersOf(project, path).every((importer) => {
    const isIt = (origin: { source: string; imported: string } | undefined): boolean =>
      !!origin && [name, '*'].includes(origin.imported) && project.resolver.resolve(origin.source, importer) === path
    const links = project.links(importer)?.filter(isIt)
    const file = links?.length ? project.file(importer) : undefined
    if (!links || !file) return links?.length === 0
    const locals = importedNames(file).filter((id) => isIt(importOf(id)) && importOf(id)?.imported === name)
    // A namespace, a dynamic import and a re-export have no such variable.
    return (
      locals.length === links.length &&
      locals.every((id) => keepsEntries(project, importer, [...flowsInto(id), ...inSetupBlock(file, id)], seen))
    )
  })
}

const importedNames = (file: SourceFile): Node[] =>
  scriptsOf(file)
    .flatMap(({ program }) => program.body)
    .flatMap((statement) =>
      statement.type === 'ImportDeclaration' ? statement.specifiers.map(({ local }) => local) : [],
    )

/** `<script setup>` also sees the variables of the plain block. */
const inSetupBlock = ({ setupScript }: SourceFile, id: Node): Flow[] =>
  ((id.type === 'Identifier' && setupScript?.scopes.free.get(id.name)) || []).flatMap((read) => flowsOf(read))

const keepsEntries = (project: Project, path: string, flows: readonly Flow[], seen: Set<string>): boolean =>
  flows.every((flow) => {
    if (flow.kind === 'exported') return isOnlyLookedInto(project, path, flow.name, seen)
    const name = shownAs(flow)
    return name === undefined ? isLookup(flow) : isOnlyLookedUp(project, path, name)
  })

/** For a literal in a constant: all code that gets hold of it only reads it. */
export const isNeverChanged = (project: Project, { file, node }: Pick<Value, 'file' | 'node'>): boolean =>
  isLiteral(node) &&
  consumerOf(node)?.type === 'VariableDeclarator' &&
  !file.setupScript &&
  (node.type !== 'ObjectExpression' || node.properties.every(({ type }) => type !== 'ObjectMethod')) &&
  keepsEntries(project, file.path, flowsOf(node), new Set())
