import { findMacro } from '../../transforms/setup.js'
import { mocksOf, namesAtRisk } from '../analysis/rules/specs.js'
import { BUILT_INS } from '../analysis/rules/timing.js'
import type { Decision } from '../analysis/situation.js'
import { soleStatement } from '../component/definitions.js'
import type { BuiltPlan } from '../plan/build.js'
import type { Plan } from '../plan/plan.js'
import type { Package } from '../project/packages.js'
import { stemOf, type Project } from '../project/project.js'
import { problemAt, type Problem } from '../report/findings.js'
import { callOf, consumerOf, isMember, stringValue } from '../syntax/ast.js'
import { camelize, pascalCase, words } from '../syntax/names.js'
import { bindingOf } from '../syntax/scopes.js'
import { isRenameable } from './naming.js'
import { filtersKeepAlive } from './template-bindings.js'

const NATIVE_EVENTS =
  words(`abort animationend animationstart animationiteration auxclick beforeinput blur cancel canplay change click
  close compositionend compositionstart compositionupdate contextmenu copy cut dblclick drag dragend dragenter dragleave dragover
  dragstart drop ended error focus focusin focusout fullscreenchange input invalid keydown keypress keyup load loadeddata
  loadedmetadata mousedown mouseenter mouseleave mousemove mouseout mouseover mouseup paste pause play playing pointercancel
  pointerdown pointerenter pointerleave pointermove pointerout pointerover pointerup progress reset resize scroll scrollend search
  seeked seeking select selectionchange selectstart submit timeupdate toggle touchcancel touchend touchmove touchstart
  transitionend transitionstart volumechange waiting wheel`)

/** What `include` and `exclude` of every `<keep-alive>` say. A missing entry is one that is computed. */
function keepAliveFilters(project: Project, pack: Package): (string | undefined)[] {
  const elements = project
    .mentioning(pack, ['include=', 'exclude='])
    .flatMap((path) => project.file(path)?.template?.elements ?? [])
  return elements
    .filter(filtersKeepAlive)
    .flatMap(({ attributes, bound }) =>
      ['include', 'exclude'].flatMap((name) =>
        bound.has(name) ? [undefined] : attributes.has(name) ? [attributes.get(name)!.value] : [],
      ),
    )
}

/** The events to declare for a component that declares none, if declaring them changes nothing. */
export function eventsSafeToDeclare(plan: Plan): string[] | undefined {
  const { family, view } = plan.hosts[0]!.situation
  const uses = family.units.flatMap((unit) => unit.uses)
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
  const inherits = !family.parts.some(({ options }) => options.has('inheritAttrs'))
  const readsAttrs =
    plan.context.has('attrs') ||
    plan.file.text.includes('useAttrs') ||
    [...uses, ...view.reads].some(({ name }) => name === '$attrs')
  const reachesRoot =
    view.template!.roots.some(({ isComponent }) => isComponent) ||
    !view.template!.isEditable ||
    events.some((event) => NATIVE_EVENTS.has(event.toLowerCase()))
  const isOff = family.parts.some(
    ({ options }) => (options.get('inheritAttrs')?.value as { value?: boolean } | undefined)?.value === false,
  )
  return plan.caps.emitsAffectAttrs && (readsAttrs || (reachesRoot && (inherits || !isOff)))
    ? undefined
    : [...new Set(events)]
}

function templateObstacle({ plan, exposed }: BuiltPlan): string | undefined {
  const { view, family } = plan.hosts[0]!.situation
  const { top } = plan.model.definition.script.scopes
  const keys = new Set(exposed.map(({ key }) => key))
  for (const { name, node, expression } of view.reads) {
    if (isMember(node) && (!expression.isEditable || !view.template!.isEditable || expression.locals.has(name)))
      return `The template reads \`this.${name}\`, and cannot be edited there.`
    const binding = top.bindings.get(name)
    if (binding && !keys.has(name) && !isRenameable(binding))
      return `The template's \`${name}\` would become the module's export of that name.`
  }
  const registered = plan.file.text.slice(
    plan.model.options.get('components')?.entry.start ?? 0,
    plan.model.options.get('components')?.entry.end ?? 0,
  )
  for (const { tag } of view.template!.elements.filter(({ isComponent }) => isComponent)) {
    const isProp = [tag, camelize(tag)].some((name) => family.members.get(name)?.kind === 'prop')
    const isImported = top.bindings.has(pascalCase(tag)) && registered.includes(pascalCase(tag))
    if (
      isProp &&
      !isImported &&
      plan.caps.closedInstanceHidesProps &&
      !['Component', 'Transition'].includes(pascalCase(tag))
    )
      return `The tag <${tag}> would be taken for the prop of that name.`
    const binding = top.bindings.get(pascalCase(tag))
    if (binding && binding.kind !== 'type' && !isImported && !isRenameable(binding))
      return `The tag <${tag}> would be taken for the module's export of that name.`
  }
  return undefined
}

function shapeObstacle({ plan, spreads }: BuiltPlan): string | undefined {
  const { definition, options, members } = plan.model
  const { view, project, pack } = plan.hosts[0]!.situation
  if (!plan.caps.scriptSetup) return 'This version of Vue has no `<script setup>`.'
  if (!definition.isMain) return 'The component is not the default export of a `.vue` file.'
  if (!view.template || view.isOpaque || plan.hosts[0]!.optionNames.has('render'))
    return 'The component has no template that can be read.'
  if (
    !soleStatement(definition) ||
    definition.usages.some(({ kind, name }) => kind !== 'export' || name !== 'default') ||
    (definition.variable && bindingOf((consumerOf(definition.outer) as { id?: never }).id)!.references.length > 1)
  ) {
    return 'Its own module uses the options object.'
  }
  if (plan.unknownReturns.length || spreads.length) return 'Setup returns names that are only known at run time.'
  if (plan.wholeContext) return 'Setup hands its context on.'
  if (members.some(({ kind, value }) => kind === 'setup' && bindingOf(value)?.isReassigned))
    return 'Setup returns the value that a variable has at that moment.'
  if (options.has('slots') || options.has('expose') || plan.context.has('expose'))
    return 'The component declares `slots` or `expose` itself.'
  const isNamed = (plan.model.isShell ? plan.hosts[0]!.optionNames : options).has('name') || !!plan.file.setupScript
  const filters = isNamed ? [] : project.memo(keepAliveFilters, pack)
  return filters.some((filter) => filter?.includes(stemOf(plan.file.path)) ?? true)
    ? 'It would get a name from its file, which a `<keep-alive>` filter may match.'
    : undefined
}

function blockObstacle({ plan }: BuiltPlan): string | undefined {
  const [props, emits] = [findMacro(plan.file, 'defineProps'), findMacro(plan.file, 'defineEmits')]
  const isGiven = (name: string): boolean => plan.hosts[0]!.optionNames.has(name)
  if ((props && isGiven('props')) || (emits && isGiven('emits'))) return 'Both script blocks declare props or emits.'
  const holder = props && consumerOf(consumerOf(props)?.type === 'CallExpression' ? consumerOf(props)! : props)
  return plan.props && holder?.type === 'VariableDeclarator' && holder.id.type !== 'Identifier'
    ? 'The `<script setup>` block destructures its props.'
    : undefined
}

/** A closed instance lacks what plugins and global mixins add to the others. */
function globalReadByOthers({ situation: { family, globals, outsiders, project } }: Decision): string | undefined {
  const isGlobal = (name: string): boolean =>
    globals.properties.has(name) ||
    globals.members.has(name) ||
    (name[0] === '$' && name !== '$data' && !BUILT_INS.has(name))
  return outsiders.users
    .flatMap(({ path, reach }) => (reach && !project.isSpec(path) ? [...reach.names] : []))
    .find((name) => isGlobal(name) && !family.members.has(name))
}

/** Why the component cannot be written as `<script setup>`, whose instance has none of its members. */
export function scriptSetupObstacle(built: BuiltPlan): Problem | undefined {
  const { plan } = built
  const decision = plan.hosts[0]!
  const { family, outsiders, preservesTests } = decision.situation
  const because = (message: string | undefined): Problem | undefined =>
    message ? problemAt('setup-fallback', plan.file, plan.model.definition.object, message) : undefined
  const shape = because(shapeObstacle(built))
  if (shape ?? decision.openedBy) return decision.openedBy && plan.caps.scriptSetup ? decision.openedBy : shape
  if (decision.leftovers.length)
    return because('Some options stay, and they could not see what `<script setup>` declares.')
  for (const [name, problem] of decision.neededOnThis)
    if (decision.moves(family.members.get(name)?.unit)) return problem
  const field = [...family.written].find((name) => !family.members.has(name) && outsiders.names.has(name))
  if (field && plan.caps.closedInstanceHidesProps)
    return because(`Other code reads the undeclared field \`${field}\` on the instance.`)
  const global = plan.caps.closedInstanceHidesProps && globalReadByOthers(decision)
  if (global) return because(`Other code reads the global \`${global}\` on the instance.`)
  const mocked =
    preservesTests && plan.caps.closedInstanceHidesProps
      ? [...decision.mocked].find((name) => mocksOf(decision, name).length)
      : undefined
  if (mocked) return because(`A spec mocks \`${mocked}\`, which \`<script setup>\` would not see.`)
  const [risk] = preservesTests ? namesAtRisk(decision) : []
  if (risk) return because(risk.message)
  return because(templateObstacle(built) ?? (plan.file.setupScript && blockObstacle(built)))
}
