// What can be done to a mounted component. A step is plain data, so the other side can take the same.
import { createEvent, detailOf, eventTargets, fire, variantsOf } from './events.js'
import type { Child } from './framework.js'
import { bagOf, isFn, isObject, type Fn } from './loose.js'
import { makeProp } from './props.js'
import type { Run } from './run.js'

export interface Step {
  kind: 'event' | 'emit' | 'prop' | 'call' | 'callback' | 'change' | 'guard' | 'time' | 'toggle'
  /** Whom it is done to, and which of those with this name. */
  name: string
  nth?: number
  event?: string
  /** Each turn has other arguments. */
  turn: number
}

export interface Option extends Omit<Step, 'turn'> {
  /** Lower is tried sooner, and more often. */
  cost: number
  variants?: number
}

const GUARDS = ['beforeRouteLeave', 'beforeRouteUpdate']
const WAITS_MS = [50, 500, 5000, 120_000]
/** Of many like targets, such as the cells of a table, these are enough. */
const MAX_NTH = 12

function numbered(children: Child[]): (Child & { nth: number })[] {
  const counts = new Map<string, number>()
  return children.map((child) => ({
    ...child,
    nth: counts.set(child.name, (counts.get(child.name) ?? -1) + 1).get(child.name) ?? 0,
  }))
}

function guardsOf(run: Run, name: string): Fn[] {
  const instance = run.mounted?.instance()
  const own = [bagOf(instance?.$options)[name]].flat().filter(isFn)
  return [...own.map((guard) => guard.bind(instance)), ...(run.services.guards.get(name) ?? [])]
}

export function optionsFor(run: Run): Option[] {
  const { bench, shared, services, recorder, mounted } = run
  const named = (kind: Step['kind'], cost: number, names: Iterable<string>): Option[] =>
    [...names].map((name) => ({ kind, name, cost }))
  const options: Option[] = [
    ...eventTargets(bench.browser, run.elements).flatMap(({ name, nth, types, isOwn }) =>
      types.map((event): Option => ({
        kind: 'event',
        name,
        nth,
        event,
        cost: isOwn ? 1 : 4,
        variants: variantsOf(event),
      })),
    ),
    ...numbered(mounted?.children() ?? []).flatMap(({ name, nth, events, isOwn }) =>
      isOwn ? events.map((event): Option => ({ kind: 'emit', name, nth, event, cost: 1.5 })) : [],
    ),
    ...named('prop', 2, shared.interface?.props.map(({ name }) => name) ?? []),
    ...named(
      'call',
      1.5,
      shared.functions.map(([name]) => name),
    ),
    ...named('callback', 2, recorder.callbacks.keys()),
    ...named('change', 2, services.changeable),
    ...named(
      'guard',
      2,
      GUARDS.filter((name) => guardsOf(run, name).length),
    ),
    ...named('time', 0.7, bench.browser.clock.isIdle ? [] : ['time']),
    ...named('toggle', 2, shared.interface?.hasActivationHooks ? ['keep-alive'] : []),
  ]
  return options.filter(({ nth = 0 }) => nth < MAX_NTH)
}

/** Nothing says what a listener or a method takes, so the turns go through what they commonly do. */
function argumentsFor(run: Run, { name, event, turn }: Step, count: number): unknown[] {
  const { values, chance, bench } = run
  const label = event ?? name
  return Array.from({ length: count }, (_, index) => {
    const place = {
      path: `argument${index + 1}${"'".repeat(turn % 3)}`,
      key: bench.knowledge.parameterOf(label, index),
      depth: 0,
    }
    if (place.key === 'h') return run.mounted?.createElement
    const isKnown = turn % 2 === 0 && !!bench.knowledge.usage(place.key, false)
    if (/^(e|ev|evt|event)$/.test(place.key) && turn % 4 !== 3) {
      const made = createEvent(bench.browser, chance.pick(label, ['click', 'keydown'], turn) ?? '', turn, chance)
      const { body } = bench.browser.window.document
      return Object.defineProperty(made, 'target', { value: body.querySelector('input') ?? body })
    }
    return values.make(
      place,
      isKnown
        ? undefined
        : chance.pick(`${label} ${index}`, ['object', 'text', 'number', 'flag', 'object', 'list'] as const, turn),
      turn,
    )
  })
}

function callAndShow(run: Run, name: string, called: Fn | undefined, args: unknown[]): void {
  const { recorder } = run
  const result = called?.(...args)
  const show = (value: unknown): void => recorder.note(`${name} gives ${recorder.describe(value)}`)
  if (isObject(result) && !recorder.names.has(result) && result instanceof run.bench.browser.window.Promise)
    void result.then(show)
  else show(result)
}

export async function take(run: Run, step: Step): Promise<void> {
  const { kind, name, nth, event = '', turn } = step
  const { bench, recorder, services, shared } = run
  const isMeant = (other: { name: string; nth: number }): boolean => other.name === name && other.nth === nth
  const actions: Record<Step['kind'], () => unknown> = {
    event() {
      const found = eventTargets(bench.browser, run.elements).find(isMeant)
      for (const done of found ? fire(bench.browser, found.target, event, turn, run.chance) : [])
        recorder.note(`${event}: ${done}()`)
    },
    emit: () =>
      numbered(run.mounted?.children() ?? [])
        .find(isMeant)
        ?.emit(event, argumentsFor(run, step, 2)),
    prop() {
      const prop = shared.interface?.props.find((other) => other.name === name)
      if (prop)
        run.update(
          () =>
            (run.props[name] = turn % 4 === 3 && !prop.isRequired ? undefined : makeProp(prop, run.values, turn + 1)),
        )
    },
    call: () =>
      callAndShow(
        run,
        name,
        run.functionOf(name),
        argumentsFor(run, step, shared.functions.find(([other]) => other === name)?.[1] ?? 0),
      ),
    callback: () => void recorder.callbacks.get(name)?.(...argumentsFor(run, step, 2)),
    change: () => services.change(name),
    guard() {
      for (const guard of guardsOf(run, name))
        callAndShow(run, name, guard, [services.route(), services.route(), run.values.root('next', 'function')])
    },
    time: () => run.passTime(WAITS_MS[turn % WAITS_MS.length] ?? 0),
    toggle: () => run.update(() => (run.isActive = !run.isActive)),
  }
  await run.step(actions[kind])
  Object.assign(run.observations.at(-1) ?? {}, { isGuess: ['call', 'callback', 'prop'].includes(kind) })
}

export function describeStep({ kind, name, nth, event = '', turn }: Step): string {
  const target = nth ? `${name} number ${nth + 1}` : name
  const texts: Record<Step['kind'], string> = {
    event: `fire ${event}${detailOf(event, turn)} on ${target}`,
    emit: `let ${target} emit ${event}`,
    prop: `change the prop ${name}`,
    call: `call ${name}() on the instance`,
    callback: `call the function that was given to ${name}`,
    change: `change ${name}`,
    guard: `run ${name}`,
    time: `wait ${WAITS_MS[turn % WAITS_MS.length]} ms`,
    toggle: 'switch it off or on inside <keep-alive>',
  }
  return texts[kind]
}
