// The export of a package that a name stands for, also where modules of the project hand it on.
import type { SourceFile } from '../source/file.js'
import { contains, type Maybe, type Node } from '../syntax/ast.js'
import { exportName, libraryExport, type ImportedName } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import { Project } from '../workspace/project.js'

const MAX_HOPS = 10

function exportedOrigins(project: Project, file: SourceFile, name: string, hops: number): ImportedName[] {
  const body = file.script?.program.body ?? []
  const own = file.script?.scopes.top.bindings.get(name)
  for (const statement of body) {
    if (statement.type === 'ExportDefaultDeclaration' && name === 'default')
      return packageExports(project, file, statement.declaration, hops)
    if (statement.type !== 'ExportNamedDeclaration') continue
    const { source, specifiers, declaration } = statement
    const specifier = specifiers.find(({ exported }) => exportName(exported) === name)
    if (specifier?.type === 'ExportSpecifier')
      return source
        ? originsBehind(project, file, { source: source.value, imported: specifier.local.name }, hops)
        : packageExports(project, file, specifier.local, hops)
    if (declaration && own && contains(declaration, own.id)) return packageExports(project, file, own.id, hops)
  }
  return body.flatMap((statement) =>
    statement.type === 'ExportAllDeclaration' && name !== 'default'
      ? originsBehind(project, file, { source: statement.source.value, imported: name }, hops)
      : [],
  )
}

function originsBehind(project: Project, from: SourceFile, origin: ImportedName, hops: number): ImportedName[] {
  const path = project.resolver.resolve(origin.source, from.path)
  const file = hops < MAX_HOPS ? project.file(path) : undefined
  return path === undefined ? [origin] : file ? exportedOrigins(project, file, origin.imported, hops + 1) : []
}

/** Behind `export *` of several packages, any of them may have the name. */
export function packageExports(project: Project, file: SourceFile, expression: Maybe<Node>, hops = 0): ImportedName[] {
  const origin = expression && libraryExport(followConstants(expression))
  return origin ? originsBehind(project, file, origin, hops) : []
}
