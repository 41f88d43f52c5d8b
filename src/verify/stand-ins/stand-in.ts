// An object, a list or a function that has whatever is asked of it, and records what is done with it.
import { getOrAdd } from '../../syntax/collections.js'
import { words } from '../../syntax/names.js'
import { hashOf } from '../sandbox/chance.js'
import { bagOf, isFn, isObject, type Bag, type Fn } from '../sandbox/loose.js'
import { MADE_UP_FAILURE } from '../sandbox/recorder.js'
import type { Cell, Maker, Place } from './surroundings.js'

export const JSON_MARK = 'stand-in:'

const OF_LISTS =
  words(`map filter forEach find findIndex findLast some every reduce join flat flatMap concat slice includes
  indexOf lastIndexOf at entries`)
const CHANGES_LISTS = words('push pop shift unshift splice sort reverse')
const OF_TEXTS =
  words(`toLowerCase toUpperCase toLocaleLowerCase trim split replace replaceAll startsWith endsWith substring
  substr charAt charCodeAt match localeCompare padStart padEnd`)
const OF_PROMISES = words('then catch finally')
/** Vue reads these on a component, a mixin or a directive, and would never come to their end. */
const OF_DEFINITIONS = words(
  'extends mixins props emits inject provide setup render deep cid functional directives components',
)
const MAX_SHOWN_ARGUMENTS = 60
/** How many keys it lists at each depth. A deep copy has to end. */
const KEY_COUNTS = [8, 6, 3, 1]

const isVuesOwn = (key: string): boolean => key.startsWith('__') || key.startsWith('_is') || key === 'nodeType'

class Handler implements ProxyHandler<object> {
  /** What has been read or assigned. */
  readonly #known = new Map<string, unknown>()
  readonly #assigned = new Map<string, boolean>()
  readonly #results = new Map<string, unknown>()
  #items: unknown[] | undefined
  #cell: Cell | undefined
  #promise: Promise<unknown> | undefined
  readonly target: object

  constructor(
    readonly values: Maker,
    readonly place: Place,
    readonly kind: 'function' | 'list' | 'object',
  ) {
    const { window } = values.around
    // A bound function can be constructed, and has no `prototype` that a proxy would have to list.
    this.target =
      kind === 'list'
        ? (this.#items = new window.Array())
        : kind === 'object'
          ? new window.Object()
          : window.Object.bind(null)
    if (kind === 'list') this.#items?.push(...this.#makeItems())
  }

  get(target: object, key: string | symbol, proxy: object): unknown {
    const { around } = this.values
    if (typeof key === 'symbol') return this.#bySymbol(key)
    if (key === '__v_skip' || key === '_isVue') return true
    if (isVuesOwn(key)) return this.#known.get(key) ?? around.asComponent(key, this.place.path)
    // Vue asks whether a watcher's getter gave a promise, and does not ask that of a ref.
    if (!OF_PROMISES.has(key)) (this.#cell ??= around.createCell()).track()
    if (this.#known.has(key)) return this.#known.get(key)
    const builtIn = this.#builtIn(target, key, proxy)
    if (builtIn) return builtIn.value
    const { path, depth, index } = this.place
    const value =
      around.asComponent(key, path) ??
      (this.place.key === '' && OF_DEFINITIONS.has(key)
        ? undefined
        : this.values.make({ path: `${path}.${key}`, key, depth: depth + 1, index }, this.#kindOfField(key)))
    this.#known.set(key, value)
    return value
  }

  set(target: object, key: string | symbol, value: unknown): boolean {
    if (typeof key === 'symbol') return true
    const isNew = !this.#known.has(key) || this.#known.get(key) !== value
    if (this.kind === 'list' && (key === 'length' || /^\d+$/.test(key))) Reflect.set(target, key, value)
    else this.#known.set(key, value)
    if (isVuesOwn(key)) return true
    this.#assigned.set(key, true)
    const { recorder } = this.values.around
    this.#changed(`${this.place.path}.${key} = ${recorder.describe(value)}`, isNew)
    recorder.keepCallbacks(`${this.place.path}.${key}`, [value])
    return true
  }

  defineProperty(target: object, key: string | symbol, descriptor: PropertyDescriptor): boolean {
    return descriptor.configurable === false
      ? Reflect.defineProperty(target, key, descriptor)
      : this.set(target, key, descriptor.value)
  }

  deleteProperty(_: object, key: string | symbol): boolean {
    this.#known.set(String(key), undefined)
    this.#assigned.set(String(key), false)
    this.#changed(`delete ${this.place.path}.${String(key)}`, true)
    return true
  }

  has(target: object, key: string | symbol): boolean {
    return Reflect.has(target, key) || (typeof key === 'string' && this.#keys().includes(key))
  }

  ownKeys(target: object): (string | symbol)[] {
    ;(this.#cell ??= this.values.around.createCell()).track()
    return [...new Set([...Reflect.ownKeys(target), ...this.#keys()])]
  }

  getOwnPropertyDescriptor(target: object, key: string | symbol): PropertyDescriptor | undefined {
    if (typeof key === 'symbol' || !this.#keys().includes(key)) return Reflect.getOwnPropertyDescriptor(target, key)
    return { value: this.get(target, key, target), configurable: true, enumerable: true, writable: true }
  }

  /** It stays open, since a frozen proxy could give no more fields. */
  preventExtensions(): boolean {
    return false
  }

  apply(_: object, __: unknown, args: unknown[]): unknown {
    return this.values.around.actsAsDirective(this.place.path, args) ? undefined : this.#result(this.place.path, args)
  }

  construct(_: object, args: unknown[], newTarget: object): object {
    const result = this.#result(`new ${this.place.path}`, args, 'object')
    // A class of the project extends it.
    const isBase = !this.values.around.recorder.names.has(newTarget)
    return isBase ? (Object.create(bagOf(bagOf(newTarget).prototype)) as object) : bagOf(result)
  }

  #result(name: string, args: unknown[], kind?: 'object'): unknown {
    const { recorder } = this.values.around
    recorder.call(name, args)
    if (!recorder.isMuted()) recorder.keepCallbacks(name, args)
    const shown = args.map((value) => recorder.describe(value, 1)).join(', ')
    const path = `${name}(${shown.length > MAX_SHOWN_ARGUMENTS ? `${shown.slice(0, MAX_SHOWN_ARGUMENTS / 2)}…${hashOf(shown).toString(36)}` : shown})`
    const key = `${this.place.key || name.slice(name.search(/\w+$/))}()`
    return getOrAdd(this.#results, path, () => this.values.make({ ...this.place, path, key }, kind))
  }

  #changed(text: string, isNew: boolean): void {
    const { recorder } = this.values.around
    recorder.note(text)
    if (isNew && !recorder.isMuted()) this.#cell?.trigger()
  }

  #kindOfField(key: string): 'function' | undefined {
    // What a package exports may be anything, and so may the methods of a service and the modules of a store.
    const isRoot = this.place.depth < 0 || (this.place.depth === 0 && this.kind === 'function')
    return isRoot && !this.values.around.knowledge.usage(key, true) ? 'function' : undefined
  }

  #keys(): string[] {
    const fields = this.values.usageOf(this.place).fields.filter((field) => field !== 'length' && !isVuesOwn(field))
    const listed =
      this.kind === 'object' ? (fields.length ? fields : ['first']).slice(0, KEY_COUNTS[this.place.depth] ?? 0) : []
    const assigned = this.kind === 'object' ? this.#assigned.keys() : []
    return [...new Set([...listed, ...assigned])].filter((key) => this.#assigned.get(key) !== false)
  }

  #makeItems(): unknown[] {
    const { values, place } = this
    const count = values.isEmpty(place, 'empty') ? 0 : (values.around.chance.pick(place.path, [2, 2, 1, 3]) ?? 0)
    const item = (index: number): Place => ({
      path: `${place.path}[${index}]`,
      key: `${place.key}[]`,
      depth: place.depth + 1,
      index,
    })
    return Array.from(
      { length: place.depth > 2 ? Math.min(count, 1) : count },
      (_, index) => values.make(item(index)) ?? `item ${index}`,
    )
  }

  #list(): unknown[] {
    return (this.#items ??= this.values.around.window.Array.from(this.#makeItems()))
  }

  #bySymbol(key: symbol): unknown {
    if (key === Symbol.toPrimitive)
      return (hint: string) => (hint === 'number' ? 1 + (hashOf(this.place.path) % 5) : this.place.path)
    const isIterable = this.kind !== 'object' || this.values.usageOf(this.place).kinds.has('list')
    return key === Symbol.iterator && isIterable ? () => this.#list()[Symbol.iterator]() : undefined
  }

  /** What the language gives a value of its kind, and of the other kinds that it may be taken for. */
  #builtIn(target: object, key: string, proxy: object): { value: unknown } | undefined {
    const { path } = this.place
    const { recorder, window } = this.values.around
    const isList = this.kind === 'list' || this.values.usageOf(this.place).kinds.has('list')
    const onList = (...args: unknown[]): unknown => (bagOf(this.#list())[key] as Fn).apply(this.#list(), args)
    if (key === 'toJSON') return { value: () => (this.values.byPath.set(path, proxy), JSON_MARK + path) }
    if (key === 'toString' || key === 'toLocaleString') return { value: () => path }
    if (key === 'length' || /^\d+$/.test(key)) return { value: bagOf(this.#list())[key] }
    if (OF_PROMISES.has(key))
      return { value: this.place.key.endsWith('()') && !path.startsWith('await ') ? this.#promised(key) : undefined }
    if (CHANGES_LISTS.has(key) && (this.kind === 'list' || (isList && this.place.depth > 0)))
      return {
        value: (...args: unknown[]) => (
          this.#changed(`${path}.${key}(${recorder.describe(args).slice(1, -1)})`, true),
          onList(...args)
        ),
      }
    if (OF_LISTS.has(key) && (this.kind === 'list' || this.place.depth > 0 || this.place.key.endsWith('()')))
      return { value: onList }
    if (OF_TEXTS.has(key) && (this.place.depth > 0 || this.place.key.endsWith('()')))
      return { value: (...args: unknown[]) => (bagOf(window.String.prototype)[key] as Fn).apply(path, args) }
    if (key === 'prototype') return { value: getOrAdd(this.#known, key, () => ({})) }
    const isInherited =
      key in window.Object.prototype ||
      (this.kind === 'list' && key in target) ||
      (isFn(target) && ['call', 'apply', 'bind'].includes(key))
    return isInherited ? { value: Reflect.get(target, key) } : undefined
  }

  #promised(key: string): Fn {
    const { values, place } = this
    const { window } = values.around
    if (!this.#promise) {
      const isRejected = values.around.chance.of(`rejected ${place.path}`) < values.around.temper.emptiness / 2
      this.#promise = isRejected
        ? window.Promise.reject(new window.Error(MADE_UP_FAILURE))
        : window.Promise.resolve(
            createStandIn(
              values,
              { ...place, path: `await ${place.path}` },
              this.kind === 'function' ? 'object' : this.kind,
            ),
          )
    }
    return (bagOf(this.#promise)[key] as Fn).bind(this.#promise)
  }
}

export function createStandIn(values: Maker, place: Place, kind: 'function' | 'list' | 'object'): Bag {
  const handler = new Handler(values, place, kind)
  const proxy = new Proxy(handler.target, handler)
  values.around.recorder.names.set(proxy, place.path)
  return bagOf(proxy)
}

/** A stand-in some of whose members are given. */
export function overlaid(values: Maker, base: unknown, members: Bag): Bag {
  const proxy = new Proxy(bagOf(base), {
    get: (target, key) => (Object.hasOwn(members, key) ? members[key] : target[key]),
  })
  const name = isObject(base) ? values.around.recorder.names.get(base) : undefined
  if (name !== undefined) values.around.recorder.names.set(proxy, name)
  return proxy
}
