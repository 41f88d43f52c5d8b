// The rows of a whole workspace, by the components that they may mean.
import { escapeAt, evidenceOf, patternOf, type Access, type Relation } from '../facts/access.js'
import type { Link } from '../facts/links.js'
import { nameRead } from '../facts/name-uses.js'
import type { Provider } from '../facts/providers.js'
import type { RefSite } from '../facts/subjects/ref-sites.js'
import type { Doubt } from '../findings/doubts.js'
import { doubtAt, where, type Evidence, type Loc } from '../findings/evidence.js'
import { tagKey } from '../source/tags.js'
import { calleeName, isCall } from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { matches } from '../syntax/patterns.js'
import type { ImportedName } from '../syntax/scopes.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'
import { AccessSet, touchOf, type Touch } from './access-set.js'
import { blindSpotsOf, type BlindSpot } from './blind-spots.js'
import { accessesOf, type LinkedAccess } from './calls.js'
import { usersOf } from './modules.js'
import { isServerCode } from './server-code.js'
import { signalsIn, type Workspace } from './signals.js'
import { exportedValue } from './values.js'
import { FUNCTIONAL } from './vue-signals.js'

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

export class AccessIndex {
  readonly byRelation = new Map<Relation, AccessSet>()
  /** The refs on tags that their file does not explain, by tag and all together. */
  readonly byTag = new Map<string, AccessSet>()
  readonly anyTag = new AccessSet()
  /** The refs on what may be any component, by file and all together. */
  readonly unknownByFile = new Map<string, AccessSet>()
  readonly unknown = new AccessSet()
  /** Who looks a ref up: on another's instance, on one that it may have been given, and in code that serves other files' templates. */
  readonly lookups: Record<'foreign' | 'given' | 'shared', ByRef<Evidence>> = {
    foreign: new Map(),
    given: new Map(),
    shared: new Map(),
  }
  /** Reads of `$data` and of options on objects that nothing leads to. */
  readonly untraced: Touch[] = []
  /** Code that builds on a component, or constructs one, without naming its file. */
  readonly builders: Touch[] = []
  readonly nameReads: Touch[] = []
  readonly providers: (Provider & Loc)[] = []
  /** The global directives that are the project's own code. */
  readonly directives = new Set<string>()
  readonly #sharedRefs: ByRef<LinkedAccess> = new Map()

  constructor(
    readonly project: Project,
    readonly pack: Package,
  ) {
    for (const spot of project.memo(blindSpotsOf, pack)) this.#addBlindSpot(spot)
    for (const path of project.sources(pack)) this.#addFile(path)
    for (const path of project.sources(pack)) this.#addSites(path)
  }

  /** Adds all that is done with the instance that a ref of this file gets. */
  addSite(set: AccessSet, path: string, { name, isInLoop, at }: RefSite): AccessSet {
    const mayMean = (ref: string): boolean => !ref || matches(name, ref)
    const site = { path, at, note: 'puts a template ref on the component', isInLoop }
    const own = accessesOf(this.project, path).filter(
      ({ subject }) =>
        (subject.kind === 'ref-site' && subject.at === at) || (subject.kind === 'own-ref' && mayMean(subject.name)),
    )
    const shared = name?.exact === undefined ? [...this.#sharedRefs.keys()].filter(mayMean) : [name.exact, '']
    return set.add(
      [...own, ...shared.flatMap((ref) => this.#sharedRefs.get(ref) ?? []), ...this.#hiddenRefs(path)],
      site,
    )
  }

  #hiddenRefs(path: string): Access[] {
    return (this.project.facts(path)?.hidesRefsAt ?? []).map((at) => rowAt({ path, at }, 'unreadable-template'))
  }

  #addBlindSpot(spot: BlindSpot): void {
    const row = rowAt(spot, spot.doubt)
    this.unknown.add([row])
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
      else if (part === 'definition') this.builders.push(touchOf(row))
      else if (part === 'refs') this.#addLookup(row, sharesRefs)
      else if (subject.kind === 'foreign-ref' || (subject.kind === 'own-ref' && sharesRefs))
        put(this.#sharedRefs, subject.name, row)
      else if (subject.kind === 'untraced' || subject.kind === 'untraced-definition') this.untraced.push(touchOf(row))
      else if (relation && !(isServer && relation === 'directive-user')) setFor(this.byRelation, relation).add([row])
    }
    for (const provider of facts.providers) this.providers.push({ ...provider, path })
    for (const name of facts.directives) this.directives.add(name)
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
    for (const table of tables) put(table, patternOf(row)?.exact ?? '', evidenceOf(row))
  }

  #addSites(path: string): void {
    const unknownHere = (): AccessSet[] => [setFor(this.unknownByFile, path), this.unknown]
    const setsFor = ({ target, mayBeOnSlot }: RefSite): AccessSet[] => {
      if (typeof target === 'string') return [setFor(this.byTag, tagKey(target)), this.anyTag]
      if (target) return isPlainComponent(this.project, path, target) ? [] : [this.unknown]
      return [...unknownHere(), ...(mayBeOnSlot ? [setFor(this.byRelation, 'anyone')] : [])]
    }
    for (const site of this.project.facts(path)?.refSites ?? [])
      for (const set of setsFor(site)) this.addSite(set, path, site)
    const hidden = this.#hiddenRefs(path)
    for (const set of hidden.length ? unknownHere() : [])
      set.add([...hidden, ...accessesOf(this.project, path).filter(({ subject }) => subject.kind === 'own-ref')])
  }
}

/** Whether a ref on the import gives that very component. A wrapper may be, or pass the ref on to, any other. */
function isPlainComponent(project: Project, path: string, { source, imported }: ImportedName): boolean {
  const target = project.resolver.resolve(source, path)
  const file = project.file(target)
  if (!file) return !target && !source.startsWith('.')
  const value = exportedValue(project, file, imported)
  const home = value?.file ?? (file.isSfc ? file : undefined)
  const passesItOn = ({ source: next, edges }: Link): boolean =>
    next.endsWith('.vue') && edges.some(({ kind, name }) => kind === 'export' && name === imported)
  if (!home) return !!project.links(file.path)?.some(passesItOn)
  const isWrapped = isCall(value?.node) && !['defineComponent', 'extend'].includes(calleeName(value.node) ?? '')
  return home.isSfc && !isWrapped && !signalsIn(project, home.path, FUNCTIONAL).length
}

const indexAccesses = (project: Project, root: Package): AccessIndex => new AccessIndex(project, root)

export const accessIndexOf = ({ project, pack }: Workspace): AccessIndex => project.memo(indexAccesses, pack.root)

export const providersIn = (workspace: Workspace): readonly (Provider & Loc)[] => accessIndexOf(workspace).providers
