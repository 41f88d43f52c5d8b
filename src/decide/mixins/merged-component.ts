import {
  modelsOf,
  type Member,
  type MixinReference,
  type Model,
  type ThisUse,
  type Unit,
} from '../../component/model.js'
import { orderOfMerging, type MergeOrder } from '../../graph/mixins.js'
import { CompleteMap, gather, groupBy } from '../../syntax/collections.js'
import { isInert } from '../../syntax/values.js'
import type { Capabilities } from '../../workspace/versions/capabilities.js'

/** A component with all that it mixes in. */
export interface MergedComponent {
  host: Model
  /** Each once, in the order in which their hooks run. The host is last. */
  parts: Model[]
  /** The host's mixins, without those that another of them already brings in to the same effect. */
  mixins: MixinReference[]
  /** Mixins that are reached more than once even so. */
  repeated: Set<Model>
  /** What `this.name` gives. */
  members: CompleteMap<string, Member>
  units: Unit[]
  /** The uses of each member, in all its parts. */
  uses: Map<string, ThisUse[]>
  /** Names that its code assigns on the instance. */
  written: Set<string>
  unreadable: { reference: MixinReference; model: Model }[]
}

/** The order of a model that keeps only these of its own mixins. */
const orderWith = (host: Model, mixins: readonly MixinReference[]): MergeOrder<Model> =>
  mixins === host.mixins ? host.order : orderOfMerging(host, (part) => modelsOf(part === host ? mixins : part.mixins))

export const outranks = (caps: Capabilities, a: string, b: string): boolean =>
  caps.precedence.indexOf(a) < caps.precedence.indexOf(b)

/** The member that wins each name: the strongest kind, and of those the one merged last. */
export function winnersOf(
  { parts, byLastMerge }: Omit<MergeOrder<Model>, 'repeated'>,
  caps: Capabilities,
): CompleteMap<string, Member> {
  const winners = new CompleteMap<string, Member>()
  for (const member of gather(parts === byLastMerge ? parts : [...parts, ...byLastMerge], ({ members }) => members)) {
    const rival = winners.get(member.name)
    if (!rival || !outranks(caps, rival.kind, member.kind)) winners.set(member.name, member)
  }
  return winners
}

function essentialMixins(host: Model, caps: Capabilities): MixinReference[] {
  if (!host.order.repeated.size) return host.mixins
  const withoutHost = ({ parts, byLastMerge }: MergeOrder<Model>): Omit<MergeOrder<Model>, 'repeated'> => ({
    parts: parts.slice(0, -1),
    byLastMerge: byLastMerge.slice(0, -1),
  })
  const all = withoutHost(host.order)
  const winners = winnersOf(all, caps)
  const withEffects = (parts: Model[]): Model[] =>
    parts.filter(({ units }) => units.some(({ kind }) => kind !== 'method' && kind !== 'computed'))
  const effectOrder = withEffects(all.parts)
  return host.mixins.reduce((kept, reference) => {
    const others = kept.filter((other) => other !== reference)
    const order = withoutHost(orderWith(host, others))
    const { model } = reference
    if (
      !model ||
      !order.parts.includes(model) ||
      model.definition.factory ||
      (caps.repeatsMixinWatchers && model.order.parts.some(({ options }) => options.has('watch')))
    )
      return kept
    const isSameOrder = withEffects(order.parts).every((part, index) => effectOrder[index] === part)
    return isSameOrder && [...winnersOf(order, caps)].every(([name, member]) => winners.get(name) === member)
      ? others
      : kept
  }, host.mixins)
}

/** Whether it has a `setup` option or a `<script setup>` block. */
export const hasSetup = ({ options, file, definition, separateSetup, isEmptyHost }: Model): boolean =>
  !isEmptyHost && (options.has('setup') || !!separateSetup || (definition.isMain && !!file.setupScript))

/** The separate `setup` of a mixin comes before all else, for the hosts that Vue runs it for. */
function withRunningSetup(host: Model, mixins: MixinReference[], caps: Capabilities): MixinReference[] {
  const owner = caps.runsMixinSetup ? host.order.byLastMerge.findLast(hasSetup) : undefined
  const reference = host.order.parts.flatMap((part) => part.mixins).findLast(({ model }) => model === owner)
  return owner?.separateSetup && reference ? [{ ...reference, model: owner.separateSetup }, ...mixins] : mixins
}

export function mergeComponent(host: Model, caps: Capabilities): MergedComponent {
  const mixins = withRunningSetup(host, essentialMixins(host, caps), caps)
  const order = orderWith(host, mixins)
  const { parts, repeated } = order
  const units = parts.flatMap((part) => part.units)
  const uses = groupBy(
    gather(units, (unit) => unit.uses).filter(({ kind }) => kind === 'member'),
    ({ name }) => name,
  )
  return {
    host,
    parts,
    mixins,
    repeated,
    members: winnersOf(order, caps),
    units,
    uses,
    written: new Set([...uses].flatMap(([name, list]) => (list.some(({ isWrite }) => isWrite) ? [name] : []))),
    unreadable: parts.flatMap((model) =>
      model.mixins.filter((reference) => !reference.model).map((reference) => ({ reference, model })),
    ),
  }
}

/** Whether the unit is the one that Vue runs, and not one that a later definition replaces. */
export const isInEffect = (merged: MergedComponent, unit: Unit): boolean =>
  unit.kind === 'data' ||
  !unit.members.length ||
  unit.members.some((member) => merged.members.get(member.name) === member)

export const isCreationHook = (unit: Unit, name: 'beforeCreate' | 'created'): boolean =>
  unit.kind === 'hook' && unit.option.name === name

/** Whether the unit's code runs while setup does. */
export const runsInSetup = (unit: Unit): boolean =>
  ['data', 'inject', 'provide', 'watch'].includes(unit.kind) ||
  isCreationHook(unit, 'created') ||
  isCreationHook(unit, 'beforeCreate')

/** Options that a mixin hands on to its hosts as they are. */
export const isCarried = ({ kind }: Unit): boolean =>
  kind === 'option' || kind === 'guard' || kind === 'render' || kind === 'filter'

/** Two injections of one key give the same, so neither has to replace the other. */
export const isSameInjection = (a: Member, b: Member): boolean =>
  a.injectionKey !== undefined && a.injectionKey === b.injectionKey && a.shape === b.shape

/** Whether a piece of `data` does nothing, and gives the same whenever it runs. */
export const isInertData = ({ members: [member], isDropped }: Unit): boolean =>
  !!isDropped || (!!member?.value && isInert(member.value))
