// What a workspace adds to every component: global properties and global mixins.
import type { Models } from '../../component/model-cache.js'
import type { Model, Unit, ThisUse } from '../../component/model.js'
import type { Environment } from '../../component/reader.js'
import { hasEffects } from '../../graph/effects.js'
import { listed } from '../../workspace/plugin-entry.js'
import { resolveValue, type Value } from '../../graph/values.js'
import { findNodes } from '../../graph/signals.js'
import {
  accessOn,
  callOf,
  callTaking,
  isCall,
  isFunction,
  isMember,
  propertyName,
  unwrap,
  type Node,
} from '../../syntax/ast.js'
import { soleResult } from '../../syntax/functions.js'
import { libraryExport } from '../../syntax/scopes.js'
import { mergeOrder } from '../mixins/merged-component.js'
import { readGlobalProperties, type GlobalProperties } from './global-properties.js'
import { optionsLookedFor } from './hook-conditions.js'

export interface GlobalHook {
  /** A lifecycle option, or `watch` for an immediate watcher. */
  name: string
  model: Model
  node: Node
  /** Options that it looks for. A component with none of them is none of its business. */
  guards: string[]
  /** It uses the mixin's own methods or computeds. */
  usesMembers: boolean
  /** It may change something outside the instance. */
  hasEffects: boolean
}

/** A place where global code reads `$data`, `$refs`, options, or members by unknown keys. */
export interface BroadRead {
  use: ThisUse
  path: string
  /** The options that it looks for first. */
  guards: string[]
  /** The global functions and computeds that it is in. Missing where it runs by itself. */
  owners?: string[]
}

export interface Globals extends GlobalProperties {
  /** Members of global mixins, with their kind. */
  members: Map<string, { kind: string; model: Model; node: Node }>
  /** Fields that global code assigns. */
  fields: Set<string>
  /** Names that global code reads from whichever component it runs in. */
  reads: Set<string>
  hooks: GlobalHook[]
  broadReads: BroadRead[]
  /** Where a global mixin is installed that cannot be read. */
  opaqueAt: { path: string; at: number }[]
  isOpaque: boolean
}

export const readsData = (use: ThisUse): boolean =>
  use.name === '$data' || use.name === '_data' || !!use.isViaData || use.option === 'data'

function addUse(globals: Globals, use: ThisUse, broadRead: Omit<BroadRead, 'use'>): void {
  if (use.kind === 'member') (use.isWrite ? globals.fields : globals.reads).add(use.name)
  // What a function in the component's own option does with `this` is read from that option.
  const isForOption = use.isThisArgument && broadRead.guards.length > 0
  const isBroad =
    use.kind === 'dynamic' || (use.kind === 'escape' && !isForOption) || use.name === '$refs' || !!use.option
  if (isBroad || readsData(use)) globals.broadReads.push({ ...broadRead, use })
}

function readUnit({ project }: Environment, model: Model, unit: Unit, globals: Globals): void {
  const { file, members } = model
  const guards = unit.kind === 'hook' ? optionsLookedFor(project, file, unit.option.value) : []
  if (unit.kind === 'hook' || unit.watch?.isImmediate) {
    const usesMembers = unit.uses.some(({ name }) =>
      members.some((member) => member.name === name && member.kind !== 'data'),
    )
    const callsMethod = unit.uses.some(({ name }) =>
      members.some((member) => member.name === name && member.kind === 'method'),
    )
    const isWritten = isFunction(unit.option.value) || unit.kind === 'watch'
    globals.hooks.push({
      name: unit.option.name,
      model,
      node: unit.entry,
      guards,
      usesMembers,
      hasEffects: !isWritten || callsMethod || hasEffects(project, file, unit.entry),
    })
  }
  const owners = unit.kind === 'method' || unit.kind === 'computed' ? members.map(({ name }) => name) : undefined
  for (const use of unit.uses) addUse(globals, use, { path: file.path, guards, owners })
}

/** `app.mixin`, whether it is called there or handed on. */
function isMixinFunction(callee: Node): boolean {
  if (
    !isMember(callee) ||
    propertyName(callee) !== 'mixin' ||
    !(callOf(callee) ?? callTaking(callee) ?? callOf(accessOn(callee) ?? callee))
  )
    return false
  // lodash has a `mixin` too.
  const object = unwrap(callee.object)
  return !(object.type === 'Identifier' && ['_', 'lodash'].includes(object.name))
}

/** The mixin, or what its factory does nothing but return. */
function mixinValue({ project }: Environment, value: Value | undefined): Value | undefined {
  const factory = value && isCall(value.node) ? resolveValue(project, value.file, value.node.callee) : undefined
  const result = factory && isFunction(factory.node) ? soleResult(factory.node) : undefined
  return factory && result ? resolveValue(project, factory.file, result) : value
}

export function readGlobals(models: Models, env: Environment): Globals {
  const { project, pack, plugins } = env
  const globals: Globals = {
    ...readGlobalProperties(env),
    members: new Map(),
    fields: new Set(),
    reads: new Set(),
    hooks: [],
    broadReads: [],
    opaqueAt: [],
    isOpaque: false,
  }
  for (const [name, { uses, path }] of globals.functions)
    for (const use of uses) addUse(globals, use, { path, guards: [], owners: [name] })
  for (const { file, node } of findNodes(
    project,
    pack,
    ['.mixin(', '.mixin,', '.mixin)', '.mixin.bind'],
    isMixinFunction,
  )) {
    const argument = unwrap(callOf(node)?.arguments[0]) ?? node
    const origin = libraryExport(isCall(argument) ? argument.callee : argument)
    if (origin && listed(plugins, 'mixins').includes(origin.imported)) continue
    const value = mixinValue(env, resolveValue(project, file, argument))
    const model = value && models.at(value)
    const parts = model ? mergeOrder(model) : []
    for (const part of parts) {
      for (const { name, kind, node: member } of part.members)
        globals.members.set(name, { kind, model: part, node: member })
      for (const unit of part.units) readUnit(env, part, unit, globals)
    }
    const isUnreadable = ({ diagnostics, mixins }: Model): boolean =>
      diagnostics.some(({ code }) => code === 'unreadable-option') || mixins.some((reference) => !reference.model)
    if (!model || parts.some(isUnreadable)) globals.opaqueAt.push({ path: file.path, at: node.start ?? 0 })
  }
  return { ...globals, isOpaque: globals.opaqueAt.length > 0 }
}

export const applies = (guards: readonly string[], options: ReadonlySet<string>): boolean =>
  !guards.length || guards.some((name) => options.has(name))

/** The broad reads that may run for a component with these options, on whose instance these names are used. */
export function broadReadsFor(
  { broadReads, hooks, functions }: Globals,
  options: ReadonlySet<string>,
  isUsed: (name: string) => boolean,
): BroadRead[] {
  const isCalledByHook = hooks.some(({ guards, usesMembers }) => usesMembers && applies(guards, options))
  const isReached = (name: string): boolean =>
    isUsed(name) ||
    hooks.some(
      ({ guards, model }) =>
        applies(guards, options) &&
        model.units.some(({ uses }) => uses.some((use) => use.name === name && functions.has(name))),
    ) ||
    [...functions].some(([other, { uses }]) => isUsed(other) && uses.some((use) => use.name === name))
  return broadReads.filter(({ owners, guards }) =>
    owners
      ? owners.some((name) => isReached(name) || (isCalledByHook && !functions.has(name)))
      : applies(guards, options),
  )
}
