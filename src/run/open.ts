import { realpathSync } from 'node:fs'
import { resolve } from 'node:path'
import type { Problem } from '../findings/problem.js'
import type { Alias } from '../project/aliases.js'
import { createIgnoreTest, findTargets, gitRootOf, isInside, statOf } from '../project/discovery.js'
import { Project } from '../project/project.js'
import type { ProjectOptions } from './run-options.js'
import { ignoreComment, type Selection } from './targets.js'
import { unwritable } from './write.js'

/** The options that can cross to a worker thread. */
export type PlainOptions = Omit<ProjectOptions, 'onProgress' | 'onChange' | 'signal'> & {
  /** The files that an earlier try of this run failed on. */
  failures?: readonly Problem[]
}

export const workingFolder = ({ cwd }: PlainOptions): string => realpathSync(resolve(cwd ?? '.'))

export const aliasesFrom = (table: ProjectOptions['aliases'], cwd: string): Alias[] =>
  Object.entries(table ?? {}).map(([prefix, target]) =>
    prefix.includes('*') && target.includes('*')
      ? [prefix, resolve(cwd, target)]
      : [prefix.replace(/\/\*?$/, ''), resolve(cwd, target.replace(/\/\*$/, ''))],
  )

/** Finds the files to convert and the project around them. `later` is for a pass over texts that are not written yet. */
export function openProject(
  options: PlainOptions,

  later: Pick<Project['options'], 'overlay' | 'previous' | 'readAhead' | 'isForCheck'> = {},
): { project: Project; selection: Selection } {
  const cwd = workingFolder(options)
  const paths = options.paths?.length ? options.paths : ['.']
  const aliases = aliasesFrom(options.aliases, cwd)
  const project = new Project({ cwd, aliases, ...later })
  for (const path of paths)
    if (statOf(resolve(cwd, path))?.isDirectory()) project.treatAsRoot(realpathSync(resolve(cwd, path)))
  const isIgnored = createIgnoreTest(options.ignore ?? [], cwd)
  const targets = findTargets(paths, cwd, project.lister).filter((path) => !isIgnored(path))
  project.include(targets)

  // The repositories of the paths as they were given, before any link is followed.
  const repositories = paths.map((path) => gitRootOf(resolve(cwd, path))).map((root) => root && realpathSync(root))
  const isOutside = (path: string): boolean => repositories.every((root) => root && !isInside(root, path))

  const obstacleFor = (path: string): Problem | undefined => {
    const failure = options.failures?.find((problem) => problem.path === path)
    if (failure) return failure
    const { refusal } = project.read(path)
    if (refusal) return { code: refusal.code, path, at: refusal.offset, message: refusal.message }
    if (isIgnored(path)) return { code: 'ignored', path, at: 0, message: 'The file is excluded by `--ignore`.' }
    const origin = project.generatedBy(path)
    if (origin) return { code: 'generated-file', path, at: 0, message: `The file is left alone, because ${origin}.` }
    if (options.write && !options.force && isOutside(path))
      return {
        code: 'outside-repository',
        path,
        at: 0,
        message: 'The file is outside the repository, so git could not undo the conversion.',
      }
    return ignoreComment(project, path) ?? (options.write ? unwritable(path) : undefined)
  }
  const mayAddTo = (path: string): boolean =>
    !isIgnored(path) &&
    !(options.write && !options.force && isOutside(path)) &&
    (!project.exists(path) || !ignoreComment(project, path))
  return { project, selection: { targets: new Set(targets), obstacleFor, mayAddTo } }
}
