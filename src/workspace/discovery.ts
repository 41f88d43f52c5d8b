// The files that the user's paths, globs and ignore patterns mean.

import { dirname, isAbsolute, relative, resolve } from 'node:path'
import ignore from 'ignore'
import type * as Tinyglobby from 'tinyglobby'
import { UsageError } from '../source/errors.js'
import { load } from '../syntax/load.js'
import type { FileLister } from './lister.js'
import { isInside, isSource, realPath, statOf, toPosix } from './paths.js'

function expand(pattern: string, cwd: string, lister: FileLister): string[] {
  const path = resolve(cwd, pattern)
  // A path that exists is never a glob: `pages/[id].vue`.
  const stats = statOf(path)
  if (stats?.isDirectory()) return lister.below(realPath(path))
  if (stats) return stats.isFile() && isSource(path) ? [realPath(path)] : []
  const { globSync } = load('tinyglobby') as typeof Tinyglobby
  const matches = globSync(toPosix(pattern), {
    cwd,
    absolute: true,
    followSymbolicLinks: false,
    ignore: ['**/node_modules/**'],
  })
  return matches
    .map((match) => realPath(match))
    .filter((match) => {
      const root = lister.boundary(dirname(match)) ?? (isInside(cwd, match) ? cwd : dirname(match))
      return isSource(match) && lister.allBelow(root).includes(match)
    })
}

/** Tests paths against patterns in .gitignore syntax, relative to `base`. */
export function createIgnoreTest(given: readonly string[], base: string): (path: string) => boolean {
  // An empty one, as an unset variable gives, would mean the whole folder.
  const patterns = given.filter((pattern) => pattern.trim())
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
