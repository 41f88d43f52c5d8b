// Functions whose `this` is up to whoever calls them. A plugin may well call them with the instance.
import { ARRAY_CALLBACKS } from '../facts/callees.js'
import { flowsInto, flowsOf, type Flow } from '../facts/flow.js'
import {
  accessOn,
  calleeName,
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

const GIVES_ANOTHER_THIS = new Set([
  ...ARRAY_CALLBACKS,
  ...words('setTimeout setInterval requestAnimationFrame addEventListener removeEventListener reduce sort Promise'),
])

function isGivenAway(flow: Flow): boolean {
  if (flow.kind === 'called' || flow.kind === 'member') return false
  if (flow.kind === 'stored') return !propertyName(flow.target)?.startsWith('on')
  if (flow.kind === 'discarded') return false
  return flow.kind !== 'argument' || !GIVES_ANOTHER_THIS.has(calleeName(flow.call) ?? '')
}

const mayGetInstance = (fn: FunctionNode): boolean =>
  fn.type === 'ObjectMethod' ||
  (fn.type === 'FunctionDeclaration' && fn.id ? flowsInto(fn.id) : flowsOf(fn)).some(isGivenAway)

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
