// Reads of a component's `name` on options that no instance or vnode was seen to lead to.
import {
  accessOn,
  consumerOf,
  isEntry,
  isMember,
  keyName,
  parentOf,
  propertyName,
  start,
  stringValue,
  valueOf,
  type Node,
} from '../../syntax/ast.js'
import { refTo } from '../../syntax/node-ref.js'
import { bindingOf } from '../../syntax/scopes.js'
import { followConstants } from '../../syntax/values.js'
import type { Access } from '../access.js'
import { looseFunctionBehind } from '../loose-functions.js'
import { nameRead, nameReadsOn } from '../name-uses.js'
import { isOwnInstance } from '../own-instance.js'
import { Vocabulary } from '../words.js'
import { isDirectiveUser, lastName } from './vue-objects.js'

const mayHoldVnodes = (vocabulary: Vocabulary): boolean =>
  vocabulary.hasPart('slots', 'Slots', 'subTree', 'vnode', 'VNode', 'Vnode') ||
  vocabulary.has('getCurrentInstance', 'Fragment', 'h', '$options', '$')

function givesOptions(key: string | undefined, node: Node, vocabulary: Vocabulary): boolean {
  if (key !== 'options' && key !== 'type' && key !== 'extendOptions') return key === '$options'
  const owner = isMember(node) ? followConstants(node.object) : undefined
  if (key !== 'type')
    return (
      key === 'extendOptions' ||
      (!!owner && /ctor|constructor/i.test(lastName(owner))) ||
      (propertyName(accessOn(node)) === 'name' && (mayHoldVnodes(vocabulary) || vocabulary.has('extend', 'component')))
    )
  const isState = !!owner && isMember(owner) && isOwnInstance(owner.object) && !lastName(owner).startsWith('$')
  const isNameRead =
    propertyName(accessOn(node)) === 'name' || !isMember(node) || consumerOf(node)?.type === 'VariableDeclarator'
  return isNameRead && !isState && mayHoldVnodes(vocabulary)
}

function ownerOf(read: Node): Pick<Access, 'subject' | 'thisOf'> {
  const instance = isMember(read) ? followConstants(read.object) : read
  const loose = looseFunctionBehind(instance)
  if (loose) return { subject: { kind: 'anyone' }, thisOf: refTo(loose) }
  return {
    subject: { kind: isOwnInstance(instance) ? 'own' : isDirectiveUser(instance) ? 'directive-user' : 'anyone' },
  }
}

/** Gives the rows that stand unless the follower gets to the same place. */
export function guessNameReads(node: Node, path: string, vocabulary: Vocabulary): Access[] {
  if (stringValue(node)?.includes('$options.name'))
    return [{ ...nameRead(start(node), undefined), subject: { kind: 'anyone' }, path }]
  const key = propertyName(node) ?? (parentOf(node)?.type === 'ObjectPattern' ? keyName(node) : undefined)
  if (key === undefined || !givesOptions(key, node, vocabulary)) return []
  const holders = isEntry(node) ? bindingOf(valueOf(node))?.references : [node]
  const reads = holders ? nameReadsOn(holders, start(node), key) : [nameRead(start(node), key)]
  return reads.map((read) => ({ ...read, ...ownerOf(node), path }))
}
