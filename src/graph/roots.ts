// The applications that a workspace mounts. A composable finds its library through the root, and not every root has it.
import type * as t from '@babel/types'
import type { Signal } from '../facts/signal.js'
import type { Evidence } from '../findings/evidence.js'
import { calleeName, callOf, findEntry, isCall, keysOf, type CallNode } from '../syntax/ast.js'
import { enclosingFunction } from '../syntax/functions.js'
import { libraryExport } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import { findSignal, withValue, type Workspace } from './signals.js'

const MAKES_ROOT = ['createApp', 'createSSRApp', 'render', 'defineCustomElement']

export function isRoot(node: CallNode | t.NewExpression): boolean {
  if (node.type !== 'NewExpression') {
    const origin = libraryExport(node.callee)
    return origin?.source === 'vue' && MAKES_ROOT.includes(origin.imported)
  }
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

/** Its values are the options that the root is given, or any where it may install plugins. */
export const ROOT: Signal = {
  note: 'makes a root of its own',
  words: ['new', ...MAKES_ROOT],
  node(word, vocabulary) {
    const node = word.type === 'NewExpression' ? word : callOf(word)
    if (!node || !isRoot(node)) return false
    const mayInstall = /^create/.test(calleeName(node) ?? '') && (vocabulary.calls('use') || !enclosingFunction(node))
    const [options] = node.type === 'NewExpression' ? node.arguments : []
    const given = isCall(node) && mayInstall ? [undefined] : keysOf(options && followConstants(options))
    return given.length ? given : true
  },
}

/** The roots under which a component may be rendered without the library. `option` gives it on Vue 2. */
export function rootsWithout(workspace: Workspace, option: string): readonly Evidence[] {
  const roots = findSignal(workspace, ROOT).filter(({ doubt }) => !doubt)
  return roots.length > 1 || !withValue(roots, (given) => given === option).length ? roots : []
}
