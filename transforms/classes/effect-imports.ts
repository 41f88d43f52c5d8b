// A class's imports go with its decorators. One that also registers hooks for other classes has to go on doing so.
import {
  calleeName,
  getOrAdd,
  isCall,
  js,
  slice,
  some,
  sourcesImportedBy,
  start,
  statement,
  stringValue,
  unwrap,
  type Code,
  type Edit,
  type Environment,
  type Node,
  type SourceFile,
} from '../../src/api.js'
import { classExport, classFilesOf } from './libraries.js'

const statementsOf = ({ script }: SourceFile): Node[] => script?.program.body ?? []

/** Whether a class that does not import the module itself has a method which the module may make a hook. */
function isReliedOn(
  env: Environment,
  isModule: (source: string, from: string) => boolean,
  names: readonly string[],
): boolean {
  const { project, pack } = env
  return classFilesOf(project, pack).some((path) => {
    const file = sourcesImportedBy(project, path).some((source) => isModule(source, path))
      ? undefined
      : project.file(path)
    const isHook = (node: Node): boolean =>
      node.type === 'ClassMethod' && node.key.type === 'Identifier' && names.includes(node.key.name)
    return !!file && statementsOf(file).some((statement) => some(statement, isHook))
  })
}

function isNeededForEffects(env: Environment, file: SourceFile, source: string): boolean {
  const { project, plugins } = env
  const module = project.file(project.resolver.resolve(source, file.path))
  const ofPackages = (isModule: (other: string, from: string) => boolean, sources: readonly string[]): boolean =>
    plugins.some(
      ({ packages = [], classHooks }) =>
        classHooks && packages.some((name) => sources.includes(name)) && isReliedOn(env, isModule, classHooks),
    )
  if (!module) return ofPackages((other) => other === source, [source])
  const isModule = (other: string, from: string): boolean => project.resolver.resolve(other, from) === module.path
  const runsCode = (statement: Node): boolean =>
    statement.type === 'ImportDeclaration' ? !statement.specifiers.length : statement.type.endsWith('Statement')
  const registered = (statement: Node): (string | undefined)[] => {
    const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined
    const list = isCall(call) && calleeName(call) === 'registerHooks' ? unwrap(call.arguments[0]) : undefined
    return list?.type === 'ArrayExpression' ? list.elements.map(stringValue) : [undefined]
  }
  const names = statementsOf(module).filter(runsCode).flatMap(registered)
  return (
    !names.every((name) => name !== undefined) ||
    (names.length > 0 && isReliedOn(env, isModule, names)) ||
    ofPackages(isModule, sourcesImportedBy(project, module.path))
  )
}

const answersOf = (): Map<string, boolean> => new Map()

export function effectImports(env: Environment, file: SourceFile): Edit[] {
  const { project, pack } = env
  return statementsOf(file).flatMap((statement) => {
    if (
      statement.type !== 'ImportDeclaration' ||
      !statement.specifiers.some(({ local }) => classExport({ env, file }, local))
    )
      return []
    const { value: source } = statement.source
    const module = project.resolver.resolve(source, file.path) ?? source
    const isNeeded = getOrAdd(project.memo(answersOf, pack.root), module, () => isNeededForEffects(env, file, source))
    const at = start(statement)
    return isNeeded ? [{ start: at, end: at, code: [bareImport(statement.source), '\n'] }] : []
  })
}

const bareImport = (source: Node): Code => statement(js`import ${slice(source)}`)
