import type { Project } from '../workspace/project.js'
import { followUsage, importersOf, usersOf, type User } from '../graph/modules.js'
import type { Definition } from './definitions.js'

/** Everything that is done with a definition, in its own file and through its exports. */
export function usersOfDefinition(project: Project, { file, usages, wrapper }: Definition, withSpecs = false): User[] {
  // A root that a function of the module creates is run by the specs of that module.
  const isRunBySpecs = wrapper === 'root' || usages.some(({ kind }) => kind === 'constructed')
  const specs = isRunBySpecs && withSpecs ? importersOf(project, file.path).filter((path) => project.isSpec(path)) : []
  return [
    ...specs.map((path): User => ({ kind: 'import', path, at: 0 })),
    ...usages.flatMap((usage) => [
      ...followUsage(project, file.path, usage),
      ...(usage.kind === 'export' ? usersOf(project, file.path, usage.name ?? 'default', withSpecs) : []),
    ]),
  ]
}
