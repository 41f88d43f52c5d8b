// `--extract` and the command `extract`: a pass over components, once all else is done to them.
import { extractFeatures } from '../extract/automatic.js'
import { describeFeatures } from '../extract/listing.js'
import { where } from '../findings/evidence.js'
import { usersOf } from '../graph/modules.js'
import { setupBodyOf, type SetupBody } from '../extract/body.js'
import { ExtractionFault, extractMembers, type Extracted, type Surroundings } from '../extract/extract.js'
import type { Diagnostic } from '../findings/diagnostic.js'
import { findNameIn } from '../graph/name-index.js'
import { whyNoUndo } from '../output/undo.js'
import type { Feature } from '../report/features.js'
import type { FileResult } from '../report/report.js'
import { plural } from '../report/summary.js'
import { SourceError, UsageError } from '../source/errors.js'
import { specsAmong } from '../specs/risks/component-specs.js'
import { offsetBefore } from './lowering.js'
import { isChanged, type Results } from './results.js'
import type { Session } from './session.js'

/** The members that the command moves out of its one file. */
export interface Chosen {
  members: readonly string[]
  name?: string
}

function surroundingsOf({ project, selection }: Session, path: string, made: Set<string>): Surroundings {
  let specs: string[] | undefined
  return {
    made,
    whyNotCreate: (other) => selection.whyNotAddTo(other),
    isNamedBySpec(name) {
      const known = (specs ??= specsAmong(project, usersOf(project, path, 'default', false)))
      return (['property', 'string', 'key'] as const).some((kind) => findNameIn(project, known, kind, name).length)
    },
  }
}

function bodyAt(now: Session, path: string): SetupBody | string {
  const file = now.project.read(path).refusal ?? now.project.parse(path)
  return file instanceof SourceError ? file.message.replace(/\.$/, '') : setupBodyOf(file, now.environmentOf(path))
}

function requireBody(now: Session, path: string): SetupBody {
  const body = bodyAt(now, path)
  if (typeof body === 'string')
    throw new UsageError(`Nothing can be extracted from ${now.project.shown(path)}: ${body}.`)
  return body
}

export const featuresAt = (session: Session, path: string): Feature[] =>
  describeFeatures(requireBody(session, path), surroundingsOf(session, path, new Set()))

function notesOn(
  { project }: Session,
  path: string,
  { name, members, untyped, component, path: target }: Extracted,
): Diagnostic[] {
  const at = offsetBefore(project.original.read(path).text, component.before, component.at)
  const listed = (names: readonly string[]): string => names.map((one) => `\`${one}\``).join(', ')
  return [
    {
      code: 'feature-extracted',
      path,
      at,
      message: `\`${name}\` in ${project.shown(target)} now holds ${listed(members)}.`,
    },
    ...where(untyped.length, [
      { code: 'untyped-parameter' as const, path, at, message: `\`${name}\` takes ${listed(untyped)} as \`unknown\`.` },
    ]),
  ]
}

/** Adds the new files and the component's new text as one batch. */
function record(results: Results, now: Session, result: FileResult, extracted: readonly Extracted[]): void {
  const { path, status, diagnostics } = result
  const { options, selection, project } = now
  const lost = !isChanged(result) && options.write && !options.force ? whyNoUndo(project.original, path) : undefined
  if (lost) {
    selection.withheld.set(path, lost)
    return results.replace({ ...result, status: 'skipped', diagnostics: [...diagnostics, lost] })
  }
  results.replace({
    ...result,
    status: status === 'unchanged' ? 'converted' : status,
    after: extracted.at(-1)?.component.after,
    diagnostics: [...diagnostics, ...extracted.flatMap((one) => notesOn(now, path, one))],
  })
  results.add(
    extracted.map(({ path: own, text }) => ({
      path: own,
      kind: 'module',
      status: 'converted',
      diagnostics: [],
      after: text,
      existence: 'created',
    })),
    [path],
  )
}

export function takeChosenMembers(results: Results, now: Session, { members, name }: Chosen): void {
  for (const path of now.selection.targets) {
    const refuse = (why: string): UsageError =>
      new UsageError(`Nothing was extracted from ${now.project.shown(path)}: ${why}`)
    const obstacle = now.selection.obstacleFor(path)
    if (obstacle) throw refuse(obstacle.message)
    const extracted = extractMembers(requireBody(now, path), members, name, surroundingsOf(now, path, new Set()))
    if (typeof extracted === 'string') throw refuse(extracted)
    record(results, now, { path, kind: 'component', status: 'unchanged', diagnostics: [] }, [extracted])
    const lost = now.selection.withheld.get(path)
    if (lost) throw refuse(`${lost.message} Commit it, or add --force.`)
  }
}

export function takeFeatures(results: Results, now: Session, minLines: number): void {
  const made = new Set<string>()
  for (const result of results.all.toSorted((a, b) => (a.path < b.path ? -1 : 1))) {
    const { path, status, kind, interim, existence } = result
    const isComponent = path.endsWith('.vue') || kind === 'component'
    const isDue =
      isComponent && !existence && interim === undefined && ['converted', 'partial', 'unchanged'].includes(status)
    const body = isDue && now.selection.targets.has(path) && !now.selection.obstacleFor(path) ? bodyAt(now, path) : ''
    try {
      const extracted = typeof body === 'string' ? [] : extractFeatures(body, minLines, surroundingsOf(now, path, made))
      if (extracted.length) record(results, now, result, extracted)
    } catch (error) {
      if (error instanceof UsageError) throw error
      const why = error instanceof ExtractionFault ? error.message : `it failed: ${(error as Error).message}`
      const fault: Diagnostic = {
        code: 'internal-error',
        path,
        at: 0,
        message: `The extraction was withheld, because ${why}.`,
      }
      results.replace({ ...result, diagnostics: [...result.diagnostics, fault] })
    }
    now.project.release(path)
  }
  if (made.size)
    now.notices.add(
      `${plural(made.size, 'feature')} moved into ${made.size > 1 ? 'composables' : 'a composable'}. --verbose lists each.`,
    )
}
