// The major of Vue that code is written for.
import type { Signal } from '../facts/signal.js'
import { callOf, isEntry, isFunction, keyName, parentOf, stringValue, valueOf, type Node } from '../syntax/ast.js'
import { groupBy } from '../syntax/collections.js'
import { libraryExport } from '../syntax/scopes.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'
import { findSignal, type Sight } from './signals.js'

const ONLY_IN_VUE3 = [
  'createApp',
  'createSSRApp',
  'createVNode',
  'resolveComponent',
  'Teleport',
  'KeepAlive',
  'defineCustomElement',
]
const ONLY_IN_VUE2 = ['extend', 'use', 'mixin']
// `beforeDestroy` is often left behind after an upgrade, so only the new names tell.
const NEW_HOOKS = ['beforeUnmount', 'unmounted']
const PLUGIN = '@vue/composition-api'

function majorShownBy(node: Node): string | undefined {
  if (node.type === 'NewExpression') return libraryExport(node.callee)?.source === 'vue' ? '2' : undefined
  if (isEntry(node)) return isFunction(valueOf(node)) && NEW_HOOKS.includes(keyName(node) ?? '') ? '3' : undefined
  if (parentOf(node)?.type === 'ImportDeclaration') return stringValue(node) === PLUGIN ? '2' : undefined
  const origin = callOf(node) && libraryExport(node)
  if (origin?.source !== 'vue') return undefined
  return ONLY_IN_VUE3.includes(origin.imported) ? '3' : ONLY_IN_VUE2.includes(origin.imported) ? '2' : undefined
}

export const VUE_MAJOR: Signal = {
  note: 'can only be written for one major of Vue',
  words: ['new', PLUGIN, ...ONLY_IN_VUE3, ...ONLY_IN_VUE2, ...NEW_HOOKS],
  node: (node) => [majorShownBy(node)].filter((major) => major !== undefined),
}

/** One search serves all packages of a workspace. */
function majorsByPackage(project: Project, root: Package): Map<Package, Sight[]> {
  const sights = findSignal({ project, pack: root }, VUE_MAJOR).filter(({ doubt }) => !doubt)
  return groupBy(sights, ({ path }) => project.packageOf(path))
}

export function majorShownIn(project: Project, pack: Package): number | undefined {
  const [major, another] = new Set(
    project
      .memo(majorsByPackage, pack.root)
      .get(pack)
      ?.flatMap(({ values }) => values),
  )
  return major && !another ? Number(major) : undefined
}
