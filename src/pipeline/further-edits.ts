// What a run does beyond converting: it rewrites specs, runs the team's transforms, and asks git. Each can fail for a
// file that converts well, so each is tried on a batch before the batch counts.
import { basename, resolve } from 'node:path'
import type { FindingCode } from '../findings/catalogue.js'
import type { Diagnostic } from '../findings/diagnostic.js'
import type { TeamTransforms } from '../output/team-transforms.js'
import { heldBackNotice, needsUndo, whyNoUndo } from '../output/undo.js'
import type { FileResult } from '../report/report.js'
import { UsageError } from '../source/errors.js'
import type { SpecUpdate } from '../specs/risks/remedies.js'
import { globalsFiles } from './generated-files.js'
import { workingFolder } from './open.js'
import type { Results } from './results.js'
import type { Session } from './session.js'
import type { SpecRewriter } from './update-specs.js'

const updatesOf = (results: readonly FileResult[]): SpecUpdate[] =>
  results.flatMap(({ specUpdates = [] }) => specUpdates)

const takesTransforms = (result: FileResult): boolean =>
  result.kind !== 'module' && ['converted', 'partial'].includes(result.status)

export class FurtherEdits {
  #specs: SpecRewriter | undefined

  static async load(session: Session): Promise<FurtherEdits> {
    const { options, notices } = session
    const paths = options.verdictsOnly
      ? []
      : (options.transform ?? []).map((path) => resolve(workingFolder(options), path))
    // This loads jscodeshift.
    const team = paths.length ? await import('../output/team-transforms.js') : undefined
    return new FurtherEdits(session, await team?.TeamTransforms.load(paths, notices))
  }

  constructor(
    readonly session: Session,
    readonly team: TeamTransforms | undefined,
  ) {}

  /** Why files of this batch, or files that would change with it, cannot be changed. */
  async findFaults(batch: readonly FileResult[], earlier: Results): Promise<Diagnostic[]> {
    const specs = new Set(updatesOf(batch).map(({ path }) => path))
    const updates = specs.size ? updatesOf([...earlier.all, ...batch]).filter(({ path }) => specs.has(path)) : []
    const { files, failures } = await this.#rewriteSpecs(updates)
    const lost = this.#cannotBeUndone(
      batch,
      files.map(({ result }) => result),
    )
    if (lost.length) return lost
    const transformed = await this.#transform(batch)
    return [...failures, ...transformed.flatMap((outcome) => ('code' in outcome ? [outcome] : []))]
  }

  /** Makes the edits. Every batch has been tried, so a failure now ends the run. */
  async apply(results: Results): Promise<void> {
    const converted = results.all
    const { files, failures } = await this.#rewriteSpecs(updatesOf(converted))
    for (const outcome of await this.#transform(converted)) {
      if ('code' in outcome) failures.push(outcome)
      else results.replace(outcome)
    }
    if (failures.length) throw new UsageError(failures.map(({ message }) => message).join('\n'))
    for (const { result, specs } of files) {
      const causes = converted.filter(({ specUpdates }) => specUpdates?.some(({ path }) => specs.includes(path)))
      results.add([result], [...specs, ...causes.map(({ path }) => path)])
    }
  }

  #cannotBeUndone(batch: readonly FileResult[], specs: readonly FileResult[]): Diagnostic[] {
    const { options, source } = this.session
    if (!options.write || options.force) return []
    return [...batch, ...specs, ...globalsFiles(batch, this.session)]
      .filter(needsUndo)
      .flatMap(({ path }) => whyNoUndo(source, path) ?? [])
  }

  async #rewriteSpecs(updates: readonly SpecUpdate[]): Promise<ReturnType<SpecRewriter['rewrite']>> {
    if (!updates.length) return { files: [], failures: [] }
    this.#specs ??= new (await import('./update-specs.js')).SpecRewriter(this.session)
    return this.#specs.rewrite(updates)
  }

  async #transform(results: readonly FileResult[]): Promise<(FileResult | Diagnostic)[]> {
    const outcomes: (FileResult | Diagnostic)[] = []
    for (const result of results.filter(takesTransforms)) {
      const after = result.after === undefined ? undefined : await this.team?.apply(result.path, result.after)
      if (after !== undefined) outcomes.push(typeof after === 'string' ? { ...result, after } : after)
    }
    return outcomes
  }
}

/** Tells of the files that the run had to leave out, and fails it where git or a folder could not be read. */
export function reportWithheld({ selection, notices, source }: Session, results: Results): void {
  const withheld = [...selection.withheld.values()]
  const withCode = (wanted: FindingCode): Diagnostic[] => withheld.filter(({ code }) => code === wanted)
  for (const { path, message } of withCode('spec-at-risk')) notices.add(`${basename(path)}: ${message}`)
  const uncommitted = withCode('uncommitted-changes').map(({ path }) => source.shown(path))
  if (uncommitted.length) notices.add(heldBackNotice(uncommitted))
  // Where git fails, a file that only would have changed along with others has to fail the run too.
  for (const diagnostic of [...selection.closedFolders, ...withCode('git-failed')])
    if (results.of(diagnostic.path)?.status !== 'failed')
      results.replace({ path: diagnostic.path, kind: 'module', status: 'failed', diagnostics: [diagnostic] })
}
