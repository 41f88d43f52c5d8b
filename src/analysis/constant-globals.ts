// Which properties of the instance can be read once, during setup, instead of at each use.

import { Clock } from '../component/timing.js'
import { functionName } from '../project/loose-functions.js'
import { Package } from '../project/packages.js'
import { listed } from '../project/plugin-entry.js'
import { Project } from '../project/project.js'
import { findNodes, type Match } from '../project/search.js'
import { lastName } from '../project/vue-objects.js'
import {
  calleeName,
  callTaking,
  closest,
  consumerOf,
  isCall,
  isFunction,
  isMember,
  some,
  type Node,
} from '../syntax/ast.js'
import { enclosingFunction } from '../syntax/functions.js'
import type { ComponentFacts } from './component-facts.js'

/** Whether the code runs when its module loads or its plugin is installed, and not in answer to something. */
function runsAtStart(value: Node): boolean {
  const fn = enclosingFunction(value)
  const isConditional = closest(value, (up) => up === fn || /^(If|Switch|Try)Statement$/.test(up.type)) !== fn
  if (isConditional || !isFunction(fn)) return !isConditional && !fn
  const isPlugin =
    functionName(fn) === 'install' ||
    consumerOf(fn)?.type === 'ExportDefaultDeclaration' ||
    /plugin/i.test(functionName(fn) ?? '') ||
    /^(boot|defineBoot|defineNuxtPlugin)$/.test(calleeName(callTaking(fn)) ?? '')
  return isPlugin && !fn.async
}

/** A component that installs a plugin may do so after others have been set up. */
const installsLate = (project: Project, pack: Package): boolean =>
  findNodes(
    project,
    pack,
    ['.use('],
    (node, { isSfc }) =>
      isSfc &&
      isCall(node) &&
      calleeName(node) === 'use' &&
      isMember(node.callee) &&
      /^(Vue|app)$/.test(lastName(node.callee.object)),
  ).length > 0

/** The one value that the project ever gives a property. */
export function soleDefinition({ globals, outsiders, project, pack }: ComponentFacts, name: string): Match | undefined {
  const [definition, another] = globals.definitions.get(name) ?? []
  const mayChange =
    another ||
    globals.members.has(name) ||
    globals.fields.has(name) ||
    globals.functions.has(name) ||
    outsiders.survey.mentions.writes.has(name) ||
    project.memo(installsLate, pack.root)
  return definition?.value && !mayChange && !definition.file.isSfc && runsAtStart(definition.value)
    ? { file: definition.file, node: definition.value }
    : undefined
}

export function isConstantGlobal(facts: ComponentFacts, name: string): boolean {
  const { globals, plugins, libraries, caps } = facts
  if (globals.properties.has(name)) return !!soleDefinition(facts, name)
  if (globals.members.has(name) || globals.fields.has(name)) return false
  return (
    listed(plugins, 'constant').includes(name) ||
    (caps.beforeCreateRunsFirst && libraries.some(({ constants }) => constants?.includes(name)))
  )
}

/** Whether loading a module earlier than before changes nothing: it and its imports only declare things, and none is a component. */
export function canLoadEarly(project: Project, path: string, seen = new Set<string>()): boolean {
  const file = project.file(path)
  if (seen.has(path)) return true
  seen.add(path)
  return (
    !!file &&
    !file.isSfc &&
    !!file.script?.program.body.every((statement) => {
      const source = 'source' in statement && statement.source ? statement.source.value : undefined
      const target = source && project.resolver.resolve(source, path)
      if (source !== undefined) return target ? canLoadEarly(project, target, seen) : !source.startsWith('.')
      const clock = new Clock(statement)
      const readsPage = (node: Node): boolean =>
        node.type === 'Identifier' &&
        ['window', 'document', 'Vue', 'localStorage', 'sessionStorage'].includes(node.name) &&
        clock.timingOf(node) === 'now'
      return (
        statement.type.endsWith('Declaration') &&
        !some(statement, readsPage) &&
        !some(statement, (node) => node.type === 'Import')
      )
    })
  )
}
