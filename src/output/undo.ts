// A file is only changed if git can give it back.

import { dirname } from 'node:path'
import type { Diagnostic } from '../findings/diagnostic.js'
import type { FileResult } from '../report/report.js'
import { GitFailure, type Repository } from '../workspace/git.js'
import type { Project } from '../workspace/project.js'

/** Why git could not undo a change of the file. Outside a repository there is nobody to ask, which a notice says. */
export function whyNoUndo({ lister }: Project, path: string): Diagnostic | undefined {
  const repository = lister.repositories.around(dirname(path))
  const answer = repository?.isCommitted(path) ?? true
  if (answer === true) return undefined
  if (answer instanceof GitFailure)
    return {
      code: 'git-failed',
      path,
      at: 0,
      message: `Git cannot say whether the file is committed: ${answer.cause}.`,
    }
  const state = repository?.tracks(path) ? 'has changes that are not committed' : 'git does not track it'
  const message = `The file would change, and ${state}, so git could not undo the conversion.`
  return { code: 'uncommitted-changes', path, at: 0, message }
}

/** A new file has nothing to lose, and neither has one that is only added to. */
export const needsUndo = ({ after, existence, isAddition }: FileResult): boolean =>
  after !== undefined && existence !== 'created' && !isAddition

export function heldBackNotice(paths: readonly string[]): string {
  const [first, second] = paths.toSorted()
  const subject = second
    ? `${first} and ${paths.length - 1} more would change, and have`
    : `${first} would change, and has`
  return `${subject} changes that are not committed. Commit and run again, or add --force.`
}

export const ignoredNotice = (path: string): string =>
  `Git ignores ${path}, so a commit would lack it. Add it with \`git add --force\`, or correct .gitignore.`

/** What a team has to know of git once these files are written. */
export function gitNotices(project: Project, results: readonly FileResult[]): string[] {
  const repositoryOf = (path: string): Repository | undefined => project.lister.repositories.around(dirname(path))
  const changed = results.filter(({ after }) => after !== undefined)
  const ignored = changed.filter(({ path, existence }) => existence === 'created' && repositoryOf(path)?.ignores(path))
  return [
    ...(changed.every(({ path }) => repositoryOf(path))
      ? []
      : ['These files are not in a git repository, so there is no undo.']),
    ...ignored.map(({ path }) => ignoredNotice(project.shown(path))),
  ]
}
