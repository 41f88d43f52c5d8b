// Reads of a component's `name`, which `<script setup>` may leave to be inferred.
import {
  accessOn,
  calleeName,
  consumerOf,
  isEntry,
  isMember,
  keyName,
  keysOf,
  parentOf,
  propertyName,
  start,
  stringValue,
  unwrap,
  valueOf,
  type Node,
} from '../../syntax/ast.js'
import { refTo, type NodeRef } from '../../syntax/node-ref.js'
import { bindingOf } from '../../syntax/scopes.js'
import { followConstants } from '../../syntax/values.js'
import type { Effect, Subject } from '../access.js'
import { flowsOf } from '../flow.js'
import type { InstanceFollower } from '../follow-instance.js'
import { wholeRead } from '../inner-reads.js'
import { looseFunctionBehind } from '../loose-functions.js'
import type { Vocabulary } from '../words.js'
import { isDirectiveUser, lastName } from './vue-objects.js'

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
    if (flow.kind === 'tested' || flow.kind === 'compared') return []
    if (flow.kind === 'destructured' && flow.pattern.type === 'ObjectPattern')
      return keysOf(flow.pattern).includes('name') ? [undefined] : []
    if (flow.kind !== 'member') return [undefined]
    const others = propertyName(flow.member) === 'name' ? comparedWith(flow.member) : []
    return others.map((other) => other && (stringValue(other) ?? refTo(other)))
  })

const mayHoldVnodes = (vocabulary: Vocabulary): boolean =>
  vocabulary.hasPart('slots', 'Slots', 'subTree', 'vnode', 'VNode') ||
  (vocabulary.has('getCurrentInstance') && vocabulary.has('$options'))

function givesOptions(key: string | undefined, node: Node, vocabulary: Vocabulary): boolean {
  if (key !== 'options' && key !== 'type') return key === '$options'
  if (propertyName(accessOn(node)) === 'name') return true
  if (key === 'options') return isMember(node) && /ctor|constructor/i.test(lastName(unwrap(node.object)))
  return (!isMember(node) || consumerOf(node)?.type === 'VariableDeclarator') && mayHoldVnodes(vocabulary)
}

function ownerOf(read: Node): Subject {
  const instance = isMember(read) ? followConstants(read.object) : read
  if (instance.type === 'ThisExpression' && !looseFunctionBehind(instance)) return { kind: 'own' }
  return { kind: isDirectiveUser(instance) ? 'directive-user' : 'anyone' }
}

export const nameRead = (at: number, holder: string | undefined): Effect => ({
  ...wholeRead('name', at),
  isOnType: holder === 'type',
})

export function addNameReads(node: Node, follower: InstanceFollower, vocabulary: Vocabulary): void {
  const key = propertyName(node) ?? (parentOf(node)?.type === 'ObjectPattern' ? keyName(node) : undefined)
  if (!givesOptions(key, node, vocabulary)) return
  const holders = isEntry(node) ? bindingOf(valueOf(node))?.references : [node]
  const uses = holders?.flatMap(usesOfName) ?? [undefined]
  const comparedWith = uses.every((use) => use !== undefined) ? uses : undefined
  if (uses.length) follower.add(ownerOf(node), { ...nameRead(start(node), key), comparedWith })
}

/** The template's own `$options` is not among these: the view has it. */
export function addNameReadsOfTemplate(node: Node, follower: InstanceFollower): void {
  const key = propertyName(node) ?? ''
  if (['$options', 'options', 'type'].includes(key) && propertyName(accessOn(node))?.startsWith('name'))
    follower.add({ kind: 'anyone' }, nameRead(start(node), key))
}
