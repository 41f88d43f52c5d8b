// What a function's parameter may be given, where all the function's calls are in sight.
import { functionName } from '../facts/loose-functions.js'
import { pathsOf, type Loc } from '../findings/evidence.js'
import { scriptsOf, type SourceFile } from '../source/file.js'
import {
  callOf,
  consumerOf,
  entryHolding,
  isFunction,
  isIdentifier,
  isMember,
  isWriteTarget,
  keyName,
  parentOf,
  propertyName,
  start,
  stringValue,
  unwrap,
  walk,
  type FunctionNode,
  type Node,
} from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { realParams, returnedValues } from '../syntax/functions.js'
import { bindingOf, importOf } from '../syntax/scopes.js'
import { followConstants, isPrimitive } from '../syntax/values.js'
import type { Project } from '../workspace/project.js'
import { sourceImportersOf } from './modules.js'
import { publishedAt } from './published.js'
import type { Match } from './signals.js'
import { findWord, nodesSpelling } from './spellings.js'
import { resolveString, resolveValue } from './values.js'

/** Gives nothing where the function may be reached in another way. */
function referencesTo(project: Project, file: SourceFile, fn: FunctionNode): Match[] | undefined {
  const holder = fn.type === 'FunctionDeclaration' ? fn : consumerOf(fn)
  const property = holder?.type === 'AssignmentExpression' ? propertyName(holder.left) : keyName(entryHolding(fn))
  if (property !== undefined) {
    const isRead = (node: Node): boolean =>
      (propertyName(node) === property && !isWriteTarget(node)) ||
      (keyName(node) === property && parentOf(node)?.type === 'ObjectPattern')
    // Only a global property is sure to be called by its name, and not by a library.
    return property[0] === '$'
      ? nodesSpelling({ project, pack: project.packageOf(file.path) }, property, isRead)
      : undefined
  }
  const id = holder?.type === 'FunctionDeclaration' || holder?.type === 'VariableDeclarator' ? holder.id : undefined
  if (!id && holder?.type !== 'ExportDefaultDeclaration' && parentOf(holder)?.type !== 'ExportDefaultDeclaration')
    return undefined
  const found: Match[] = (bindingOf(id)?.references ?? [])
    .filter((node) => !consumerOf(node)?.type.startsWith('Export'))
    .map((node) => ({ file, node }))
  for (const path of sourceImportersOf(project, file.path)) {
    const importer = project.file(path)
    const isBarrel = project
      .facts(path)
      ?.links.some(
        ({ source, imported, edges }) =>
          project.resolver.resolve(source, path) === file.path &&
          (imported === '*' ||
            edges.some(
              ({ kind }) =>
                kind === 'export' &&
                importer?.script?.program.body.some(
                  (node) => node.type === 'ExportNamedDeclaration' && node.source?.value === source,
                ),
            )),
      )
    if (!importer || isBarrel) return undefined
    for (const { id: local, references } of scriptsOf(importer).flatMap(({ scopes }) => [
      ...scopes.top.bindings.values(),
    ])) {
      const value = importOf(local) && resolveValue(project, importer, local)
      if (value?.file.path === file.path && value.node.start === fn.start)
        found.push(...references.map((node) => ({ file: importer, node })))
    }
  }
  return found
}

/** What a property of this name may hold, on any object of the workspace. A missing node is a value that cannot be seen. */
function valuesOfProperty(
  project: Project,
  home: SourceFile,
  name: string,
): { file: SourceFile; node: Node | undefined }[] {
  const pack = project.packageOf(home.path)
  const spellsIt = (node: Node): boolean => isIdentifier(node, name) || stringValue(node) === name
  const isSeen =
    name !== 'default' &&
    name !== 'value' &&
    findWord({ project, pack }, name).every(({ path, doubt }) => !doubt && !path.endsWith('.vue'))
  const values = nodesSpelling({ project, pack }, name, spellsIt).flatMap(({ file, node }) => {
    const parent = parentOf(node)
    const assignment = isMember(parent) ? consumerOf(parent) : undefined
    if (isMember(parent) && parent.property === node && !isWriteTarget(parent)) return []
    if (assignment?.type === 'AssignmentExpression' && isMember(parent) && parent.property === node)
      return [{ file, node: unwrap(assignment.right) }]
    if (parent?.type === 'ClassMethod' && parent.kind === 'get')
      return returnedValues(parent).map((result) => ({ file, node: result }))
    const isValue =
      (parent?.type === 'ObjectProperty' && parentOf(parent)?.type === 'ObjectExpression') ||
      parent?.type === 'ClassProperty'
    return [{ file, node: isValue && parent.key === node ? unwrap(parent.value) : undefined }]
  })
  return isSeen && values.length ? values : [{ file: home, node: undefined }]
}

function findArguments(project: Project, { path, at }: Loc): Loc[] | undefined {
  const file = project.file(path)
  let parameter: Node | undefined
  for (const { program } of file ? scriptsOf(file) : [])
    walk(program, (node) => void (start(node) === at && bindingOf(node)?.id === node && (parameter = node)))
  const fn = parentOf(parameter)
  const references = file && isFunction(fn) ? referencesTo(project, file, fn) : undefined
  if (!references || !isFunction(fn)) return undefined
  const position = fn.params.findIndex((param) => param === parameter)
  const places: Loc[] = []
  for (const { file: home, node } of references) {
    const argument = unwrap(callOf(node)?.arguments[position])
    const name = propertyName(argument)
    const values = name === undefined ? [{ file: home, node: argument }] : valuesOfProperty(project, home, name)
    for (const { file: other, node: value } of values) {
      if (!value || !(importOf(value) || isPrimitive(value) || followConstants(value).type === 'ObjectExpression'))
        return undefined
      places.push({ path: other.path, at: start(value) })
    }
  }
  return places
}

const argumentsByOffset = (): Map<number, Loc[] | undefined> => new Map()

/** The places of all that the parameter at this offset is given. Gives nothing unless each is an import or a literal. */
export const argumentsOf = (project: Project, parameter: Loc): Loc[] | undefined =>
  getOrAdd(project.memo(argumentsByOffset, parameter.path), parameter.at, () => findArguments(project, parameter))

/** The strings that an expression may give: a constant, or a parameter whose function's calls are all in sight. */
export const stringsOf = (project: Project, file: SourceFile, expression: Node): string[] | undefined =>
  getOrAdd(project.memo(stringsByOffset, file.path), start(expression), () => findStrings(project, file, expression))

const stringsByOffset = (): Map<number, string[] | undefined> => new Map()

function findStrings(project: Project, file: SourceFile, expression: Node): string[] | undefined {
  const constant = resolveString(project, file, expression)
  if (constant !== undefined) return [constant]
  const binding = bindingOf(unwrap(expression))
  const fn = binding?.kind === 'param' && !binding.isReassigned ? binding.declaration : undefined
  const position = isFunction(fn) ? realParams(fn).findIndex((param) => param === binding?.id) : -1
  const references = isFunction(fn) && position >= 0 ? referencesTo(project, file, fn) : undefined
  const strings = references?.map(({ file: home, node }) => {
    const args = callOf(node)?.arguments.slice(0, position + 1) ?? []
    const argument = args.some(({ type }) => type === 'SpreadElement') ? undefined : args[position]
    return argument && resolveString(project, home, argument)
  })
  // A template, an auto-import or a package's user may call it where no script does.
  const name = isFunction(fn) ? functionName(fn) : undefined
  const isSeen = (path: string): boolean =>
    path === file.path || !!references?.some((other) => other.file.path === path)
  const isCalledInTemplate = (path: string): boolean =>
    !!project.file(path)?.template?.expressions.some(({ parsed }) => parsed?.scopes.free.has(name ?? ''))
  const users =
    name === undefined ? undefined : pathsOf(findWord({ project, pack: project.packageOf(file.path) }, name))
  const isOpen =
    !users?.every((path) => (isSeen(path) || !readsAsGlobal(project, path, name ?? '')) && !isCalledInTemplate(path)) ||
    publishedAt(project, file.path).length > 0
  return !isOpen && strings?.length && strings.every((text) => text !== undefined) ? strings : undefined
}

const readsAsGlobal = (project: Project, path: string, name: string): boolean => {
  const file = project.file(path)
  return !file || scriptsOf(file).some(({ scopes }) => scopes.free.has(name))
}
