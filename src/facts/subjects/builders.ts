// Code that builds on a component without naming its file. It may be given any component that nobody could follow.
import { STATEFUL_OPTIONS } from '../../source/option-names.js'
import {
  accessOn,
  calleeName,
  callOf,
  consumerOf,
  entryHolding,
  findEntry,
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
  type Maybe,
  type MemberNode,
  type Node,
} from '../../syntax/ast.js'
import { gather } from '../../syntax/collections.js'
import { bindingOf, libraryExport } from '../../syntax/scopes.js'
import { followConstants } from '../../syntax/values.js'
import type { Access, Subject } from '../access.js'
import { isOwnInstance } from '../own-instance.js'
import { parameterBehind } from '../parameters.js'

const holdsLogic = (object: Maybe<Node>): boolean =>
  keysOf(object).some((key) => STATEFUL_OPTIONS.has(key) || key === 'setup')

/** Whether options for a constructor may replace the component's own. */
export function mayPassState(argument: Maybe<Node>): boolean {
  if (!argument) return false
  const options = followConstants(argument)
  const isWrittenTo = bindingOf(unwrap(argument))?.references.some((id) =>
    STATEFUL_OPTIONS.has(propertyName(parentOf(id)) ?? ''),
  )
  return (
    options.type !== 'ObjectExpression' ||
    !!isWrittenTo ||
    holdsLogic(options) ||
    keysOf(options).length < options.properties.length
  )
}

/** Whether the value comes from a parameter or from state, and not from an import or a literal. */
function isUntraced(expression: Node): boolean {
  const node = followConstants(expression)
  if (node.type === 'AwaitExpression') return isUntraced(node.argument)
  if (node.type === 'ConditionalExpression') return isUntraced(node.consequent) || isUntraced(node.alternate)
  if (node.type === 'SpreadElement') return isUntraced(node.argument)
  if (isMember(node)) return node.computed || isUntraced(node.object)
  if (isCall(node)) return calleeName(node) === 'extend' ? node.arguments.some(isUntraced) : isUntraced(node.callee)
  const binding = bindingOf(node)
  if (binding?.declaration.type === 'VariableDeclarator' && calleeName(binding.declaration.init) === 'require')
    return false
  return node.type === 'ThisExpression' || (!!binding && !['import', 'function', 'class'].includes(binding.kind))
}

/** `'x'`, `Vue.component('x')` and `Vue.options.components.x`. */
function registeredName(expression: Node): string | undefined {
  const node = followConstants(expression)
  if (isCall(node))
    return /^(component|resolveComponent)$/.test(calleeName(node) ?? '') ? stringValue(node.arguments[0]) : undefined
  if (!isMember(node)) return stringValue(node)
  if (propertyName(node) === 'options') return registeredName(node.object)
  return propertyName(unwrap(node.object)) === 'components' ? propertyName(node) : undefined
}

/** `component.mixins = [...]`, `component.mixins.push()` and `component.mounted = () => {}`. */
function changesOptions(member: MemberNode): boolean {
  const name = propertyName(member) ?? ''
  const parent = consumerOf(member)
  if (!STATEFUL_OPTIONS.has(name) || isOwnInstance(member.object) || propertyName(unwrap(member.object)) === '$options')
    return false
  const isAssigned = parent?.type === 'AssignmentExpression' && isWriteTarget(member)
  if (name === 'mixins' || name === 'extends') return isAssigned || !!callOf(accessOn(member) ?? member)
  return name === 'methods' || name === 'computed'
    ? isWriteTarget(accessOn(member) ?? member)
    : isAssigned && isFunction(unwrap(parent.right))
}

function basesAt(node: Node): Maybe<Node>[] {
  if (isMember(node)) return changesOptions(node) ? [node.object] : []
  if (isCall(node)) {
    const callee = unwrap(node.callee)
    const isExtend = isMember(callee) && propertyName(callee) === 'extend' && holdsLogic(unwrap(node.arguments[0]))
    const isVue = isMember(callee) && callee.object.type === 'Identifier' && /vue$/i.test(callee.object.name)
    return isExtend && !isVue ? [callee.object] : []
  }
  const object = parentOf(node)
  if (object?.type !== 'ObjectExpression') return []
  // Only functions and lists mark an object as options: `{ ...row, data }` is none.
  const isOptions = (): boolean =>
    object.properties.some(
      (entry) =>
        isEntry(entry) &&
        keyName(entry) !== 'data' &&
        (STATEFUL_OPTIONS.has(keyName(entry) ?? '') || keyName(entry) === 'setup') &&
        /Function|Method|ObjectExpression/.test(valueOf(entry).type),
    ) && !['methods', 'computed'].includes(keyName(entryHolding(object)) ?? '')
  if (node.type === 'SpreadElement') return isOptions() ? [node.argument] : []
  if (!isEntry(node)) return []
  const value = valueOf(node)
  if (keyName(node) === 'extends') return [value]
  return keyName(node) === 'mixins' && value.type === 'ArrayExpression' ? value.elements : []
}

export function buildersAt(node: Node, path: string): Access[] {
  const row = (mode: Access['mode'], place: Node, subject: Subject = { kind: 'untraced-definition' }): Access[] => [
    {
      subject,
      path,
      part: 'definition',
      key: 'all',
      mode,
      at: start(place),
      ...(subject.kind !== 'registered' && { doubt: 'unknown-base' }),
    },
  ]
  if (node.type === 'NewExpression') {
    const options = node.arguments[0] && followConstants(node.arguments[0])
    const isKnown = calleeName(node) === 'Vue' || !!libraryExport(node.callee) || !bindingOf(unwrap(node.callee))
    return ['data', 'methods', 'computed'].some((option) => findEntry(options, option)) &&
      !isKnown &&
      isUntraced(node.callee)
      ? row('construct', node)
      : []
  }
  const root =
    isCall(node) && /^(createApp|createSSRApp|extend)$/.test(calleeName(node) ?? '') ? node.arguments[0] : undefined
  if (root && isUntraced(root) && (calleeName(node) !== 'extend' || (isCall(node) && node.arguments.length === 1)))
    return row('mount', node)
  return gather(basesAt(node), (base) => {
    if (!base) return []
    const name = registeredName(base)
    if (name !== undefined) return row('extend', base, { kind: 'registered', name })
    if (isUntraced(base)) return row('extend', base, { kind: 'untraced-definition', parameter: parameterBehind(base) })
    const key = propertyName(followConstants(base))
    return key === undefined ? [] : row('extend', base, { kind: 'stored', name: key })
  })
}
