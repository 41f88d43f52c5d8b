import {
  bindingOf,
  calleeName,
  CAPTURES_ERRORS,
  contains,
  dot,
  findSignal,
  findValue,
  followConstants,
  hasEffects,
  hasSpecs,
  impliedUse,
  isBoolean,
  isFunction,
  isSameEachTime,
  joined,
  js,
  keyName,
  mayBeRef,
  object,
  optionalDot,
  pair,
  realParams,
  returnedValues,
  slice,
  some,
  statement,
  stringValue,
  Tracer,
  unwrap,
  type Code,
  type Decision,
  type Entry,
  type Node,
  type Option,
  type Reader,
  type SetupBuilder,
  type Signal,
  type ThisUse,
  type Transform,
} from '../../src/api.js'
import { instanceWatch } from '../instance/globals.js'
import { deferred, readCallback, type Callback } from './callbacks.js'
import { keepParametersUntyped } from './types.js'
import { watchCasts } from './watch-types.js'

/** `watch(shallowRef)` fires on `triggerRef()`, and a getter, which the option uses, does not. */
function mayBeShallow(plan: SetupBuilder, name: string): boolean {
  return plan.hosts.some(({ facts: { project, merged } }) => {
    const member = merged.members.get(name)
    if (member?.kind === 'setup')
      return !/^(ref|computed)$/.test(calleeName(member.value && followConstants(member.value)) ?? '')
    return member?.kind === 'inject' || (member?.kind === 'data' && mayBeRef(project, member.model.file, member.value))
  })
}

/** What a watcher of `a.b.c` watches: a ref, or a getter that gives `undefined` at a missing link. */
export function watchSource(plan: SetupBuilder, use: ThisUse, links: readonly string[], needsGetter: boolean): Code {
  const access = plan.accessFor(use, links)
  const path = links.slice(access.coveredLinks ?? 0)
  if (!path.length && access.ref && !needsGetter && !mayBeShallow(plan, use.name)) return access.ref

  // A spec may mount the component without its router or store, which a watched path put up with.
  const certainLinks =
    use.name === '$props' || !plan.env.project.memo(hasSpecs, plan.env.pack) ? (access.certainLinks ?? 0) : 0
  const isSure = (index: number): boolean => index < certainLinks
  if (plan.caps.modernSyntax) {
    return js`() => ${path.reduce<Code>((code, key, index) => (isSure(index) ? dot(code, key) : optionalDot(code, key)), access.value)}`
  }
  const upTo = (length: number): Code => path.slice(0, length).reduce(dot, access.value)
  const guards = path.flatMap((_, index) => (isSure(index) ? [] : [upTo(index)]))
  return guards.length
    ? js`() => (${joined(guards, ' && ')} ? ${upTo(path.length)} : undefined)`
    : js`() => ${upTo(path.length)}`
}

const ELSEWHERE = '#state of others'

/** The names that code which runs before the first render may write. The empty name stands for any. */
function writtenBeforeMount({ facts: { project, merged } }: Decision): Set<string> {
  const names = new Set<string>()
  const early = merged.units.filter(
    ({ kind, option, watch }) =>
      watch?.isImmediate || (kind === 'hook' && ['created', 'beforeMount'].includes(option.name)),
  )
  const tracer = new Tracer(project, merged, ({ use, name, member }) => {
    if (use.isWrite || use.kind === 'escape') names.add(name)
    const hasSetter = use.isWrite && member?.kind === 'computed'
    if (hasSetter || (!member && name[0] === '$') || (member?.kind === 'method' && !member.unit?.fn))
      names.add(ELSEWHERE)
    return false
  })
  for (const unit of early) {
    tracer.find(unit)
    if (hasEffects(project, unit.model.file, unit.entry)) names.add(ELSEWHERE)
  }
  return names
}

/** On Vue 2, a change before the first render fires the option after `mounted`, and `watch()` before it. */
function firesAroundMount(plan: SetupBuilder, name: string): boolean {
  return plan.hosts.some((host) => {
    const { merged } = host.facts
    if (!merged.parts.some(({ options }) => options.has('mounted'))) return false
    const written = plan.once(host, () => writtenBeforeMount(host))
    const sources = new Set([name])
    for (const source of sources) {
      const member = merged.members.get(source)
      if (member?.kind === 'data' || member?.kind === 'prop' || source === '$route') continue
      const readsModule =
        !member?.value || some(member.value, (node) => !!bindingOf(node) && !bindingOf(node)?.scope.outer)
      if (readsModule) sources.add(ELSEWHERE)
      for (const use of member?.unit?.uses ?? [])
        if (!member?.value || contains(member.value, use.node)) sources.add(use.name)
    }
    return written.has('') || [...sources].some((source) => written.has(source))
  })
}

const SEES_QUEUE: Signal = { note: 'may run between two watchers', parts: ['extTick', 'pdated', 'eforeUpdate'] }

/** On Vue 2.6 `watch()` runs after other watchers, `$nextTick` callbacks and update hooks, and drops the promise of its handler. */
function isQueueUnseen(plan: SetupBuilder, name: string, handler: Node | undefined): boolean {
  const isOwnState = plan.hosts.every(
    ({ facts: { merged, readOutside } }) =>
      merged.members.get(name)?.kind === 'data' &&
      !readOutside.has(name) &&
      !merged.uses.has('$watch') &&
      merged.units.filter(({ watch }) => watch).length === 1,
  )
  const isPlainHandler = isFunction(handler) && !handler.async && !returnedValues(handler).some(Boolean)
  return isOwnState && isPlainHandler && !findSignal(plan.env, SEES_QUEUE).length
}

/** On Vue 2, `watch()` misses `push` and `Vue.set`, and passes a third argument. */
export function canUseWatch(
  plan: SetupBuilder,
  name: string,
  path: readonly string[],
  handler: Node | undefined,
): boolean {
  if (plan.caps.exactWatch) return true
  const params = isFunction(handler) ? realParams(handler) : undefined
  const seesThirdArgument = !params || params.length > 2 || params.at(-1)?.type === 'RestElement'
  return (
    (plan.caps.queuesWatchers || isQueueUnseen(plan, name, handler)) &&
    !findSignal(plan.env, CAPTURES_ERRORS).length &&
    !seesThirdArgument &&
    !plan.startsAfterSetup &&
    !plan.hosts.some(({ mayLoseInstance }) => mayLoseInstance) &&
    !firesAroundMount(plan, name) &&
    plan.isPrimitive(name, path)
  )
}

function readHandler(reader: Reader, handler: Node): Callback & { method?: string } {
  const method = stringValue(handler)
  if (method === undefined) return readCallback(reader, handler)
  const use = impliedUse(method, handler, 'now', { invoked: 'now' })
  return { method, uses: [use], code: (plan) => plan.accessFor(use).value }
}

function settingAsAtLoad(plan: SetupBuilder, key: string, setting: Node): Code {
  if (setting.type !== 'ObjectProperty' || isSameEachTime(plan.env, plan.file, setting.value)) return slice(setting)
  return pair(keyName(setting) ?? '', plan.hoist(setting.value, `${key} ${keyName(setting)}`))
}

function readWatcher(option: Option, reader: Reader, key: string, entry: Entry, spec: Node, isFirst: boolean): void {
  const settings =
    spec.type === 'ObjectExpression' ? spec.properties.filter((setting) => keyName(setting) !== 'handler') : []
  const handlerNode = spec.type === 'ObjectExpression' ? findValue(spec, 'handler') : spec
  const immediate = findValue(spec, 'immediate')
  const isImmediate = !!immediate && !isBoolean(immediate, false)
  const handler = handlerNode && readHandler(reader, handlerNode)
  const [name = '', ...path] = key.split('.')
  const source = impliedUse(name, entry.key, 'now')
  // Vue looks a named handler up when the watcher is made, even if it calls it later.
  const handlerUses = isImmediate
    ? (handler?.uses ?? [])
    : handler?.method
      ? handler.uses.map((use): ThisUse => ({ ...use, invoked: 'later' }))
      : deferred(handler?.uses ?? [])
  const unit = reader.addUnit(option, {
    kind: 'watch',
    entry,
    label: `the watcher of ${key}`,
    uses: [source, ...handlerUses],
    watch: { key, isImmediate },
  })
  const isByName =
    handlerNode && !isFunction(handlerNode) && reader.resolve(handlerNode)?.node.type === 'ObjectExpression'
  if (
    !handler ||
    isByName ||
    settings.some(
      (setting) => keyName(setting) === undefined || (setting.type === 'ObjectMethod' && setting.kind !== 'method'),
    )
  ) {
    unit.blocker = reader.diagnostic(
      'unreadable-member',
      entry,
      `The handler or the options of the watcher of \`${key}\` are not written in place.`,
    )
  }
  if (!handler) return
  reader.onEmit(unit, (plan) => {
    // On Vue 2 the option and `watch()` each know settings that the other ignores.
    const hasCommonSettings =
      plan.caps.exactWatch || settings.every((setting) => ['deep', 'immediate'].includes(keyName(setting) ?? ''))
    const isPlain =
      hasCommonSettings &&
      canUseWatch(plan, name, path, handler.method ? plan.memberNamed(handler.method)?.value : handlerNode)
    const callee = isPlain
      ? plan.vue('watch')
      : (instanceWatch(plan) ??
        js`${plan.instance(entry, 'a watcher that must see changes inside arrays and objects')}.$watch`)
    if (handler.fn) keepParametersUntyped(plan, handler.fn, key, isImmediate)
    const method = handler.method === undefined ? undefined : plan.memberNamed(handler.method)
    const casts = watchCasts(
      plan,
      method?.value ?? handler.fn,
      method?.model.file ?? plan.file,
      key,
      isPlain && isImmediate,
    )
    const watched = js`${watchSource(plan, source, path, !isPlain || !!casts.source)}${casts.source ? js` as ${casts.source}` : ''}`
    const run = handler.code(plan)
    const callback =
      casts.handler && isPlain ? js`${handler.fn ? js`(${run})` : run} as ${plan.vue('WatchCallback', true)}` : run
    const options = settings.length
      ? js`, ${object(settings.map((setting) => settingAsAtLoad(plan, key, setting)))}`
      : ''
    const call = js`${callee}(${watched}, ${callback}${options})`
    plan.add('watch', statement(call), isFirst ? entry : spec)
  })
}

export const watch: Transform = {
  options: ['watch'],
  signals: [SEES_QUEUE],
  read(option, reader) {
    reader.eachEntry(option, (key, entry, value) => {
      const specs =
        value.type === 'ArrayExpression' ? value.elements.flatMap((element) => unwrap(element) ?? []) : [value]
      specs.forEach((spec, index) => readWatcher(option, reader, key, entry, spec, index === 0))
    })
  },
}
