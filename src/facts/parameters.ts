import {
  calleeName,
  callTaking,
  entryHolding,
  isFunction,
  isMember,
  parentOf,
  propertyName,
  start,
  type Node,
} from '../syntax/ast.js'
import { bindingOf } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'

/** The parameter that the expression is, or is a property of, as the offset of its declaration. */
export function parameterBehind(expression: Node): number | undefined {
  const node = followConstants(expression)
  const binding = bindingOf(node)
  if (isMember(node)) return propertyName(node) === 'options' ? parameterBehind(node.object) : undefined
  const fn = parentOf(binding?.id)
  if (binding?.kind !== 'param' || binding.isReassigned || !isFunction(fn)) return undefined
  // The trap of a proxy gets the proxy's target.
  const proxy = fn.params[0] === binding.id ? callTaking(parentOf(entryHolding(fn)) ?? fn) : undefined
  return calleeName(proxy) === 'Proxy' && proxy?.arguments[0] ? parameterBehind(proxy.arguments[0]) : start(binding.id)
}
