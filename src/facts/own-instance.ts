import { calleeName, isCall, isMember, keyName, parentOf, propertyName, type Maybe, type Node } from '../syntax/ast.js'
import { bindingOf, libraryExport } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'

/** `getCurrentInstance()`, or a constant that holds it. */
export function isCurrentInstance(expression: Maybe<Node>): boolean {
  const node = expression && followConstants(expression)
  return isCall(node) && (libraryExport(node.callee)?.imported ?? calleeName(node)) === 'getCurrentInstance'
}

/** Whether the expression is the instance of the component that the code runs in. */
export function isOwnInstance(expression: Node): boolean {
  const node = followConstants(expression)
  if (node.type === 'ThisExpression') return true
  if (isMember(node)) return propertyName(node) === 'proxy' && isCurrentInstance(node.object)
  const binding = bindingOf(node)
  return (
    binding?.declaration.type === 'VariableDeclarator' &&
    keyName(parentOf(binding.id)) === 'proxy' &&
    isCurrentInstance(binding.declaration.init)
  )
}
