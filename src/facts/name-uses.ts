// Reads of a component's `name`, which `<script setup>` may leave to be inferred.
import { calleeName, isMember, keysOf, propertyName, stringValue, unwrap, type Node } from '../syntax/ast.js'
import { refTo, type NodeRef } from '../syntax/node-ref.js'
import { keyPattern } from '../syntax/patterns.js'
import { followConstants } from '../syntax/values.js'
import { wholeRead, type Effect } from './access.js'
import { flowsOf } from './flow.js'

type Comparison = string | NodeRef | undefined

/** The expressions that a value is compared with. Any other use of it gives `undefined`. */
export const comparedWith = (value: Node): (Node | undefined)[] =>
  flowsOf(value).flatMap((flow): (Node | undefined)[] => {
    if (flow.kind === 'compared' && ['===', '!==', '==', '!='].includes(flow.operation.operator)) {
      const { left, right } = flow.operation
      return [unwrap(left) === flow.node ? right : left]
    }
    const list = flow.kind === 'argument' && calleeName(flow.call) === 'includes' ? flow.call.callee : undefined
    const items = isMember(list) ? followConstants(list.object) : undefined
    return items?.type === 'ArrayExpression'
      ? items.elements.map((item) => (item && stringValue(item) !== undefined ? item : undefined))
      : [undefined]
  })

/** What is done with the `name` of the options that a node gives. */
const usesOfName = (options: Node): Comparison[] =>
  flowsOf(options).flatMap((flow): Comparison[] => {
    if (flow.kind === 'tested' || flow.kind === 'compared' || flow.kind === 'inspected') return []
    if (flow.kind === 'destructured' && flow.pattern.type === 'ObjectPattern')
      return keysOf(flow.pattern).includes('name') ? [undefined] : []
    if (flow.kind !== 'member' || (flow.member.computed && !keyPattern(flow.member.property))) return [undefined]
    const others = propertyName(flow.member) === 'name' ? comparedWith(flow.member) : []
    return others.map((other) => other && (stringValue(other) ?? refTo(other)))
  })

export const nameRead = (at: number, holder: string | undefined): Effect => ({
  ...wholeRead('name', at),
  isOnType: holder === 'type',
})

/** The read of `name` on the options that these nodes give, if there is one. `holder` is the property that gave them. */
export function nameReadsOn(options: readonly Node[], at: number, holder: string): Effect[] {
  const uses = options.flatMap(usesOfName)
  return uses.length
    ? [{ ...nameRead(at, holder), comparedWith: uses.every((use) => use !== undefined) ? uses : undefined }]
    : []
}
