// Where in `store.state` the module of a namespace is.
import type { NewExpression } from '@babel/types'
import {
  callOf,
  callTaking,
  findEntry,
  findSignal,
  findValue,
  isBoolean,
  isEntry,
  keyName,
  libraryExport,
  parentOf,
  resolveValue,
  signalNodes,
  unwrap,
  valueOf,
  type CallNode,
  type Environment,
  type Loc,
  type Node,
  type Package,
  type Project,
  type Signal,
  type Value,
} from '../../src/api.js'

/** The call or the `new` that a word is, or is the callee of. */
const creationAt = (node: Node): CallNode | NewExpression | undefined =>
  node.type === 'NewExpression' ? node : callOf(node)

export const STORE_CREATION: Signal = {
  note: 'makes a Vuex store',
  words: ['new', 'createStore'],
  beside: ['vuex'],
  node(node) {
    const origin = libraryExport(creationAt(node)?.callee)
    return origin?.source === 'vuex' && ['Store', 'createStore'].includes(origin.imported)
  },
}

export const REGISTERS_MODULE: Signal = {
  note: 'registers a module of the store at run time',
  parts: ['registerModule'],
}

export const NESTS_AT_RUN_TIME: Signal = {
  note: 'registers a module inside another',
  words: ['registerModule'],
  node: (node) => unwrap(callOf(node)?.arguments[0])?.type === 'ArrayExpression',
}

/** The store's own options are among its sightings. */
export const UNNAMED_PARENT: Signal = {
  note: 'may put modules inside one that has no namespace',
  words: ['modules'],
  node(node) {
    const object = isEntry(node) ? parentOf(node) : undefined
    if (object?.type !== 'ObjectExpression' || isBoolean(findValue(object, 'namespaced'), true) || callTaking(object))
      return false
    return (
      ['state', 'getters', 'mutations', 'actions'].some((key) => findEntry(object, key)) ||
      object.properties.length === 1
    )
  },
}

function addModules(
  project: Project,
  { file, node }: Value,
  namespace: string,
  path: string[],
  found: Map<string, string[]>,
): void {
  const given = path.length < 10 && findValue(node, 'modules')
  const table = given ? resolveValue(project, file, given) : undefined
  if (table?.node.type !== 'ObjectExpression') return
  for (const entry of table.node.properties.filter(isEntry)) {
    const [key, module] = [keyName(entry), resolveValue(project, table.file, valueOf(entry))]
    if (key === undefined || module?.node.type !== 'ObjectExpression') continue
    const flag = findValue(module.node, 'namespaced')
    const isNamed = !!flag && isBoolean(resolveValue(project, module.file, flag)?.node, true)
    if (isNamed) found.set(namespace + key, [...path, key])
    addModules(project, module, isNamed ? `${namespace}${key}/` : namespace, [...path, key], found)
  }
}

interface Layout {
  /** The paths of the modules that are written out, by namespace. */
  paths: Map<string, string[]>
  /** Some module may be inside one that has no namespace, so that its path is longer than its namespace. */
  hasUnnamedNesting: boolean
}

function layoutOf(project: Project, pack: Package): Layout {
  const workspace = { project, pack }
  const stores = signalNodes(workspace, STORE_CREATION)
  const options = stores.flatMap(({ file, node }) => {
    const argument = creationAt(node)?.arguments[0]
    return (argument && resolveValue(project, file, argument)) ?? []
  })
  const paths = new Map<string, string[]>()
  for (const value of stores.length === 1 ? options : []) addModules(project, value, '', [], paths)
  const isOfRoot = ({ path, at }: Loc): boolean =>
    options.some(({ file, node }) => file.path === path && findEntry(node, 'modules')?.start === at)
  const nesting = [...findSignal(workspace, NESTS_AT_RUN_TIME), ...findSignal(workspace, UNNAMED_PARENT)]
  return { paths, hasUnnamedNesting: !nesting.every(isOfRoot) }
}

/** Gives nothing where the project does not show it. A slash may stand between two keys, or inside one. */
export function statePathOf({ project, pack, plugins }: Environment, namespace: string): string[] | undefined {
  if (!namespace) return []
  const { paths, hasUnnamedNesting } = project.memo(layoutOf, pack.root)
  const isNestedByFolder =
    plugins.some(({ nestsStoreModules }) => nestsStoreModules) &&
    !findSignal({ project, pack }, REGISTERS_MODULE).length
  const isPlain = !hasUnnamedNesting && (!namespace.includes('/') || isNestedByFolder)
  return paths.get(namespace) ?? (isPlain ? namespace.split('/') : undefined)
}
