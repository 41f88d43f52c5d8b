import type { Model, PluginEffect, Unit, Use, View } from '../component/model.js'
import type { Environment } from '../component/reader.js'
import type { FindingCode } from '../findings/catalogue.js'
import { problemAt, type Problem } from '../findings/problem.js'
import type { InnerRead } from '../project/inner-reads.js'
import type { Node } from '../syntax/ast.js'
import { groupBy } from '../syntax/collections.js'
import { hasReservedPrefix } from '../syntax/names.js'
import { isInert } from '../syntax/values.js'
import { isCreationHook, type Family } from './family.js'
import type { Globals } from './globals.js'
import type { Outsiders } from './outsiders.js'
import type { Specs } from './specs.js'

/** All that is known about one component before anything is decided. */
export interface Situation extends Environment {
  family: Family
  view: View
  outsiders: Outsiders
  globals: Globals
  specs: Specs
  /** The files that make vnodes of the component, and that the run may change with it. */
  editableUsers: ReadonlySet<string>
  preservesTests: boolean
  wantsScriptSetup: boolean
}

/** What moves into setup, what stays, and what the instance has to go on offering. */
export class Decision {
  /** Reasons to leave the component as it is. */
  readonly problems: Problem[] = []
  /** Why some options stay beside setup. */
  leftovers: Problem[] = []
  /** Units that stay options. One that stays only because another does has no problem of its own. */
  readonly pins = new Map<Unit, Problem | undefined>()
  /** Names that the template, the options that stay, or outsiders read on the instance. */
  needed = new Set<string>()
  /** Of those, the ones read by code that does not go through a template or an exposed instance. */
  neededOnThis = new Map<string, Problem>()
  /** Why any member may be read on the instance. */
  openedBy: Problem | undefined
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
  readonly markers = new Set<string>()
  /** Calls that need the instance as `this`, because the function that is called may read it. */
  readonly callsWithThis = new Set<Use>()
  /** Methods that other code may replace on the instance. */
  readonly replaceable = new Set<string>()
  /** Their uses, without those that come before anyone else has the instance. */
  readonly readsOfReplaceable = new Set<Use>()
  /** The data has to be one reactive object, which unwraps the refs that are assigned to it. */
  needsReactiveState = false
  /** Reads of `vnode.component.data` in other files, which become reads of its `proxy`. */
  readonly redirectedReads = new Set<InnerRead>()
  /** The host's data is made before that of its composables. */
  startsWithData = false
  /** Code that runs in setup may create a component, so hooks are registered before it. */
  mayLoseInstance = false
  /** Names that specs mock and that must stay reads of the instance. */
  readonly mocked = new Set<string>()
  tracked = new Set<Unit>()

  readonly #byEntry: Map<Node, Unit[]>

  constructor(readonly situation: Situation) {
    this.#byEntry = groupBy(situation.family.units, ({ entry }) => entry)
    for (const unit of situation.family.units) if (!unit.canMove || unit.blocker) this.pin(unit, unit.blocker)
  }

  moves(unit: Unit | undefined): boolean {
    return !!unit && !this.pins.has(unit)
  }

  /** Keeps a unit as an option, with the others that are written in the same entry. */
  pin(unit: Unit, problem: Problem | undefined): void {
    if (this.pins.has(unit)) return
    this.pins.set(unit, problem)
    if (unit.kind === 'option') return
    for (const other of this.#byEntry.get(unit.entry)!) if (!this.pins.has(other)) this.pins.set(other, undefined)
  }

  pinFor(
    unit: Unit,
    code: FindingCode,
    message: string,
    node: Node = unit.members[0]?.node ?? unit.entry,
    more: Partial<Problem> = {},
  ): void {
    this.pin(unit, { ...problemAt(code, unit.model.file, node, message), ...more })
  }

  refuse(
    code: FindingCode,
    { file }: Pick<Model, 'file'>,
    node: Node,
    message: string,
    more: Partial<Problem> = {},
  ): void {
    this.problems.push({ ...problemAt(code, file, node, message), ...more })
  }

  /** Whether a mixin's data key stays behind in a mixin of its own, because others look for it in `$data`. */
  staysInMixin(unit: Unit): boolean {
    const [member] = unit.members
    return (
      this.pins.get(unit)?.code === 'data-read-outside' &&
      unit.entry !== unit.option.entry &&
      !unit.model.definition.factory?.params.length &&
      isInert(member?.value) &&
      !unit.uses.length
    )
  }

  /** Whether the use goes on reading the instance, although its member moves. */
  staysOnInstance(use: Use): boolean {
    return this.callsWithThis.has(use) || this.readsOfReplaceable.has(use)
  }

  /** Whether the unit is held back until setup is over. */
  waits(unit: Unit): boolean {
    return (
      (!!this.startsLate && isCreationHook(unit, 'created')) || (this.startsLate === 'watch' && unit.kind === 'watch')
    )
  }

  get isOpen(): boolean {
    const { outsiders, view } = this.situation
    return !!this.openedBy || view.isOpaque || outsiders.isUnbounded || outsiders.isPublic
  }

  /** What plugins do because of its options. An unknown one that the project's own code reads is no plugin's. */
  get pluginEffects(): PluginEffect[] {
    const { family, outsiders } = this.situation
    const { options, properties } = outsiders.survey.mentions
    return family.parts
      .flatMap(({ plugins }) => plugins)
      .map((effect) => {
        const isIdle = !effect.holdsFunctions && !effect.names.some((name) => family.members.has(name))
        const isOwn =
          options.has(effect.option.name) ||
          (hasReservedPrefix(effect.option.name) && properties.has(effect.option.name))
        return effect.isUnknown && (isIdle || isOwn) ? { ...effect, ownsData: [], startsInCreated: false } : effect
      })
  }

  /** The names of all the options of the component and its mixins. */
  get optionNames(): Set<string> {
    return new Set(this.situation.family.parts.flatMap(({ options }) => [...options.keys()]))
  }
}
