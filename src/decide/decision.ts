import type { Model, PluginEffect, ThisUse, Unit } from '../component/model.js'
import type { Access } from '../facts/access.js'
import type { Diagnostic } from '../findings/diagnostic.js'
import type { Evidence } from '../findings/evidence.js'
import type { Node } from '../syntax/ast.js'
import { groupBy } from '../syntax/collections.js'
import { soleResult } from '../syntax/functions.js'
import { hasReservedPrefix } from '../syntax/names.js'
import { isInert } from '../syntax/values.js'
import type { ComponentFacts } from './component-facts.js'
import type { Conclusion } from './conclusions.js'
import { isCreationHook } from './mixins/merged-component.js'

/** What the rules have concluded so far. Only `apply` changes it. */
export class DecisionState {
  /** Reasons to leave the component as it is. */
  readonly diagnostics: Diagnostic[] = []
  /** Why some options stay beside setup. */
  readonly leftovers: Diagnostic[] = []
  /** Units that stay options. One that stays only because another does has no diagnostic of its own. */
  readonly kept = new Map<Unit, Diagnostic | undefined>()
  /** Names that the template, the options that stay, or outsiders read on the instance. */
  needed: ReadonlySet<string> = new Set()
  /** Of those, the ones read by code that does not go through a template or an exposed instance. */
  neededOnThis = new Map<string, Diagnostic>()
  /** Why any member may be read on the instance. */
  openers: Diagnostic[] = []
  /** Members that are returned under another key, because setup may not return theirs. */
  readonly aliases = new Map<string, string>()
  /** Template refs that get another name, because a member has theirs. */
  readonly refRenames = new Map<string, string>()
  /** Undeclared fields that one part keeps to itself, and that can be plain variables. */
  readonly fields = new Map<string, Model>()
  /** The first stage that has to wait until setup is over. */
  startsLate: 'watch' | 'created' | undefined
  /** Members of an existing setup that are assigned to and may not be refs, so that only the instance knows their value. */
  readonly readOnInstance = new Set<string>()
  /** Constant data keys that move, and that others still have to find in `$data`. */
  readonly publishedData = new Set<string>()
  /** Calls that need the instance as `this`, because the function that is called may read it. */
  readonly callsWithThis = new Set<ThisUse>()
  /** Methods that other code may replace on the instance. */
  readonly replaceable = new Set<string>()
  /** Their uses, without those that come before anyone else has the instance. */
  readonly readsOfReplaceable = new Set<ThisUse>()
  /** The data has to be one reactive object, which unwraps the refs that are assigned to it. */
  needsReactiveState = false
  /** Reads of `vnode.component.data` in other files, which become reads of its `proxy`. */
  readonly redirectedReads = new Set<Access>()
  /** The host's data is made before that of its composables. */
  startsWithData = false
  /** Code that runs in setup may create a component, so hooks are registered before it. */
  mayLoseInstance: false | 'in-data' | 'in-code' = false
  /** A watcher may create a component, so the host's `provide` comes before the watchers. */
  providesFirst = false
  /** `created` may register hooks, which came before those of the options. */
  hooksFollowCreated = false
  /** Names that specs mock and that must stay reads of the instance. */
  readonly mocked = new Set<string>()
  tracked = new Set<Unit>()
  /** The members that only `defineExpose` can give others as before, each with the blocker for `setup()`. */
  readonly needsExpose = new Map<string, Diagnostic>()

  /** The blocker that stands unless the component becomes `<script setup>`. */
  needsBlock: Diagnostic | undefined
  readonly #byEntry: Map<Node, Unit[]>

  constructor(readonly facts: ComponentFacts) {
    this.#byEntry = groupBy(facts.merged.units, ({ entry }) => entry)
    for (const unit of facts.merged.units) if (!unit.canMove || unit.blocker) this.#keep(unit, unit.blocker)
  }

  apply(conclusion: Conclusion): void {
    switch (conclusion.kind) {
      case 'refusal':
        return void this.diagnostics.push(conclusion.diagnostic)
      case 'needsExpose':
        if (!conclusion.suitsSetup) this.needsBlock ??= conclusion.diagnostic
        return void this.needsExpose.set(conclusion.name, conclusion.diagnostic)
      case 'needsBlock':
        return void (this.needsBlock ??= conclusion.diagnostic)
      case 'keep':
        return this.#keep(conclusion.unit, conclusion.diagnostic)
      case 'leftover':
        return void this.leftovers.push(conclusion.diagnostic)
      case 'aliases':
      case 'refRenames':
        return void this[conclusion.kind].set(conclusion.name, conclusion.to)
      case 'fields':
        return void this.fields.set(conclusion.name, conclusion.owner)
      case 'readOnInstance':
      case 'publishedData':
      case 'replaceable':
      case 'mocked':
        return void this[conclusion.kind].add(conclusion.name)
      case 'callsWithThis':
      case 'readsOfReplaceable':
        return void this[conclusion.kind].add(conclusion.use)
      case 'redirectedReads':
        return void this.redirectedReads.add(conclusion.read)
      case 'settings':
        return void Object.assign(this, conclusion.settings)
    }
  }

  /** Keeps a unit as an option, with the others that are written in the same entry. The first reason counts. */
  #keep(unit: Unit, diagnostic: Diagnostic | undefined): void {
    if (this.kept.has(unit)) return
    this.kept.set(unit, diagnostic)
    if (unit.kind === 'option') return
    for (const other of this.#byEntry.get(unit.entry) ?? []) if (!this.kept.has(other)) this.kept.set(other, undefined)
  }

  moves(unit: Unit | undefined): boolean {
    return !!unit && !this.kept.has(unit)
  }

  /** Whether a mixin's data key stays behind in a mixin of its own, because others look for it in `$data`. */
  staysInMixin(unit: Unit): boolean {
    const [member] = unit.members
    return (
      this.kept.get(unit)?.code === 'data-read-outside' &&
      unit.entry !== unit.option.entry &&
      !(
        unit.model.definition.factory &&
        (unit.model.definition.factory.params.length || !soleResult(unit.model.definition.factory))
      ) &&
      isInert(member?.value) &&
      !unit.uses.length
    )
  }

  /** Whether the use goes on reading the instance, although its member moves. */
  staysOnInstance(use: ThisUse): boolean {
    return this.callsWithThis.has(use) || this.readsOfReplaceable.has(use)
  }

  /** Whether the unit is held back until setup is over. */
  waits(unit: Unit): boolean {
    return (
      (!!this.startsLate && isCreationHook(unit, 'created')) || (this.startsLate === 'watch' && unit.kind === 'watch')
    )
  }

  get openedBy(): Diagnostic | undefined {
    return this.openers[0]
  }

  /** Whether any member may be read on the instance. */
  get isOpen(): boolean {
    const { reach, view } = this.facts
    return !!this.openedBy || view.isOpaque || reach.anyReads.length > 0 || reach.publishedAt.length > 0
  }

  /** The lines elsewhere that make it so. */
  get openings(): readonly Evidence[] {
    return [...this.openers.flatMap(({ related = [] }) => related), ...this.facts.reach.openings]
  }

  /** What plugins do because of its options. An unknown one that the project's own code reads is no plugin's. */
  get pluginEffects(): PluginEffect[] {
    const { merged, names } = this.facts
    return merged.parts
      .flatMap(({ plugins }) => plugins)
      .map((effect) => {
        const isIdle = !effect.holdsFunctions && !effect.names.some((name) => merged.members.has(name))
        const isOwn =
          names.find('option', effect.option.name).length > 0 ||
          (hasReservedPrefix(effect.option.name) && names.find('property', effect.option.name).length > 0)
        return effect.isUnknown && (isIdle || isOwn) ? { ...effect, ownsData: [], startsInCreated: false } : effect
      })
  }

  /** The names of all the options of the component and its mixins. */
  get optionNames(): Set<string> {
    return new Set(
      this.facts.merged.parts.flatMap(({ options }) => [...options].flatMap(([key, { name }]) => [key, name])),
    )
  }
}

type Frozen<Value> =
  Value extends Map<infer Key, infer Item>
    ? ReadonlyMap<Key, Item>
    : Value extends Set<infer Item>
      ? ReadonlySet<Item>
      : Value extends (infer Item)[]
        ? readonly Item[]
        : Value

/** What moves into setup, what stays, and what the instance has to go on offering. Rules and later stages can only read it. */
export type Decision = { readonly [Key in Exclude<keyof DecisionState, 'apply'>]: Frozen<DecisionState[Key]> }
