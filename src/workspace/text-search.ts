// Finds the texts that hold a word, without reading all of them for each word.
import type { FileText } from '../source/encoding.js'
import { getOrAdd } from '../syntax/collections.js'

/** Sieves cost as much to make as this many searches do. */
const PLAIN_SEARCHES = 6
const RUN_LENGTH = 4
const MAX_BITS = 20

/** A set of the runs of four characters in a text. It may hold more than those, and never fewer. */
class Sieve {
  readonly #bits: Uint8Array
  readonly #shift: number

  constructor(text: string) {
    const size = Math.min(MAX_BITS, 33 - Math.clz32(text.length + 8))
    const [bits, shift] = [new Uint8Array(1 << (size - 3)), 32 - size]
    for (let at = 0, run = 0; at < text.length; at++) {
      run = extend(run, text.charCodeAt(at))
      const bit = scatter(run) >>> shift
      bits[bit >>> 3]! |= 1 << (bit & 7)
    }
    this.#bits = bits
    this.#shift = shift
  }

  holds(runs: Int32Array): boolean {
    for (const run of runs) {
      const bit = run >>> this.#shift
      if (!(this.#bits[bit >>> 3]! & (1 << (bit & 7)))) return false
    }
    return true
  }
}

const extend = (run: number, code: number): number => (run << 8) | (code & 0xff)
const scatter = (run: number): number => Math.imul(run, 0x9e3779b1)

function runsOf(word: string): Int32Array {
  const runs: number[] = []
  for (let at = 0, run = 0; at < word.length; at++) {
    run = extend(run, word.charCodeAt(at))
    if (at >= RUN_LENGTH - 1) runs.push(scatter(run))
  }
  return Int32Array.from(runs)
}

/** A later round shares the texts that have not changed. */
const sieves = new WeakMap<FileText, Sieve>()

export class TextSearch {
  readonly #found = new Map<string, readonly string[]>()
  readonly #texts: FileText[]
  #sieves: (Sieve | undefined)[]

  constructor(
    readonly paths: readonly string[],
    read: (path: string) => FileText,
  ) {
    this.#texts = paths.map(read)
    this.#sieves = this.#texts.map((file) => sieves.get(file))
  }

  filesContaining(word: string): readonly string[] {
    return getOrAdd(this.#found, word, () => {
      if (this.#found.size === PLAIN_SEARCHES)
        this.#sieves = this.#texts.map((file) => getOrAdd(sieves, file, () => new Sieve(file.text)))
      const runs = runsOf(word)
      return this.paths.filter(
        (_, index) => (this.#sieves[index]?.holds(runs) ?? true) && this.#texts[index]!.text.includes(word),
      )
    })
  }
}
