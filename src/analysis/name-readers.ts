// Who reads the `name` of a component.

import { basename } from 'node:path'
import { looseFunctionBehind } from '../project/loose-functions.js'
import { Package } from '../project/packages.js'
import { Project } from '../project/project.js'
import { resolveString } from '../project/resolve-value.js'
import { findNodes, mayHoldNode } from '../project/search.js'
import { tagKey } from '../project/survey.js'
import { lastName } from '../project/vue-objects.js'
import {
  accessOn,
  calleeName,
  callTaking,
  consumerOf,
  isMember,
  isTested,
  keyName,
  keysOf,
  propertyName,
  stringValue,
  unwrap,
  type Node,
} from '../syntax/ast.js'
import { bindingOf } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import type { ComponentFacts } from './component-facts.js'
import type { Decision } from './decision.js'
import { comparedWith, mayMatchKeepAlive } from './lookups.js'

interface NameRead {
  path: string
  /** It is on the reader's own options, in code of a component or a mixin. */
  isOwn: boolean
  /** It is on a vnode or a constructor, which anyone can get at. */
  isOnVnode: boolean
  /** What the name is compared with. `undefined` stands for any other use. */
  names: (string | undefined)[]
}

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

function nameReads(project: Project, root: Package): NameRead[] {
  const isOfVnode = (node: Node): boolean =>
    isMember(node) &&
    ((propertyName(node) === 'options' && /ctor|constructor/i.test(lastName(unwrap(node.object)))) ||
      (propertyName(node) === 'type' &&
        propertyName(accessOn(node)) === 'name' &&
        /node|child|slot|instance|parent|^\$$/i.test(lastName(unwrap(node.object)))))
  const inScripts = findNodes(
    project,
    root,
    ['$options', '.options', 'type.name', 'type?.name'],
    (node) => (propertyName(node) ?? keyName(node)) === '$options' || isOfVnode(node),
  ).map(({ file, node }): NameRead => {
    const self = isMember(node) ? followConstants(node.object) : undefined
    return {
      path: file.path,
      isOwn: self?.type === 'ThisExpression' && !looseFunctionBehind(self),
      isOnVnode: isOfVnode(node),
      names: isMember(node) ? namesReadOn(node, (other) => resolveString(project, file, other)) : [undefined],
    }
  })
  const inTemplates = project
    .mentioning(root, ['$options.name', '$options?.name'])
    .filter(
      (path) =>
        project.file(path)?.template?.expressions.some(({ text }) => /\.\$options\??\.name/.test(text)) ??
        !project.file(path)?.script,
    )
  return [
    ...inScripts,
    ...inTemplates.map((path) => ({ path, isOwn: false, isOnVnode: false, names: [undefined] })),
  ].filter(({ names }) => names.length)
}

/** Whether `<script setup>` may infer the component's name, because it is the file's and nothing reads it. */
export function isNameInferable({ facts, pluginEffects, optionNames }: Decision): boolean {
  const { project, pack, family, view, outsiders, globals, specs } = facts
  const name = stringValue(family.host.options.get('name')?.value)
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
  const reaches = ({ path, isOwn, isOnVnode }: NameRead): boolean =>
    isOwn
      ? globalPaths.has(path) || family.parts.some(({ file }) => file.path === path)
      : isOnVnode || globalPaths.has(path) || outsiders.reads('$options')
  return (
    !project
      .memo(nameReads, pack.root)
      .some((read) => read.names.some((other) => other === undefined || other === name) && reaches(read)) &&
    // A plugin may key what it keeps by the name, as Nuxt does the results of `fetch`.
    !pluginEffects.some(({ isUnknown }) => isUnknown) &&
    !optionNames.has('fetch') &&
    !outsiders.users.some(({ kind, name: key }) => kind === 'inspected' && key === 'name') &&
    !mayRegisterByName(facts) &&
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

/** `app.component(component.name, component)`, for a component that nobody could follow. */
const readsNameOfAny = (project: Project, root: Package): boolean =>
  mayHoldNode(
    project,
    root,
    ['.name'],
    (node) =>
      isMember(node) &&
      propertyName(node) === 'name' &&
      (calleeName(callTaking(node)) === 'component' ||
        /^(c|comp|component|module|mod|default|view|page)$|Component$/.test(lastName(unwrap(node.object)))),
  )

const mayRegisterByName = ({ outsiders, project, pack }: ComponentFacts): boolean =>
  outsiders.lostAt.length > 0 &&
  (outsiders.lostAt.some(({ isGivenAway }) => isGivenAway) || project.memo(readsNameOfAny, pack.root))
