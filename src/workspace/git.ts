// Asks git. A question that git fails to answer gives the failure, and never an empty answer.

import { spawnSync } from 'node:child_process'
import { basename, dirname, join, relative } from 'node:path'
import { causeOf } from '../source/errors.js'
import { getOrAdd } from '../syntax/collections.js'
import { words } from '../syntax/names.js'
import { readText } from './files.js'
import { statOf } from './paths.js'

export class GitFailure {
  constructor(readonly cause: string) {}
}

export interface TrackedFile {
  /** Of its content in the index. */
  hash: string
  isSubmodule: boolean
  /** `git status` does not look at it: it is marked `assume-unchanged` or `skip-worktree`. */
  isOverlooked: boolean
}

/** A hook sets these for its own repository, and a submodule is another. */
const REDIRECTS = words('GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE GIT_COMMON_DIR GIT_OBJECT_DIRECTORY GIT_PREFIX')

const records = (output: string): string[] => output.split('\0').filter(Boolean)

/** One work tree. */
export class Repository {
  #tracked: Map<string, TrackedFile> | GitFailure | undefined
  #trackedFolders: Set<string> | undefined
  #modified: Set<string> | GitFailure | undefined

  constructor(readonly root: string) {}

  tracked(): ReadonlyMap<string, TrackedFile> | GitFailure {
    return (this.#tracked ??= this.#readIndex())
  }

  /** Whether it tracks the file, or one in the folder. */
  tracks(path: string): boolean {
    const tracked = this.tracked()
    if (tracked instanceof GitFailure) return false
    if (!this.#trackedFolders) {
      const folders = (this.#trackedFolders = new Set([this.root]))
      for (const file of tracked.keys())
        for (let up = dirname(file); !folders.has(up); up = dirname(up)) folders.add(up)
    }
    return tracked.has(path) || this.#trackedFolders.has(path)
  }

  /** Whether the last commit holds the file as it is. */
  isCommitted(path: string): boolean | GitFailure {
    const [tracked, modified] = [this.tracked(), (this.#modified ??= this.#readStatus())]
    if (tracked instanceof GitFailure) return tracked
    if (modified instanceof GitFailure) return modified
    const entry = tracked.get(path)
    if (!entry || modified.has(path)) return false
    if (!entry.isOverlooked) return true
    const hash = this.#ask(['hash-object', '--', relative(this.root, path)])
    return hash instanceof GitFailure ? hash : hash.trim() === entry.hash
  }

  /** Whether `git add` would leave a new file out. */
  ignores(path: string): boolean {
    return !(this.#ask(['check-ignore', '--quiet', '--', relative(this.root, path)]) instanceof GitFailure)
  }

  commitOf(ref: string): string | GitFailure {
    const hash = this.#ask(['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`])
    return hash instanceof GitFailure ? hash : hash.trim()
  }

  /** The files in which the work tree differs from a commit, new ones included. */
  changedSince(commit: string): string[] | GitFailure {
    const changed = this.#ask([
      'diff',
      '--name-only',
      '-z',
      '--no-renames',
      '--no-ext-diff',
      '--ignore-submodules=all',
      commit,
      '--',
    ])
    const added = this.#ask(['ls-files', '-z', '--others', '--exclude-standard'])
    if (changed instanceof GitFailure) return changed
    return added instanceof GitFailure ? added : records(changed + added).map((path) => join(this.root, path))
  }

  /** Those of the files that the commit holds. */
  contentsAt(commit: string, paths: readonly string[]): Map<string, Buffer> | GitFailure {
    const tree = this.#ask(['ls-tree', '-r', '-z', commit])
    if (tree instanceof GitFailure) return tree
    const wanted = new Set(paths)
    const blobs = records(tree)
      .map((record) => ({ head: record.split(/\s/, 3), path: join(this.root, record.slice(record.indexOf('\t') + 1)) }))
      .filter(({ head: [, type], path }) => type === 'blob' && wanted.has(path))
    const output = this.#run(['cat-file', '--batch'], blobs.map(({ head }) => `${head[2]}\n`).join(''))
    if (output instanceof GitFailure) return output
    let at = 0
    return new Map(
      blobs.map(({ path }) => {
        const from = output.indexOf('\n', at) + 1
        const size = Number(output.toString('latin1', at, from).split(' ')[2])
        at = from + size + 1
        return [path, output.subarray(from, from + size)]
      }),
    )
  }

  #readIndex(): Map<string, TrackedFile> | GitFailure {
    const output = this.#ask(['ls-files', '-z', '-v', '--stage'])
    if (output instanceof GitFailure) return output
    return new Map(
      records(output).map((record) => {
        const tab = record.indexOf('\t')
        const [tag, mode, hash = ''] = record.slice(0, tab).split(' ')
        const entry = { hash, isSubmodule: mode === '160000', isOverlooked: tag !== 'H' }
        return [join(this.root, record.slice(tab + 1)), entry]
      }),
    )
  }

  #readStatus(): Set<string> | GitFailure {
    const output = this.#ask(['status', '--porcelain', '-z', '-uno', '--ignore-submodules=all', '--no-renames'])
    return output instanceof GitFailure
      ? output
      : new Set(records(output).map((record) => join(this.root, record.slice(3))))
  }

  #ask(args: readonly string[]): string | GitFailure {
    const output = this.#run(args)
    return output instanceof GitFailure ? output : output.toString()
  }

  #run(args: readonly string[], input?: string): Buffer | GitFailure {
    const inherited = Object.entries(process.env).filter(([name]) => !REDIRECTS.has(name))
    // A configured file monitor is a program of the repository's choosing.
    const { status, stdout, stderr, error } = spawnSync(
      'git',
      ['-c', 'core.fsmonitor=false', '--no-optional-locks', ...args],
      {
        cwd: this.root,
        // Where `.git` is damaged, git would otherwise answer for a repository further up.
        env: { ...Object.fromEntries(inherited), GIT_CEILING_DIRECTORIES: dirname(this.root) },
        input,
        maxBuffer: 1 << 29,
      },
    )
    if (error) return new GitFailure(`git cannot be run: ${causeOf(error)}`)
    return status === 0
      ? stdout
      : new GitFailure(stderr.toString().trim().split('\n')[0] || `\`git ${args[0]}\` failed`)
  }
}

export class Repositories {
  readonly #byFolder = new Map<string, Repository | undefined>()

  /** The innermost one that holds the folder. */
  around(folder: string): Repository | undefined {
    return getOrAdd(this.#byFolder, folder, () => {
      if (statOf(join(folder, '.git'))) return new Repository(folder)
      return dirname(folder) === folder ? undefined : this.around(dirname(folder))
    })
  }
}

/** Whether the folder is a checkout that `git worktree add` made. A submodule has a `.git` file too. */
export function isLinkedWorktree(folder: string): boolean {
  const path = join(folder, '.git')
  return !!statOf(path)?.isFile() && basename(dirname(readText(path).text.trim().replaceAll('\\', '/'))) === 'worktrees'
}
