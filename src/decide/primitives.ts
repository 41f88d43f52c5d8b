import type { Member } from '../component/model.js'
import type { Element } from '../source/template.js'
import { calleeName, consumerOf, findValue, isFunction, propertyName, some, unwrap, type Node } from '../syntax/ast.js'
import { returnedValues } from '../syntax/functions.js'
import { words } from '../syntax/names.js'
import { isPrimitive } from '../syntax/values.js'
import type { Decision } from './decision.js'

const PRIMITIVE_TYPES = words('String Number Boolean Symbol')
const ROUTE_STRINGS = words('path fullPath name hash')

function isPrimitiveProp({ value }: Member): boolean {
  const type = value?.type === 'ObjectExpression' ? findValue(value, 'type') : value
  const types = type?.type === 'ArrayExpression' ? type.elements : [type]
  return types.every((node) => node?.type === 'Identifier' && PRIMITIVE_TYPES.has(node.name))
}

const givesText = (element: Element | undefined): boolean =>
  (element?.tag === 'input' || element?.tag === 'textarea') &&
  !element.bound.has('value') &&
  !element.bound.has('true-value')

/** The option takes `NaN` for a change each time that a computed gives it. */
const mayGiveNaN = (node: Node): boolean =>
  (node.type === 'BinaryExpression' && ['-', '*', '/', '%'].includes(node.operator)) ||
  (node.type === 'UnaryExpression' && node.operator === '+') ||
  ['Number', 'parseInt', 'parseFloat'].includes(calleeName(node) ?? '')

/** Whether a watched member can never hold an array or an object. */
export function holdsPrimitive(
  decision: Decision,
  name: string,
  path: readonly string[] = [],
  seen = new Set<string>(),
): boolean {
  if (path.length)
    return (
      path.at(-1) === 'length' ||
      (name === '$route' && (ROUTE_STRINGS.has(path.join('.')) || (path[0] === 'params' && path.length === 2)))
    )
  const { merged, view, readOutside } = decision.facts
  const member = merged.members.get(name)
  if (seen.has(name) || !member) return !!member
  if (seen.size > 50) return false
  seen.add(name)
  const isKnown = (node: Node): boolean => {
    const use = merged.uses.get(propertyName(node) ?? '')?.find((candidate) => candidate.node === node)
    return !!use && holdsPrimitive(decision, use.name, [], seen)
  }
  const assignsPrimitive = (target: Node): boolean => {
    const parent = consumerOf(target)
    if (parent?.type !== 'AssignmentExpression') return parent?.type === 'UpdateExpression'
    return !['=', '||=', '&&=', '??='].includes(parent.operator) || isPrimitive(parent.right, isKnown)
  }
  if (member.kind === 'prop') return isPrimitiveProp(member)
  if (member.kind === 'computed')
    return (
      isFunction(member.value) &&
      !some(member.value, mayGiveNaN) &&
      returnedValues(member.value).every((value) => isPrimitive(value, isKnown))
    )
  if (member.kind !== 'data' || !member.value || decision.openedBy || view.isOpaque || readOutside.has(name))
    return false
  return (
    isPrimitive(member.value, isKnown) &&
    (merged.uses.get(name) ?? []).every((use) => !use.isWrite || (!use.isImplied && assignsPrimitive(use.node))) &&
    (view.readsByName.get(name) ?? []).every(
      ({ isWrite, node, expression }) =>
        !isWrite ||
        (expression.isModel && unwrap(expression.root) === node
          ? givesText(expression.element)
          : assignsPrimitive(node)),
    )
  )
}
