// Values as text that is the same on both sides.
import { isDate, isMap, isRegExp, isSet } from 'node:util/types'
import { bagOf, isObject, type Bag } from './loose.js'

const MAX_DEPTH = 4
const MAX_ITEMS = 30

/** The engine quotes the expression that failed, which a migration rewrites. */
export const withoutCode = (message: string): string =>
  (message.split('\n')[0] ?? '')
    .replace(/^.* (is not (a function|iterable|a constructor)).*$/, 'a value $1')
    .replace(/^(Cannot destructure property '[^']*') of .* as it is/, '$1 of')
    .replace(/\bof (undefined|null)\b/, 'of null or undefined')

/** The engine's own message quotes code, and a component may catch it and show it. */
export const withoutExpressions = (text: string): string =>
  text.includes(' is not ') ? text.replace(/[\w$.?()[\]]{1,200} (?=is not (a function|iterable))/g, '') : text

/** Starts the file name of the project's code in a stack. */
export const FRAME_MARK = 'project:'

/** An error in its own words, with the function and the file that it came from. */
export function explainError(error: unknown): string {
  const { name, message, stack } = bagOf(error)
  if (typeof message !== 'string') return 'a value that is no error was thrown'
  const [, fn, file] = new RegExp(`at (?:(?:\\w+\\.)?(\\w+).* \\()?${FRAME_MARK}(.+?):\\d+:`).exec(String(stack)) ?? []
  return `${String(name)}: ${message.split('\n')[0]}${file ? `, in ${fn ? `${fn}() of ` : ''}${file}` : ''}`
}

export function describeElement(element: Element): string {
  const [name] = (element.getAttribute('class') ?? '').trim().split(/\s+/)
  return `<${element.localName}${name ? `.${name}` : ''}>`
}

export class Describer {
  /** The stand-ins, and what else is known by a name. */
  readonly names = new WeakMap<object, string>()

  describe(value: unknown, depth = 0): string {
    if (typeof value === 'string') return JSON.stringify(withoutExpressions(value))
    if (!isObject(value)) return String(value)
    const name = this.names.get(value)
    if (name !== undefined) return name
    if (typeof value === 'function') return 'a function'
    try {
      return this.#known(value, depth) ?? (depth < MAX_DEPTH ? this.#contents(value, depth + 1) : '…')
    } catch {
      return 'a value that cannot be read'
    }
  }

  #known(value: Bag, depth: number): string | undefined {
    if (Array.isArray(value)) return undefined
    // These come first, since Vue warns of any other name that an instance lacks.
    if (('$' in value && '$el' in value) || '_isVue' in value || ('vnode' in value && 'uid' in value))
      return 'a component'
    if (value.__v_isVNode || 'isRootInsert' in value) return 'a vnode'
    if (typeof value.render === 'function' || typeof value.setup === 'function' || '__file' in value)
      return 'the options of a component'
    if (value.__v_isRef) return `ref(${this.describe(value.value, depth + 1)})`
    if (typeof value.nodeType === 'number')
      return value.nodeType === 1 ? describeElement(value as unknown as Element) : String(value.nodeName)
    if ('preventDefault' in value && 'bubbles' in value) return `the event ${String(value.type)}`
    if ('stack' in value && 'message' in value) return `${String(value.name)}: ${withoutCode(String(value.message))}`
    if (isDate(value)) return `the date ${value.getTime()}`
    if (isRegExp(value)) return String(value)
    if (value.window === value) return 'window'
    const type = Object.prototype.toString.call(value).slice(8, -1)
    return ['Object', 'Map', 'Set', 'FormData', 'URLSearchParams', 'Arguments'].includes(type)
      ? undefined
      : type === 'URL'
        ? String(value.href)
        : `a ${type}`
  }

  #contents(value: Bag, depth: number): string {
    const raw = bagOf(value.__v_raw ?? value)
    if (Array.isArray(value) || isMap(raw) || isSet(raw) || 'getAll' in value) {
      const items = [...(value as unknown as Iterable<unknown>)]
      const more = items.length > MAX_ITEMS ? [`${items.length} in all`] : []
      return `[${[...items.slice(0, MAX_ITEMS).map((item) => this.describe(item, depth)), ...more].join(', ')}]`
    }
    const keys = Object.keys(value).sort().slice(0, MAX_ITEMS)
    return `{${keys.map((key) => `${key}: ${this.describe(value[key], depth)}`).join(', ')}}`
  }
}
