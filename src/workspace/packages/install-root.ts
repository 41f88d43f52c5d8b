import { basename, join, posix, relative } from 'node:path'
import type Picomatch from 'picomatch'
import { getOrAdd, groupBy } from '../../syntax/collections.js'
import { load } from '../../syntax/load.js'
import { asList, asText, dig, parseOrWarn, parseYaml, type Warn } from '../data-files.js'
import { statOf } from '../paths.js'
import { lockfilesIn, type LockfileSource } from './lockfiles/find.js'
import type { Importer, Lockfile } from './lockfiles/lockfile.js'
import type { Manifest } from './manifest.js'
import { readOverrides, type Override } from './overrides.js'

const PNPM_SETTINGS = 'pnpm-workspace.yaml'
const YARN_SETTINGS = '.yarnrc.yml'

function matcherFor(patterns: readonly string[]): (path: string) => boolean {
  const normal = patterns.map((pattern) => posix.normalize(pattern).replace(/\/(package\.json)?$/, ''))
  const paths = new Set(normal)
  const globs = normal.filter((pattern) => /[*?[{(]/.test(pattern))
  const matches = globs.length ? (load('picomatch') as typeof Picomatch)(globs) : undefined
  return (path) => paths.has(path) || !!matches?.(path)
}

function memberTest(list: readonly unknown[]): (path: string) => boolean {
  const patterns = list.flatMap((pattern) => asText(pattern) ?? [])
  const isIncluded = matcherFor(patterns.filter((pattern) => pattern[0] !== '!'))
  const isExcluded = matcherFor(patterns.filter((pattern) => pattern[0] === '!').map((pattern) => pattern.slice(1)))
  return (path) => isIncluded(path) && !isExcluded(path)
}

/** What a package manager reads when it installs in a folder. Each file is parsed at most once, and only when needed. */
export class InstallRoot {
  readonly #settings = new Map<string, unknown>()
  #sources: LockfileSource[] | undefined
  #lockfiles: { file: string; lockfile: Lockfile }[] | undefined
  #overrides: Map<string, Override[]> | undefined
  #isMember: ((path: string) => boolean) | undefined

  constructor(
    readonly folder: string,
    readonly manifest: Manifest,
    readonly warn: Warn,
  ) {}

  get hasLockfile(): boolean {
    return this.#findLockfiles().length > 0
  }

  /** Whether the package in a folder is installed from here: an example or a fixture below a workspace is not. */
  installs(folder: string): boolean {
    const path = this.#pathOf(folder)
    if (path === '.') return true
    const { workspaces } = this.manifest
    this.#isMember ??= memberTest([
      ...asList(dig(workspaces, 'packages') ?? workspaces),
      ...asList(dig(this.#settingsIn(PNPM_SETTINGS, 'packages'), 'packages')),
    ])
    return this.#isMember(path) || this.#readLockfiles().some(({ lockfile }) => lockfile.lists(path))
  }

  /** What each lockfile has chosen for the package in a folder. */
  locked(name: string, folder: string, importer: Omit<Importer, 'path'>): { file: string; version: string }[] {
    const path = this.#pathOf(folder)
    const found = this.#readLockfiles().flatMap(({ file, lockfile }) => {
      const version = lockfile.chosen(name, { ...importer, path })
      return version ? [{ file, version, isListed: lockfile.lists(path) }] : []
    })
    return found.some(({ isListed }) => isListed) || (found.length && this.installs(folder)) ? found : []
  }

  copies(name: string): string[] {
    return this.#readLockfiles().flatMap(({ lockfile }) => lockfile.copies(name))
  }

  overridesOf(name: string): Override[] {
    this.#overrides ??= groupBy(
      readOverrides(this.manifest, this.#settingsIn(PNPM_SETTINGS, 'overrides')),
      (override) => override.name,
    )
    return this.#overrides.get(name) ?? []
  }

  /** The specifier behind `catalog:` or `catalog:name`. */
  catalogEntry(name: string, catalog: string): string | undefined {
    const files = [PNPM_SETTINGS, YARN_SETTINGS].map((file) => this.#settingsIn(file, 'catalog'))
    const keys = catalog && catalog !== 'default' ? [['catalogs', catalog]] : [['catalog'], ['catalogs', 'default']]
    return [...files, this.manifest, this.manifest.workspaces]
      .flatMap((settings) => keys.map((path) => asText(dig(settings, ...path, name))))
      .find(Boolean)
  }

  #pathOf(folder: string): string {
    return relative(this.folder, folder).replaceAll('\\', '/') || '.'
  }

  /** A file that does not spell the word is not worth loading a parser for. */
  #settingsIn(file: string, word: string): unknown {
    return getOrAdd(this.#settings, `${file}\0${word}`, () => {
      const path = join(this.folder, file)
      const parse = (text: string): unknown =>
        text.includes(word) ? getOrAdd(this.#settings, file, () => parseYaml(text)[0]) : undefined
      return this.folder && statOf(path) ? parseOrWarn(path, parse, this.warn) : undefined
    })
  }

  #findLockfiles(): LockfileSource[] {
    return (this.#sources ??= this.folder ? lockfilesIn(this.folder, this.manifest) : [])
  }

  #readLockfiles(): { file: string; lockfile: Lockfile }[] {
    return (this.#lockfiles ??= this.#findLockfiles().flatMap(({ path, parse }) => {
      const lockfile = parseOrWarn(path, parse, this.warn)
      return lockfile ? [{ file: basename(path), lockfile }] : []
    }))
  }
}
