// The option never held a handler's parameters against what it watches, and `watch()` does.
import {
  bindingOf,
  callTaking,
  consumerOf,
  isFunction,
  isIdentifier,
  isMember,
  propertyName,
  realParams,
  slice,
  unwrap,
  type Code,
  type Maybe,
  type Node,
  type SetupBuilder,
  type SourceFile,
} from '../../src/api.js'
import { annotationOf, misfits, SOME_TYPE, typeOfMember, typeOfParameter } from './member-types.js'

export interface WatchCasts {
  /** The type that the source is said to have. */
  source?: Code
  /** The handler is said to take anything, where no type of the source would do. */
  handler?: boolean
}

const PRIMITIVES = ['string', 'number', 'boolean']
const isAbsence = (type: string): boolean => type === 'null' || type === 'undefined'

function typeOfSource(plan: SetupBuilder, key: string): string[] {
  const [name = '', ...path] = key.split('.')
  // Each link of a path may be missing.
  if (path.length)
    return name === '$props' && path.length === 1 ? typeOfMember(plan, path.join()) : [SOME_TYPE, 'undefined']
  return plan.memberNamed(name) || plan.hosts.some(({ facts }) => facts.merged.members.has(name)) || name[0] === '$'
    ? typeOfMember(plan, name)
    : ['unknown']
}

export function watchCasts(
  plan: SetupBuilder,
  handler: Maybe<Node>,
  file: SourceFile,
  key: string,
  isImmediate: boolean,
): WatchCasts {
  if (!plan.isTypeScript || !isFunction(handler) || handler.typeParameters) return {}
  const [now, before] = realParams(handler)
  const [wantedNow, wantedBefore] = [now, before].map((param) => typeOfParameter(file, param))
  const given = typeOfSource(plan, key)
  const fits = (types: readonly string[], wanted: string[] | undefined): boolean =>
    !wanted || misfits(types, wanted).every((type) => type === SOME_TYPE)
  if (isImmediate && !fits(['undefined'], wantedBefore)) return { handler: true }
  if (fits(given, wantedNow) && fits(given, wantedBefore)) return {}
  const [param, wanted = []] = fits(given, wantedNow) ? [before, wantedBefore] : [now, wantedNow]
  const present = given.filter((type) => !isAbsence(type))
  // TypeScript refuses a cast between types that have nothing in common.
  const isApart =
    !present.length ||
    ([...present, ...wanted].every((type) => PRIMITIVES.includes(type) || isAbsence(type)) &&
      !present.some((type) => wanted.includes(type)))
  const type = annotationOf(param)
  return type && !isApart && file === plan.file && fits(wanted, wantedNow) && fits(wanted, wantedBefore)
    ? { source: slice(type) }
    : { handler: true }
}

/** Whether a parameter that has the type of the source checks here as `any` did. */
export function fitsAsTyped(plan: SetupBuilder, read: Node, key: string, mayBeMissing: boolean): boolean {
  const given = [...typeOfSource(plan, key), ...(mayBeMissing ? ['undefined'] : [])]
  const isTakenBy = (wanted: string[] | undefined): boolean => !!wanted && !misfits(given, wanted).length
  const ownName = (node: Maybe<Node>): string =>
    (isMember(node) && node.object.type === 'ThisExpression' && propertyName(node)) || ''
  const parent = consumerOf(read)
  if (parent?.type === 'AssignmentExpression' && parent.operator === '=' && unwrap(parent.right) === read)
    return (
      plan.memberNamed(ownName(parent.left))?.kind === 'data' && isTakenBy(typeOfMember(plan, ownName(parent.left)))
    )
  const call = callTaking(read)
  const method = plan.memberNamed(ownName(call?.callee))
  if (call && method?.kind === 'method' && isFunction(method.value))
    return isTakenBy(
      typeOfParameter(
        method.model.file,
        realParams(method.value)[call.arguments.findIndex((argument) => argument === read)],
      ),
    )
  if (!isTakenBy(['number'])) return false
  if (call) return isMember(call.callee) && isIdentifier(call.callee.object, 'Math')
  if (parent?.type === 'UnaryExpression') return true
  if (parent?.type !== 'BinaryExpression') return false
  const isNumber = (side: Node): boolean =>
    side.type === 'NumericLiteral' ||
    (bindingOf(side)?.kind === 'param' && bindingOf(side)?.scope === bindingOf(read)?.scope) ||
    !misfits(typeOfMember(plan, ownName(side)), ['number']).length
  return (
    ['-', '*', '/', '%', '**'].includes(parent.operator) ||
    (['<', '<=', '>', '>='].includes(parent.operator) && [parent.left, parent.right].every(isNumber))
  )
}
