// What a workspace adds to every component: global properties and global mixins.
import { isFilledLater } from '../../component/definition-users.js'
import type { Environment } from '../../component/environment.js'
import type { Models } from '../../component/model-cache.js'
import type { Model, ThisUse, Unit } from '../../component/model.js'
import { anyKeyAt, escapeAt, patternOf, readAt, wholeRead, type Access, type Effect } from '../../facts/access.js'
import { optionReads } from '../../facts/inner-reads.js'
import { doubtAt, type Evidence } from '../../findings/evidence.js'
import { Answers } from '../../graph/answers.js'
import { hasEffects } from '../../graph/effects.js'
import { signalNodes } from '../../graph/signals.js'
import { resolveValue, type Value } from '../../graph/values.js'
import { GLOBAL_MIXIN } from '../../graph/vue-signals.js'
import {
  accessOn,
  callOf,
  callTaking,
  isCall,
  isFunction,
  isMember,
  isTested,
  propertyName,
  some,
  start,
  unwrap,
  type Node,
} from '../../syntax/ast.js'
import { getOrAdd } from '../../syntax/collections.js'
import { enclosingFunction, soleResult } from '../../syntax/functions.js'
import { importOf, libraryExport } from '../../syntax/scopes.js'
import { followConstants } from '../../syntax/values.js'
import { isKnownMixin } from '../../workspace/plugin-entry.js'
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

/** When a piece of global code runs for a component. */
export interface Conditions {
  /** The options that it looks for first. */
  guards: string[]
  /** The global functions and computeds that it is in. Missing where it runs by itself. */
  owners?: string[]
}

/** A place where global code reads `$data`, `$refs`, options, or members by unknown keys. */
export interface GlobalAccess extends Conditions {
  row: Access
}

export interface GlobalMember {
  kind: string
  model: Model
  node: Node
}

export interface Globals extends GlobalProperties {
  /** Members of global mixins. */
  members: Map<string, GlobalMember>
  /** Fields that global code assigns. */
  fields: Map<string, Evidence[]>
  /** Names that global code reads from whichever component it runs in. */
  reads: Map<string, Evidence[]>
  hooks: GlobalHook[]
  accesses: GlobalAccess[]
  /** The names that global code uses on the instance, which may be those of more global code. */
  links: (Conditions & { name: string })[]
  /** Where a global mixin is installed that cannot be read. */
  opaqueAt: Evidence[]
  isOpaque: boolean
  /** The same, where the team has answered for it. */
  takenOnTrust: Evidence[]
}

/** Whether the call that gets the instance as a `this` is for a function of the global code, and so for no option. */
function goesToOwnFunction({ node }: ThisUse): boolean {
  const call = callTaking(node)
  const callee = unwrap(call?.callee)
  const candidates = [...(isMember(callee) ? [callee.object] : []), ...(call?.arguments ?? [])]
  return candidates.map(followConstants).some((value) => isFunction(value) || !!importOf(value))
}

/** What a use does beyond touching one member. */
function broadEffect(use: ThisUse, isGuarded: boolean): Effect | undefined {
  const { kind, name, option, isViaData } = use
  const at = start(use.node)
  if (option) return wholeRead(option, at)
  if (isViaData) return readAt(at, name, 'data')
  if (name === '$data' || name === '_data') return wholeRead('$data', at)
  if (name === '$refs') return { part: 'refs', key: 'all', mode: 'read', at }
  if (kind === 'dynamic') return anyKeyAt(at, 'computed-key', { mode: use.isWrite ? 'write' : 'read' })
  // What a function in the component's own option does with `this` is read from that option.
  return kind === 'escape' && !(use.isThisArgument && isGuarded && !goesToOwnFunction(use))
    ? escapeAt(at, 'handed-on')
    : undefined
}

/** The entries that the code reads of an option, where it also copes with a component that lacks the option. */
function entriesRead({ option, node }: ThisUse): Effect[] {
  const table = option && propertyName(node) === '$options' ? accessOn(node) : undefined
  const isTest = (other: Node): boolean => propertyName(other) === option && isTested(other)
  const copes = !!table && (accessOn(table)?.optional || some(enclosingFunction(node) ?? node, isTest))
  const entries = copes ? optionReads(node) : []
  return entries.every(patternOf) ? entries : []
}

function addUse(globals: Globals, use: ThisUse, path: string, conditions: Conditions): void {
  const { kind, name, isWrite, node } = use
  if (kind === 'member')
    getOrAdd(isWrite ? globals.fields : globals.reads, name, () => []).push({
      path,
      at: start(node),
      note: `${isWrite ? 'assigns' : 'reads'} \`${name}\` on every component`,
    })
  if (kind === 'member') globals.links.push({ ...conditions, name })
  const entries = entriesRead(use)
  for (const effect of entries.length
    ? entries
    : [broadEffect(use, conditions.guards.length > 0)].filter((row) => !!row))
    globals.accesses.push({ ...conditions, row: { ...effect, subject: { kind: 'anyone' }, path } })
}

function readUnit({ project }: Environment, model: Model, unit: Unit, globals: Globals): void {
  const { file, members } = model
  const guards = unit.kind === 'hook' || unit.kind === 'data' ? optionsLookedFor(project, file, unit.option.value) : []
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
  for (const use of unit.uses) addUse(globals, use, file.path, { guards, owners })
}

/** The mixin, or what its factory does nothing but return. */
function mixinValue({ project }: Environment, value: Value | undefined): Value | undefined {
  const factory = value && isCall(value.node) ? resolveValue(project, value.file, value.node.callee) : undefined
  const result = factory && isFunction(factory.node) ? soleResult(factory.node) : undefined
  return factory && result ? resolveValue(project, factory.file, result) : value
}

export function readGlobals(models: Models, env: Environment): Globals {
  const { project, plugins } = env
  const globals: Globals = {
    ...readGlobalProperties(env),
    members: new Map(),
    fields: new Map(),
    reads: new Map(),
    hooks: [],
    accesses: [],
    links: [],
    opaqueAt: [],
    isOpaque: false,
    takenOnTrust: [],
  }
  for (const [name, { uses, path }] of globals.functions)
    for (const use of uses) addUse(globals, use, path, { guards: [], owners: [name] })
  for (const { file, node } of signalNodes(env, GLOBAL_MIXIN)) {
    const argument = unwrap(callOf(node)?.arguments[0]) ?? node
    const origin = libraryExport(isCall(argument) ? argument.callee : argument)
    if (origin && isKnownMixin(plugins, origin)) continue
    const value = mixinValue(env, resolveValue(project, file, argument))
    const model = value && models.at(value)
    const parts = model ? model.order.parts : []
    for (const part of parts) {
      for (const { name, kind, node: member } of part.members)
        globals.members.set(name, { kind, model: part, node: member })
      for (const unit of part.units) readUnit(env, part, unit, globals)
    }
    const isUnreadable = ({ diagnostics, mixins, definition }: Model): boolean =>
      isFilledLater(project, definition) ||
      diagnostics.some(({ code }) => code === 'unreadable-option') ||
      mixins.some((reference) => !reference.model)
    if (!model || parts.some(isUnreadable))
      globals.opaqueAt.push(doubtAt({ path: file.path, at: start(node) }, 'unreadable-mixin'))
  }
  const answers = new Answers(project)
  const opaqueAt = [...answers.open(globals.opaqueAt)]
  return { ...globals, opaqueAt, isOpaque: opaqueAt.length > 0, takenOnTrust: answers.taken }
}
