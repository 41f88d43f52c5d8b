// The branches of a function that one call cannot reach, because of an argument that is missing, `null` or a boolean.
import { unwrap, walk, type CallNode, type FunctionNode, type Maybe, type Node } from './ast.js'
import { realParams } from './functions.js'
import { bindingOf, type Binding } from './scopes.js'

type Known = { value: boolean | null | undefined } | undefined

function evaluate(expression: Node, params: ReadonlyMap<Binding, Known>, depth = 0): Known {
  const node = unwrap(expression)
  const inner = (part: Maybe<Node>): Known => (part && depth < 8 ? evaluate(part, params, depth + 1) : undefined)
  switch (node.type) {
    case 'NullLiteral':
      return { value: null }
    case 'BooleanLiteral':
      return { value: node.value }
    case 'Identifier': {
      const binding = bindingOf(node)
      if (!binding) return node.name === 'undefined' ? { value: undefined } : undefined
      const { kind, declaration, id, scope } = binding
      // A constant of the module is often a switch that someone flips by hand.
      const isLocal =
        kind === 'const' && !!scope.outer && declaration.type === 'VariableDeclarator' && declaration.id === id
      return isLocal ? inner(declaration.init) : params.get(binding)
    }
    case 'UnaryExpression': {
      const operand = node.operator === '!' ? inner(node.argument) : undefined
      return operand && { value: !operand.value }
    }
    case 'BinaryExpression': {
      const [left, right] = [inner(node.left), inner(node.right)]
      if (!left || !right || !['===', '!==', '==', '!='].includes(node.operator)) return undefined
      const isLoose = node.operator.length === 2
      const isEqual = isLoose ? (left.value ?? null) === (right.value ?? null) : left.value === right.value
      return { value: isEqual === (node.operator[0] === '=') }
    }
    case 'LogicalExpression': {
      const left = inner(node.left)
      return left && (stopsAt(node.operator, left.value) ? left : inner(node.right))
    }
    default:
      return undefined
  }
}

const stopsAt = (operator: string, left: unknown): boolean =>
  operator === '&&' ? !left : operator === '||' ? !!left : left !== null && left !== undefined

export function skippedBy(call: CallNode, fn: FunctionNode): ReadonlySet<Node> {
  const [params, skipped] = [new Map<Binding, Known>(), new Set<Node>()]
  if (call.arguments.some(({ type }) => type === 'SpreadElement')) return skipped
  for (const [index, param] of realParams(fn).entries()) {
    const [binding, argument] = [bindingOf(param), call.arguments[index]]
    const known = argument ? evaluate(argument, new Map()) : { value: undefined }
    if (known && binding && !binding.isReassigned) params.set(binding, known)
  }
  if (!params.size) return skipped
  walk(fn.body, (node) => {
    if (node.type === 'LogicalExpression') {
      const left = evaluate(node.left, params)
      if (left && stopsAt(node.operator, left.value)) skipped.add(node.right)
    } else if (node.type === 'IfStatement' || node.type === 'ConditionalExpression') {
      const test = evaluate(node.test, params)
      const branch = test && (test.value ? node.alternate : node.consequent)
      if (branch) skipped.add(branch)
    }
    return !skipped.has(node)
  })
  return skipped
}
