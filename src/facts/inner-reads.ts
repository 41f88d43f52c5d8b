// Reads of where Vue keeps a component's options and their state: `$data` and `$options.methods`. Setup fills neither.
import { STATEFUL_OPTIONS } from '../source/option-names.js'
import {
  accessOn,
  callOf,
  consumerOf,
  isTested,
  isWriteTarget,
  keysOf,
  propertyName,
  start,
  unwrap,
  type Node,
} from '../syntax/ast.js'
import { refTo, type NodeRef } from '../syntax/node-ref.js'
import { keyPattern } from '../syntax/patterns.js'
import { keyOrDoubt, wholeRead, type Effect } from './access.js'
import { flowsOf } from './flow.js'
import { nameReadsOn } from './name-uses.js'

function isOnlyTested(node: Node): boolean {
  const parent = consumerOf(node)
  const isGuard = parent?.type === 'LogicalExpression' && parent.operator === '&&'
  return isTested(node) || (isGuard && (unwrap(parent.left) === node || isOnlyTested(parent)))
}

/** What `(options.mixins ?? []).includes(mixin)` looks for. Gives nothing for any other use of the list. */
function soughtIn(list: Node): NodeRef[] | undefined {
  const guarded = consumerOf(list)
  const fallback =
    guarded?.type === 'LogicalExpression' && guarded.operator !== '&&' ? unwrap(guarded.right) : undefined
  if (!guarded || fallback?.type !== 'ArrayExpression' || fallback.elements.length) return undefined
  const sought = flowsOf(guarded).map((flow) =>
    flow.kind === 'member' && ['includes', 'indexOf'].includes(propertyName(flow.member) ?? '')
      ? callOf(flow.member)?.arguments[0]
      : undefined,
  )
  return sought.every((node) => !!node) ? sought.map(refTo) : undefined
}

/** What is read of `$data` or of one option, which `node` gives. */
export function entryReads(holder: string, node: Node): Effect[] {
  if (isOnlyTested(node)) return []
  const member = accessOn(node)
  const name = propertyName(member)
  const read: Effect = { ...wholeRead(holder, start(node)), mode: member && isWriteTarget(member) ? 'write' : 'read' }
  const comparedWith = holder === 'mixins' ? soughtIn(node) : undefined
  if (comparedWith) return [{ ...read, comparedWith }]
  if (!member || holder === 'data' || name === 'hasOwnProperty') return [read]
  return [{ ...read, ...keyOrDoubt(name === undefined ? keyPattern(member.property) : { exact: name }) }]
}

const isLostInSetup = (option: string): boolean =>
  STATEFUL_OPTIONS.has(option) || option === 'components' || option === 'filters'

/** What is read of an options object, which `node` gives. */
export const optionReads = (node: Node): Effect[] =>
  flowsOf(node).flatMap((flow) => {
    if (flow.kind === 'destructured')
      return keysOf(flow.pattern)
        .filter(isLostInSetup)
        .map((option) => wholeRead(option, start(flow.node)))
    const option = (flow.kind === 'member' && propertyName(flow.member)) || ''
    return flow.kind === 'member' && isLostInSetup(option) ? entryReads(option, flow.member) : []
  })

/** What is read through the property `name` of an instance, whose value `node` gives. */
export function innerReadsOf(name: string, node: Node): Effect[] {
  if (name === '$options') return [...optionReads(node), ...nameReadsOn([node], start(node), name)]
  return (name === '$data' || name === '_data') && !isWriteTarget(node)
    ? entryReads('$data', node).map((read) => (name === '_data' ? { ...read, isPrivate: true } : read))
    : []
}
