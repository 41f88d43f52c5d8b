// Writes the class components of a file as options objects, which the chain then converts like any other.
import type * as t from '@babel/types'
import {
  AS_TYPE,
  bindingOf,
  callTaking,
  closest,
  contains,
  diagnosticAt,
  edgesOfVariable,
  end,
  FilePlan,
  findBlock,
  followEdge,
  ImportEditor,
  importOf,
  isCall,
  joined,
  js,
  Output,
  parentOf,
  publishedAt,
  rangeOf,
  removeStatement,
  Renderer,
  resolveValue,
  signalsIn,
  start,
  startWithComments,
  statement,
  styleOf,
  topStatement,
  usersOf,
  type Code,
  type Edit,
  type Environment,
  type IncomingEdge,
  type Node,
  type Range,
  type SourceFile,
} from '../../src/api.js'
import type { ClassFile, RewrittenClass } from './class-file.js'
import { ClassReader, ClassRefusal } from './class-reader.js'
import { withDataMethod } from './data-method.js'
import { effectImports } from './effect-imports.js'
import { interfacesOf } from './field-types.js'
import { readFields } from './fields.js'
import { givenOptions, readBases } from './heritage.js'
import { withoutLeftovers } from './leftovers.js'
import { calleeOrSelf, classExport, classFilesOf, isVue, libraryOf, PROVIDES } from './libraries.js'
import { readMembers } from './members.js'
import { OptionsPrinter } from './options-text.js'
import { readStatics } from './statics.js'

/** The class with its decorators and its `export`. */
function extentOf(node: t.ClassDeclaration): Range {
  const statement = topStatement(node)
  return { start: Math.min(start(statement), start(node.decorators?.[0] ?? node)), end: end(statement) }
}

/** A class is also the type of its instances, and an options object is not. */
function typeEdits({ project }: Environment, file: SourceFile): Edit[] {
  return [...(file.script?.scopes.top.bindings.values() ?? [])].flatMap(({ id, references, name, kind }) => {
    const asType = references.filter((reference) => parentOf(reference)?.type === 'TSTypeReference')
    const value = asType.length && (kind === 'import' || kind === 'class') ? resolveValue(project, file, id) : undefined
    const isComponent =
      value?.node.type === 'ClassDeclaration' &&
      !!value.node.decorators?.some(({ expression }) =>
        classExport({ env: { project }, file: value.file }, calleeOrSelf(expression)),
      )
    return isComponent
      ? asType.map((reference) => ({ ...rangeOf(reference), code: `InstanceType<typeof ${name}>` }))
      : []
  })
}

/** What the project does with the class, apart from its specs. */
function usersOfClass({ env: { project }, file, node }: ClassReader): IncomingEdge[] {
  const edges = node.id ? edgesOfVariable(node.id) : [{ kind: 'export' as const, name: 'default', at: start(node) }]
  return edges.flatMap((edge) => [
    ...followEdge(project, file.path, edge),
    ...(edge.kind === 'export' ? usersOf(project, file.path, edge.name ?? 'default', false) : []),
  ])
}

/** On Vue 2 the class is a constructor, and stays one for code that may use it so. */
function wrapperFor(reader: ClassReader, users: readonly IncomingEdge[]): Code {
  const { env, file, filePlan, library, node } = reader
  const isPlainUse = ({ kind, name }: IncomingEdge): boolean =>
    ['import', 'export', 'registered', 'route', 'rendered', 'ref'].includes(kind) || name === AS_TYPE
  const odd = users.find((user) => !isPlainUse(user))
  if (library !== 'class-component-7') {
    const misuse = users.find(
      ({ kind, path }) => kind === 'mixin' && !classFilesOf(env.project, env.pack).includes(path),
    )
    if (misuse)
      reader.refuse(node, 'A component that is no class mixes this class in, which Vue 3 does not read as options.')
  }
  if (library !== 'class-component-7' || !(odd || publishedAt(env.project, file.path).length))
    return reader.importName(env.caps.apiModule, 'defineComponent')
  const bindings = file.script?.scopes.top.bindings
  const imported = [...(bindings?.values() ?? [])].find(({ id }) => isVue(reader, id) && importOf(id)?.source === 'vue')
  if (imported) return `${imported.name}.extend`
  const binding = bindings?.get('Vue')
  if (binding && !isVue(reader, binding.id))
    reader.refuse(binding.id, 'The name `Vue` stands for something else in this file.')
  return js`${binding ? 'Vue' : filePlan.importName('vue', 'default', 'Vue')}.extend`
}

/** TypeScript does not look into the body of such a method for the type of the component. */
function isInTypedMethod(node: Node): boolean {
  const method = closest(node, ({ type }) => type === 'ClassMethod')
  return method?.type === 'ClassMethod' && !!method.returnType && contains(method.body, node)
}

function rewriteClass(reader: ClassReader, output: Output, shared: readonly Edit[], edits: Edit[]): RewrittenClass {
  const { node, file, library } = reader
  const statementOfClass = topStatement(node)
  const users = usersOfClass(reader)
  const isMixedIn = (reader.isBase = users.some(({ kind }) => kind === 'mixin'))
  const ofStatics = readStatics(reader, output, users)
  const references = (bindingOf(node.id)?.references ?? []).filter(
    (reference) =>
      !ofStatics.includes(reference) &&
      !node.decorators?.some(
        ({ expression }) =>
          isCall(expression) && expression.typeParameters && contains(expression.typeParameters, reference),
      ),
  )
  const ownUse = references.find(
    (reference) =>
      contains(node.body, reference) && parentOf(reference)?.type === 'TSTypeReference' && !isInTypedMethod(reference),
  )
  if (ownUse)
    reader.refuse(ownUse, 'The class is a type inside itself, which would make the type of its options circular.')
  if (node.typeParameters) reader.refuse(node.typeParameters, 'The class has type parameters.')
  const [given, bases] = [givenOptions(reader), readBases(reader)]
  readMembers(reader)
  const data = withDataMethod(reader, given, readFields(reader))
  const mayProvide = (base: Node): boolean => {
    const home = reader.resolve(base)?.file
    return !home || signalsIn(reader.env.project, home.path, PROVIDES).length > 0
  }
  if (reader.reactiveValues?.hasDefault && (isMixedIn || bases.some(mayProvide)))
    reader.refuse(
      reader.reactiveValues.origin,
      'Vue would merge the reactive values that this class provides with those of another.',
    )
  const wrapper = wrapperFor(
    reader,
    users.filter(({ path, at }) => path !== file.path || !ofStatics.some((id) => start(id) === at)),
  )
  const renderer = new Renderer(output, [...reader.edits, ...shared])
  // Printed first, so that the comments in them are not placed again.
  const declarations = [...interfacesOf(reader), ...reader.variables.map(({ code }) => code)].map((code) => [
    renderer.print(code),
  ])
  const printer = new OptionsPrinter(reader, renderer)
  const extent = extentOf(node)
  const call = js`${wrapper}(${[printer.print(given, bases, data, [...reader.absorbed.map(rangeOf), extent])]})`
  const name = node.id?.name ?? ''
  const isDefault = statementOfClass.type === 'ExportDefaultDeclaration'
  const lines =
    isDefault && !references.length
      ? [js`export default ${call}`]
      : [
          js`${statementOfClass.type === 'ExportNamedDeclaration' ? 'export ' : ''}const ${name} = ${call}`,
          ...(isDefault ? [`export default ${name}`] : []),
        ]
  const text = renderer.print(joined(lines.map(statement), '\n\n'))
  const natives = references.flatMap((reference) => {
    const taker = callTaking(reference)
    return taker && classExport(reader, taker.callee) === 'toNative' ? [taker] : []
  })
  const variables = declarations.map((code) => [code, '\n\n'])
  const above = startWithComments(
    output,
    node.decorators?.[0] && start(node.decorators[0]) < start(statementOfClass) ? node.decorators[0] : statementOfClass,
  )
  edits.push(
    ...(variables.length ? [{ start: above, end: above, code: variables }] : []),
    { ...extent, code: [text] },
    ...natives.map((native) => ({ ...rangeOf(native), code: name })),
    ...reader.absorbed.map((other) => removeStatement(file.text, rangeOf(other))),
  )
  const wrappers = natives.map((native) => {
    const outer = topStatement(native)
    return {
      range: rangeOf(outer),
      text: file.text.slice(start(outer), start(native)) + name + file.text.slice(end(native), end(outer)),
    }
  })
  return {
    node,
    statements: [{ range: extent, text }, ...wrappers],
    isMixedIn,
    isInterchangeable: (library === 'class-component-7' || !isMixedIn) && !reader.mustStayClass,
    refNames: reader.refNames,
    types: reader.types,
    variables: [...reader.interfaces.values(), ...reader.variables].map((declared) => declared.name),
    traces: printer.traces,
  }
}

/** Gives nothing for a file without class components. */
export function classesAsOptions(file: SourceFile, env: Environment): ClassFile | undefined {
  const { script } = file
  const found = (script?.program.body ?? []).flatMap((top) => {
    const node =
      top.type === 'ExportDefaultDeclaration' || top.type === 'ExportNamedDeclaration' ? top.declaration : top
    const library = node?.type === 'ClassDeclaration' && libraryOf(node, env, file)
    return library ? [{ node, library }] : []
  })
  if (!script || !found.length) return undefined
  const result: ClassFile = { original: file, text: file.text, classes: [], refusals: [] }
  const [filePlan, output] = [new FilePlan(file), new Output(file, styleOf(file))]
  const shared = typeEdits(env, file)
  const edits: Edit[] = []
  for (const { node, library } of found) {
    try {
      const rewritten = rewriteClass(new ClassReader(node, library, env, filePlan), output, shared, edits)
      result.classes.push(rewritten)
      for (const name of rewritten.variables) filePlan.exportedNames.add(name)
    } catch (error) {
      if (!(error instanceof ClassRefusal)) throw error
      result.refusals.push(diagnosticAt('class-component', file, error.node, error.message))
    }
  }
  // A file is rewritten as a whole, or not at all.
  if (result.refusals.length) return { ...result, classes: [] }
  const imports = new ImportEditor(filePlan, output, [...script.scopes.top.bindings.values()]).edits(script)
  result.text = new Renderer(output, [...imports, ...effectImports(env, file), ...edits, ...shared]).printFile()
  // A component that is no base is never put back, and `<script setup>` would show its template what is left over.
  if (findBlock(file, 'template') && found.length === 1 && result.classes.every(({ isMixedIn }) => !isMixedIn))
    result.text = withoutLeftovers(result, result.text, true)
  return result
}
