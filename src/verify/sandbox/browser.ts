// One window for the process. Each run finds it empty, with a clock and an outside of its own.
import { runInContext, type Context } from 'node:vm'
import { JSDOM, VirtualConsole, type DOMWindow } from 'jsdom'
import { LOOP } from '../protocol.js'
import { Chance } from './chance.js'
import { Clock, START } from './clock.js'
import { addLayout } from './layout.js'
import { Listeners } from './listeners.js'
import { bagOf } from './loose.js'
import { ENDLESS_LOOP, type Recorder } from './recorder.js'

const MAX_LOOP_TURNS = 300_000

export class Browser {
  readonly window: DOMWindow
  readonly context: Context
  readonly parseJson: typeof JSON.parse
  recorder: Recorder | undefined
  clock = new Clock()
  readonly listeners: Listeners
  chance = new Chance(0)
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
    this.listeners = new Listeners(this.window)
    addLayout(this.window, this)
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
    const { window } = this
    this.listeners.clear(this.lastingTargets)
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
    ;[this.recorder, this.clock, this.chance, this.#draws] = [recorder, new Clock(), new Chance(seed), 0]
    this.startStep()
  }

  /** What outlives a component. */
  get lastingTargets(): EventTarget[] {
    const { document } = this.window
    return [this.window, document, document.documentElement, document.body]
  }

  /** In the order of the page. A walk is much quicker than jsdom's collections. */
  elements(): Element[] {
    const found: Element[] = []
    const visit = (first: Element | null): void => {
      for (let element = first; element; element = element.nextElementSibling) {
        found.push(element)
        visit(element.firstElementChild)
      }
    }
    visit(this.window.document.documentElement)
    return found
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
    const random = (): number => this.chance.of(`draw ${this.#draws++}`)
    window.Math.random = random
    Object.assign(window.crypto, {
      randomUUID: () => `00000000-0000-4000-8000-${String(Math.floor(random() * 1e12)).padStart(12, '0')}`,
      getRandomValues: (list: number[]) => (list.forEach((_, index) => (list[index] = random() * 2 ** 32)), list),
    })
  }
}
