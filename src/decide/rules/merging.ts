import type { Model } from '../../component/model.js'
import { findSignal, withValue } from '../../graph/signals.js'
import { resolveValue } from '../../graph/values.js'
import { MERGE_STRATEGY } from '../../graph/vue-signals.js'
import { DECLARATIVE_OPTIONS } from '../../source/option-names.js'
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
  type Maybe,
  type Node,
} from '../../syntax/ast.js'
import { bindingOf, libraryExport } from '../../syntax/scopes.js'
import { mayBeShared } from '../../syntax/sharing.js'
import { isInert, isPrimitive } from '../../syntax/values.js'
import { pluginOption } from '../../workspace/plugin-entry.js'
import { keep, refuse, settle, type Conclusion, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { isCarried, runsInSetup } from '../mixins/merged-component.js'
import { mayRegisterHook } from '../setup-hooks.js'
import { Tracer } from '../tracer.js'
import { checkClash, checkGlobalClash } from './member-clashes.js'
import { checkMixinSetup } from './mixin-setup.js'

const isLiteralList = (node: Node): boolean =>
  node.type === 'ArrayExpression' && node.elements.every((item) => item?.type === 'StringLiteral')

function usesInnerVariable(model: Model, value: Node): boolean {
  return some(value, (node) => {
    const scope = bindingOf(node)?.scope
    return !!scope?.outer && !contains(model.definition.object, scope.owner)
  })
}

/** Why a mixin cannot become a composable, whoever its host is. */
export function* checkMixinShape(decision: Decision, mixin: Model): Conclusions {
  const { caps, merged } = decision.facts
  const { object, factory } = mixin.definition
  const unfit = (node: Node, message: string): Conclusion => refuse('mixin-shape', mixin, node, message)
  yield* checkMixinSetup(decision, mixin)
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
  const fallback = factory?.params.find((param) =>
    some(param, (node) => node.type === 'AssignmentPattern' && mayBeShared(node.left, node.right)),
  )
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
        (name === 'beforeCreate' || (isPlugins && !isReplaced && !isConstantOption(decision, name))) &&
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

function isSpreadable(project: Decision['facts']['project'], { file }: Model, option: string, value: Node): boolean {
  return (
    value.type === 'ObjectExpression' ||
    (option === 'props' && resolveValue(project, file, value)?.node.type === 'ObjectExpression')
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

/** Vue groups the watchers of mixins by key. Composables start theirs one mixin after the other. */
function* checkWatcherOrder(decision: Decision): Conclusions {
  const watchers = decision.facts.merged.units.flatMap((unit) => (unit.watch ? [{ ...unit.watch, unit }] : []))
  const keys = watchers.map(({ key }) => key)
  let previous: string | undefined
  for (const { key, unit } of watchers.filter(({ isImmediate }) => isImmediate)) {
    if (previous !== undefined && keys.indexOf(previous) > keys.indexOf(key))
      yield refuse(
        'mixin-order',
        unit.model,
        unit.entry,
        `This immediate watcher runs before the watcher of \`${previous}\`, and would run after it.`,
      )
    previous = key
  }
}

/** The functions that a part's `data` calls and the variables that it changes, by name. */
function effectsOfData({ options }: Model): Set<string> {
  const names = new Set<string>()
  const data = options.get('data')?.value
  if (!data) return names
  walk(data, (node) => {
    const target = isCall(node) ? unwrap(node.callee) : isWriteTarget(node) ? node : undefined
    const binding = bindingOf(target)
    const isOuter = target?.type === 'Identifier' && !(binding && contains(data, binding.id))
    if (isOuter && !isPrimitiveCast(target.name) && !/clone|^get|^is[A-Z]/i.test(target.name)) names.add(target.name)
    return node === data || !isFunction(node)
  })
  return names
}

const isPrimitiveCast = (name: string): boolean =>
  ['String', 'Number', 'Boolean', 'parseInt', 'parseFloat'].includes(name)

/** Vue 2 runs the host's `data` before its mixins'. That shows where both call the same function, such as a counter of ids. */
function* checkDataOrder(decision: Decision): Conclusions {
  const { merged, caps, project } = decision.facts
  const effects = caps.hostDataFirst ? merged.parts.map(effectsOfData) : []
  const needsMixin = new Tracer(
    project,
    merged,
    ({ member }) => !!member && member.kind !== 'prop' && member.model !== merged.host,
  )
  for (const [index, part] of merged.parts.entries()) {
    const shared = [...(effects[index] ?? [])].find((name) =>
      effects.slice(0, index).some((earlier) => earlier.has(name)),
    )
    if (shared === undefined) continue
    if (part === merged.host && !part.units.some((unit) => unit.kind === 'data' && needsMixin.find(unit)))
      yield settle({ startsWithData: true })
    else
      yield refuse(
        'mixin-order',
        part,
        part.options.get('data')?.entry ?? part.definition.object,
        `This \`data\` uses \`${shared}\` before a mixin's does, and would use it after.`,
      )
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
  yield* checkDataOrder(decision)
}
