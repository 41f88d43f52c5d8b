// Many global hooks only act on components that have a certain option.
import { resolveValue } from '../../graph/values.js'
import type { SourceFile } from '../../source/file.js'
import { STATEFUL_OPTIONS } from '../../source/option-names.js'
import {
  calleeName,
  isCall,
  isFunction,
  isIdentifier,
  isMember,
  keyName,
  parentOf,
  propertyName,
  stringValue,
  unwrap,
  type Maybe,
  type Node,
} from '../../syntax/ast.js'
import { soleResult } from '../../syntax/functions.js'
import { bindingOf } from '../../syntax/scopes.js'
import { followConstants, isPure } from '../../syntax/values.js'
import type { Project } from '../../workspace/project.js'

const isOwnOptions = (node: Maybe<Node>): boolean => !!node && propertyName(followConstants(node)) === '$options'

/** The option whose value, or a part of whose value, the expression is. */
function optionIn(expression: Node): string | undefined {
  const node = followConstants(expression)
  if (isMember(node)) return isOwnOptions(node.object) ? propertyName(node) : optionIn(node.object)
  const binding = bindingOf(node)
  const isTakenApart = binding?.declaration.type === 'VariableDeclarator' && isOwnOptions(binding.declaration.init)
  return isTakenApart ? keyName(parentOf(binding.id)) : undefined
}

const givesNothing = (result: Maybe<Node>): boolean => {
  const node = unwrap(result)
  return !node || (node.type === 'ObjectExpression' && !node.properties.length)
}

class Conditions {
  constructor(readonly project: Project) {}

  /** Options of which a component needs one for the test to give `outcome`. Gives nothing where any component may. */
  needed(file: SourceFile, test: Node, outcome: boolean, depth = 0): string[] | undefined {
    const node = followConstants(test)
    const inner = (other: Node, wanted = outcome): string[] | undefined => this.needed(file, other, wanted, depth)
    if (node.type === 'UnaryExpression') return node.operator === '!' ? inner(node.argument, !outcome) : undefined
    if (node.type === 'LogicalExpression') {
      const [left, right] = [inner(node.left), inner(node.right)]
      return (node.operator === '&&') === outcome ? (left ?? right) : left && right && [...left, ...right]
    }
    if (node.type === 'BinaryExpression') {
      const isEqual = node.operator.startsWith('=') ? outcome : node.operator.startsWith('!') ? !outcome : undefined
      const [left, right] = [unwrap(node.left), unwrap(node.right)]
      const isAbsent =
        isIdentifier(right, 'undefined') || right.type === 'NullLiteral' || stringValue(right) === 'undefined'
      if (isEqual === undefined || isEqual === isAbsent || !(isAbsent || right.type.endsWith('Literal')))
        return undefined
      return inner(left.type === 'UnaryExpression' && left.operator === 'typeof' ? left.argument : left, true)
    }
    if (isCall(node)) {
      const helper = depth < 3 ? resolveValue(this.project, file, node.callee) : undefined
      const result = helper && isFunction(helper.node) ? soleResult(helper.node) : undefined
      if (helper && result) return this.needed(helper.file, result, outcome, depth + 1)
      return /^is(Function|Array|Object|String)$/.test(calleeName(node) ?? '') && node.arguments[0] && outcome
        ? inner(node.arguments[0])
        : undefined
    }
    const option = outcome ? optionIn(node) : undefined
    return option && option !== 'name' && !STATEFUL_OPTIONS.has(option) ? [option] : undefined
  }

  ofStatements(file: SourceFile, statements: readonly Node[]): string[] | undefined {
    const names: string[] = []
    for (const statement of statements) {
      if (statement.type === 'VariableDeclaration' && statement.declarations.every(({ init }) => isPure(init))) continue
      if (statement.type === 'IfStatement' && !statement.alternate) {
        const { test, consequent } = statement
        const [first] = consequent.type === 'BlockStatement' ? consequent.body : [consequent]
        const leaves = first?.type === 'ReturnStatement' && givesNothing(first.argument)
        const needed = this.needed(file, test, !leaves)
        if (leaves && needed) return [...names, ...needed]
        if (!leaves && !needed) return undefined
        names.push(...(needed ?? []))
        continue
      }
      const needed =
        statement.type === 'ReturnStatement'
          ? this.#ofResult(file, unwrap(statement.argument))
          : statement.type === 'ExpressionStatement'
            ? this.#ofExpression(file, unwrap(statement.expression))
            : undefined
      if (!needed) return undefined
      names.push(...needed)
    }
    return names
  }

  /** `option ? state : {}`, as a `data` returns it. */
  #ofResult(file: SourceFile, node: Node | undefined): string[] | undefined {
    if (node?.type !== 'ConditionalExpression') return givesNothing(node) ? [] : undefined
    const { test, consequent, alternate } = node
    return givesNothing(alternate)
      ? this.needed(file, test, true)
      : givesNothing(consequent)
        ? this.needed(file, test, false)
        : undefined
  }

  /** `option && run()` and `option?.call(this)`. */
  #ofExpression(file: SourceFile, node: Node): string[] | undefined {
    if (node.type === 'LogicalExpression' && node.operator === '&&') return this.needed(file, node.left, true)
    return node.type === 'OptionalCallExpression' ? this.needed(file, node.callee, true) : undefined
  }
}

/** The options of which a component needs one for the hook to do anything. Empty where it may act on any. */
export function optionsLookedFor(project: Project, home: SourceFile, hook: Node): string[] {
  const value = resolveValue(project, home, hook)
  const body = value && isFunction(value.node) ? value.node.body : undefined
  return (value && body?.type === 'BlockStatement' && new Conditions(project).ofStatements(value.file, body.body)) || []
}
