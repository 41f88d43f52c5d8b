// What code outside a component may do with it: the graph's answers, and what global code and specs add.
import { evidenceOf, patternOf, wholeRead, type Access } from '../facts/access.js'
import { backedBy, doubtAt, where, type Evidence } from '../findings/evidence.js'
import { rowAt } from '../graph/access-index.js'
import { AccessSet } from '../graph/access-set.js'
import { Answers } from '../graph/answers.js'
import { isLostAt } from '../graph/buckets.js'
import { accessesOf } from '../graph/calls.js'
import { isParsed, specActionsIn } from '../graph/files.js'
import { findNameIn, type NameIndex } from '../graph/name-index.js'
import { globEdges } from '../graph/parents.js'
import { publishedAt } from '../graph/published.js'
import { namedIn, Reach } from '../graph/reach.js'
import { findSignal } from '../graph/signals.js'
import { DATA_AS_KEY } from '../graph/vue-signals.js'
import { BUILT_INS, LIBRARY_PROPERTIES } from '../source/instance-properties.js'
import { helpersOf, specsAmong } from '../specs/risks/component-specs.js'
import { callOf, start } from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { hasReservedPrefix } from '../syntax/names.js'
import { listed } from '../workspace/plugin-entry.js'
import type { Project } from '../workspace/project.js'
import type { Globals } from './globals/globals.js'
import { runsFor } from './globals/running.js'
import { offsetInView, sourcesFor, type Subjected } from './subjects-of.js'

export interface ExternalAccess {
  reach: Reach
  answers: Answers
  /** The members and fields that others may read on its instances, specs included. */
  readOutside: ReadonlyMap<string, readonly Evidence[]>
  /** Those of them that more than specs may read. */
  readBeyondSpecs: ReadonlySet<string>
  /** The template refs that its specs may read. */
  refsOfSpecs: ReadonlyMap<string, readonly Evidence[]>
  /** Where global code may read any member, any ref or any data of this component. */
  globalAccesses: readonly Access[]
  /** Its first call of what may be a function of the project whose installation is not in sight. */
  unknownCall: (Evidence & { name: string }) | undefined
}

type Component = Omit<Subjected, 'lostAt'> & { globals: Globals; names: NameIndex }

function findUnknownCall({ plugins, merged, view, globals, names }: Component): ExternalAccess['unknownCall'] {
  const isKnown = (name: string): boolean =>
    [merged.members, merged.written, BUILT_INS, globals.properties, globals.members].some((known) => known.has(name)) ||
    listed(plugins, 'ready').includes(name)
  const functionsFor = (name: string): readonly Evidence[] => {
    const named = names.find('loose-function', name.replace(/^\$/, ''))
    return named.length
      ? named
      : where(globals.hasUnknownProperties && !LIBRARY_PROPERTIES.has(name), names.findAny('loose-function'))
  }
  const call = [
    ...merged.units.flatMap(({ uses, model }) =>
      uses
        .filter(({ kind }) => kind === 'member')
        .map(({ name, node }) => ({ name, node, path: model.file.path, at: start(node) })),
    ),
    ...view.reads.map(({ name, node }) => ({ name, node, path: view.file.path, at: offsetInView(view, start(node)) })),
  ].find(({ name, node }) => callOf(node) && !isKnown(name) && functionsFor(name).length)
  return call && { ...doubtAt(call, 'unknown-function'), via: functionsFor(call.name), name: call.name }
}

export const isUsedInside = ({ view, merged }: Pick<Subjected, 'view' | 'merged'>, name: string): boolean =>
  view.isOpaque || view.readsByName.has(name) || merged.uses.has(name)

const SETS_OR_READS = ['set-data', 'data-option', 'mount-option', 'read-data', 'replace', 'read']

/** The named actions of these kinds, by name. */
function actionsByName(project: Project, specs: readonly string[], kinds: readonly string[]): Map<string, Evidence[]> {
  const byName = new Map<string, Evidence[]>()
  for (const path of specs)
    for (const { kind, name, at } of specActionsIn(project, path))
      if (name && kinds.includes(kind))
        getOrAdd(byName, name, () => []).push({ path, at, note: `uses \`${name}\` in a spec` })
  return byName
}

function refsReadBy(project: Project, specs: readonly string[]): Map<string, Evidence[]> {
  const refs = actionsByName(project, specs, ['ref'])
  for (const row of specs.flatMap((path) => accessesOf(project, path)))
    if (row.part === 'refs' && row.subject.kind === 'untraced')
      getOrAdd(refs, patternOf(row)?.exact ?? '', () => []).push(evidenceOf(row))
  return refs
}

/** Setup only returns a name with `_` or `$` if someone needs it, and such a name is distinctive enough to be looked for everywhere. */
const readersOf = (reach: Reach, names: NameIndex, name: string): readonly Evidence[] =>
  hasReservedPrefix(name)
    ? [...reach.seen(name), ...names.find('property', name), ...backedBy(reach.escapes, names.find('string', name))]
    : reach.reads(name)

export function findExternalAccess(component: Component): ExternalAccess {
  const { project, pack, plugins, merged, view, globals, names, users } = component
  const inSource = [
    ...users.filter(({ path }) => !project.isSpec(path)),
    ...globEdges(component, [view.file.path, merged.host.file.path]),
  ]
  const lostAt = inSource.filter(isLostAt)
  const sources = sourcesFor({ ...component, users: inSource, lostAt })
  const answers = new Answers(project, globals.takenOnTrust)
  const [unknownCall] = answers.open([findUnknownCall(component)].filter((call) => !!call))
  const mayRun = runsFor(globals, merged, (name) => isUsedInside(component, name) || namedIn(sources, name).length > 0)
  const globalAccesses = globals.accesses.flatMap((access) =>
    mayRun(access) && !answers.dismisses(evidenceOf(access.row)) ? access.row : [],
  )
  // A computed key in global code opens the instance to that code alone, which the rules see to.
  const ofGlobals = new AccessSet(globalAccesses.filter(({ part, key }) => part !== 'refs' && key !== 'any'))
  // Such a key may be `$data`, where the workspace holds that string.
  if (findSignal(component, DATA_AS_KEY).some(({ doubt }) => !doubt))
    ofGlobals.add(
      globalAccesses.flatMap((row) =>
        row.key === 'any' && row.part === 'instance' ? { ...row, ...wholeRead('$data', row.at) } : [],
      ),
    )
  if (unknownCall) ofGlobals.add([{ ...rowAt(unknownCall, 'unknown-function'), via: unknownCall.via }])
  const reach = new Reach(
    {
      project,
      pack,
      users,
      lostAt,
      publishedAt: publishedAt(project, view.file.path),
      ownPaths: [view.file.path, ...merged.parts.map(({ file }) => file.path)],
      notInstances: listed(plugins, 'notInstances'),
      answers,
      mayHave: (name) =>
        merged.unreadable.length > 0 ||
        globals.opaqueAt.length > 0 ||
        [merged.members, merged.written, globals.properties, globals.members, globals.fields].some((own) =>
          own.has(name),
        ),
    },
    [...sources, { set: ofGlobals }],
  )

  const specs = [...new Set(specsAmong(project, users).flatMap((spec) => [spec, ...helpersOf(project, spec)]))].filter(
    (path) => isParsed(project, path),
  )
  const usedBySpecs = actionsByName(project, specs, SETS_OR_READS)
  const readOutside = new Map<string, readonly Evidence[]>()
  const readBeyondSpecs = new Set<string>()
  for (const name of new Set([...merged.members.keys(), ...merged.written])) {
    const beyondSpecs = readersOf(reach, names, name)
    const readers = beyondSpecs.length
      ? beyondSpecs
      : (usedBySpecs.get(name) ?? findNameIn(project, specs, 'property', name))
    if (beyondSpecs.length) readBeyondSpecs.add(name)
    if (readers.length) readOutside.set(name, readers)
  }
  return {
    reach,
    answers,
    readOutside,
    readBeyondSpecs,
    refsOfSpecs: refsReadBy(project, specs),
    globalAccesses,
    unknownCall,
  }
}

/** The lines outside the component and its mixins that may read one of its template refs. */
export const readersOfRef = ({ reach, refsOfSpecs }: ExternalAccess, name: string): Evidence[] => [
  ...(refsOfSpecs.get(name) ?? []),
  ...reach.readsRef(name),
]
