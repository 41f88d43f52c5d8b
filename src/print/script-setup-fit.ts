import { canDeclareEvents } from '../decide/declared-events.js'
import { canExposeOnInstance, DECLARES_OWN_INTERFACE } from '../decide/style.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import type { BuiltPlan } from '../plan/build.js'
import type { Plan } from '../plan/plan.js'
import { needsPatching } from '../source/compiled-constants.js'
import { findMacro, macroValue } from '../source/file.js'
import { componentTags } from '../source/tags.js'
import { callOf, consumerOf, contains, isMember, namedEntries, stringValue, valueOf, type Node } from '../syntax/ast.js'
import { camelize, pascalCase } from '../syntax/names.js'
import { bindingOf, importOf } from '../syntax/scopes.js'
import { isLiteral, isOnlyRead } from '../syntax/sharing.js'
import { followConstants, isPrimitive } from '../syntax/values.js'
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

/** Why a plain value of the existing setup cannot become a constant that the template reads. */
function constantObstacle({ plan: { caps, host } }: BuiltPlan): string | undefined {
  const { view, merged, readOutside } = host.facts
  const stale = view.reads.find(({ name, expression }) => {
    const member = caps.skipsConstants ? merged.members.get(name) : undefined
    const value = member?.kind === 'setup' && member.value && followConstants(member.value)
    if (!value || !(isPrimitive(value) || isLiteral(value))) return false
    const reads = [
      ...(bindingOf(member.variable)?.references ?? []),
      ...[...(merged.uses.get(name) ?? []), ...(view.readsByName.get(name) ?? [])].map(({ node }) => node),
    ]
    const mayChangeIt = (read: Node): boolean =>
      read !== member.variable && !isOnlyRead(read) && consumerOf(read)?.type !== 'ExpressionStatement'
    return needsPatching(expression, isLiteral(value) && (readOutside.has(name) || reads.some(mayChangeIt)))
  })
  return stale && `Vue would take \`${stale.name}\` for a constant, and stop updating what the template makes of it.`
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

function planObstacle({ plan, spreads }: BuiltPlan): string | undefined {
  if (plan.file.setupScript && readForOtherHosts(plan).length)
    return 'A composable reads the instance, and the existing block decides what that shows.'
  if (plan.unknownReturns.length || spreads.length) return 'Setup returns names that are only known at run time.'
  if (
    !plan.items.length &&
    !plan.templateRefs.size &&
    !plan.file.setupScript &&
    !['props', 'emits'].some((name) => plan.host.optionNames.has(name)) &&
    !importsOnly(plan)
  )
    return NOTHING_TO_SET_UP
  if (plan.wholeContext) return 'Setup hands its context on.'
  if (plan.context.has('expose')) return DECLARES_OWN_INTERFACE
  const shared = readForOtherHosts(plan).find((name) => !canExposeOnInstance(plan.host, name))
  return shared && `A composable reads \`${shared}\` on the instance, for the sake of another host.`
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

/** Why a component that was planned as `<script setup>` does not work so. What the decision alone shows is in `decide/style.ts`. */
export function findLateFallback(built: BuiltPlan): Diagnostic | undefined {
  const { file, model } = built.plan
  const message =
    planObstacle(built) ??
    templateObstacle(built) ??
    constantObstacle(built) ??
    (file.setupScript && blockObstacle(built))
  return message ? diagnosticAt('setup-fallback', file, model.definition.object, message) : undefined
}
