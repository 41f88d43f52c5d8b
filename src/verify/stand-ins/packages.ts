// What an import of a package gives.
import { getOrAdd } from '../../syntax/collections.js'
import { words } from '../../syntax/names.js'
import type { Clock } from '../sandbox/clock.js'
import { bagOf, isFn, type Bag, type Fn } from '../sandbox/loose.js'
import { TRANSLATORS, type Services } from './services.js'
import { overlaid } from './stand-in.js'
import { pinia, refTo, vuex } from './stores.js'

const VUE = words('vue vue-demi @vue/composition-api @vue/runtime-core @vue/runtime-dom @vue/reactivity')
/** Composables whose global property has another name than theirs. */
const PROPERTIES: Readonly<Record<string, string>> = { useQuasar: '$q', usePage: '$page', useNuxtApp: '$nuxt' }
const DELAYS = words('debounce throttle useDebounceFn useThrottleFn')
const DEFAULT_DELAY_MS = 100

export class Packages {
  readonly #modules = new Map<string, unknown>()

  constructor(
    readonly services: Services,
    /** The exports of Vue, and those of its plugin for 2.6. */
    readonly vue: Bag,
    readonly clock: Clock,
  ) {}

  /** For the result of esbuild, which takes `default` and the named exports from the module's prototype. */
  module(specifier: string): unknown {
    return getOrAdd(this.#modules, specifier, () => {
      if (VUE.has(specifier) || specifier.startsWith('vue/dist/')) return this.vue
      const name = specifier.replace(/^node:/, '')
      const known = this.#known(name)
      const found = new Map<string | symbol, unknown>()
      const exports = new Proxy(
        {},
        {
          get: (_, key) =>
            typeof key === 'symbol' || key === 'then' || key === '__esModule'
              ? undefined
              : getOrAdd(found, key, () => known[key] ?? this.exported(name, key)),
        },
      )
      const main = known.default ?? this.exported(name, 'default')
      return Object.create(exports, {
        __esModule: { value: true },
        default: { value: overlaid(this.services.values, main, known), enumerable: true },
      })
    })
  }

  /** Also for a name that a framework imports by itself. */
  exported(specifier: string, name: string): unknown {
    const { services } = this
    const last = name === 'default' ? specifier.slice(specifier.search(/\w+(\.js)?$/)).replace('.js', '') : name
    if (DELAYS.has(last)) return this.#delaying()
    const property =
      PROPERTIES[name] ?? (/^use[A-Z]/.test(name) ? `$${name.charAt(3).toLowerCase()}${name.slice(4)}` : undefined)
    if (property && services.values.around.knowledge.globals.has(property)) return () => services.global(property)
    // `lodash/merge` and `merge` of `lodash` are one function.
    const path =
      name === 'default'
        ? specifier.replace(/^(lodash)(-es)?\//, '$1.')
        : `${specifier.replace(/^lodash-es$/, 'lodash')}.${name}`
    return services.values.root(path, 'function', '')
  }

  #known(specifier: string): Bag {
    const { services, vue } = this
    const router = (): unknown => services.global('$router')
    const guard = (option: string) => (callback: Fn) => getOrAdd(services.guards, option, () => []).push(callback)
    const routing = {
      useRouter: router,
      useRoute: () =>
        services.liveRoute(services.isVue3 ? (vue.shallowReactive as (value: object) => object) : (route) => route),
      onBeforeRouteLeave: guard('beforeRouteLeave'),
      onBeforeRouteUpdate: guard('beforeRouteUpdate'),
    }
    const i18n = (): Bag => bagOf(services.global('$i18n'))
    switch (specifier) {
      case 'vuex':
        return vuex(services)
      case 'pinia':
        return pinia(services)
      case 'vue-router':
      case 'vue-router/composables':
        return {
          ...routing,
          createRouter: router,
          default: function () {
            return router()
          },
        }
      case 'vue-i18n':
        return {
          useI18n: () =>
            overlaid(services.values, i18n(), {
              ...Object.fromEntries(TRANSLATORS.map((key) => [key, i18n()[key]])),
              locale: refTo(i18n, 'locale'),
            }),
        }
      case '@nuxtjs/composition-api':
        return {
          ...vue,
          default: undefined,
          useRouter: router,
          useStore: () => services.global('$store'),
          useRoute: () => refTo(() => ({ now: services.route() }), 'now'),
        }
      case '@inertiajs/vue3':
        return { router: services.global('$inertia') }
      case 'lodash':
      case 'lodash-es':
        return { debounce: this.#delaying(), throttle: this.#delaying() }
      default:
        return {}
    }
  }

  /** A stand-in would never call the function. Some packages take the delay first. */
  #delaying(): Fn {
    const { clock } = this

    return (...given) => {
      const [callback, delay = DEFAULT_DELAY_MS] = [given.find(isFn), given.find((value) => typeof value === 'number')]
      let timer: number | undefined
      const cancel = (): void => clock.clear(timer)
      function delayed(this: unknown, ...args: unknown[]): void {
        cancel()
        timer = clock.add(() => callback?.apply(this, args), delay)
      }
      return Object.assign(delayed, { cancel, clear: cancel, flush: cancel })
    }
  }
}
