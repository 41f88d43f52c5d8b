import { accessesOf } from '../graph/calls.js'
import type { IncomingEdge } from '../graph/modules.js'
import type { SourceFile } from '../source/file.js'
import { holds } from '../syntax/ast.js'
import type { CompleteMap } from '../syntax/collections.js'
import type { Project } from '../workspace/project.js'
import type { Definition } from './definitions.js'
import type { Model } from './model.js'
import type { Role } from './role.js'

/** An options object, and the part that it plays in the project. */
export interface Candidate extends Role {
  definition: Definition
  model: Model
  users: IncomingEdge[]
}

/** Files that mixins tie together. They are converted, checked and written as one. */
export interface Batch {
  files: Map<string, SourceFile>
  candidates: CompleteMap<Definition, Candidate>
  byPath: Map<string, Candidate[]>
}

/** The definition whose options hold a use of a mixin. */
export function userOf({ byPath }: Batch, { path, at }: IncomingEdge): Candidate | undefined {
  return byPath.get(path)?.find(({ model }) => model.mixins.some(({ node }) => holds(node, at)))
}

/** Such a file is changed together with the components that it renders. */
export const readsVnodeData = (project: Project, path: string): boolean =>
  !project.isSpec(path) &&
  accessesOf(project, path).some(({ subject, spelledAt }) => subject.kind === 'rendered-here' && spelledAt)
