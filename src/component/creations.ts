// Whether working out a value may set up another component.
import type * as t from '@babel/types'
import { isOwnInstance } from '../facts/own-instance.js'
import { READING_METHODS } from '../graph/effects.js'
import { resolveValue, type Value } from '../graph/values.js'
import { isVueFree } from '../graph/vue-free.js'
import type { SourceFile } from '../source/file.js'
import { BUILT_INS, LIBRARY_PROPERTIES } from '../source/instance-properties.js'
import {
  calleeName,
  isCall,
  isFunction,
  isMember,
  propertyName,
  walk,
  type CallNode,
  type Node,
} from '../syntax/ast.js'
import { words } from '../syntax/names.js'
import { bindingOf, importOf } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import { Project } from '../workspace/project.js'
import { Clock } from './timing.js'

const MAKE_NO_COMPONENT = words('vue @vue/composition-api vue-demi vuex pinia')

/** What a chain of properties and calls starts from. A property of the instance counts as a start. */
export function startOfChain(expression: Node): Node {
  const node = followConstants(expression)
  if (isCall(node) || node.type === 'NewExpression') return startOfChain(node.callee)
  return isMember(node) && !isOwnInstance(node.object) ? startOfChain(node.object) : node
}

/** The calls in the code that may run before it ends or pauses. */
export function callsRunBy(root: Node): (CallNode | t.NewExpression)[] {
  const clock = new Clock(root)
  const calls: (CallNode | t.NewExpression)[] = []
  walk(root, (node) => {
    if ((isCall(node) || node.type === 'NewExpression') && clock.timingOf(node) !== 'later') calls.push(node)
  })
  return calls
}

/** The code that a call or a `new` runs, where the project holds it. */
function codeBehind(project: Project, file: SourceFile, callee: Node): Value[] | undefined {
  const value = resolveValue(project, file, callee)
  if (!value || isFunction(value.node)) return value && [value]
  if (value.node.type !== 'ClassDeclaration' && value.node.type !== 'ClassExpression') return undefined
  const own = value.node.body.body
    .filter((part) => part.type !== 'ClassMethod' || part.kind === 'constructor')
    .map((node) => ({ ...value, node }))
  const inherited = value.node.superClass ? codeBehind(project, value.file, value.node.superClass) : []
  return inherited && [...own, ...inherited]
}

/**
 * The instance's own members do not count: the caller knows what those are.
 * With `isInSight`, only `new Vue()`, a subclass of it and `mount()` do, and not what a package may do.
 */
export function mayMakeComponent(
  project: Project,
  file: SourceFile,
  root: Node,
  isInSight = false,
  seen = new Set<Node>(),
): boolean {
  if (seen.has(root)) return false
  seen.add(root)
  return callsRunBy(root).some((call) => {
    const code = codeBehind(project, file, call.callee)
    if (code) return code.some((part) => mayMakeComponent(project, part.file, part.node, isInSight, seen))
    const name = calleeName(call) ?? ''
    if (name === '$mount' || name === 'mount') return true
    let first = { file, node: startOfChain(call.callee) }
    const imported = importOf(first.node) && resolveValue(project, file, first.node)
    if (imported) first = { file: imported.file, node: startOfChain(imported.node) }
    const [source, property] = [importOf(first.node)?.source, propertyName(first.node)]
    if (call.type === 'NewExpression') {
      const isGlobal = first.node.type === 'Identifier' && !bindingOf(first.node) && first.node.name !== 'Vue'
      const isBus = name === 'Vue' && !call.arguments.length
      if (isInSight) return !isBus && (source === 'vue' || name === 'Vue')
      return !isGlobal && !isBus && !(source && isVueFree(source))
    }
    if (isInSight || READING_METHODS.has(name) || name === 'super') return false
    if (source !== undefined) return !isVueFree(source) && !MAKE_NO_COMPONENT.has(source)
    return property?.[0] === '$' && !BUILT_INS.has(property) && !LIBRARY_PROPERTIES.has(property)
  })
}
