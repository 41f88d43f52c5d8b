// What a module really exports, and whether another export can be added to it.

import type { Script } from '../source/script.js'
import { accessOn, type Maybe, type Node } from '../syntax/ast.js'
import { exportName, patternNames } from '../syntax/scopes.js'
import type { Project } from '../workspace/project.js'

export interface ModuleExports {
  names: Set<string>
  /** It has an `export *` that cannot be read, or is no ES module. */
  isOpen: boolean
}

export const isCommonJs = (script: Script): boolean =>
  ['module', 'exports'].some((name) => script.scopes.free.get(name)?.some((id) => accessOn(id)))

function declaredNames(declaration: Maybe<Node>): string[] {
  if (declaration?.type === 'VariableDeclaration')
    return declaration.declarations.flatMap(({ id }) => patternNames(id)).map(({ name }) => name)
  return declaration && 'id' in declaration && declaration.id?.type === 'Identifier' ? [declaration.id.name] : []
}

export function exportsOf(project: Project, path: string | undefined, seen = new Set<string>()): ModuleExports {
  if (path !== undefined && seen.has(path)) return { names: new Set(), isOpen: false }
  const file = project.file(path)
  const script = file?.isSfc ? undefined : file?.script
  const found: ModuleExports = { names: new Set(), isOpen: !script || isCommonJs(script) }
  if (!file || !script) return found
  seen.add(file.path)
  for (const statement of script.program.body) {
    if (statement.type === 'ExportDefaultDeclaration') found.names.add('default')
    else if (statement.type === 'TSExportAssignment') found.isOpen = true
    else if (statement.type === 'ExportNamedDeclaration') {
      const listed = statement.specifiers.map(({ exported }) => exportName(exported))
      for (const name of [...listed, ...declaredNames(statement.declaration)]) found.names.add(name)
    } else if (statement.type === 'ExportAllDeclaration') {
      const inner = exportsOf(project, project.resolver.resolve(statement.source.value, file.path), seen)
      for (const name of inner.names) if (name !== 'default') found.names.add(name)
      found.isOpen ||= inner.isOpen
    }
  }
  return found
}
