import { usersOfDefinition } from '../component/definition-users.js'
import type { Definition } from '../component/definitions.js'
import type { Model } from '../component/model.js'
import { roleOf, type Role } from '../component/role.js'
import { Project } from '../workspace/project.js'
import type { IncomingEdge } from '../graph/modules.js'
import { findBlock, type SourceFile } from '../source/file.js'
import { holds } from '../syntax/ast.js'
import { CompleteMap, groupBy } from '../syntax/collections.js'
import type { Session } from './session.js'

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

function describe(session: Session, definition: Definition): Candidate {
  const model = session.models.of(definition)
  const users = usersOfDefinition(session.project, definition, session.readsSpecsFor(model))
  return { definition, model, users, ...roleOf(session.project, definition, users) }
}

/** The definition whose options hold a use of a mixin. */
export function userOf({ byPath }: Batch, { path, at }: IncomingEdge): Candidate | undefined {
  return byPath.get(path)?.find(({ model }) => model.mixins.some(({ node }) => holds(node, at)))
}

/** Such a file is changed together with the components that it renders. */
export const readsVnodeData = (project: Project, path: string): boolean =>
  !project.isSpec(path) &&
  !!project
    .facts(path)
    ?.instances.trails.get('rendered')
    ?.innerReads.some(({ spelledAt }) => spelledAt)

export function findBatch(session: Session, first: SourceFile): Batch {
  const { project, models } = session
  const batch: Batch = { files: new Map([[first.path, first]]), candidates: new CompleteMap(), byPath: new Map() }
  const addFile = (path: string | undefined): void => {
    const file = path !== undefined && !project.isSpec(path) && project.file(path)
    if (file) batch.files.set(file.path, file)
  }
  const add = (definition: Definition): void => {
    if (batch.candidates.has(definition)) return
    const candidate = describe(session, definition)
    batch.candidates.set(definition, candidate)
    addFile(definition.file.path)
    addFile(candidate.viewFile?.path)
    for (const { model } of candidate.model.mixins) if (model) add(model.definition)
    for (const { kind, path } of candidate.isMixin ? candidate.users : [])
      if (kind === 'mixin' || kind === 'export') addFile(path)
    for (const { kind, path } of candidate.users)
      if (kind === 'rendered' && readsVnodeData(project, path)) addFile(path)
  }
  for (const file of batch.files.values()) {
    models.definitions.in(file).forEach(add)
    const source = findBlock(file, 'script')?.attributes.get('src')
    if (source) addFile(project.resolver.resolve(source, file.path))
    for (const link of readsVnodeData(project, file.path) ? (project.facts(file.path)?.links ?? []) : [])
      if (link.edges.some(({ kind }) => kind === 'rendered')) addFile(project.resolver.resolve(link.source, file.path))
    // A barrel is edited once, so all the mixins that it passes on belong together.
    for (const { source: specifier, edges } of file !== first && !file.isSfc
      ? (project.facts(file.path)?.links ?? [])
      : []) {
      const other = edges.some(({ kind }) => kind === 'export')
        ? project.file(project.resolver.resolve(specifier, file.path))
        : undefined
      if (
        other &&
        models.definitions
          .in(other)
          .some((definition) => usersOfDefinition(project, definition).some(({ kind }) => kind === 'mixin'))
      )
        addFile(other.path)
    }
  }
  return { ...batch, byPath: groupBy(batch.candidates.values(), ({ definition }) => definition.file.path) }
}
