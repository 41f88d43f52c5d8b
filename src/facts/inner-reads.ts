// Reads of where Vue keeps a component's options and their state: `$data` and `$options.methods`. Setup fills neither.
import { STATEFUL_OPTIONS } from '../source/option-names.js'
import {
  accessOn,
  consumerOf,
  isTested,
  isWriteTarget,
  keysOf,
  propertyName,
  start,
  unwrap,
  type Node,
} from '../syntax/ast.js'
import { keyPattern } from '../syntax/patterns.js'
import { keyOrDoubt, wholeRead, type Effect } from './access.js'
import { flowsOf } from './flow.js'
import { nameReadsOn } from './name-uses.js'

function isOnlyTested(node: Node): boolean {
  const parent = consumerOf(node)
  const isGuard = parent?.type === 'LogicalExpression' && parent.operator === '&&'
  return isTested(node) || (isGuard && (unwrap(parent.left) === node || isOnlyTested(parent)))
}

/** What is read of `$data` or of one option, which `node` gives. */
export function entryReads(holder: string, node: Node): Effect[] {
  if (isOnlyTested(node)) return []
  const member = accessOn(node)
  const name = propertyName(member)
  const read: Effect = { ...wholeRead(holder, start(node)), mode: member && isWriteTarget(member) ? 'write' : 'read' }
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
