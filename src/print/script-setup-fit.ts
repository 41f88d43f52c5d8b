import type { Decision } from '../decide/decision.js'
import { canDeclareEvents } from '../decide/declared-events.js'
import { inferredNameObstacle } from '../decide/lookups.js'
import { canMockEarly } from '../specs/risks/mocks.js'
import { isRunBySpecs } from '../specs/risks/risks.js'
import { namesAtRisk } from '../specs/risks/snapshots.js'
import { soleStatement } from '../component/definitions.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import type { BuiltPlan } from '../plan/build.js'
import type { Plan } from '../plan/plan.js'
import { listed } from '../workspace/plugin-entry.js'
import { outdatedTool } from '../workspace/packages/toolchain.js'
import { AS_TYPE } from '../facts/definition-edges.js'
import { findBlock, findMacro, macroValue } from '../source/file.js'
import { BUILT_INS, LIBRARY_PROPERTIES } from '../source/instance-properties.js'
import { componentTags } from '../source/tags.js'
import {
  calleeName,
  callOf,
  consumerOf,
  contains,
  isMember,
  namedEntries,
  stringValue,
  valueOf,
} from '../syntax/ast.js'
import { holdsJsx } from '../syntax/functions.js'
import { camelize, pascalCase } from '../syntax/names.js'
import { bindingOf, importOf } from '../syntax/scopes.js'
import { readForOtherHosts } from './expose.js'
import { isRenameable } from './naming.js'

export const NOTHING_TO_SET_UP = 'Nothing is left to set up, and Vue ignores an empty `<script setup>`.'

/** The events to declare for a component that declares none, if declaring them changes nothing. */
export function eventsSafeToDeclare(plan: Plan): string[] | undefined {
  const { facts } = plan.host
  const { merged, view } = facts
  const uses = merged.units.flatMap((unit) => unit.uses)
  const inSetup =
    plan.variables.find(({ name, binding }) => binding && name === plan.context.get('emit'))?.binding?.references ?? []
  const viaContext = plan.edits.flatMap(({ code, site }) =>
    code === plan.context.get('emit') && isMember(site) && bindingOf(site.object) ? [site] : [],
  )
  const emitters = [
    ...[...uses, ...view.reads].filter(({ name }) => name === '$emit').map(({ node }) => node),
    ...inSetup,
    ...viaContext,
  ]
  const events = emitters.map((node) => stringValue(callOf(node)?.arguments[0]))
  if (!events.every((event) => event !== undefined)) return plan.caps.emitsAffectAttrs ? undefined : []
  const isSafe = !plan.caps.emitsAffectAttrs || (!plan.context.has('attrs') && canDeclareEvents(facts, events))
  return isSafe ? [...new Set(events)] : undefined
}

function templateObstacle({ plan, exposed }: BuiltPlan): string | undefined {
  const { view, merged } = plan.host.facts
  const { top } = plan.model.definition.script.scopes
  const keys = new Set(exposed.map(({ key }) => key))
  for (const { name, node, expression } of view.reads) {
    if (isMember(node) && (!expression.isEditable || !view.template?.isEditable || expression.locals.has(name)))
      return `The template reads \`this.${name}\`, and cannot be edited there.`
    const binding = top.bindings.get(name)
    if (binding && !keys.has(name) && !isRenameable(binding))
      return `The template's \`${name}\` would become the module's export of that name.`
  }
  const registered = plan.file.text.slice(
    plan.model.options.get('components')?.entry.start ?? 0,
    plan.model.options.get('components')?.entry.end ?? 0,
  )
  for (const { tag } of view.template ? componentTags(view.template, plan.caps.knowsComponentTags) : []) {
    const isProp = [tag, camelize(tag)].some((name) => merged.members.get(name)?.kind === 'prop')
    const isImported = top.bindings.has(pascalCase(tag)) && registered.includes(pascalCase(tag))
    if (isProp && !isImported && plan.caps.knowsComponentTags && !['Component', 'Transition'].includes(pascalCase(tag)))
      return `The tag <${tag}> would be taken for the prop of that name.`
    const binding = top.bindings.get(pascalCase(tag))
    if (binding && binding.kind !== 'type' && !isImported && !isRenameable(binding))
      return `The tag <${tag}> would be taken for the module's export of that name.`
  }
  return undefined
}

/** Whether the block would hold the imports of components, and so not be empty. */
function importsOnly({ model: { options, definition } }: Plan): boolean {
  const hasOnlyImports = definition.script.program.body.every(
    (node) => node.type === 'ImportDeclaration' || contains(node, definition.object),
  )
  return hasOnlyImports && namedEntries(options.get('components')?.value).some(([, entry]) => importOf(valueOf(entry)))
}

function shapeObstacle({ plan, spreads }: BuiltPlan): string | undefined {
  const { definition, options } = plan.model
  const { view } = plan.host.facts
  if (!plan.caps.scriptSetup) return 'This version of Vue has no `<script setup>`.'
  if (definition.script.isFlow) return 'The script has Flow types, which `<script setup>` cannot hold.'
  if (!definition.isMain) return 'The component is not the default export of a `.vue` file.'
  if (holdsJsx(definition.script.program)) {
    // Vue 2's JSX plugin would read `this.$createElement` at the top of the compiled `setup()`.
    if (plan.caps.renderTakesH) return 'The script holds JSX, which `<script setup>` does not support on Vue 2.'
    if (!['jsx', 'tsx'].includes(findBlock(plan.file, 'script')?.attributes.get('lang') ?? ''))
      return 'The script holds JSX, for which `<script setup>` needs `lang="jsx"`.'
  }
  if (!view.template || view.isOpaque || plan.host.optionNames.has('render'))
    return 'The component has no template that can be read.'
  if (
    !soleStatement(definition) ||
    definition.edges.some(({ kind, name }) => kind !== 'export' || name !== 'default') ||
    (definition.script.scopes.top.bindings.get(definition.variable ?? '')?.references.length ?? 0) > 1
  ) {
    return 'Its own module uses the options object.'
  }
  const { outsiders } = plan.host.facts
  const isUsedAsValue =
    outsiders.isPublic ||
    outsiders.lostAt.length > 0 ||
    outsiders.users.some(({ kind, name }) => kind === 'constructed' || (kind === 'inspected' && name !== AS_TYPE))
  if (calleeName(definition.outer) === 'extend' && isUsedAsValue)
    return 'Other code may use the constructor that `Vue.extend()` gives, and `<script setup>` gives an object.'
  if (plan.unknownReturns.length || spreads.length) return 'Setup returns names that are only known at run time.'
  if (
    !plan.items.length &&
    !plan.templateRefs.size &&
    !plan.file.setupScript &&
    !['props', 'emits'].some((name) => plan.host.optionNames.has(name)) &&
    !importsOnly(plan)
  )
    return NOTHING_TO_SET_UP
  const whole = plan.model.units.find((unit) => unit.needsWholeSetup && plan.moves(unit))
  if (whole) return whole.needsWholeSetup
  if (plan.wholeContext) return 'Setup hands its context on.'
  if (options.has('slots') || options.has('expose') || plan.context.has('expose'))
    return 'The component declares `slots` or `expose` itself.'
  const isNamed = (plan.model.isEmptyHost ? plan.host.optionNames : options).has('name') || !!plan.file.setupScript
  return isNamed ? undefined : inferredNameObstacle(plan.host.facts)
}

function blockObstacle({ plan }: BuiltPlan): string | undefined {
  const [props, emits] = [findMacro(plan.file, 'defineProps'), findMacro(plan.file, 'defineEmits')]
  const isGiven = (name: string): boolean => plan.host.optionNames.has(name)
  if ((props && isGiven('props')) || (emits && isGiven('emits'))) return 'Both script blocks declare props or emits.'
  const holder = props && consumerOf(macroValue(props))
  return plan.props && holder?.type === 'VariableDeclarator' && holder.id.type !== 'Identifier'
    ? 'The `<script setup>` block destructures its props.'
    : undefined
}

/** A closed instance lacks what plugins and global mixins add to the others. */
function globalReadByOthers({ facts: { merged, globals, outsiders, plugins } }: Decision): string | undefined {
  const known = [
    ...globals.properties,
    ...globals.members.keys(),
    ...globals.fields,
    ...listed(plugins, 'ready'),
    ...listed(plugins, 'late'),
    ...LIBRARY_PROPERTIES,
  ]
  const seen = [...outsiders.seenNames].filter((name) => name[0] === '$' && name !== '$data' && !BUILT_INS.has(name))
  return [...seen, ...known].find((name) => !merged.members.has(name) && outsiders.readsAsProperty(name))
}

/** On Vue 2.7 `defineExpose` puts its names on the instance itself. */
const exposesOnInstance = ({ facts }: Decision): boolean => !facts.caps.exposesThroughProxy

const writesByKey = ({ facts }: Decision): boolean =>
  facts.merged.units.some(({ uses }) => uses.some(({ kind, isWrite }) => kind === 'dynamic' && isWrite))

/** An assignment on the instance only reaches the template through a ref. */
function canExposeOnInstance(decision: Decision, name: string): boolean {
  const { merged, globals } = decision.facts
  const member = merged.members.get(name)
  const isAssigned = decision.replaceable.has(name) || merged.written.has(name) || globals.fields.has(name)
  return (
    exposesOnInstance(decision) &&
    !merged.host.file.setupScript &&
    (!isAssigned || !member || member.kind === 'data' || member.shape === 'ref')
  )
}

/** Why the component cannot be written as `<script setup>`, whose instance has none of its members. */
export function scriptSetupObstacle(built: BuiltPlan): Diagnostic | undefined {
  const { plan } = built
  const decision = plan.host
  const { merged, outsiders, preservesTests } = decision.facts
  const because = (message: string | undefined): Diagnostic | undefined =>
    message ? diagnosticAt('setup-fallback', plan.file, plan.model.definition.object, message) : undefined
  const shape = because(shapeObstacle(built))
  const openedBy = exposesOnInstance(decision) && !writesByKey(decision) ? undefined : decision.openedBy
  if (shape ?? openedBy) return openedBy && plan.caps.scriptSetup ? openedBy : shape
  if (plan.file.setupScript && (decision.openedBy ?? readForOtherHosts(plan).length))
    return (
      decision.openedBy ?? because('A composable reads the instance, and the existing block decides what that shows.')
    )
  if (decision.leftovers.length)
    return because('Some options stay, and they could not see what `<script setup>` declares.')
  for (const [name, diagnostic] of decision.neededOnThis)
    if (decision.moves(merged.members.get(name)?.unit) && !canExposeOnInstance(decision, name)) return diagnostic
  const shared = readForOtherHosts(plan).find((name) => !canExposeOnInstance(decision, name))
  if (shared) return because(`A composable reads \`${shared}\` on the instance, for the sake of another host.`)
  const isUndeclared = (name: string): boolean => !merged.members.has(name) && !BUILT_INS.has(name)
  const ownNames = [...merged.uses.keys(), ...decision.facts.view.readsByName.keys()].filter(isUndeclared)
  const field = ownNames.find((name) =>
    merged.written.has(name) ? outsiders.names.has(name) || outsiders.isUnbounded : outsiders.mayAssignField(name),
  )
  if (field && plan.caps.exposesThroughProxy)
    return because(`Other code may use the undeclared field \`${field}\` on the instance.`)
  const unexposed =
    plan.caps.exposesThroughProxy &&
    [...merged.members.values()].find(({ name, kind }) => kind !== 'prop' && outsiders.readsUnexposed(name))
  if (unexposed)
    return because(
      `Other code may read \`${unexposed.name}\` on Vue's own proxy of the instance, which \`defineExpose\` does not fill.`,
    )
  if (plan.caps.exposesThroughProxy && outsiders.seenNames.has('hasOwnProperty'))
    return because('Other code calls `hasOwnProperty` on the instance, which answers differently for `defineExpose`.')
  const global = plan.caps.exposesThroughProxy && globalReadByOthers(decision)
  if (global) return because(`Other code may read the global \`${global}\` on the instance.`)
  const mocked =
    preservesTests && plan.caps.exposesThroughProxy
      ? [...decision.mocked].find((name) => !canMockEarly(decision, name))
      : undefined
  if (mocked) return because(`A spec mocks \`${mocked}\`, which \`<script setup>\` would not see.`)
  const [risk] = preservesTests ? namesAtRisk(decision) : []
  if (risk) return because(risk.message)
  const transformer =
    preservesTests && isRunBySpecs(decision) ? outdatedTool(plan.env.pack, plan.caps.version, 'specs') : undefined
  if (transformer) return because(transformer)
  return because(templateObstacle(built) ?? (plan.file.setupScript && blockObstacle(built)))
}
