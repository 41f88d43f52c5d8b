// The imports that an idiom leaves without a use.
import { hasEffects } from '../graph/effects.js'
import { importersOf } from '../graph/modules.js'
import { scriptsOf, type SourceFile } from '../source/file.js'
import { end, start, textOf, type Maybe, type Node } from '../syntax/ast.js'
import { isPure } from '../syntax/values.js'
import { Project } from '../workspace/project.js'
import { removal, removeItems, removeTopStatement } from './edits.js'
import type { TextEdit } from './idiom.js'
import { usedNames } from './uses.js'

/** Whether loading the module is seen to do something. One that others import too is loaded anyway, with all that it imports. */
export function actsOnLoad(project: Project, path: string | undefined, seen = new Set<string>()): boolean {
  const file = path === undefined || seen.has(path) ? undefined : project.file(path)
  if (!file?.script) return false
  seen.add(file.path)
  const acts = (node: Maybe<Node>): boolean => !!node && !isPure(node) && hasEffects(project, file, node)
  const isOwn = importersOf(project, file.path).length < 2
  const statementActs = (node: Maybe<Node>): boolean => {
    switch (node?.type) {
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
      case 'ExportNamedDeclaration':
        if (node.type === 'ImportDeclaration' && !node.specifiers.length) return true
        if (node.source)
          return isOwn && actsOnLoad(project, project.resolver.resolve(node.source.value, file.path), seen)
        return 'declaration' in node && statementActs(node.declaration)
      case 'ExportDefaultDeclaration':
        return isOwn && !file.isSfc && acts(node.declaration)
      case 'VariableDeclaration':
        return isOwn && node.declarations.some(({ init }) => acts(init))
      default:
        return !!node?.type.endsWith('Statement') && acts(node)
    }
  }
  return file.script.program.body.some(statementActs)
}

/** `before` is the file as it was. An import that had no use then is left alone. `keepsStyles` keeps the order in which styles load. */
export function orphanedImports(
  project: Project,
  before: SourceFile,
  file: SourceFile,
  keepsStyles = false,
): TextEdit[] {
  const [used, usedBefore] = [usedNames(file), usedNames(before)]
  const imports = scriptsOf(file).flatMap(({ program }) =>
    program.body.filter((node) => node.type === 'ImportDeclaration'),
  )
  return imports.flatMap((statement) => {
    const { specifiers, source, importKind } = statement
    const gone = specifiers.filter(({ local }) => usedBefore.has(local.name) && !used.has(local.name))
    const [first] = specifiers
    if (!first || !gone.length) return []
    const kept = specifiers.filter((specifier) => !gone.includes(specifier))
    const clause = (text: string): TextEdit => ({ start: start(statement), end: start(source), text })
    const path = project.resolver.resolve(source.value, file.path)
    const hasStyle = (): boolean => keepsStyles && !!project.file(path)?.blocks.some(({ tag }) => tag === 'style')
    if (!kept.length)
      return importKind !== 'type' && (actsOnLoad(project, path) || hasStyle())
        ? clause('import ')
        : removeTopStatement(file, statement, false)
    const named = specifiers.filter(({ type }) => type === 'ImportSpecifier')
    if (!kept.some((specifier) => named.includes(specifier)))
      return clause(`import ${kept.map((specifier) => textOf(file, specifier)).join(', ')} from `)
    const losesDefault = !named.includes(first) && gone.includes(first)
    return [
      ...(losesDefault ? [removal({ start: start(first), end: file.text.indexOf('{', end(first)) })] : []),
      ...removeItems(
        file,
        named,
        gone.filter((specifier) => named.includes(specifier)),
      ),
    ]
  })
}
