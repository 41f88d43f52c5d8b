// Vue 2's way to map a store whose namespace comes from a prop: `beforeCreate` adds to `this.$options.computed`.

import type * as t from '@babel/types'
import { isCall, isFunction, isMember, propertyName, unwrap, type CallNode, type Node } from '../syntax/ast.js'

const isOption = (expression: Node, name: string): boolean => {
  const node = unwrap(expression)
  const options = isMember(node) && propertyName(node) === name ? unwrap(node.object) : undefined
  return isMember(options) && propertyName(options) === '$options' && unwrap(options.object).type === 'ThisExpression'
}

/** The name in `this.$options.propsData.name`. */
export const rawPropName = (node: Node): string | undefined =>
  isMember(node) && isOption(node.object, 'propsData') ? propertyName(node) : undefined

/** What a sum or a template is made of. */
export function piecesOfText(expression: Node): Node[] {
  const node = unwrap(expression)
  if (node.type === 'TemplateLiteral') return [...node.quasis, ...node.expressions.flatMap(piecesOfText)]
  return node.type === 'BinaryExpression' && node.operator === '+'
    ? [node.left, node.right].flatMap(piecesOfText)
    : [node]
}

function keepsDeclared(entry: Node | undefined): boolean {
  const value = entry?.type === 'SpreadElement' ? unwrap(entry.argument) : undefined
  if (value?.type !== 'LogicalExpression') return !!value && isOption(value, 'computed')
  const fallback = unwrap(value.right)
  return (
    value.operator !== '&&' &&
    isOption(value.left, 'computed') &&
    fallback.type === 'ObjectExpression' &&
    !fallback.properties.length
  )
}

/** The calls in a hook that holds nothing but `this.$options.computed = { ...this.$options.computed, ...call() }`. */
export function addedComputeds(hook: Node): { spread: t.SpreadElement; call: CallNode }[] | undefined {
  if (!isFunction(hook) || hook.type === 'ArrowFunctionExpression' || hook.generator || hook.params.length)
    return undefined
  const [only, ...others] = hook.body.type === 'BlockStatement' ? hook.body.body : []
  const assignment = only?.type === 'ExpressionStatement' && !others.length ? unwrap(only.expression) : undefined
  if (assignment?.type !== 'AssignmentExpression' || assignment.operator !== '=') return undefined
  const table = unwrap(assignment.right)
  const [first, ...rest] = table.type === 'ObjectExpression' ? table.properties : []
  if (!isOption(assignment.left, 'computed') || !keepsDeclared(first) || !rest.length) return undefined
  const added = rest.map((spread) => {
    const call = spread.type === 'SpreadElement' ? unwrap(spread.argument) : undefined
    return spread.type === 'SpreadElement' && isCall(call) ? { spread, call } : undefined
  })
  return added.every((item) => !!item) ? added : undefined
}
