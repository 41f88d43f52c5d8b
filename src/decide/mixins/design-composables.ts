import { baseNameOf, setupBaseName } from '../../component/composable-names.js'
import { modelsOf, type Member, type MixinReference, type Model, type Unit } from '../../component/model.js'
import { hasEffects } from '../../graph/effects.js'
import { orderOfMerging } from '../../graph/mixins.js'
import { CompleteMap, getOrAdd } from '../../syntax/collections.js'
import { hasReservedPrefix } from '../../syntax/names.js'
import { isInert } from '../../syntax/values.js'
import type { Decision } from '../decision.js'
import { isTooEarly } from '../rules/early-reads.js'
import { Tracer } from '../tracer.js'
import type { Composable, Composables, Stage } from './composable-interface.js'
import { findExisting } from './existing-composable.js'
import { isCarried, isCreationHook, isInertData, isSameInjection, winnersOf } from './merged-component.js'

export const stageOf = (unit: Unit): Stage | undefined =>
  unit.kind === 'watch' || unit.kind === 'provide' ? 'watch' : isCreationHook(unit, 'created') ? 'created' : undefined

/** The composables that a component, or a composable, calls, in order. */
export function callsOf(references: readonly MixinReference[], composables: Composables): MixinReference[] {
  const calls = new Map<Model, MixinReference>()
  const add = (reference: MixinReference): void => {
    const { model } = reference
    if (!model || calls.has(model)) return
    if (composables.of(model).composed !== model.mixins) model.mixins.forEach(add)
    calls.set(model, reference)
  }
  references.forEach(add)
  return [...calls.values()]
}

const movedUnits = (parts: Iterable<Model>, hosts: Composable['hosts']): Unit[] =>
  [...parts].flatMap(({ units }) => units).filter((unit) => !isCarried(unit) && hosts[0].moves(unit))

const namesUsedBy = (units: readonly Unit[]): Set<string> =>
  new Set(
    units.flatMap(({ uses }) =>
      uses.flatMap(({ kind, name, isIndirect }) => (kind === 'member' && !isIndirect ? [name] : [])),
    ),
  )

function findParameters(composable: Composable, composables: Composables): void {
  const { hosts, tree, members, model } = composable
  const used = namesUsedBy(movedUnits(tree, hosts))
  // A composable that calls this one takes the name from it, so a replacement has to pass through here.
  const enclosing = [...composables.values()].filter((other) => other.tree.has(model))
  const passing = namesUsedBy(enclosing.flatMap((other) => movedUnits([other.model], other.hosts)))
  for (const name of new Set([...used, ...[...passing].filter((other) => members.has(other))])) {
    const own = members.get(name)
    const winners = hosts.map(({ facts }) => facts.merged.members.get(name))
    const sources = winners.filter(
      (winner): winner is Member => !!winner && !tree.has(winner.model) && !(own && isSameInjection(own, winner)),
    )
    if (!sources.length || (own?.unit && !hosts[0].moves(own.unit))) continue
    const isOverride = !!own && own.kind !== 'prop'
    const lacking = hosts.filter((_, index) => !winners[index])
    if (
      !isOverride &&
      sources.every(({ kind }) => kind === 'prop') &&
      !lacking.some((host) => isSupplied(host, name))
    ) {
      if (!own) composable.hostProps.add(name)
      continue
    }
    const isFunction = isOverride ? own.kind === 'method' : sources.every(({ kind }) => kind === 'method') && !own
    const kind = isFunction ? 'function' : isOverride && own.shape !== 'ref' ? 'value' : 'ref'
    composable.parameters.set(name, {
      name,
      kind,
      isOverride,
      isOptional: isOverride || lacking.some((host) => !isSupplied(host, name)),
      sources,
    })
  }
}

/** Whether a name that no part declares may still have a value on this host's instance. */
export function isSupplied(host: Decision, name: string): boolean {
  const { globals, merged } = host.facts
  return (
    name[0] === '$' ||
    globals.isOpaque ||
    globals.members.has(name) ||
    globals.properties.has(name) ||
    globals.fields.has(name) ||
    host.facts.readOutside.has(name) ||
    merged.parts.some(
      ({ plugins, hasUnknownMembers }) => hasUnknownMembers || plugins.some(({ supplies }) => supplies.includes(name)),
    ) ||
    merged.written.has(name)
  )
}

/** Whether a stage, run inside the composable, would come before something that it used to follow. */
function mustWait(composable: Composable, stage: Stage, host: Decision, composables: Composables): boolean {
  const { project, merged } = host.facts
  const own = composable.model.units.filter((unit) => stageOf(unit) === stage)
  if (host.mayLoseInstance || host.startsLate === 'watch' || host.startsLate === stage) return true
  const leavesTree = new Tracer(
    project,
    merged,
    (step) =>
      isTooEarly(host, step) ||
      composable.parameters.has(step.name) ||
      (!!step.member && step.member.kind !== 'prop' && !composable.tree.has(step.member.model)),
  )
  if (own.some((unit) => leavesTree.find(unit))) return true
  const index = merged.parts.indexOf(composable.model)
  const earlier = merged.parts.slice(0, index).map((part) => composables.of(part))
  if (
    earlier.some(({ deferred }) => deferred.has('watch') || deferred.has(stage)) ||
    (stage === 'created' && composable.deferred.has('watch'))
  )
    return true
  const isActive =
    stage === 'created' ||
    own.some(
      ({ watch, kind, entry, model }) =>
        watch?.isImmediate || (kind === 'provide' && hasEffects(project, model.file, entry)),
    )
  const isAffected = (unit: Unit): boolean =>
    unit.kind === 'data'
      ? !isInertData(unit)
      : unit.kind === 'setup'
        ? !isInert(unit.members[0]?.value ?? unit.entry)
        : stage === 'created' && stageOf(unit) === 'watch'
  return isActive && merged.parts.slice(index + 1).some(({ units }) => units.some(isAffected))
}

function findDeferredStages(composables: Composables): void {
  for (let isSettled = false; !isSettled;) {
    isSettled = true
    for (const composable of composables.values()) {
      for (const stage of ['watch', 'created'] as const) {
        const isPassedUp = composable.composed.some(({ model }) => composables.of(model).deferred.has(stage))
        const hasOwn = composable.model.units.some((unit) => stageOf(unit) === stage)
        if (
          composable.deferred.has(stage) ||
          !(isPassedUp || (hasOwn && composable.hosts.some((host) => mustWait(composable, stage, host, composables))))
        )
          continue
        composable.deferred.add(stage)
        isSettled = false
      }
    }
  }
}

function findReturns({ members, hosts, tree, returns }: Composable): void {
  const isWantedOutside = (name: string): boolean =>
    hosts.some(
      ({ needed, publishedData, facts }) =>
        needed.has(name) ||
        publishedData.has(name) ||
        facts.merged.units.some(({ model, uses }) => !tree.has(model) && uses.some((use) => use.name === name)),
    )
  for (const { name, kind, unit } of members.values()) {
    if (
      kind !== 'prop' &&
      hosts[0].moves(unit) &&
      (!hasReservedPrefix(name) || hosts[0].facts.caps.returnsReservedNames || isWantedOutside(name))
    )
      returns.add(name)
  }
}

/** Designs the composables for the mixins of these hosts. Nested mixins come before those that use them. */
export function designComposables(hosts: readonly Decision[]): Composables {
  const composables: Composables = new CompleteMap()
  const holds = ({ order }: Model, wanted: ReadonlySet<Model>): boolean =>
    wanted.size > 0 && order.parts.slice(0, -1).some((part) => wanted.has(part))
  const sharing = new Set(
    hosts.flatMap(({ facts: { merged } }) => merged.parts.filter((part) => holds(part, merged.repeated))),
  )
  const isComposing = new Map<Model, boolean>()
  const composedBy = (model: Model): MixinReference[] =>
    getOrAdd(isComposing, model, () => !sharing.has(model) && !holds(model, sharing)) ? model.mixins : []
  for (const host of hosts) {
    for (const model of host.facts.merged.parts.slice(0, -1)) {
      if (composables.get(model)?.hosts.push(host)) continue
      const order = orderOfMerging(model, (part) => modelsOf(composedBy(part)))
      const inOrder = order.parts
      composables.set(model, {
        model,
        baseName: (model.isSeparateSetup ? setupBaseName : baseNameOf)(model.definition),
        hosts: [host],
        composed: composedBy(model),
        tree: new Set(inOrder),
        members: winnersOf(order, host.facts.caps),
        parameters: new Map(),
        hostProps: new Set(),
        deferred: new Set(),
        returns: new Set(),
        isEmpty:
          !model.definition.hasState &&
          !movedUnits(inOrder, [host]).length &&
          inOrder.every(({ definition, mixins }) => !definition.isMain || !mixins.length),
      })
    }
  }
  for (const composable of composables.values()) findParameters(composable, composables)
  for (const composable of composables.values()) {
    composable.existing = findExisting(composable)
    for (const stage of composable.existing?.stages ?? []) composable.deferred.add(stage)
  }
  findDeferredStages(composables)
  for (const composable of composables.values()) findReturns(composable)
  return composables
}
