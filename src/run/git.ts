import { spawnSync } from 'node:child_process'
import { dirname, join } from 'node:path'
import { gitRootOf } from '../project/discovery.js'

/** Knows which files git could not restore if they were overwritten. */
export class WorkTrees {
  readonly #roots = new Map<string, string | undefined>()
  readonly #changes = new Map<string, Set<string> | undefined>()

  /** Gives nothing for a file that is outside git. */
  isDirty(path: string): boolean | undefined {
    const folder = dirname(path)
    if (!this.#roots.has(folder)) this.#roots.set(folder, gitRootOf(folder))
    const root = this.#roots.get(folder)
    if (!root) return undefined
    if (!this.#changes.has(root)) this.#changes.set(root, uncommittedFiles(root))
    return this.#changes.get(root)?.has(path)
  }
}

function uncommittedFiles(root: string): Set<string> | undefined {
  // A configured file monitor is a program of the repository's choosing.
  const args = [
    '-c',
    'core.fsmonitor=false',
    '--no-optional-locks',
    'status',
    '--porcelain',
    '-z',
    '--untracked-files=all',
    '--no-renames',
  ]
  const { status, stdout } = spawnSync('git', args, { cwd: root, encoding: 'utf8', maxBuffer: 1 << 28 })
  return status === 0
    ? new Set(
        stdout
          .split('\0')
          .filter(Boolean)
          .map((line) => join(root, line.slice(3))),
      )
    : undefined
}
