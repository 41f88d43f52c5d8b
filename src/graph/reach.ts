// What the rest of the workspace may do to one component. Each answer is a list of evidence, and an empty one means none.
import { patternOf, type Access } from '../facts/access.js'
import { backedBy, where, type Evidence, type Label } from '../findings/evidence.js'
import { tagKey } from '../source/tags.js'
import { getOrAdd } from '../syntax/collections.js'
import { matches } from '../syntax/patterns.js'
import { accessIndexOf, type AccessIndex } from './access-index.js'
import { through, type AccessSet, type Touch } from './access-set.js'
import { Answers } from './answers.js'
import { argumentsOf } from './arguments.js'
import { describeEdge, type IncomingEdge } from './modules.js'
import { findNameIn, namesOf, type NameIndex } from './name-index.js'
import { findSignal, type Workspace } from './signals.js'
import { DATA_AS_KEY } from './vue-signals.js'

/** Rows that may mean the component, and how they get hold of it where their own lines do not show that. */
export interface Source {
  set: AccessSet
  via?: readonly Label[]
}

/** How a component stands in its workspace. */
export interface Standing extends Workspace {
  /** All that is done with its options object, in specs too. */
  users: readonly IncomingEdge[]
  /** Where that object goes somewhere that is not understood. */
  lostAt: readonly IncomingEdge[]
  /** Where the package hands it to users that cannot be known. */
  publishedAt: readonly Evidence[]
  /** The files that it and its mixins are written in. */
  ownPaths: readonly string[]
  /** Properties whose objects have a `$data` and are no instances. */
  notInstances: readonly string[]
  answers: Answers
  /** Whether a member of this name may be on its instances. */
  mayHave(name: string): boolean
}

const isWrite = ({ row }: Touch): boolean => row.mode === 'write'
const isOnProxy = ({ row }: Touch): boolean => row.part !== 'instance'

export const namedIn = (sources: readonly Source[], name: string): readonly Touch[] =>
  sources.flatMap(({ set, via = [] }) => through(via, set.named.get(name) ?? []))

export class Reach {
  readonly users: readonly IncomingEdge[]
  readonly lostAt: readonly IncomingEdge[]
  readonly publishedAt: readonly Evidence[]
  /** Where an instance goes out of sight, after which whatever the workspace does to any object may be done to it. */
  readonly escapes: readonly Touch[]
  /** Where any member may be read. */
  readonly anyReads: readonly Touch[]
  readonly #anyWrites: readonly Touch[]
  readonly #patterned: readonly Touch[]
  readonly #named = new Map<string, readonly Touch[]>()
  readonly #standing: Standing
  readonly #sources: readonly Source[]
  readonly #index: AccessIndex
  readonly #names: NameIndex
  #inner: readonly Touch[] | undefined

  constructor(standing: Standing, sources: readonly Source[]) {
    this.#standing = standing
    this.#sources = sources
    this.#index = accessIndexOf(standing)
    this.#names = namesOf(standing)
    this.users = standing.users
    this.lostAt = standing.lostAt
    this.publishedAt = standing.answers.open(standing.publishedAt)
    this.escapes = this.#all('escapes')
    this.anyReads = this.#all('anyReads')
    this.#anyWrites = this.#all('anyWrites')
    this.#patterned = this.#all('patterned')
  }

  /** Where users that cannot be known, or code that cannot be followed, may read any member. */
  get openings(): readonly Evidence[] {
    return [...this.publishedAt, ...this.anyReads]
  }

  /** The names that are seen to be read or written. */
  get seenNames(): string[] {
    return [...new Set(this.#sources.flatMap(({ set }) => [...set.named.keys()]))]
  }

  seen(name: string): readonly Touch[] {
    return getOrAdd(this.#named, name, () => namedIn(this.#sources, name))
  }

  /** The lines that may read this very name. Those that may read any are apart. */
  reads(name: string): readonly Touch[] {
    const inSight = [...this.seen(name), ...this.#patterned.filter(({ row }) => matches(patternOf(row), name))]
    const escapes = where(this.escapes.length && this.#names.findUse(name).length, this.escapes)
    return inSight.length ? [...inSight, ...escapes] : escapes
  }

  /** The lines that may read a global on what the component exposes. Vue's own proxy has the globals either way. */
  readsAsGlobal(name: string): readonly Evidence[] {
    const reads = [...this.seen(name), ...where(this.#names.find('property', name).length, this.escapes)]
    return reads.filter((touch) => !isOnProxy(touch))
  }

  /** The lines that may read the name on Vue's own proxy of the instance. */
  readsOnProxy(name: string): readonly Evidence[] {
    return [...this.reads(name), ...this.anyReads].filter(isOnProxy)
  }

  /** The lines that may read it through Vue 2's `$children`. */
  readsAsChild(name: string): readonly Evidence[] {
    return [...this.reads(name), ...this.anyReads].filter(({ row }) => row.subject.kind === 'child')
  }

  /** The lines that may read it on Vue 3's `ctx`. */
  readsOnContext(name: string): readonly Evidence[] {
    return [...this.reads(name), ...this.anyReads].filter(({ row }) => row.part === 'context')
  }

  /** The lines that may put a function in the member's place. */
  assigns(name: string): readonly Evidence[] {
    const names = this.#names
    return [
      ...this.seen(name).filter(isWrite),
      ...backedBy(this.escapes, names.find('write', name)),
      ...backedBy(this.#anyWrites, [...names.find('key', name), ...names.find('string', name)]),
    ]
  }

  /** The lines that may put a field of this name on the instance, whatever its value. */
  assignsField(name: string): readonly Evidence[] {
    const unseen = name[0] === '$' ? [] : [...this.#anyWrites, ...backedBy(this.escapes, this.#names.findUse(name))]
    return [...this.seen(name).filter(isWrite), ...unseen]
  }

  /** The lines that may go through all of its template refs. */
  get refListings(): readonly Evidence[] {
    return this.#standing.answers.open(backedBy(this.#index.lookups.foreign.get('') ?? [], this.reads('$refs')))
  }

  /** The lines outside the component and its mixins that may read this template ref on it. */
  readsRef(name: string): readonly Evidence[] {
    const { project, ownPaths } = this.#standing
    const { foreign, given } = this.#index.lookups
    const byKey = [...(foreign.get('') ?? []), ...(given.get('') ?? [])].filter(({ pattern }) => matches(pattern, name))
    // A package's code can only learn the name from the files that deal with this component.
    const nearby = [...ownPaths, ...this.users.map(({ path }) => path)]
    return this.#standing.answers.open([
      ...(foreign.get(name) ?? []),
      ...backedBy(given.get(name) ?? [], [...this.escapes, ...this.anyReads]),
      ...backedBy(backedBy(byKey, this.#names.find('string', name)), [...this.reads('$refs'), ...this.anyReads]),
      ...where(this.anyReads.length && findNameIn(project, nearby, 'string', name).length, this.anyReads),
    ])
  }

  /** The reads of `$data` and of options that may hit it. One of a single entry may hit any component that has it. */
  get innerReads(): readonly Touch[] {
    return (this.#inner ??= [
      ...this.#all('inner'),
      ...this.#dataByKey(),
      ...this.#standing.answers.open(this.#index.untraced.flatMap((touch) => this.#untraced(touch))),
    ])
  }

  /** The code that may build on the component or construct it, without naming its file. `tags` are the names that it may go by. */
  builders(tags: readonly string[]): readonly Touch[] {
    const builders = this.#index.builders.flatMap((touch) => {
      const { subject } = touch.row
      if (subject.kind === 'registered') return where(tags.includes(tagKey(subject.name)), [touch])
      const places =
        subject.kind === 'stored' ? this.lostAt.filter(({ name }) => name === subject.name) : this.#givenTo(touch.row)
      return where(places.length, through(places.map(describeEdge), [touch]))
    })
    return this.#standing.answers.open(builders)
  }

  /** A computed key may be `$data`, where the workspace holds that string. */
  #dataByKey(): Touch[] {
    const keys = findSignal(this.#standing, DATA_AS_KEY).filter(({ doubt }) => !doubt)
    const lookups = keys.length
      ? [...this.anyReads.filter(({ doubt }) => doubt === 'computed-key'), ...this.escapes]
      : []
    return lookups.map((touch) => ({ ...touch, via: keys, row: { ...touch.row, part: 'data', key: 'all' } }))
  }

  #all(list: 'escapes' | 'anyReads' | 'anyWrites' | 'patterned' | 'inner'): readonly Touch[] {
    const mayMeanIt = ({ row: { subject } }: Touch): boolean => !subject.having || this.#mayHave(subject.having)
    return this.#sources.flatMap(({ set, via = [] }) =>
      through(via, this.#standing.answers.open(set[list].filter(mayMeanIt))),
    )
  }

  #mayHave(name: string): boolean {
    return this.#standing.mayHave(name) || this.seen(name).some(isWrite)
  }

  /** Where the component goes out of sight and may come to code that works on some options object. */
  #givenTo({ subject, path }: Access): readonly IncomingEdge[] {
    const at = subject.kind === 'untraced-definition' && this.lostAt.length ? subject.parameter : undefined
    const given = at === undefined ? undefined : argumentsOf(this.#standing.project, { path, at })
    return this.lostAt.filter(
      (user) => given?.some((place) => user.path === place.path && user.at === place.at) ?? true,
    )
  }

  #untraced(touch: Touch): readonly Touch[] {
    const { row } = touch
    const { subject, isPrivate, path } = row
    if (subject.kind !== 'untraced') {
      const places = this.#givenTo(row)
      return where(places.length, through(places.map(describeEdge), [touch]))
    }
    if (this.#standing.notInstances.includes(subject.owner ?? '')) return []
    if (patternOf(row)) return [touch]
    if (isPrivate && this.#names.find('write', '_data').length) return []
    const ways = [
      ...this.users.filter((user) => user.path === path && user.kind !== 'import').map(describeEdge),
      ...this.escapes,
    ]
    return where(ways.length, through(ways, [touch]))
  }
}
