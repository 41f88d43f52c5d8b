// Which components may be the `$parent` of another. The answers are files, and nothing stands for any.
import type { Link } from '../facts/links.js'
import { offsetOfName } from '../facts/names.js'
import type { RenderSite } from '../facts/subjects/render-sites.js'
import type { Target } from '../facts/subjects/targets.js'
import { getOrAdd } from '../syntax/collections.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'
import { blindSpotsOf } from './blind-spots.js'
import { bucketsOfTarget, presenceOf, tagKeysOf, type Bucket, type Presence } from './buckets.js'
import { globsCovering } from './globs.js'
import { hostsOf, relativesOf, seenHostsOf } from './hosts.js'
import { importersOf, usersOf, type IncomingEdge } from './modules.js'
import { withShown } from './shown.js'
import { signalsIn, type Workspace } from './signals.js'
import { FUNCTIONAL } from './vue-signals.js'

export type Files = ReadonlySet<string> | undefined

function union(all: readonly Files[]): Files {
  return all.includes(undefined) ? undefined : new Set(all.flatMap((files) => [...(files ?? [])]))
}

/** What a pattern takes in goes out of sight. */
export const globEdges = (workspace: Workspace, paths: readonly string[]): IncomingEdge[] =>
  globsCovering(workspace, paths).map((glob) => ({ ...glob, kind: 'other' }))

/** Where the components of one bucket are rendered. */
interface Places {
  renderers: readonly string[]
  functional: readonly string[]
  /** The components that get them as the content of a slot. */
  slotOwners: readonly Bucket[]
}

class Parents {
  readonly #sites = new Map<Bucket, { path: string; site: RenderSite }[]>()
  readonly #files = new Map<Bucket, string[]>()
  readonly #presences = new Map<string, Presence | undefined>()
  readonly #parents = new Map<string, Files>()
  readonly #owners = new Map<string, Files>()
  readonly #places = new Map<Bucket, Places>()
  /** Those that may render the content of another's slots. */
  readonly #slotTakers: string[] = []

  /** Those that may render a vnode which a function from elsewhere has made. */
  readonly #takeVnodes: string[] = []

  #makesUnnamed = false

  constructor(
    readonly project: Project,
    readonly pack: Package,
  ) {
    for (const path of project.sources(pack)) this.#addFile(path)
  }

  #addFile(path: string): void {
    const facts = this.project.facts(path)
    if (!facts) return
    const { sites, handlesSlots } = facts.rendering
    for (const site of sites)
      for (const bucket of this.#buckets(path, site.targets))
        getOrAdd(this.#sites, bucket, () => []).push({ path, site })
    this.#makesUnnamed ||= facts.accesses.some(({ part, mode }) => part === 'definition' && mode !== 'extend')
    const readsOthers = facts.accesses.some(({ key }) => typeof key === 'object' && !!key.exact?.endsWith('lots'))
    if (readsOthers || (!facts.hasTemplate && (handlesSlots || sites.length > 0))) this.#slotTakers.push(path)
    if (
      (!facts.hasTemplate && path.endsWith('.vue')) ||
      sites.some(({ targets }) => targets.some(({ kind }) => kind === 'any'))
    )
      this.#takeVnodes.push(path)
    const exported = path.endsWith('.vue') || sites.length ? usersOf(this.project, path, 'default', false) : []
    if (!path.endsWith('.vue') && !exported.length) return
    const users = [...withShown(this.project, exported), ...globEdges(this, [path])]
    const presence = presenceOf(this, [path], tagKeysOf(path, undefined, users), users)
    // An instance that is made by hand may be given any parent.
    if (!users.some(({ kind, isGivenAway }) => kind === 'constructed' || isGivenAway))
      this.#presences.set(path, presence)
    for (const bucket of presence.buckets.keys()) getOrAdd(this.#files, bucket, () => []).push(path)
  }

  #buckets(path: string, targets: readonly Target[]): Bucket[] {
    return targets.flatMap((target) => bucketsOfTarget(this.project, path, target))
  }

  /** The files that may come to render what is given to these components in a slot. */
  #slotHosts(first: readonly Bucket[]): Set<string> {
    const [buckets, files] = [new Set(first), new Set<string>()]
    for (const bucket of buckets)
      for (const path of this.#files.get(bucket) ?? (bucket.startsWith('file ') ? [bucket.slice(5)] : [])) {
        const rendering = this.project.facts(path)?.rendering
        if (!rendering?.hasSlots || files.has(path)) continue
        const onward = rendering.handlesSlots
          ? rendering.sites.flatMap(({ targets }) => targets)
          : rendering.aroundSlots
        files.add(path)
        for (const next of this.#buckets(path, onward)) buckets.add(next)
        // One without a template takes that of what it builds on.
        for (const base of this.project.facts(path)?.hasTemplate ? [] : (relativesOf(this.project, path) ?? []))
          buckets.add(`file ${base}`)
      }
    const isLeaked = [...files].some((path) => this.project.facts(path)?.rendering.leaksSlots)
    return new Set([...files, ...(first.length ? this.#slotTakers : []), ...(isLeaked ? this.#takeVnodes : [])])
  }

  isLost(path: string): boolean {
    return this.#presences.get(path)?.lostAt.length !== 0
  }

  of(path: string): Files {
    return getOrAdd(this.#parents, path, () => this.#find(path, true))
  }

  ownersOf(path: string): Files {
    return getOrAdd(this.#owners, path, () => this.#find(path, false))
  }

  #find(path: string, withSlots: boolean): Files {
    if (this.project.memo(blindSpotsOf, this.pack).some(({ reachesAny }) => reachesAny)) return undefined
    const [rendered, buckets, around] = [new Set([path]), new Set<Bucket>(), new Set<Bucket>()]
    // A component may render itself by its name.
    const files = new Set([path])
    for (const file of rendered) {
      const presence = this.#presences.get(file)
      if (!presence || (this.#makesUnnamed && this.isLost(file))) return undefined
      for (const bucket of [...presence.buckets.keys()].filter((other) => !buckets.has(other))) {
        const { renderers, functional, slotOwners } = getOrAdd(this.#places, bucket, () => this.#placesOf(bucket))
        buckets.add(bucket)
        for (const renderer of renderers) files.add(renderer)
        // A functional component is nobody's parent.
        for (const renderer of functional) rendered.add(renderer)
        for (const owner of slotOwners) around.add(owner)
      }
    }
    return union(
      [...files, ...this.#slotHosts(withSlots ? [...around] : [])].map((file) => seenHostsOf(this.project, file)),
    )
  }

  #placesOf(bucket: Bucket): Places {
    const places = this.#sites.get(bucket) ?? []
    const renderers = [...new Set(places.map(({ path }) => path))]
    const isOpen = renderers.some((file) => !hostsOf(this.project, file))
    return {
      renderers: isOpen ? [...renderers, ...this.#takeVnodes] : renderers,
      functional: renderers.filter((file) => signalsIn(this.project, file, FUNCTIONAL).length),
      slotOwners: [...new Set(places.flatMap(({ path, site }) => this.#buckets(path, site.around)))],
    }
  }
}

const indexParents = (project: Project, root: Package): Parents => new Parents(project, root)

export const parentsOf = ({ project, pack }: Workspace, path: string): Files =>
  project.memo(indexParents, pack.root).of(path)

/** The components whose own markup may render this one, also by way of functional ones. */
export const ownersOf = ({ project, pack }: Workspace, path: string): Files =>
  project.memo(indexParents, pack.root).ownersOf(path)

/** The components that may be up to this many steps above one that runs the file's code. */
export function ancestorsOfFile(workspace: Workspace, path: string, steps: number): Files {
  const hosts = hostsOf(workspace.project, path)
  let level: Files =
    hosts && new Set([...hosts].filter((file) => file.endsWith('.vue') || rendersItself(workspace, file)))
  const parents = workspace.project.memo(indexParents, workspace.pack.root)
  const found: Files[] = []
  for (let step = 0; step < steps; step++) {
    // What a package renders has that package's components above it, and then any.
    const mayBeInPackage = (file: string): boolean => step < steps - 1 && parents.isLost(file)
    level = level && union([...level].map((file) => (mayBeInPackage(file) ? undefined : parents.of(file))))
    found.push(level)
  }
  return union(found)
}

const RENDERS: readonly IncomingEdge['kind'][] = ['registered', 'rendered', 'route', 'constructed']

/** Whether a script is a component, and not only a part of others. */
function rendersItself({ project }: Workspace, path: string): boolean {
  const facts = project.facts(path)
  const hasMarkup = ['render', 'template'].some((key) => facts && offsetOfName(facts.names, 'key', key) !== undefined)
  const isRendered = ({ edges }: Link): boolean => edges.some((edge) => RENDERS.includes(edge.kind))
  const isUsed = (importer: string): boolean =>
    !!project
      .links(importer)
      ?.some((link) => isRendered(link) && project.resolver.resolve(link.source, importer) === path)
  return hasMarkup || !!facts?.rendering.sites.length || importersOf(project, path).some(isUsed)
}
