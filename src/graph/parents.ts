// Which components may be the `$parent` of another. The answers are files, and nothing stands for any.
import type { RenderSite } from '../facts/subjects/render-sites.js'
import type { Target } from '../facts/subjects/targets.js'
import { getOrAdd } from '../syntax/collections.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'
import { blindSpotsOf } from './blind-spots.js'
import { bucketsOfTarget, presenceOf, tagKeysOf, type Bucket, type Presence } from './buckets.js'
import { globsCovering } from './globs.js'
import { hostsOf } from './hosts.js'
import { usersOf, type IncomingEdge } from './modules.js'
import { signalsIn, type Workspace } from './signals.js'
import { FUNCTIONAL } from './vue-signals.js'

export type Files = ReadonlySet<string> | undefined

function union(all: readonly Files[]): Files {
  return all.includes(undefined) ? undefined : new Set(all.flatMap((files) => [...(files ?? [])]))
}

/** What a pattern takes in goes out of sight. */
export const globEdges = (workspace: Workspace, paths: readonly string[]): IncomingEdge[] =>
  globsCovering(workspace, paths).map((glob) => ({ ...glob, kind: 'other' }))

class Parents {
  readonly #sites = new Map<Bucket, { path: string; site: RenderSite }[]>()
  readonly #files = new Map<Bucket, string[]>()
  readonly #presences = new Map<string, Presence | undefined>()
  readonly #parents = new Map<string, Files>()
  /** Those that may render the content of another's slots. */
  readonly #slotTakers: string[] = []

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
    const readsOthers = facts.accesses.some(({ key }) => typeof key === 'object' && !!key.exact?.endsWith('lots'))
    if (readsOthers || (handlesSlots && !facts.hasTemplate)) this.#slotTakers.push(path)
    if (!path.endsWith('.vue')) return
    const users = [...usersOf(this.project, path, 'default', false), ...globEdges(this, [path])]
    const presence = presenceOf(this, [path], tagKeysOf(path, undefined, users), users)
    const isMade = users.some(({ kind }) => kind === 'constructed')
    this.#presences.set(path, isMade || presence.lostAt.length ? undefined : presence)
    for (const bucket of presence.buckets.keys()) getOrAdd(this.#files, bucket, () => []).push(path)
  }

  #buckets(path: string, targets: readonly Target[]): Bucket[] {
    return targets.flatMap((target) => bucketsOfTarget(this.project, path, target))
  }

  /** The files that may come to render what is given to these components in a slot. */
  #slotHosts(first: readonly Bucket[]): Set<string> {
    const [buckets, files] = [new Set(first), new Set(first.length ? this.#slotTakers : [])]
    const enter = (path: string): void => {
      const { sites = [], aroundSlots = [], handlesSlots = false } = this.project.facts(path)?.rendering ?? {}
      const onward = handlesSlots ? sites.flatMap(({ targets }) => targets) : aroundSlots
      files.add(path)
      for (const bucket of this.#buckets(path, onward)) buckets.add(bucket)
    }
    for (const bucket of buckets)
      for (const path of this.#files.get(bucket) ?? (bucket.startsWith('file ') ? [bucket.slice(5)] : []))
        if (!files.has(path) || this.#slotTakers.includes(path)) enter(path)
    return files
  }

  of(path: string): Files {
    if (this.#parents.has(path)) return this.#parents.get(path)
    // A circle of functional components ends here.
    this.#parents.set(path, undefined)
    return this.#parents.set(path, this.#find(path)).get(path)
  }

  #find(path: string): Files {
    const presence = this.#presences.get(path)
    if (!presence || this.project.memo(blindSpotsOf, this.pack).some(({ reachesAny }) => reachesAny)) return undefined
    const places = [...presence.buckets.keys()].flatMap((bucket) => this.#sites.get(bucket) ?? [])
    const around = places.flatMap((place) => this.#buckets(place.path, place.site.around))
    const renderers = new Set(places.map((place) => place.path))
    // A component may render itself by its name, and a functional one is nobody's parent.
    const behind = [...renderers].filter((file) => signalsIn(this.project, file, FUNCTIONAL).length)
    return union([
      ...[...new Set([path, ...renderers, ...this.#slotHosts(around)])].map(
        (file) => hostsOf(this.project, file) ?? (renderers.has(file) ? undefined : new Set([file])),
      ),
      ...behind.map((file) => this.of(file)),
    ])
  }
}

const indexParents = (project: Project, root: Package): Parents => new Parents(project, root)

export const parentsOf = ({ project, pack }: Workspace, path: string): Files =>
  project.memo(indexParents, pack.root).of(path)

/** The components that may be up to this many steps above one that runs the file's code. */
export function ancestorsOfFile(workspace: Workspace, path: string, steps: number): Files {
  const hosts = hostsOf(workspace.project, path)
  let level: Files =
    hosts && new Set([...hosts].filter((file) => file.endsWith('.vue') || rendersItself(workspace, file)))
  const found: Files[] = []
  for (let step = 0; step < steps; step++) {
    level = level && union([...level].map((file) => parentsOf(workspace, file)))
    found.push(level)
  }
  return union(found)
}

/** Whether a script is a component, and not only a part of others. */
const rendersItself = ({ project }: Workspace, path: string): boolean =>
  !!project.facts(path)?.rendering.sites.length ||
  usersOf(project, path, 'default', false).some(
    (user) =>
      user.path.endsWith('.vue') && ['registered', 'rendered', 'shown', 'constructed', 'other'].includes(user.kind),
  )
