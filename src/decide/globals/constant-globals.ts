// Which properties of the instance can be read once, during setup, instead of at each use.

import type { Match } from '../../graph/signals.js'
import { runsAtStart } from '../../graph/startup.js'
import { matches } from '../../syntax/patterns.js'
import { listed } from '../../workspace/plugin-entry.js'
import type { ComponentFacts } from '../component-facts.js'

/** The one value that the project ever gives a property. */
export function soleDefinition({ globals, names, project }: ComponentFacts, name: string): Match | undefined {
  const [definition, another] = globals.definitions.get(name) ?? []
  const mayChange =
    another ||
    globals.computedNames.some((pattern) => matches(pattern, name)) ||
    globals.members.has(name) ||
    globals.fields.has(name) ||
    globals.functions.has(name) ||
    names.find('write', name).length
  return definition?.value && !mayChange && runsAtStart(project, definition.file, definition.value)
    ? { file: definition.file, node: definition.value }
    : undefined
}

export function isConstantGlobal(facts: ComponentFacts, name: string): boolean {
  const { globals, plugins, libraries, caps, names } = facts
  if (globals.properties.has(name)) return !!soleDefinition(facts, name)
  if (globals.members.has(name) || globals.fields.has(name) || names.find('write', name).length) return false
  return (
    listed(plugins, 'constant').includes(name) ||
    libraries.some(
      ({ constants, readiness }) =>
        constants?.includes(name) && (caps.beforeCreateRunsFirst || readiness?.(name, facts) === 'in-setup'),
    )
  )
}
