// The batches that are still to convert. What held a component back may be gone once others are converted, so it comes
// up again whenever texts have changed. That leaves a second run nothing to do.
import type { Diagnostic } from '../findings/diagnostic.js'
import { importersOf, usersOf } from '../graph/modules.js'
import type { FileResult } from '../report/report.js'
import type { Package } from '../workspace/packages/packages.js'
import { Project } from '../workspace/project.js'
import { BatchConversion } from './convert-batch.js'
import { globalsFiles } from './generated-files.js'
import { chosenIdioms, takeUpIdioms } from './idioms.js'
import { mayHaveScriptSource } from './inline-scripts.js'
import { offsetBefore, placedBack, remembered } from './lowering.js'
import { bystanders, rehearse } from './rehearsal.js'
import { holdsBack, isChanged, Results } from './results.js'
import { Round } from './round.js'
import { Session } from './session.js'

/** The results of one batch, and the files that it answers for. */
interface Finished {
  paths: readonly string[]
  results: readonly FileResult[]
}

export class Worklist implements Iterable<BatchConversion> {
  results = new Results()
  isInFirstRound = true
  /** For each file, the findings of the last look at it. Where that left it as it was, they point into its final text. */
  readonly standing = new Map<string, readonly Diagnostic[]>()
  #round: Round
  /** The results from before the texts of this round, and those that have come since. */
  #settled = new Results()
  #finished: Finished[] = []
  readonly #done = new Set<string>()
  readonly #changed = new Set<string>()
  /** The components that turned out to need their `<script src>`. */
  readonly #apart = new Set<string>()
  /** The files whose batch has to wait for the new text of another batch's file. */
  readonly #waiting = new Set<string>()

  constructor(
    readonly session: Session,
    paths: readonly string[],
    readonly onProgress?: (done: number, total: number) => void,
    /** What has been done to the texts beforehand. A file that could not take it is left alone. */
    earlier: readonly FileResult[][] = [],
  ) {
    for (const batch of earlier) this.results.add(batch)
    const open = paths.filter((path) => this.results.of(path)?.status !== 'skipped')
    this.#round = earlier.length ? this.#roundFor(open) : new Round(session.run, session.source, paths, this.#apart)
  }

  *[Symbol.iterator](): Generator<BatchConversion> {
    // Each round moves an option or a component for good, or puts a script back for good, so this ends.
    for (let round: Round | undefined = this.#round; round; round = this.#nextRound()) {
      const isFirst = this.isInFirstRound
      const { session, paths } = (this.#round = round)
      let workspace: Package | undefined
      for (const [index, path] of paths.entries()) {
        if (this.#done.has(path)) continue
        const { root } = session.project.packageOf(path)
        if (root !== workspace && workspace) session.releaseTrees()
        if (root !== workspace) session.run.debug?.indexed({ project: session.project, pack: root })
        workspace = root
        yield new BatchConversion(session, path)
        if (isFirst && index + 1 < paths.length) this.onProgress?.(index + 1, paths.length)
      }
      if (isFirst && paths.length) this.onProgress?.(paths.length, paths.length)
      session.releaseTrees()
      this.isInFirstRound = false
    }
  }

  finish({ paths }: BatchConversion, all: readonly FileResult[]): void {
    const round = this.#round
    const own = paths.filter((path) => !this.#done.has(path))
    const results = all.filter((result) => isChanged(result) || !this.#done.has(result.path))
    for (const path of round.misplacedScripts(own, results)) this.#apart.add(path)
    if (results.some((result) => isChanged(result) && this.#changed.has(result.path)))
      for (const path of own) this.#waiting.add(path)
    else this.#take({ paths: own, results: round.raise(results) })
    for (const path of paths) {
      this.#done.add(path)
      if (path.endsWith('.vue')) round.session.project.release(path)
    }
  }

  #take(finished: Finished): void {
    const { results } = finished
    const [{ source }, { project }] = [this.session, this.#round]
    this.#finished.push(finished)
    for (const result of results) {
      if (isChanged(result)) this.#changed.add(result.path)
      this.standing.set(result.path, isChanged(result) ? [] : result.diagnostics)
    }
    const wayBack = remembered((place) => project.originalOffset(place))
    const isNew = (result: FileResult): boolean => results.some(isChanged) || !this.results.of(result.path)
    const later = (result: FileResult): FileResult => ({
      ...placedBack(result, wayBack),
      followsOthers: isChanged(result),
    })
    this.results.add(project === source ? results : results.filter(isNew).map(later))
  }

  #nextRound(): Round | undefined {
    const misplaced = [...this.#round.inlined.keys()].filter((path) => this.#apart.has(path))
    return misplaced.length ? this.#withScriptsApart(misplaced) : (this.#withNewTexts() ?? this.#withIdioms())
  }

  /** Takes back the batches that saw a script inside one of these components. */
  #withScriptsApart(components: readonly string[]): Round {
    const { session, project, paths } = this.#round
    const affected = new Set(components.flatMap((path) => [path, ...importersOf(session.source, path)]))
    // A script apart from its template may serve any other, so its `$refs` then reach whatever has a ref on it.
    const hasRefOnIt = (path: string): boolean =>
      usersOf(session.source, path, 'default', false).some(({ kind }) => kind === 'ref')
    const kept = this.#finished.filter((batch) => !batch.paths.some((path) => affected.has(path) || hasRefOnIt(path)))
    this.#restartFrom(this.#settled.copy())
    for (const batch of kept) {
      this.#take(batch)
      for (const path of batch.paths) this.#done.add(path)
    }
    return new Round(session.run, project, paths, this.#apart)
  }

  #withNewTexts(): Round | undefined {
    const paths = this.#changed.size ? [...new Set([...this.#heldBack(), ...this.#waiting])] : []
    return paths.length && (this.#waiting.size || !this.#staysHeldBack(paths)) ? this.#roundFor(paths) : undefined
  }

  #staysHeldBack(paths: readonly string[]): boolean {
    const emptied = bystanders(this.results, paths)

    if (emptied.length < paths.length) return false
    const standing = rehearse(this.session.run, this.#projectNow(emptied), paths, this.results)
    for (const { path, diagnostics } of standing ?? []) this.standing.set(path, diagnostics)
    return !!standing
  }

  /** What an idiom takes away may have held a component or another idiom back, so a round follows each change. */
  #withIdioms(): Round | undefined {
    const { run, source } = this.session
    if (!chosenIdioms(run.options).size) return undefined
    const now = new Session(run, this.#changed.size ? this.#projectNow() : this.#round.project)
    const changed = takeUpIdioms(this.results, now, source)
    now.releaseTrees()
    return changed.length ? this.#roundFor(this.#heldBack()) : undefined
  }

  /** The run on the project as all results leave it. */
  finished(): Session {
    return new Session(this.session.run, this.results.all.some(isChanged) ? this.#projectNow() : this.session.source)
  }

  #roundFor(paths: readonly string[]): Round {
    const project = this.#projectNow()
    this.#settled = this.results.copy()
    this.#restartFrom(this.results)
    this.#apart.clear()
    return new Round(this.session.run, project, paths, this.#apart)
  }

  /** The project with the texts of all results so far. */
  #projectNow(emptied: readonly string[] = []): Project {
    const { source } = this.session
    const { all } = this.results
    // A file that is removed counts as empty.
    const texts = [...all, ...globalsFiles(all, this.session)].flatMap(({ path, after }) =>
      after === undefined ? [] : [[path, after] as const],
    )
    source.releaseAll()
    const changed = new Map([...texts, ...emptied.map((path) => [path, ''] as const)])
    const wayBack = remembered(({ path, at }) => offsetBefore(source.read(path).text, changed.get(path) ?? '', at))
    return source.withTexts(changed, wayBack)
  }

  #restartFrom(results: Results): void {
    this.results = results
    this.#finished = []
    for (const paths of [this.#done, this.#changed, this.#waiting]) paths.clear()
  }

  #heldBack(): string[] {
    const { selection, options, source } = this.session
    const mayGoOn = (result: FileResult): boolean =>
      result.diagnostics.some(holdsBack) ||
      (!isChanged(result) && !!options.scriptSetup && mayHaveScriptSource(source, result.path))
    // The script of a target's `<script src>` need not be a target itself.
    const isWanted = ({ path, kind }: FileResult): boolean => selection.targets.has(path) || kind === 'component'
    return this.results.all
      .filter((result) => result.existence !== 'removed' && isWanted(result) && mayGoOn(result))
      .map(({ path }) => path)
  }
}
