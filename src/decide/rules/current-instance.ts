// Setting up another component makes Vue 2.7 forget whose setup is running, and what is registered after that is lost.
import { mayMakeComponent } from '../../component/creations.js'
import type { Unit } from '../../component/model.js'
import { where } from '../../findings/evidence.js'
import { hasEffects } from '../../graph/effects.js'
import { BUILT_INS, LIBRARY_PROPERTIES } from '../../source/instance-properties.js'
import { callOf, unwrap } from '../../syntax/ast.js'
import { keep, keepQuietly, settle, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { mayFeelProvide } from '../interference.js'
import { isCreationHook } from '../mixins/merged-component.js'
import { Tracer, type Step } from '../tracer.js'

/** Whether running the unit may create a component, as a dialog or a toast does. */
function mayCreateComponent({ facts: { project, merged } }: Decision, unit: Unit): boolean {
  const callsOut = ({ model, entry }: Unit): boolean => hasEffects(project, model.file, entry, true)
  const tracer = new Tracer(project, merged, ({ use, name, member }) => {
    if (use.kind === 'escape') return true
    if (member?.unit && member.kind === 'method')
      return use.invoked !== 'later' && (!member.unit.fn || callsOut(member.unit))
    return name[0] !== '$' && !!callOf(use.node)
  })
  return callsOut(unit) || !!tracer.find(unit)
}

/** The same for a first value. Few of those are worth a dialog, so only what is seen to lead to Vue counts. */
function makesComponent({ facts: { project, merged } }: Decision, unit: Unit): boolean {
  const makesOne = ({ model, entry, option }: Unit): boolean =>
    mayMakeComponent(
      project,
      model.file,
      entry === option.entry ? option.value : entry.type === 'ObjectProperty' ? unwrap(entry.value) : entry,
    )
  const tracer = new Tracer(
    project,
    merged,
    ({ use, member }) => member?.kind === 'method' && !!member.unit && use.invoked !== 'later' && makesOne(member.unit),
  )
  return makesOne(unit) || !!tracer.find(unit)
}

/** Whether the unit may make a child of this instance, which would inject what the instance has provided so far. */
function mayMakeChild({ facts: { project, merged, globals } }: Decision, unit: Unit): boolean {
  const givesThis = ({ use, name, member }: Step): boolean => {
    if (use.kind !== 'member' || name === '$createElement') return true
    if (member || LIBRARY_PROPERTIES.has(name) || BUILT_INS.has(name)) return false
    const known = globals.functions.get(name)
    // A plugin's method has the instance as its `this`, and a plugin's object may have been made for it.
    return known ? known.uses.length > 0 : !globals.definitions.has(name)
  }
  return !!new Tracer(project, merged, givesThis).find(unit)
}

/** Whether `provide` can come before the watchers that may create a component, without that showing. */
function canProvideFirst(decision: Decision, provide: Unit, creators: readonly Unit[]): boolean {
  const { parts, host, units } = decision.facts.merged
  // A composable provides right after its own watchers. The host has to stay behind its mixins, to replace their keys.
  const hasPlace =
    provide.model === host
      ? parts.every((part) => part === host || !part.options.has('provide'))
      : creators.every(({ model }) => parts.indexOf(model) > parts.indexOf(provide.model))
  return (
    hasPlace &&
    !units.some((unit) => mayFeelProvide(decision, unit, provide)) &&
    !creators.some((unit) => mayMakeChild(decision, unit))
  )
}

const FORGETS = 'may create a component, after which Vue 2.7 no longer knows whose setup is running'

export function* checkCurrentInstance(decision: Decision): Conclusions {
  const { project, merged, caps } = decision.facts
  if (caps.restoresCurrentInstance) return
  const moved = merged.units.filter((unit) => decision.moves(unit))
  const runsEarly = (unit: Unit): boolean =>
    !decision.waits(unit) &&
    (!!unit.watch?.isImmediate || (isCreationHook(unit, 'created') && unit.model !== merged.host))
  const creators = moved.filter((unit) => runsEarly(unit) && mayCreateComponent(decision, unit))
  const comesFirst = (unit: Unit): boolean =>
    unit.kind === 'data' || unit.kind === 'inject' || isCreationHook(unit, 'beforeCreate')
  const early = moved.filter((unit) => comesFirst(unit) && makesComponent(decision, unit))
  // Hooks can be registered ahead of the host's data, and of nothing else.
  const isAfterCalls = ({ kind, model }: Unit): boolean =>
    kind === 'data' && model === merged.host && !decision.startsWithData
  yield settle({ mayLoseInstance: early.some(isAfterCalls) ? 'in-data' : creators.length > 0 && 'in-code' })
  for (const unit of early) if (!isAfterCalls(unit)) yield keep(unit, 'not-ready-in-setup', `${unit.label} ${FORGETS}.`)
  const provides = moved.filter(({ kind }) => kind === 'provide')
  // The composables of packages are made to be followed by other calls in setup.
  const setups = where(provides.length, moved).filter(
    ({ kind, model, option }) => kind === 'setup' && mayMakeComponent(project, model.file, option.value, true),
  )
  const watchers = creators.filter(({ watch }) => watch)
  const [cause] = [...setups, ...early, ...watchers]
  let providesFirst = false
  for (const unit of where(cause, provides)) {
    if (cause?.watch && canProvideFirst(decision, unit, watchers)) {
      providesFirst ||= unit.model === merged.host
      continue
    }
    yield keep(unit, 'hook-order', `\`provide\` follows ${cause?.label}, which ${FORGETS}.`)
    // Once they are in setup, a later run would not see the risk, and would move `provide` behind them.
    yield* [...early, ...watchers].map(keepQuietly)
  }
  yield settle({ providesFirst })
}
