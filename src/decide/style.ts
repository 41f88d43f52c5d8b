// Whether a component can be `<script setup>`, whose instance has none of its members.
import { soleStatement } from '../component/definitions.js'
import { AS_TYPE } from '../facts/definition-edges.js'
import { diagnosticAt, type Diagnostic, type Reason } from '../findings/diagnostic.js'
import { labelled, where, type Evidence, type Loc } from '../findings/evidence.js'
import { describeEdge } from '../graph/modules.js'
import { findBlock } from '../source/file.js'
import { BUILT_INS, LIBRARY_PROPERTIES } from '../source/instance-properties.js'
import { canMockEarly, mocksOf } from '../specs/risks/mocks.js'
import { isRunBySpecs } from '../specs/risks/risks.js'
import { namesAtRisk } from '../specs/risks/snapshots.js'
import { calleeName } from '../syntax/ast.js'
import { holdsJsx } from '../syntax/functions.js'
import { outdatedTool } from '../workspace/packages/toolchain.js'
import { listed } from '../workspace/plugin-entry.js'
import type { Decision } from './decision.js'
import { inferredNameObstacle } from './lookups.js'
import { readsOfName } from './name-readers.js'
import { asyncSetupObstacle } from './rules/async-setup.js'

export const DECLARES_OWN_INTERFACE = 'The component declares `slots` or `expose` itself.'

const because = (message: string | false | undefined): Reason | undefined => (message ? { message } : undefined)

const dueTo = (related: readonly Evidence[], message: string): Reason | undefined =>
  related.length ? { message, related } : undefined

function syntaxObstacle({ facts: { merged, view, caps }, optionNames }: Decision): string | undefined {
  const { definition, file } = merged.host
  if (!caps.scriptSetup) return 'This version of Vue has no `<script setup>`.'
  if (definition.script.isFlow) return 'The script has Flow types, which `<script setup>` cannot hold.'
  if (!definition.isMain) return 'The component is not the default export of a `.vue` file.'
  if (holdsJsx(definition.script.program)) {
    // Vue 2's JSX plugin would read `this.$createElement` at the top of the compiled `setup()`.
    if (caps.renderTakesH) return 'The script holds JSX, which `<script setup>` does not support on Vue 2.'
    if (!['jsx', 'tsx'].includes(findBlock(file, 'script')?.attributes.get('lang') ?? ''))
      return 'The script holds JSX, for which `<script setup>` needs `lang="jsx"`.'
  }
  if (!view.template || view.isOpaque || optionNames.has('render'))
    return 'The component has no template that can be read.'
  const isUsedByModule =
    !soleStatement(definition) ||
    definition.edges.some(({ kind, name }) => kind !== 'export' || name !== 'default') ||
    (definition.script.scopes.top.bindings.get(definition.variable ?? '')?.references.length ?? 0) > 1
  return isUsedByModule ? 'Its own module uses the options object.' : undefined
}

function shapeObstacles(decision: Decision): (Reason | undefined)[] {
  const { merged, reach } = decision.facts
  const { definition, options, units, isEmptyHost, file } = merged.host
  const asValue = reach.users.filter(
    ({ kind, name }) => kind === 'constructed' || (kind === 'inspected' && name !== AS_TYPE),
  )
  const isNamed = (isEmptyHost ? decision.optionNames : options).has('name') || !!file.setupScript
  return [
    because(syntaxObstacle(decision)),
    because(asyncSetupObstacle(decision)),
    dueTo(
      calleeName(definition.outer) === 'extend'
        ? decision.facts.answers.open([...reach.publishedAt, ...[...reach.lostAt, ...asValue].map(describeEdge)])
        : [],
      'Other code may use the constructor that `Vue.extend()` gives, and `<script setup>` gives an object.',
    ),
    dueTo(
      // `Vue.component()` names an object after its tag, and leaves a constructor as it is.
      calleeName(definition.outer) === 'extend' && !isNamed
        ? reach.users.flatMap(({ isGlobal, name }) => (isGlobal ? readsOfName(decision.facts, name ?? '') : []))
        : [],
      'It would be named after the tag that it is registered under, and code may read that name.',
    ),
    because(units.find((unit) => unit.needsWholeSetup && decision.moves(unit))?.needsWholeSetup),
    because((options.has('slots') || options.has('expose')) && DECLARES_OWN_INTERFACE),
    isNamed ? undefined : inferredNameObstacle(decision.facts),
  ]
}

/** On Vue 2.7 `defineExpose` puts its names on the instance itself. */
const exposesOnInstance = ({ facts }: Decision): boolean => !facts.caps.exposesThroughProxy

const writesByKey = ({ facts }: Decision): boolean =>
  facts.merged.units.some(({ uses }) => uses.some(({ kind, isWrite }) => kind === 'dynamic' && isWrite))

/** An assignment on the instance only reaches the template through a ref. */
export function canExposeOnInstance(decision: Decision, name: string): boolean {
  const { merged, globals } = decision.facts
  const member = merged.members.get(name)
  const isAssigned = decision.replaceable.has(name) || merged.written.has(name) || globals.fields.has(name)
  return (
    exposesOnInstance(decision) &&
    !merged.host.file.setupScript &&
    (!isAssigned || !member || member.kind === 'data' || member.shape === 'ref')
  )
}

/** One reason for all the names that have evidence, worded for the first. */
function forNames(
  names: readonly string[],
  evidenceFor: (name: string) => readonly Evidence[],
  message: (name: string) => string,
  spellingOf: (name: string) => readonly Evidence[] = () => [],
): Reason | undefined {
  const hits = [...new Set(names)]
    .map((name) => ({ name, related: evidenceFor(name) }))
    .filter(({ related }) => related.length)
  if (!hits[0]) return undefined
  const [spelled, all] = [spellingOf(hits[0].name), [...new Set(hits.flatMap(({ related }) => related))]]
  const related = all.map((item) => (item.doubt ? { ...item, via: [...spelled, ...(item.via ?? [])] } : item))
  return { message: message(hits[0].name), related }
}

/** On Vue 3 others get a proxy that has only what is exposed, and lacks what plugins and global mixins add. */
function closedInstanceObstacles({ facts }: Decision): (Reason | undefined)[] {
  const { merged, view, reach, readOutside, globals, plugins } = facts
  const isUndeclared = (name: string): boolean => !merged.members.has(name) && !BUILT_INS.has(name)
  const usersOfField = (name: string): readonly Evidence[] =>
    merged.written.has(name) ? [...(readOutside.get(name) ?? []), ...reach.anyReads] : reach.assignsField(name)
  const members = [...merged.members.values()].filter(({ kind }) => kind !== 'prop').map(({ name }) => name)
  const added = [
    ...reach.seenNames.filter((name) => name[0] === '$' && name !== '$data' && !BUILT_INS.has(name)),
    ...globals.properties,
    ...globals.members.keys(),
    ...globals.fields.keys(),
    ...listed(plugins, 'ready'),
    ...listed(plugins, 'late'),
    ...LIBRARY_PROPERTIES,
  ].filter((name) => !merged.members.has(name))
  return [
    forNames(
      [...merged.uses.keys(), ...view.readsByName.keys()].filter(isUndeclared),
      usersOfField,
      (name) => `Other code may use the undeclared field \`${name}\` on the instance.`,
    ),
    forNames(
      members,
      (name) => reach.readsOnProxy(name),
      (name) =>
        `Other code may read \`${name}\` on Vue's own proxy of the instance, which \`defineExpose\` does not fill.`,
    ),
    dueTo(
      reach.seen('hasOwnProperty'),
      'Other code calls `hasOwnProperty` on the instance, which answers differently for `defineExpose`.',
    ),
    forNames(
      // An existing block has closed the instance already.
      merged.host.file.setupScript ? [] : added,
      (name) => reach.readsAsGlobal(name),
      (name) => `Other code may read the global \`${name}\` on the instance.`,
      (name) => facts.names.find('property', name),
    ),
  ]
}

function specObstacle(decision: Decision): Reason | undefined {
  const { pack, caps } = decision.facts
  const inSpecs = (places: readonly Loc[]): Evidence[] => labelled(places, 'depends on it in a spec')
  const mocked = caps.exposesThroughProxy && [...decision.mocked].find((name) => !canMockEarly(decision, name))
  if (mocked)
    return {
      message: `A spec mocks \`${mocked}\`, which \`<script setup>\` would not see.`,
      related: inSpecs(mocksOf(decision, mocked)),
    }
  const [risk] = namesAtRisk(decision)
  if (risk) return { message: risk.message, related: inSpecs([risk]) }
  return because(isRunBySpecs(decision) && outdatedTool(pack, caps.version, 'specs'))
}

/** Every reason, the most telling first. An answer only frees the component once all of them are gone. */
export function scriptSetupObstacles(decision: Decision): Diagnostic[] {
  const { merged, caps, preservesTests } = decision.facts
  const { file, definition } = merged.host
  const staysOpen = exposesOnInstance(decision) && !writesByKey(decision) && !file.setupScript
  const isNeeded = ([name]: [string, Diagnostic]): boolean =>
    decision.moves(merged.members.get(name)?.unit) && !canExposeOnInstance(decision, name)
  const placed = (...reasons: (Reason | undefined)[]): Diagnostic[] =>
    reasons.flatMap((reason) =>
      reason ? [{ ...diagnosticAt('setup-fallback', file, definition.object, reason.message), ...reason }] : [],
    )
  const leftovers = labelled(decision.leftovers, 'stays an option')
  return [
    ...where(caps.scriptSetup && !staysOpen, decision.openers),
    ...placed(
      ...shapeObstacles(decision),
      dueTo(leftovers, 'Some options stay, and they could not see what `<script setup>` declares.'),
    ),
    ...where(
      !leftovers.length,
      [...decision.neededOnThis].filter(isNeeded).map(([, diagnostic]) => diagnostic),
    ),
    ...placed(
      ...(caps.exposesThroughProxy ? closedInstanceObstacles(decision) : []),
      preservesTests ? specObstacle(decision) : undefined,
    ),
  ]
}
