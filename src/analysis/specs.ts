import type { Package } from '../project/packages.js'
import type { Probe } from '../project/probes.js'
import { stemOf, type Project } from '../project/project.js'
import { usersOf, type User } from '../project/users.js'
import { pascalCase } from '../syntax/names.js'

export interface SpecProbe extends Probe {
  /** The spec that may fail. */
  path: string
  /** The mock has a counterpart for the Composition API. */
  hasStandIn?: boolean
}

/** The specs that run a component. */
export interface Specs {
  /** What the specs that import it do. */
  direct: SpecProbe[]
  /** What the specs do that render it inside another component. */
  indirect(): SpecProbe[]
  /** The snapshots that specs of its parents take while it is a stub. */
  stubSnapshots(): SpecProbe[]
}

const isMount = ({ kind }: Pick<Probe, 'kind'>): boolean => kind === 'mount' || kind === 'shallow-mount'

/** What setup files mock for all specs. A store that they provide as well serves `useStore()` too. */
function globalMocks(project: Project, pack: Package): SpecProbe[] {
  return project.mentioning(pack, ['config.global.mocks', 'config.mocks'], 'spec').flatMap((path) => {
    const probes = project.facts(path)?.probes ?? []
    const providesStore = probes.some(({ kind }) => kind === 'provided-store')
    return probes.some(isMount)
      ? []
      : probes
          .filter(({ kind }) => kind === 'global-mock')
          .map((probe) => ({ ...probe, path, hasStandIn: providesStore && probe.name === '$store' }))
  })
}

/** The mocks in the mounting options that a spec imports from a helper. */
function helperMocks(project: Project, path: string): Probe[] {
  const helpers = new Set(
    project.facts(path)?.links.flatMap(({ source }) => project.resolver.resolve(source, path) ?? []),
  )
  return [...helpers]
    .flatMap((helper) => (project.isSpec(helper) ? (project.facts(helper)?.probes ?? []) : []))
    .filter(({ kind }) => kind === 'mock' || isMount({ kind }))
}

function probesOf(project: Project, path: string): SpecProbe[] {
  const own = project.facts(path)?.probes ?? []
  const borrowed = helperMocks(project, path)
  const mount = own.find(isMount) ?? (borrowed.some(isMount) ? { at: 0 } : undefined)
  const shared = mount
    ? [...borrowed, ...project.memo(globalMocks, project.packageOf(path))].map((probe) => ({ ...probe, at: mount.at }))
    : []
  return [...own, ...shared].map((probe) => ({
    ...probe,
    kind: probe.kind === 'global-mock' ? 'mock' : probe.kind,
    path,
  }))
}

const specsAmong = (project: Project, users: readonly User[]): string[] => [
  ...new Set(users.map(({ path }) => path).filter((path) => project.isSpec(path))),
]

const componentUsers = (project: Project, path: string): User[] => usersOf(project, path, 'default')

const parentsAmong = (users: readonly User[]): string[] => [
  ...new Set(users.filter(({ kind, path }) => kind === 'import' && path.endsWith('.vue')).map(({ path }) => path)),
]

/** Whether a spec that mounts `top` in full gets as far as rendering one of the components below it. */
function rendersThrough(
  project: Project,
  spec: string,
  top: string,
  bottom: string,
  parents: ReadonlyMap<string, string[]>,
): boolean {
  const probes = project.memo(probesOf, spec)
  if (!probes.some(({ kind }) => kind === 'mount')) return false
  const stubs = new Set(probes.flatMap(({ kind, name }) => (kind === 'stub' && name ? [pascalCase(name)] : [])))
  const reached = new Set([bottom])
  for (const path of reached)
    if (!stubs.has(pascalCase(stemOf(path)))) for (const parent of parents.get(path) ?? []) reached.add(parent)
  return reached.has(top)
}

function specsAbove(project: Project, path: string, users: readonly User[]): string[] {
  const parents = new Map([[path, parentsAmong(users)]])
  for (const list of parents.values())
    for (const parent of list)
      if (!parents.has(parent)) parents.set(parent, parentsAmong(project.memo(componentUsers, parent)))
  const direct = new Set(specsAmong(project, users))
  const specs = [...parents.keys()]
    .slice(1)
    .flatMap((top) =>
      specsAmong(project, project.memo(componentUsers, top)).filter(
        (spec) => !direct.has(spec) && rendersThrough(project, spec, top, path, parents),
      ),
    )
  return [...new Set(specs)]
}

function stubSnapshots(project: Project, path: string, users: readonly User[]): SpecProbe[] {
  const specs = new Set(
    parentsAmong(users).flatMap((parent) => specsAmong(project, project.memo(componentUsers, parent))),
  )
  const stubsIt = ({ kind, name }: SpecProbe): boolean =>
    kind === 'shallow-mount' || (kind === 'stub' && pascalCase(name ?? '').endsWith(pascalCase(stemOf(path))))
  return [...specs]
    .map((spec) => project.memo(probesOf, spec))
    .flatMap((probes) => (probes.some(stubsIt) ? probes.filter(({ kind }) => kind === 'snapshot') : []))
}

const hasSpecs = (project: Project, pack: Package): boolean => project.mentioning(pack, [''], 'spec').length > 0

export function readSpecs(project: Project, path: string, users: readonly User[]): Specs {
  let indirect: SpecProbe[] | undefined
  const above = (): string[] =>
    project.memo(hasSpecs, project.packageOf(path)) ? specsAbove(project, path, users) : []
  return {
    direct: specsAmong(project, users).flatMap((spec) => project.memo(probesOf, spec)),
    stubSnapshots: () => stubSnapshots(project, path, users),
    indirect: () => (indirect ??= above().flatMap((spec) => project.memo(probesOf, spec))),
  }
}
