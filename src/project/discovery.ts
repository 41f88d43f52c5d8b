import ignore, { type Ignore } from 'ignore'
import { existsSync, readdirSync, readFileSync, realpathSync, statSync, type Dirent, type Stats } from 'node:fs'
import { basename, dirname, extname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import type * as Tinyglobby from 'tinyglobby'
import { UsageError } from '../source/errors.js'
import { load } from '../syntax/load.js'
import { foldersUpFrom } from './packages.js'

export const SOURCE_EXTENSIONS = ['.js', '.ts', '.vue', '.jsx', '.tsx', '.mjs', '.mts', '.cjs', '.cts']
const NEVER_ENTERED = new Set(['node_modules', '.git', '.nuxt', '.output', '.yarn'])

export const toPosix = (path: string): string => path.split(sep).join('/')
export const isInside = (folder: string, path: string): boolean =>
  path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep)
export const isSource = (path: string): boolean =>
  SOURCE_EXTENSIONS.includes(extname(path)) && !path.endsWith('.d.ts') && !path.endsWith('.min.js')

/** The name by which a file is known: its own, or its folder's for an index file. */
export function stemOf(path: string): string {
  const stem = basename(path).replace(/\.\w+$/, '')
  return stem === 'index' ? basename(dirname(path)) : stem
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })
  } catch {
    return undefined
  }
}

interface IgnoreFile {
  folder: string
  rules: Ignore
}

function ignoreFileIn(folder: string): IgnoreFile[] {
  const path = join(folder, '.gitignore')
  return statOf(path)?.isFile() ? [{ folder, rules: ignore().add(readFileSync(path, 'utf8')) }] : []
}

export const gitRootOf = (folder: string): string | undefined =>
  [...foldersUpFrom(folder)].find((up) => existsSync(join(up, '.git')))

function isIgnored(path: string, isFolder: boolean, files: IgnoreFile[]): boolean {
  for (const { folder, rules } of files.toReversed()) {
    const { ignored, unignored } = rules.test(toPosix(relative(folder, path)) + (isFolder ? '/' : ''))
    if (ignored || unignored) return ignored
  }
  return false
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
  } catch {
    return []
  }
}

/** Lists source files by their real paths, so that a file behind two links is seen once and link loops end. */
export class FileLister {
  readonly #lists = new Map<string, string[]>()

  constructor(readonly boundary: (folder: string) => string | undefined) {}

  below(root: string): string[] {
    return this.allBelow(root).filter(isSource)
  }

  /** Also the files that are no source. */
  allBelow(root: string): string[] {
    const known = this.#lists.get(root)
    if (known) return known
    const top = gitRootOf(root) ?? this.boundary(root) ?? root
    const inherited = [...foldersUpFrom(root)]
      .filter((up) => up !== root && isInside(top, up))
      .reverse()
      .flatMap(ignoreFileIn)
    const found = new Set<string>()
    // Naming an ignored folder overrides the rule that hides it.
    this.#enter(root, isIgnored(root, true, inherited) ? [] : inherited, found, new Set())
    this.#lists.set(root, [...found].sort())
    return this.allBelow(root)
  }

  #enter(folder: string, inherited: IgnoreFile[], found: Set<string>, entered: Set<string>): void {
    if (entered.has(folder)) return
    entered.add(folder)
    const entries = entriesOf(folder)
    const rules = entries.some(({ name }) => name === '.gitignore')
      ? [...inherited, ...ignoreFileIn(folder)]
      : inherited
    for (const entry of entries) {
      const path = join(folder, entry.name)
      const isLink = entry.isSymbolicLink()
      const kind = isLink ? statOf(path) : entry
      const isWanted = kind?.isDirectory() ? !NEVER_ENTERED.has(entry.name) : kind?.isFile()
      if (!kind || !isWanted || isIgnored(path, kind.isDirectory(), rules)) continue
      const real = isLink ? realpathSync(path) : path
      if (isLink && real.split(sep).includes('node_modules')) continue
      if (kind.isFile()) found.add(real)
      // A link to a folder above would pull in files that the user did not name.
      else if (!isInside(real, folder)) this.#enter(real, isLink ? [] : rules, found, entered)
    }
  }
}

function expand(pattern: string, cwd: string, lister: FileLister): string[] {
  const path = resolve(cwd, pattern)
  // A path that exists is never a glob: `pages/[id].vue`.
  const stats = statOf(path)
  if (stats?.isDirectory()) return lister.below(realpathSync(path))
  if (stats) return stats.isFile() && isSource(path) ? [realpathSync(path)] : []
  const { globSync } = load('tinyglobby') as typeof Tinyglobby
  const matches = globSync(toPosix(pattern), {
    cwd,
    absolute: true,
    followSymbolicLinks: false,
    ignore: ['**/node_modules/**'],
  })
  return matches
    .map((match) => realpathSync(match))
    .filter((match) => {
      const root = lister.boundary(dirname(match)) ?? (isInside(cwd, match) ? cwd : dirname(match))
      return isSource(match) && lister.allBelow(root).includes(match)
    })
}

/** Tests paths against patterns in .gitignore syntax, relative to `base`. */
export function createIgnoreTest(patterns: readonly string[], base: string): (path: string) => boolean {
  if (!patterns.length) return () => false
  const local = (path: string): string => toPosix(relative(base, path)).replace(/^(\.\.\/)+/, '')
  const isPath = (pattern: string): boolean =>
    isAbsolute(pattern) || pattern.startsWith('./') || pattern.startsWith('../')
  const rules = ignore().add(
    patterns.map((pattern) => (isPath(pattern) ? `/${local(resolve(base, pattern))}` : pattern)),
  )
  const literal = patterns.map((pattern) => resolve(base, pattern))
  return (path) => literal.some((folder) => isInside(folder, path)) || rules.ignores(local(path))
}

export function findTargets(patterns: readonly string[], cwd: string, lister: FileLister): string[] {
  const targets = patterns.flatMap((pattern) => {
    const files = expand(pattern, cwd, lister)
    if (!files.length) throw new UsageError(`No .vue, .js or .ts file matches "${pattern}".`)
    return files
  })
  return [...new Set(targets)].sort()
}
