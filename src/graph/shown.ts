// Follows a component that is returned or stored, and is often only on its way to an `is`.
import { summariseDefinition } from '../facts/follow/summaries.js'
import type { Project } from '../workspace/project.js'
import { linked, summaryContext } from './calls.js'
import type { IncomingEdge } from './modules.js'

function traced(project: Project, edge: IncomingEdge): IncomingEdge[] {
  const { kind, path, node, isGivenAway, doubt } = edge
  const file = kind === 'other' && node && !isGivenAway && !doubt && !project.isSpec(path) && project.file(path)
  const first = file && summariseDefinition(file, node, summaryContext(project, path))
  const rows = first ? linked(project, first) : []
  // What nothing is seen to render may be read by a package or a framework.
  const isOnlyRendered = rows.length > 0 && rows.every(({ mode }) => mode === 'render')
  return isOnlyRendered ? rows.map((row) => ({ kind: 'shown', path: row.path, at: row.at })) : [edge]
}

/** The same users, where each that only leads to rendering stands for the places that render it. */
export const withShown = (project: Project, users: readonly IncomingEdge[]): IncomingEdge[] =>
  users.flatMap((edge) => traced(project, edge))
