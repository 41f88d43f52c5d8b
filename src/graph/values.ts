import type { SourceFile } from '../source/file.js'
import {
  findValue,
  isCall,
  isFunction,
  isIdentifier,
  isMember,
  isWriteTarget,
  propertyName,
  some,
  stringValue,
  unwrap,
  type Node,
} from '../syntax/ast.js'
import { ownThisNodes, straightBody } from '../syntax/functions.js'
import { exportName, importOf } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import type { Project } from '../workspace/project.js'

export interface Value {
  file: SourceFile
  node: Node
  /** The modules that the value was imported through, nearest first, each with the specifier that led to it. */
  route: { file: SourceFile; source: string }[]
}

const MAX_HOPS = 30

function importedValue(
  project: Project,
  from: SourceFile,
  source: string,
  name: string,
  hops: number,
): Value | undefined {
  const file = hops < MAX_HOPS ? project.file(project.resolver.resolve(source, from.path)) : undefined
  const value = file && exportedValue(project, file, name, hops + 1)
  return value && { ...value, route: [{ file, source }, ...value.route] }
}

export function exportedValue(project: Project, file: SourceFile, name: string, hops = 0): Value | undefined {
  const body = file.script?.program.body ?? []
  const local = (node: Node | undefined): Value | undefined => node && resolveValue(project, file, node, hops)
  for (const statement of body) {
    if (statement.type === 'ExportDefaultDeclaration' && name === 'default') return local(statement.declaration)
    if (statement.type !== 'ExportNamedDeclaration') continue
    const { declaration, specifiers, source } = statement
    const declared =
      declaration?.type === 'VariableDeclaration'
        ? declaration.declarations.map(({ id }) => id)
        : [
            declaration?.type === 'FunctionDeclaration' ||
            declaration?.type === 'ClassDeclaration' ||
            declaration?.type === 'TSEnumDeclaration'
              ? declaration.id
              : undefined,
          ]
    const id = declared.find((candidate) => candidate?.type === 'Identifier' && candidate.name === name)
    if (id) return local(id)
    const specifier = specifiers.find(({ exported }) => exportName(exported) === name)
    if (specifier?.type === 'ExportSpecifier')
      return source ? importedValue(project, file, source.value, specifier.local.name, hops) : local(specifier.local)
  }
  for (const statement of name === 'default' ? [] : body) {
    const value =
      statement.type === 'ExportAllDeclaration' && importedValue(project, file, statement.source.value, name, hops + 4)
    if (value) return value
  }
  return undefined
}

/** The value of a field of a class, where the class never assigns it another. */
function constantField(owner: Node, name: string): Node | undefined {
  if (owner.type !== 'ClassDeclaration' || some(owner, (node) => propertyName(node) === name && isWriteTarget(node)))
    return undefined
  const field = owner.body.body.find(
    (member) => member.type === 'ClassProperty' && !member.static && !member.computed && isIdentifier(member.key, name),
  )
  return field?.type === 'ClassProperty' ? (field.value ?? undefined) : undefined
}

/** Follows constants, imports and re-exports to the expression behind a name. Gives nothing for a name from outside the project. */
export function resolveValue(project: Project, file: SourceFile, expression: Node, hops = 0): Value | undefined {
  const node = followConstants(expression)
  const origin = importOf(node)
  if (origin) return importedValue(project, file, origin.source, origin.imported, hops)
  const name = propertyName(node)
  if (!isMember(node) || name === undefined || hops > MAX_HOPS) return { file, node, route: [] }
  const namespace = importOf(node.object)
  if (namespace?.imported === '*') return importedValue(project, file, namespace.source, name, hops)
  const object = resolveValue(project, file, unwrap(node.object), hops + 1)
  const made =
    object?.node.type === 'NewExpression' ? resolveValue(project, object.file, object.node.callee, hops + 1) : undefined
  const initial = made && constantField(made.node, name)
  const ofClass = initial && resolveValue(project, made.file, initial, hops + 1)
  if (ofClass && isFunction(ofClass.node) && !ownThisNodes(ofClass.node).length) return ofClass
  const field = object && findValue(object.node, name)

  return field ? resolveValue(project, object.file, field, hops + 1) : object && { file, node, route: [] }
}

/** The same for what is called, which may be the result of a function, as in `const useCounter = createUseCounter()`. */
export function resolveCallee(project: Project, file: SourceFile, callee: Node): Value | undefined {
  const value = resolveValue(project, file, callee)
  const creator = value && isCall(value.node) ? resolveValue(project, value.file, value.node.callee) : undefined
  const result = creator && isFunction(creator.node) ? straightBody(creator.node)?.result : undefined
  const made = creator && result && resolveValue(project, creator.file, result)
  return isFunction(made?.node) ? made : value
}

export const resolveString = (project: Project, file: SourceFile, expression: Node): string | undefined =>
  stringValue(expression) ?? stringValue(resolveValue(project, file, expression)?.node)
