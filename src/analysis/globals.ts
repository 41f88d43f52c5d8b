import type { Model, Unit, Use } from '../component/model.js'
import { STATEFUL_OPTIONS } from '../component/options.js'
import type { Models } from '../component/read.js'
import { usesInFunction } from '../component/uses.js'
import type { Package } from '../project/packages.js'
import type { Project } from '../project/project.js'
import { resolveValue } from '../project/values.js'
import { scriptsOf, type SourceFile } from '../source/file.js'
import {
  accessOn,
  calleeName,
  callTaking,
  consumerOf,
  findValue,
  isCall,
  isFunction,
  isIdentifier,
  isMember,
  isWriteTarget,
  keysOf,
  propertyName,
  stringValue,
  unwrap,
  walk,
  type Node,
} from '../syntax/ast.js'
import { mergeOrder } from './family.js'

export interface GlobalHook {
  name: string
  model: Model
  node: Node
  /** Options that it looks for. A component with none of them is none of its business. */
  guards: string[]
  /** It uses the mixin's own methods or computeds. */
  usesMembers: boolean
}

export interface Sweep {
  use: Use
  unit: Unit
  guards: string[]
}

/** What a package adds to every component. */
export interface Globals {
  /** `app.config.globalProperties.x` and `Vue.prototype.x`. */
  properties: Set<string>
  /** Members of global mixins, with their kind. */
  members: Map<string, { kind: string; model: Model; node: Node }>
  /** Fields that global mixins assign. */
  fields: Set<string>
  /** Names that global code reads from whichever component it runs in. */
  reads: Set<string>
  hooks: GlobalHook[]
  /** Places where global code reads `$data` or members by unknown keys, each with the options that it looks for first. */
  sweeps: Sweep[]
  /** A global mixin cannot be read. */
  isOpaque: boolean
}

function isPropertyTable(node: Node): boolean {
  const name = propertyName(node)
  return (
    name === 'globalProperties' ||
    (name === 'prototype' && isMember(node) && /vue/i.test((unwrap(node.object) as { name?: string }).name ?? ''))
  )
}

function readProperties(project: Project, file: SourceFile, table: Node, globals: Globals): void {
  const member = accessOn(table)
  const call = callTaking(table)
  const parent = member && consumerOf(member)
  const add = (name: string | undefined, value: Node | undefined): void => {
    if (name) globals.properties.add(name)
    for (const use of (value && usesInFunction({ project, file }, value, 'this')) ?? []) globals.reads.add(use.name)
  }
  if (member && isWriteTarget(member) && parent?.type === 'AssignmentExpression')
    add(propertyName(member), parent.right)
  else if (calleeName(call) === 'defineProperty')
    add(stringValue(call!.arguments[1]), findValue(unwrap(call!.arguments[2]), 'get'))
  else if (['assign', 'defineProperties'].includes(calleeName(call) ?? '')) {
    for (const object of call!.arguments)
      for (const name of keysOf(unwrap(object))) add(name, findValue(unwrap(object), name))
  }
}

function optionsLookedFor(project: Project, file: SourceFile, root: Node, seen = new Set<Node>()): string[] {
  const names: string[] = []
  seen.add(root)
  walk(root, (node) => {
    if (isMember(node) && (propertyName(unwrap(node.object)) === '$options' || isIdentifier(node.object, 'options')))
      names.push(propertyName(node) ?? '')
    if (node.type === 'VariableDeclarator' && propertyName(unwrap(node.init)) === '$options')
      names.push(...keysOf(node.id))
    const helper =
      isCall(node) && node.callee.type === 'Identifier' ? resolveValue(project, file, node.callee) : undefined
    if (helper?.file === file && isFunction(helper.node) && !seen.has(helper.node))
      names.push(...optionsLookedFor(project, file, helper.node, seen))
  })
  return names.filter((name) => name && name !== 'name' && !STATEFUL_OPTIONS.has(name))
}

const optionRead = ({ name, node }: Use): string | undefined =>
  name === '$options' ? propertyName(accessOn(node)) : undefined

export const readsData = (use: Use): boolean => use.name === '$data' || !!use.isViaData || optionRead(use) === 'data'

export const readsMethods = (use: Use): boolean => optionRead(use) === 'methods'

function readMixin(project: Project, model: Model, globals: Globals): void {
  globals.isOpaque ||=
    model.problems.some(({ code }) => code === 'unreadable-option') ||
    model.mixins.some((reference) => !reference.model)
  for (const { name, kind, node } of model.members) globals.members.set(name, { kind, model, node })
  for (const unit of model.units) {
    const guards = unit.kind === 'hook' ? optionsLookedFor(project, model.file, unit.entry) : []
    const usesMembers = unit.uses.some(({ name }) =>
      model.members.some((member) => member.name === name && member.kind !== 'data'),
    )
    if (unit.kind === 'hook')
      globals.hooks.push({ name: unit.option.name, model, node: unit.entry, guards, usesMembers })
    for (const use of unit.uses) {
      if (use.kind === 'member') (use.isWrite ? globals.fields : globals.reads).add(use.name)
      // What a function in the component's own option does with `this` is read from that option.
      const isForOption = use.isThisArgument && guards.length > 0
      if (use.kind === 'dynamic' || (use.kind === 'escape' && !isForOption) || readsData(use) || readsMethods(use))
        globals.sweeps.push({ use, unit, guards })
    }
  }
}

export function readGlobals(models: Models, project: Project, pack: Package): Globals {
  const globals: Globals = {
    properties: new Set(),
    members: new Map(),
    fields: new Set(),
    reads: new Set(),
    hooks: [],
    sweeps: [],
    isOpaque: false,
  }
  for (const path of project.mentioning(pack, ['.mixin(', 'globalProperties', 'ue.prototype'])) {
    const file = project.file(path)
    for (const { program } of file ? scriptsOf(file) : []) {
      walk(program, (node) => {
        if (isPropertyTable(node)) readProperties(project, file!, node, globals)
        if (!isCall(node) || propertyName(unwrap(node.callee)) !== 'mixin' || !node.arguments[0]) return
        // lodash has a `mixin` too.
        if (
          isMember(node.callee) &&
          (isIdentifier(node.callee.object, '_') || isIdentifier(node.callee.object, 'lodash'))
        )
          return
        const value = resolveValue(project, file!, node.arguments[0])
        const model = value && models.at(value)
        if (model) for (const part of mergeOrder(model)) readMixin(project, part, globals)
        else globals.isOpaque = true
      })
    }
  }
  return globals
}

export const applies = (guards: readonly string[], options: ReadonlySet<string>): boolean =>
  !guards.length || guards.some((name) => options.has(name))

/** The sweeps that may run for a component with these options, whose own code uses these names. */
export function sweepsFor(
  { sweeps, hooks }: Globals,
  options: ReadonlySet<string>,
  isUsed: (name: string) => boolean,
): Sweep[] {
  const isCalledByHook = hooks.some(({ guards, usesMembers }) => usesMembers && applies(guards, options))
  return sweeps.filter(({ unit, guards }) =>
    unit.kind === 'method' || unit.kind === 'computed'
      ? isCalledByHook || unit.model.members.some(({ name }) => isUsed(name))
      : applies(guards, options),
  )
}
