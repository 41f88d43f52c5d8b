// `Object.assign(this.$data, this.$options.data())`. The data becomes one reactive object, which a function fills.

import {
  accessOn,
  calleeName,
  callOf,
  callTaking,
  contains,
  isCall,
  isDiscarded,
  isFunction,
  isIdentifier,
  isMember,
  isOwnInstance,
  js,
  latest,
  propertyName,
  some,
  unwrap,
  type Accessor,
  type CallNode,
  type Maybe,
  type Name,
  type Node,
  type Reader,
  type SetupBuilder,
  type ThisUse,
} from '../../src/api.js'

const isOwn = (node: Maybe<Node>, name: string): boolean =>
  isMember(node) && propertyName(node) === name && isOwnInstance(node.object)

/** For `this.$options`: the call of its `data`, and whether that gives it the instance. */
function dataCall(options: Node): { call: CallNode; hasInstance: boolean } | undefined {
  const data = accessOn(options)
  if (!data || propertyName(data) !== 'data') return undefined
  const method = accessOn(data)
  const call = callOf(method && ['call', 'apply'].includes(propertyName(method) ?? '') ? method : data)
  return call?.arguments.every(isOwnInstance) ? { call, hasInstance: !!method && call.arguments.length > 0 } : undefined
}

/** Whether the component calls its own `data` again. */
export const callsOwnData = ({ definition }: Reader): boolean =>
  some(definition.object, (node) => isOwn(node, '$options') && !!dataCall(node))

/** For `this.$data`: the call whose result is assigned to it. */
function assignedCall(data: Node): Node | undefined {
  const call = callTaking(data)
  const [target, source, more] = call?.arguments.map((argument) => unwrap(argument)) ?? []
  const isAssign = isMember(call?.callee) && isIdentifier(call.callee.object, 'Object') && calleeName(call) === 'assign'
  return isAssign && target === data && isCall(source) && !more && isDiscarded(call) ? source : undefined
}

export const resetsData = ({ definition }: Reader): boolean =>
  some(definition.object, (node) => isOwn(node, '$data') && !!assignedCall(node))

export const initialStateName = (plan: SetupBuilder): Name =>
  plan.once('initial state', () => plan.name('initialState', 'createState'))

/** Marks the uses that can do without `$data` and `$options`. `keysOf` gives the keys of an expression's object. */
export function markResets(reader: Reader, keysOf: (node: Node) => string[] | undefined): void {
  const { units, members } = reader.model
  const data = units.find(({ kind }) => kind === 'data')
  if (!data?.members.length || data.members.some(({ value }) => value)) return
  const hasFunction = isFunction(data.option.value)
  const takesInstance = isFunction(data.option.value) && data.option.value.params.length > 0
  const repeated = new Set<Node>()
  for (const unit of units.filter((other) => other !== data)) {
    for (const use of unit.uses.filter(
      ({ name, isImplied, pattern }) => name === '$options' && !isImplied && !pattern,
    )) {
      const found = hasFunction ? dataCall(use.node) : undefined
      // Without the instance, `data` would read the options object.
      if (!found || (data.uses.length && (!found.hasInstance || (takesInstance && found.call.arguments.length < 2))))
        continue
      Object.assign(use, { option: undefined, reset: { part: 'initial', covers: found.call } })
      repeated.add(found.call)
      unit.uses = [
        ...unit.uses.filter((other) => other === use || !contains(found.call, other.node)),
        ...data.uses.map((inner) => ({
          ...inner,
          isImplied: true,
          pattern: undefined,
          timing: latest(use.timing, inner.timing),
          invoked: latest(use.timing, inner.invoked),
        })),
      ]
    }
    for (const use of unit.uses.filter(({ name, isImplied }) => name === '$data' && !isImplied)) {
      const source = assignedCall(use.node)
      const isKnown =
        source &&
        (repeated.has(source) ||
          keysOf(source)?.every((key) => members.some(({ name, kind }) => name === key && kind === 'data')))
      if (isKnown) use.reset = { part: 'state', covers: use.node }
    }
  }
}

export const resetIdiom = ({ part, covers }: NonNullable<ThisUse['reset']>, plan: SetupBuilder): Accessor => ({
  value: part === 'initial' ? js`${initialStateName(plan)}()` : plan.stateObject(),
  covers,
})
