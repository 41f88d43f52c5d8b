// The type of a member, as far as its own text tells. A type is the list of its alternatives, each as it is written.
import {
  calleeName,
  findValue,
  isBoolean,
  isConstCast,
  isFunction,
  isIdentifier,
  isMember,
  literalType,
  parentOf,
  propertyName,
  returnedValues,
  textOf,
  unwrap,
  type Maybe,
  type Member,
  type Node,
  type SetupBuilder,
  type SourceFile,
} from '../../src/api.js'

const PROP_TYPES: Record<string, string> = {
  String: 'string',
  Number: 'number',
  Boolean: 'boolean',
  Array: 'unknown[]',
  Object: 'Record<string, any>',
}
/** Stands for an alternative that is not known. */
export const SOME_TYPE = '?'

export function alternativesOf(file: SourceFile, annotation: Maybe<Node>): string[] | undefined {
  if (!annotation) return undefined
  if (annotation.type === 'TSTypeAnnotation' || annotation.type === 'TSParenthesizedType')
    return alternativesOf(file, annotation.typeAnnotation)
  return annotation.type === 'TSUnionType'
    ? annotation.types.flatMap((type) => alternativesOf(file, type) ?? [])
    : [textOf(file, annotation)]
}

function castOn(node: Maybe<Node>): Node | undefined {
  const cast = parentOf(node)
  return cast?.type === 'TSAsExpression' && !isConstCast(cast) ? (castOn(cast) ?? cast.typeAnnotation) : undefined
}

function typeOfProp({ value, model: { file } }: Member): string[] {
  const type = value?.type === 'ObjectExpression' ? findValue(value, 'type') : value
  const cast = castOn(type)
  const constructors = type?.type === 'ArrayExpression' ? type.elements : [type]
  const declared = cast
    ? alternativesOf(file, cast.type === 'TSTypeReference' ? cast.typeParameters?.params[0] : undefined)
    : constructors.every((node) => node?.type === 'Identifier')
      ? constructors.map(({ name }) => PROP_TYPES[name] ?? name)
      : ['any']
  const fallback = findValue(value, 'default')
  const isAlwaysThere =
    isBoolean(findValue(value, 'required'), true) ||
    (!!fallback && !isIdentifier(fallback, 'undefined')) ||
    isIdentifier(type, 'Boolean')
  return [...(declared ?? [SOME_TYPE]), ...(isAlwaysThere ? [] : ['undefined'])]
}

function typeOfValue(plan: SetupBuilder, file: SourceFile, value: Maybe<Node>, seen: ReadonlySet<string>): string[] {
  const cast = alternativesOf(file, castOn(value))
  if (cast) return cast
  if (!value || isIdentifier(value, 'undefined')) return ['undefined']
  if (value.type === 'NullLiteral') return ['null']
  if (parentOf(value)?.type === 'TSNonNullExpression') return [SOME_TYPE]
  if (value.type === 'ConditionalExpression')
    return [value.consequent, value.alternate].flatMap((branch) => typeOfValue(plan, file, unwrap(branch), seen))
  if (isMember(value) && value.object.type === 'ThisExpression')
    return typeOfMember(plan, propertyName(value) ?? '', seen)
  const mayBeMissing = value.type.startsWith('Optional') || /^(find|findLast|at|get)$/.test(calleeName(value) ?? '')
  return [literalType(value) ?? SOME_TYPE, ...(mayBeMissing ? ['undefined'] : [])]
}

export function typeOfMember(plan: SetupBuilder, name: string, seen: ReadonlySet<string> = new Set()): string[] {
  const member = seen.has(name) ? undefined : plan.memberNamed(name)
  if (!member) return [SOME_TYPE]
  const {
    kind,
    value,
    model: { file },
  } = member
  const inner = new Set([...seen, name])
  if (kind === 'prop') return typeOfProp(member)
  if (kind === 'inject') return ['unknown']
  // The type of the whole data, or of a class's field, wins over that of the first value.
  const data = member.unit?.option.value
  if (kind === 'data')
    return plan.declaredType(name) || !value || (isFunction(data) && data.returnType) || castOn(parentOf(member.node))
      ? [SOME_TYPE]
      : typeOfValue(plan, file, value, inner)
  const getter = value?.type === 'ObjectExpression' ? findValue(value, 'get') : value
  if (kind !== 'computed' || !isFunction(getter)) return [SOME_TYPE]
  return (
    alternativesOf(file, getter.returnType) ??
    returnedValues(getter).flatMap((result) => typeOfValue(plan, file, result && unwrap(result), inner))
  )
}

/** The type that a parameter is given. */
export function annotationOf(param: Maybe<Node>): Node | undefined {
  const target = param?.type === 'AssignmentPattern' ? param.left : param
  const annotation =
    target && target.type !== 'RestElement' && 'typeAnnotation' in target ? target.typeAnnotation : undefined
  return annotation?.type === 'TSTypeAnnotation' ? annotation.typeAnnotation : undefined
}

export function typeOfParameter(file: SourceFile, param: Maybe<Node>): string[] | undefined {
  const written = alternativesOf(file, annotationOf(param))
  const isOptional = param?.type === 'AssignmentPattern' || (param?.type === 'Identifier' && param.optional)
  return written && isOptional ? [...written, 'undefined'] : written
}

/** The alternatives of `given` that `wanted` is not seen to take. */
export const misfits = (given: readonly string[], wanted: readonly string[]): string[] =>
  given.includes('any') || wanted.includes('any') || wanted.includes('unknown')
    ? []
    : given.filter((type) => type === SOME_TYPE || !wanted.includes(type))
