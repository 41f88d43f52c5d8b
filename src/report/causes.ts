// The lines of the project that hold components back, ranked by what a fix of each would free.
import type { FindingCode } from '../findings/catalogue.js'
import { getOrAdd } from '../syntax/collections.js'
import type { FileReport, Finding } from './file-report.js'

export interface Cause {
  path: string
  line: number
  code: FindingCode
  /** Those of a finding that it causes. */
  message: string
  hint: string
  /** The components that it holds back. */
  components: string[]
  /** How many of them nothing else holds back. */
  frees: number
}

type CauseLine = Pick<Cause, 'path' | 'line'> & { finding: Finding }

/** These findings stand in the component, and point to the code elsewhere that causes them. */
const CAUSED_ELSEWHERE: ReadonlySet<FindingCode> = new Set<FindingCode>([
  'data-read-outside',
  'options-read',
  'spec-would-fail',
  'hook-order',
  'extended-component',
])

class CauseFinder {
  readonly #files: Map<string, FileReport>

  constructor(files: readonly FileReport[]) {
    this.#files = new Map(files.map((file) => [file.path, file]))
  }

  of({ path, findings }: FileReport, seen: ReadonlySet<string> = new Set()): CauseLine[] {
    const blockers = findings.filter(({ severity }) => severity === 'blocker')
    // What only stays because something else does is freed with that.
    const primary = blockers.filter(({ code }) => code !== 'runs-after-leftover')
    return (primary.length ? primary : blockers).flatMap((finding) =>
      this.#placesOf(path, finding, new Set([...seen, path])),
    )
  }

  #placesOf(path: string, finding: Finding, seen: ReadonlySet<string>): CauseLine[] {
    const [inMixin, ...others] = finding.mixin ? finding.related : [undefined, ...finding.related]
    const outside = CAUSED_ELSEWHERE.has(finding.code) ? others.filter((place) => !!place) : []
    if (!outside.length) return [{ ...(inMixin ?? { path, line: finding.line }), finding }]
    return outside.flatMap((place) => {
      const heir =
        finding.code === 'extended-component' && !seen.has(place.path) ? this.#files.get(place.path) : undefined
      const inherited = heir ? this.of(heir, seen) : []
      return inherited.length ? inherited : [{ ...place, finding }]
    })
  }
}

/** `counted` are the files whose blockers count. */
export function rankCauses(files: readonly FileReport[], counted = files): Cause[] {
  const finder = new CauseFinder(files)
  const causes = new Map<string, Cause>()
  for (const file of counted.filter(({ kind }) => kind === 'component')) {
    const places = new Map(finder.of(file).map((place) => [`${place.line} ${place.path}`, place]))
    for (const [key, { path, line, finding }] of places) {
      const { code, hint, mixin } = finding
      const message = mixin ? finding.message.slice(finding.message.indexOf(': ') + 2) : finding.message
      const cause = getOrAdd(causes, key, () => ({ path, line, code, message, hint, components: [], frees: 0 }))
      cause.components.push(file.path)
      cause.frees += Number(places.size === 1)
    }
  }
  return [...causes.values()].sort(
    (a, b) =>
      b.frees - a.frees ||
      b.components.length - a.components.length ||
      (a.path === b.path ? a.line - b.line : a.path < b.path ? -1 : 1),
  )
}
