import { userOf, type Batch, type Candidate } from '../component/batch.js'
import type { Definition } from '../component/definitions.js'
import { isDeclarative, isFunctional, isStateful } from '../component/stateful.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import { doubtAt } from '../findings/evidence.js'
import { describeEdge } from '../graph/modules.js'
import { CompleteMap, getOrAdd, groupBy } from '../syntax/collections.js'
import { unreadAround } from '../workspace/unread.js'
import { decideFor } from './decide-component.js'
import type { Decision } from './decision.js'
import type { Composables } from './mixins/composable-interface.js'
import { designComposables } from './mixins/design-composables.js'
import { adoptExisting } from './mixins/existing-composable.js'
import { isCarried } from './mixins/merged-component.js'
import { projectBlockers } from './project-blockers.js'
import type { RunContext } from './run-context.js'

/** What becomes of the components of one batch. */
export interface BatchDecision {
  decisions: CompleteMap<Candidate, Decision>
  /** Why each component that cannot be converted cannot. */
  refusals: Map<Candidate, readonly Diagnostic[]>
  converting: Candidate[]
  composables: Composables
}

function hasWork({ model, definition }: Candidate, run: RunContext): boolean {
  if (isFunctional(model)) return false
  const isMovable = model.units.some(
    ({ kind, canMove, uses }) =>
      canMove && (kind === 'filter' || (kind === 'render' && (definition.isMain || uses.length > 0))),
  )
  return (
    isStateful(model) ||
    isMovable ||
    (!!run.options.scriptSetup &&
      definition.isMain &&
      (model.options.has('setup') || (isDeclarative(model) && !run.options.isCheck)))
  )
}

export const isTarget = ({ definition, viewFile }: Candidate, { selection }: RunContext): boolean =>
  selection.targets.has(definition.file.path) || (!!viewFile && selection.targets.has(viewFile.path))

/** A rendered base only converts with all that is built on it. Until then it stays beside its composable, like a mixin. */
function refuseIncompleteBases(batchDecision: BatchDecision, batch: Batch, run: RunContext): boolean {
  const { decisions, refusals } = batchDecision
  const converts = (candidate: Candidate | undefined): boolean =>
    !!candidate &&
    decisions.has(candidate) &&
    !refusals.has(candidate) &&
    (candidate.isMixin || isTarget(candidate, run))
  const before = refusals.size
  for (const base of [...decisions.keys()].filter(({ isMixin }) => isMixin)) {
    const dependents = base.users.filter(({ kind, path }) => kind === 'mixin' && !run.project.isSpec(path))
    const { file, object } = base.definition
    const stuck = [
      ...dependents.filter((user) => !converts(userOf(batch, user))).map(describeEdge),
      ...unreadAround(run.project, file.path).map(({ path }) => doubtAt({ path, at: 0 }, 'unread-file')),
    ]
    if (stuck.length && !refusals.has(base)) {
      const message =
        "Other components are built on this one and are not converted with it. Vue does not run a base's setup."
      refusals.set(base, [
        {
          ...diagnosticAt('extended-component', file, object, message),
          related: stuck,
        },
      ])
    }
  }
  return refusals.size > before
}

/** Hosts whose mixin cannot get a composable that suits them. */
function refuseUnservedHosts(
  { decisions, refusals, composables }: BatchDecision,
  batch: Batch,
  run: RunContext,
): boolean {
  const before = refusals.size
  const refuse = (hosts: readonly Decision[], diagnostics: readonly Diagnostic[]): void => {
    for (const [candidate, decision] of decisions)
      if (hosts.includes(decision) && !refusals.has(candidate)) refusals.set(candidate, diagnostics)
  }
  const served = new Set([...composables.values()].flatMap(({ hosts }) => hosts))
  const parts = new Set([...served].flatMap(({ facts }) => facts.merged.parts))
  const references = groupBy(
    [...parts].flatMap(({ mixins }) => mixins),
    ({ model }) => model,
  )
  for (const composable of composables.values()) {
    const { model, hosts, existing } = composable
    const { users } = batch.candidates.of(model.definition)
    const mismatch = adoptExisting(composable)
    const routes = (references.get(model) ?? []).flatMap(({ route }) => route)
    const touched = existing
      ? []
      : [
          model.file.path,
          ...routes.map(({ file }) => file.path).filter((path) => users.some((user) => user.path === path)),
        ]
    const obstacle = touched.map((path) => run.selection.obstacleFor(path)).find(Boolean)
    if (existing && mismatch)
      refuse(hosts, [
        diagnosticAt(
          'composable-mismatch',
          model.file,
          existing.node,
          `\`${existing.name}\` does not fit: ${mismatch}.`,
        ),
      ])
    else if (obstacle)
      refuse(hosts, [
        {
          ...obstacle,
          code: ['uncommitted-changes', 'git-failed', 'transform-failed'].includes(obstacle.code)
            ? obstacle.code
            : 'mixin-not-editable',
        },
      ])
    for (const unit of model.units.filter((other) => !isCarried(other) && hosts.some((host) => host.moves(other)))) {
      for (const host of hosts.filter((other) => !other.moves(unit))) refuse([host], host.leftovers)
    }
  }
  return refusals.size > before
}

/** `failures` are definitions whose conversion did not pass the gate. */
export function decideBatch(
  batch: Batch,
  run: RunContext,
  decided: CompleteMap<Candidate, Decision>,
  failures: ReadonlyMap<Definition, Diagnostic>,
): BatchDecision {
  const batchDecision: BatchDecision = {
    decisions: decided,
    refusals: new Map(),
    converting: [],
    composables: new CompleteMap(),
  }
  for (const candidate of batch.candidates.values()) {
    const isRelevant = candidate.isMixin || candidate.model.mixins.length > 0 || isTarget(candidate, run)
    if (!candidate.isComponent || !hasWork(candidate, run) || !isRelevant) continue
    const decision = getOrAdd(decided, candidate, () => decideFor(candidate, run))
    const failed = decision.facts.merged.parts.flatMap(({ definition }) => failures.get(definition) ?? [])
    const diagnostics = [
      ...decision.diagnostics,
      ...projectBlockers(candidate, decision, batch, run),
      ...new Set(failed.filter(({ code }) => code !== 'setup-fallback')),
    ]
    if (diagnostics.length) batchDecision.refusals.set(candidate, diagnostics)
  }
  const obstacles = new Map<Candidate, Diagnostic>()
  for (const candidate of decided.keys()) {
    const obstacle = batchDecision.refusals.has(candidate)
      ? undefined
      : (run.selection.obstacleFor(candidate.definition.file.path) ?? failures.get(candidate.definition))
    if (obstacle && candidate.isMixin) batchDecision.refusals.set(candidate, [obstacle])
    else if (obstacle) obstacles.set(candidate, obstacle)
  }
  do {
    // A host that is only held back for now still has a say in the composables, so that a later run can use them.
    for (const [candidate, obstacle] of obstacles)
      if (!batchDecision.refusals.has(candidate)) batchDecision.refusals.set(candidate, [obstacle])
    while (refuseIncompleteBases(batchDecision, batch, run));
    const isViable = (candidate: Candidate): boolean =>
      !batchDecision.refusals.has(candidate) ||
      (obstacles.has(candidate) && batchDecision.refusals.get(candidate)?.[0] === obstacles.get(candidate))
    batchDecision.composables = designComposables(
      [...decided]
        .filter(([candidate, { facts }]) => isViable(candidate) && !facts.merged.unreadable.length)
        .map(([, decision]) => decision),
    )
  } while (refuseUnservedHosts(batchDecision, batch, run))
  batchDecision.converting = [...decided.keys()].filter(
    (candidate) => !batchDecision.refusals.has(candidate) && (candidate.isMixin || isTarget(candidate, run)),
  )
  return batchDecision
}
