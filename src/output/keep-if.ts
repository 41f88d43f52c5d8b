// Keeps the written batches with which the team's check passes, and undoes the others.
import { setImmediate } from 'node:timers/promises'
import type { FileResult } from '../report/report.js'
import { encode } from '../source/encoding.js'
import { UsageError } from '../source/errors.js'
import { statOf } from '../workspace/paths.js'
import type { Project } from '../workspace/project.js'
import { runTeamCheck } from './team-check.js'
import { checkUnchanged, WriteError, writeTogether, type Step } from './transaction.js'
import { stepsOf } from './write.js'

type Batch = readonly FileResult[]

const changedIn = (batch: Batch): FileResult[] => batch.filter(({ after }) => after !== undefined)

const needs = (batch: Batch, other: Batch): boolean =>
  batch.some(({ globals = [] }) => globals.some(({ path }) => path === other[0]?.path))

export class KeepIf {
  /** Of the files that the run removes. */
  readonly #modes = new Map<string, number | undefined>()
  readonly #written = new Set<Batch>()
  readonly #kept: Batch[] = []
  readonly #refused = new Map<Batch, string>()
  /** The files of generated composables, which are there while a batch needs them. */
  #shared: Batch[] = []
  #output = ''

  /** Has to be made before the batches are written. */
  constructor(
    readonly command: string,
    readonly project: Project,
    batches: readonly Batch[],
    readonly signal: AbortSignal | undefined,
  ) {
    for (const { path, existence } of batches.flat())
      if (existence === 'removed') this.#modes.set(path, statOf(path)?.mode)
  }

  async sift(batches: readonly Batch[]): Promise<FileResult[]> {
    const changed = batches.filter((batch) => changedIn(batch).length)
    for (const batch of changed) this.#written.add(batch)
    this.#shared = changed.filter((batch) => changed.some((other) => needs(other, batch)))
    const own = changed.filter((batch) => !this.#shared.includes(batch))
    if (!own.length || (await this.#passesWith(own))) return batches.flat()

    // What only converts because others have is tried last, and only if those all stay.
    const late = own.filter((batch) => batch.some(({ followsOthers }) => followsOthers))
    await this.#search(
      own.filter((batch) => !late.includes(batch)),
      !late.length,
    )
    const why = this.#refused.size ? 'It only converts after other files, one of which was undone.' : this.#failure()
    for (const batch of late) this.#refused.set(batch, why)
    this.#switchTo(this.#kept)
    return batches.flatMap((batch) =>
      changed.includes(batch) && !this.#written.has(batch) ? this.#undone(batch) : batch,
    )
  }

  /** By halves, so that each batch at fault costs a few runs. Says whether all of these are kept. */
  async #search(batches: readonly Batch[], isKnownToFail: boolean): Promise<boolean> {
    if (!isKnownToFail && (await this.#passesWith([...this.#kept, ...batches]))) {
      this.#kept.push(...batches)
      return true
    }
    const half = batches.length >> 1
    if (half) await this.#search(batches.slice(half), await this.#search(batches.slice(0, half), false))
    else for (const batch of batches) this.#refused.set(batch, this.#failure())
    return false
  }

  #failure(): string {
    return `The conversion was undone, because the command of --keep-if fails with it. It said: ${this.#output}`
  }

  async #passesWith(batches: readonly Batch[]): Promise<boolean> {
    this.#switchTo(batches)
    const output = await runTeamCheck(this.command, this.project.options.cwd, this.signal)
    // Ctrl-C ends the command too, which is no verdict.
    await setImmediate()
    this.signal?.throwIfAborted()
    this.#output = output ?? this.#output
    return output === undefined
  }

  #switchTo(batches: readonly Batch[]): void {
    const wanted = [...this.#shared.filter((shared) => batches.some((batch) => needs(batch, shared))), ...batches]
    const unwanted = [...this.#written].filter((batch) => !wanted.includes(batch))
    const isShared = (batch: Batch): number => Number(this.#shared.includes(batch))
    for (const batch of unwanted.reverse().sort((a, b) => isShared(a) - isShared(b))) this.#write(batch, true)
    for (const batch of wanted) if (!this.#written.has(batch)) this.#write(batch, false)
  }

  #write(batch: Batch, isUndo: boolean): void {
    const changed = changedIn(batch)
    const isThere = ({ existence }: FileResult): boolean => existence !== (isUndo ? 'removed' : 'created')
    try {
      writeTogether(isUndo ? this.#stepsBack(changed) : stepsOf(this.project, changed), () => {
        for (const { path, after = '' } of changed.filter(isThere))
          checkUnchanged(path, isUndo ? after : this.project.read(path).text)
      })
    } catch (error) {
      if (!(error instanceof WriteError)) throw error
      throw new UsageError(
        `--keep-if cannot ${isUndo ? 'undo' : 'redo'} ${this.project.shown(error.path)}: ${error.message}. Its command may not change files. Some conversions are still in place, which \`git status\` shows.`,
      )
    }
    this.#written[isUndo ? 'delete' : 'add'](batch)
  }

  /** The reverse of the order of writing, so the project works wherever the process is stopped. */
  #stepsBack(changed: readonly FileResult[]): Step[] {
    const stepFor = ({ path }: FileResult, text = this.project.read(path).text): Step => ({
      path,
      bytes: encode(text, this.project.read(path)),
      isCreation: false,
    })
    const having = (wanted: FileResult['existence']): FileResult[] =>
      changed.filter(({ existence }) => existence === wanted)
    const shared = having(undefined).filter(({ interim }) => interim !== undefined)
    return [
      ...having('removed').map((result) => ({
        ...stepFor(result),
        isCreation: true,
        mode: this.#modes.get(result.path),
      })),
      ...shared.map((result) => stepFor(result, result.interim)),
      ...[...having(undefined).filter((result) => !shared.includes(result)), ...shared].map((result) =>
        stepFor(result),
      ),
      ...having('created').map(({ path }) => ({ path, bytes: undefined, isCreation: false })),
    ]
  }

  #undone(batch: Batch): FileResult[] {
    const message = this.#refused.get(batch)
    return batch.flatMap((result): FileResult[] => {
      const { path, kind, after, existence } = result
      if (after === undefined) return [result]
      if (existence === 'created' || kind === 'module' || message === undefined) return []
      return [{ path, kind, status: 'skipped', diagnostics: [{ code: 'check-failed', path, at: 0, message }] }]
    })
  }
}
