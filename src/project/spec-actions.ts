import {
  accessOn,
  calleeName,
  closest,
  entryHolding,
  findEntry,
  findValue,
  isCall,
  isEntry,
  isFunction,
  isMember,
  isWriteTarget,
  keyName,
  keysOf,
  parentOf,
  propertyName,
  start,
  stringValue,
  unwrap,
  valueOf,
  type CallNode,
  type Entry,
  type Maybe,
  type MemberNode,
  type Node,
} from '../syntax/ast.js'
import { returnedValues } from '../syntax/functions.js'
import { words } from '../syntax/names.js'
import { bindingOf } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'

/** A place where a spec reaches into a component, or changes what surrounds it. */
export interface SpecAction {
  kind:
    | 'set-data'
    | 'data-option'
    | 'read-data'
    | 'replace'
    | 'mount-option'
    | 'mock'
    | 'global-mock'
    | 'module-mock'
    | 'stub'
    | 'mount'
    | 'shallow-mount'
    | 'read'
    | 'ref'
    | 'find-by-name'
    | 'snapshot'
    | 'provided-store'
  /** The member, mock or stub. Missing where it may be any. */
  name?: string
  at: number
}

const MOUNT_CALLS = words('mount shallowMount render mountSuspended')
const LOGIC_OPTIONS = words('methods computed watch')

/** Whether the expression is `wrapper.vm`, or a variable that holds it. */
function isMountedInstance(expression: Maybe<Node>): boolean {
  if (!expression) return false
  const node = followConstants(expression)
  if (node.type !== 'Identifier') return propertyName(node) === 'vm'
  return (
    node.name === 'vm' ||
    !!bindingOf(node)?.references.some((id) => {
      const parent = parentOf(id)
      return parent?.type === 'AssignmentExpression' && propertyName(unwrap(parent.right)) === 'vm'
    })
  )
}

function each(kind: SpecAction['kind'], table: Maybe<Node>, at: number): SpecAction[] {
  const object = table && followConstants(table)
  if (object?.type === 'ArrayExpression') return object.elements.map((item) => ({ kind, name: stringValue(item), at }))
  if (object?.type !== 'ObjectExpression') return [{ kind, at }]
  return object.properties.flatMap((entry) =>
    entry.type === 'SpreadElement' ? each(kind, entry.argument, at) : [{ kind, name: keyName(entry), at }],
  )
}

function callActions(call: CallNode): SpecAction[] {
  const at = start(isMember(call.callee) ? call.callee.property : call)
  const [first, second] = call.arguments
  const name = calleeName(call) ?? ''
  if (MOUNT_CALLS.has(name))
    return [{ kind: name === 'shallowMount' || findEntry(unwrap(second), 'shallow') ? 'shallow-mount' : 'mount', at }]
  if (name.startsWith('find') && findEntry(unwrap(first), 'ref'))
    return [{ kind: 'ref', name: stringValue(findValue(unwrap(first), 'ref')), at }]
  if (name.includes('Component') && findEntry(unwrap(first), 'name'))
    return [{ kind: 'find-by-name', name: stringValue(findValue(unwrap(first), 'name')), at }]
  if (name.startsWith('toMatch') && name.endsWith('Snapshot')) return [{ kind: 'snapshot', at }]
  if (name === 'setData') return each('set-data', first, at)
  if (name === 'setMethods') return each('replace', first, at)
  if (name === 'mock' && second) return [{ kind: 'module-mock', name: stringValue(first), at }]
  if (['spyOn', 'stub', 'spy', 'defineProperty'].includes(name) && isMountedInstance(first))
    return [{ kind: 'replace', name: stringValue(second), at }]
  return name === 'assign' && isMountedInstance(first) ? each('replace', second, at) : []
}

/** Options of a component that the spec itself defines are not aimed at the one under test. */
function isInOwnComponent(entry: Entry): boolean {
  const object = parentOf(entry) ?? entry
  return (
    !!(findEntry(object, 'template') ?? findEntry(object, 'render')) ||
    keyName(entryHolding(object)) === 'mocks' ||
    !!closest(object, (up) => keyName(up) === 'mocks')
  )
}

function entryActions(entry: Entry): SpecAction[] {
  const at = start(entry)
  const key = keyName(entry) ?? ''
  const value = followConstants(valueOf(entry))
  if (key === 'mocks') return each('mock', value, at)
  if (key === 'stubs') return each('stub', value, at).filter(({ name }) => name)
  if (key === 'data' && isFunction(value) && !isInOwnComponent(entry))
    return returnedValues(value).flatMap((object) => each('data-option', object, at))
  if (LOGIC_OPTIONS.has(key) && value.type === 'ObjectExpression' && !isInOwnComponent(entry))
    return each('mount-option', value, at)
  return key === 'shallow' ? [{ kind: 'shallow-mount', at }] : []
}

function memberActions(member: MemberNode): SpecAction[] {
  const at = start(member.property)
  const name = propertyName(member)
  if (propertyName(unwrap(member.object)) === 'mocks' && isWriteTarget(member))
    return [{ kind: 'global-mock', name, at }]
  if (name === 'store' && propertyName(unwrap(member.object)) === 'provide' && isWriteTarget(member))
    return [{ kind: 'provided-store', at }]
  const parent = parentOf(member)
  if (name === 'mocks' && parent?.type === 'AssignmentExpression' && parent.left === member)
    return each('global-mock', parent.right, at)
  if (name === '$data' || name === '_data') return [{ kind: 'read-data', name: propertyName(accessOn(member)), at }]
  if (name === '_computedWatchers') return [{ kind: 'mount-option', name: propertyName(accessOn(member)), at }]
  if (LOGIC_OPTIONS.has(name ?? '') && propertyName(unwrap(member.object)) === '$options')
    return [{ kind: 'mount-option', name: propertyName(accessOn(member)), at }]
  if (!isMountedInstance(member.object)) return []
  return [{ kind: isWriteTarget(member) ? 'replace' : 'read', name, at }]
}

export function specActionsAt(node: Node): SpecAction[] {
  if (isCall(node)) return callActions(node)
  if (isMember(node)) return memberActions(node)
  if (node.type === 'VariableDeclarator' && isMountedInstance(node.init))
    return keysOf(node.id).map((name) => ({ kind: 'read', name, at: start(node) }))
  return isEntry(node) && parentOf(node)?.type === 'ObjectExpression' ? entryActions(node) : []
}
