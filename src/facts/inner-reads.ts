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
  type Range,
} from '../syntax/ast.js'
import { keyPattern, type NamePattern } from '../syntax/patterns.js'
import { bindingOf } from '../syntax/scopes.js'

export interface InnerRead {
  /** `$data`, or the name of an option. */
  part: string
  /** The entries that are read. Missing where it may be all of them. */
  key?: NamePattern
  isWrite?: boolean
  /** For `vnode.component.data.key`: where `data` stands. `proxy` gives the same there, before and after conversion. */
  spelledAt?: Range
  /** Where the object is a parameter: the offset of that. */
  parameter?: number
  /** It is spelled `_data`, as a field of any other object may be. */
  isPrivate?: boolean
  /** The property that gave the object that is read, as `$response` in `$response.$data`. */
  owner?: string
  path: string
  at: number
}

function isOnlyTested(node: Node): boolean {
  const parent = consumerOf(node)
  const isGuard = parent?.type === 'LogicalExpression' && parent.operator === '&&'
  return isTested(node) || (isGuard && (unwrap(parent.left) === node || isOnlyTested(parent)))
}

/** What is read of one part, which `node` gives. */
export function partReads(part: string, node: Node, path: string): InnerRead[] {
  if (isOnlyTested(node)) return []
  const member = accessOn(node)
  const name = propertyName(member)
  const isEntry = part !== 'data' && name !== 'hasOwnProperty'
  const key = !isEntry || !member ? undefined : name === undefined ? keyPattern(member.property) : { exact: name }
  return [{ part, key, isWrite: !!member && isWriteTarget(member), path, at: start(node) }]
}

const isLostInSetup = (option: string): boolean =>
  STATEFUL_OPTIONS.has(option) || option === 'components' || option === 'filters'

/** What is read of an options object, which `node` gives. */
export function optionReads(node: Node, path: string, depth = 0): InnerRead[] {
  const member = accessOn(node)
  const option = propertyName(member) ?? ''
  if (member) return isLostInSetup(option) ? partReads(option, member, path) : []
  const parent = consumerOf(node)
  if (parent?.type === 'LogicalExpression') return optionReads(parent, path, depth)
  if (parent?.type !== 'VariableDeclarator' || depth > 3) return []
  return [
    ...keysOf(parent.id)
      .filter(isLostInSetup)
      .map((part) => ({ part, path, at: start(node) })),
    ...(bindingOf(parent.id)?.references ?? []).flatMap((reference) => optionReads(reference, path, depth + 1)),
  ]
}

/** What is read through the property `name` of an instance, whose value `node` gives. */
export function innerReadsOf(name: string, node: Node, path: string): InnerRead[] {
  if (name === '$options') return optionReads(node, path)
  return (name === '$data' || name === '_data') && !isWriteTarget(node)
    ? partReads('$data', node, path).map((read) => ({ ...read, isPrivate: name === '_data' }))
    : []
}
