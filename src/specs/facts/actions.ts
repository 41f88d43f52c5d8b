import { STATEFUL_OPTIONS } from '../../source/option-names.js'
import {
  accessOn,
  calleeName,
  callOf,
  callTaking,
  closest,
  consumerOf,
  contains,
  entryHolding,
  findEntry,
  findValue,
  isCall,
  isEntry,
  isFunction,
  isIdentifier,
  isMember,
  isWriteTarget,
  keyName,
  keysOf,
  parentOf,
  propertyName,
  some,
  start,
  stringValue,
  unwrap,
  valueOf,
  type CallNode,
  type Entry,
  type Maybe,
  type MemberNode,
  type Node,
} from '../../syntax/ast.js'
import { returnedValues, soleResult } from '../../syntax/functions.js'
import { words } from '../../syntax/names.js'
import { bindingOf, patternNames } from '../../syntax/scopes.js'
import { followConstants } from '../../syntax/values.js'
import { helperBehind } from './helpers.js'
import { MOUNT_CALLS } from './libraries.js'

/** A place where a spec reaches into a component, or changes what surrounds it. */
export interface SpecAction {
  kind:
    | 'set-data'
    | 'data-option'
    | 'read-data'
    | 'replace'
    | 'mount-option'
    | 'own-option'
    | 'mixins-option'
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
    | 'installs'
    | 'router'
    | 'reset-modules'
    | 'load'
    | 'known-use'
  /** The member, mock or stub. Missing where it may be any. */
  name?: string
  at: number
  /** For `replace`: it is a plain assignment. */
  isAssignment?: boolean
  /** For `module-mock`: it has no factory, so a file in `__mocks__` takes the module's place. */
  isBare?: boolean
  /** It has the form that `--update-specs` rewrites, or the form that it gives. */
  form?: 'plain' | 'updated'
}

const LOGIC_OPTIONS = words('methods computed watch')

/** Whether the expression is `wrapper.vm`, or a variable that holds it. */
export function isMountedInstance(expression: Maybe<Node>): boolean {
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

/** A factory whose mixin has neither hooks nor a `this` can stand for a composable, and so can Jest's automatic mock. */
function mockForm({ callee, arguments: [, factory] }: CallNode): SpecAction['form'] {
  if (!factory) return isMember(callee) && isIdentifier(callee.object, 'jest') ? 'plain' : undefined
  if (some(factory, (node) => calleeName(node) === 'withComposable')) return 'updated'
  const result = isFunction(factory) && !factory.params.length ? unwrap(soleResult(factory)) : undefined
  const isBeyondHelper = (node: Node): boolean =>
    node.type === 'ThisExpression' ||
    node.type === 'SpreadElement' ||
    (STATEFUL_OPTIONS.has(keyName(node) ?? '') && !['data', 'computed', 'methods'].includes(keyName(node) ?? ''))
  return result?.type === 'ObjectExpression' && !some(result, isBeyondHelper) ? 'plain' : undefined
}

/** Whether the body of `it.each(table)(…)` reads no option on its cases, and does not copy them. */
function onlyPassesCasesOn(test: CallNode | undefined): boolean {
  const body = test?.arguments.map((argument) => unwrap(argument)).find(isFunction)
  const looksInside = (reference: Node): boolean => {
    const member = accessOn(reference)
    const key = propertyName(member)
    return member
      ? key === undefined || STATEFUL_OPTIONS.has(key) || key === 'components' || looksInside(member)
      : consumerOf(reference)?.type === 'SpreadElement'
  }
  return !!body && !body.params.flatMap(patternNames).some((id) => bindingOf(id)?.references.some(looksInside))
}

/** The arguments that only name a component, to find it or to compare it. */
function knownUses(call: CallNode): SpecAction[] {
  const name = calleeName(call) ?? ''
  const isKnown =
    MOUNT_CALLS.has(name) ||
    (name === 'each' && onlyPassesCasesOn(callOf(call))) ||
    /^(find|get|to[A-Z]|contains$|exists$|is$|expect$|describe$|bareInstance$)/.test(name)
  return isKnown ? call.arguments.map((argument) => ({ kind: 'known-use', at: start(unwrap(argument)) })) : []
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
  if (name === 'setData')
    return each('set-data', first, at).map((action) => ({
      ...action,
      form: call.type === 'CallExpression' && isMember(call.callee) && !!first ? 'plain' : undefined,
    }))
  if (helperBehind(call.callee) === 'assignState')
    return each('set-data', second, at).map((action) => ({ ...action, form: 'updated' }))
  if (['resetModules', 'isolateModules', 'isolateModulesAsync'].includes(name)) return [{ kind: 'reset-modules', at }]
  if (call.callee.type === 'Import' || ['require', 'requireActual', 'importActual'].includes(name))
    return [{ kind: 'load', at }]
  if (name === 'setMethods') return each('replace', first, at)
  const module =
    stringValue(first) ??
    (isCall(first) && first.callee.type === 'Import' ? stringValue(first.arguments[0]) : undefined)
  if ((name === 'mock' || name === 'doMock') && module !== undefined)
    return [{ kind: 'module-mock', name: module, at, form: mockForm(call), isBare: !second }]
  if (['spyOn', 'stub', 'spy', 'defineProperty'].includes(name) && isMountedInstance(first))
    return [{ kind: 'replace', name: stringValue(second), at }]
  return name === 'assign' && isMountedInstance(first) ? each('replace', second, at) : []
}

/** Options of a component that the spec itself defines are not aimed at the one under test. */
function isInOwnComponent(entry: Entry): boolean {
  const object = parentOf(entry) ?? entry
  return (
    !!(findEntry(object, 'template') ?? findEntry(object, 'render')) ||
    !!closest(object, (up) => isCall(up) && /^(mock|doMock)$/.test(calleeName(up) ?? '')) ||
    keyName(entryHolding(object)) === 'mocks' ||
    !!closest(object, (up) => keyName(up) === 'mocks')
  )
}

const HOLDS_COMPONENTS = words('components stubs slots props propsData')

/** Whether a table only ever goes to a mounting option that takes components. */
function isOnlyRendered(table: Node): boolean {
  const parent = consumerOf(table)
  if (parent?.type === 'SpreadElement') return isOnlyRendered(parentOf(parent) ?? parent)
  if (parent?.type !== 'VariableDeclarator') return HOLDS_COMPONENTS.has(keyName(entryHolding(table)) ?? '')
  return !!bindingOf(parent.id)?.references.every(
    (reference) => !contains(parent, reference) && isOnlyRendered(reference),
  )
}

function entryActions(entry: Entry): SpecAction[] {
  const at = start(entry)
  const key = keyName(entry) ?? ''
  const value = followConstants(valueOf(entry))
  if (key === 'mocks') return each('mock', value, at)
  if (
    key === 'mixins' &&
    !isInOwnComponent(entry) &&
    keyName(entryHolding(parentOf(entry) ?? entry)) !== 'global' &&
    callTaking(parentOf(entry) ?? entry)?.arguments[0] !== parentOf(entry)
  )
    return [{ kind: 'mixins-option', at, form: 'plain' }]
  if (key === 'router') return [{ kind: 'router', at }]
  if (key === 'provide' || key === 'plugins') return [{ kind: 'installs', at }]
  if (isOnlyRendered(parentOf(entry) ?? entry)) return [{ kind: 'known-use', at: start(valueOf(entry)) }]
  if (key === 'stubs') return each('stub', value, at).filter(({ name }) => name)
  if (key === 'data' && isFunction(value) && !isInOwnComponent(entry))
    return returnedValues(value).flatMap((object) => each('data-option', object, at))
  if (LOGIC_OPTIONS.has(key) && value.type === 'ObjectExpression' && !isInOwnComponent(entry))
    return each('mount-option', value, at).map((action) => ({ ...action, form: key === 'watch' ? undefined : 'plain' }))
  return key === 'shallow' ? [{ kind: 'shallow-mount', at }] : []
}

/** The keys that are read on an object. Any other use of it gives `undefined`. */
function keysReadOn(object: Node): (string | undefined)[] {
  const parent = consumerOf(object)
  if (parent?.type !== 'VariableDeclarator') return [propertyName(accessOn(object))]
  return parent.id.type === 'ObjectPattern'
    ? parent.id.properties.map(keyName)
    : (bindingOf(parent.id)?.references.flatMap(keysReadOn) ?? [undefined])
}

function memberActions(member: MemberNode): SpecAction[] {
  const at = start(member.property)
  const name = propertyName(member)
  if (propertyName(unwrap(member.object)) === 'mocks' && isWriteTarget(member))
    return [{ kind: 'global-mock', name, at }]
  if (name === 'store' && propertyName(unwrap(member.object)) === 'provide' && isWriteTarget(member))
    return [{ kind: 'provided-store', at }]
  if ((name === 'provide' || name === 'plugins') && propertyName(unwrap(member.object)) === 'global')
    return [{ kind: 'installs', at }]
  const parent = parentOf(member)
  if (name === 'mocks' && parent?.type === 'AssignmentExpression' && parent.left === member)
    return each('global-mock', parent.right, at)
  if (name === '$data' || name === '_data') {
    const keys = keysReadOn(member)
    const isPlain = member.type === 'MemberExpression' && !member.computed && !keys.includes(undefined)
    return keys.map((key) => ({ kind: 'read-data', name: key, at, form: isPlain ? 'plain' : undefined }))
  }
  if (name === '_computedWatchers') return [{ kind: 'mount-option', name: propertyName(accessOn(member)), at }]
  if (LOGIC_OPTIONS.has(name ?? '') && propertyName(unwrap(member.object)) === '$options')
    return [{ kind: 'mount-option', name: propertyName(accessOn(member)), at }]
  if (STATEFUL_OPTIONS.has(name ?? '') && propertyName(unwrap(member.object)) === '$options')
    return [{ kind: 'own-option', name, at }]
  if (!isMountedInstance(member.object)) return []
  return [
    {
      kind: isWriteTarget(member) ? 'replace' : 'read',
      name,
      at,
      isAssignment: consumerOf(member)?.type === 'AssignmentExpression',
    },
  ]
}

export function specActionsAt(node: Node): SpecAction[] {
  if (isCall(node)) return [...callActions(node), ...knownUses(node)]
  if (isMember(node)) return memberActions(node)
  if (node.type === 'VariableDeclarator' && isMountedInstance(node.init))
    return keysOf(node.id).map((name) => ({ kind: 'read', name, at: start(node) }))
  return isEntry(node) && parentOf(node)?.type === 'ObjectExpression' ? entryActions(node) : []
}
