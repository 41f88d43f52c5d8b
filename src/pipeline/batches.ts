import { readsVnodeData, type Batch, type Candidate } from '../component/batch.js'
import { usersOfDefinition } from '../component/definition-users.js'
import type { Definition } from '../component/definitions.js'
import { roleOf } from '../component/role.js'
import { linksOf } from '../graph/files.js'
import { sourceImportersOf } from '../graph/modules.js'
import { findBlock, type SourceFile } from '../source/file.js'
import { CompleteMap, groupBy } from '../syntax/collections.js'
import type { Session } from './session.js'

function describe(session: Session, definition: Definition): Candidate {
  const model = session.models.of(definition)
  const users = usersOfDefinition(session.project, definition, session.readsSpecsFor(model))
  return { definition, model, users, ...roleOf(session.project, definition, users) }
}

/** The other files that take something in this one for a mixin or a table, whatever it looks like by itself. */
function hostsOf({ project, models }: Session, { path }: SourceFile): string[] {
  const mixesItIn = (definition: Definition): boolean =>
    models.of(definition).mixins.some(({ model }) => model?.file.path === path)
  return sourceImportersOf(project, path).filter((other) => {
    const isCandidate = linksOf(project, other).some(
      ({ source, edges }) =>
        edges.some(({ kind }) => kind === 'mixin' || kind === 'options') &&
        project.resolver.resolve(source, other) === path,
    )
    const file = isCandidate && project.file(other)
    return file && models.definitions.in(file).some(mixesItIn)
  })
}

/** The files that are tied to this one, directly or not. */
export function findBatch(session: Session, first: SourceFile): Batch {
  const { project, models } = session
  const batch: Batch = { files: new Map([[first.path, first]]), candidates: new CompleteMap(), byPath: new Map() }
  const mixinFiles = new Set<SourceFile>()
  const late: string[] = []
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
    for (const { model } of candidate.model.mixins) {
      if (model) add(model.definition)
      // A file is edited once, so the hosts of its other mixins belong here too.
      if (model && !mixinFiles.has(model.file)) late.push(...hostsOf(session, model.file))
      if (model) mixinFiles.add(model.file)
    }
    if (!definition.file.isSfc && candidate.users.some(({ kind }) => kind === 'options'))
      late.push(...hostsOf(session, definition.file))
    for (const { kind, path } of candidate.isMixin ? candidate.users : [])
      if (kind === 'mixin' || kind === 'export') addFile(path)
    for (const { kind, path } of candidate.users)
      if (kind === 'rendered' && readsVnodeData(project, path)) addFile(path)
  }
  for (const file of batch.files.values()) {
    models.definitions.in(file).forEach(add)
    const source = findBlock(file, 'script')?.attributes.get('src')
    if (source) addFile(project.resolver.resolve(source, file.path))
    for (const link of readsVnodeData(project, file.path) ? linksOf(project, file.path) : [])
      if (link.edges.some(({ kind }) => kind === 'rendered')) addFile(project.resolver.resolve(link.source, file.path))
    // A barrel is edited once, so all the mixins that it passes on belong together.
    for (const { source: specifier, edges } of file !== first && !file.isSfc ? linksOf(project, file.path) : []) {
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
    late.splice(0).forEach(addFile)
  }
  return { ...batch, byPath: groupBy(batch.candidates.values(), ({ definition }) => definition.file.path) }
}
