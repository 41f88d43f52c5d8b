// The files that a bundler takes in by a pattern.
import { dirname, resolve } from 'node:path'
import { doubtAt, type Evidence, type Loc } from '../findings/evidence.js'
import { escapeRegExp } from '../syntax/names.js'
import type { Package } from '../workspace/packages/packages.js'
import { toPosix } from '../workspace/paths.js'
import type { Project } from '../workspace/project.js'
import type { Workspace } from './signals.js'

interface Glob extends Loc {
  covers(path: string): boolean
}

/** A wildcard counts as any text, and an alias as any folder. */
function toRegExp(project: Project, path: string, pattern: string): RegExp {
  const [head = '', ...rest] = pattern.split(/[*{[]/)
  const isRelative = head.startsWith('.')
  const prefix = isRelative ? toPosix(resolve(dirname(path), `${head}x`)).slice(0, -1) : head.replace(/^[^/]*/, '')
  const suffix = /\.\w+$/.exec(rest.at(-1) ?? '')?.[0] ?? ''
  const home = isRelative ? '' : `${escapeRegExp(toPosix(project.packageOf(path).folder))}.*`
  return new RegExp(`^${home}${escapeRegExp(prefix)}.*${escapeRegExp(suffix)}$`)
}

/** The filter is tried on each path that a file may have below the folder, with and without its extension. */
function passes(filter: { source: string; flags: string }, file: string): boolean {
  const names = file.split('/')
  const paths = names.flatMap((_, index) =>
    [names.slice(index).join('/')].flatMap((rest) => [rest, rest.replace(/\.\w+$/, '')]),
  )
  try {
    return paths.some((rest) => new RegExp(filter.source, filter.flags).test(`./${rest}`))
  } catch {
    return true
  }
}

const globsOf = (project: Project, root: Package): Glob[] =>
  project.sources(root).flatMap((path) =>
    (project.facts(path)?.globs ?? [])
      .filter(({ pattern }) => pattern[0] !== '!')
      .map(({ pattern, filter, at }) => {
        const test = toRegExp(project, path, pattern)
        return { path, at, covers: (file: string) => test.test(file) && (!filter || passes(filter, file)) }
      }),
  )

/** The patterns that take in one of the files. */
export const globsCovering = ({ project, pack }: Workspace, paths: readonly string[]): Evidence[] =>
  project
    .memo(globsOf, pack.root)
    .filter(({ covers }) => paths.some((path) => covers(toPosix(path))))
    .map((glob) => doubtAt(glob, 'glob'))
