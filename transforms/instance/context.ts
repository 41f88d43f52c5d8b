import {
  accessOn,
  bindingOf,
  calleeName,
  callOf,
  callTaking,
  CAPTURES_ERRORS,
  closest,
  consumerOf,
  findSignal,
  isDiscarded,
  isFunction,
  isMember,
  keysOf,
  unwrap,
  usesInFunction,
  type Idiom,
  type Node,
  type SetupBuilder,
  type ThisUse,
} from '../../src/api.js'

export const isTracked = (plan: SetupBuilder): boolean =>
  plan.hosts.some(({ tracked }) => !!plan.unit && tracked.has(plan.unit))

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
  plan.caps.exactContext && !use.isImplied && (readsByKey(use) || !isTracked(plan) || plan.unit?.kind === 'render')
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

export const isInGetter = (node: Node): boolean =>
  !!closest(
    node,
    (up) =>
      isFunction(up) &&
      ['$watch', 'computed'].includes(calleeName(callTaking(up)) ?? '') &&
      unwrap(callTaking(up)?.arguments[0]) === up,
  )
