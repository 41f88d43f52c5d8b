// Only a file that would change is held back by uncommitted work.

import type { Problem } from '../findings/problem.js'
import { GLOBALS_MARK } from '../project/globals-file.js'
import type { FileResult } from '../report/report.js'
import { WorkTrees } from './git.js'
import type { PlainOptions } from './open.js'

/** The files that the tool only adds to lose nothing. */
const isOnlyAddedTo = ({ existence, after }: FileResult): boolean =>
  existence === 'created' || !!after?.includes(GLOBALS_MARK)

export function uncommittedChanges(
  results: readonly FileResult[],
  { write, force }: PlainOptions,
  workTrees: WorkTrees,
): Problem[] {
  return (write && !force ? results : [])
    .filter((result) => result.after !== undefined && !isOnlyAddedTo(result) && workTrees.isDirty(result.path))
    .map(({ path }) => ({
      code: 'uncommitted-changes',
      path,
      at: 0,
      message: 'The file would change, and has changes that are not committed, so git could not undo the conversion.',
    }))
}

export function heldBackNotice(paths: readonly string[]): string {
  const [first, second] = paths.toSorted()
  const subject = second
    ? `${first} and ${paths.length - 1} more would change, and have`
    : `${first} would change, and has`
  return `${subject} changes that are not committed. Commit and run again, or add --force.`
}
