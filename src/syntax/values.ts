import { calleeName, isCall, isFunction, isMember, propertyName, unwrap, type Maybe, type Node } from './ast.js'
import { words } from './names.js'
import { bindingOf, importOf, initialiserOf } from './scopes.js'

export const REF_FACTORIES = words('ref shallowRef computed toRef customRef useTemplateRef')
const PRIMITIVE_CALLS = words(`String Number Boolean parseInt parseFloat isNaN isArray stringify toString toFixed trim
  toUpperCase toLowerCase join includes some every indexOf startsWith endsWith`)
const EMPTY_COLLECTIONS = words('Map Set WeakMap WeakSet')

const LITERAL_TYPES: Record<string, string> = {
  StringLiteral: 'string',
  TemplateLiteral: 'string',
  NumericLiteral: 'number',
  BooleanLiteral: 'boolean',
}

/** The type that TypeScript widens a literal to. */
export const literalType = (node: Maybe<Node>): string | undefined => LITERAL_TYPES[node?.type ?? '']

export const createsRef = (node: Maybe<Node>): boolean =>
  isCall(node) &&
  node.callee.type === 'Identifier' &&
  REF_FACTORIES.has(node.callee.name) &&
  !importOf(node.callee)?.source.startsWith('.')

/** Whether the expression can only give a primitive. `known` answers for expressions that syntax alone cannot. */
export function isPrimitive(expression: Maybe<Node>, known: (node: Node) => boolean = () => false): boolean {
  const node = unwrap(expression)
  if (!node) return true
  switch (node.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
    case 'NullLiteral':
    case 'BigIntLiteral':
    case 'TemplateLiteral':
    case 'UnaryExpression':
    case 'UpdateExpression':
    case 'BinaryExpression':
      return true
    case 'LogicalExpression':
      return isPrimitive(node.left, known) && isPrimitive(node.right, known)
    case 'ConditionalExpression':
      return isPrimitive(node.consequent, known) && isPrimitive(node.alternate, known)
    case 'Identifier':
      return (node.name === 'undefined' && !bindingOf(node)) || known(node)
    default:
      if (isCall(node)) return PRIMITIVE_CALLS.has(calleeName(node) ?? '')
      return propertyName(node) === 'length' || known(node)
  }
}

/** Whether evaluating the expression has no effect. `reads` says whether it may depend on state that changes. */
function isEffectFree(expression: Maybe<Node>, reads: boolean): boolean {
  const node = unwrap(expression)
  const check = (child: Maybe<Node>): boolean => isEffectFree(child, reads)
  if (!node || isFunction(node) || (node.type.endsWith('Literal') && node.type !== 'TemplateLiteral')) return true
  if (isMember(node)) return reads && check(node.object) && (!node.computed || check(node.property))
  switch (node.type) {
    case 'Identifier':
      return reads || !bindingOf(node)?.isReassigned
    case 'ThisExpression':
      return true
    case 'TemplateLiteral':
      return node.expressions.every(check)
    case 'ArrayExpression':
      return node.elements.every(check)
    case 'ObjectExpression':
      return node.properties.every((entry) => check(entry.type === 'ObjectProperty' ? entry.value : entry))
    case 'SpreadElement':
      return reads && check(node.argument)
    case 'UnaryExpression':
      return node.operator !== 'delete' && check(node.argument)
    case 'BinaryExpression':
    case 'LogicalExpression':
      return check(node.left) && check(node.right)
    case 'ConditionalExpression':
      return check(node.test) && check(node.consequent) && check(node.alternate)
    case 'NewExpression':
      return EMPTY_COLLECTIONS.has(calleeName(node) ?? '') && !node.arguments.length
    default:
      return false
  }
}

/** Changes nothing, but may read state. */
export const isPure = (node: Maybe<Node>): boolean => isEffectFree(node, true)

/** Changes nothing and gives an equal value whenever it runs. */
export const isInert = (node: Maybe<Node>): boolean => isEffectFree(node, false)

/** Follows constants within the file to the expression behind them. */
export function followConstants(expression: Node): Node {
  let node = unwrap(expression)
  if (node.type !== 'Identifier') return node
  const seen: Node[] = []
  for (let next = initialiserOf(node); next && !seen.includes(next); next = initialiserOf(node))
    seen.push((node = next))
  return node
}
