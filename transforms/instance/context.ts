import {
  accessOn,
  bindingOf,
  callOf,
  CAPTURES_ERRORS,
  closest,
  consumerOf,
  entryHolding,
  findSignal,
  givesValue,
  isDiscarded,
  isFunction,
  isInGetter,
  isMember,
  keysOf,
  unwrap,
  usesInFunction,
  type Idiom,
  type Node,
  type SetupBuilder,
  type ThisUse,
  type Unit,
} from '../../src/api.js'

/** A function that gives a value and is kept in an object, from where anyone's getter may call it. */
function isInOfferedFunction(node: Node, { fn, option }: Unit): boolean {
  const inner = closest(node, isFunction)
  return (
    isFunction(inner) &&
    inner !== fn &&
    inner !== option.value &&
    ['data', 'provide'].includes(option.name) &&
    (!!entryHolding(inner) || consumerOf(inner)?.type === 'ArrayExpression') &&
    givesValue(inner)
  )
}

/** Whether Vue may track this read. */
export const isTracked = ({ unit, hosts }: SetupBuilder, { node }: ThisUse): boolean =>
  !!unit && (hosts.some(({ tracked }) => tracked.has(unit)) || isInGetter(node) || isInOfferedFunction(node, unit))

/** Whether a callback works without the `this` that the instance's own functions would give it. */
export function needsNoThis(plan: SetupBuilder, argument: Node | undefined): boolean {
  const callback = unwrap(argument)
  if (!callback || isFunction(callback) || plan.unit?.uses.some(({ node }) => node === callback)) return true
  const promiseParameter =
    bindingOf(callback)?.kind === 'param' && ['resolve', 'reject'].includes(bindingOf(callback)?.name ?? '')
  return (
    promiseParameter ||
    (!isMember(callback) &&
      usesInFunction({ project: plan.env.project, file: plan.file }, callback, 'this')?.length === 0)
  )
}

export const emit: Idiom = ({ node, pattern }, plan) => {
  const call = callOf(node)
  const isResultUnused =
    call && (isDiscarded(call) || ['ArrowFunctionExpression', 'ReturnStatement'].includes(consumerOf(call)?.type ?? ''))
  return plan.caps.emitReturnsInstance && (!isResultUnused || pattern) ? undefined : { value: plan.fromContext('emit') }
}

function readsByKey({ node }: ThisUse): boolean {
  const parent = consumerOf(node)
  return !!accessOn(node) || (parent?.type === 'VariableDeclarator' && keysOf(parent.id).length > 0)
}

/** `attrs` tracks reads by key only, so a computed that spreads an empty one would never update. */
export const attrs: Idiom = (use, plan) =>
  plan.caps.exactContext && !use.isImplied && (readsByKey(use) || !isTracked(plan, use) || plan.unit?.kind === 'render')
    ? { value: plan.fromContext('attrs') }
    : undefined

export const slots: Idiom = (use, plan) =>
  plan.caps.exactContext && !use.isImplied ? { value: plan.fromContext('slots') } : undefined

export const props: Idiom = (use, plan) =>
  use.isImplied && !plan.caps.exactWatch ? undefined : { value: plan.propsObject(), certainLinks: 1 }

export const nextTick: Idiom = ({ node }, plan) => {
  const call = callOf(node)
  // Vue 2 reports an error in the callback through the instance that it was given.
  const needsInstance =
    !!call?.arguments.length && plan.caps.hookEvents && findSignal(plan.env, CAPTURES_ERRORS).length > 0
  const givesInstance = plan.unit?.uses.some((use) => use.kind === 'escape' && use.node === call)
  return call && !needsInstance && !givesInstance && needsNoThis(plan, call.arguments[0])
    ? { value: plan.vue('nextTick') }
    : undefined
}

export const setOrDelete: Idiom = ({ name }, plan) =>
  plan.caps.setAndDelete ? { value: plan.vue(name === '$set' ? 'set' : 'del') } : undefined
