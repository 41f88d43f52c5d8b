// Vue 2's filter syntax in a template.
import type { Expression } from '../source/template.js'
import { isCall, type Node } from '../syntax/ast.js'
import { camelize } from '../syntax/names.js'
import type { View } from './model.js'

/** One `input | name(args)` of a template. */
export interface Pipe {
  node: Node
  input: Node
  name: string
  /** The identifiers that spell the name. `to-upper` parses as a subtraction. */
  spelling: Node[]
  args: Node[]
}

function spell(node: Node): Pick<Pipe, 'spelling' | 'args'> {
  if (isCall(node)) return { spelling: [node.callee], args: node.arguments }
  if (node.type !== 'BinaryExpression' || node.operator !== '-') return { spelling: [node], args: [] }
  const right = spell(node.right)
  return { spelling: [...spell(node.left).spelling, ...right.spelling], args: right.args }
}

/** The filters that an expression applies, first to last. Gives nothing where JavaScript and Vue would split it differently. */
export function pipesOf(expression: Expression): Pipe[] | undefined {
  if (!expression.text.includes('|') || (expression.directive !== 'text' && expression.directive !== 'bind')) return []
  const pipes: Pipe[] = []
  let node = expression.root
  for (; node?.type === 'BinaryExpression' && node.operator === '|'; node = node.left) {
    const { spelling, args } = spell(node.right)
    const name = camelize(spelling.map((part) => (part.type === 'Identifier' ? part.name : '?')).join('-'))
    pipes.unshift({ node, input: node.left, name, spelling, args })
  }
  // `a || b | f` applies `f` to all of `a || b` in Vue, and to `b` alone in JavaScript.
  while (node?.type === 'LogicalExpression' || node?.type === 'ConditionalExpression')
    node = node.type === 'LogicalExpression' ? node.right : node.alternate
  return node?.type === 'BinaryExpression' && node.operator === '|' ? undefined : pipes
}

/** Why the template's pipes cannot become calls of these local filters. */
export function pipeObstacle(view: View, local: ReadonlySet<string>): string | undefined {
  if (view.isOpaque || !view.template?.isEditable) return 'the template cannot be edited'
  for (const expression of view.template.expressions) {
    const pipes = pipesOf(expression)
    if (!pipes) return `\`${expression.text}\` needs parentheses around what it filters`
    const lastLocal = pipes.findLastIndex(({ name }) => local.has(name))
    if (lastLocal >= 0 && !expression.isEditable) return `\`${expression.text}\` holds HTML entities`
    if (pipes.slice(0, Math.max(0, lastLocal)).some(({ name }) => !local.has(name)))
      return `\`${expression.text}\` feeds a global filter into a local one`
  }
  return undefined
}
