// Under @vue/compat, Vue 3 keeps some of Vue 2's behaviour for options, and none of it for their counterparts in setup.
import type { Loc } from '../../findings/evidence.js'
import { findSignal } from '../../graph/signals.js'
import { COMPAT_MODE } from '../../graph/vue-signals.js'
import { basename } from 'node:path'
import { keep, keepQuietly, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { holdsPrimitive } from '../primitives.js'

/** Whether the whole application runs in the mode of Vue 3, and nothing turns the old watchers back on. */
function watchesLikeVue3({ facts }: Decision): boolean {
  const sights = findSignal(facts, COMPAT_MODE)
  // A file that sets up tests says nothing of the application.
  const isForApp = ({ path }: Loc): boolean => !/test|jest|spec|story|preview/i.test(basename(path))
  return sights.some(isForApp) && sights.every(({ values }) => values.every((mode) => mode === '3'))
}

export function* checkCompat(decision: Decision): Conclusions {
  const { merged, caps } = decision.facts
  for (const unit of caps.isCompat ? merged.units : []) {
    const [name = '', ...path] = unit.watch?.key.split('.') ?? []
    if (unit.kind === 'render') yield keepQuietly(unit)
    else if (unit.watch && !watchesLikeVue3(decision) && !holdsPrimitive(decision, name, path))
      yield keep(
        unit,
        'compat-behaviour',
        `Under @vue/compat ${unit.label} fires when an array is changed in place, and \`watch()\` does not.`,
      )
  }
}
