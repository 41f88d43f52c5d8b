import { followEdge, importersOf, usersOf, type IncomingEdge } from '../graph/modules.js'
import { consumerOf, entryHolding, holds, keyName, propertyName, some, type Node } from '../syntax/ast.js'
import { gather } from '../syntax/collections.js'
import type { Project } from '../workspace/project.js'
import type { Definition } from './definitions.js'

/** Everything that is done with a definition, in its own file and through its exports. */
export function usersOfDefinition(
  project: Project,
  { file, edges, wrapper, owner, table }: Definition,
  withSpecs = false,
): IncomingEdge[] {
  if (owner)
    return usersOfDefinition(project, owner, withSpecs).flatMap((user): IncomingEdge[] =>
      user.kind === 'options' && user.name === table
        ? [{ ...user, kind: 'mixin' }]
        : ['import', 'export'].includes(user.kind)
          ? [user]
          : [],
    )
  // A root that a function of the module creates is run by the specs of that module.
  const isRunBySpecs = wrapper === 'root' || edges.some(({ kind }) => kind === 'constructed')
  const specs = isRunBySpecs && withSpecs ? importersOf(project, file.path).filter((path) => project.isSpec(path)) : []
  return [
    ...specs.map((path): IncomingEdge => ({ kind: 'import', path, at: 0 })),
    ...gather(edges, (edge) => [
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

/** Whether code may add to an object that is spread into `methods` or `computed`, or replace its entries. */
export function isTableChanged(project: Project, definition: Definition): boolean {
  const { owner, table } = definition
  const isOnlyCopied = ({ path, at }: IncomingEdge): boolean => {
    const program = project.file(path)?.script?.program
    const isCopy = (node: Node): boolean =>
      consumerOf(node)?.type === 'SpreadElement' || keyName(entryHolding(node)) === table
    return !!program && some(program, (node) => propertyName(node) === table && holds(node, at) && isCopy(node))
  }
  const mayChange = (user: IncomingEdge): boolean =>
    ['other', 'extended'].includes(user.kind) ||
    (user.kind === 'options' && (user.name ?? table) === table && !isOnlyCopied(user))
  return usersOfDefinition(project, owner ?? definition).some((user) => user.isWrite || (owner && mayChange(user)))
}
