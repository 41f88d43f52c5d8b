import { readdirSync, type Dirent } from 'node:fs'
import { dirname, join, relative, sep } from 'node:path'
import ignore from 'ignore'
import type { Ignore } from 'ignore'
import { causeOf, stopIfSystemFailed } from '../source/errors.js'
import { getOrAdd } from '../syntax/collections.js'
import { words } from '../syntax/names.js'
import { readText } from './files.js'
import { isLinkedWorktree, Repositories } from './git.js'
import { foldersUpFrom, isInside, isSource, realPath, statOf, toPosix } from './paths.js'

const NEVER_ENTERED = words('node_modules .git .nuxt .output .yarn')

/** The ending of the files that hold new texts until they are put in place. */
export const TEMPORARY_ENDING = '.vue-setupify-tmp'

export const isNeverListed = (name: string): boolean => NEVER_ENTERED.has(name) || name.endsWith(TEMPORARY_ENDING)

interface IgnoreFile {
  folder: string
  rules: Ignore
}

function ignoreFileIn(folder: string): IgnoreFile[] {
  const { text } = readText(join(folder, '.gitignore'))
  return text ? [{ folder, rules: ignore().add(text) }] : []
}

function isIgnored(path: string, isFolder: boolean, files: readonly IgnoreFile[]): boolean {
  for (const { folder, rules } of files.toReversed()) {
    const { ignored, unignored } = rules.test(toPosix(relative(folder, path)) + (isFolder ? '/' : ''))
    if (ignored || unignored) return ignored
  }
  return false
}

interface Search {
  found: Set<string>
  entered: Set<string>
}

/** Lists files by their real paths, so that a file behind two links is seen once and link loops end. */
export class FileLister {
  readonly repositories = new Repositories()
  /** The names in each folder that was entered. */
  readonly folders = new Map<string, ReadonlySet<string>>()
  /** The folders that cannot be listed, each with the cause. */
  readonly closedFolders = new Map<string, string>()
  /** The files and folders that were left out, because `.gitignore` lists them and git does not track them. */
  readonly ignored = new Set<string>()
  /** The symbolic links that lead to each file or folder. */
  readonly links = new Map<string, Set<string>>()
  readonly #lists = new Map<string, string[]>()

  constructor(readonly boundary: (folder: string) => string | undefined) {}

  below(root: string): string[] {
    return this.allBelow(root).filter(isSource)
  }

  /** Also the files that are no source. */
  allBelow(root: string): string[] {
    return getOrAdd(this.#lists, root, () => {
      const top = this.repositories.around(root)?.root ?? this.boundary(root) ?? root
      const inherited = [...foldersUpFrom(root)]
        .filter((up) => up !== root && isInside(top, up))
        .reverse()
        .flatMap(ignoreFileIn)
      const search: Search = { found: new Set(), entered: new Set() }
      // Naming an ignored folder overrides the rule that hides it.
      this.#enter(root, isIgnored(root, true, inherited) ? [] : inherited, search)
      return [...search.found].sort()
    })
  }

  #entriesOf(folder: string): Dirent[] {
    try {
      const entries = readdirSync(folder, { withFileTypes: true })
      if (!this.folders.has(folder)) this.folders.set(folder, new Set(entries.map(({ name }) => name)))
      return entries
    } catch (error) {
      stopIfSystemFailed(folder, error)
      this.closedFolders.set(folder, causeOf(error))
      return []
    }
  }

  #enter(folder: string, inherited: readonly IgnoreFile[], search: Search, isInIgnored = false): void {
    if (search.entered.has(folder)) return
    const isNested = search.entered.size > 0
    search.entered.add(folder)
    const entries = this.#entriesOf(folder)
    const has = (wanted: string): boolean => entries.some(({ name }) => name === wanted)
    // It holds another branch of the same files.
    if (isNested && has('.git') && this.repositories.around(dirname(folder)) && isLinkedWorktree(folder)) return
    const rules = [...(has('.git') ? [] : inherited), ...(has('.gitignore') ? ignoreFileIn(folder) : [])]
    for (const entry of entries) {
      const path = join(folder, entry.name)
      const isLink = entry.isSymbolicLink()
      const kind = isLink ? statOf(path) : entry
      if (!kind || !(kind.isDirectory() || kind.isFile()) || isNeverListed(entry.name)) continue
      const isListed = (isInIgnored && !has('.git')) || isIgnored(path, kind.isDirectory(), rules)
      if (isListed && !this.repositories.around(folder)?.tracks(path)) {
        this.ignored.add(path)
        continue
      }
      const real = isLink ? realPath(path) : path
      if (isLink && real.split(sep).includes('node_modules')) continue
      if (isLink) getOrAdd(this.links, real, () => new Set()).add(path)
      if (kind.isFile()) search.found.add(real)
      // A link to a folder above would pull in files that the user did not name.
      else if (!isInside(real, folder)) this.#enter(real, isLink ? [] : rules, search, isListed && !isLink)
    }
  }
}

/** Every file at or below a path, whatever git says of it. Links to folders are not followed. */
export function filesAt(path: string): string[] {
  if (statOf(path)?.isFile()) return [path]
  try {
    return readdirSync(path, { withFileTypes: true })
      .filter(({ name }) => !isNeverListed(name))
      .flatMap((entry) => {
        const inner = join(path, entry.name)
        return entry.isDirectory() ? filesAt(inner) : statOf(inner)?.isFile() ? [inner] : []
      })
  } catch (error) {
    stopIfSystemFailed(path, error)
    return []
  }
}
