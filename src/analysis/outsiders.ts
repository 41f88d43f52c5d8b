import type { Definition } from '../component/definitions.js'
import type { View } from '../component/model.js'
import { type DataRead } from '../project/handles.js'
import type { Package } from '../project/packages.js'
import { type Project } from '../project/project.js'
import { importersOf, isPublic, usersOf, type User } from '../project/users.js'
import { hasReservedPrefix } from '../syntax/names.js'
import { anonymousReaches, usesByHandle, usesByRef } from './anonymous.js'

/** What the rest of the project does with a component. */
export interface Outsiders {
  users: User[]
  /** Names that others may read on its instances. */
  names: Set<string>
  namesBeyondSpecs: Set<string>
  /** Others may read anything. */
  isUnbounded: boolean
  /** The package hands it to users that cannot be known. */
  isPublic: boolean
  /** Whether others may read this template ref on it. */
  readsRef(name: string): boolean
  dataReads: (DataRead & { path: string })[]
}

/** The files that spell each name which starts with `_` or `$`, other than after `this.`. Only those need parsing. */
function filesWithReserved(project: Project, pack: Package): Map<string, string[]> {
  const files = new Map<string, string[]>()
  for (const path of project.mentioning(pack, ['_', '$'])) {
    for (const name of new Set(project.read(path).text.match(/(?<![\w$]|this\.)[_$][\w$]+/g)))
      if (!files.get(name)?.push(path)) files.set(name, [path])
  }
  return files
}

/** Answers whether any file reads a name on something other than `this`. */
function reservedReads(project: Project, pack: Package): { has(name: string): boolean } {
  const answers = new Map<string, boolean>()
  const isRead = (path: string, name: string): boolean =>
    !!project.facts(path)?.propertyNames.has(name) ||
    (path.endsWith('.vue') && !!project.file(path)?.template?.expressions.some(({ text }) => text.includes(`.${name}`)))
  return {
    has(name) {
      if (!answers.has(name))
        answers.set(
          name,
          project
            .memo(filesWithReserved, pack)
            .get(name)
            ?.some((path) => isRead(path, name)) ?? false,
        )
      return answers.get(name)!
    },
  }
}

/** Everything that is done with a definition, in its own file and through its exports. */
export function usersOfDefinition(project: Project, { file, usages, wrapper }: Definition, withSpecs = false): User[] {
  // A root that a function of the module creates is run by the specs of that module.
  const isRunBySpecs = wrapper === 'root' || usages.some(({ kind }) => kind === 'constructed')
  const specs = isRunBySpecs && withSpecs ? importersOf(project, file.path).filter((path) => project.isSpec(path)) : []
  return [
    ...specs.map((path): User => ({ kind: 'import', path, at: 0 })),
    ...usages.flatMap((usage) => [
      { ...usage, path: file.path },
      ...(usage.kind === 'export' ? usersOf(project, file.path, usage.name!, withSpecs) : []),
    ]),
  ]
}

export function readOutsiders(
  project: Project,
  definition: Definition,
  users: User[],
  memberNames: readonly string[],
  view: View,
): Outsiders {
  const pack = project.packageOf(definition.file.path)
  const reaches = anonymousReaches(
    project,
    definition,
    users.filter(({ path }) => !project.isSpec(path)),
    view,
  )
  const sets: ReadonlySet<string>[] = reaches.map(({ names }) => names)
  const inSpecs: ReadonlySet<string>[] = []
  let isUnbounded = definition.wrapper === 'root' || reaches.some((reach) => reach.isUnbounded)
  const refNames = new Set<string>()
  const dataReads = project
    .memo(usesByHandle, pack)
    .dataReads.filter(
      ({ key, prefix, path }) => (key ?? prefix) !== undefined || users.some((user) => user.path === path),
    )
  for (const { kind, path, reach } of users) {
    const facts = project.facts(path)
    const isSpec = project.isSpec(path)
    isUnbounded ||= !!reach?.isUnbounded || (kind === 'constructed' && !isSpec)
    if (reach) sets.push(reach.names)
    if (!facts) continue
    // A file that passes the options on may get an instance back.
    if (reach?.isLoose || (kind === 'other' && !isSpec && !path.endsWith('.vue'))) sets.push(facts.propertyNames)
    if (isSpec) {
      inSpecs.push(
        facts.propertyNames,
        new Set(
          facts.probes.flatMap(({ kind, name }) =>
            name && ['set-data', 'replace', 'read'].includes(kind) ? [name] : [],
          ),
        ),
      )
      for (const name of [
        ...facts.handles.foreignRefs,
        ...facts.probes.flatMap((probe) => (probe.kind === 'ref' ? (probe.name ?? []) : [])),
      ])
        refNames.add(name)
    }
  }
  // Setup only returns such a name if someone needs it, and it is distinctive enough to be looked for everywhere.
  sets.push(
    new Set(memberNames.filter((name) => hasReservedPrefix(name) && project.memo(reservedReads, pack).has(name))),
  )
  const namesIn = (lists: ReadonlySet<string>[]): Set<string> =>
    new Set(memberNames.filter((name) => lists.some((list) => list.has(name))))
  return {
    users,
    names: namesIn([...sets, ...inSpecs]),
    namesBeyondSpecs: namesIn(sets),
    isUnbounded,
    isPublic: isPublic(project, view.file.path),
    readsRef: (name) => refNames.has(name) || project.memo(usesByRef, pack).refNames.has(name),
    dataReads,
  }
}

/** Reads of a whole `$data` somewhere in the package. They may hit any component whose instance gets out. */
export const wholeDataReads = (project: Project, pack: Package): Outsiders['dataReads'] =>
  project.memo(usesByHandle, pack).dataReads.filter(({ key, prefix }) => (key ?? prefix) === undefined)
