// On Vue 3 a composable that `created` or `data` calls registers its hooks ahead of all those that are options.
import type { Unit } from '../../component/model.js'
import type { Node } from '../../syntax/ast.js'
import { keep, settle, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { isCreationHook, runsInSetup } from '../mixins/merged-component.js'
import { mayRegister } from '../setup-hooks.js'
import { Tracer } from '../tracer.js'

function registers({ facts }: Decision, unit: Unit, hook: string, isWide: boolean): boolean {
  const search = { hook, isWide, seen: new Set<Node>() }
  const holdsCall = ({ model, entry }: Unit): boolean => mayRegister(facts, model.file, entry, search)
  const tracer = new Tracer(
    facts.project,
    facts.merged,
    ({ use, member }) =>
      member?.kind === 'method' && !!member.unit && use.invoked !== 'later' && holdsCall(member.unit),
  )
  return holdsCall(unit) || !!tracer.find(unit)
}

export function* checkHooksOfEarlyCode(decision: Decision): Conclusions {
  const { merged, caps } = decision.facts
  const hooks = caps.setupHooksRunFirst
    ? merged.units.filter((unit) => unit.kind === 'hook' && !runsInSetup(unit) && decision.moves(unit))
    : []
  const early = merged.units.filter((unit) => runsInSetup(unit) && (!unit.watch || unit.watch.isImmediate))
  for (const hook of hooks)
    for (const unit of early) {
      const isCreated = isCreationHook(unit, 'created')
      const isInOrder = decision.moves(unit) && !decision.waits(unit) && hook.model === merged.host
      if (isInOrder && !isCreated) continue
      if (isInOrder && !decision.startsLate) {
        if (registers(decision, unit, hook.option.name, true)) yield settle({ hooksFollowCreated: true })
      } else if (registers(decision, unit, hook.option.name, false)) {
        yield keep(hook, 'hook-order', `${hook.label} has to run after a hook that ${unit.label} may register.`)
        yield keep(
          unit,
          'runs-after-leftover',
          `${unit.label} may register a hook that has to run before ${hook.label}.`,
        )
      }
    }
}
