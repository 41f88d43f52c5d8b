// What becomes of the mocks that specs put on the instance.

import type { Decision } from '../../decide/decision.js'
import { pathsOf } from '../../findings/evidence.js'
import { findSignal } from '../../graph/signals.js'
import { SPEC_DEFAULTS } from '../../graph/vue-signals.js'
import { BUILT_INS } from '../../source/instance-properties.js'
import { HELPERS_STEM, type MountHelper } from '../facts/helpers.js'
import { actionsOf, globalMocks, type PlacedAction } from './component-specs.js'
import { mountUpdates, remedyOf, type Remedy } from './remedies.js'

const PROVIDING_MODULES = new Map([
  ['$store', 'vuex'],
  ['$route', 'vue-router'],
  ['$router', 'vue-router'],
  ['$t', 'vue-i18n'],
])

/** Router 3's `useRoute()` throws under a root that has no router, where `$route` was only undefined. */
function mountsWithoutRouter({ facts: { specs, caps } }: Decision): PlacedAction[] {
  const actions = caps.beforeCreateRunsFirst ? [...specs.direct, ...specs.indirect()] : []
  const served = new Set(
    actions
      .filter(({ kind, name }) => kind === 'router' || (kind === 'mock' && name === '$route'))
      .map(({ path }) => path),
  )
  return actions.filter(({ kind, path }) => (kind === 'mount' || kind === 'shallow-mount') && !served.has(path))
}

/** Where specs mock or replace a property of the instance that the component does not define. */
export function mocksOf(decision: Decision, name: string): PlacedAction[] {
  const { specs } = decision.facts
  const isMock = (action: PlacedAction): boolean =>
    action.kind === 'mock' &&
    (action.name === name || (action.name === undefined && ['$store', '$route', '$router', '$t'].includes(name)))
  const isOwn = (action: PlacedAction): boolean =>
    action.kind === 'module-mock' && !!action.name && action.name === PROVIDING_MODULES.get(name)
  return [
    ...specs.direct.filter(
      (action) =>
        isMock(action) || isOwn(action) || (action.kind === 'replace' && action.name === name && name[0] === '$'),
    ),
    ...(BUILT_INS.has(name) ? [] : specs.indirect().filter(isMock)),
    ...(name === '$route' ? mountsWithoutRouter(decision) : []),
  ]
}

/** A setup file's mock also serves specs that are not seen to render the component. */
export const isMockedForAll = ({ facts: { project, pack } }: Decision, name: string): boolean =>
  project.memo(globalMocks, pack).some((action) => action.name === name)

/** Only the mocks of test-utils 2 can be put elsewhere. Those of version 1 are on the prototype from the start. */
export function mockRemedy({ facts }: Decision, mock: PlacedAction, helper: MountHelper): Remedy | undefined {
  if (mock.kind !== 'mock' || facts.caps.beforeCreateRunsFirst) return undefined
  return remedyOf(
    facts,
    mountUpdates(facts, mock.path, helper, mock.isForAll || mock.isInConfig ? undefined : 'global'),
  )
}

/** Whether every mock of the name can be there during setup. */
export const canMockEarly = (decision: Decision, name: string): boolean =>
  mocksOf(decision, name).every((mock) => mockRemedy(decision, mock, 'withEarlyMocks'))

/** Whether something else may be provided under the library's key, which other components would then lose. */
function hasRival({ facts: { project, pack } }: Decision, { path }: PlacedAction): boolean {
  const setupFiles = pathsOf(findSignal({ project, pack }, SPEC_DEFAULTS, 'spec')).filter(
    (other) => !other.includes(HELPERS_STEM),
  )
  return [path, ...setupFiles].some((other) =>
    project.memo(actionsOf, other).some(({ kind }) => kind === 'installs' || kind === 'provided-store'),
  )
}

/** For a mock that a library's composable does not see. */
export function providedMockRemedy(decision: Decision, mock: PlacedAction, name: string): Remedy | undefined {
  const isProvided =
    ['$store', '$route', '$router'].includes(name) && !Object.hasOwn(decision.facts.globalSources, name)
  const remedy = isProvided ? mockRemedy(decision, mock, 'withProvidedMocks') : undefined
  return remedy && { ...remedy, isExact: !remedy.updates.length || !hasRival(decision, mock) }
}
