// Takes out the imports and variables that only a class, or only its options object, had a use for.

import {
  FilePlan,
  ImportEditor,
  importOf,
  isCall,
  libraryExport,
  Output,
  parentOf,
  parseFile,
  pascalCase,
  rangeOf,
  readsOfTemplate,
  removeStatement,
  Renderer,
  scriptsOf,
  styleOf,
  wordsIn,
  type Binding,
  type Maybe,
  type Node,
  type SourceFile,
} from '../../src/api.js'
import type { ClassFile } from './class-file.js'
import { CLASS_PACKAGES } from './libraries.js'

/** `const cart = namespace('cart')` has no effect of its own. */
const isStoreNamespace = (init: Maybe<Node>): boolean =>
  isCall(init) &&
  libraryExport(init.callee)?.imported === 'namespace' &&
  ['vuex-class', ...CLASS_PACKAGES].includes(libraryExport(init.callee)?.source ?? '')

function isUnused(file: SourceFile, { references, name }: Binding): boolean {
  const isShown =
    !!file.setupScript &&
    (!!file.template?.elements.some(({ tag }) => pascalCase(tag) === name && name !== 'Component') ||
      readsOfTemplate(file).includes(name))
  return !references.length && !isShown && !scriptsOf(file).some(({ scopes }) => scopes.free.has(name))
}

/** `keepsTypes` spares the project's own imports, which the annotations of fields may need again. */
export function withoutLeftovers({ original, classes }: ClassFile, text: string, keepsTypes = false): string {
  const file = parseFile(original.path, text)
  const before = [...(original.script?.scopes.top.bindings.values() ?? [])]
  const annotations = keepsTypes ? wordsIn(classes.flatMap(({ types }) => [...types.values()]).join(' ')) : undefined
  const wasIdle = ({ id, name }: Binding): boolean =>
    before.some(
      (other) =>
        !other.references.length &&
        other.kind === 'import' &&
        importOf(other.id)?.source === importOf(id)?.source &&
        importOf(other.id)?.imported === importOf(id)?.imported &&
        !CLASS_PACKAGES.includes(importOf(id)?.source ?? ''),
    ) || !!annotations?.has(name)
  const unused = scriptsOf(file)
    .flatMap(({ scopes }) => [...scopes.top.bindings.values()])
    .filter((binding) => isUnused(file, binding) && !wasIdle(binding))
  const statements = unused.flatMap(({ declaration, name }) => {
    const statement = parentOf(declaration)
    const isAdded = classes.some(({ variables }) => variables.includes(name))
    if (declaration.type === 'TSInterfaceDeclaration' || declaration.type === 'FunctionDeclaration')
      return isAdded ? [removeStatement(text, rangeOf(declaration))] : []
    const isOurs = declaration.type === 'VariableDeclarator' && (isStoreNamespace(declaration.init) || isAdded)
    return isOurs &&
      statement?.type === 'VariableDeclaration' &&
      statement.declarations.length === 1 &&
      parentOf(statement)?.type === 'Program'
      ? [removeStatement(text, rangeOf(statement))]
      : []
  })
  const output = new Output(file, styleOf(file))
  if (statements.length)
    return withoutLeftovers(
      { original, classes, text, refusals: [] },
      new Renderer(output, statements).printFile(),
      keepsTypes,
    )
  const imports = new ImportEditor(new FilePlan(file), output, [], new Set(unused))
  return new Renderer(
    output,
    scriptsOf(file).flatMap((script) => imports.removals(script)),
  ).printFile()
}
