import { dirname, join, resolve } from 'node:path'
import type { Diagnostic } from '../findings/diagnostic.js'
import { whyUnwritable } from '../output/transaction.js'
import { writeFailure } from '../output/write.js'
import { createIgnoreTest, findTargets } from '../workspace/discovery.js'
import { gitRootOf, isInside, realPath, statOf } from '../workspace/paths.js'
import { Project, type ProjectSettings } from '../workspace/project.js'
import { aliasesFrom } from '../workspace/resolve/aliases.js'
import type { Selection } from '../workspace/selection.js'
import { Trust } from '../workspace/trust.js'
import type { ProjectOptions } from './options.js'
import { ignoreComment, unreadableManifest } from './targets.js'

/** The options that can cross to a worker thread. */
export type PlainOptions = Omit<ProjectOptions, 'onProgress' | 'onChange' | 'signal'>

export const workingFolder = ({ cwd }: PlainOptions): string => realPath(resolve(cwd ?? '.'))

/** Finds the files to convert and the project around them. */
export function openProject(
  options: PlainOptions,
  settings: Pick<ProjectSettings, 'signals' | 'readAhead' | 'store' | 'freezesFacts' | 'isForCheck'>,
): { project: Project; selection: Selection } {
  const cwd = workingFolder(options)
  const paths = options.paths?.length ? options.paths : ['.']
  const aliases = aliasesFrom(options.aliases, cwd)
  const project = new Project({
    cwd,
    aliases,
    trust: new Trust(options.trust ?? [], !!options.trustAll, cwd),
    ...settings,
  })
  for (const path of paths)
    if (statOf(resolve(cwd, path))?.isDirectory()) project.treatAsRoot(realPath(resolve(cwd, path)))
  const isIgnored = createIgnoreTest(options.ignore ?? [], cwd)
  const targets = findTargets(paths, cwd, project.lister).filter((path) => !isIgnored(path))
  project.include(targets)

  // The repositories of the paths as they were given, before any link is followed.
  const repositories = paths.map((path) => gitRootOf(resolve(cwd, path))).map((root) => root && realPath(root))
  const isOutside = (path: string): boolean =>
    repositories.every((root) => root && root !== project.lister.repositories.around(dirname(path))?.root)
  const withheld = new Map<string, Diagnostic>()
  const obstacleFor = (path: string): Diagnostic | undefined => {
    if (withheld.has(path)) return withheld.get(path)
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
        message:
          'The file is outside the repository, or in another one inside it, so git could not undo the conversion.',
      }
    const cause = options.write ? whyUnwritable(path) : undefined
    return (
      ignoreComment(project, path) ??
      unreadableManifest(project, path) ??
      (cause === undefined ? undefined : writeFailure(path, cause))
    )
  }
  const whyNotAddTo = (path: string): string | undefined => {
    if (isIgnored(path)) return 'it is excluded by `--ignore`'
    if (options.write && !options.force && isOutside(path)) return 'it is outside the repository'
    if (withheld.has(path)) return 'git could not undo that'
    if (!statOf(path)) return undefined
    return ignoreComment(project, path) ? 'it has an ignore comment' : whyUnwritable(path)
  }
  const closedFolders = [...project.lister.closedFolders]
    .filter(
      ([folder]) => paths.some((path) => isInside(resolve(cwd, path), folder)) && !isIgnored(join(folder, 'A.vue')),
    )
    .map(([path, cause]): Diagnostic => ({
      code: 'unreadable-file',
      path,
      at: 0,
      message: `The folder cannot be read: ${cause}.`,
    }))
  return { project, selection: { targets: new Set(targets), closedFolders, obstacleFor, whyNotAddTo, withheld } }
}
