// What the result of a method with `@Emit` may be. The library waits for a promise, and leaves `undefined` out.
import type * as t from '@babel/types'
import {
  bindingOf,
  findEntry,
  followConstants,
  isCall,
  isIdentifier,
  isMember,
  isPrimitive,
  keysOf,
  literalType,
  propertyName,
  unwrap,
  type Maybe,
  type Node,
} from '../../src/api.js'
import { ClassReader } from './class-reader.js'

/** `value` may be `undefined`, `plain` may not, and neither is a promise. */
export type ResultKind = 'plain' | 'value' | 'any'

const isSettledType = (type: Maybe<Node>): boolean =>
  type?.type === 'TSTypeAnnotation'
    ? isSettledType(type.typeAnnotation)
    : type?.type === 'TSUnionType'
      ? type.types.every(isSettledType)
      : /^TS((String|Number|Boolean|Null|Undefined)Keyword|(Array|Literal|Tuple)Type)$/.test(type?.type ?? '')

const isNeverUndefined = (value: Node): boolean =>
  value.type === 'UnaryExpression'
    ? value.operator !== 'void'
    : /Literal$|^(Binary|Array|Update)Expression$/.test(value.type) ||
      propertyName(value) === 'length' ||
      (isCall(value) && value.type !== 'OptionalCallExpression' && isPrimitive(value)) ||
      (value.type === 'ObjectExpression' &&
        keysOf(value).length === value.properties.length &&
        !findEntry(value, 'then'))

/** A field has the type of its annotation, or else in TypeScript that of its first value. */
function hasSettledType(reader: ClassReader, value: Node): boolean {
  const variable = bindingOf(value)?.id
  if (variable?.type === 'Identifier') return isSettledType(variable.typeAnnotation)
  const name = isMember(value) && value.object.type === 'ThisExpression' ? propertyName(value) : undefined
  const member = reader.node.body.body.find((other) => 'key' in other && isIdentifier(other.key, name ?? ''))
  if (member?.type === 'ClassMethod') return member.kind === 'get' && isSettledType(member.returnType)
  return (
    member?.type === 'ClassProperty' &&
    (member.typeAnnotation ? isSettledType(member.typeAnnotation) : reader.isTypeScript && !!literalType(member.value))
  )
}

export function kindOfResult(reader: ClassReader, method: t.ClassMethod, result: Node): ResultKind {
  const value = followConstants(result)
  if (isNeverUndefined(value) && (value === unwrap(result) || isPrimitive(value))) return 'plain'
  const parts =
    value.type === 'ConditionalExpression'
      ? [value.consequent, value.alternate]
      : value.type === 'LogicalExpression'
        ? [value.left, value.right]
        : []
  const kinds = parts.map((part) => kindOfResult(reader, method, part))
  if (kinds.length && !kinds.includes('any')) return kinds.includes('value') ? 'value' : 'plain'
  return isSettledType(method.returnType) || hasSettledType(reader, unwrap(result)) || hasSettledType(reader, value)
    ? 'value'
    : 'any'
}
