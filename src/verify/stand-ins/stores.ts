// Vuex and Pinia, as far as a component sees them. A helper and the store's own form make the same calls.
import { getOrAdd } from '../../syntax/collections.js'
import { bagOf, isFn, type Bag, type Fn } from '../sandbox/loose.js'
import type { Services } from './services.js'

type Mapper = (value: unknown) => unknown

const entriesOf = (table: unknown): [string, unknown][] =>
  Array.isArray(table) ? table.map((name: string) => [name, name]) : Object.entries(bagOf(table))

const mapped = (table: unknown, mapper: Mapper): Bag =>
  Object.fromEntries(entriesOf(table).map(([name, value]) => [name, mapper(value)]))

/** A ref that reads and writes a field. */
export const refTo = (holder: () => Bag, key: string): object =>
  Object.defineProperty({ __v_isRef: true }, 'value', {
    get: () => holder()[key],
    set: (value: unknown) => void (holder()[key] = value),
  })

export function vuex(services: Services): Bag {
  const store = (): Bag => bagOf(services.global('$store'))
  const stateOf = (prefix: string): Bag =>
    prefix
      .split('/')
      .filter(Boolean)
      .reduce((state, key) => bagOf(state[key]), bagOf(store().state))
  const gettersOf = (prefix: string): Bag =>
    new Proxy({}, { get: (_, key) => bagOf(store().getters)[prefix + String(key)] })
  const sending =
    (method: string) =>
    (prefix: string): Mapper =>
    (value) =>
      function (this: unknown, ...args: unknown[]) {
        const send: Fn = (type, ...rest) => (store()[method] as Fn)(prefix + String(type), ...rest)
        return isFn(value) ? value.call(this, send, ...args) : send(value, ...args)
      }
  const mappers: Record<string, (prefix: string) => Mapper> = {
    mapState: (prefix) => (value) =>
      function (this: unknown) {
        return isFn(value) ? value.call(this, stateOf(prefix), gettersOf(prefix)) : stateOf(prefix)[String(value)]
      },
    mapGetters: (prefix) => (value) => () => gettersOf(prefix)[String(value)],
    mapActions: sending('dispatch'),
    mapMutations: sending('commit'),
  }
  const helpersOf = (...bound: unknown[]): Bag =>
    mapped(mappers, (mapper) => (...given: unknown[]) => {
      const [first, second] = [...bound, ...given]
      const prefix = typeof first === 'string' ? first.replace(/\/?$/, '/') : ''
      return mapped(prefix ? second : first, (mapper as (prefix: string) => Mapper)(prefix))
    })
  function Store(): Bag {
    return store()
  }
  return {
    ...helpersOf(),
    createNamespacedHelpers: helpersOf,
    useStore: store,
    createStore: store,
    Store,
    install: () => {},
  }
}

export function pinia(services: Services): Bag {
  const stores = new Map<string, Bag>()
  const use = (useStore: unknown): Bag => bagOf((useStore as Fn)())
  const mapState = (useStore: unknown, table: unknown): Bag =>
    mapped(
      table,
      (value) =>
        function (this: unknown) {
          return isFn(value) ? value.call(this, use(useStore)) : use(useStore)[String(value)]
        },
    )
  return {
    defineStore(first: unknown) {
      const $id = String(typeof first === 'string' ? first : bagOf(first).id)
      return Object.assign(() => getOrAdd(stores, $id, () => services.volatile(`${$id}Store`, 'the store')), { $id })
    },
    storeToRefs: (store: Bag) => new Proxy({}, { get: (_, key) => refTo(() => store, String(key)) }),
    mapState,
    mapGetters: mapState,
    mapWritableState: (useStore: unknown, table: unknown) =>
      mapped(table, (key) => ({
        get: () => use(useStore)[String(key)],
        set: (value: unknown) => void (use(useStore)[String(key)] = value),
      })),
    mapActions: (useStore: unknown, table: unknown) =>
      mapped(
        table,
        (key) =>
          (...args: unknown[]) =>
            (use(useStore)[String(key)] as Fn)(...args),
      ),
    mapStores: (...all: unknown[]) =>
      Object.fromEntries(all.flat().map((useStore) => [`${String(bagOf(useStore).$id)}Store`, () => use(useStore)])),
  }
}
