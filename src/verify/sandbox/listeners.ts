// Who listens to what. The DOM does not tell.
import type { DOMWindow } from 'jsdom'
import { getOrAdd } from '../../syntax/collections.js'
import { bagOf } from './loose.js'

interface Listener {
  type: string
  listener: EventListenerOrEventListenerObject | null
  capture: boolean
}

type Arguments = Parameters<EventTarget['addEventListener']>

const listenerOf = (...[type, listener, options]: Arguments): Listener => ({
  type,
  listener,
  capture: options === true || !!bagOf(options).capture,
})

const isSame = (a: Listener, b: Listener): boolean =>
  a.listener === b.listener && a.type === b.type && a.capture === b.capture

export class Listeners {
  readonly #byTarget = new Map<EventTarget, Listener[]>()

  constructor(window: DOMWindow) {
    // The selector engine adds listeners of its own at its first use.
    window.document.querySelector('p:hover')
    const { prototype } = window.EventTarget
    const { addEventListener, removeEventListener } = prototype
    const byTarget = this.#byTarget
    prototype.addEventListener = function (this: EventTarget | undefined, ...args: Arguments) {
      addEventListener.apply(this ?? window, args)
      const [added, known] = [listenerOf(...args), getOrAdd(byTarget, this ?? window, () => [])]
      if (added.listener && !known.some((other) => isSame(other, added))) known.push(added)
    }
    prototype.removeEventListener = function (this: EventTarget | undefined, ...args: Arguments) {
      removeEventListener.apply(this ?? window, args)
      const [removed, known = []] = [listenerOf(...args), byTarget.get(this ?? window)]
      byTarget.set(
        this ?? window,
        known.filter((other) => !isSame(other, removed)),
      )
    }
  }

  typesOn(target: EventTarget): string[] {
    return (
      this.#byTarget
        .get(target)
        ?.map(({ type }) => type)
        .sort() ?? []
    )
  }

  /** `lasting` are the targets that the next run has too. */
  clear(lasting: readonly EventTarget[]): void {
    for (const target of lasting)
      for (const { type, listener, capture } of this.#byTarget.get(target) ?? [])
        target.removeEventListener(type, listener, capture)
    this.#byTarget.clear()
  }
}
