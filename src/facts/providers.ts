import {
  calleeName,
  closest,
  isCall,
  isEntry,
  isFunction,
  isMember,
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

const GIVE_NO_REF = words(
  'reactive shallowReactive bind debounce throttle useStore useRoute useRouter useSlots useAttrs',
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
export function valueKind(expression: Maybe<Node>): ValueKind {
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
  if (unwrap(node.object).type === 'ThisExpression') return mayBeField(node) ? 'unknown' : 'plain'
  return ['value', 'proxy'].includes(propertyName(node) ?? '') ? 'plain' : 'unknown'
}

/** The instance unwraps its members. A field that it does not declare keeps the ref that is assigned to it. */
function mayBeField(read: MemberNode): boolean {
  const name = propertyName(read)
  const root = topStatement(read)
  const isDeclaration = (node: Node): boolean => {
    const holder = isEntry(node) && keyName(node) === name ? closest(node, isEntry) : undefined
    return ['data', 'computed', 'methods', 'props', 'setup'].includes(keyName(holder) ?? '')
  }
  const isInList = (node: Node): boolean => stringValue(node) === name && parentOf(node)?.type === 'ArrayExpression'
  return name?.[0] !== '$' && !some(root, (node) => isDeclaration(node) || isInList(node))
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
