import {
  calleeName,
  closest,
  findEntry,
  findValue,
  isCall,
  isEntry,
  isFunction,
  isIdentifier,
  isMember,
  isWriteTarget,
  keyName,
  parentOf,
  propertyName,
  some,
  start,
  stringValue,
  topStatement,
  unwrap,
  valueOf,
  type Maybe,
  type MemberNode,
  type Node,
} from '../syntax/ast.js'
import { returnedValues } from '../syntax/functions.js'
import { words } from '../syntax/names.js'
import { importOf } from '../syntax/scopes.js'
import { createsRef, followConstants, isPrimitive } from '../syntax/values.js'
import { isOwnInstance } from './own-instance.js'

const GIVE_NO_REF = words(
  'reactive shallowReactive observable bind debounce throttle useStore useRoute useRouter useSlots useAttrs',
)

export type ValueKind = 'plain' | 'ref' | 'unknown'

export interface Provider {
  /** Missing where the key is computed, so that it may be any. */
  key: string | undefined
  kind: ValueKind
  at: number
}

/** A string key as itself, a symbol by the name under which it is exported. */
export function injectionKey(node: Maybe<Node>): string | undefined {
  const key = unwrap(node)
  if (key?.type !== 'Identifier') return stringValue(key)
  return stringValue(followConstants(key)) ?? `@${importOf(key)?.imported ?? key.name}`
}

/** Whether an expression gives a ref, as far as its own file shows. */
export function valueKind(expression: Maybe<Node>, depth = 0): ValueKind {
  if (!expression) return 'plain'
  const node = followConstants(expression)
  if (createsRef(node)) return 'ref'
  if (
    isFunction(node) ||
    isPrimitive(node) ||
    ['ThisExpression', 'ObjectExpression', 'ArrayExpression', 'NewExpression'].includes(node.type)
  )
    return 'plain'
  if (isCall(node)) return GIVE_NO_REF.has(calleeName(node) ?? '') ? 'plain' : 'unknown'
  if (!isMember(node)) return 'unknown'
  if (unwrap(node.object).type === 'ThisExpression') {
    const options = closest(node, (up) => !!findEntry(up, 'computed'))
    return mayBeField(node)
      ? 'unknown'
      : kindOfResult(findValue(findValue(options, 'computed'), propertyName(node) ?? ''), depth)
  }
  const holder = followConstants(node.object)
  if (propertyName(node) === 'value' && isCall(holder) && calleeName(holder) === 'computed')
    return kindOfResult(unwrap(holder.arguments[0]), depth)
  return ['value', 'proxy'].includes(propertyName(node) ?? '') ? 'plain' : 'unknown'
}

/** A computed gives whatever its getter returns, also a ref. Reactive state has unwrapped those that it holds. */
function kindOfResult(computed: Node | undefined, depth: number): ValueKind {
  const getter = findValue(computed, 'get') ?? computed
  const isPlain = (result: Maybe<Node>): boolean => {
    const node = result && followConstants(result)
    if (node?.type === 'LogicalExpression') return isPlain(node.left) && isPlain(node.right)
    if (node?.type === 'ConditionalExpression') return isPlain(node.consequent) && isPlain(node.alternate)
    if (valueKind(node, depth + 1) === 'plain') return true
    const owner = isCall(node) ? unwrap(node.callee) : node
    return (
      isMember(owner) &&
      (['$store', '$route'].includes(propertyName(owner) ?? '') ||
        isIdentifier(owner.object, 'props') ||
        (!isOwnInstance(owner.object) && isPlain(owner.object)))
    )
  }
  return !isFunction(getter) || (depth < 5 && returnedValues(getter).every(isPlain)) ? 'plain' : 'unknown'
}

/** The instance unwraps its members. A field that it does not declare keeps the ref that is assigned to it. */
function mayBeField(read: MemberNode): boolean {
  const name = propertyName(read)
  const root = topStatement(read)
  const isDeclaration = (node: Node): boolean => {
    const holder = isEntry(node) && keyName(node) === name ? closest(node, isEntry) : undefined
    return ['data', 'computed', 'methods', 'props', 'inject', 'setup'].includes(keyName(holder) ?? '')
  }
  // Nuxt puts what `asyncData` gives into `data`.
  const isFetched = (node: Node): boolean =>
    (keyName(node) === name || (propertyName(node) === name && isWriteTarget(node))) &&
    !!closest(node, (up) => keyName(up) === 'asyncData')
  const isInList = (node: Node): boolean => stringValue(node) === name && parentOf(node)?.type === 'ArrayExpression'
  return name?.[0] !== '$' && !some(root, (node) => isDeclaration(node) || isInList(node) || isFetched(node))
}

export const providersAt = (node: Node): Provider[] => providedBy(node).map((given) => ({ ...given, at: start(node) }))

type Provided = Omit<Provider, 'at'>

function providedBy(node: Node): Provided[] {
  if (isCall(node)) {
    return calleeName(node) === 'provide'
      ? [{ key: injectionKey(node.arguments[0]), kind: valueKind(node.arguments[1]) }]
      : []
  }
  if (!isEntry(node) || keyName(node) !== 'provide') return []
  const value = valueOf(node)
  return (isFunction(value) ? returnedValues(value) : [value]).flatMap((object): Provided[] => {
    if (object?.type !== 'ObjectExpression') return [{ key: undefined, kind: 'unknown' }]
    return object.properties.map((entry) =>
      isEntry(entry)
        ? { key: keyName(entry) ?? injectionKey(entry.key), kind: valueKind(valueOf(entry)) }
        : { key: undefined, kind: 'unknown' },
    )
  })
}

/** Whether what is provided under one of these keys is a ref. */
export function providedShape(all: readonly Provider[], keys: (string | undefined)[], hasDefault: boolean): ValueKind {
  const named = all.filter(({ key }) => key !== undefined && keys.includes(key))
  const kinds = new Set(
    [...named, ...all.filter(({ key, kind }) => key === undefined && kind === 'ref')].map(({ kind }) => kind),
  )
  if (!named.length || kinds.size > 1 || kinds.has('unknown')) return 'unknown'
  return kinds.has('plain') ? 'plain' : hasDefault ? 'unknown' : 'ref'
}
