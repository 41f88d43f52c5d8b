// `--idiom`: a pass over all `<script setup>` components, once there is nothing left to convert.
import type { Decision } from '../decide/decision.js'
import type { Diagnostic } from '../findings/diagnostic.js'
import { where } from '../findings/evidence.js'
import { applyIdioms, type Applied } from '../idioms/apply.js'
import { IDIOMS } from '../idioms/names.js'
import { decideForBlock, optionsOf } from '../idioms/subject.js'
import { referencesTo, topBindings } from '../idioms/uses.js'
import { whyNoUndo } from '../output/undo.js'
import type { Idiom } from '../idioms/names.js'
import type { FileResult } from '../report/report.js'
import { parseFile, type SourceFile } from '../source/file.js'
import { findEntry } from '../syntax/ast.js'
import { importOf } from '../syntax/scopes.js'
import { Project } from '../workspace/project.js'
import { offsetBefore, placedBack } from './lowering.js'
import type { PlainOptions } from './open.js'
import { isChanged, Results } from './results.js'
import { Session } from './session.js'

export const chosenIdioms = ({ idiom = [], isCheck, verdictsOnly }: PlainOptions): Set<Idiom> =>
  new Set(
    isCheck || verdictsOnly
      ? []
      : IDIOMS.filter((name) => [idiom].flat().some((given) => given === name || given === 'all')),
  )

/** The earlier findings that still hold for the new text. */
function stillTrue(earlier: readonly Diagnostic[], after: SourceFile, { notes }: Applied): Diagnostic[] {
  const hasName = !!findEntry(optionsOf(after)?.object, 'name')
  const isExplained = notes.some(({ code, message }) => code === 'idiom-skipped' && message.startsWith('`drop-name`'))
  return earlier.flatMap((diagnostic) => {
    const { code, related } = diagnostic
    if (code === 'idiom-skipped' || (code === 'name-kept' && (!hasName || isExplained))) return []
    if (code === 'uses-instance') return where(referencesTo(after, 'getCurrentInstance').length, [diagnostic])
    if (code === 'unused-member') return where(!notes.some((note) => isAbout(diagnostic, note.member)), [diagnostic])
    if (code !== 'second-block' || hasName) return [diagnostic]
    return where(after.script, [
      { ...diagnostic, related: related?.filter(({ note }) => !note.startsWith('gives `name`')) },
    ])
  })
}

const isAbout = ({ code, message }: Diagnostic, member: string | undefined): boolean =>
  code === 'unused-member' && member !== undefined && message.includes(`\`${member}\``)

/** `now` has the texts of all results so far, and `source` those that the run started from. */
function resultWithIdioms(result: FileResult, now: Session, source: Project): FileResult {
  const { path } = result
  const { project, options, selection } = now
  const file = project.file(path)
  const setup = file?.setupScript
  if (!file || !setup || selection.obstacleFor(path)) return result
  let decision: Decision | undefined
  const outside = (): Decision => (decision ??= decideForBlock(file, setup, now.models, now))
  const applied = applyIdioms({ file, setup, env: now.environmentOf(path), outside }, chosenIdioms(options))
  const isNew = applied.text !== file.text
  const lost = isNew && !isChanged(result) && options.write && !options.force ? whyNoUndo(source, path) : undefined
  if (lost) {
    selection.withheld.set(path, lost)
    return { ...result, status: 'skipped', diagnostics: [...result.diagnostics, lost] }
  }
  const notes = applied.notes.map(({ code, message, related, at, text, member }): Diagnostic => ({
    code,
    message,
    related,
    path,
    at:
      result.diagnostics.find((other) => isAbout(other, member))?.at ?? offsetBefore(source.read(path).text, text, at),
  }))
  const placed = placedBack({ ...result, diagnostics: notes, trusted: decision?.facts.answers.taken }, (place) =>
    project.originalOffset(place),
  )
  const diagnostics = [
    ...stillTrue(result.diagnostics, isNew ? parseFile(path, applied.text, true) : file, applied),
    ...notes.map((note, index) => ({ ...note, related: placed.diagnostics[index]?.related })),
  ]
  if (!isNew) return { ...result, diagnostics }
  const imports = new Set(topBindings(parseFile(path, applied.text, true)).map(({ id }) => importOf(id)?.imported))
  return {
    ...result,
    status: 'converted',
    after: applied.text,
    diagnostics,
    trusted: [...(result.trusted ?? []), ...(placed.trusted ?? [])],
    globals: result.globals?.filter(({ name }) => imports.has(name)),
  }
}

/** Gives the files whose text it has changed. */
export function takeUpIdioms(results: Results, now: Session, source: Project): string[] {
  return results.all.flatMap((result) => {
    const { path, status, after } = result
    const isDue =
      path.endsWith('.vue') && now.selection.targets.has(path) && ['converted', 'unchanged'].includes(status)
    if (!isDue) return []
    const next = resultWithIdioms(result, now, source)
    results.replace(next)
    now.project.release(path)
    return next.after === after ? [] : [path]
  })
}
