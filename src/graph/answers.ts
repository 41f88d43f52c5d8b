// Takes the doubts that the team has answered out of the evidence. A use that is in sight always stays.
import type { Evidence, Loc } from '../findings/evidence.js'
import { TRUST_MARK, trustedRanges } from '../source/trust-comments.js'
import type { Range } from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { createLocator } from '../syntax/ranges.js'
import { isSource } from '../workspace/paths.js'
import { Project } from '../workspace/project.js'

function commentsOf(project: Project, path: string): Range[] {
  const { text } = project.read(path)
  return text.includes(TRUST_MARK) ? trustedRanges(text, isSource(path) ? project.file(path) : undefined) : []
}

const locatorOf = ({ original }: Project, path: string): ReturnType<typeof createLocator> =>
  createLocator(original.read(path).text)
const verdictsOf = (): Map<number, boolean> => new Map()

function isTrusted(project: Project, { path, at }: Loc): boolean {
  return getOrAdd(project.memo(verdictsOf, path), at, () => {
    const lineOf = (): number => project.memo(locatorOf, path)(project.originalOffset({ path, at })).line
    return (
      !!project.options.trust?.covers(path, lineOf) ||
      project.memo(commentsOf, path).some(({ start, end }) => start <= at && at <= end)
    )
  })
}

/** The answers that bear on one component, or on all of a workspace. */
export class Answers {
  readonly #taken = new Map<string, Evidence>()

  constructor(
    readonly project: Project,
    taken: readonly Evidence[] = [],
  ) {
    this.open(taken)
  }

  /** The doubts that were dismissed, one for each place. */
  get taken(): Evidence[] {
    return [...this.#taken.values()]
  }

  /** The evidence that still stands. */
  open<Item extends Evidence>(evidence: readonly Item[]): readonly Item[] {
    return evidence.filter((item) => !this.dismisses(item))
  }

  dismisses({ path, at, note, doubt }: Evidence): boolean {
    if (!doubt || !isTrusted(this.project, { path, at })) return false
    this.#taken.set(`${at} ${path}`, { path, at, note, doubt })
    return true
  }
}
