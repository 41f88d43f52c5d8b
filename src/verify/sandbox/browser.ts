// One window for the process. Each run finds it empty, with a clock and an outside of its own.
import { runInContext, type Context } from 'node:vm'
import { JSDOM, VirtualConsole, type DOMWindow } from 'jsdom'
import { LOOP } from '../protocol.js'
import { Chance } from './chance.js'
import { Clock, START } from './clock.js'
import { describeElement } from './describe.js'
import { bagOf, type Fn } from './loose.js'
import { ENDLESS_LOOP, type Recorder } from './recorder.js'

const MAX_LOOP_TURNS = 300_000
const SIZES = 'offsetWidth offsetHeight offsetTop offsetLeft clientWidth clientHeight scrollWidth scrollHeight'.split(
  ' ',
)
const RECORDED_METHODS =
  'scrollIntoView scrollTo scroll scrollBy select setSelectionRange focus blur click play pause showModal submit'.split(
    ' ',
  )

export interface Listener {
  target: EventTarget
  type: string
  listener: unknown
  isCapturing: boolean
}

const isCapturing = (options: unknown): boolean => options === true || !!bagOf(options).capture

export class Browser {
  readonly window: DOMWindow
  readonly context: Context
  readonly parseJson: typeof JSON.parse
  recorder: Recorder | undefined
  clock = new Clock()
  listeners: Listener[] = []
  #chance = new Chance(0)
  #draws = 0
  #loopTurns = 0
  readonly #pristine: Map<string, PropertyDescriptor>

  constructor() {
    const virtualConsole = new VirtualConsole()
    virtualConsole.on('jsdomError', (error: Error & { type?: string }) => {
      if (error.type === 'unhandled-exception') this.recorder?.error(error.cause)
    })
    const dom = new JSDOM('<!doctype html><body></body>', {
      url: 'http://localhost/',
      runScripts: 'outside-only',
      virtualConsole,
    })
    ;[this.window, this.context] = [dom.window, dom.getInternalVMContext()]
    this.parseJson = this.window.JSON.parse
    this.#fixTime()
    this.#watchListeners()
    this.#addLayout()
    const global = bagOf(this.window)
    global[LOOP] = () => {
      if (++this.#loopTurns > MAX_LOOP_TURNS) throw new Error(ENDLESS_LOOP)
    }
    // The text of a function is not its behaviour.
    this.evaluate("Function.prototype.toString = function () { return 'function () { [native code] }' }")
    // A global that could not be deleted would outlive its run.
    this.evaluate(`{
      const define = Object.defineProperty
      Object.defineProperty = (target, key, rest) => define(target, key, target === window ? { ...rest, configurable: true } : rest)
    }`)
    this.#pristine = new Map(Object.entries(Object.getOwnPropertyDescriptors(global)))
  }

  evaluate(code: string, filename?: string): unknown {
    return runInContext(code, this.context, { filename })
  }

  /** Whether a browser has this global. */
  has(name: string): boolean {
    return name in this.window
  }

  reset(recorder: Recorder, seed: number): void {
    const { window, listeners } = this
    this.recorder = undefined
    for (const { target, type, listener, isCapturing } of listeners)
      target.removeEventListener(type, listener as Fn, isCapturing)
    const { documentElement: root } = window.document
    root.replaceChildren(window.document.createElement('head'), window.document.createElement('body'))
    for (const name of root.getAttributeNames()) root.removeAttribute(name)
    for (const name of Object.getOwnPropertyNames(window)) {
      const known = this.#pristine.get(name)
      if (!known) Reflect.deleteProperty(window, name)
      else if (name.startsWith('on') && known.set) Reflect.set(window, name, null)
      else if (known.configurable && 'value' in known && !Object.is(window[name], known.value))
        Object.defineProperty(window, name, known)
    }
    for (const name in window.document) if (name.startsWith('on')) Reflect.set(window.document, name, null)
    ;[this.recorder, this.clock, this.listeners, this.#chance, this.#draws] = [
      recorder,
      new Clock(),
      [],
      new Chance(seed),
      0,
    ]
    this.startStep()
  }

  startStep(): void {
    this.#loopTurns = 0
    // Vue drops an event that is no younger than its listener.
    this.clock.now++
  }

  #fixTime(): void {
    const { window } = this
    const clear = (id: unknown): void => this.clock.clear(id)
    const now = (): number => this.clock.now
    const RealDate = window.Date
    Object.assign(window, {
      setTimeout: (callback: unknown, delay: unknown, ...args: unknown[]) => this.clock.add(callback, delay, args),
      setInterval: (callback: unknown, delay: unknown, ...args: unknown[]) =>
        this.clock.add(callback, delay, args, true),
      requestAnimationFrame: (callback: unknown) => this.clock.addFrame(callback),
      requestIdleCallback: (callback: unknown) => this.clock.add(callback, 1, [{ timeRemaining: () => 0 }]),
      clearTimeout: clear,
      clearInterval: clear,
      cancelAnimationFrame: clear,
      cancelIdleCallback: clear,
      structuredClone: (value: unknown) =>
        value === undefined ? value : window.JSON.parse(window.JSON.stringify(value)),
      TextEncoder,
      TextDecoder,
      Date: new Proxy(RealDate, {
        construct: (target, args, newTarget) =>
          Reflect.construct(target, args.length ? args : [now()], newTarget) as object,
        apply: () => new RealDate(now()).toString(),
      }),
    })
    RealDate.now = now
    window.performance.now = () => now() - START
    const random = (): number => this.#chance.of(`draw ${this.#draws++}`)
    window.Math.random = random
    Object.assign(window.crypto, {
      randomUUID: () => `00000000-0000-4000-8000-${String(Math.floor(random() * 1e12)).padStart(12, '0')}`,
      getRandomValues: (list: number[]) => (list.forEach((_, index) => (list[index] = random() * 2 ** 32)), list),
    })
  }

  #watchListeners(): void {
    const { prototype } = this.window.EventTarget
    const { addEventListener, removeEventListener } = prototype
    const { window } = this
    const find = (target: EventTarget, type: string, listener: unknown, options: unknown): number =>
      this.listeners.findIndex(
        (other) =>
          other.listener === listener &&
          other.target === target &&
          other.type === type &&
          other.isCapturing === isCapturing(options),
      )
    const add = (target: EventTarget, ...[type, listener, options]: Parameters<typeof addEventListener>): void => {
      addEventListener.call(target, type, listener, options)
      if (listener && this.recorder && find(target, type, listener, options) < 0)
        this.listeners.push({ target, type, listener, isCapturing: isCapturing(options) })
    }
    const remove = (target: EventTarget, ...[type, listener, options]: Parameters<typeof addEventListener>): void => {
      removeEventListener.call(target, type, listener, options)
      const index = this.recorder ? find(target, type, listener, options) : -1
      if (index >= 0) this.listeners.splice(index, 1)
    }
    prototype.addEventListener = function (this: EventTarget | undefined, ...args) {
      add(this ?? window, ...args)
    }
    prototype.removeEventListener = function (this: EventTarget | undefined, ...args) {
      remove(this ?? window, ...args)
    }
    // The selector engine adds listeners of its own at its first use.
    window.document.querySelector('p:hover')
  }

  /** Nothing is laid out, so sizes are made up. They depend on the element's kind alone. */
  #addLayout(): void {
    const { Element, HTMLElement } = this.window
    const sizeOf = (element: Element, name: string): number =>
      this.#chance.pick(`${describeElement(element)} ${name}`, [20, 100, 150, 400, 900]) ?? 0
    const note = (element: Element, text: string, args?: unknown[]): void =>
      args
        ? this.recorder?.call(`${describeElement(element)}.${text}`, args)
        : this.recorder?.note(`${describeElement(element)}.${text}`)
    for (const name of SIZES)
      Object.defineProperty(name.startsWith('offset') ? HTMLElement.prototype : Element.prototype, name, {
        get(this: Element) {
          return sizeOf(this, name)
        },
      })
    for (const name of ['scrollTop', 'scrollLeft'])
      Object.defineProperty(Element.prototype, name, {
        get(this: Element) {
          return sizeOf(this, name) - 20
        },
        set(this: Element, value: unknown) {
          note(this, `${name} = ${String(value)}`)
        },
      })
    Element.prototype.getBoundingClientRect = function (this: Element) {
      const [x = 0, y = 0, width = 0, height = 0] = ['offsetLeft', 'offsetTop', 'offsetWidth', 'offsetHeight'].map(
        (name) => sizeOf(this, name),
      )
      return { x, y, width, height, left: x, top: y, right: x + width, bottom: y + height, toJSON: () => ({}) }
    }
    const { HTMLInputElement, HTMLTextAreaElement, HTMLMediaElement, HTMLFormElement } = this.window
    for (const { prototype } of [HTMLElement, HTMLInputElement, HTMLTextAreaElement, HTMLMediaElement, HTMLFormElement])
      for (const name of RECORDED_METHODS.filter(
        (name) => prototype === HTMLElement.prototype || Object.hasOwn(prototype, name),
      )) {
        const real = ['focus', 'blur', 'click'].includes(name) ? (bagOf(prototype)[name] as Fn) : undefined
        bagOf(prototype)[name] = function (this: Element, ...args: unknown[]) {
          note(this, name, args)
          real?.call(this)
        }
      }
    // No style sheet is loaded, and jsdom's own cascade is slow.
    this.window.getComputedStyle = (element) =>
      (element as HTMLElement | undefined)?.style ?? this.window.document.body.style
  }
}
