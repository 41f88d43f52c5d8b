import { basename, dirname } from 'node:path'
import type { Member, MixinReference, Model, Unit } from '../component/model.js'
import { stemOf } from '../project/project.js'
import { MERGED_OPTIONS } from '../source/options.js'
import { camelCase, capitalize, hasReservedPrefix } from '../syntax/names.js'
import { isInert } from '../syntax/values.js'
import type { Contract, Contracts, Stage } from './composable.js'
import { findExisting } from './existing-composable.js'
import { isCarried, isCreationHook, isSameInjection, mergeOrder, winnersOf } from './family.js'
import { Tracer } from './reach.js'
import { isTooEarly } from './rules/timing.js'
import type { Decision } from './situation.js'

export const stageOf = (unit: Unit): Stage | undefined =>
  unit.kind === 'watch' || unit.kind === 'provide' ? 'watch' : isCreationHook(unit, 'created') ? 'created' : undefined

/** A file called `impl.js` says nothing without its folder. */
const fileSubject = (path: string): string =>
  /^(impl|main|base|common|mixins?)$/i.test(stemOf(path)) ? `${basename(dirname(path))} ${stemOf(path)}` : stemOf(path)

export function subjectOf({ definition, file }: Model): string {
  const exported = definition.variable
    ? undefined
    : definition.usages.find(({ kind, name }) => kind === 'export' && name !== 'default')?.name
  const variable = /^(mixin|options|component|main)$/i.test(definition.variable ?? '') ? undefined : definition.variable
  const given =
    exported ??
    variable ??
    (definition.usages.some(({ kind }) => kind === 'export') ? fileSubject(file.path) : 'inline')
  // `export const props` says nothing without its file.
  const stem = MERGED_OPTIONS.has(given) ? `${stemOf(file.path)} ${given}` : given
  const subject = capitalize(camelCase(stem)).replace(/^(Use|Create|Make|Build)(?=[A-Z].*Mixin$)/, '')
  return subject.replace(/Mixins?$/, '') || subject
}

/** The composables that a component, or a composable, calls, in order. */
export function callsOf(references: readonly MixinReference[], contracts: Contracts): MixinReference[] {
  const calls = references.flatMap((reference) => {
    const { model } = reference
    if (!model) return []
    return contracts.get(model)!.composed === model.mixins
      ? [reference]
      : [...callsOf(model.mixins, contracts), reference]
  })
  return calls.filter(({ model }, index) => calls.findIndex((other) => other.model === model) === index)
}

const movedUnits = (parts: Iterable<Model>, hosts: Contract['hosts']): Unit[] =>
  [...parts].flatMap(({ units }) => units).filter((unit) => !isCarried(unit) && hosts[0].moves(unit))

const namesUsedBy = (units: readonly Unit[]): Set<string> =>
  new Set(
    units.flatMap(({ uses }) =>
      uses.flatMap(({ kind, name, isIndirect }) => (kind === 'member' && !isIndirect ? [name] : [])),
    ),
  )

function findParameters(contract: Contract, contracts: Contracts): void {
  const { hosts, tree, members, model } = contract
  const used = namesUsedBy(movedUnits(tree, hosts))
  // A composable that calls this one takes the name from it, so a replacement has to pass through here.
  const enclosing = [...contracts.values()].filter((other) => other.tree.has(model))
  const passing = namesUsedBy(enclosing.flatMap((other) => movedUnits([other.model], other.hosts)))
  for (const name of new Set([...used, ...[...passing].filter((other) => members.has(other))])) {
    const own = members.get(name)
    const winners = hosts.map(({ situation }) => situation.family.members.get(name))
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
      if (!own) contract.hostProps.add(name)
      continue
    }
    const isFunction = isOverride ? own.kind === 'method' : sources.every(({ kind }) => kind === 'method') && !own
    const kind = isFunction ? 'function' : isOverride && own.shape !== 'ref' ? 'value' : 'ref'
    contract.parameters.set(name, {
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
  const { globals, family } = host.situation
  return (
    name[0] === '$' ||
    globals.isOpaque ||
    globals.members.has(name) ||
    globals.properties.has(name) ||
    globals.fields.has(name) ||
    host.situation.outsiders.names.has(name) ||
    family.parts.some(
      ({ plugins, hasUnknownMembers }) => hasUnknownMembers || plugins.some(({ supplies }) => supplies.includes(name)),
    ) ||
    family.written.has(name)
  )
}

/** Whether a stage, run inside the composable, would come before something that it used to follow. */
function mustWait(contract: Contract, stage: Stage, host: Decision, contracts: Contracts): boolean {
  const { project, family } = host.situation
  const own = contract.model.units.filter((unit) => stageOf(unit) === stage)
  if (host.mayLoseInstance || host.startsLate === 'watch' || host.startsLate === stage) return true
  const leavesTree = new Tracer(
    project,
    family,
    (step) =>
      isTooEarly(host, step) ||
      contract.parameters.has(step.name) ||
      (!!step.member && step.member.kind !== 'prop' && !contract.tree.has(step.member.model)),
  )
  if (own.some((unit) => leavesTree.find(unit))) return true
  const index = family.parts.indexOf(contract.model)
  const earlier = family.parts.slice(0, index).map((part) => contracts.get(part)!)
  if (
    earlier.some(({ deferred }) => deferred.has('watch') || deferred.has(stage)) ||
    (stage === 'created' && contract.deferred.has('watch'))
  )
    return true
  const hasEffects = stage === 'created' || own.some(({ watch }) => watch?.isImmediate)
  const isAffected = (unit: Unit): boolean =>
    unit.kind === 'setup' || unit.kind === 'data'
      ? !isInert(unit.members[0]?.value ?? unit.entry)
      : stage === 'created' && stageOf(unit) === 'watch'
  return hasEffects && family.parts.slice(index + 1).some(({ units }) => units.some(isAffected))
}

function findDeferredStages(contracts: Contracts): void {
  for (let isSettled = false; !isSettled;) {
    isSettled = true
    for (const contract of contracts.values()) {
      for (const stage of ['watch', 'created'] as const) {
        const isPassedUp = contract.composed.some(({ model }) => contracts.get(model!)!.deferred.has(stage))
        const hasOwn = contract.model.units.some((unit) => stageOf(unit) === stage)
        if (
          contract.deferred.has(stage) ||
          !(isPassedUp || (hasOwn && contract.hosts.some((host) => mustWait(contract, stage, host, contracts))))
        )
          continue
        contract.deferred.add(stage)
        isSettled = false
      }
    }
  }
}

function findReturns({ members, hosts, tree, returns }: Contract): void {
  const isWantedOutside = (name: string): boolean =>
    hosts.some(
      ({ needed, markers, situation }) =>
        needed.has(name) ||
        markers.has(name) ||
        situation.family.units.some(({ model, uses }) => !tree.has(model) && uses.some((use) => use.name === name)),
    )
  for (const { name, kind, unit } of members.values()) {
    if (kind !== 'prop' && hosts[0].moves(unit) && (!hasReservedPrefix(name) || isWantedOutside(name)))
      returns.add(name)
  }
}

/** Designs the composables for the mixins of these hosts. Nested mixins come before those that use them. */
export function designContracts(hosts: readonly Decision[]): Contracts {
  const contracts: Contracts = new Map()
  const holds = (model: Model, wanted: ReadonlySet<Model>): boolean =>
    mergeOrder(model)
      .slice(0, -1)
      .some((part) => wanted.has(part))
  const sharing = new Set(
    hosts.flatMap(({ situation: { family } }) => family.parts.filter((part) => holds(part, family.repeated))),
  )
  const composedBy = (model: Model): MixinReference[] =>
    sharing.has(model) || holds(model, sharing) ? [] : model.mixins
  for (const host of hosts) {
    for (const model of host.situation.family.parts.slice(0, -1)) {
      if (contracts.get(model)?.hosts.push(host)) continue
      const merged = mergeOrder(model, composedBy)
      contracts.set(model, {
        model,
        subject: subjectOf(model),
        hosts: [host],
        composed: composedBy(model),
        tree: new Set(merged),
        members: winnersOf(merged, host.situation.caps),
        parameters: new Map(),
        hostProps: new Set(),
        deferred: new Set(),
        returns: new Set(),
      })
    }
  }
  for (const contract of contracts.values()) findParameters(contract, contracts)
  for (const contract of contracts.values()) {
    contract.existing = findExisting(contract)
    for (const stage of contract.existing?.stages ?? []) contract.deferred.add(stage)
  }
  findDeferredStages(contracts)
  for (const contract of contracts.values()) findReturns(contract)
  return contracts
}
