// Sorts the places that render, and the components that may be rendered, into buckets. The two can only meet where they share one.
import type { Link } from '../facts/links.js'
import type { Target } from '../facts/subjects/targets.js'
import { where } from '../findings/evidence.js'
import type { SourceFile } from '../source/file.js'
import { tagKey } from '../source/tags.js'
import { calleeName, isCall } from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { matches, type NamePattern } from '../syntax/patterns.js'
import type { ImportedName } from '../syntax/scopes.js'
import type { Package } from '../workspace/packages/packages.js'
import { stemOf } from '../workspace/paths.js'
import type { Project } from '../workspace/project.js'
import { hostsOf, seenHostsOf } from './hosts.js'
import { usersOf, type IncomingEdge } from './modules.js'
import { registrationsOf } from './registrations.js'
import { signalsIn, type Workspace } from './signals.js'
import { exportedValue } from './values.js'
import { FUNCTIONAL } from './vue-signals.js'

export type Bucket = 'any' | 'any-tag' | 'view' | `${'file' | 'self' | 'any-in' | 'tag' | 'pattern'} ${string}`

function homeOf(project: Project, file: SourceFile, exported: string): { path: string; isPlain: boolean } | undefined {
  const value = exportedValue(project, file, exported)
  const home = value?.file ?? (file.isSfc ? file : undefined)
  if (!home) return undefined
  const isPlain = isCall(value?.node)
    ? ['defineComponent', 'extend'].includes(calleeName(value.node) ?? '')
    : home.isSfc || value?.node.type === 'ObjectExpression'
  return { path: home.path, isPlain }
}

/** The file of the component that an import is. A wrapper may be, or pass a ref on to, any other. */
function bucketsOfImport(project: Project, path: string, { source, imported }: ImportedName): Bucket[] {
  const target = project.resolver.resolve(source, path)
  if (!target) return where<Bucket>(source.startsWith('.'), ['any']).slice()
  return getOrAdd(project.memo(importedBuckets, target), imported, () => {
    const home = project.ask(target, `component ${imported}`, (file) => homeOf(project, file, imported))
    const passesItOn = ({ source: next, edges }: Link): boolean =>
      next.endsWith('.vue') && edges.some(({ kind, name }) => kind === 'export' && name === imported)
    const onward = home ? undefined : project.links(target)?.find(passesItOn)
    if (onward) return bucketsOfImport(project, target, onward)
    if (!home) return ['any']

    return [
      `file ${home.path}`,
      ...where<Bucket>(!home.isPlain || signalsIn(project, home.path, FUNCTIONAL).length, ['any']),
    ]
  })
}

const importedBuckets = (): Map<string, Bucket[]> => new Map()

export const keyed = (name: NamePattern): NamePattern =>
  name.exact === undefined
    ? { prefix: tagKey(name.prefix), suffix: tagKey(name.suffix) }
    : { exact: tagKey(name.exact) }

const bucketOfName = (name: NamePattern): Bucket =>
  name.exact === undefined ? `pattern ${name.prefix} ${name.suffix}` : `tag ${name.exact}`

/** The buckets of what a file renders. One that builds on it may register another component under the same tag. */
export function bucketsOfTarget(project: Project, path: string, target: Target): Bucket[] {
  const hosts = path.endsWith('.vue') ? [...project.memo(buildersOf, path)] : []
  const replaced: Bucket[] = hosts.length && target.isFromMember ? ['any', `any-in ${path}`] : []
  return [...ownBuckets(project, path, target), ...hosts.map((host): Bucket => `any-in ${host}`), ...replaced]
}

const buildersOf = (project: Project, path: string): string[] =>
  usersOf(project, path, 'default', false).flatMap((user) =>
    user.kind === 'mixin' ? [...seenHostsOf(project, user.path)] : [],
  )

function ownBuckets(project: Project, path: string, target: Target): Bucket[] {
  if (target.kind === 'import') return bucketsOfImport(project, path, target)
  if (target.kind === 'tag') return [bucketOfName(keyed(target.name)), 'any-tag']
  if (target.kind === 'self')
    return [...(hostsOf(project, path) ?? [])]
      .map((host): Bucket => `self ${host}`)
      .concat(hostsOf(project, path) ? [] : ['any'])
  return target.kind === 'view' ? ['view'] : ['any', `any-in ${path}`]
}

/** Every tag that a workspace leaves to be looked up. */
function namesInUse(project: Project, root: Package): Record<'tags' | 'patterns', NamePattern[]> {
  const targets = project
    .sources(root)
    .flatMap((path) => project.facts(path)?.rendering.sites ?? [])
    .flatMap((site) => site.targets)
  const names = targets.flatMap((target) => (target.kind === 'tag' ? keyed(target.name) : []))
  const distinct = [...new Map(names.map((name) => [bucketOfName(name), name])).values()]
  return {
    tags: distinct.filter(({ exact }) => exact !== undefined),
    patterns: distinct.filter(({ exact }) => exact === undefined),
  }
}

/** How a component comes to be rendered. */
export interface Presence {
  /** Each with the lines that put the component into it, where those are not plain. */
  buckets: ReadonlyMap<Bucket, readonly IncomingEdge[]>
  /** Only the files that import it can render it. */
  isConfined: boolean
  /** It goes out of sight, or nothing is seen to use it. */
  isUnseen: boolean
  lostAt: readonly IncomingEdge[]
}

export const isLostAt = ({ kind }: IncomingEdge): boolean => kind === 'other' || kind === 'passed'

/** The names under which a component may be registered or written as a tag, each as a key. */
export function tagKeysOf(path: string, name: string | undefined, users: readonly IncomingEdge[]): string[] {
  const names = [stemOf(path), name, ...users.map((user) => (user.kind === 'registered' ? user.name : undefined))]
  return [...new Set(names.map((other) => tagKey(other ?? '')).filter(Boolean))]
}

function tagBuckets({ project, pack }: Workspace, keys: readonly string[], mayHavePrefix: boolean): Bucket[] {
  const { tags, patterns } = project.memo(namesInUse, pack.root)
  const mayMean = (name: NamePattern, key: string): boolean =>
    name.exact === undefined
      ? matches(name, key) || (mayHavePrefix && (key.endsWith(name.suffix) || name.suffix.endsWith(key)))
      : name.exact.endsWith(key)
  const found = [...where(mayHavePrefix, tags), ...patterns].filter((name) => keys.some((key) => mayMean(name, key)))
  return [...keys.map((exact) => ({ exact })), ...found].map(bucketOfName)
}

/** `paths` are the files that the component is written in, and `users` all that is done with it outside specs. */
export function presenceOf(
  workspace: Workspace,
  paths: readonly string[],
  keys: readonly string[],
  users: readonly IncomingEdge[],
): Presence {
  const has = (...kinds: IncomingEdge['kind'][]): boolean => users.some(({ kind }) => kinds.includes(kind))
  const lostAt = users.filter(isLostAt)
  const isUnseen = !has('import', 'registered', 'constructed', 'rendered', 'shown', 'route') || lostAt.length > 0
  const renderers = users.map(({ kind, path, isGlobal }) =>
    kind === 'registered' ? !isGlobal && hostsOf(workspace.project, path) : [path],
  )
  const isConfined = !isUnseen && !has('route', 'mixin', 'rendered') && renderers.every(Boolean)
  const { byFile, open } = registrationsOf(workspace)
  const inLoops = paths.flatMap((path) => byFile.get(path) ?? [])
  const unseenNames = [...inLoops, ...where(lostAt.length, open)]
  const unnamed = users.filter((user) =>
    isLostAt(user)
      ? unseenNames.includes(undefined) || !!user.doubt
      : user.kind === 'registered' && user.name === undefined && (!inLoops.length || unseenNames.includes(undefined)),
  )
  const names = [
    ...keys,
    ...[...unseenNames, ...lostAt.map(({ name }) => name)].flatMap((name) => (name ? tagKey(name) : [])),
  ]
  // Tools that import components by themselves put a prefix or the folder before the name.
  const mayHavePrefix = !isConfined && (lostAt.length > 0 || !has('registered'))
  const files = [...paths, ...renderers.flatMap((hosts) => [...(hosts || [])])]
  const plain: Bucket[] = [
    ...paths.flatMap((path): Bucket[] => [`file ${path}`, `self ${path}`]),
    ...files.map((path): Bucket => `any-in ${path}`),
    ...(unnamed.length ? [] : tagBuckets(workspace, names, mayHavePrefix)),
  ]
  const buckets = new Map<Bucket, readonly IncomingEdge[]>(plain.map((bucket) => [bucket, []]))
  if (!isConfined) buckets.set('any', lostAt)
  if (has('route') || isUnseen) buckets.set('view', lostAt)
  if (unnamed.length) buckets.set('any-tag', unnamed)
  return { buckets, isConfined, isUnseen, lostAt }
}
