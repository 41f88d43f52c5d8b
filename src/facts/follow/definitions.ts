// Follows an options object to where it is rendered.
import { DECLARATIVE_OPTIONS, STATEFUL_OPTIONS } from '../../source/option-names.js'
import {
  calleeName,
  isCall,
  isWriteTarget,
  propertyName,
  start,
  unwrap,
  type MemberNode,
  type Node,
} from '../../syntax/ast.js'
import { words } from '../../syntax/names.js'
import { effectOf, MAKES_VNODE } from '../callees.js'
import type { Flow } from '../flow.js'
import { inList, type Follower, type Held } from './held.js'
import { followKept } from './unwrapping.js'

const OF_DEFINITIONS = words('extend options default prototype setup render call apply bind then value')

/** Whether it reads what is on an options object before and after, or on neither. */
function isPluginsOption(member: MemberNode): boolean {
  const name = propertyName(member)
  const known = [STATEFUL_OPTIONS, DECLARATIVE_OPTIONS, OF_DEFINITIONS]
  // A list of components stands for each of them.
  if (name && name in Array.prototype) return name === 'length'
  return !!name && name[0] !== '_' && !isWriteTarget(member) && !known.some((names) => names.has(name))
}

export function addRender(follower: Follower, node: Node, { subject }: Held): void {
  follower.add(subject, { part: 'definition', key: 'all', mode: 'render', at: start(node) })
}

/** An options object is only followed to where it is rendered. Anything else may read or change it. */
export function takeDefinition(follower: Follower, flow: Flow, value: Held): void {
  const { kind, node } = flow
  if (kind === 'item') return follower.follow(flow.list, inList(value))
  if (kind === 'tested' || kind === 'compared' || kind === 'inspected') return
  if (kind === 'member' && isPluginsOption(flow.member)) return
  // A factory's result stands for the factory.
  if (kind === 'called' && isCall(flow.call)) return follower.follow(flow.call, value)
  if (kind !== 'argument' || !isCall(flow.call)) return follower.lose(node, value, 'lost-definition')
  const { call, index } = flow
  if (!index && MAKES_VNODE.has(calleeName(call) ?? '')) addRender(follower, node, value)
  else if (effectOf(call) === 'passes-on') follower.follow(call, value)
  else if (
    effectOf(call) !== 'harmless' &&
    !followKept(follower, call, index, value) &&
    !follower.intoCallee(unwrap(call.callee), index, node, value)
  )
    follower.lose(node, value, 'lost-definition')
}
