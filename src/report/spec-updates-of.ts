// The updates of specs that go with the conversion of a component or a mixin.

import type { Candidate } from '../component/batch.js'
import { starterName } from '../decide/mixins/existing-composable.js'
import { carriersOf } from '../decide/mixins/removal.js'
import type { ComposableExports } from '../plan/composable-exports.js'
import type { BatchPlan } from '../print/batch-plan.js'
import type { CarriedComposable, ComposableShape, SpecUpdate } from '../specs/risks/remedies.js'
import { specRisksOf } from './spec-notes.js'

function composableShape({ composable, name, constants }: ComposableExports): ComposableShape {
  const members = [...composable.returns].map((key) => composable.members.of(key))
  const namesOf = (isFunction: boolean): string[] =>
    members.filter(({ kind }) => (kind === 'method') === isFunction).map((member) => member.name)
  const starters = [...composable.deferred].map((stage) => starterName(stage, composable.baseName))
  return { name, refs: namesOf(false), functions: [...namesOf(true), ...starters], constants: [...constants] }
}

/** Gives nothing for a composable that needs more of its host than props and context, or that keeps members to itself. */
function carriedComposable({ composable, name, context, constants }: ComposableExports): CarriedComposable | undefined {
  const { parameters, deferred, members, returns, isEmpty } = composable
  const standsAlone =
    !deferred.size &&
    [...parameters.values()].every(({ isOptional }) => isOptional) &&
    [...members].every(([key, { kind }]) => kind === 'prop' || returns.has(key))
  return standsAlone ? { name: isEmpty ? undefined : name, context, constants: [...constants] } : undefined
}

export function specUpdatesOf(candidate: Candidate, batchPlan: BatchPlan): SpecUpdate[] {
  const { run, exportsByMixin } = batchPlan
  if (!run.options.updateSpecs || run.options.verdictsOnly) return []
  const plan = batchPlan.conversions.get(candidate)?.plan
  const forComponent = (plan ? specRisksOf(plan) : [])
    .flatMap(({ remedy }) => remedy?.updates ?? [])
    .flatMap((update): SpecUpdate[] => {
      if (update.kind !== 'mixin-mock' && update.kind !== 'manual-mock') return [update]
      const exports = [...exportsByMixin].find(([{ file }]) => file.path === update.mixin)?.[1]
      const isThere =
        update.kind === 'manual-mock' &&
        !!exports &&
        !!run.project.file(update.path)?.script?.scopes.top.bindings.has(exports.name)
      return exports && !isThere ? [{ ...update, composable: composableShape(exports) }] : []
    })
  const carriers = batchPlan.removed.has(candidate) ? (carriersOf(candidate, run) ?? []) : []
  return [
    ...forComponent,
    ...carriers.map(({ path, at }): SpecUpdate => ({
      kind: 'mixin-carrier',
      composable: carriedComposable(exportsByMixin.of(candidate.model)),
      path,
      at,
    })),
  ]
}
