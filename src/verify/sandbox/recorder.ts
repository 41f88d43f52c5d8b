// All that one run does to the world, step by step.
import { Describer, explainError } from './describe.js'
import { isFn, type Fn } from './loose.js'

/** A rejection that a stand-in makes up. Who is told of it depends on the form of the code. */
export const MADE_UP_FAILURE = 'a made-up failure'
export const ENDLESS_LOOP = 'a loop does not end'

export interface Observation {
  html: string
  /** What the markup does not show: the values of inputs, the focus, exposed members. */
  state: string[]
  /** Events and calls to the outside, in order. */
  calls: string[]
  errors: string[]
  warnings: string[]
  /** The step gave a function or a prop a value that it may never get. */
  isGuess?: boolean
}

export interface Fatal {
  message: string
  /** The component or the module that failed. */
  path?: string
}

export class Recorder extends Describer {
  /** The functions that the outside has been given, and may call. */
  readonly callbacks = new Map<string, Fn>()
  /** The first error that left a component half made. */
  fatal: Fatal | undefined
  /** Code that loads, renders or computes may run more or less often, so its calls only count through their results. */
  isMuted: () => boolean = () => false
  #calls: string[] = []
  #errors = new Set<string>()
  #warnings = new Set<string>()

  call(name: string, args: readonly unknown[]): void {
    if (this.isMuted()) return
    this.#calls.push(`${name}(${args.map((value) => this.describe(value)).join(', ')})`)
  }

  note(text: string): void {
    if (!this.isMuted()) this.#calls.push(text)
  }

  /** Keeps the functions among the arguments, and those of an options object. */
  keepCallbacks(label: string, args: readonly unknown[]): void {
    const topic = typeof args[0] === 'string' ? ` ${args[0]}` : ''
    for (const [index, value] of args.entries()) {
      const isPlain =
        typeof value === 'object' &&
        !!value &&
        !this.names.has(value) &&
        value.constructor?.name === 'Object' &&
        !('$el' in value)
      const entries = isPlain
        ? Object.entries(Object.getOwnPropertyDescriptors(value)).map(([key, { value: inner }]) => [
            key,
            inner as unknown,
          ])
        : [[index + 1, value]]
      for (const [key, inner] of entries)
        if (isFn(inner) && !this.names.has(inner)) this.callbacks.set(`${label}${topic}: ${String(key)}`, inner)
    }
  }

  error(error: unknown, fatalIn?: { path?: string }): void {
    const message = this.describe(error)
    if (fatalIn || message.includes(ENDLESS_LOOP)) this.fatal ??= { message: explainError(error), ...fatalIn }
    if (!message.includes(MADE_UP_FAILURE)) this.#errors.add(message)
  }

  warn(message: string): void {
    // Vue words the write to a computed in one way for an option, and in another for a ref.
    this.#warnings.add(
      (message.split('\n')[0] ?? '')
        .replace(/^\[Vue warn\]:? /, '')
        .replace(
          /^(Write operation failed|Computed property .* was assigned to).*/,
          'A computed without a setter is assigned to.',
        ),
    )
  }

  take(): Pick<Observation, 'calls' | 'errors' | 'warnings'> {
    const taken = { calls: this.#calls, errors: [...this.#errors].sort(), warnings: [...this.#warnings].sort() }
    ;[this.#calls, this.#errors, this.#warnings] = [[], new Set(), new Set()]
    return taken
  }
}
