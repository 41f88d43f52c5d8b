import {
  calleeName,
  callTaking,
  entryHolding,
  isCall,
  isDiscarded,
  isFunction,
  isMember,
  keyName,
  parentOf,
  rangeOf,
  stringValue,
  unwrap,
  type Node,
  type Range,
} from '../syntax/ast.js'
import { camelize } from '../syntax/names.js'
import { importOf } from '../syntax/scopes.js'

/** The global directive that `app.directive(name, hooks)` defines with the project's own code. */
export function directivesAt(node: Node, isOwnModule: (source: string) => boolean): string[] {
  if (!isCall(node) || !isMember(node.callee) || calleeName(node) !== 'directive' || !node.arguments[1]) return []
  const name = stringValue(node.arguments[0])
  const source = importOf(node.arguments[1])?.source
  return name !== undefined && (source === undefined || isOwnModule(source)) ? [camelize(name)] : []
}

/** `app.directive(name)` takes a directive out again. With hooks that are written in place, `range` has those. */
export interface DirectiveCall {
  name: string | undefined
  range?: Range
}

export function directiveCallAt(node: Node): DirectiveCall[] {
  if (!isCall(node) || !isMember(node.callee) || calleeName(node) !== 'directive') return []
  const [name, hooks] = [stringValue(node.arguments[0]), unwrap(node.arguments[1])]
  const isInPlace = hooks?.type === 'ObjectExpression' || isFunction(hooks)
  return !hooks ? [{ name }] : isInPlace && isDiscarded(node) ? [{ name, range: rangeOf(hooks) }] : []
}

/** The name of the directive that a value is registered as, globally or in `directives`. */
export function directiveNameOf(value: Node): string | undefined {
  const [call, entry] = [callTaking(value), entryHolding(value)]
  if (entry) return keyName(entryHolding(parentOf(entry) ?? entry)) === 'directives' ? keyName(entry) : undefined
  return calleeName(call) === 'directive' && call?.arguments[1] === value ? stringValue(call.arguments[0]) : undefined
}
