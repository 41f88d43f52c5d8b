// What held a component back may be gone once the others are converted. Going on until nothing changes leaves a second run nothing to do.
import { CATALOGUE } from '../findings/catalogue.js'
import type { Diagnostic } from '../findings/diagnostic.js'
import type { FileResult } from '../report/report.js'
import { convertFiles } from './convert-files.js'
import { globalsFiles } from './generated-files.js'
import { convertWithInlineScripts, mayHaveScriptSource } from './inline-scripts.js'
import type { Reopen, Session } from './session.js'

/** The project's files as they will be. One that is removed counts as empty. */
export const convertedTexts = (results: readonly FileResult[], session: Session): Map<string, string> =>
  new Map(
    [...results, ...globalsFiles(results, session)].flatMap(({ path, after }) =>
      after === undefined ? [] : [[path, after]],
    ),
  )

const holdsBack = ({ code }: Diagnostic): boolean =>
  CATALOGUE[code].severity === 'blocker' || code === 'setup-fallback' || code === 'mixin-kept'

/** Findings point into the original texts. One that a later pass makes in a changed file takes the place of what it replaces. */
function mergeDiagnostics(
  earlier: FileResult | undefined,
  later: FileResult,
  changed: ReadonlyMap<string, string>,
): Diagnostic[] {
  const diagnostics = later.diagnostics.map((diagnostic) => ({
    ...diagnostic,
    related: diagnostic.related?.map((other) => (changed.has(other.path) ? { ...other, at: 0 } : other)),
  }))
  if (earlier?.after === undefined) return diagnostics
  const isAmong = (others: readonly Diagnostic[], { code, message }: Diagnostic): boolean =>
    others.some((other) => other.code === code && (other.message === message || code === 'uses-instance'))
  const at = earlier.diagnostics.find(holdsBack)?.at ?? 0
  return [
    ...earlier.diagnostics.filter((diagnostic) => !holdsBack(diagnostic) || isAmong(diagnostics, diagnostic)),
    ...diagnostics
      .filter((diagnostic) => !isAmong(earlier.diagnostics, diagnostic))
      .map((diagnostic) => ({ ...diagnostic, at })),
  ]
}

/** Replaces the results of the files that a later pass changed together, and joins their groups. */
function takeIn(
  groups: FileResult[][],
  later: readonly FileResult[],
  changed: ReadonlyMap<string, string>,
): FileResult[][] {
  const paths = new Set(later.map(({ path }) => path))
  const touched = groups.filter((group) => group.some(({ path }) => paths.has(path)))
  const joined = new Map(touched.flat().map((result) => [result.path, result]))
  for (const result of later) {
    const earlier = joined.get(result.path)
    if (result.after === undefined && earlier?.after !== undefined) continue
    joined.set(result.path, {
      ...result,
      interim: result.interim ?? earlier?.interim,
      globals: [...(earlier?.globals ?? []), ...(result.globals ?? [])],
      restsOn: [...(earlier?.restsOn ?? []), ...(result.restsOn ?? [])],
      removes: [...(earlier?.removes ?? []), ...(result.removes ?? [])],
      specUpdates: [...(earlier?.specUpdates ?? []), ...(result.specUpdates ?? [])],
      diagnostics: mergeDiagnostics(earlier, result, changed),
    })
  }
  return [...groups.filter((group) => !touched.includes(group)), [...joined.values()]]
}

export function convertFurther(first: FileResult[][], session: Session, reopen: Reopen): FileResult[][] {
  let groups = first
  let later = first.filter((group) => group.some(({ after }) => after !== undefined))
  // Each pass that changes something moves an option or a component for good, so this ends.
  while (later.length) {
    const results = groups.flat()
    const isOpen = ({ path, diagnostics, after, existence }: FileResult): boolean =>
      existence !== 'removed' &&
      (diagnostics.some(holdsBack) || (after === undefined && mayHaveScriptSource(session, path)))
    const open = results.filter((result) => session.selection.targets.has(result.path) && isOpen(result))
    if (!open.length) break
    const changed = convertedTexts(results, session)
    session.releaseTrees()
    const paths = open.map(({ path }) => path)
    later = convertWithInlineScripts(
      reopen(changed),
      paths,
      (moved) => reopen(new Map([...changed, ...moved])),
      (current) => convertFiles(current, paths),
    ).filter((group) => group.some(({ after }) => after !== undefined))
    for (const group of later) groups = takeIn(groups, group, changed)
  }
  return groups
}
