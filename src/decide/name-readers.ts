// Who reads the `name` of a component.

import { basename } from 'node:path'
import { looseFunctionBehind } from '../facts/loose-functions.js'
import { Package } from '../workspace/packages/packages.js'
import { Project } from '../workspace/project.js'
import { resolveString } from '../graph/values.js'
import { findNodes } from '../graph/signals.js'
import { tagKey } from '../graph/access-index.js'
import { AS_TYPE } from '../facts/definition-edges.js'
import type { IncomingEdge } from '../graph/modules.js'
import { isDirectiveUser, lastName } from '../facts/subjects/vue-objects.js'
import type { SourceFile } from '../source/file.js'
import {
  accessOn,
  consumerOf,
  isEntry,
  isMember,
  isTested,
  keyName,
  keysOf,
  parentOf,
  propertyName,
  stringValue,
  unwrap,
  valueOf,
  type Node,
} from '../syntax/ast.js'
import { bindingOf } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import type { ComponentFacts } from './component-facts.js'
import type { Decision } from './decision.js'
import { comparedWith, hasFunctionalComponents, mayMatchKeepAlive } from './lookups.js'
import { mayUseDirective } from './subjects-of.js'

interface NameRead {
  path: string
  /** Whose options it is on: those of the component or mixin that reads, those of a directive's user, or anyone's. */
  owner: 'own' | 'directive' | 'any'
  /** The options come from a `type`. */
  isOnType: boolean
  /** What the name is compared with. `undefined` stands for any other use. */
  names: (string | undefined)[]
}

const READ_IN_TEMPLATE = { options: /\.\$?options\??\.name/, type: /\.type\??\.name/ }

/** What is done with the `name` of the options that a node gives. */
function namesReadOn(options: Node, textOf: (node: Node) => string | undefined, depth = 0): (string | undefined)[] {
  const member = accessOn(options)
  const parent = consumerOf(options)
  if (member) return propertyName(member) === 'name' ? comparedWith(member, textOf) : []
  if (isTested(options) || parent?.type === 'BinaryExpression') return []
  if (parent?.type === 'LogicalExpression') return namesReadOn(parent, textOf, depth)
  if (parent?.type !== 'VariableDeclarator' || depth > 3) return [undefined]
  if (parent.id.type === 'ObjectPattern') return keysOf(parent.id).includes('name') ? [undefined] : []
  return (
    bindingOf(parent.id)?.references.flatMap((reference) => namesReadOn(reference, textOf, depth + 1)) ?? [undefined]
  )
}

function ownerOf(instance: Node, mayBeFunctional: boolean): NameRead['owner'] {
  if (instance.type === 'ThisExpression') return looseFunctionBehind(instance) ? 'any' : 'own'
  // The context of a functional component's nodes is its parent.
  return isDirectiveUser(instance) && !mayBeFunctional ? 'directive' : 'any'
}

function nameReads(project: Project, root: Package): NameRead[] {
  const givesOptions = (node: Node, { text }: SourceFile): boolean => {
    const key = propertyName(node) ?? (parentOf(node)?.type === 'ObjectPattern' ? keyName(node) : undefined)
    const isNameRead = propertyName(accessOn(node)) === 'name'
    const mayHoldVnodes = /slots|subTree|vnode|getCurrentInstance/i.test(text)
    if (key === 'options')
      return isNameRead || (isMember(node) && /ctor|constructor/i.test(lastName(unwrap(node.object))))
    const isKept = !isMember(node) || consumerOf(node)?.type === 'VariableDeclarator'
    return key === '$options' || (key === 'type' && (isNameRead || (isKept && mayHoldVnodes)))
  }
  const mayBeFunctional = project.memo(hasFunctionalComponents, root)
  const inScripts = findNodes(
    project,
    root,
    ['$options', '.options', 'type.name', 'type?.name', 'lots', 'subTree', 'vnode', 'VNode'],
    givesOptions,
  ).map(({ file, node }): NameRead => ({
    path: file.path,
    owner: isMember(node) ? ownerOf(followConstants(node.object), mayBeFunctional) : 'any',
    isOnType: (propertyName(node) ?? keyName(node)) === 'type',
    names: (isMember(node) ? [node] : isEntry(node) ? bindingOf(valueOf(node))?.references : undefined)?.flatMap(
      (read) => namesReadOn(read, (other) => resolveString(project, file, other)),
    ) ?? [undefined],
  }))
  const inTemplates = (holder: 'options' | 'type'): NameRead[] =>
    project
      .mentioning(root, [`${holder}.name`, `${holder}?.name`])
      .filter(
        (path) =>
          project.file(path)?.template?.expressions.some(({ text }) => READ_IN_TEMPLATE[holder].test(text)) ??
          !project.file(path)?.script,
      )
      .map((path) => ({ path, owner: 'any', isOnType: holder === 'type', names: [undefined] }))
  return [...inScripts, ...inTemplates('options'), ...inTemplates('type')].filter(({ names }) => names.length)
}

/** Whether `<script setup>` may infer the component's name, because it is the file's and nothing reads it. */
export function isNameInferable({ facts, pluginEffects, optionNames }: Decision): boolean {
  const { project, pack, merged, view, outsiders, globals, specs } = facts
  const name = stringValue(merged.host.options.get('name')?.value)
  if (
    name === undefined ||
    name !== basename(view.file.path, '.vue') ||
    outsiders.isPublic ||
    globals.isOpaque ||
    view.readsByName.has('$options')
  )
    return false
  const globalPaths = new Set([
    ...[...globals.members.values(), ...globals.hooks].map(({ model }) => model.file.path),
    ...[...globals.functions.values()].map(({ path }) => path),
  ])
  const isRead = ({ isOnType, names }: NameRead): boolean =>
    (!isOnType || facts.caps.componentInType) && names.some((other) => other === undefined || other === name)
  const reaches = ({ path, owner }: NameRead): boolean =>
    owner === 'directive'
      ? mayUseDirective(view)
      : owner === 'any' || globalPaths.has(path) || merged.parts.some(({ file }) => file.path === path)
  return (
    !project.memo(nameReads, pack.root).some((read) => isRead(read) && reaches(read)) &&
    // A plugin may key what it keeps by the name, as Nuxt does the results of `fetch`.
    !pluginEffects.some(({ isUnknown }) => isUnknown) &&
    !optionNames.has('fetch') &&
    !mayReadOptions(facts) &&
    !view.template?.elements.some(({ tag }) => tagKey(tag) === tagKey(name)) &&
    ![...specs.direct, ...specs.indirect()].some(
      (action) =>
        action.kind === 'snapshot' ||
        (['find-by-name', 'stub'].includes(action.kind) && tagKey(action.name ?? name) === tagKey(name)),
    ) &&
    !specs.stubSnapshots().length &&
    !mayMatchKeepAlive(facts, name)
  )
}

/** Whether code that gets the options object may read its `name`. */
function mayReadOptions({ outsiders: { users, lostAt, survey }, project }: ComponentFacts): boolean {
  const isInRecord = ['component', 'components'].some((key) => survey.mentions.properties.has(key))
  const mayRead = ({ kind, name, path }: IncomingEdge): boolean =>
    kind === 'inspected'
      ? name !== AS_TYPE && (name === 'name' || !project.isSpec(path))
      : kind === 'route' && isInRecord
  return lostAt.length > 0 || users.some(mayRead)
}
