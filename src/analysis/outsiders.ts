import type { Definition } from '../component/definitions.js'
import { HANDLE_WORDS, type DataRead } from '../project/handles.js'
import type { Package } from '../project/packages.js'
import { stemOf, type Project } from '../project/project.js'
import { importersOf, isPublic, usersOf, type User } from '../project/users.js'
import { findValue, stringValue } from '../syntax/ast.js'
import { hasReservedPrefix } from '../syntax/names.js'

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
  /** Template refs that others read on it. */
  refNames: Set<string>
  dataReads: (DataRead & { path: string })[]
}

interface Anonymous {
  names: Set<string>
  unboundedTags: string[]
  refNames: Set<string>
  dataReads: (DataRead & { path: string })[]
}

const normalise = (name: string): string => name.replace(/[^a-z0-9]/gi, '').toLowerCase()

/** What the package does with instances whose component is not known. It is assumed of every component in it. */
function anonymousUses(project: Project, pack: Package): Anonymous {
  const found: Anonymous = { names: new Set(), unboundedTags: [], refNames: new Set(), dataReads: [] }
  for (const path of project.mentioning(pack, HANDLE_WORDS)) {
    const facts = project.facts(path)
    if (!facts) continue
    const { anonymous, unboundedTags, foreignRefs, dataReads } = facts.handles
    const isLoose = anonymous.isLoose || anonymous.isUnbounded
    // What a mixin or a helper gets hold of may be read by the files that import it.
    const readers = !isLoose
      ? []
      : path.endsWith('.vue')
        ? [path]
        : [path, ...importersOf(project, path).filter((other) => !project.isSpec(other))]
    for (const names of [anonymous.names, ...readers.map((reader) => project.facts(reader)?.propertyNames ?? [])])
      for (const name of names) found.names.add(name)
    for (const name of foreignRefs) found.refNames.add(name)
    found.unboundedTags.push(...unboundedTags.map(normalise))
    found.dataReads.push(...dataReads.map((read) => ({ ...read, path })))
  }
  return found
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
          project.mentioning(pack, [name]).some((path) => isRead(path, name)),
        )
      return answers.get(name)!
    },
  }
}

/** Everything that is done with a definition, in its own file and through its exports. */
export function usersOfDefinition(project: Project, { file, usages, wrapper }: Definition): User[] {
  // A root that a function of the module creates is run by the specs of that module.
  const isRunBySpecs = wrapper === 'root' || usages.some(({ kind }) => kind === 'constructed')
  const specs = isRunBySpecs ? importersOf(project, file.path).filter((path) => project.isSpec(path)) : []
  return [
    ...specs.map((path): User => ({ kind: 'import', path, at: 0 })),
    ...usages.flatMap((usage) => [
      { ...usage, path: file.path },
      ...(usage.kind === 'export' ? usersOf(project, file.path, usage.name!) : []),
    ]),
  ]
}

export function readOutsiders(
  project: Project,
  definition: Definition,
  users: User[],
  memberNames: readonly string[],
  componentPath: string,
): Outsiders {
  const pack = project.packageOf(definition.file.path)
  const anonymous = project.memo(anonymousUses, pack)
  const sets: ReadonlySet<string>[] = [anonymous.names]
  const inSpecs: ReadonlySet<string>[] = []
  const tags = [
    stemOf(componentPath),
    stringValue(findValue(definition.object, 'name')),
    ...users.map(({ kind, name }) => (kind === 'registered' ? name : undefined)),
  ]
  let isUnbounded =
    definition.wrapper === 'root' ||
    tags.some((tag) => tag && anonymous.unboundedTags.some((other) => other.endsWith(normalise(tag))))
  const refNames = new Set(anonymous.refNames)
  const dataReads = anonymous.dataReads.filter(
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
    isPublic: isPublic(project, componentPath),
    refNames,
    dataReads,
  }
}

/** Reads of a whole `$data` somewhere in the package. They may hit any component whose instance gets out. */
export const wholeDataReads = (project: Project, pack: Package): Outsiders['dataReads'] =>
  project.memo(anonymousUses, pack).dataReads.filter(({ key, prefix }) => (key ?? prefix) === undefined)
