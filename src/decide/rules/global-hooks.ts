// The hooks of global mixins, beside what moves into setup.
import type { Unit } from '../../component/model.js'
import type { Evidence } from '../../findings/evidence.js'
import { start } from '../../syntax/ast.js'
import { keep, keepFor, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import type { GlobalHook } from '../globals/globals.js'
import { applies } from '../globals/running.js'
import { runsInSetup } from '../mixins/merged-component.js'

const describeHook = ({ model, node }: GlobalHook): Evidence => ({
  path: model.file.path,
  at: start(node),
  note: 'adds a hook to every component',
})

/** On Vue 3 a hook that setup registers runs before that of a global mixin. */
export function* checkGlobalHooks(decision: Decision): Conclusions {
  const { merged, globals, caps } = decision.facts
  const onCreation = globals.hooks.filter(
    ({ name, guards, hasEffects }) => ['created', 'beforeCreate'].includes(name) && hasEffects && !guards.length,
  )
  // An injection is returned as one, and a composable may get its host's member as one.
  const mayBecomeComputed = ({ kind, model, uses }: Unit): boolean =>
    kind === 'computed' ||
    kind === 'inject' ||
    (model !== merged.host && uses.some(({ name }) => (merged.members.get(name)?.model ?? model) !== model))
  for (const unit of caps.computedMakesInstance && onCreation.length ? merged.units : [])
    if (mayBecomeComputed(unit))
      yield keepFor(
        onCreation.map(describeHook),
        unit,
        'hook-order',
        'The `computed()` of Vue 2.6 makes an instance of its own, for which the hooks of a global mixin would run.',
      )
  for (const unit of caps.setupHooksRunFirst && globals.isOpaque ? merged.units : [])
    if (unit.kind === 'hook' && !runsInSetup(unit))
      yield keep(
        unit,
        'hook-order',
        `${unit.label} has to run after the hooks of a global mixin that cannot be read.`,
        unit.entry,
        { related: globals.opaqueAt },
      )
  for (const hook of caps.setupHooksRunFirst ? globals.hooks : []) {
    if (hook.name === 'created' || hook.name === 'beforeCreate' || !applies(hook.guards, decision.optionNames)) continue
    for (const unit of merged.units.filter(({ kind, option }) => kind === 'hook' && option.name === hook.name)) {
      const related = [describeHook(hook)]
      yield keep(
        unit,
        'hook-order',
        `${unit.label} has to run after the \`${hook.name}\` hook of a global mixin.`,
        unit.entry,
        { related },
      )
    }
  }
}
