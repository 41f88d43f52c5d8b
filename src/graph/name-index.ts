// The names that a workspace spells. They bound what it can do with an object that nobody could follow.
import { NAME_ROLES, offsetOfName, type NameRole, type Names } from '../facts/names.js'
import { doubtAt, type Evidence, type Loc } from '../findings/evidence.js'
import { getOrAdd } from '../syntax/collections.js'
import { matches, type NamePattern } from '../syntax/patterns.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'
import { blindSpotsOf, type BlindSpot } from './blind-spots.js'
import type { Workspace } from './signals.js'

const NOWHERE: readonly Evidence[] = []

const evidenceFor = (role: NameRole, name: string, { path, at }: Loc): Evidence[] => [
  { path, at, note: `${NAME_ROLES[role]} \`${name}\`` },
]

export class NameIndex {
  readonly #byRole = new Map<NameRole, Map<string, Loc>>()
  readonly #uses = new Map<string, readonly Evidence[]>()
  readonly #files: { path: string; names: Names }[]
  readonly #patterns: (Loc & { pattern: NamePattern })[]
  readonly #spots: readonly BlindSpot[]

  constructor(project: Project, root: Package) {
    this.#spots = project.memo(blindSpotsOf, root)
    this.#files = project.sources(root).flatMap((path) => {
      const names = project.facts(path)?.names
      return names ? { path, names } : []
    })
    this.#patterns = this.#files.flatMap(({ path, names }) => names.patterns.map((found) => ({ path, ...found })))
  }

  /** The first place where the name plays the role. */
  find(role: NameRole, name: string): readonly Evidence[] {
    const place = this.#table(role).get(name)
    return place ? evidenceFor(role, name, place) : NOWHERE
  }

  /** The first place where any name plays it. */
  findAny(role: NameRole): readonly Evidence[] {
    const [name] = this.#table(role).keys()
    return name === undefined ? NOWHERE : this.find(role, name)
  }

  /** Where the workspace could use the name on any object. */
  findUse(name: string): readonly Evidence[] {
    return getOrAdd(this.#uses, name, () => this.#firstUse(name))
  }

  #firstUse(name: string): readonly Evidence[] {
    for (const role of ['property', 'string', 'key'] as const) {
      const found = this.find(role, name)
      if (found.length) return found
    }
    const computed = this.#patterns.find(({ pattern }) => matches(pattern, name))
    return computed ? evidenceFor('property', name, computed) : NOWHERE
  }

  /** A small run asks for few roles. */
  #table(role: NameRole): Map<string, Loc> {
    return getOrAdd(this.#byRole, role, () => {
      const table = new Map<string, Loc>()
      for (const { path, names } of this.#files) {
        const offsets = names.byRole[role]
        for (const name in offsets) if (!table.has(name)) table.set(name, { path, at: offsets[name] ?? 0 })
      }
      for (const [name, place] of this.#implied(role)) if (!table.has(name)) table.set(name, place)
      return table
    })
  }

  /** The keys that are given to a function which assigns them, and the words of texts that cannot be parsed. */
  *#implied(role: NameRole): Generator<[string, Loc]> {
    for (const [call, place] of role === 'write' ? this.#table('argument') : []) {
      const [callee = '', key = ''] = call.split(' ')
      if (this.#table('setter').has(callee)) yield [key, place]
    }
    for (const spot of role === 'property' || role === 'string' ? this.#spots : [])
      for (const word of spot.words) yield [word, spot]
  }
}

const indexNames = (project: Project, root: Package): NameIndex => new NameIndex(project, root)

export const namesOf = ({ project, pack }: Workspace): NameIndex => project.memo(indexNames, pack.root)

/** The same within some files. One that does not parse may spell any name. */
export const findNameIn = (project: Project, paths: readonly string[], role: NameRole, name: string): Evidence[] =>
  paths.flatMap((path) => {
    const names = project.facts(path)?.names
    if (!names) return [doubtAt({ path, at: 0 }, 'unparsed-file')]
    const at = offsetOfName(names, role, name)
    return at === undefined ? [] : evidenceFor(role, name, { path, at })
  })
