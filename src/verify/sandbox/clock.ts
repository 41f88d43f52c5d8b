// Time that only moves when a step moves it.
import type { Fn } from './loose.js'

/** Far from midnight, and from the end of a month. */
export const START = Date.UTC(2024, 4, 15, 12)
const FRAME_MS = 16

interface Timer {
  due: number
  run(): unknown
  every?: number
}

export class Clock {
  now = START
  readonly #timers = new Map<number, Timer>()
  #lastId = 0

  get intervals(): number {
    return [...this.#timers.values()].filter(({ every }) => every).length
  }

  get isIdle(): boolean {
    return !this.#timers.size
  }

  add(callback: unknown, delay: unknown, args: unknown[] = [], repeats = false): number {
    const wait = Math.max(Number(repeats), Number(delay) || 0)
    const run = (): unknown => typeof callback === 'function' && (callback as Fn)(...args)
    this.#timers.set(++this.#lastId, { due: this.now + wait, run, every: repeats ? wait : undefined })
    return this.#lastId
  }

  addFrame(callback: unknown): number {
    return this.add(callback, FRAME_MS, [this.now - START + FRAME_MS])
  }

  clear(id: unknown): void {
    if (typeof id === 'number') this.#timers.delete(id)
  }

  /** Moves on to the next timer that is due by then, and gives it. */
  takeNext(until: number): (() => unknown) | undefined {
    let next: [number, Timer] | undefined
    for (const entry of this.#timers) if (entry[1].due <= until && (!next || entry[1].due < next[1].due)) next = entry
    if (!next) return undefined
    const [id, timer] = next
    this.now = Math.max(this.now, timer.due)
    if (timer.every) timer.due = this.now + timer.every
    else this.#timers.delete(id)
    return timer.run
  }
}
