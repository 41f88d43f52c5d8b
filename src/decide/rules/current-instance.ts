// Setting up another component makes Vue 2.7 forget whose setup is running, and what is registered after that is lost.
import type { Unit } from '../../component/model.js'
import { hasEffects } from '../../graph/effects.js'
import { calleeName, callOf, some, type Node } from '../../syntax/ast.js'
import { keep, settle, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { isCreationHook } from '../mixins/merged-component.js'
import { Tracer } from '../tracer.js'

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

const mountsComponent = (node: Node): boolean =>
  calleeName(node) === '$mount' || (node.type === 'NewExpression' && calleeName(node.callee) === 'extend')

export function* checkCurrentInstance(decision: Decision): Conclusions {
  const { merged, caps } = decision.facts
  if (caps.restoresCurrentInstance) return
  const moved = merged.units.filter((unit) => decision.moves(unit))
  const runsEarly = (unit: Unit): boolean =>
    !decision.waits(unit) &&
    (!!unit.watch?.isImmediate || (isCreationHook(unit, 'created') && unit.model !== merged.host))
  const creators = moved.filter((unit) => runsEarly(unit) && mayCreateComponent(decision, unit))
  yield settle({ mayLoseInstance: creators.length > 0 })
  for (const unit of moved) {
    if (unit.kind === 'data' && some(unit.entry, mountsComponent))
      yield keep(
        unit,
        'not-ready-in-setup',
        `${unit.label} creates a component, after which Vue 2.7 no longer knows whose setup is running.`,
      )
    else if (unit.kind === 'provide' && creators.some(({ watch }) => watch))
      yield keep(
        unit,
        'hook-order',
        '`provide` follows an immediate watcher that may create a component, after which Vue 2.7 no longer knows whose setup is running.',
      )
  }
}
