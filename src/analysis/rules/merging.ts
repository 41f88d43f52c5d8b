import type { Member, Model, Unit } from '../../component/model.js'
import { pluginOption } from '../../project/plugins.js'
import { resolveValue } from '../../project/values.js'
import { DECLARATIVE_OPTIONS } from '../../source/options.js'
import {
  contains,
  isCall,
  isFunction,
  isMember,
  isWriteTarget,
  some,
  start,
  unwrap,
  walk,
  type Node,
} from '../../syntax/ast.js'
import { bindingOf, libraryExport } from '../../syntax/scopes.js'
import { mayBeShared } from '../../syntax/sharing.js'
import { isPrimitive } from '../../syntax/values.js'
import { isCarried, isCreationHook, isSameInjection, outranks, runsInSetup } from '../family.js'
import { Tracer } from '../reach.js'
import { mayRegisterHook } from '../setup-hooks.js'
import type { Decision } from '../situation.js'
import { canStartLate } from './timing.js'

const mayBePlainObject = ({ value }: Member): boolean =>
  !value || !(isPrimitive(value) || value.type === 'ArrayExpression')
const isLiteralList = (node: Node): boolean =>
  node.type === 'ArrayExpression' && node.elements.every((item) => item?.type === 'StringLiteral')

function checkClash(decision: Decision, loser: Member, winner: Member): void {
  const { caps, family } = decision.situation
  const { name } = loser
  const refuse = (message: string): void => decision.refuse('member-clash', loser.model, loser.node, message)
  if (loser.kind === 'prop') return
  if (loser.model === winner.model || loser.model === family.host) {
    refuse(
      `This ${loser.kind} member is hidden by the ${winner.kind} \`${name}\`${winner.model === loser.model ? '' : ' of a mixin'}.`,
    )
  } else if (
    caps.mergesDataFields &&
    loser.kind === 'data' &&
    winner.kind === 'data' &&
    mayBePlainObject(loser) &&
    mayBePlainObject(winner)
  ) {
    refuse(`Vue 2 merges the fields of \`${name}\` with those that a later \`data\` gives it.`)
  } else if (
    loser.kind === 'inject' &&
    (winner.shape !== loser.shape || (winner.model !== family.host && !isSameInjection(loser, winner)))
  )
    refuse(`The injection \`${name}\` is replaced by another ${winner.kind} member.`)
}

function checkGlobalClash(decision: Decision, member: Member): void {
  const { caps, globals } = decision.situation
  const rival = globals.members.get(member.name)
  if (!rival && member.unit && caps.rebindsFunctions && globals.properties.has(member.name))
    decision.pinFor(
      member.unit,
      'member-clash',
      `\`${member.name}\` overrides a property of \`Vue.prototype\`, which would win over setup on Vue 2.6.`,
      member.node,
    )
  if (!rival || !member.unit) return
  const related = [{ path: rival.model.file.path, at: start(rival.node) }]
  if (outranks(caps, rival.kind, member.kind)) {
    decision.refuse(
      'member-clash',
      member.model,
      member.node,
      `\`${member.name}\` is hidden by the ${rival.kind} of a global mixin.`,
      { related },
    )
  } else if (!caps.setupBeatsMixins) {
    decision.pinFor(
      member.unit,
      'member-clash',
      `\`${member.name}\` overrides a member of a global mixin, which would win over setup on Vue 2.`,
      member.node,
      { related },
    )
  }
}

function usesInnerVariable(model: Model, value: Node): boolean {
  return some(value, (node) => {
    const scope = bindingOf(node)?.scope
    return !!scope?.outer && !contains(model.definition.object, scope.owner)
  })
}

/** Why a mixin cannot become a composable, whoever its host is. */
export function checkMixinShape(decision: Decision, mixin: Model): void {
  const { caps, family } = decision.situation
  const { object, factory } = mixin.definition
  const refuse = (node: Node, message: string): void => decision.refuse('mixin-shape', mixin, node, message)
  const setup = mixin.options.get('setup')
  if (setup || mixin.file.setupScript)
    refuse(setup?.entry ?? object, 'This mixin has a `setup` of its own, which Vue does not merge.')
  if (!factory && usesInnerVariable(mixin, object))
    refuse(object, 'This mixin uses variables of the function that builds it.')
  for (const { name, value, entry } of mixin.options.values()) {
    const isHandedOn =
      DECLARATIVE_OPTIONS.has(name) || mixin.units.some((unit) => unit.option.name === name && isCarried(unit))
    if (caps.routerIgnoresMixins && mixin.units.some((unit) => unit.option.name === name && unit.kind === 'guard'))
      refuse(entry, `The router ignores a mixin's \`${name}\`, and would run it on the host.`)
    if (factory && isHandedOn && usesInnerVariable(mixin, value))
      refuse(entry, `\`${name}\` depends on the arguments of the mixin's factory.`)
  }
  const fallback = factory?.params.find((param) =>
    some(param, (node) => node.type === 'AssignmentPattern' && mayBeShared(node.left, node.right)),
  )
  if (fallback) refuse(fallback, 'All instances share this default value, and each would get its own.')
  if (family.repeated.has(mixin) && factory)
    refuse(object, 'This mixin factory is applied more than once to one component.')
  if (family.repeated.has(mixin) && caps.repeatsMixinWatchers && mixin.options.has('watch')) {
    refuse(mixin.options.get('watch')!.entry, 'This mixin is reached twice, so Vue 2 runs each of its watchers twice.')
  }
}

function checkSharedOptions(decision: Decision): void {
  const { family, globals, project } = decision.situation
  const given = new Set<string>()
  for (const part of family.parts) {
    for (const { name, value, entry } of part.options.values()) {
      const isPlugins =
        !DECLARATIVE_OPTIONS.has(name) &&
        part.units.some((unit) => unit.option.name === name && (unit.kind === 'option' || unit.kind === 'guard'))
      // An option that the project's own global mixin looks for is replaced, like any unknown option.
      const isReplaced =
        !decision.situation.libraries.some(({ mergedOptions }) => mergedOptions?.includes(name)) &&
        !pluginOption(decision.situation.plugins, name) &&
        globals.hooks.some(({ guards }) => guards.includes(name))
      if ((name === 'beforeCreate' || (isPlugins && !isReplaced)) && given.has(name)) {
        decision.refuse(
          'mixin-shape',
          part,
          entry,
          `\`${name}\` is also given by a mixin, and Vue or a plugin merges the two.`,
        )
      }
      const isShared =
        (name === 'props' || name === 'emits') &&
        family.parts.some((other) => other !== part && other.options.has(name))
      if (isShared && !isLiteralList(value) && !isSpreadable(project, part, name, value)) {
        decision.refuse(
          'mixin-shape',
          part,
          entry,
          `\`${name}\` has to be merged with a mixin's, but is not written as a literal.`,
        )
      }
      given.add(name)
    }
  }
}

function isSpreadable(
  project: Decision['situation']['project'],
  { file }: Model,
  option: string,
  value: Node,
): boolean {
  return (
    value.type === 'ObjectExpression' ||
    (option === 'props' && resolveValue(project, file, value)?.node.type === 'ObjectExpression')
  )
}

/** Vue runs a function once, however many mixins give it as the same hook. */
function checkRepeatedHooks(decision: Decision): void {
  const { project, family } = decision.situation
  const seen = new Set<string>()
  for (const { option, model } of family.units.filter(({ kind }) => kind === 'hook')) {
    const value =
      option.value.type === 'Identifier' || isMember(option.value)
        ? resolveValue(project, model.file, option.value)
        : { file: model.file, node: option.value }
    const origin = libraryExport(option.value)
    const key = `${option.name} ${value ? `${value.file.path} ${start(value.node)}` : `${origin?.source} ${origin?.imported}`}`
    if (seen.has(key) && option.value.type !== 'ArrayExpression')
      decision.refuse(
        'mixin-shape',
        model,
        option.entry,
        `This function is also the \`${option.name}\` hook of a mixin, and Vue runs it only once.`,
      )
    seen.add(key)
  }
}

/** Vue groups the watchers of mixins by key. Composables start theirs one mixin after the other. */
function checkWatcherOrder(decision: Decision): void {
  const watchers = decision.situation.family.units.filter(({ watch }) => watch)
  const ranks = new Map([...new Set(watchers.map(({ watch }) => watch!.key))].map((key, index) => [key, index]))
  let previous: Unit | undefined
  for (const unit of watchers.filter(({ watch }) => watch!.isImmediate)) {
    if (previous && ranks.get(previous.watch!.key)! > ranks.get(unit.watch!.key)!) {
      decision.refuse(
        'mixin-order',
        unit.model,
        unit.entry,
        `This immediate watcher runs before the watcher of \`${previous.watch!.key}\`, and would run after it.`,
      )
    }
    previous = unit
  }
}

/** The functions that a part's `data` calls and the variables that it changes, by name. */
function effectsOfData({ options }: Model): Set<string> {
  const names = new Set<string>()
  const data = options.get('data')?.value
  if (!data) return names
  walk(data, (node) => {
    const target = isCall(node) ? unwrap(node.callee) : isWriteTarget(node) ? node : undefined
    const isOuter = target?.type === 'Identifier' && !(bindingOf(target) && contains(data, bindingOf(target)!.id))
    if (isOuter && !isPrimitiveCast(target.name) && !/clone|^get|^is[A-Z]/i.test(target.name)) names.add(target.name)
    return node === data || !isFunction(node)
  })
  return names
}

const isPrimitiveCast = (name: string): boolean =>
  ['String', 'Number', 'Boolean', 'parseInt', 'parseFloat'].includes(name)

/** Vue 2 runs the host's `data` before its mixins'. That shows where both call the same function, such as a counter of ids. */
function checkDataOrder(decision: Decision): void {
  const { family, caps, project } = decision.situation
  const effects = caps.hostDataFirst ? family.parts.map(effectsOfData) : []
  const needsMixin = new Tracer(
    project,
    family,
    ({ member }) => !!member && member.kind !== 'prop' && member.model !== family.host,
  )
  for (const [index, part] of family.parts.entries()) {
    const shared = [...(effects[index] ?? [])].find((name) =>
      effects.slice(0, index).some((earlier) => earlier.has(name)),
    )
    if (shared === undefined) continue
    if (part === family.host && !part.units.some((unit) => unit.kind === 'data' && needsMixin.find(unit)))
      decision.startsWithData = true
    else
      decision.refuse(
        'mixin-order',
        part,
        part.options.get('data')!.entry,
        `This \`data\` uses \`${shared}\` before a mixin's does, and would use it after.`,
      )
  }
}

/** On Vue 2 option hooks run before those of an existing setup. Only a host's own, in a function, can be put ahead of them. */
function checkHooksBesideSetup(decision: Decision): void {
  const { family, caps } = decision.situation
  if (caps.setupHooksRunFirst) return
  for (const unit of family.units) {
    if (unit.kind !== 'hook' || runsInSetup(unit) || (unit.model === family.host && !family.host.file.setupScript))
      continue
    if (!mayRegisterHook(decision.situation, family.host, unit.option.name)) continue
    decision.pinFor(unit, 'hook-order', `${unit.label} has to run before the hooks of the existing setup.`)
  }
}

/** Vue's merge rules, where a composable cannot follow them. */
export function checkMerging(decision: Decision): void {
  const { family } = decision.situation
  for (const member of family.parts.flatMap(({ members }) => members)) {
    const winner = family.members.get(member.name)!
    if (winner === member) checkGlobalClash(decision, member)
    else checkClash(decision, member, winner)
  }
  checkHooksBesideSetup(decision)
  if (family.parts.length === 1) return
  for (const mixin of family.parts.slice(0, -1)) checkMixinShape(decision, mixin)
  checkSharedOptions(decision)
  checkRepeatedHooks(decision)
  checkWatcherOrder(decision)
  checkDataOrder(decision)
}

/** What stays an option must not come to run on the other side of what moves. */
export function checkOrderOfLeftovers(decision: Decision): void {
  const { family, caps } = decision.situation
  const pinned = family.units.filter((unit) => !decision.moves(unit))
  const follow = (units: Unit[], cause: Unit): void => {
    for (const unit of units)
      decision.pinFor(
        unit,
        'runs-after-leftover',
        `${unit.label} has to keep its order with ${cause.label}, which stays an option.`,
      )
  }
  const watcher = pinned.find((unit) => unit.kind === 'watch')
  const early = watcher ?? pinned.find((unit) => isCreationHook(unit, 'beforeCreate') && !caps.beforeCreateRunsFirst)
  if (early) {
    const later = family.units.slice(watcher ? family.units.indexOf(watcher) : 0)
    follow(
      later.filter((unit) => unit.kind === 'watch' && (watcher ?? unit.watch!.isImmediate)),
      early,
    )
    if (!watcher || !canStartLate(decision))
      follow(
        family.units.filter((unit) => isCreationHook(unit, 'created')),
        early,
      )
  }
  // On Vue 2 a hook that stays runs before those that setup registers.
  for (const hook of caps.setupHooksRunFirst
    ? []
    : pinned.filter((unit) => unit.kind === 'hook' && !isCreationHook(unit, 'created'))) {
    follow(
      family.units.filter((unit) => unit.option.name === hook.option.name && unit.model !== hook.model),
      hook,
    )
  }
}
