// What an application gives its components: the store, the router, translations, injections and global properties.
import { getOrAdd } from '../../syntax/collections.js'
import type { Bag, Fn } from '../sandbox/loose.js'
import { bagOf } from '../sandbox/loose.js'
import { createStandIn, overlaid } from './stand-in.js'
import type { Cell } from './surroundings.js'
import type { Values } from './values.js'

const ROUTE_TEXTS = ['path', 'fullPath', 'name', 'hash']
const ROUTE_FIELDS = [...ROUTE_TEXTS, 'params', 'query', 'meta', 'matched', 'redirectedFrom']
export const TRANSLATORS = ['t', 'tc', 'te', 'tm', 'rt', 'd', 'n']

export class Services {
  /** Guards that were given to the router's composables, by the name of their option. */
  readonly guards = new Map<string, Fn[]>()
  readonly #globals = new Map<string, unknown>()
  readonly #eras = new Map<string, { count: number; cell: Cell }>()

  constructor(
    readonly values: Values,
    readonly isVue3: boolean,
    /** The value that the project itself gives a global property. */
    readonly definedGlobal: (name: string) => { value: unknown } | undefined,
  ) {}

  /** Those that the component has looked at. A step can change each. */
  get changeable(): string[] {
    return [...this.#eras.keys()].sort()
  }

  change(service: string): void {
    const era = this.#eras.get(service)
    if (!era) return
    era.count++
    era.cell.trigger()
  }

  global(name: string): unknown {
    if (name === '$route') return this.route()
    return getOrAdd(this.#globals, name, () => this.#makeGlobal(name))
  }

  injection(key: string | symbol): unknown {
    const name = typeof key === 'symbol' ? (key.description ?? 'symbol') : key
    return name === 'store' ? this.global('$store') : this.values.root(`injected ${name}`, undefined, name)
  }

  route(): Bag {
    const path = `$route${this.#era('the route')}`
    return bagOf(
      getOrAdd(this.#globals, path, () => {
        const { values } = this
        const field = (key: string): unknown =>
          key === 'redirectedFrom'
            ? undefined
            : values.make(
                { path: `${path}.${key}`, key, depth: 1 },
                ROUTE_TEXTS.includes(key) ? 'text' : key === 'matched' ? 'list' : 'object',
              )
        const route = Object.assign(
          new values.around.window.Object(),
          Object.fromEntries(ROUTE_FIELDS.map((key) => [key, field(key)])),
        )
        values.around.recorder.names.set(route, '$route')
        return Object.freeze(route)
      }),
    )
  }

  /** What `useRoute()` gives: one object, whose fields follow the route. */
  liveRoute(makeReactive: (value: object) => object): unknown {
    return getOrAdd(this.#globals, 'useRoute', () => {
      const fields = ROUTE_FIELDS.map((key) => [key, { enumerable: true, get: () => this.route()[key] }])
      const route = makeReactive(Object.defineProperties({}, Object.fromEntries(fields) as PropertyDescriptorMap))
      this.values.around.recorder.names.set(route, '$route')
      return route
    })
  }

  /** An object whose fields all become others when its service changes. What is assigned to it stays. */
  volatile(path: string, service: string): Bag {
    const { values } = this
    const base = createStandIn(values, { path, key: path, depth: -1 }, 'object')
    const now = (key: string | symbol): Bag => {
      const isStable =
        typeof key === 'symbol' ||
        key.startsWith('_') ||
        values.around.knowledge.usage(key, false)?.kinds.has('function')
      const era = isStable ? '' : this.#era(service)
      return era
        ? bagOf(
            getOrAdd(this.#globals, path + era, () =>
              createStandIn(values, { path: path + era, key: path, depth: -1 }, 'object'),
            ),
          )
        : base
    }
    const proxy = new Proxy(base, {
      get: (_, key) => now(key)[key],
      set: (_, key, value) => Reflect.set(now(key), key, value),
    })
    values.around.recorder.names.set(proxy, path)
    return proxy
  }

  #era(service: string): string {
    const era = getOrAdd(this.#eras, service, () => ({ count: 0, cell: this.values.around.createCell() }))
    era.cell.track()
    return "'".repeat(era.count)
  }

  #makeGlobal(name: string): unknown {
    const { values } = this
    const route = (): Bag => this.route()
    const isVue3 = this.isVue3
    switch (name) {
      case '$store':
        return overlaid(values, values.root(name, 'function'), {
          state: this.volatile('$store.state', 'the store'),
          getters: this.volatile('$store.getters', 'the store'),
        })
      case '$router':
        return overlaid(values, values.root(name, 'function'), {
          get currentRoute() {
            return isVue3 ? Object.defineProperty({ __v_isRef: true }, 'value', { get: route }) : route()
          },
        })
      case '$i18n': {
        const translators = Object.fromEntries(TRANSLATORS.map((key) => [key, this.global(`$${key}`)]))
        return overlaid(values, values.root(name, 'function'), translators)
      }
      default:
        return TRANSLATORS.includes(name.slice(1)) && name[0] === '$'
          ? values.root(name, 'function')
          : (this.definedGlobal(name) ?? { value: values.root(name) }).value
    }
  }
}
