// Writes the converted files, one batch at a time.

import { basename } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { GLOB_IMPORTS } from '../facts/globs.js'
import type { Diagnostic } from '../findings/diagnostic.js'
import type { FileResult } from '../report/report.js'
import { encode } from '../source/encoding.js'
import type { Project } from '../workspace/project.js'
import { LateChanges } from './late-changes.js'
import {
  checkUnchanged,
  failingAt,
  isPresent,
  whyUnwritable,
  WriteError,
  writeTogether,
  type Step,
} from './transaction.js'

export const writeFailure = (path: string, cause: string): Diagnostic => ({
  code: 'write-failed',
  path,
  at: 0,
  message: `The file cannot be written: ${cause}.`,
})

/**
 * Modules first gain their composables, then the hosts change, and only then do the old mixins go:
 * the project works wherever the process is stopped.
 */
export function stepsOf(project: Project, changed: readonly FileResult[]): Step[] {
  const stepFor = ({ path, existence }: FileResult, text = ''): Step => ({
    path,
    bytes: existence === 'removed' ? undefined : encode(text, project.read(path)),
    isCreation: existence === 'created',
  })
  const shared = changed.filter(({ interim }) => interim !== undefined)
  const early = shared.filter(({ path, interim }) => interim !== project.read(path).text)
  const late = [...changed.filter(({ interim }) => interim === undefined), ...shared.toReversed()]
  return [
    ...early.map((result) => stepFor(result, result.interim)),
    ...late.filter(({ after, interim }) => after !== interim).map((result) => stepFor(result, result.after)),
  ].sort((a, b) => Number(!a.bytes) - Number(!b.bytes))
}

/** The results of a batch that cannot be written. */
function withheld(results: readonly FileResult[], { path: cause, message: why, stuck }: WriteError): FileResult[] {
  return results.map((result): FileResult => {
    const { path, kind, after } = result
    if (after === undefined) return result
    const state = stuck.includes(path) ? 'was written and could not be restored' : 'was left as it was'
    const diagnostic: Diagnostic =
      path === cause && !stuck.includes(path)
        ? writeFailure(path, why)
        : {
            code: 'write-failed',
            path,
            at: 0,
            message: `The file ${state}, because it depends on ${basename(cause)}: ${why}.`,
            related: [{ path: cause, at: 0, note: 'is in the file that cannot be written' }],
          }
    return { path, kind, status: 'failed', diagnostics: [diagnostic] }
  })
}

class BatchWriter {
  readonly #lateChanges: LateChanges
  readonly #failures = new Map<string, WriteError>()

  constructor(readonly project: Project) {
    this.#lateChanges = new LateChanges(project)
  }

  write(results: readonly FileResult[]): FileResult[] {
    const changed = results.filter(({ after }) => after !== undefined)
    try {
      if (changed.length) writeTogether(stepsOf(this.project, changed), () => this.#check(changed))
    } catch (error) {
      if (!(error instanceof WriteError)) throw error
      for (const { path } of changed) this.#failures.set(path, new WriteError(path, error.message))
      return withheld(results, error)
    }
    for (const { path, after = '' } of changed) this.#lateChanges.noteWritten(path, after)
    return [...results]
  }

  /** Asks again all that the batch rests on. */
  #check(changed: readonly FileResult[]): void {
    const own = new Map(changed.map((result) => [result.path, result]))
    const imported = changed.flatMap(({ globals = [] }) => globals.map(({ path }) => path))
    for (const path of imported) {
      const failure = this.#failures.get(path)
      if (failure) throw failure
    }
    const [removal] = changed.filter(({ removes }) => removes?.length)
    const words = [...changed.flatMap(({ removes = [] }) => removes), ...GLOB_IMPORTS]
    const user = removal && failingAt(removal.path, () => this.#lateChanges.findNaming(words))
    if (user && !own.has(user))
      throw new WriteError(user, 'it was added or changed during the run, and may use what would be removed')
    for (const path of new Set([...own.keys(), ...imported, ...changed.flatMap(({ restsOn = [] }) => restsOn)])) {
      if (own.get(path)?.existence === 'created') {
        if (failingAt(path, () => isPresent(path)))
          throw new WriteError(path, 'something else created it during the run')
        continue
      }
      checkUnchanged(path, this.#lateChanges.knownText(path))
      const obstacle = own.has(path) ? failingAt(path, () => whyUnwritable(path)) : undefined
      if (obstacle) throw new WriteError(path, obstacle)
    }
  }
}

/** Each batch is written wholly or not at all. The files of one that is not have failed in the results. */
export async function writeBatches(
  project: Project,
  batches: readonly FileResult[][],
  signal: AbortSignal | undefined,
): Promise<FileResult[][]> {
  const writer = new BatchWriter(project)
  const written: FileResult[][] = []
  for (const results of batches) {
    // A signal only arrives while the event loop runs.
    if (signal && results.some(({ after }) => after !== undefined)) await setImmediate()
    signal?.throwIfAborted()
    written.push(writer.write(results))
  }
  return written
}
