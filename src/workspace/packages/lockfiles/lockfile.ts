// The versions that a package manager has chosen, for a checkout in which nothing is installed.
import { groupBy } from '../../../syntax/collections.js'
import { asText, isRecord } from '../../data-files.js'
import { isExact } from '../ranges.js'

/** A package whose dependency is looked up. */
export interface Importer {
  /** From the lockfile's folder, with `/`. That folder itself is `.`. */
  path: string
  name: string | undefined
  /** The specifiers under which the dependency may be locked, likeliest first. */
  specifiers: readonly string[]
}

/** Versions are exact, such as `2.7.16`. A lookup does not grow with the file. */
export interface Lockfile {
  /** Whether it records a package of the workspace at this path. */
  lists(path: string): boolean
  /** The version of a dependency, or nothing if the lockfile does not hold it. */
  chosen(name: string, importer: Importer): string | undefined
  /** Every version of a package that it holds, whoever asks for it. */
  copies(name: string): string[]
}

/** Groups versions by name the first time that one is asked for. */
export function indexCopies(list: () => [name: string, version: string | undefined][]): Lockfile['copies'] {
  let index: Map<string, [string, string | undefined][]> | undefined
  return (name) => {
    index ??= groupBy(list(), ([key]) => key)
    return [...new Set(index.get(name)?.flatMap(([, version]) => version ?? []))]
  }
}

/** The version in `2.7.16` or `name@2.7.16`. A path or a URL has none. */
export function exactVersion(value: unknown): string | undefined {
  const version = asText(value)?.split('@').at(-1)
  return version !== undefined && isExact(version) ? version : undefined
}

export function asLockData(value: unknown): Record<string, unknown> {
  if (!isRecord(value)) throw new SyntaxError('it is not a lockfile')
  return value
}
