import { basename } from 'node:path'
import { userOf, type Batch, type Candidate } from '../../component/batch.js'
import { soleStatement } from '../../component/definitions.js'
import type { ThisUse } from '../../component/model.js'
import { diagnosticAt, type Diagnostic } from '../../findings/diagnostic.js'
import { linksOf } from '../../graph/files.js'
import { describeEdge, type IncomingEdge } from '../../graph/modules.js'
import { isPackageEntry } from '../../graph/published.js'
import { unseenUsers } from '../../graph/unseen-users.js'
import { HOOK_OPTIONS } from '../../source/hooks.js'
import { carrierAt } from '../../specs/facts/sites.js'
import { actionsOf, mocksModule } from '../../specs/risks/component-specs.js'
import { holds } from '../../syntax/ast.js'
import { hasReservedPrefix, words } from '../../syntax/names.js'
import { isRemovableExport } from '../../syntax/statements.js'
import { unreadAround } from '../../workspace/unread.js'
import type { RunContext } from '../run-context.js'

const isInline = ({ definition }: Candidate): boolean =>
  !soleStatement(definition) &&
  definition.edges.every(({ kind, at }) => kind === 'mixin' && holds(definition.outer, at))

/** The exports of a mixin that stand apart from its own declaration. */
export const separateExports = (candidate: Candidate): IncomingEdge[] =>
  candidate.users.filter(
    ({ kind, path, at }) =>
      kind === 'export' &&
      !(
        path === candidate.definition.file.path &&
        holds(soleStatement(candidate.definition) ?? candidate.definition.outer, at)
      ),
  )

const ONLY_LOOKS = words(
  'mount shallow-mount read snapshot known-use mock module-mock stub installs router provided-store ref find-by-name',
)
const CARRIED_OPTIONS = ['name', 'props', 'emits', 'data', 'computed', 'methods', 'watch', ...HOOK_OPTIONS]

/** Where specs mount a mixin, if each of them could mount its composable instead. */
export function carriersOf({ users, model, definition }: Candidate, run: RunContext): IncomingEdge[] | undefined {
  const { project } = run
  const isMember = (name: string): boolean => model.members.some((member) => member.name === name)
  const isOwn = ({ kind, name }: ThisUse): boolean =>
    name === '$emit' || name === '$nextTick' || (kind === 'member' && isMember(name))
  const standsAlone =
    !definition.factory &&
    !model.mixins.length &&
    [...model.options.keys()].every((name) => CARRIED_OPTIONS.includes(name)) &&
    model.units.every(({ uses }) => uses.every(isOwn)) &&
    !model.members.some(({ name }) => hasReservedPrefix(name))
  const inSpecs = users.filter(({ path }) => project.isSpec(path))
  const carriers = inSpecs.filter(({ kind }) => kind !== 'import')
  const isRewritable = ({ kind, path, at }: IncomingEdge): boolean => {
    const file = kind === 'mixin' && run.mayUpdateSpec(path) ? project.file(path) : undefined
    const carrier = file && carrierAt(file, at)
    return (
      !!carrier &&
      !mocksModule(project, path, definition.file.path) &&
      !carrier.members.some(isMember) &&
      !['props', 'emits'].some((name) => carrier.options.includes(name) && model.options.has(name)) &&
      project.memo(actionsOf, path).every((action) => ONLY_LOOKS.has(action.kind)) &&
      linksOf(project, path).some(({ source }) => project.resolver.resolve(source, path) === definition.file.path)
    )
  }
  return standsAlone &&
    carriers.every(isRewritable) &&
    inSpecs.every(({ path }) => carriers.some((other) => other.path === path))
    ? carriers
    : undefined
}

/** Why a mixin has to stay, given the definitions that no longer use it. */
export function reasonToKeep(
  candidate: Candidate,
  gone: ReadonlySet<Candidate>,
  batch: Batch,
  run: RunContext,
): Diagnostic | undefined {
  const { project, selection } = run
  const { users, definition } = candidate
  const { file, object } = definition
  const keep = (message: string, related: IncomingEdge[] = []): Diagnostic => ({
    ...diagnosticAt('mixin-kept', file, object, message),
    related: related.map(describeEdge),
  })
  const specs = users.filter(({ path, kind }) => project.isSpec(path) && kind === 'import')
  const isGone = (host: Candidate | undefined): boolean => !!host && gone.has(host)
  const hosts = users.filter(
    (user) => user.kind === 'mixin' && !project.isSpec(user.path) && !isGone(userOf(batch, user)),
  )
  const entries = users.filter(({ kind, path }) => kind === 'export' && isPackageEntry(project, path))
  const isIdleImport = ({ kind, path }: IncomingEdge): boolean =>
    kind === 'import' && !users.some((other) => other.path === path && other.kind !== 'import')
  const isFixedExport = (user: IncomingEdge): boolean =>
    separateExports(candidate).includes(user) &&
    (!!selection.obstacleFor(user.path) ||
      !isRemovableExport(project.file(user.path)?.script?.program.body ?? [], user.at))
  const others = users.filter(
    (user) => !['import', 'export', 'mixin'].includes(user.kind) || isIdleImport(user) || isFixedExport(user),
  )
  if (candidate.isGlobalMixin)
    return keep(
      'This mixin is registered globally.',
      users.filter(({ kind }) => kind === 'global-mixin'),
    )
  if (hosts.length)
    return keep(
      `This mixin is still used by ${hosts.length === 1 ? 'a component or mixin that is' : `${hosts.length} components or mixins that are`} not converted.`,
      hosts,
    )
  if (definition.owner) return keep(`This \`${definition.table}\` is part of an options object, which stays as it is.`)
  if (specs.length && !carriersOf(candidate, run)) return keep('A spec imports this mixin.', specs)
  if (entries.length) return keep("The package's entry exports this mixin.", entries)
  if (others.length) return keep('Other code refers to this mixin.', others)
  if (!candidate.isMixin)
    return keep('No component in the project uses this mixin, so what its hosts need is not known.')
  const mentions = unseenUsers(project, definition, users)
  if (mentions.length) return keep('Other files name this mixin, or take in its folder, and may use it.', mentions)
  const unread = users.some(({ kind }) => kind === 'export') ? unreadAround(project, file.path) : []
  if (unread[0])
    return keep(
      `${basename(unread[0].path)} may use this mixin, and was not read: ${unread[0].cause}.`,
      unread.map(({ path }) => ({ kind: 'other', path, at: 0, doubt: 'unread-file' })),
    )
  if (selection.obstacleFor(file.path)) return keep('Nothing uses this mixin any more, but its file cannot be changed.')
  return (definition.isMain && definition.variable) || !(soleStatement(definition) ?? isInline(candidate))
    ? keep('Nothing uses this mixin any more, but it is not declared in a statement that can be removed on its own.')
    : undefined
}

/** The specs for which alone a mixin stays, once no component of the application uses it. */
export function testersOfCopy(
  { users, isGlobalMixin, definition }: Candidate,
  gone: ReadonlySet<Candidate>,
  batch: Batch,
  { project }: RunContext,
): IncomingEdge[] {
  const isLive = (user: IncomingEdge): boolean => {
    const host = userOf(batch, user)
    if (user.kind === 'export') return isPackageEntry(project, user.path)
    return user.kind !== 'import' && !project.isSpec(user.path) && !(user.kind === 'mixin' && host && gone.has(host))
  }
  return isGlobalMixin || users.some(isLive)
    ? []
    : users.filter(
        ({ kind, path }) =>
          kind === 'import' && project.isSpec(path) && !mocksModule(project, path, definition.file.path),
      )
}

/** The mixins that nothing needs once these components are converted. */
export function findRemovable(
  candidates: readonly Candidate[],
  converting: readonly Candidate[],
  batch: Batch,
  run: RunContext,
): Set<Candidate> {
  const gone = new Set(converting)
  const removable = new Set<Candidate>()
  for (let size = -1; size !== gone.size;) {
    size = gone.size
    for (const candidate of candidates) {
      if (gone.has(candidate) || reasonToKeep(candidate, gone, batch, run)) continue
      gone.add(candidate)
      removable.add(candidate)
    }
  }
  return removable
}
