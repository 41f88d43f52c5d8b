import { asyncSetupOf } from '../../component/async-setup.js'
import type { Model, ThisUse, Unit } from '../../component/model.js'
import { BUILT_INS } from '../../source/instance-properties.js'
import { canMockEarly } from '../../specs/risks/mocks.js'
import { start } from '../../syntax/ast.js'
import { listed } from '../../workspace/plugin-entry.js'
import { keep, keepMember, refuse, settle, type Conclusion, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { applies } from '../globals/running.js'
import { mayFeelProvide, mayInterfere } from '../interference.js'
import { isCreationHook, isInertData, outranks, runsInSetup } from '../mixins/merged-component.js'
import { isClientOnly } from '../rendering.js'
import { Tracer, type Step } from '../tracer.js'
import { callerOfMembers } from './early-callers.js'

/** `data()` runs before data and computeds exist. It gets `undefined` for them, and setup would get their values. */
export function* checkDataReads(decision: Decision): Conclusions {
  const { project, merged, caps } = decision.facts
  const isMissing = ({ member, use }: Step): boolean =>
    !use.isIndirect && (member?.kind === 'data' || member?.kind === 'computed')
  const inData = new Tracer(project, merged, isMissing)
  const beforeMethods = new Tracer(
    project,
    merged,
    ({ member, isCertain }) => isCertain && !!member && member.kind !== 'prop' && member.kind !== 'setup',
  )
  for (const unit of merged.units) {
    const isFirst = unit.kind === 'inject' || (isCreationHook(unit, 'beforeCreate') && !caps.beforeCreateRunsFirst)
    const step = unit.kind === 'data' ? inData.find(unit) : isFirst ? beforeMethods.find(unit) : undefined
    if (
      step &&
      !(unit.kind === 'inject' && step.member?.kind === 'inject' && start(step.member.node) < start(unit.entry))
    ) {
      const verb = step.use.isWrite ? 'assigns' : 'reads'
      yield refuse(
        'read-before-init',
        step.unit.model,
        step.use.node,
        `\`${unit.option.name}\` ${verb} the ${step.member?.kind} \`${step.name}\` before Vue has set it up.`,
      )
    }
    if (unit.kind === 'data' && unit.model !== merged.host) yield* checkMixinData(decision, unit)
  }
  for (const unit of merged.units.filter(({ option }) => option.name === 'props')) {
    for (const { name, timing } of unit.uses) {
      const member = merged.members.get(name)
      if (timing !== 'later' && member?.kind === 'inject')
        yield* keepMember(
          member,
          'read-before-init',
          `The default of the prop \`${unit.label}\` reads the injection \`${name}\`.`,
        )
    }
  }
}

/** A composable's state is made while it is being called, when neither it nor the later ones have returned their functions. */
function* checkMixinData(decision: Decision, unit: Unit): Conclusions {
  const { project, merged } = decision.facts
  const tree = new Set<Model>(unit.model.order.parts)
  const step = new Tracer(project, merged, ({ member, unit: from }) => {
    if (!member || member.kind === 'prop' || member.model === merged.host) return false
    return !tree.has(member.model) || !tree.has(from.model)
  }).find(unit)
  if (step)
    yield refuse(
      'mixin-order',
      step.unit.model,
      step.use.node,
      `A mixin's \`data\` needs \`${step.name}\` of another mixin while the composables are still being called.`,
    )
}

/** Test-utils 2 puts its mocks on the instance after setup. */
const isMockedTooLate = (decision: Decision, name: string): boolean =>
  decision.facts.preservesTests &&
  !decision.facts.caps.beforeCreateRunsFirst &&
  decision.mocked.has(name) &&
  !canMockEarly(decision, name)

function isUndeclaredTooEarly(decision: Decision, name: string, depth = 0): boolean {
  const { caps, globals, merged, plugins, names } = decision.facts
  const isConfigured = Object.hasOwn(decision.facts.globalSources, name) && !decision.mocked.has(name)
  if (isConfigured && !globals.members.has(name) && !merged.written.has(name)) return false
  if (globals.members.has(name) || name === '$data' || isMockedTooLate(decision, name)) return true
  const needsInstance = ({ kind, name: inner, timing }: ThisUse): boolean => {
    if (timing === 'later' || kind === 'identity') return false
    if (kind !== 'member' || depth > 3) return true
    return merged.members.has(inner)
      ? merged.members.get(inner)?.kind !== 'prop'
      : isUndeclaredTooEarly(decision, inner, depth + 1)
  }
  if (globals.functions.get(name)?.uses.some(needsInstance) || listed(plugins, 'late').includes(name)) return true
  if (BUILT_INS.has(name) || globals.properties.has(name) || listed(plugins, 'ready').includes(name)) return false
  const readiness = decision.facts.libraries.map((library) => library.readiness?.(name, decision.facts)).find(Boolean)
  if (readiness) return readiness === 'after-setup'
  const mayBeSupplied = ({ hasUnknownMembers, options, plugins: effects }: Model): boolean =>
    (hasUnknownMembers && options.has('setup')) || effects.some(({ supplies }) => supplies.includes(name))
  if (merged.unreadable.length || merged.parts.some(mayBeSupplied)) return true
  if (globals.fields.has(name))
    return !caps.beforeCreateRunsFirst || globals.hooks.some((hook) => hook.name === 'created')
  // Mixins read names that only some of their hosts declare.
  if (
    name[0] !== '$' &&
    names.find('member', name).length &&
    !globals.isOpaque &&
    !decision.pluginEffects.some(({ startsInCreated }) => startsInCreated)
  )
    return false
  // What nothing in the project defines comes from a plugin, which may add it at any time.
  return !merged.written.has(name) || globals.isOpaque
}

/** Whether a step needs something that the instance only has after setup has returned. */
export function isTooEarly(decision: Decision, { use, name, member }: Step): boolean {
  const { caps, globals, merged } = decision.facts
  if (use.kind === 'identity' || use.reset) return false
  if (use.kind === 'escape') return use.invoked !== 'later'
  if (!name || decision.staysOnInstance(use)) return true
  if (!member) return !!use.isViaData || isUndeclaredTooEarly(decision, name)
  const global = globals.members.get(name)
  if (member.kind === 'prop') return !!global && outranks(caps, global.kind, 'prop')
  // A computed or a function of an existing setup may read what stays an option.
  if (
    member.kind === 'setup' &&
    member.unit?.uses.some(
      (inner) =>
        merged.members.get(inner.name)?.kind !== 'prop' &&
        !BUILT_INS.has(inner.name) &&
        inner.kind !== 'identity' &&
        (!inner.name || merged.members.has(inner.name) || isUndeclaredTooEarly(decision, inner.name)),
    )
  )
    return true
  return use.kind === 'dynamic' || !!use.isIndirect || !decision.moves(member.unit) || decision.readOnInstance.has(name)
}

/** Something outside the component whose `created` hook runs before the component's. */
function earlierCreated(decision: Decision): string | undefined {
  const { globals } = decision.facts
  const plugin = decision.pluginEffects.find(({ startsInCreated }) => startsInCreated)
  if (plugin) return `the \`created\` hook of the plugin behind \`${plugin.option.name}\``
  return globals.isOpaque ||
    globals.hooks.some(({ name, guards }) => name === 'created' && applies(guards, decision.optionNames))
    ? 'the `created` hook of a global mixin'
    : undefined
}

/** Global code that used to run before the unit, and that setup would overtake. `created` hooks are apart. */
function earlierGlobalCode(decision: Decision, unit: Unit): string | undefined {
  const { globals, caps } = decision.facts
  const runs = (hook: string): boolean =>
    globals.hooks.some(
      ({ name, guards, hasEffects }) => name === hook && hasEffects && applies(guards, decision.optionNames),
    )
  const isCode = unit.kind === 'hook' || !!unit.watch?.isImmediate
  const readsState = unit.kind === 'data' ? !isInertData(unit) : unit.kind !== 'inject'
  if (!caps.beforeCreateRunsFirst && readsState && runs('beforeCreate'))
    return 'the `beforeCreate` hook of a global mixin'
  return isCode && !isCreationHook(unit, 'beforeCreate') && runs('watch')
    ? 'an immediate watcher of a global mixin'
    : undefined
}

const leftoverProvide = (decision: Decision, created: Unit): string | undefined =>
  [...decision.kept.keys()].some((unit) => unit.kind === 'provide' && mayInterfere(decision, unit, created))
    ? 'the `provide` that stays an option'
    : undefined

function keepForEarlyRead(decision: Decision, unit: Unit, { use, name, member, unit: reader }: Step): Conclusion {
  if (member?.unit && !decision.moves(member.unit)) {
    return keep(
      unit,
      'runs-after-leftover',
      `${unit.label} reads \`${name}\`, which stays an option and is not there yet during setup.`,
    )
  }
  const related =
    reader.model.file === unit.model.file
      ? []
      : [{ path: reader.model.file.path, at: start(use.node), note: 'is run during setup' }]
  const isMocked = isMockedTooLate(decision, name)
  const subject =
    unit.kind === 'data' && unit.entry !== unit.option.entry ? `The initial value of \`${unit.label}\`` : unit.label
  const action =
    use.kind === 'escape'
      ? 'hands `this` to other code, and during setup the instance has no members yet'
      : `reads ${name ? `\`${name}\`` : 'a member by a computed key'}, which ${isMocked ? 'a spec mocks only after setup has run' : 'the instance may not have yet during setup'}`
  return keep(
    unit,
    isMocked ? 'spec-would-fail' : 'not-ready-in-setup',
    `${subject} ${action}.`,
    related.length ? unit.entry : use.node,
    { related },
  )
}

/**
 * Whether watchers and `created` code can wait until the instance is whole. Vue 2 announces the moment of `created`.
 * On Vue 3 nothing runs between `created` and the first `beforeMount` hook, but a server never gets that far.
 */
export function canStartLate({ facts }: Decision): boolean {
  return facts.caps.hookEvents || (!facts.reach.publishedAt.length && isClientOnly(facts))
}

/** Code that runs during setup must not need what comes after it. */
export function* checkEarlyReads(decision: Decision): Conclusions {
  const { project, merged } = decision.facts
  const tracer = new Tracer(
    project,
    merged,
    (step) => isTooEarly(decision, step),
    (unit) => decision.moves(unit),
  )
  const rival = earlierCreated(decision)
  const hasLeftoverWatcher = [...decision.kept.keys()].some(({ kind }) => kind === 'watch')
  const canWait = canStartLate(decision)
  // A server starts no watcher that is not immediate.
  const canWatchLate =
    canWait || !merged.units.some((unit) => unit.watch?.isImmediate || isCreationHook(unit, 'created'))
  // Vue drops the options of a component that goes away while it waits.
  const pending = asyncSetupOf(merged.host) && 'the async `setup` has finished'
  const leftoverData = [...decision.kept.keys()].some((unit) => unit.kind === 'data' && !isInertData(unit))
    ? 'the data that stays an option'
    : undefined
  // `provide` cannot wait, and would overtake the watchers.
  const provideComesLater =
    merged.parts.some((part) => part !== merged.host && part.options.has('provide')) ||
    merged.units.some(
      (unit) => unit.kind === 'provide' && merged.units.some((other) => mayFeelProvide(decision, other, unit)),
    )
  let startsLate: Decision['startsLate']
  for (const unit of merged.units) {
    if (!runsInSetup(unit) || !decision.moves(unit)) continue
    const step = tracer.find(unit)
    const isCreated = isCreationHook(unit, 'created')
    const overtaken =
      (isCreated ? (rival ?? leftoverProvide(decision, unit)) : undefined) ??
      earlierGlobalCode(decision, unit) ??
      (isCreated || unit.watch ? pending : undefined) ??
      (isCreated || unit.watch?.isImmediate ? leftoverData : undefined) ??
      (step ? undefined : callerOfMembers(decision, unit))
    if (!step && !overtaken && !(isCreated && canWait && hasLeftoverWatcher)) continue
    if (canWait && isCreated) startsLate ??= 'created'
    else if (canWatchLate && unit.kind === 'watch' && !rival && !hasLeftoverWatcher && !provideComesLater)
      startsLate = 'watch'
    else if (step) yield keepForEarlyRead(decision, unit, step)
    else yield keep(unit, 'hook-order', `${unit.label} has to run after ${overtaken}.`)
  }
  yield settle({ startsLate })
}
