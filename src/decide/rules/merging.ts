import { isFilledLater } from '../../component/definition-users.js'
import type { Model } from '../../component/model.js'
import { eventsOf } from '../../component/role.js'
import { findSignal, withValue } from '../../graph/signals.js'
import { resolveValue } from '../../graph/values.js'
import { MERGE_STRATEGY } from '../../graph/vue-signals.js'
import { DECLARATIVE_OPTIONS } from '../../source/option-names.js'
import { contains, isMember, some, start, unwrap, type Maybe, type Node } from '../../syntax/ast.js'
import { sharedDefault } from '../../syntax/factories.js'
import { bindingOf, libraryExport } from '../../syntax/scopes.js'
import { isInert, isPrimitive } from '../../syntax/values.js'
import { pluginOption } from '../../workspace/plugin-entry.js'
import { keep, refuse, type Conclusion, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { isCarried, runsInSetup } from '../mixins/merged-component.js'
import { canSpreadOption } from '../mixins/merged-option.js'
import { mayRegisterHook } from '../setup-hooks.js'
import { checkClash, checkGlobalClash } from './member-clashes.js'
import {
  checkDataOrder,
  checkForwardedFunctions,
  checkProvidedKeys,
  checkProvideOrder,
  checkProvidersAmongThemselves,
  checkWatcherOrder,
} from './mixin-order.js'
import { checkMixinSetup } from './mixin-setup.js'

const isLiteralList = (node: Node): boolean =>
  node.type === 'ArrayExpression' && node.elements.every((item) => item?.type === 'StringLiteral')

function usesInnerVariable(model: Model, value: Node): boolean {
  return some(value, (node) => {
    const scope = bindingOf(node)?.scope
    return !!scope?.outer && !contains(model.definition.object, scope.owner)
  })
}

/** Each call of a factory makes its own state. The new call has to replace the old one, or the state would be made twice. */
function* checkFactoryCalls({ facts: { merged } }: Decision, mixin: Model): Conclusions {
  for (const part of merged.parts)
    for (const { node, model, factoryCall } of part.mixins) {
      const isInPlace = factoryCall === unwrap(node)
      if (model !== mixin || (isInPlace && part === merged.host)) continue
      const where = isInPlace
        ? 'inside a mixin or a base, which may stay beside its composable'
        : 'outside the `mixins` of the component'
      yield refuse(
        'mixin-shape',
        part,
        node,
        `This mixin's factory keeps state and is called ${where}. A second call would split the state.`,
      )
    }
}

/** Why a mixin cannot become a composable, whoever its host is. */
export function* checkMixinShape(decision: Decision, mixin: Model): Conclusions {
  const { caps, merged } = decision.facts
  const { object, factory, hasState } = mixin.definition
  const unfit = (node: Node, message: string): Conclusion => refuse('mixin-shape', mixin, node, message)
  yield* checkMixinSetup(decision, mixin)
  if (isFilledLater(decision.facts.project, mixin.definition))
    yield unfit(object, 'Other code adds options to this mixin.')
  if (!factory && usesInnerVariable(mixin, object))
    yield unfit(object, 'This mixin uses variables of the function that builds it.')
  for (const { name, value, entry } of mixin.options.values()) {
    const isHandedOn =
      DECLARATIVE_OPTIONS.has(name) || mixin.units.some((unit) => unit.option.name === name && isCarried(unit))
    if (caps.routerIgnoresMixins && mixin.units.some((unit) => unit.option.name === name && unit.kind === 'guard'))
      yield unfit(entry, `The router ignores a mixin's \`${name}\`, and would run it on the host.`)
    if (factory && isHandedOn && usesInnerVariable(mixin, value))
      yield unfit(entry, `\`${name}\` depends on the arguments of the mixin's factory.`)
  }
  if (hasState) yield* checkFactoryCalls(decision, mixin)
  const fallback = factory && !hasState && sharedDefault(factory)
  if (fallback) yield unfit(fallback, 'All instances share this default value, and each would get its own.')
  if (merged.repeated.has(mixin) && factory)
    yield unfit(object, 'This mixin factory is applied more than once to one component.')
  const watch = mixin.options.get('watch')
  if (merged.repeated.has(mixin) && caps.repeatsMixinWatchers && watch) {
    yield unfit(watch.entry, 'This mixin is reached twice, so Vue 2 runs each of its watchers twice.')
  }
}

/** Without a merge strategy the last option wins. A plugin that has one merges objects or functions, and no plain values. */
function isConstantOption({ facts }: Decision, name: string): boolean {
  const { merged, project } = facts
  const isConstant = (value: Maybe<Node>): boolean => isInert(value) && isPrimitive(value)
  return (
    merged.parts.every(({ options, file }) => {
      const value = options.get(name)?.value
      return !value || isConstant(resolveValue(project, file, value)?.node ?? value)
    }) && !withValue(findSignal(facts, MERGE_STRATEGY), (option) => option === name).length
  )
}

function* checkSharedOptions(decision: Decision): Conclusions {
  const { merged, globals, project } = decision.facts
  const given = new Set<string>()
  for (const part of merged.parts) {
    for (const { name, value, entry } of part.options.values()) {
      const isPlugins =
        !DECLARATIVE_OPTIONS.has(name) &&
        part.units.some((unit) => unit.option.name === name && (unit.kind === 'option' || unit.kind === 'guard'))
      // An option that the project's own global mixin looks for is replaced, like any unknown option.
      const isReplaced =
        !decision.facts.libraries.some(({ mergedOptions }) => mergedOptions?.includes(name)) &&
        !pluginOption(decision.facts.plugins, name) &&
        globals.hooks.some(({ guards }) => guards.includes(name))
      if (
        (name === 'beforeCreate' ||
          (isPlugins && !isReplaced && !isConstantOption(decision, name) && !canSpreadOption(decision, name))) &&
        given.has(name)
      ) {
        yield refuse(
          'mixin-shape',
          part,
          entry,
          `\`${name}\` is also given by a mixin, and Vue or a plugin merges the two.`,
        )
      }
      const isShared =
        (name === 'props' || name === 'emits') &&
        merged.parts.some((other) => other !== part && other.options.has(name))
      if (isShared && !isLiteralList(value) && !isSpreadable(project, part, name, value)) {
        yield refuse(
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

function isSpreadable(project: Decision['facts']['project'], part: Model, option: string, value: Node): boolean {
  return (
    value.type === 'ObjectExpression' ||
    (option === 'props'
      ? resolveValue(project, part.file, value)?.node.type === 'ObjectExpression'
      : eventsOf(part) !== value)
  )
}

/** Vue runs a function once, however many mixins give it as the same hook. */
function* checkRepeatedHooks(decision: Decision): Conclusions {
  const { project, merged } = decision.facts
  const seen = new Set<string>()
  for (const { option, model } of merged.units.filter(({ kind }) => kind === 'hook')) {
    const value =
      option.value.type === 'Identifier' || isMember(option.value)
        ? resolveValue(project, model.file, option.value)
        : { file: model.file, node: option.value }
    const origin = libraryExport(option.value)
    const key = `${option.name} ${value ? `${value.file.path} ${start(value.node)}` : `${origin?.source} ${origin?.imported}`}`
    if (seen.has(key) && option.value.type !== 'ArrayExpression')
      yield refuse(
        'mixin-shape',
        model,
        option.entry,
        `This function is also the \`${option.name}\` hook of a mixin, and Vue runs it only once.`,
      )
    seen.add(key)
  }
}

/** On Vue 2 option hooks run before those of an existing setup. Only a host's own, in a function, can be put ahead of them. */
function* checkHooksBesideSetup(decision: Decision): Conclusions {
  const { merged, caps } = decision.facts
  if (caps.setupHooksRunFirst) return
  for (const unit of merged.units) {
    if (unit.kind !== 'hook' || runsInSetup(unit) || (unit.model === merged.host && !merged.host.file.setupScript))
      continue
    if (!mayRegisterHook(decision.facts, merged.host, unit.option.name)) continue
    yield keep(unit, 'hook-order', `${unit.label} has to run before the hooks of the existing setup.`)
  }
}

/** Vue's merge rules, where a composable cannot follow them. */
export function* checkMerging(decision: Decision): Conclusions {
  const { merged } = decision.facts
  for (const member of merged.parts.flatMap(({ members }) => members)) {
    const winner = merged.members.of(member.name)
    if (winner === member) yield* checkGlobalClash(decision, member)
    else yield* checkClash(decision, member, winner)
  }
  yield* checkHooksBesideSetup(decision)
  if (merged.parts.length === 1) return
  for (const mixin of merged.parts.slice(0, -1)) yield* checkMixinShape(decision, mixin)
  yield* checkSharedOptions(decision)
  yield* checkRepeatedHooks(decision)
  yield* checkWatcherOrder(decision)
  yield* checkProvideOrder(decision)
  yield* checkProvidersAmongThemselves(decision)
  yield* checkProvidedKeys(decision)
  yield* checkForwardedFunctions(decision)
  yield* checkDataOrder(decision)
}
