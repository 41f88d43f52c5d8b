// Where in `store.state` the module of a namespace is.
import type { Environment } from '../../src/component/reader.js'
import type { Package } from '../../src/workspace/packages/packages.js'
import type { Project } from '../../src/workspace/project.js'
import { resolveValue, type Value } from '../../src/graph/values.js'
import { findNodes, mayHoldNode } from '../../src/graph/signals.js'
import {
  calleeName,
  callTaking,
  findEntry,
  findValue,
  isBoolean,
  isCall,
  isEntry,
  keyName,
  unwrap,
  valueOf,
  type Node,
} from '../../src/syntax/ast.js'
import { libraryExport } from '../../src/syntax/scopes.js'

const createsStore = (node: Node): boolean =>
  (isCall(node) || node.type === 'NewExpression') &&
  libraryExport(node.callee)?.source === 'vuex' &&
  /^(Store|createStore)$/.test(libraryExport(node.callee)?.imported ?? '')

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
  const stores = findNodes(
    project,
    pack,
    ['createStore', '.Store', ' Store', '{Store', ',Store', '\tStore'],
    createsStore,
  )
  const options = stores.flatMap(({ file, node }) => {
    const [argument] = isCall(node) || node.type === 'NewExpression' ? node.arguments : []
    return (argument && resolveValue(project, file, argument)) ?? []
  })
  const paths = new Map<string, string[]>()
  for (const value of stores.length === 1 ? options : []) addModules(project, value, '', [], paths)
  const isUnnamedParent = (node: Node, { path }: { path: string }): boolean => {
    if (isCall(node))
      return calleeName(node) === 'registerModule' && unwrap(node.arguments[0])?.type === 'ArrayExpression'
    if (!findEntry(node, 'modules') || isBoolean(findValue(node, 'namespaced'), true) || callTaking(node)) return false
    const isRoot = options.some((value) => value.file.path === path && value.node.start === node.start)
    const keys = ['state', 'getters', 'mutations', 'actions']
    return (
      !isRoot &&
      (keys.some((key) => findEntry(node, key)) || (node.type === 'ObjectExpression' && node.properties.length === 1))
    )
  }
  return {
    paths,
    hasUnnamedNesting: mayHoldNode(
      project,
      pack,
      ['modules:', 'modules,', 'modules }', 'modules}', 'modules\n', 'modules\r', 'registerModule'],
      isUnnamedParent,
    ),
  }
}

/** Gives nothing where the project does not show it. A slash may stand between two keys, or inside one. */
export function statePathOf({ project, pack, plugins }: Environment, namespace: string): string[] | undefined {
  if (!namespace) return []
  const { paths, hasUnnamedNesting } = project.memo(layoutOf, pack.root)
  const isNestedByFolder =
    plugins.some(({ nestsStoreModules }) => nestsStoreModules) && !project.mentioning(pack, ['registerModule']).length
  const isPlain = !hasUnnamedNesting && (!namespace.includes('/') || isNestedByFolder)
  return paths.get(namespace) ?? (isPlain ? namespace.split('/') : undefined)
}
