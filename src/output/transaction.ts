// The one place that changes, creates or removes a file.

import { randomBytes } from 'node:crypto'
import {
  accessSync,
  closeSync,
  constants,
  copyFileSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  linkSync,
  lstatSync,
  mkdirSync,
  openSync,
  renameSync,
  rmdirSync,
  statSync,
  unlinkSync,
  writeSync,
  type Stats,
} from 'node:fs'
import { dirname, join } from 'node:path'
import { causeOf, stopIfSystemFailed } from '../source/errors.js'
import { readText } from '../workspace/files.js'
import { TEMPORARY_ENDING } from '../workspace/lister.js'

export interface Step {
  /** With no symbolic link at its end. */
  path: string
  /** Missing where the file goes. */
  bytes: Buffer | undefined
  /** The file must not be there yet. */
  isCreation: boolean
  /** For a file that is brought back. */
  mode?: number
}

export class WriteError extends Error {
  /** The files that were changed and could not be put back. */
  stuck: string[] = []

  constructor(
    readonly path: string,
    cause: string,
  ) {
    super(cause)
  }
}

export const isPresent = (path: string): boolean => !!lstatSync(path, { throwIfNoEntry: false })

/** A rename would replace a read-only file without complaint, so that is asked beforehand. */
export function whyUnwritable(path: string): string | undefined {
  try {
    if (!(statSync(path).mode & 0o222)) return 'it is read-only'
    accessSync(path, constants.W_OK)
    accessSync(dirname(path), constants.W_OK)
    return undefined
  } catch (error) {
    stopIfSystemFailed(path, error)
    return causeOf(error)
  }
}

/** For tidying up. A second try is cheap, and a failure must not hide the outcome. */
function tryTwice(work: () => void): boolean {
  for (let count = 0; count < 2; count++) {
    try {
      work()
      return true
    } catch {
      continue
    }
  }
  return false
}

function copyOwnerAndMode(descriptor: number, { uid, gid, mode }: Stats): void {
  for (const copy of [() => fchownSync(descriptor, uid, gid), () => fchmodSync(descriptor, mode & 0o7777)]) {
    try {
      copy()
    } catch (error) {
      // Only root may give a file away, and some file systems have no modes.
      if (!['EPERM', 'EINVAL', 'ENOSYS', 'ENOTSUP'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error
    }
  }
}

/** All new bytes are on disk before the first file changes. From then on it only renames, which needs no free space. */
class Transaction {
  readonly #temporaries: string[] = []
  readonly #folders: string[] = []
  readonly #undo: { path: string; run(): void }[] = []

  stage({ path, bytes, isCreation, mode }: Step): string | undefined {
    if (!bytes) return undefined
    if (isCreation) this.#makeFolder(dirname(path))
    const temporary = this.#temporaryBeside(path)
    const descriptor = openSync(temporary, 'wx')
    try {
      writeWhole(descriptor, bytes)
      const original = statSync(path, { throwIfNoEntry: false })
      if (original) copyOwnerAndMode(descriptor, original)
      else if (mode !== undefined) fchmodSync(descriptor, mode)
      fsyncSync(descriptor)
    } finally {
      closeSync(descriptor)
    }
    return temporary
  }

  apply({ path, isCreation }: Step, staged: string | undefined, isLast: boolean): void {
    if (staged && isCreation) {
      this.#create(path, staged)
      return void this.#undo.push({ path, run: () => unlinkSync(path) })
    }
    if (staged && isLast) return renameSync(staged, path)
    const backup = this.#temporaryBeside(path)
    if (staged) this.#backUp(path, backup)
    if (staged) renameSync(staged, path)
    else renameSync(path, backup)
    this.#undo.push({ path, run: () => renameSync(backup, path) })
  }

  /** Gives the files that stay changed. Every state on the way back is one that works, so it stops at a failure. */
  rollBack(): string[] {
    for (let last = this.#undo.at(-1); last && tryTwice(last.run); last = this.#undo.at(-1)) this.#undo.pop()
    this.tidyUp()
    for (const folder of this.#folders.toReversed()) tryTwice(() => rmdirSync(folder))
    return this.#undo.map(({ path }) => path)
  }

  tidyUp(): void {
    for (const path of this.#temporaries) tryTwice(() => isPresent(path) && unlinkSync(path))
  }

  #temporaryBeside(path: string): string {
    const temporary = join(dirname(path), `.${randomBytes(6).toString('hex')}${TEMPORARY_ENDING}`)
    this.#temporaries.push(temporary)
    return temporary
  }

  #makeFolder(folder: string): void {
    if (isPresent(folder)) return
    this.#makeFolder(dirname(folder))
    mkdirSync(folder)
    this.#folders.push(folder)
  }

  /** Unlike a rename, a hard link fails where another process has just made the file. Not every file system has them. */
  #create(path: string, staged: string): void {
    try {
      linkSync(staged, path)
    } catch {
      if (isPresent(path)) throw new Error('something else created it during the run')
      renameSync(staged, path)
    }
  }

  #backUp(path: string, backup: string): void {
    try {
      linkSync(path, backup)
    } catch {
      copyFileSync(path, backup)
    }
  }
}

/** One call may write only a part, as when the disk fills up. The next one then says why. */
export function writeWhole(descriptor: number, bytes: Buffer): void {
  for (let done = 0; done < bytes.length;) {
    const count = writeSync(descriptor, bytes, done)
    if (!count) throw new Error('only a part could be written')
    done += count
  }
}

export function failingAt<Result>(path: string, work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    throw error instanceof WriteError ? error : new WriteError(path, causeOf(error).replace(/\.$/, ''))
  }
}

/** Takes the steps in order, all or none. `check` runs just before the first file changes, and throws a `WriteError` to stop. */
export function writeTogether(steps: readonly Step[], check: () => void): void {
  const transaction = new Transaction()
  try {
    const staged = steps.map((step) => failingAt(step.path, () => transaction.stage(step)))
    check()
    for (const [index, step] of steps.entries())
      failingAt(step.path, () => transaction.apply(step, staged[index], index === steps.length - 1))
  } catch (error) {
    const stuck = transaction.rollBack()
    if (error instanceof WriteError) error.stuck = stuck
    throw error
  }
  transaction.tidyUp()
}

/** Throws unless the file is still as it was read. */
export function checkUnchanged(path: string, known: string): void {
  const { text, refusal } = failingAt(path, () => readText(path))
  if (refusal || text !== known) throw new WriteError(path, 'it was changed by something else during the run')
}
