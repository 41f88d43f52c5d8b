// Under @vue/compat, Vue 3 keeps some of Vue 2's behaviour for options, and none of it for their counterparts in setup.
import { keep, keepQuietly, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { holdsPrimitive } from '../primitives.js'

export function* checkCompat(decision: Decision): Conclusions {
  const { merged, caps } = decision.facts
  for (const unit of caps.isCompat ? merged.units : []) {
    const [name = '', ...path] = unit.watch?.key.split('.') ?? []
    if (unit.kind === 'render') yield keepQuietly(unit)
    else if (unit.watch && !holdsPrimitive(decision, name, path))
      yield keep(
        unit,
        'compat-behaviour',
        `Under @vue/compat ${unit.label} fires when an array is changed in place, and \`watch()\` does not.`,
      )
  }
}
