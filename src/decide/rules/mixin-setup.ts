// A mixin's own `setup`. Vue 3 never runs it, Vue 2.7 runs the last of a component's, and Vue 2.6 merges them all.

import type { Member, Model } from '../../component/model.js'
import { hasSetupComposable } from '../../component/separate-setup.js'
import { accessOn, calleeName, isFunction, keyName, propertyName, type Node } from '../../syntax/ast.js'
import { realParams } from '../../syntax/functions.js'
import { hasReservedPrefix } from '../../syntax/names.js'
import { bindingOf } from '../../syntax/scopes.js'
import { refuse, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { hasSetup, runsInSetup, winnersOf } from '../mixins/merged-component.js'
import { mayRegisterHook } from '../setup-hooks.js'
import { Tracer } from '../tracer.js'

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

function obstacleOf({ facts: { project, merged, caps } }: Decision, mixin: Model, setup: Node): string | undefined {
  const others = merged.parts.filter((part) => part !== mixin && hasSetup(part) && !part.separateSetup)
  const own = mixin.members.filter(({ kind }) => kind === 'setup')
  // Another part's data takes over the name as soon as it is made.
  const isHiddenByData = ({ name }: Member): boolean => {
    const winner = merged.members.of(name)
    const reads = new Tracer(project, merged, (step) => step.name === name)
    return (
      !caps.mergesSetups &&
      winner.kind === 'data' &&
      winner.model !== mixin &&
      !merged.units.some((unit) => (unit.kind === 'data' || unit.kind === 'setup') && reads.find(unit))
    )
  }
  const visible = own.filter((member) => !isHiddenByData(member))
  const rival = visible.find(({ name }) =>
    merged.parts.some(({ members }) => members.some((other) => other.name === name && !own.includes(other))),
  )
  const written = visible.find(({ name, shape }) => shape !== 'ref' && merged.written.has(name))
  if (!caps.runsMixinSetup) return 'which Vue 3 never runs and a composable would. Remove it, or move it into the host'
  if (others.length)
    return `and so has ${others.includes(merged.host) ? 'its host' : 'another mixin'}. ${caps.mergesSetups ? 'Vue 2.6 merges their results' : 'Vue 2.7 only runs the last'}, so join them by hand`
  if (mixin.hasUnknownMembers || own.some(({ isKeyOfVariable }) => isKeyOfVariable))
    return 'whose result has a spread. List the names'
  if (!takesPlainContext(setup)) return 'which uses more of its context than `emit`, `attrs` and `slots`'
  if (rival) return `and its \`${rival.name}\` is also another member. Remove one of the two`
  return written && `and its \`${written.name}\` is assigned to. Make it a ref`
}

/** Why a host that is taken not to run the mixin's `setup` cannot do with the composable of the rest. */
function obstacleToLeavingOut({ facts: { merged, caps } }: Decision, mixin: Model, setup: Model): string | undefined {
  if (!caps.runsMixinSetup) {
    const isCopied = ({ definition, mixins }: Model): boolean =>
      calleeName(definition.outer) === 'extend' ||
      mixins.some(({ option, model }) => option === 'spread' && model === mixin)
    return merged.parts.some(isCopied)
      ? 'which a spread or `extend()` may give to the host, while Vue 3 does not run it for others. Move it into the host'
      : undefined
  }
  // A later run tells by the returned names whether the composable holds the `setup`.
  const members = winnersOf(mixin.order, caps)
  const hasOwnName = setup.members.some(
    ({ name, node }) => keyName(node) === name && !hasReservedPrefix(name) && !members.has(name),
  )
  return hasOwnName || hasSetupComposable(mixin.definition)
    ? undefined
    : 'which returns no name of its own, and which Vue 2.7 does not run for this host. Move it into the hosts that it runs for'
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
  const { separateSetup } = mixin
  const idle = separateSetup && !merged.parts.includes(separateSetup) && separateSetup.options.get('setup')
  const reason = idle && obstacleToLeavingOut(decision, mixin, separateSetup)
  if (reason) yield refuse('mixin-shape', mixin, idle.entry, `This mixin has a \`setup\` of its own, ${reason}.`)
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
