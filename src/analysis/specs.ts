import type { Package } from '../project/packages.js'
import type { Probe } from '../project/probes.js'
import { stemOf, type Project } from '../project/project.js'
import { usersOf, type User } from '../project/users.js'
import { pascalCase } from '../syntax/names.js'

export interface SpecProbe extends Probe {
  /** The spec that may fail. */
  path: string
}

/** The specs that run a component. */
export interface Specs {
  /** What the specs that import it do. */
  direct: SpecProbe[]
  /** What the specs do that render it inside another component. */
  indirect(): SpecProbe[]
}

const globalMocks = (project: Project, pack: Package): Probe[] =>
  project
    .mentioning(pack, ['config.global.mocks', 'config.mocks'], 'spec')
    .filter((path) => !project.facts(path)?.probes.some(({ kind }) => kind === 'mount' || kind === 'shallow-mount'))
    .flatMap((path) => project.facts(path)?.probes.filter(({ kind }) => kind === 'global-mock') ?? [])

function probesOf(project: Project, path: string): SpecProbe[] {
  const own = project.facts(path)?.probes ?? []
  const mount = own.find(({ kind }) => kind === 'mount' || kind === 'shallow-mount')
  const shared = mount
    ? project.memo(globalMocks, project.packageOf(path)).map((probe) => ({ ...probe, at: mount.at }))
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

const hasSpecs = (project: Project, pack: Package): boolean => project.mentioning(pack, [''], 'spec').length > 0

export function readSpecs(project: Project, path: string, users: readonly User[]): Specs {
  let indirect: SpecProbe[] | undefined
  const above = (): string[] =>
    project.memo(hasSpecs, project.packageOf(path)) ? specsAbove(project, path, users) : []
  return {
    direct: specsAmong(project, users).flatMap((spec) => project.memo(probesOf, spec)),
    indirect: () => (indirect ??= above().flatMap((spec) => project.memo(probesOf, spec))),
  }
}
