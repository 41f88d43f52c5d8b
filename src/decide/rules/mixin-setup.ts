// A mixin's own `setup`. Vue 3 never runs it, Vue 2.7 runs the last of a component's, and Vue 2.6 merges them all.

import type { Model } from '../../component/model.js'
import { accessOn, isFunction, keyName, propertyName, type Node } from '../../syntax/ast.js'
import { realParams } from '../../syntax/functions.js'
import { bindingOf } from '../../syntax/scopes.js'
import { refuse, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { runsInSetup } from '../mixins/merged-component.js'
import { mayRegisterHook } from '../setup-hooks.js'

const PLAIN_CONTEXT = ['emit', 'attrs', 'slots']

/** Whether a composable can give the function what it takes from its context. */
function takesPlainContext(setup: Node): boolean {
  const context = isFunction(setup) ? realParams(setup)[1] : undefined
  const keys =
    context?.type === 'ObjectPattern'
      ? context.properties.map((entry) =>
          entry.type === 'ObjectProperty' && bindingOf(entry.value) ? keyName(entry) : undefined,
        )
      : (bindingOf(context)?.references ?? (context ? [context] : [])).map((reference) =>
          propertyName(accessOn(reference)),
        )
  return keys.every((key) => PLAIN_CONTEXT.includes(key ?? ''))
}

function obstacleOf({ facts: { merged, caps } }: Decision, mixin: Model, setup: Node): string | undefined {
  const hasSetup = ({ options, file, definition }: Model): boolean =>
    options.has('setup') || (definition.isMain && !!file.setupScript)
  const others = merged.parts.filter((part) => part !== mixin && hasSetup(part) && !part.isEmptyHost)
  const own = mixin.members.filter(({ kind }) => kind === 'setup')
  const rival = own.find(({ name }) =>
    merged.parts.some(({ members }) => members.some((other) => other.name === name && !own.includes(other))),
  )
  const written = own.find(({ name, shape }) => shape !== 'ref' && merged.written.has(name))
  if (!caps.runsMixinSetup) return 'which Vue 3 never runs and a composable would. Remove it, or move it into the host'
  if (others.length)
    return `and so has ${others.includes(merged.host) ? 'its host' : 'another mixin'}. ${caps.restoresCurrentInstance ? 'Vue 2.6 merges their results' : 'Vue 2.7 only runs the last'}, so join them by hand`
  if (mixin.hasUnknownMembers || own.some(({ isKeyOfVariable }) => isKeyOfVariable))
    return 'whose result has a spread. List the names'
  if (!takesPlainContext(setup)) return 'which uses more of its context than `emit`, `attrs` and `slots`'
  if (rival) return `and its \`${rival.name}\` is also another member. Remove one of the two`
  return written && `and its \`${written.name}\` is assigned to. Make it a ref`
}

export function* checkMixinSetup(decision: Decision, mixin: Model): Conclusions {
  const { merged } = decision.facts
  const setup = mixin.options.get('setup')
  if (mixin.file.setupScript)
    yield refuse(
      'mixin-shape',
      mixin,
      mixin.definition.object,
      'This mixin has a `<script setup>` block, which Vue does not merge.',
    )
  if (!setup) return
  const obstacle = obstacleOf(decision, mixin, setup.value)
  if (obstacle) yield refuse('mixin-shape', mixin, setup.entry, `This mixin has a \`setup\` of its own, ${obstacle}.`)
  // The hooks of options run before those that a setup registers.
  for (const unit of merged.parts.slice(merged.parts.indexOf(mixin) + 1).flatMap(({ units }) => units))
    if (
      !obstacle &&
      unit.kind === 'hook' &&
      !runsInSetup(unit) &&
      mayRegisterHook(decision.facts, mixin, unit.option.name)
    )
      yield refuse(
        'hook-order',
        unit.model,
        unit.entry,
        `${unit.label} has to run before the hooks of a mixin's \`setup\`.`,
      )
}
