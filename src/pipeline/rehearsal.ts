// A further round indexes every converted file again, and seldom converts anything. A rehearsal shows that at less cost:
// it empties the converted components that no blocker cites. Less code can only hold less back, so a blocker that stands
// there stands in the whole project too. Nothing that a rehearsal converts is used.
import type { Diagnostic } from '../findings/diagnostic.js'
import type { FileResult } from '../report/report.js'
import type { Project } from '../workspace/project.js'
import { BatchConversion } from './convert-batch.js'
import { holdsBack, isChanged, type Results } from './results.js'
import { Round } from './round.js'
import type { Run } from './run-settings.js'

const blockersOf = (result: FileResult | undefined): Diagnostic[] => result?.diagnostics.filter(holdsBack) ?? []

const citedBy = ({ related = [] }: Diagnostic): string[] =>
  related.flatMap(({ path, via = [] }) => [path, ...via.map((label) => label.path)])

/** The converted components that neither are held back, nor hold anything back. */
export function bystanders(results: Results, heldBack: readonly string[]): string[] {
  const involved = new Set(heldBack.flatMap((path) => [path, ...blockersOf(results.of(path)).flatMap(citedBy)]))
  return results.all
    .filter(isChanged)
    .map(({ path }) => path)
    .filter((path) => path.endsWith('.vue') && !involved.has(path))
}

/** A new kind of blocker may be there only because a file is empty, so it must not have replaced an old one. */
function staysForOldReasons(earlier: FileResult | undefined, later: FileResult): boolean {
  const [before, now] = [blockersOf(earlier), blockersOf(later)]
  return (
    now.every(({ code }) => before.some((old) => old.code === code)) ||
    before.every((old) => now.some(({ message }) => message === old.message))
  )
}

/** Gives the results of the files if they all stay as they are, for the reasons that they had. */
export function rehearse(
  run: Run,
  project: Project,
  heldBack: readonly string[],
  earlier: Results,
): FileResult[] | undefined {
  const { session, inlined } = new Round({ ...run, notices: new Set(), debug: undefined }, project, heldBack, new Set())
  if (inlined.size) return undefined
  const [done, wanted] = [new Set<string>(), new Set(heldBack)]
  const standing: FileResult[] = []
  for (const path of heldBack) {
    if (done.has(path)) continue
    const conversion = new BatchConversion(session, path)
    const results = conversion.settle()
    const own = results.filter((result) => wanted.has(result.path) && !done.has(result.path))
    if (results.some(isChanged) || !own.every((result) => staysForOldReasons(earlier.of(result.path), result)))
      return undefined
    standing.push(...own)
    for (const other of conversion.paths) done.add(other)
  }
  return standing
}
