// The project's files in a commit and in the working tree.
import { join, relative } from 'node:path'
import { decode } from '../source/encoding.js'
import { UsageError } from '../source/errors.js'
import { readText } from '../workspace/files.js'
import { GitFailure, Repository } from '../workspace/git.js'
import { gitRootOf, statOf, toPosix } from '../workspace/paths.js'
import type { Side } from './protocol.js'

function answered<Answer>(answer: Answer | GitFailure): Answer {
  if (answer instanceof GitFailure) throw new UsageError(`verify has to ask git, which failed: ${answer.cause}`)
  return answer
}

export class Sides {
  readonly root: string
  readonly commit: string
  /** The files that differ, or that only one side has. */
  readonly changed: ReadonlySet<string>
  readonly #before = new Map<string, string>()

  constructor(cwd: string, ref: string, isWanted: (path: string) => boolean) {
    const root = gitRootOf(cwd)
    if (!root) throw new UsageError('verify compares with a commit, and this folder is in no git repository.')
    const repository = new Repository((this.root = root))
    answered(repository.tracked())
    const commit = repository.commitOf(ref)
    if (commit instanceof GitFailure) throw new UsageError(`git knows no commit "${ref}". Name one with --against.`)
    this.commit = commit
    const paths = answered(repository.changedSince(commit)).filter(isWanted)
    const contents = answered(repository.contentsAt(commit, paths))
    for (const [path, bytes] of contents) this.#before.set(path, decode(bytes).text)
    this.changed = new Set(paths)
  }

  has(path: string, side: Side): boolean {
    return side === 'before' && this.changed.has(path) ? this.#before.has(path) : !!statOf(path)?.isFile()
  }

  read(path: string, side: Side): string {
    return side === 'before' && this.changed.has(path) ? (this.#before.get(path) ?? '') : readText(path).text
  }

  /** A path that is the same in every checkout. */
  portable(path: string): string {
    return toPosix(join('/', relative(this.root, path)))
  }
}
