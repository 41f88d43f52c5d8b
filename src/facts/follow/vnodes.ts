// Follows slots and vnodes to the instances and the options that they hold.
import { callOf, isCall, isFunction, keyName, propertyName, start, type Node } from '../../syntax/ast.js'
import { realParams } from '../../syntax/functions.js'
import { words } from '../../syntax/names.js'
import { followConstants } from '../../syntax/values.js'
import type { Shape } from '../access.js'
import { TAKES_TWO_ITEMS } from '../callees.js'
import { LEAVES_SIGHT, type Flow } from '../flow.js'
import { nameReadsOn } from '../name-uses.js'
import { intoCall } from './calls.js'
import { shaped, type Follower, type Held } from './held.js'

/** What a vnode has under these names leads to no other vnode. */
const ENDS_VNODES = words('length tag text key props data propsData elm el componentInstance')

const HOLDS_OPTIONS = words('type options extendOptions')

function instanceOnVnode(shape: Shape, name: string | undefined): Shape | undefined {
  if (shape === 'vnode-of-owner')
    return name === 'context' || name === 'fnContext' ? 'instance' : name === 'ctx' ? 'internal' : undefined
  return name === 'child' ? 'instance' : name === 'component' ? 'internal' : undefined
}

/** Whatever is taken out of slots and vnodes may be a vnode. One that goes out of sight is taken to be rendered. */
export function takeVnode(follower: Follower, flow: Flow, value: Held): void {
  const inner = (name: string | undefined): Held => {
    const shape = instanceOnVnode(value.shape, name)
    return shape ? shaped(value, shape) : value
  }
  follower.leaksVnodes ||=
    flow.kind === 'discarded' ? follower.markup.handsOn(flow.statement) : LEAVES_SIGHT.includes(flow.kind)
  if (flow.kind === 'member') {
    const [name, call] = [propertyName(flow.member), callOf(flow.member)]
    if (HOLDS_OPTIONS.has(name ?? '')) optionsOfVnode(follower, name ?? '', flow.member, value)
    else if (!ENDS_VNODES.has(name ?? '')) follower.follow(flow.member, inner(name))
    for (const callback of call?.arguments.map(followConstants).filter(isFunction) ?? [])
      for (const param of realParams(callback).slice(0, TAKES_TWO_ITEMS.has(name ?? '') ? 2 : 1))
        follower.into(param, value)
  } else if (flow.kind === 'called') follower.follow(flow.call, value)
  else if (flow.kind === 'item') follower.follow(flow.list, value)
  else if (flow.kind === 'iterated') follower.into(flow.target, value)
  else if (flow.kind === 'argument' && isCall(flow.call)) intoCall(follower, flow.call, flow.index, flow.node, value)
  else if (flow.kind === 'destructured' && flow.pattern.type === 'ArrayPattern')
    for (const item of flow.pattern.elements) follower.into(item?.type === 'RestElement' ? item.argument : item, value)
  else if (flow.kind === 'destructured' && flow.pattern.type === 'ObjectPattern')
    for (const entry of flow.pattern.properties) {
      const name = keyName(entry) ?? ''
      if (entry.type === 'ObjectProperty' && HOLDS_OPTIONS.has(name))
        follower.eachRead(entry, (read) => optionsOfVnode(follower, name, read, value))
      else follower.into(entry.type === 'RestElement' ? entry.argument : entry.value, inner(name))
    }
}

function optionsOfVnode(follower: Follower, holder: string, node: Node, value: Held): void {
  if (value.shape === 'vnode-of-child') follower.addInner(value, nameReadsOn([node], start(node), holder))
}
