import { pathsOf, type Loc } from '../../findings/evidence.js'
import { linksOf, specActionsIn } from '../../graph/files.js'
import { importersOf, usersOf, type IncomingEdge } from '../../graph/modules.js'
import { findSignal } from '../../graph/signals.js'
import { SHARED_MOCKS } from '../../graph/vue-signals.js'
import { gather } from '../../syntax/collections.js'
import { pascalCase } from '../../syntax/names.js'
import type { Package } from '../../workspace/packages/packages.js'
import { stemOf } from '../../workspace/paths.js'
import type { Project } from '../../workspace/project.js'
import type { SpecAction } from '../facts/actions.js'
import { HELPERS_STEM } from '../facts/helpers.js'

export interface PlacedAction extends SpecAction {
  /** The spec that may fail. */
  path: string
  /** Where it is written: in the spec, in a helper or in a setup file. */
  origin: Loc
  /** The mock has a counterpart for the Composition API. */
  hasStandIn?: boolean
  /** A setup file makes it for all specs. */
  isForAll?: boolean
  /** The mock is in the `config` of test-utils, so it serves mounts without options too. */
  isInConfig?: boolean
}

/** The specs that run a component. */
export interface Specs {
  /** What the specs that import it do. */
  direct: PlacedAction[]
  /** What the specs do that render it inside another component. */
  indirect(): PlacedAction[]
  /** The snapshots that specs of its parents take while it is a stub. */
  stubSnapshots(): PlacedAction[]
}

const isMount = ({ kind }: Pick<SpecAction, 'kind'>): boolean => kind === 'mount' || kind === 'shallow-mount'

/** What setup files mock for all specs. A store that they provide as well serves `useStore()` too. */
export function globalMocks(project: Project, pack: Package): PlacedAction[] {
  return pathsOf(findSignal({ project, pack }, SHARED_MOCKS, 'spec')).flatMap((path) => {
    const actions = specActionsIn(project, path)
    const providesStore = actions.some(({ kind }) => kind === 'provided-store')
    return actions.some(isMount)
      ? []
      : actions
          .filter(({ kind }) => kind === 'global-mock')
          .map((action) => ({
            ...action,
            path,
            origin: { path, at: action.at },
            isForAll: true,
            hasStandIn: providesStore && action.name === '$store',
          }))
  })
}

/** The test code that a spec imports, directly or not. */
export function helpersOf(project: Project, spec: string): string[] {
  const found = new Set([spec])
  for (const path of found)
    for (const { source } of linksOf(project, path)) {
      const helper = project.resolver.resolve(source, path)
      if (helper && project.isSpec(helper) && /\.[cm]?[jt]sx?$/.test(helper) && !helper.includes(HELPERS_STEM))
        found.add(helper)
    }
  return [...found].slice(1)
}

const writtenIn = (project: Project, path: string): (SpecAction & Pick<PlacedAction, 'origin'>)[] =>
  specActionsIn(project, path).map((action) => ({ ...action, origin: { path, at: action.at } }))

export function actionsOf(project: Project, path: string): PlacedAction[] {
  const own = writtenIn(project, path)
  const borrowed = helpersOf(project, path)
    .flatMap((helper) => writtenIn(project, helper))
    .filter(({ kind }) => kind !== 'known-use')
  const mount = own.find(isMount) ?? (borrowed.some(isMount) ? { at: 0 } : undefined)
  const shared = mount
    ? [...borrowed, ...project.memo(globalMocks, project.packageOf(path))].map((action) => ({
        ...action,
        at: mount.at,
      }))
    : []
  return [...own, ...shared].map((action) => ({
    ...action,
    kind: action.kind === 'global-mock' ? 'mock' : action.kind,
    isInConfig: action.kind === 'global-mock',
    path,
  }))
}

/** The specs among the files, and those that get at the component through a helper among them. */
function withTheirUsers(project: Project, paths: readonly string[]): string[] {
  const specs = new Set(paths.filter((path) => project.isSpec(path)))
  for (const path of specs) for (const other of importersOf(project, path)) if (project.isSpec(other)) specs.add(other)
  return [...specs]
}

export const specsAmong = (project: Project, users: readonly IncomingEdge[]): string[] =>
  withTheirUsers(
    project,
    users.map(({ path }) => path),
  )

interface Importers {
  parents: string[]
  specs: string[]
}

/** Who imports a component. Only behind a barrel does that take parsing. */
function importersOfComponent(project: Project, path: string): Importers {
  const direct = [...importersOf(project, path)]
  const mayPassOn = (other: string): boolean =>
    !other.endsWith('.vue') &&
    !project.isSpec(other) &&
    linksOf(project, other).some(({ edges }) => edges.some(({ kind }) => kind === 'export'))
  const all = direct.some(mayPassOn) ? [...new Set(usersOf(project, path, 'default').map((user) => user.path))] : direct
  return { parents: all.filter((other) => other.endsWith('.vue')), specs: withTheirUsers(project, all) }
}

/** The components that a spec stubs. Gives nothing for one that does not mount in full. */
function stubsOf(project: Project, spec: string): Set<string> | undefined {
  const actions = project.memo(actionsOf, spec)
  return actions.some(({ kind }) => kind === 'mount')
    ? new Set(actions.flatMap(({ kind, name }) => (kind === 'stub' && name ? [pascalCase(name)] : [])))
    : undefined
}

const tagOf = (_: Project, path: string): string => pascalCase(stemOf(path))

/** The component and all that may render it, short of those that are stubbed. */
function ancestry(project: Project, path: string, stubs?: ReadonlySet<string>): Set<string> {
  const reached = new Set([path])
  for (const child of reached) {
    if (!stubs?.has(project.memo(tagOf, child)))
      for (const parent of project.memo(importersOfComponent, child).parents) reached.add(parent)
  }
  return reached
}

function specsAbove(project: Project, path: string, direct: readonly string[]): string[] {
  const specs = gather([...ancestry(project, path)].slice(1), (top) =>
    project.memo(importersOfComponent, top).specs.filter((spec) => {
      const stubs = direct.includes(spec) ? undefined : project.memo(stubsOf, spec)
      return stubs && (!stubs.size || ancestry(project, path, stubs).has(top))
    }),
  )
  return [...new Set(specs)]
}

const takesSnapshot = (project: Project, spec: string): boolean =>
  specActionsIn(project, spec).some(({ kind }) => kind === 'snapshot')

function stubSnapshots(project: Project, path: string): PlacedAction[] {
  const specs = new Set(
    project
      .memo(importersOfComponent, path)
      .parents.flatMap((parent) => project.memo(importersOfComponent, parent).specs)
      .filter((spec) => takesSnapshot(project, spec)),
  )
  const stubsIt = ({ kind, name }: PlacedAction): boolean =>
    kind === 'shallow-mount' || (kind === 'stub' && pascalCase(name ?? '').endsWith(pascalCase(stemOf(path))))
  return [...specs]
    .map((spec) => project.memo(actionsOf, spec))
    .flatMap((actions) => (actions.some(stubsIt) ? actions.filter(({ kind }) => kind === 'snapshot') : []))
}

export const hasSpecs = (project: Project, pack: Package): boolean => project.sources(pack, 'spec').length > 0

export function readSpecs(project: Project, path: string, users: readonly IncomingEdge[]): Specs {
  let indirect: PlacedAction[] | undefined
  const above = (): string[] =>
    project.memo(hasSpecs, project.packageOf(path)) ? specsAbove(project, path, specsAmong(project, users)) : []
  return {
    direct: specsAmong(project, users).flatMap((spec) => project.memo(actionsOf, spec)),
    stubSnapshots: () => stubSnapshots(project, path),
    indirect: () => (indirect ??= gather(above(), (spec) => project.memo(actionsOf, spec))),
  }
}

export const mocksModule = (project: Project, spec: string, path: string): boolean =>
  specActionsIn(project, spec).some(
    ({ kind, name }) => kind === 'module-mock' && !!name && project.resolver.resolve(name, spec) === path,
  )

/** Whether a spec replaces the module with one of its own, whose functions may return anything. */
export function isMockedModule(project: Project, path: string): boolean {
  return project
    .filesContaining(project.packageOf(path), stemOf(path), 'spec')
    .some((spec) => mocksModule(project, spec, path))
}

/** The specs that load a file through any chain of imports. */
export function specsLoading(project: Project, path: string): string[] {
  const reached = new Set([path])
  for (const other of reached) for (const importer of importersOf(project, other)) reached.add(importer)
  return [...reached].filter((other) => project.isSpec(other))
}
