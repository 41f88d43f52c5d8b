import { followEdge, importersOf, usersOf, type IncomingEdge } from '../graph/modules.js'
import type { Project } from '../workspace/project.js'
import type { Definition } from './definitions.js'

/** Everything that is done with a definition, in its own file and through its exports. */
export function usersOfDefinition(
  project: Project,
  { file, edges, wrapper }: Definition,
  withSpecs = false,
): IncomingEdge[] {
  // A root that a function of the module creates is run by the specs of that module.
  const isRunBySpecs = wrapper === 'root' || edges.some(({ kind }) => kind === 'constructed')
  const specs = isRunBySpecs && withSpecs ? importersOf(project, file.path).filter((path) => project.isSpec(path)) : []
  return [
    ...specs.map((path): IncomingEdge => ({ kind: 'import', path, at: 0 })),
    ...edges.flatMap((edge) => [
      ...followEdge(project, file.path, edge),
      ...(edge.kind === 'export' ? usersOf(project, file.path, edge.name ?? 'default', withSpecs) : []),
    ]),
  ]
}

/** Whether code may add logic to the options object after its literal. */
export const isFilledLater = (project: Project, definition: Definition): boolean =>
  !definition.table &&
  usersOfDefinition(project, definition).some(
    ({ kind, isWrite }) => isWrite && (kind === 'options' || kind === 'other'),
  )
