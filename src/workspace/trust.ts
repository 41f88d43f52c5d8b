// The team's answers in `--trust`, `--trust-all` and the config. Each dismisses the doubts of a file or of one line.
import { relative, resolve } from 'node:path'
import picomatch from 'picomatch'
import { getOrAdd } from '../syntax/collections.js'
import { isInside, realPath, statOf, toPosix } from './paths.js'

interface Entry {
  text: string
  covers(path: string): boolean
  line: number | undefined
  isUsed: boolean
}

function entryOf(text: string, cwd: string): Entry {
  const [, pattern = text, line] = /^(.+):(\d+)$/.exec(text) ?? []
  const target = resolve(cwd, pattern)
  const shown = (path: string): string => toPosix(relative(cwd, path))
  // A path that exists is never a glob: `pages/[id].vue`.
  const real = statOf(target) && realPath(target)
  const matches = real ? undefined : picomatch(shown(target), { dot: true })
  return {
    text: `${shown(target) || '.'}${line ? `:${line}` : ''}`,
    covers: (path) => (real ? isInside(real, path) : !!matches?.(shown(path))),
    line: line ? Number(line) : undefined,
    isUsed: false,
  }
}

export class Trust {
  readonly #entries: Entry[]
  readonly #byPath = new Map<string, Entry[]>()

  constructor(
    entries: readonly string[],
    readonly isTotal: boolean,
    cwd: string,
  ) {
    this.#entries = entries.map((text) => entryOf(text, cwd))
  }

  /** `lineOf` gives the line in the user's own text. */
  covers(path: string, lineOf: () => number): boolean {
    const ofFile = getOrAdd(this.#byPath, path, () => this.#entries.filter(({ covers }) => covers(path)))
    const matching = ofFile.filter(({ line }) => line === undefined || line === lineOf())
    for (const entry of matching) entry.isUsed = true
    return this.isTotal || matching.length > 0
  }

  /** The entries that have dismissed nothing so far. */
  get unused(): string[] {
    return this.#entries.filter(({ isUsed }) => !isUsed).map(({ text }) => text)
  }
}
