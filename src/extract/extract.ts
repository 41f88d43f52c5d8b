// Moves members out of one component.
import { isAutoImported } from '../decide/tools/build-tools.js'
import { findWord } from '../graph/spellings.js'
import { withComments } from '../idioms/edits.js'
import { scriptsOf } from '../source/file.js'
import { rangeOf, start } from '../syntax/ast.js'
import { camelCase, pascalCase } from '../syntax/names.js'
import { nearest } from '../syntax/nearest.js'
import { stemOf } from '../workspace/paths.js'
import type { SetupBody } from './body.js'
import { extractionFault } from './check.js'
import { printComponent } from './component-text.js'
import { printComposable } from './composable-text.js'
import { isCommon, subjectOf, withBelongings } from './features.js'
import { dependsOnFolder, isOccupied, pathFor } from './location.js'
import { namesOfParts, partsOf, type Part } from './parts.js'
import { findPlacement, labelOf, type Placement } from './placement.js'
import { seamOf, type Seam } from './seam.js'

/** What an extraction has to ask of the run. */
export interface Surroundings {
  isNamedBySpec(name: string): boolean
  /** Why no file may be made at the path. */
  whyNotCreate(path: string): string | undefined
  /** The names of the composables that the run has made. */
  made: Set<string>
}

export interface Extracted {
  name: string
  path: string
  text: string
  /** The component's text before and after, and where the moved code started. */
  component: { before: string; after: string; at: number }
  members: string[]
  /** The parameters whose type the code does not give. */
  untyped: string[]
}

/** The gate refused the result, which is a fault of the tool. */
export class ExtractionFault extends Error {}

export interface Cut {
  moved: readonly Part[]
  seam: Seam
  placement: Placement
}

export function cutOut(
  body: SetupBody,
  all: readonly Part[],
  moved: readonly Part[],
  around: Surroundings,
): Cut | string {
  const pinned = moved.find((part) => part.pinned)
  if (pinned) return `${labelOf(body, pinned)} ${pinned.pinned}.`
  const seam = seamOf(body, all, moved, around.isNamedBySpec)
  if (typeof seam === 'string') return seam
  const placement = findPlacement(body, all, moved)
  return typeof placement === 'string' ? placement : { moved, seam, placement }
}

/** The path of the composable, or why it cannot have the name. */
function placeFor(
  body: SetupBody,
  { moved, seam }: Pick<Cut, 'moved'> & Partial<Cut>,
  name: string,
  around: Surroundings,
): { path: string } | string {
  const { file, env } = body
  if (scriptsOf(file).some(({ scopes }) => scopes.names.has(name)) || body.shown.has(name))
    return `the component already uses the name \`${name}\`.`
  if (isAutoImported(env, name)) return `a tool imports another \`${name}\` for some file.`
  const code = [
    ...moved.map(({ statement }) => statement),
    ...(seam?.types.map(({ binding }) => binding.declaration) ?? []),
    ...(seam?.constants ?? []),
  ]
  const path = pathFor(body, name, code.some(dependsOnFolder))
  if (!path) return 'a pattern or a framework would take a new file in each possible folder for something else.'
  const obstacle = isOccupied(env.project, path) ? 'it exists, or a file of its name does' : around.whyNotCreate(path)
  return obstacle ? `${env.project.shown(path)} cannot be made: ${obstacle}.` : { path }
}

/** A name that nothing in the workspace has. The component's own comes in where the state's is taken, or says little. */
export function proposedName(body: SetupBody, cut: Pick<Cut, 'moved'>, around: Surroundings): string | undefined {
  const [subject, component] = [subjectOf(cut.moved, body.shown), pascalCase(camelCase(stemOf(body.file.path)))]
  const [short, long] = [`use${subject}`, `use${component}${component.endsWith(subject) ? 'State' : subject}`]
  return (isCommon(subject) ? [long, short] : [short, long]).find(
    (name) =>
      !around.made.has(name) &&
      typeof placeFor(body, cut, name, around) !== 'string' &&
      !findWord(body.env, name).length,
  )
}

export function carryOut(
  body: SetupBody,
  all: readonly Part[],
  cut: Cut,
  name: string,
  around: Surroundings,
): Extracted | string {
  const { moved, seam, placement } = cut
  const place = placeFor(body, cut, name, around)
  if (typeof place === 'string') return place
  const extraction = { body, moved, seam, name, ...place }
  const [after, text] = [printComponent(extraction, all, placement), printComposable(extraction)]
  const fault = extractionFault(body.file, after, place.path, text)
  if (fault) throw new ExtractionFault(fault)
  around.made.add(name)
  return {
    name,
    ...place,
    text,
    component: { before: body.file.text, after, at: Math.min(...moved.map(({ statement }) => start(statement))) },
    members: namesOfParts(moved),
    untyped: body.script.isTypeScript ? seam.inputs.flatMap(({ binding, type }) => (type ? [] : [binding.name])) : [],
  }
}

export const linesOf = ({ file }: SetupBody, parts: readonly Part[]): number =>
  parts
    .map(({ statement }) => withComments(file, rangeOf(statement)))
    .reduce((sum, range) => sum + file.text.slice(range.start, range.end).split('\n').length, 0)

/** Gives what is in the way where they cannot move. */
export function extractMembers(
  body: SetupBody,
  members: readonly string[],
  name: string | undefined,
  around: Surroundings,
): Extracted | string {
  const all = partsOf(body)
  const known = namesOfParts(all)
  const unknown = members.find((member) => !known.includes(member))
  if (unknown !== undefined)
    return `it has no member "${unknown}".${known.length ? ` Did you mean "${nearest(unknown, known)}"?` : ''}`
  const named = all.filter((part) => namesOfParts([part]).some((own) => members.includes(own)))
  const cut = cutOut(body, all, withBelongings(named, all, body.shown), around)
  if (typeof cut === 'string') return cut
  const chosen = name ?? proposedName(body, cut, around)
  return chosen ? carryOut(body, all, cut, chosen, around) : 'no name is free for the composable. Give one with --name.'
}
