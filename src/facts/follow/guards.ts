// What the tests around a variable show of the instance in it, as in `if (parent.isMenu) return parent`.
import {
  contains,
  isFunction,
  isMember,
  isWriteTarget,
  parentOf,
  propertyName,
  some,
  start,
  stringValue,
  unwrap,
  type Node,
} from '../../syntax/ast.js'
import { hasReservedPrefix } from '../../syntax/names.js'
import { bindingOf, type Binding } from '../../syntax/scopes.js'

function conjuncts(test: Node): Node[] {
  const node = unwrap(test)
  return node.type === 'LogicalExpression' && node.operator === '&&'
    ? [node.left, node.right].flatMap(conjuncts)
    : [node]
}

/** The member without which the test fails. */
function memberTested(test: Node, variable: Binding): string | undefined {
  const node = unwrap(test)
  const isVariable = (other: Node): boolean => bindingOf(unwrap(other)) === variable
  const name =
    node.type === 'BinaryExpression' && node.operator === 'in' && isVariable(node.right)
      ? stringValue(node.left)
      : isMember(node) && isVariable(node.object)
        ? propertyName(node)
        : undefined
  // A template ref may be a list.
  return name && !hasReservedPrefix(name) && !(name in Array.prototype) ? name : undefined
}

/** Once `while (parent && !parent.isMenu)` is over, the variable is empty or has the member. */
function afterLoop(loop: Node | undefined, variable: Binding): string | null | undefined {
  if (loop?.type !== 'WhileStatement' || some(loop.body, ({ type }) => type === 'BreakStatement')) return undefined
  const [test, ...more] = conjuncts(loop.test).filter((part) => bindingOf(part) !== variable)
  if (!test) return null
  const isNegated = test.type === 'UnaryExpression' && test.operator === '!'
  return isNegated && !more.length ? memberTested(test.argument, variable) : undefined
}

/** The member that the instance is sure to have where a variable is read. `null` means that it holds none there. */
export function guardOf(read: Node): string | null | undefined {
  const variable = bindingOf(read)
  if (!variable) return undefined
  const isChangedIn = (code: Node): boolean =>
    variable.isReassigned && some(code, (node) => bindingOf(node) === variable && isWriteTarget(node))
  for (let node = read, up = parentOf(node); up && !isFunction(up); node = up, up = parentOf(up)) {
    if (isChangedIn(node)) return undefined
    const choice = up.type === 'IfStatement' || up.type === 'ConditionalExpression' ? up : undefined
    const tests = choice?.consequent === node ? conjuncts(choice.test) : []
    const [name] = tests.flatMap((test) => memberTested(test, variable) ?? [])
    const before = up.type === 'BlockStatement' ? up.body.findLast((other) => start(other) < start(node)) : undefined
    const found = name ?? afterLoop(before, variable)
    if (found !== undefined) return found
    if (contains(up, variable.id)) break
  }
  return undefined
}
