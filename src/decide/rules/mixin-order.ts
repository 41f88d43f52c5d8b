// The order in which Vue runs what several mixins give, where composables would run it in another.
import type { ThisUse } from '../../component/model.js'
import { isHandedOn } from '../../component/uses.js'
import { providersAt } from '../../facts/providers.js'
import { interferes } from '../../graph/shared-state.js'
import { refuse, settle, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { mayFeelProvide, mayInterfere, sharedFootprint } from '../interference.js'
import { Tracer } from '../tracer.js'

/** Vue groups the watchers of mixins by key. Composables start theirs one mixin after the other. */
export function* checkWatcherOrder(decision: Decision): Conclusions {
  const watchers = decision.facts.merged.units.flatMap((unit) => (unit.watch ? [{ ...unit.watch, unit }] : []))
  const keys = watchers.map(({ key }) => key)
  for (const [index, { key, unit, isImmediate }] of watchers.entries()) {
    const overtaken = watchers
      .slice(0, index)
      .find(
        (other) =>
          keys.indexOf(other.key) > keys.indexOf(key) &&
          ((isImmediate && other.isImmediate) || mayInterfere(decision, unit, other.unit)),
      )
    if (overtaken)
      yield refuse(
        'mixin-order',
        unit.model,
        unit.entry,
        `This watcher runs before the watcher of \`${overtaken.key}\`, and would run after it.`,
      )
  }
}

/** On Vue 2.6 `inject()` sees what its own component has provided, and the option merges two objects under one key. */
export function* checkProvidedKeys({ facts: { merged, caps } }: Decision): Conclusions {
  const provided = new Set<string | undefined>()
  for (const part of caps.injectsOwnProvides ? merged.parts : []) {
    const option = part.options.get('provide')
    const keys = option ? providersAt(option.entry).map(({ key }) => key) : []
    const injected = part.members.find(
      ({ kind, name, injectionKey }) => kind === 'inject' && provided.has(injectionKey ?? name),
    )
    if (injected)
      yield refuse(
        'mixin-order',
        part,
        injected.node,
        `\`${injected.name}\` would come from the \`provide\` of an earlier mixin, and not from an ancestor.`,
      )
    const repeated = keys.find((key) => provided.has(key))
    if (option && repeated !== undefined)
      yield refuse(
        'mixin-order',
        part,
        option.entry,
        `A mixin provides \`${repeated}\` too, and Vue 2.6 merges the two.`,
      )
    for (const key of keys) provided.add(key)
  }
}

/** Vue starts all watchers before it runs any `provide`. A composable does both at once. */
export function* checkProvideOrder(decision: Decision): Conclusions {
  const { units } = decision.facts.merged
  for (const [index, unit] of units.entries()) {
    const later =
      unit.kind === 'provide'
        ? units.slice(index).find((other) => other.model !== unit.model && mayFeelProvide(decision, other, unit))
        : undefined
    if (later)
      yield refuse(
        'mixin-order',
        unit.model,
        unit.entry,
        `This \`provide\` runs after ${later.label}, and would run before it.`,
      )
  }
}

/** Before 2.7.14 the host's `provide` runs first. Composables run theirs before it. */
export function* checkProvidersAmongThemselves(decision: Decision): Conclusions {
  const { merged, caps } = decision.facts
  const providers = caps.hostProvidesFirst ? merged.units.filter(({ kind }) => kind === 'provide') : []
  for (const [index, unit] of providers.entries())
    if (providers.slice(0, index).some((other) => other.model !== unit.model && mayInterfere(decision, unit, other)))
      yield refuse(
        'mixin-order',
        unit.model,
        unit.entry,
        "Before Vue 2.7.14 this `provide` runs before a mixin's, and would run after it.",
      )
}

/** A mixin gets a later mixin's method through a function that forwards to it, which a list of listeners tells apart. */
export function* checkForwardedFunctions({ facts: { merged, readOutside } }: Decision): Conclusions {
  const isGiven = (use: ThisUse, name: string): boolean => use.name === name && !use.isImplied && isHandedOn(use.node)
  for (const { name, kind, model } of merged.members.values()) {
    if (kind !== 'method' || model === merged.host) continue
    const givers = merged.units.filter(({ uses }) => uses.some((use) => isGiven(use, name)))
    const early = givers.find((unit) => merged.parts.indexOf(unit.model) < merged.parts.indexOf(model))
    const isCompared =
      givers.some((unit) => unit.model !== early?.model) || readOutside.get(name)?.some(({ doubt }) => !doubt)
    if (early && isCompared)
      yield refuse(
        'mixin-order',
        early.model,
        early.entry,
        `This hands on \`${name}\` of a later mixin, which has to be the same function for others.`,
      )
  }
}

/** Vue 2 runs the host's `data` before its mixins'. That shows where they share state, such as a counter of ids. */
export function* checkDataOrder(decision: Decision): Conclusions {
  const { merged, caps, project } = decision.facts
  const effects = caps.hostDataFirst ? merged.parts.map((part) => sharedFootprint(decision, part, 'data')) : []
  const needsMixin = new Tracer(
    project,
    merged,
    ({ member }) => !!member && member.kind !== 'prop' && member.model !== merged.host,
  )
  for (const [index, part] of merged.parts.entries()) {
    const own = effects[index]
    if (!own || !effects.slice(0, index).some((earlier) => interferes(own, earlier))) continue
    if (part === merged.host && !part.units.some((unit) => unit.kind === 'data' && needsMixin.find(unit)))
      yield settle({ startsWithData: true })
    else
      yield refuse(
        'mixin-order',
        part,
        part.options.get('data')?.entry ?? part.definition.object,
        "This `data` runs before a mixin's that uses the same state, and would run after it.",
      )
  }
}
