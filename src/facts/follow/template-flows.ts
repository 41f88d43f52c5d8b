// How values come into the templates of a file, and what those do with them.
import type { Expression } from '../../source/template.js'
import { topStatement, type Node } from '../../syntax/ast.js'
import { words } from '../../syntax/names.js'
import type { PlacedTemplate } from '../templates.js'

const KEEPS_VALUE = words('text if else-if show on params')

export class TemplateFlows {
  #byStatement: Map<Node, [Expression, PlacedTemplate]> | undefined

  constructor(
    readonly templates: readonly PlacedTemplate[],
    /** Runs work on a template, whose offsets may not be those of the file. */
    readonly within: (placed: PlacedTemplate, work: () => void) => void,
  ) {}

  expressionOf(node: Node): Expression | undefined {
    return this.#find(node)?.[0]
  }

  /** Whether the value of this statement goes to a child, a slot or a directive. */
  handsOn(statement: Node): boolean {
    const expression = this.expressionOf(statement)
    return !!expression && !KEEPS_VALUE.has(expression.directive) && !this.isBoundTo('key', statement)
  }

  isBoundTo(attribute: string, statement: Node): boolean {
    const expression = this.expressionOf(statement)
    return !!expression && expression.element?.bound.get(attribute) === expression
  }

  /** Visits the places where the templates read a name of the component. */
  eachRead(name: string, visit: (read: Node) => void): void {
    for (const placed of this.templates)
      this.within(placed, () => {
        for (const { parsed, locals } of placed.template.expressions)
          if (!locals.has(name)) parsed?.scopes.free.get(name)?.forEach(visit)
      })
  }

  /** The reads of the loop's variable, where the statement is what a `v-for` goes through. */
  itemReads(statement: Node): Node[] | undefined {
    const [source, placed] = this.#find(statement) ?? []
    if (source?.directive !== 'for' || !source.element || !placed) return undefined
    const { expressions } = placed.template
    const variables = expressions[expressions.indexOf(source) + 1]?.root
    const item = variables?.type === 'ArrowFunctionExpression' ? variables.params[0] : undefined
    if (item?.type !== 'Identifier') return undefined
    const { range } = source.element
    // Vue 2 also shows the variable to a condition beside the loop.
    return expressions
      .filter((other) => other !== source && range.start <= other.offset && other.offset < range.end)
      .flatMap(({ parsed }) => parsed?.scopes.free.get(item.name) ?? [])
  }

  #find(node: Node): [Expression, PlacedTemplate] | undefined {
    this.#byStatement ??= new Map(
      this.templates.flatMap((placed) =>
        placed.template.expressions.flatMap((expression) =>
          (expression.parsed?.program.body ?? []).map((statement): [Node, [Expression, PlacedTemplate]] => [
            statement,
            [expression, placed],
          ]),
        ),
      ),
    )
    return this.#byStatement.get(topStatement(node))
  }
}
