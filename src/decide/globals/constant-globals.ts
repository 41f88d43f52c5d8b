// Which properties of the instance can be read once, during setup, instead of at each use.

import { Clock } from '../../component/timing.js'
import { listed } from '../../workspace/plugin-entry.js'
import { Project } from '../../workspace/project.js'
import { resolveValue } from '../../graph/values.js'
import type { Match } from '../../graph/signals.js'
import { callOf, consumerOf, some, type Node } from '../../syntax/ast.js'
import { bindingOf, importOf } from '../../syntax/scopes.js'
import { isPrimitive } from '../../syntax/values.js'
import type { ComponentFacts } from '../component-facts.js'
import { runsAtStart } from './startup.js'

/** The one value that the project ever gives a property. */
export function soleDefinition({ globals, outsiders, project }: ComponentFacts, name: string): Match | undefined {
  const [definition, another] = globals.definitions.get(name) ?? []
  const mayChange =
    another ||
    globals.members.has(name) ||
    globals.fields.has(name) ||
    globals.functions.has(name) ||
    outsiders.survey.mentions.writes.has(name)
  return definition?.value && !mayChange && runsAtStart(project, definition.file, definition.value)
    ? { file: definition.file, node: definition.value }
    : undefined
}

export function isConstantGlobal(facts: ComponentFacts, name: string): boolean {
  const { globals, plugins, libraries, caps, outsiders } = facts
  if (globals.properties.has(name)) return !!soleDefinition(facts, name)
  if (globals.members.has(name) || globals.fields.has(name) || outsiders.survey.mentions.writes.has(name)) return false
  return (
    listed(plugins, 'constant').includes(name) ||
    libraries.some(
      ({ constants, readiness }) =>
        constants?.includes(name) && (caps.beforeCreateRunsFirst || readiness?.(name, facts) === 'in-setup'),
    )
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
      // What it reads of other modules while it loads may be set up in between.
      const readsOthers = (node: Node): boolean => {
        const binding = bindingOf(node)
        if (!binding || binding.id === node || binding.scope.outer || clock.timingOf(node) === 'later') return false
        const source = importOf(node)?.source
        if (source === undefined) return !!callOf(node) || consumerOf(node)?.type === 'NewExpression'
        const isOnlyUser = (): boolean =>
          project.mentioning(project.packageOf(path), [`'${source}'`, `"${source}"`]).length < 2
        const value = resolveValue(project, file, node)?.node
        return project.resolver.resolve(source, path) ? !value || !isPrimitive(value) : !isOnlyUser()
      }
      return (
        statement.type.endsWith('Declaration') &&
        !some(statement, readsOthers) &&
        !some(statement, readsPage) &&
        !some(statement, (node) => node.type === 'Import')
      )
    })
  )
}
