// Global components and directives that a loop registers, as in `for (const key in all) app.component(key, all[key])`.
import type { SourceFile } from '../source/file.js'
import {
  accessOn,
  calleeName,
  callOf,
  callTaking,
  consumerOf,
  findValue,
  isCall,
  isEntry,
  isFunction,
  isMember,
  isWriteTarget,
  keyName,
  parentOf,
  propertyName,
  stringValue,
  unwrap,
  valueOf,
  type Node,
} from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { camelize } from '../syntax/names.js'
import { bindingOf, importOf } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'
import { importersOf } from './modules.js'
import { findSignal, nodeAt, signalNodes, type Match, type Workspace } from './signals.js'
import { resolveValue } from './values.js'
import { DIRECTIVE_BY_VALUE, REGISTERS_UNSEEN } from './vue-signals.js'

/** The list that a variable goes through. */
function listBehind(variable: Node): Node | undefined {
  const binding = bindingOf(variable)
  if (!binding || binding.isReassigned) return undefined
  const pair = parentOf(binding.id)
  const item = pair?.type === 'ArrayPattern' && pair.elements[1] === binding.id ? pair : binding.id
  const owner = parentOf(item)
  const call = isFunction(owner) && owner.params[0] === item ? callTaking(owner) : undefined
  const loop = owner?.type === 'VariableDeclarator' ? parentOf(parentOf(owner)) : undefined
  const callee = calleeName(call) === 'forEach' ? unwrap(call?.callee) : undefined
  const list = unwrap(isMember(callee) ? callee.object : loop?.type === 'ForOfStatement' ? loop.right : undefined)
  const opener = item === pair ? 'entries' : 'values'
  return isCall(list) ? (calleeName(list) === opener ? list.arguments[0] : undefined) : item === pair ? undefined : list
}

interface Item {
  key: string | undefined
  /** Both are missing for one from a package. */
  path: string | undefined
  options: Node | undefined
}

function itemOf(project: Project, file: SourceFile, key: string | undefined, expression: Node): Item {
  const value = resolveValue(project, file, expression)
  const path = value?.file.path ?? project.resolver.resolve(importOf(expression)?.source ?? '', file.path)
  // Beside `<script setup>`, the options are given to a macro.
  const macro = project
    .file(path)
    ?.setupScript?.program.body.map((statement) =>
      statement.type === 'ExpressionStatement' ? statement.expression : undefined,
    )
    .find((call) => calleeName(call) === 'defineOptions')
  const node = value?.node ?? macro
  return { key, path, options: isCall(node) ? unwrap(node.arguments[0]) : node }
}

/** Everything that the expression may be, where it is an item of a table that is written out. */
function itemsBehind(project: Project, file: SourceFile, expression: Node): Item[] | undefined {
  const node = followConstants(expression)
  const source = isMember(node) && node.computed ? node.object : listBehind(node)
  const table = source && resolveValue(project, file, source)
  const holder = table && consumerOf(table.node)
  const isChanged = bindingOf(holder?.type === 'VariableDeclarator' ? holder.id : source)?.references.some(isAddedTo)
  if (!table || isChanged || isChangedElsewhere(project, table.file.path)) return undefined
  const parts =
    table.node.type === 'ObjectExpression'
      ? table.node.properties
      : table.node.type === 'ArrayExpression'
        ? table.node.elements
        : []
  const values = parts.map((part) => (isEntry(part) ? valueOf(part) : part))
  if (!values.length || !values.every((value) => !!value && !!importOf(value))) return undefined
  return values.flatMap((value, index) => (value ? itemOf(project, table.file, keyName(parts[index]), value) : []))
}

const isChangedElsewhere = (project: Project, path: string): boolean =>
  importersOf(project, path).some(
    (importer) =>
      project
        .links(importer)
        ?.some(
          ({ source, edges }) =>
            project.resolver.resolve(source, importer) === path &&
            edges.some(({ isWrite, name }) => isWrite || name === 'push'),
        ) ?? true,
  )

function isAddedTo(reference: Node): boolean {
  const member = accessOn(reference)
  return member
    ? isWriteTarget(member) || ['push', 'unshift', 'splice'].includes(propertyName(member) ?? '')
    : calleeName(callTaking(reference)) === 'assign'
}

/** The name that the call gives an item: its own `name`, or its key. Gives nothing for any other. */
function nameOf(given: Node, value: Node, { key, options }: Item): string | undefined {
  const name = followConstants(given)
  if (
    isMember(name) &&
    propertyName(name) === 'name' &&
    !!bindingOf(value) &&
    bindingOf(unwrap(name.object)) === bindingOf(value)
  )
    return stringValue(findValue(options, 'name'))
  const taken = followConstants(value)
  const pair = parentOf(bindingOf(taken)?.id)
  const keyVariable = isMember(taken) ? taken.property : pair?.type === 'ArrayPattern' ? pair.elements[0] : undefined
  return bindingOf(name)?.isReassigned === false && bindingOf(name) === bindingOf(keyVariable) ? key : undefined
}

interface Registered {
  name: string | undefined
  path: string | undefined
  /** The file only hands on a component from elsewhere. */
  isUnread: boolean
  isFunction: boolean
}

function registeredAt(project: Project, { file, node }: Match): Registered[] | undefined {
  const [name, value] = callOf(node)?.arguments ?? []
  if (!name || !value) return undefined
  return itemsBehind(project, file, value)?.map((item) => ({
    name: nameOf(name, value, item),
    path: item.path,
    isFunction: isFunction(item.options),
    isUnread: !item.options && !item.path?.endsWith('.vue'),
  }))
}

export interface Registrations {
  /** The names that loops give the components of these files. `undefined` stands for any. */
  byFile: ReadonlyMap<string, readonly (string | undefined)[]>
  /** The names that a component may be given once it is out of sight. */
  open: readonly (string | undefined)[]
  /** The directives that loops register with the project's own code. */
  directives: readonly string[]
}

function readRegistrations(project: Project, pack: Package): Registrations {
  const byFile = new Map<string, (string | undefined)[]>()
  const open: (string | undefined)[] = []
  for (const { path, node, values } of findSignal({ project, pack }, REGISTERS_UNSEEN)) {
    const match = node && nodeAt(project, path, node)
    const items = match && registeredAt(project, match)
    if (!items || items.some((item) => item.path && item.isUnread)) open.push(...values)
    for (const item of items ?? []) if (item.path) getOrAdd(byFile, item.path, () => []).push(item.name)
  }
  const directives = signalNodes({ project, pack }, DIRECTIVE_BY_VALUE)
    .flatMap((match) => registeredAt(project, match) ?? [])
    // A function is only known for a hook by its parameters.
    .flatMap((item) => (item.name && item.path && !item.isFunction ? camelize(item.name) : []))
  return { byFile, open, directives }
}

export const registrationsOf = ({ project, pack }: Workspace): Registrations =>
  project.memo(readRegistrations, pack.root)
