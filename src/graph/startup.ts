// Whether code has certainly run by the time the first component is set up.
import { functionName } from '../facts/loose-functions.js'
import { pathsOf } from '../findings/evidence.js'
import type { SourceFile } from '../source/file.js'
import {
  calleeName,
  callOf,
  callTaking,
  contains,
  end,
  isCall,
  isFunction,
  parentOf,
  some,
  start,
  topStatement,
  walk,
  type FunctionNode,
  type Node,
} from '../syntax/ast.js'
import { enclosingFunction, walkSameThis } from '../syntax/functions.js'
import { importOf } from '../syntax/scopes.js'
import { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'
import { importersOf, sourceImportersOf } from './modules.js'
import { isRoot, ROOT } from './roots.js'
import { findSignal } from './signals.js'
import { exportedValue, resolveValue } from './values.js'

const MAX_DEPTH = 3
const ALWAYS_EVALUATES =
  /^((Expression|Block|Return)Statement|(Assignment|Call|Member|Object|Parenthesized|TSAs|TSNonNull)Expression|ObjectProperty|VariableDeclara(tor|tion)|Export(Named|Default)Declaration|Program)$/

/** Whether its function or its module gets to the node without a condition, a return or a wait. */
function isUnconditional(node: Node, owner: Node | undefined): boolean {
  for (let up = parentOf(node); up && up !== owner; up = parentOf(up)) if (!ALWAYS_EVALUATES.test(up.type)) return false
  const body = isFunction(owner) ? owner.body : parentOf(topStatement(node))
  let mayStop = false
  if (body)
    walkSameThis(body, (other) => {
      const stops = other.type === 'ReturnStatement' || other.type === 'AwaitExpression'
      mayStop ||= stops && enclosingFunction(other) === owner && start(other) < start(node) && !contains(other, node)
    })
  return !mayStop
}

/** A module that a component or an `import()` loads may come after other components. */
const loadsAtStart = (project: Project, { path, isSfc }: SourceFile): boolean =>
  !isSfc &&
  importersOf(project, path).every(
    (other) =>
      project.isSpec(other) ||
      (!other.endsWith('.vue') &&
        !project
          .links(other)
          ?.some(({ source, imported }) => imported === '*' && project.resolver.resolve(source, other) === path)),
  )

/** The places that refer to the plugin which holds the function, in its own module and in those that import it. */
function referencesTo(project: Project, file: SourceFile, fn: Node): { file: SourceFile; node: Node }[] | undefined {
  const isExport = (node: Node): boolean => !!parentOf(node)?.type.startsWith('Export')
  const statement = topStatement(fn)
  const own = [...(file.script?.scopes.top.bindings.values() ?? [])]
    .filter(({ id }) => contains(statement, id))
    .flatMap(({ references }) => references.filter((node) => !isExport(node) && !contains(statement, node)))
    .map((node) => ({ file, node }))
  const importers = sourceImportersOf(project, file.path).map((path) => project.file(path))
  if (!importers.every((other) => !!other)) return undefined
  const passesOn = (other: SourceFile): boolean =>
    !!project
      .links(other.path)
      ?.some(
        ({ source, edges }) =>
          edges.some(({ kind }) => kind === 'export') && project.resolver.resolve(source, other.path) === file.path,
      )
  if (importers.some(passesOn)) return undefined
  const imported = importers.flatMap((other) =>
    [...(other.script?.scopes.top.bindings.values() ?? [])].flatMap(({ id, references }) => {
      const origin = importOf(id)
      if (!origin || project.resolver.resolve(origin.source, other.path) !== file.path) return []
      const value = exportedValue(project, file, origin.imported)
      return !value || contains(statement, value.node) ? references.map((node) => ({ file: other, node })) : []
    }),
  )
  return [...own, ...imported]
}

const createsApp = (fn: FunctionNode): boolean => some(fn, (node) => /^create(SSR)?App$/.test(calleeName(node) ?? ''))

function isCalledAtStart(project: Project, file: SourceFile, fn: FunctionNode, depth: number): boolean {
  if (createsApp(fn)) return true
  const taker = calleeName(callTaking(fn)) ?? ''
  const isDefault = topStatement(fn).type === 'ExportDefaultDeclaration'
  const isPlugin =
    functionName(fn) === 'install' ||
    /plugin/i.test(functionName(fn) ?? '') ||
    /^(boot|defineBoot|defineNuxtPlugin)$/.test(taker) ||
    (isDefault && parentOf(fn) === topStatement(fn))
  if (!isPlugin || enclosingFunction(fn) || depth > MAX_DEPTH) return false
  // A plugin that is written inside its `use()` stands or falls with that statement.
  if (
    topStatement(fn).type !== 'FunctionDeclaration' &&
    functionName(fn) === 'install' &&
    !isUnconditional(fn, undefined)
  )
    return false
  // One that nothing refers to is installed by a framework.
  return !!referencesTo(project, file, fn)?.every((other) => runsAtStart(project, other.file, other.node, depth + 1))
}

/** Whether running the code, as far as this offset, may set up a component. */
function mountsBefore(
  project: Project,
  file: SourceFile,
  root: Node,
  limit = Infinity,
  seen = new Set<Node>(),
): boolean {
  if (seen.has(root)) return false
  seen.add(root)
  let mounts = false
  walk(root, (node) => {
    if (mounts || start(node) >= limit || (node !== root && isFunction(node) && !callOf(node))) return false
    if ((!isCall(node) && node.type !== 'NewExpression') || end(node) > limit) return true
    const fn = node.type === 'NewExpression' ? undefined : resolveValue(project, file, node.callee)
    mounts =
      ['mount', '$mount'].includes(calleeName(node) ?? '') ||
      (node.type === 'NewExpression' && isRoot(node)) ||
      (!!fn && isFunction(fn.node) && mountsBefore(project, fn.file, fn.node, Infinity, seen))
    return true
  })
  return mounts
}

/** The modules that mount something while they load, and that others import. */
const earlyMounters = (project: Project, pack: Package): string[] =>
  pathsOf(findSignal({ project, pack }, ROOT)).filter((path) => {
    const file =
      importersOf(project, path).some((other) => !project.isSpec(other)) && !path.endsWith('.vue') && project.file(path)
    return !!file && !!file.script && mountsBefore(project, file, file.script.program)
  })

/** Whether each module that mounts while it loads has this file among its imports, and so comes after it. */
function loadsBeforeMounts(project: Project, { path }: SourceFile): boolean {
  const mounters = project.memo(earlyMounters, project.packageOf(path).root)
  const loaders = new Set([path])
  for (const loader of mounters.length ? loaders : [])
    for (const importer of importersOf(project, loader)) loaders.add(importer)
  return mounters.every(
    (mounter) => loaders.has(mounter) || !importersOf(project, mounter).some((importer) => loaders.has(importer)),
  )
}

export function runsAtStart(project: Project, file: SourceFile, node: Node, depth = 0): boolean {
  const owner = enclosingFunction(node)
  return (
    loadsAtStart(project, file) &&
    isUnconditional(node, owner) &&
    !mountsBefore(project, file, owner ?? parentOf(topStatement(node)) ?? node, start(node)) &&
    loadsBeforeMounts(project, file) &&
    (!owner || (isFunction(owner) && isCalledAtStart(project, file, owner, depth)))
  )
}
