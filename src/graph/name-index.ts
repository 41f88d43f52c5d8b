// The names that a workspace spells. They bound what it can do with an object that nobody could follow.
import { NAME_ROLES, offsetOfName, type NameRole } from '../facts/names.js'
import { doubtAt, type Evidence, type Loc } from '../findings/evidence.js'
import { getOrAdd } from '../syntax/collections.js'
import { matches, type NamePattern } from '../syntax/patterns.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'
import { blindSpotsOf } from './blind-spots.js'
import type { Workspace } from './signals.js'

const NOWHERE: readonly Evidence[] = []

const evidenceFor = (role: NameRole, name: string, { path, at }: Loc): Evidence[] => [
  { path, at, note: `${NAME_ROLES[role]} \`${name}\`` },
]

export class NameIndex {
  readonly #byRole = new Map<string, Map<string, Loc>>()
  readonly #patterns: (Loc & { pattern: NamePattern })[] = []

  constructor(project: Project, root: Package) {
    const spots = project.memo(blindSpotsOf, root)
    for (const path of project.sources(root)) {
      const { byRole = {}, patterns = [] } = project.facts(path)?.names ?? {}
      for (const [role, names] of Object.entries(byRole)) {
        const table = this.#table(role)
        for (const name in names) if (!table.has(name)) table.set(name, { path, at: names[name] ?? 0 })
      }
      for (const { pattern, at } of patterns) this.#patterns.push({ path, at, pattern })
    }
    for (const [call, place] of this.#table('argument')) {
      const [callee = '', key = ''] = call.split(' ')
      if (this.#table('setter').has(callee) && !this.#table('write').has(key)) this.#table('write').set(key, place)
    }
    for (const table of [this.#table('property'), this.#table('string')])
      for (const spot of spots) for (const word of spot.words) if (!table.has(word)) table.set(word, spot)
  }

  /** The first place where the name plays the role. */
  find(role: NameRole, name: string): readonly Evidence[] {
    const place = this.#byRole.get(role)?.get(name)
    return place ? evidenceFor(role, name, place) : NOWHERE
  }

  /** The first place where any name plays it. */
  findAny(role: NameRole): readonly Evidence[] {
    const [name] = this.#table(role).keys()
    return name === undefined ? NOWHERE : this.find(role, name)
  }

  /** Where the workspace could use the name on any object. */
  findUse(name: string): readonly Evidence[] {
    for (const role of ['property', 'string', 'key'] as const) {
      const found = this.find(role, name)
      if (found.length) return found
    }
    const computed = this.#patterns.find(({ pattern }) => matches(pattern, name))
    return computed ? evidenceFor('property', name, computed) : NOWHERE
  }

  #table(role: string): Map<string, Loc> {
    return getOrAdd(this.#byRole, role, () => new Map())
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
