// What the old component declares, and props that fit it.
import type { Kind } from '../protocol.js'
import type { Values } from '../stand-ins/values.js'
import { optionsOf } from './framework.js'
import { bagOf, isFn, isObject, type Bag } from './loose.js'

export interface Prop {
  name: string
  types: string[]
  isRequired: boolean
  hasDefault: boolean
  /** Where a validator takes only some values: those that were found. */
  allowed?: (string | number)[]
}

export interface Interface {
  props: Prop[]
  events: string[]
  hasActivationHooks: boolean
}

const KINDS: Readonly<Record<string, Kind>> = {
  String: 'text',
  Number: 'number',
  Boolean: 'flag',
  Array: 'list',
  Object: 'object',
  Function: 'function',
}
const DAY_MS = 86_400_000

/** The options of a component and of all that it mixes in, the component's own last. */
export function partsOf(component: unknown, values: Values, seen = new Set<unknown>()): Bag[] {
  if (!isObject(component) || seen.has(component) || values.around.recorder.names.has(component)) return []
  const options = optionsOf(component)
  seen.add(component)
  return [...[options.extends, options.mixins].flat().flatMap((part) => partsOf(part, values, seen)), options]
}

const entriesOf = (table: unknown): [string, unknown][] =>
  Array.isArray(table) ? table.map((name) => [String(name), null]) : Object.entries(bagOf(table))

export function readInterface(component: unknown, values: Values): Interface {
  const parts = partsOf(component, values)
  const props = [...new Map(parts.flatMap(({ props }) => entriesOf(props)))].map(([name, given]): Prop => {
    const {
      type,
      required,
      validator,
      default: fallback,
    } = isFn(given) || Array.isArray(given) ? ({ type: given } as Bag) : bagOf(given)
    const accepts = (value: unknown): boolean => {
      try {
        return !!(validator as (value: unknown) => unknown)(value)
      } catch {
        return false
      }
    }
    const types = [type].flat().flatMap((constructor) => (isFn(constructor) ? String(constructor.name) : []))
    const isPicky =
      isFn(validator) &&
      !types.some((other) => ['Array', 'Object', 'Function', 'Boolean'].includes(other)) &&
      !accepts(name)
    const candidates = isPicky ? [...new Set([fallback, ...values.around.knowledge.literals, 0, 1, 2, 10, 50])] : []
    const allowed = candidates.filter(
      (value): value is string | number =>
        (!types.length || types.includes(typeof value === 'string' ? 'String' : 'Number')) &&
        ['string', 'number'].includes(typeof value) &&
        accepts(value),
    )
    return {
      name,
      types,
      isRequired: !!required,
      hasDefault: fallback !== undefined && fallback !== null,
      allowed: isPicky ? allowed : undefined,
    }
  })
  return {
    props,
    events: parts.flatMap(({ emits }) => entriesOf(emits).map(([name]) => name)),
    hasActivationHooks: parts.some(({ activated, deactivated }) => activated ?? deactivated),
  }
}

/** Each `turn` gives another value. */
export function makeProp({ name, types, allowed }: Prop, values: Values, turn: number): unknown {
  const { chance, window } = values.around
  if (allowed) return chance.pick(name, allowed, turn)
  const place = { path: name + "'".repeat(turn), key: name, depth: 0 }
  const { kinds } = values.usageOf(place)
  const used = types.filter((type) => kinds.has(KINDS[type] ?? 'object') && type !== 'Boolean')
  const type = chance.pick(`type ${place.path}`, values.around.temper.isCautious && used.length ? used : types)
  if (type === 'Date')
    return new window.Date(window.Date.now() + (chance.pick(name, [0, -40, 3, 400], turn) ?? 0) * DAY_MS)
  // Most flags turn something off, so most start as false.
  if (type === 'Boolean') return chance.of(name) < 0.3 !== (turn % 2 === 1)
  const kind = type === undefined ? undefined : (KINDS[type] ?? 'object')
  // One path for all turns goes through the literals in order.
  const value = values.make(kind === 'text' || kind === 'number' ? { ...place, path: name } : place, kind, turn)
  return value === name ? place.path : value
}
