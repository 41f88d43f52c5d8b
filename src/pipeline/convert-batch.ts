import type { Diagnostic } from '../findings/diagnostic.js'
import type { FileResult } from '../report/report.js'
import { SourceError, UsageError } from '../source/errors.js'
import type { SourceFile } from '../source/file.js'
import { tooDeep } from '../source/script.js'
import { Attempts } from './attempts.js'
import { findBatch } from './batches.js'
import { lostMessages } from './extracted-messages.js'
import type { Session } from './session.js'
import { ignoreComment } from './targets.js'

const DEPENDS_ON_MAJOR: Pick<Diagnostic, 'code' | 'message'> = {
  code: 'unknown-version',
  message: 'This converts differently for Vue 2.7 and Vue 3, and nothing says which of them it runs on.',
}

function failure(
  path: string,
  { code, message, offset }: Pick<SourceError, 'message' | 'offset'> & Pick<Diagnostic, 'code'>,
): FileResult {
  const status = code === 'internal-error' ? 'skipped' : 'failed'
  return { path, kind: 'component', status, diagnostics: [{ code, path, at: offset, message }] }
}

/** The file, or its results where there is nothing to analyse. */
function open({ project, selection }: Session, path: string): SourceFile | FileResult[] {
  const obstacle = project.generatedBy(path) && selection.obstacleFor(path)
  if (obstacle)
    return [
      { path, kind: 'module', status: 'unchanged', diagnostics: obstacle.code === 'generated-file' ? [obstacle] : [] },
    ]
  const file = project.parse(path)
  const { refusal, text } = project.read(path)
  if (file instanceof SourceError) {
    // A script that does not parse is only a component's if it says so.
    const isComponent =
      path.endsWith('.vue') ||
      file.code === 'unreadable-file' ||
      /defineComponent|Vue\.extend|\b(methods|computed)\s*:/.test(text)
    return isComponent ? [failure(path, refusal ?? file)] : []
  }
  return refusal && text.length && !file.blocks.length && file.isSfc ? [failure(path, refusal)] : file
}

export interface ConvertedBatch {
  paths: readonly string[]
  results: FileResult[]
}

/** The conversion of the batch that one file belongs to. It is tried until no fault is left, and each fault narrows the next try. */
export class BatchConversion {
  /** The files that it answers for. */
  paths: readonly string[]
  /** Where the version is not known, there is one for each major. */
  #variants: Attempts[] | undefined
  #adopted: FileResult[] | undefined
  readonly #differing = new Map<string, typeof DEPENDS_ON_MAJOR>()

  constructor(
    readonly session: Session,
    readonly first: string,
  ) {
    this.paths = [first]
  }

  /** Takes what another thread has made of the batch in place of the first tries. */
  adopt(batch: ConvertedBatch | undefined): void {
    this.#adopted = batch?.results
    this.paths = batch?.paths ?? this.paths
  }

  /** The files of the batch, before anything is decided. */
  find(): readonly string[] {
    const file = open(this.session, this.first)
    if (!Array.isArray(file)) this.#variants ??= this.#start(file)
    return this.paths
  }

  settle(): FileResult[] {
    let results = this.#adopted
    while (!results) results = this.#attempt()
    return results
  }

  /** Gives nothing where it has to be tried again. */
  #attempt(): FileResult[] | undefined {
    const { session, first } = this
    const file = open(session, first)
    if (Array.isArray(file)) return file
    try {
      const [results, ...others] = (this.#variants ??= this.#start(file)).map((variant) => variant.next())
      if (!results || !others.every((other) => !!other) || !others.every((other) => this.#agree(results, other)))
        return undefined
      return results.map((result) => this.#finish(result))
    } catch (error) {
      if (error instanceof UsageError) throw error
      this.paths = [first]
      if (error instanceof RangeError) return [failure(first, tooDeep(0))]
      const message = `The analysis failed: ${(error as Error).message}.`
      session.run.debug?.refusedByGate(session.project, first, message)
      return [failure(first, { code: 'internal-error', offset: 0, message })]
    }
  }

  /** Keeps the run from changing the files of these faults. The next try starts afresh. */
  withhold(faults: readonly Diagnostic[]): void {
    const { withheld } = this.session.selection
    if (faults.some(({ path }) => withheld.has(path)))
      throw new UsageError(faults.map(({ message }) => message).join('\n'))
    for (const fault of faults) withheld.set(fault.path, fault)
    this.session.reconsider()
    this.#variants = this.#adopted = undefined
  }

  #start(file: SourceFile): Attempts[] {
    const { session } = this
    const sessions = session.isVersionUnknown(file.path) ? [session.assuming(3), session.assuming(2)] : [session]
    const variants = sessions.map((assumed) => new Attempts(findBatch(assumed, file), assumed, this.#differing))
    this.paths = [...(variants[0]?.batch.files.keys() ?? [])]
    for (const { batch } of variants.slice(0, 1)) session.run.debug?.batched(session.project, batch)
    return variants
  }

  /** Only what comes out the same for both majors is kept. */
  #agree(...both: [FileResult[], FileResult[]]): boolean {
    const [one, other] = both.map((results) => new Map(results.map(({ path, after }) => [path, after])))
    const differing = this.paths.filter((path) => one?.get(path) !== other?.get(path))
    if (!differing.length) return true
    const fresh = differing.filter((path) => !this.#differing.has(path))
    // A mixin that is withheld holds back its hosts, so components go first.
    const components = fresh.filter((path) =>
      both.flat().some((result) => result.path === path && result.kind === 'component'),
    )
    for (const path of components.length ? components : fresh.length ? fresh : this.paths)
      this.#differing.set(path, DEPENDS_ON_MAJOR)
    this.#variants = undefined
    return false
  }

  #finish(result: FileResult): FileResult {
    const { source, options } = this.session
    const after = options.verdictsOnly ? undefined : result.after
    const ignored = after === undefined ? ignoreComment(source, result.path) : undefined
    if (ignored) return { ...result, status: 'unchanged', diagnostics: [ignored] }
    const lost = after ? lostMessages(this.session, result.path, after) : []
    return { ...result, after, diagnostics: [...result.diagnostics, ...lost] }
  }
}
