// Under @vue/compat, Vue 3 keeps some of Vue 2's behaviour for options, and none of it for their counterparts in setup.
import { holdsPrimitive } from '../primitives.js'
import type { Decision } from '../situation.js'

export function checkCompat(decision: Decision): void {
  const { family, caps } = decision.situation
  for (const unit of caps.isCompat ? family.units : []) {
    const [name = '', ...path] = unit.watch?.key.split('.') ?? []
    if (unit.kind === 'render') decision.pin(unit, undefined)
    else if (unit.watch && !holdsPrimitive(decision, name, path))
      decision.pinFor(
        unit,
        'compat-behaviour',
        `Under @vue/compat ${unit.label} fires when an array is changed in place, and \`watch()\` does not.`,
      )
  }
}
