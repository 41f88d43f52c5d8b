// The rows of a whole workspace, by the components that they may mean.
import { escapeAt, evidenceOf, patternOf, type Access, type Relation } from '../facts/access.js'
import { nameRead } from '../facts/name-uses.js'
import type { Provider } from '../facts/providers.js'
import type { RefSite } from '../facts/subjects/ref-sites.js'
import { ANY, type Target } from '../facts/subjects/targets.js'
import type { Doubt } from '../findings/doubts.js'
import { doubtAt, where, type Evidence, type Loc } from '../findings/evidence.js'
import { getOrAdd } from '../syntax/collections.js'
import { matches, type NamePattern } from '../syntax/patterns.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'
import { AccessSet, touchOf, type Touch } from './access-set.js'
import { blindSpotsOf, type BlindSpot } from './blind-spots.js'
import { bucketsOfTarget, type Bucket } from './buckets.js'
import { accessesOf, type LinkedAccess } from './calls.js'
import { hostsOf } from './hosts.js'
import { usersOf } from './modules.js'
import { registrationsOf } from './registrations.js'
import { isServerCode } from './server-code.js'
import type { Workspace } from './signals.js'

const RELATIONS: readonly Relation[] = [
  'ancestor',
  'child',
  'root',
  'directive-user',
  'route',
  'rendered-here',
  'anyone',
]

/** By the name of the ref. The empty name stands for any. */
type ByRef<Item> = Map<string, Item[]>

const put = <Item>(table: ByRef<Item>, name: string, item: Item): void =>
  void getOrAdd(table, name, () => []).push(item)

const setFor = <Key>(sets: Map<Key, AccessSet>, key: Key): AccessSet => getOrAdd(sets, key, () => new AccessSet())

export const rowAt = ({ path, at }: Loc, doubt: Doubt): Access => ({
  ...escapeAt(at, doubt),
  subject: { kind: 'anyone' },
  path,
})

export interface Kin {
  path: string
  relation: 'ancestor' | 'child'
  steps: number

  set: AccessSet
}

export class AccessIndex {
  readonly byRelation = new Map<Relation, AccessSet>()
  /** What is done with the instances that template refs get, by the components that those may be. */
  readonly byBucket = new Map<Bucket, AccessSet>()
  /** What a directive does with its users, by the key of its name, where that is known. */
  readonly byDirective = new Map<string, AccessSet>()
  /** What `beforeRouteEnter` does with its instance, by the files that have that guard. The empty name has all. */
  readonly byGuarded = new Map<string, AccessSet>()
  /** What is done with parents and children that are a known number of steps from the code's own component. */
  readonly #kin = new Map<string, Kin>()
  /** Who looks a ref up: on another's instance, on one that it may have been given, and in code that serves other files' templates. */
  readonly lookups: Record<'foreign' | 'given' | 'shared', ByRef<Evidence & { pattern?: NamePattern }>> = {
    foreign: new Map(),
    given: new Map(),
    shared: new Map(),
  }
  /** Reads of `$data` and of options on objects that nothing leads to. */
  readonly untraced: Touch[] = []
  /** Code that builds on a component, or constructs one, without naming its file. */
  readonly builders: Touch[] = []
  readonly nameReads: Touch[] = []
  /** What directives look up by the text of their expression. */
  readonly byExpression: LinkedAccess[] = []
  readonly providers: (Provider & Loc)[] = []
  /** The global directives that are the project's own code. */
  readonly directives = new Set<string>()
  /** Each with the files whose refs it may mean, where those are known. */
  readonly #sharedRefs: ByRef<{ row: LinkedAccess; hosts?: ReadonlySet<string> }> = new Map()

  constructor(
    readonly project: Project,
    readonly pack: Package,
  ) {
    for (const spot of project.memo(blindSpotsOf, pack)) this.#addBlindSpot(spot)
    for (const path of project.sources(pack)) this.#addFile(path)
    for (const path of project.sources(pack)) this.#addSites(path)
    for (const name of registrationsOf(this).directives) this.directives.add(name)
  }

  get kin(): Kin[] {
    return [...this.#kin.values()]
  }

  /** Adds all that is done with the instance that a ref of this file gets. */
  addSite(set: AccessSet, path: string, { name, isInLoop, at }: RefSite): AccessSet {
    const mayMean = (ref: string): boolean => name !== null && (!ref || matches(name, ref))
    const site = { path, at, note: 'puts a template ref on the component', isInLoop }
    const own = accessesOf(this.project, path).filter(
      ({ subject }) =>
        (subject.kind === 'ref-site' && subject.at === at) || (subject.kind === 'own-ref' && mayMean(subject.name)),
    )
    const shared = name?.exact === undefined ? [...this.#sharedRefs.keys()].filter(mayMean) : [name.exact, '']
    const mine = hostsOf(this.project, path)
    const others = shared
      .flatMap((ref) => this.#sharedRefs.get(ref) ?? [])
      .filter(({ hosts }) => !hosts || !mine || [...mine].some((host) => hosts.has(host)))
    return set.add([...own, ...others.map(({ row }) => row), ...this.#hiddenRefs(path)], site)
  }

  #hiddenRefs(path: string): Access[] {
    return (this.project.facts(path)?.hidesRefsAt ?? []).map((at) => rowAt({ path, at }, 'unreadable-template'))
  }

  #addBlindSpot(spot: BlindSpot): void {
    const row = rowAt(spot, spot.doubt)
    setFor(this.byBucket, 'any').add([row])
    if (spot.reachesAny) setFor(this.byRelation, 'anyone').add([row])
    for (const name of spot.readsRefs ? spot.words : []) put(this.lookups.foreign, name, doubtAt(spot, spot.doubt))
  }

  #addFile(path: string): void {
    const { project } = this
    const facts = project.facts(path)
    if (!facts) return this.#addUnparsed(path)
    const rows = accessesOf(project, path)
    const sharesRefs =
      rows.some(({ subject, part }) => subject.kind === 'own' && part === 'refs') &&
      (!facts.hasTemplate || usersOf(project, path, 'default', false).some(({ kind }) => kind === 'mixin'))
    // Hooks are known by their names, which a server's functions may have too.
    const isServer = rows.some(({ subject }) => subject.kind === 'directive-user') && isServerCode(this, path)
    for (const row of rows) {
      const { subject, part } = row
      const relation = RELATIONS.find((kind) => kind === subject.kind)
      if (
        row.option === 'name' &&
        (subject.kind === 'own' || subject.kind === 'anyone' || subject.kind === 'directive-user')
      )
        this.nameReads.push(touchOf(row))
      else if (row.isByExpression) this.byExpression.push(row)
      else if (part === 'definition') this.builders.push(touchOf(row))
      else if (part === 'refs') this.#addLookup(row, sharesRefs)
      else if (subject.kind === 'foreign-ref' || (subject.kind === 'own-ref' && (sharesRefs || !facts.hasTemplate)))
        put(this.#sharedRefs, subject.name, {
          row,
          hosts: subject.kind === 'own-ref' ? hostsOf(project, path) : undefined,
        })
      else if (subject.kind === 'untraced' || subject.kind === 'untraced-definition') this.untraced.push(touchOf(row))
      else if ((subject.kind === 'ancestor' || subject.kind === 'child') && subject.steps)
        this.#kinSet({ path, relation: subject.kind, steps: subject.steps }).add([row])
      else if (subject.kind === 'guarded') this.#addGuarded(path, row)
      else if (subject.kind === 'directive-user' && subject.directives)
        for (const name of subject.directives) setFor(this.byDirective, name).add([row])
      else if (relation && !(isServer && relation === 'directive-user')) setFor(this.byRelation, relation).add([row])
    }
    for (const provider of facts.providers) this.providers.push({ ...provider, path })
    for (const name of facts.directives) this.directives.add(name)
  }

  #addGuarded(path: string, row: LinkedAccess): void {
    const hosts = hostsOf(this.project, path)
    if (!hosts) setFor(this.byRelation, 'route').add([row])
    for (const host of hosts ? [...hosts, ''] : []) setFor(this.byGuarded, host).add([row])
  }

  #kinSet(kin: Omit<Kin, 'set'>): AccessSet {
    return getOrAdd(this.#kin, Object.values(kin).join(), () => ({ ...kin, set: new AccessSet() })).set
  }

  #addUnparsed(path: string): void {
    for (const holder of ['options', 'type']) {
      const at = this.project.read(path).text.search(`${holder}\\??\\.name`)
      if (at >= 0)
        this.nameReads.push(
          touchOf({ ...nameRead(at, holder), subject: { kind: 'anyone' }, path, doubt: 'unparsed-file' }),
        )
    }
  }

  #addLookup(row: Access, sharesRefs: boolean): void {
    const { foreign, given, shared } = this.lookups
    const tables =
      row.subject.kind === 'given'
        ? [given]
        : row.subject.kind === 'untraced'
          ? [foreign, shared]
          : where(sharesRefs, [shared])
    const pattern = patternOf(row)
    for (const table of tables) put(table, pattern?.exact ?? '', { ...evidenceOf(row), pattern })
  }

  #addSites(path: string): void {
    const setsFor = (target: Target): AccessSet[] =>
      bucketsOfTarget(this.project, path, target)
        // A ref on an import is among that component's own users.
        .filter((bucket) => !bucket.startsWith('file '))
        .map((bucket) => setFor(this.byBucket, bucket))
    for (const site of this.project.facts(path)?.refSites ?? [])
      for (const set of [...setsFor(site.target), ...(site.mayBeOnSlot ? [setFor(this.byRelation, 'anyone')] : [])])
        this.addSite(set, path, site)
    const hidden = this.#hiddenRefs(path)
    for (const set of hidden.length ? setsFor(ANY) : [])
      set.add([...hidden, ...accessesOf(this.project, path).filter(({ subject }) => subject.kind === 'own-ref')])
  }
}

const indexAccesses = (project: Project, root: Package): AccessIndex => new AccessIndex(project, root)

export const accessIndexOf = ({ project, pack }: Workspace): AccessIndex => project.memo(indexAccesses, pack.root)

export const providersIn = (workspace: Workspace): readonly (Provider & Loc)[] => accessIndexOf(workspace).providers
