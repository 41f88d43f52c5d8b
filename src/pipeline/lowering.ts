// A lowering gives the stages another text than the user has. Findings have to be led back to the user's.
import { diffLines } from 'diff'
import type { Evidence, Loc } from '../findings/evidence.js'
import type { FileResult } from '../report/report.js'
import { getOrAdd } from '../syntax/collections.js'

/** Turns an offset of the lowered text of a file into one of the text before. */
export type WayBack = (place: Loc) => number

export function placedBack(result: FileResult, wayBack: WayBack): FileResult {
  const back = <Spot extends Loc>(place: Spot): Spot => {
    const at = wayBack(place)
    return at === place.at ? place : { ...place, at }
  }
  const evidenceBack = (evidence: Evidence): Evidence =>
    back(evidence.via?.length ? { ...evidence, via: evidence.via.map(back) } : evidence)
  const diagnostics = result.diagnostics.map((diagnostic) => ({
    ...back(diagnostic),
    related: diagnostic.related?.map(evidenceBack),
  }))
  return { ...result, diagnostics, trusted: result.trusted?.map(back) }
}

/** The same way, worked out once for each place. */
export function remembered(wayBack: WayBack): WayBack {
  const known = new Map<string, Map<number, number>>()
  return (place) =>
    getOrAdd(
      getOrAdd(known, place.path, () => new Map()),
      place.at,
      () => wayBack(place),
    )
}

/** Where the line at an offset of a converted text stood before. A new line stands where its change starts. */
export function offsetBefore(before: string, after: string, offset: number): number {
  const lineOf = (text: string, at: number): number => text.slice(0, at).split('\n').length - 1
  let [line, former] = [lineOf(after, offset), 0]
  let removed = 0
  for (const change of diffLines(before, after, { ignoreWhitespace: true })) {
    if (!change.removed && line < change.count) {
      former += change.added ? Math.min(line, Math.max(0, removed - 1)) - removed : line
      break
    }
    if (!change.removed) line -= change.count
    if (!change.added) former += change.count
    removed = change.removed ? change.count : 0
  }
  return before.split('\n', former).reduce((sum, { length }) => sum + length + 1, 0)
}
