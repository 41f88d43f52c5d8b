// The changes that keep a spec passing once its component is converted.
import type { Unit } from '../../component/model.js'
import type { ComponentFacts } from '../../decide/component-facts.js'
import type { Decision } from '../../decide/decision.js'
import { runsInSetup } from '../../decide/mixins/merged-component.js'
import { Tracer, type Step } from '../../decide/tracer.js'
import type { Loc } from '../../findings/evidence.js'
import { calleeName, findValue, keysOf } from '../../syntax/ast.js'
import { hasReservedPrefix } from '../../syntax/names.js'
import { importOf, type ImportedName } from '../../syntax/scopes.js'
import { followConstants, isPure } from '../../syntax/values.js'
import type { Project } from '../../workspace/project.js'
import { isAtLeast } from '../../workspace/versions/capabilities.js'
import { isMountedInstance } from '../facts/actions.js'
import type { MountHelper } from '../facts/helpers.js'
import { childReadAt, mountCallsIn, optionCallAt, type MountCall } from '../facts/sites.js'
import { helpersOf, type PlacedAction } from './component-specs.js'

/** One change, at a place in a spec or in one of its helpers. */
export type SpecUpdate = Loc &
  (
    | { kind: 'mount'; helper: MountHelper }
    | { kind: 'set-data' | 'read-data' }
    | { kind: 'option-call'; needsInstance: boolean }
    | { kind: 'child-read'; imports: Record<string, ChildImport> }
    | { kind: 'mixin-mock'; mixin: string; composable?: ComposableShape }
    | { kind: 'manual-mock'; mixin: string; variable: string | undefined; composable?: ComposableShape }
    | { kind: 'mixin-carrier'; composable: CarriedComposable | undefined }
  )

/** `source` is a file's path, or a package. */
export type ChildImport = ImportedName

export interface ComposableShape {
  name: string
  refs: string[]
  functions: string[]
  /** The constants beside it, each with the option that it holds. */
  constants: [option: string, name: string][]
}

/** What a component needs in order to call a composable. */
export interface CarriedComposable {
  /** Missing where the mixin only became constants. */
  name: string | undefined
  /** Which of `props` and the context's keys it takes. */
  context: string[]
  constants: ComposableShape['constants']
}

/** What a risk takes to go away. It needs no update where an earlier run has made them. */
export interface Remedy {
  updates: SpecUpdate[]
  /** The spec then tests just what it did. Otherwise it is still announced. */
  isExact: boolean
}

export const remedyOf = (
  { mayUpdateSpec }: ComponentFacts,
  updates: SpecUpdate[] | undefined,
  isExact = true,
): Remedy | undefined => (updates?.every(({ path }) => mayUpdateSpec(path)) ? { updates, isExact } : undefined)

/** Where a spec and the helpers that it imports mount components. Gives nothing unless all of that is in sight. */
function mountsOf(project: Project, spec: string): (MountCall & { path: string })[] | undefined {
  const lists = [spec, ...helpersOf(project, spec)].map((path) => {
    const file = project.file(path)
    return file && mountCallsIn(file)?.map((call) => ({ ...call, path }))
  })
  return lists.every((list) => !!list) && lists.flat().length ? lists.flat() : undefined
}

/** Sends the mounting options through a helper, wherever they may hold the key. */
export function mountUpdates(
  { project }: ComponentFacts,
  spec: string,
  helper: MountHelper,
  key: string | undefined,
): SpecUpdate[] | undefined {
  return project
    .memo(mountsOf, spec)
    ?.filter(({ helpers, keys }) => !helpers.includes(helper) && (key === undefined || (keys?.includes(key) ?? true)))
    .map(({ path, at }) => ({ kind: 'mount', helper, path, at }))
}

/** Whether nothing that runs in setup has to do with the data key, so that it can get its value afterwards. */
export function canBeSetAfterSetup(decision: Decision, name: string | undefined): boolean {
  const { project, merged } = decision.facts
  const touches = ({ member, use }: Step): boolean =>
    use.kind === 'escape' ||
    use.kind === 'dynamic' ||
    (member?.kind === 'data' && (name ?? member.name) === member.name)
  return merged.units.every(
    (unit) =>
      !(runsInSetup(unit) || unit.watch) || unit.kind === 'data' || !new Tracer(project, merged, touches).find(unit),
  )
}

/** A key that is a computed or a prop was hidden by the spec's data, and would now be assigned to. */
function isPlainState({ facts: { merged }, aliases }: Decision, name: string | undefined): boolean {
  const kind = name === undefined ? undefined : merged.members.get(name)?.kind
  return name === undefined || ((kind ?? 'data') === 'data' && !aliases.has(name) && !(kind && hasReservedPrefix(name)))
}

/** For `setData`, the `data` mounting option and reads of `$data`. */
export function stateRemedy(decision: Decision, action: PlacedAction): Remedy | undefined {
  const { facts } = decision
  const { kind, name, form, origin } = action
  const siblings = facts.specs.direct.filter(
    (other) => other.kind === kind && other.origin.path === origin.path && other.origin.at === origin.at,
  )
  const isPlain = [action, ...siblings].every((other) => isPlainState(decision, other.name))
  if (kind === 'data-option') {
    const updates = isAtLeast(facts.caps.version, 2, 7)
      ? mountUpdates(facts, action.path, 'withInitialState', 'data')
      : undefined
    return remedyOf(facts, updates, isPlain && canBeSetAfterSetup(decision, name))
  }
  if (kind === 'read-data') return form && isPlain ? remedyOf(facts, [{ kind, ...origin }]) : undefined
  return form && remedyOf(facts, form === 'updated' ? [] : [{ kind: 'set-data', ...origin }], isPlain)
}

/** The component's own code goes on using the real member. In test-utils 2 the option also dropped the others, which are now back. */
export function replacedMembersRemedy({ facts }: Decision, { path, form, name }: PlacedAction): Remedy | undefined {
  if (!form || !isAtLeast(facts.caps.version, 2, 7)) return undefined
  const isExact = facts.caps.beforeCreateRunsFirst && name !== undefined && !facts.merged.uses.has(name)
  const lists = ['computed', 'methods', 'mixins'].map((key) => mountUpdates(facts, path, 'withReplacedMembers', key))
  return lists.every((list) => !!list) ? remedyOf(facts, lists.flat(), isExact) : undefined
}

/** Whether mounting the component without a template does nothing that a spec could notice. */
function mountsQuietly({ facts: { merged, pack, caps } }: Decision): boolean {
  const isQuiet = ({ kind, members, uses }: Unit): boolean =>
    kind === 'method' ||
    kind === 'computed' ||
    (kind === 'data' && !uses.length && members.every(({ value }) => isPure(value)))
  return (
    isAtLeast(caps.version, 2, 7) &&
    !!pack.declaredRange('@vue/test-utils') &&
    calleeName(merged.host.definition.outer) !== 'extend' &&
    merged.units.every(isQuiet) &&
    ![...merged.uses.keys()].some((name) => !merged.members.has(name) && name !== '$emit')
  )
}

/** For a call of a method or a computed on the options object. */
export function optionCallRemedy(decision: Decision, { path, at }: Loc): Remedy | undefined {
  const { facts } = decision
  const file = facts.project.file(path)
  const site = file && optionCallAt(file, at)
  const member = site && facts.merged.members.get(site.name)
  if (
    !site ||
    !member?.unit ||
    member.model !== facts.merged.host ||
    hasReservedPrefix(site.name) ||
    decision.aliases.has(site.name)
  )
    return undefined
  if (isMountedInstance(site.context)) return remedyOf(facts, [{ kind: 'option-call', needsInstance: false, path, at }])
  const context = site.context && followConstants(site.context)
  const keys = keysOf(context)
  const isState = (name: string): boolean =>
    ['prop', 'data'].includes(facts.merged.members.get(name)?.kind ?? '') &&
    isPlainState(decision, facts.merged.members.get(name)?.kind === 'prop' ? undefined : name)
  const isServed =
    (!context ||
      (context.type === 'ObjectExpression' && keys.length === context.properties.length && keys.every(isState))) &&
    member.unit.uses.every(({ kind, name, isWrite }) => kind === 'member' && !isWrite && keys.includes(name))
  return isServed && mountsQuietly(decision)
    ? remedyOf(facts, [{ kind: 'option-call', needsInstance: true, path, at }])
    : undefined
}

/** For a spec that takes a child from `components`, which `<script setup>` has no need of. */
export function childReadRemedy({ facts }: Decision, { path, at }: Loc): Remedy | undefined {
  const { project, merged } = facts
  const file = project.isSpec(path) ? project.file(path) : undefined
  const children = (file && childReadAt(file, at)?.children) ?? []
  const imports = children.flatMap(({ key }): [string, ChildImport][] => {
    const origin = importOf(findValue(merged.host.options.get('components')?.value, key))
    return origin && origin.imported !== '*'
      ? [[key, { ...origin, source: project.resolver.resolve(origin.source, merged.host.file.path) ?? origin.source }]]
      : []
  })
  const isFound =
    imports.length > 0 && imports.length === children.length && imports.every(([, { source }]) => source[0] !== '.')
  return isFound && !!file?.script?.program.body.some(({ type }) => type === 'ImportDeclaration')
    ? remedyOf(facts, [{ kind: 'child-read', imports: Object.fromEntries(imports), path, at }])
    : undefined
}

export function mixinMockRemedy(
  { facts }: Decision,
  { form, origin }: PlacedAction,
  mixin: string,
): Remedy | undefined {
  const isOnlyOne = facts.merged.parts.filter(({ file }) => file.path === mixin).length === 1
  return form && isOnlyOne
    ? remedyOf(facts, form === 'updated' ? [] : [{ kind: 'mixin-mock', mixin, ...origin }])
    : undefined
}

export interface SpecRisk {
  path: string
  at: number
  message: string
  advice: string
  remedy?: Remedy
}
