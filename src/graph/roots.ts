// The applications that a workspace mounts. A composable finds its library through the root, and not every root has it.
import { calleeName, findEntry, isCall, keysOf, type Node } from '../syntax/ast.js'
import { enclosingFunction } from '../syntax/functions.js'
import { libraryExport } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'
import { findNodes, type Match } from './signals.js'

function isRoot(node: Node): boolean {
  if (isCall(node)) {
    const origin = libraryExport(node.callee)
    return (
      origin?.source === 'vue' &&
      ['createApp', 'createSSRApp', 'render', 'defineCustomElement'].includes(origin.imported)
    )
  }
  if (node.type !== 'NewExpression') return false
  const options = node.arguments[0] && followConstants(node.arguments[0])
  if (calleeName(node) !== 'Vue' && libraryExport(node.callee)?.source !== 'vue')
    return (
      (calleeName(followConstants(node.callee)) === 'extend' || !!findEntry(options, 'propsData')) &&
      !findEntry(options, 'parent')
    )
  // An event bus renders nothing.
  const isBus =
    !options ||
    (options.type === 'ObjectExpression' &&
      keysOf(options).length === options.properties.length &&
      !['render', 'template', 'el', 'components', 'extends', 'router'].some((key) => findEntry(options, key)))
  return !isBus && !findEntry(options, 'parent')
}

const rootsOf = (project: Project, pack: Package): Match[] =>
  findNodes(
    project,
    pack,
    ['createApp', 'createSSRApp', 'render(', 'defineCustomElement', 'new Vue', '.extend(', 'propsData'],
    isRoot,
  )

/** Whether a component may be rendered under a root that was not given the library. `option` gives it on Vue 2. */
export function mayLackLibrary(project: Project, pack: Package, option: string): boolean {
  const roots = project.memo(rootsOf, pack.root)
  const mayHaveIt = ({ file, node }: Match): boolean =>
    node.type === 'NewExpression'
      ? !!node.arguments[0] && !!findEntry(followConstants(node.arguments[0]), option)
      : /^create/.test(calleeName(node) ?? '') && (file.text.includes('.use(') || !enclosingFunction(node))
  return roots.length > 1 || !roots.every(mayHaveIt)
}
