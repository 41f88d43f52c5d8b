// Functions whose `this` is up to whoever calls them. A plugin may well call them with the instance.
import {
  accessOn,
  calleeName,
  callOf,
  callTaking,
  consumerOf,
  entryHolding,
  findEntry,
  isFunction,
  parentOf,
  propertyName,
  walk,
  type FunctionNode,
  type Node,
} from '../syntax/ast.js'
import { ownThisNodes } from '../syntax/functions.js'
import { words } from '../syntax/names.js'
import { bindingOf } from '../syntax/scopes.js'
import { ARRAY_CALLBACKS } from './timing.js'

const GIVES_ANOTHER_THIS = new Set([
  ...ARRAY_CALLBACKS,
  ...words('setTimeout setInterval requestAnimationFrame addEventListener removeEventListener reduce sort Promise'),
])

function goesToUnknownCode(value: Node, depth = 0): boolean {
  const parent = consumerOf(value)
  if (callOf(value) || accessOn(value) || (parent?.type === 'NewExpression' && !callTaking(value))) return false
  if (parent?.type === 'AssignmentExpression') return !propertyName(parent.left)?.startsWith('on')
  const variable = parent?.type === 'VariableDeclarator' && depth < 3 ? bindingOf(parent.id) : undefined
  if (variable) return variable.references.some((reference) => goesToUnknownCode(reference, depth + 1))
  return !GIVES_ANOTHER_THIS.has(calleeName(callTaking(value)) ?? '')
}

const mayGetInstance = (fn: FunctionNode): boolean =>
  fn.type === 'FunctionDeclaration'
    ? !!bindingOf(fn.id)?.references.some((reference) => goesToUnknownCode(reference))
    : fn.type === 'ObjectMethod' || goesToUnknownCode(fn)

/** Each `this.name` in the nested functions that are not known to get another `this`. */
export function looseMemberReads(root: Node, known: ReadonlySet<Node>): { name: string; node: Node; self: Node }[] {
  const reads: ReturnType<typeof looseMemberReads> = []
  walk(root, (fn) => {
    if (fn === root || !isFunction(fn) || fn.type === 'ArrowFunctionExpression' || known.has(fn) || !mayGetInstance(fn))
      return
    const object = parentOf(entryHolding(fn))
    for (const self of ownThisNodes(fn.body)) {
      const declarator = consumerOf(self)
      const aliases = declarator?.type === 'VariableDeclarator' ? bindingOf(declarator.id)?.references : undefined
      for (const node of (aliases ?? [self]).flatMap((reference) => accessOn(reference) ?? [])) {
        const name = propertyName(node)
        if (name !== undefined && !findEntry(object, name)) reads.push({ name, node, self })
      }
    }
  })
  return reads
}
