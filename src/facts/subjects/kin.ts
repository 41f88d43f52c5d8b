import { isMember, propertyName, unwrap, type Node } from '../../syntax/ast.js'
import { bindingOf } from '../../syntax/scopes.js'
import { followConstants } from '../../syntax/values.js'
import { looseFunctionBehind } from '../loose-functions.js'
import { isOwnInstance } from '../own-instance.js'

/** How many steps `$parent` or `$children` is from the component's own instance. Gives nothing where the code does not show it. */
export function stepsTo(expression: Node): number | undefined {
  const node = unwrap(expression)
  const name = node.type === 'Identifier' && !bindingOf(node) ? node.name : propertyName(node)
  if (name !== '$parent' && name !== '$children') return undefined
  if (!isMember(node) || (isOwnInstance(node.object) && !looseFunctionBehind(node.object))) return 1
  const holder = followConstants(node.object)
  const isParent = (holder.type === 'Identifier' ? holder.name : propertyName(holder)) === '$parent'
  const before = name === '$parent' && isParent ? stepsTo(holder) : undefined
  return before && before + 1
}
