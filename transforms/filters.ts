import { unusedName } from '../src/analysis/rules/exposure.js'
import type { View } from '../src/component/model.js'
import type { Transform } from '../src/component/reader.js'
import { joined, js, slice, statement, type Code, type Name } from '../src/plan/code.js'
import type { Plan } from '../src/plan/plan.js'
import type { Expression } from '../src/source/template.js'
import { isCall, isEntry, isFunction, keyName, valueOf, type Node } from '../src/syntax/ast.js'
import { ownThisNodes } from '../src/syntax/functions.js'
import { camelCase, camelize } from '../src/syntax/names.js'
import { asDeclaration, namesItself } from './functions.js'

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

/** A filter has names of its own. As a function it shares them with members, loop variables and global properties. */
function freeName(plan: Plan, preferred: string): string {
  const [host] = plan.hosts
  const spellings = new Set(
    (plan.view?.template?.expressions ?? [])
      .flatMap((expression) => pipesOf(expression) ?? [])
      .flatMap(({ spelling }) => spelling),
  )
  const isOnlyFilter =
    plan.view?.readsByName.get(preferred)?.every(({ node }) => spellings.has(node)) &&
    !host?.neededOnThis.has(preferred)
  return host ? unusedName(host, [preferred, `${preferred}Filter`], isOnlyFilter ? preferred : undefined) : preferred
}

function rewritePipes(plan: Plan, filterName: string, name: Name): void {
  const pipes = (plan.view?.template?.expressions ?? []).flatMap((expression) => pipesOf(expression) ?? [])
  for (const { node, input, args } of pipes.filter((pipe) => pipe.name === filterName)) {
    const values: Code[] = [input.type === 'ParenthesizedExpression' ? input.expression : input, ...args].map((value) =>
      slice(value),
    )
    plan.editView(node, js`${name}(${joined(values, ', ')})`)
  }
}

export const filters: Transform = {
  options: ['filters'],
  read(option, reader) {
    const { value: table } = option
    if (
      !reader.env.caps.filters ||
      table.type !== 'ObjectExpression' ||
      !table.properties.every((entry) => keyName(entry) !== undefined)
    )
      return
    for (const entry of table.properties.filter(isEntry)) {
      const filterName = camelize(keyName(entry)!)
      const value = valueOf(entry)
      const unit = reader.addUnit(option, { kind: 'filter', entry: option.entry, label: filterName })
      if (ownThisNodes(value).length)
        unit.blocker = reader.problem('filter-kept', entry, `The filter \`${filterName}\` reads \`this\`.`)
      unit.emit = (plan) => {
        const name = plan.templateName(freeName(plan, camelCase(filterName)))
        const isDeclaration = isFunction(value) && !namesItself(value)
        plan.add(
          'method',
          isDeclaration
            ? asDeclaration(value, name, reader.file)
            : statement(js`const ${name} = ${isCall(value) ? plan.hoist(value) : slice(value)}`),
          entry,
        )
        rewritePipes(plan, filterName, name)
      }
    }
  },
}
