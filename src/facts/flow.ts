// Where a value goes. Whatever follows an instance, a component or its options through code asks this walker.
import type * as t from '@babel/types'
import {
  isCall,
  isMember,
  isTested,
  isWriteTarget,
  parentOf,
  unwrap,
  wrapped,
  type CallNode,
  type MemberNode,
  type Node,
} from '../syntax/ast.js'
import { gather } from '../syntax/collections.js'
import { enclosingFunction } from '../syntax/functions.js'
import { bindingOf, exportName, type Binding } from '../syntax/scopes.js'

/** One place where a value ends up. `node` is the expression that gives it there. */
export type Flow = { node: Node } & (
  | { kind: 'member'; member: MemberNode }
  | { kind: 'called'; call: CallNode | t.NewExpression }
  | { kind: 'argument'; call: CallNode | t.NewExpression; index: number }
  | { kind: 'destructured'; pattern: t.ObjectPattern | t.ArrayPattern }
  /** It is put, or spread, into an array literal. */
  | { kind: 'item'; list: Node }
  | { kind: 'iterated'; target: Node }
  | { kind: 'compared'; operation: t.BinaryExpression }
  | { kind: 'discarded'; statement: Node }
  /** `target` is the property that is assigned, or the entry of a literal. */
  | { kind: 'stored'; target: Node }
  | { kind: 'returned'; fn: Node | undefined }
  | { kind: 'exported'; name: string }
  /** It is in a variable of `<script setup>`, which the template sees. */
  | { kind: 'shown'; name: string }
  /** `tested` asks for its truthiness, and `inspected` for its type. `key` makes it a computed key. `copied` spreads or lists it. */
  | { kind: 'tested' | 'inspected' | 'key' | 'copied' | 'other' }
)

/** A step after which the same value has another expression, a variable or both. */
export interface Passage {
  kind: 'passage'
  node: Node
  onward?: Node
  target?: Node
}

/** The next step of a value. Gives nothing for an expression that is only assigned to. */
export function stepOf(node: Node): Flow | Passage | undefined {
  const outer = wrapped(node)
  const parent = parentOf(outer)
  if (!parent || isWriteTarget(node)) return undefined
  if (isMember(parent))
    return parent.object === outer ? { kind: 'member', node, member: parent } : { kind: 'key', node }
  if (isCall(parent) || parent.type === 'NewExpression')
    return parent.callee === outer
      ? { kind: 'called', node, call: parent }
      : { kind: 'argument', node, call: parent, index: parent.arguments.findIndex((other) => other === outer) }
  if (isTested(node)) return { kind: 'tested', node }
  switch (parent.type) {
    case 'LogicalExpression':
    case 'ConditionalExpression':
    case 'AwaitExpression':
    case 'SequenceExpression':
      return { kind: 'passage', node, onward: parent }
    case 'VariableDeclarator':
      return parent.id === outer ? undefined : { kind: 'passage', node, target: parent.id }
    case 'AssignmentExpression':
      return { kind: 'passage', node, target: unwrap(parent.left), onward: parent }
    case 'ArrayExpression':
      return { kind: 'item', node, list: parent }
    case 'SpreadElement': {
      const list = parentOf(parent)
      return list?.type === 'ArrayExpression' ? { kind: 'item', node, list } : { kind: 'copied', node }
    }
    case 'ForOfStatement':
      return { kind: 'iterated', node, target: parent.left }
    case 'ForInStatement':
      return { kind: 'copied', node }
    case 'BinaryExpression':
      return { kind: 'compared', node, operation: parent }
    case 'UnaryExpression':
    case 'TSTypeQuery':
      return { kind: 'inspected', node }
    case 'ExpressionStatement':
      return { kind: 'discarded', node, statement: parent }
    case 'ObjectProperty':
      return { kind: 'stored', node, target: parent }
    case 'ReturnStatement':
      return { kind: 'returned', node, fn: enclosingFunction(parent) }
    case 'ArrowFunctionExpression':
      return { kind: 'returned', node, fn: parent }
    case 'ExportDefaultDeclaration':
      return { kind: 'exported', node, name: 'default' }
    case 'ExportSpecifier':
      return { kind: 'exported', node, name: exportName(parent.exported) }
    default:
      return { kind: 'other', node }
  }
}

/** Every place where the value of an expression ends up, through variables and conditionals. `seen` ends cycles. */
export function flowsOf(node: Node, seen = new Set<Node>()): Flow[] {
  if (seen.has(node)) return []
  seen.add(node)
  const step = stepOf(node)
  if (step?.kind !== 'passage') return step ? [step] : []
  return [
    ...(step.target ? flowsInto(step.target, seen, node) : []),
    ...(step.onward ? flowsOf(step.onward, seen) : []),
  ]
}

/** The name under which a variable's own declaration exports it. */
function exportedAs({ kind, declaration, name }: Binding): string | undefined {
  const statement = parentOf(kind === 'function' || kind === 'class' ? declaration : parentOf(declaration))
  if (kind === 'param') return undefined
  if (statement?.type === 'ExportDefaultDeclaration') return 'default'
  return statement?.type === 'ExportNamedDeclaration' ? name : undefined
}

/** The same for what a variable, a parameter or a pattern receives. `source` gives the value, where that is in sight. */
export function flowsInto(target: Node, seen = new Set<Node>(), source = target): Flow[] {
  const binding = bindingOf(target)
  if (binding) {
    const name = exportedAs(binding)
    const flows = gather(binding.references, (reference) => flowsOf(reference, seen))
    if (binding.scope.isShown) flows.push({ kind: 'shown', node: target, name: binding.name })
    return name === undefined ? flows : [{ kind: 'exported', node: target, name }, ...flows]
  }
  switch (target.type) {
    case 'VariableDeclaration':
      return target.declarations.flatMap(({ id }) => flowsInto(id, seen))
    case 'AssignmentPattern':
      return flowsInto(target.left, seen)
    case 'ObjectPattern':
    case 'ArrayPattern':
      return [{ kind: 'destructured', node: source, pattern: target }]
    default:
      return [{ kind: 'stored', node: source, target }]
  }
}

/** The flows after which a value is no longer in its variable. */
export const LEAVES_SIGHT: readonly Flow['kind'][] = ['returned', 'stored', 'item', 'argument']
