// `useInstanceWatch()` gives `(...args) => vm.$watch(...args)`. What that watches shows where it is called.
import { callOf, calleeName, consumerOf, isCall, isFunction, parentOf, some, unwrap, type Node } from '../syntax/ast.js'
import { bindingOf } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import type { ThisUse } from './model.js'

/** Whether the use is the `...args` of `$watch`, in an arrow that takes just those and is all that `composable` returns. */
function forwardsToWatch({ kind, node }: ThisUse, composable: Node): boolean {
  const [call, rest] = [parentOf(node), node.type === 'SpreadElement' ? bindingOf(node.argument) : undefined]
  const arrow = rest?.declaration
  if (kind !== 'dynamic' || calleeName(call) !== '$watch' || arrow?.type !== 'ArrowFunctionExpression') return false
  const result = parentOf(arrow)
  return (
    arrow.body === call &&
    arrow.params.length === 1 &&
    arrow.params[0]?.type === 'RestElement' &&
    result?.type === 'ReturnStatement' &&
    parentOf(parentOf(result)) === composable
  )
}

/** A getter and a handler that have no way to the instance, which Vue gives them as `this` and to the getter. */
function needsNoInstance(reference: Node): boolean {
  const [getter, handler] = (callOf(reference)?.arguments ?? []).map((argument) => followConstants(unwrap(argument)))
  const hasNoThis = (fn: Node | undefined): boolean =>
    isFunction(fn) && (fn.type === 'ArrowFunctionExpression' || !some(fn, ({ type }) => type === 'ThisExpression'))
  return isFunction(getter) && !getter.params.length && hasNoThis(getter) && hasNoThis(handler)
}

/** Whether a use in a composable comes to nothing for this call of it. */
export function isIdleForward(use: ThisUse, composable: Node, call: Node): boolean {
  const holder = isCall(call) && forwardsToWatch(use, composable) ? consumerOf(call) : undefined
  const variable = holder?.type === 'VariableDeclarator' ? bindingOf(holder.id) : undefined
  return variable?.kind === 'const' && variable.references.every(needsNoInstance)
}
