// The browser's outside: network, storage, navigation, dialogs and the console. Each is recorded, and none is reached.
import { LOCATION, META } from '../protocol.js'
import { bagOf, defineLazily, type Bag } from '../sandbox/loose.js'
import { JSON_MARK, overlaid } from './stand-in.js'
import type { Values } from './values.js'

const FUNCTIONS =
  `fetch XMLHttpRequest WebSocket EventSource Worker SharedWorker BroadcastChannel Notification open close print
  alert confirm prompt postMessage scroll scrollTo scrollBy matchMedia ResizeObserver IntersectionObserver FileReader
  Audio indexedDB caches history`.split(/\s+/)
const OF_NAVIGATOR = ['clipboard', 'geolocation', 'serviceWorker', 'mediaDevices', 'sendBeacon', 'share']
const ADDRESS = {
  href: 'http://localhost/',
  origin: 'http://localhost',
  protocol: 'http:',
  host: 'localhost',
  hostname: 'localhost',
  port: '',
  pathname: '/',
  search: '',
  hash: '',
}

function storage(name: string, { around: { recorder } }: Values): Bag {
  const items = new Map<string, string>()
  const recorded =
    (method: string, change: (key: string, value: string) => unknown) =>
    (...args: unknown[]) => {
      recorder.call(`${name}.${method}`, args)
      return change(String(args[0]), String(args[1])) ?? null
    }
  return {
    getItem: recorded('getItem', (key) => items.get(key)),
    setItem: recorded('setItem', (key, value) => void items.set(key, value)),
    removeItem: recorded('removeItem', (key) => void items.delete(key)),
    clear: recorded('clear', () => items.clear()),
  }
}

/** `parse` is the window's own `JSON.parse`. */
export function installOutside(values: Values, parse: typeof JSON.parse): void {
  const { window, recorder } = values.around
  const put = (target: object, name: string, descriptor: PropertyDescriptor): unknown =>
    Object.defineProperty(target, name, { ...descriptor, configurable: true })
  const assigning = (name: string) => (value: unknown) => recorder.note(`${name} = ${recorder.describe(value)}`)
  for (const name of FUNCTIONS) defineLazily(window, name, () => values.root(name, 'function'))
  for (const name of OF_NAVIGATOR)
    defineLazily(window.navigator, name, () => values.root(`navigator.${name}`, 'function', name))
  for (const name of ['localStorage', 'sessionStorage']) put(window, name, { value: storage(name, values) })
  const location = overlaid(values, values.root('location', 'function'), ADDRESS)
  put(window, LOCATION, { get: () => location, set: assigning('location.href') })
  put(window.document, 'cookie', { get: () => '', set: assigning('document.cookie') })
  put(window.document, 'execCommand', { value: values.root('document.execCommand', 'function') })
  Object.assign(window.URL, {
    createObjectURL: values.root('URL.createObjectURL', 'function'),
    revokeObjectURL: values.root('URL.revokeObjectURL', 'function'),
  })
  const env = { NODE_ENV: 'development', MODE: 'development', DEV: true, BASE_URL: '/' }
  Object.assign(window, {
    global: window,
    process: { env, browser: true, client: true },
    [META]: overlaid(values, values.root('import.meta', 'function'), { env, url: ADDRESS.href, hot: undefined }),
    console: new Proxy(
      {},
      {
        get:
          (_, key) =>
          (...args: unknown[]) =>
            typeof args[0] === 'string' && args[0].startsWith('[Vue warn]')
              ? recorder.warn(String(args[0]))
              : recorder.call(`console.${String(key)}`, args),
      },
    ),
  })
  // A copy through JSON gives the stand-in back, since its text could not hold all that it has.
  window.JSON.parse = (text: unknown, reviver) => {
    if (typeof text !== 'string' && recorder.names.has(bagOf(text))) return text
    const revive = (value: unknown): unknown =>
      typeof value === 'string' && value.startsWith(JSON_MARK)
        ? values.byPath.get(value.slice(JSON_MARK.length))
        : value
    return parse(text as string, function (key, value: unknown) {
      return reviver ? reviver.call(this, key, revive(value)) : revive(value)
    })
  }
}
