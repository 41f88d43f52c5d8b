// The results of a run so far, in the batches that have to be written together.
import { CATALOGUE } from '../findings/catalogue.js'
import type { Diagnostic } from '../findings/diagnostic.js'
import type { FileResult } from '../report/report.js'

export const holdsBack = ({ code }: Diagnostic): boolean =>
  CATALOGUE[code].severity === 'blocker' || code === 'setup-fallback' || code === 'mixin-kept'

export const isChanged = ({ after }: FileResult): boolean => after !== undefined

/** A finding that a later round makes in a converted text takes the place of the one that it replaces. */
function mergeDiagnostics(earlier: readonly Diagnostic[], later: readonly Diagnostic[]): Diagnostic[] {
  const isAmong = (others: readonly Diagnostic[], { code, message }: Diagnostic): boolean =>
    others.some((other) => other.code === code && (other.message === message || code === 'uses-instance'))
  const at = earlier.find(holdsBack)?.at ?? 0
  return [
    ...earlier.filter((diagnostic) => !holdsBack(diagnostic) || isAmong(later, diagnostic)),
    ...later.filter((diagnostic) => !isAmong(earlier, diagnostic)).map((diagnostic) => ({ ...diagnostic, at })),
  ]
}

function merge(earlier: FileResult | undefined, later: FileResult): FileResult {
  if (!earlier || !isChanged(earlier)) return later
  if (!isChanged(later)) return earlier
  return {
    ...later,
    interim: later.interim ?? earlier.interim,
    trusted: [...(earlier.trusted ?? []), ...(later.trusted ?? [])],
    globals: [...(earlier.globals ?? []), ...(later.globals ?? [])],
    restsOn: [...(earlier.restsOn ?? []), ...(later.restsOn ?? [])],
    removes: [...(earlier.removes ?? []), ...(later.removes ?? [])],
    specUpdates: [...(earlier.specUpdates ?? []), ...(later.specUpdates ?? [])],
    diagnostics: mergeDiagnostics(earlier.diagnostics, later.diagnostics),
  }
}

export class Results {
  readonly #byPath = new Map<string, FileResult>()
  readonly #batchOf = new Map<string, Set<string>>()

  get all(): FileResult[] {
    return [...this.#byPath.values()]
  }

  get batches(): FileResult[][] {
    return [...new Set(this.#batchOf.values())].map((paths) =>
      [...paths].flatMap((path) => this.#byPath.get(path) ?? []),
    )
  }

  copy(): Results {
    const copy = new Results()
    for (const batch of this.batches) copy.add(batch)
    return copy
  }

  of(path: string): FileResult | undefined {
    return this.#byPath.get(path)
  }

  /** A batch that changes nothing leaves what is already known of its files. One that does joins their earlier batches. */
  add(results: readonly FileResult[], tiedTo: readonly string[] = []): void {
    const taken = results.some(isChanged) ? results : results.filter(({ path }) => !this.#byPath.has(path))
    const paths = [...taken.map(({ path }) => path), ...tiedTo]
    const earlier = new Set(paths.flatMap((path) => this.#batchOf.get(path) ?? []))
    const batch = new Set([...paths, ...[...earlier].flatMap((others) => [...others])])
    for (const path of batch) this.#batchOf.set(path, batch)
    for (const result of taken) this.#byPath.set(result.path, merge(this.#byPath.get(result.path), result))
  }

  /** For the last steps, which only edit a file's text or take it back. */
  replace(result: FileResult): void {
    if (this.#byPath.has(result.path)) this.#byPath.set(result.path, result)
    else this.add([result])
  }
}
