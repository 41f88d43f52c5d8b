const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 } as const

export class Interrupted extends Error {
  constructor(readonly exitCode: number) {
    super('Interrupted. The files that were written are complete, and another run converts the rest.')
  }
}

/** Turns Ctrl-C into a signal, so that files which depend on each other are still written together. */
export class Interruption {
  readonly #controller = new AbortController()
  readonly signal = this.#controller.signal
  readonly #abort = (name: keyof typeof EXIT_CODES): void => this.#controller.abort(new Interrupted(EXIT_CODES[name]))

  listen(): void {
    this.stop()
    for (const name of Object.keys(EXIT_CODES)) process.on(name, this.#abort)
  }

  stop(): void {
    for (const name of Object.keys(EXIT_CODES)) process.off(name, this.#abort)
  }
}
