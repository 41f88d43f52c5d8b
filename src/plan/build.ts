import type { Member, MixinReference } from '../component/model.js'
import type { Decision } from '../decide/decision.js'
import { isReturned, isWanted } from '../decide/instance-names.js'
import type { Composable, Composables } from '../decide/mixins/composable-interface.js'
import { callsOf } from '../decide/mixins/design-composables.js'
import { isCarried } from '../decide/mixins/merged-component.js'
import { mayRegisterHook } from '../decide/setup-hooks.js'
import { accessOn, isMember, propertyName, type Node } from '../syntax/ast.js'
import { holdsJsx } from '../syntax/functions.js'
import { camelCase, hasReservedPrefix } from '../syntax/names.js'
import { accessMember, accessMoved } from './access.js'
import { Builder } from './builder.js'
import { Call } from './calls.js'
import { block, js, object, pair, quoted, slice, statement, type Code, type Name } from './code.js'
import { isOnlyPublished } from './declarations.js'
import { typeInstance } from './instance-type.js'
import type { Accessor, Item, Phase } from './items.js'
import type { Plan } from './plan.js'
import { orderByMixins } from './rests.js'
import { rewriteUses } from './rewrite.js'
import type { SharedPlans } from './shared-plans.js'

/** A member that the instance, or a composable's caller, gets. */
export interface Exposed {
  key: string
  member: Member
  access: Accessor
}

export interface BuiltPlan {
  plan: Plan
  exposed: Exposed[]
  /** Objects whose keys are all passed on. */
  spreads: Name[]
}

/** Above this many names that are only passed on, a rest element reads better than listing each twice. */
const MAX_LISTED = 5

function addUnits(plan: Builder, references: MixinReference[], shared: SharedPlans): Call[] {
  plan.filePlan.planCount++
  const calls = references.map((reference) => new Call(plan, reference, shared.exportsByMixin.of(reference.model)))
  plan.calls.push(...calls)
  const units = plan.model.units.filter(
    (unit) =>
      plan.moves(unit) &&
      !(plan.composable && isCarried(unit)) &&
      !unit.members.some((member) => plan.isCalledInPlace(member)),
  )
  for (const call of calls) call.start()
  for (const unit of units) {
    plan.unit = unit
    rewriteUses(plan, unit)
    shared.chain.prepare(plan)
    if (plan.caps.renderTakesH && unit.kind !== 'setup' && holdsJsx(unit.entry)) plan.createElement(unit.entry)
    shared.emitters.get(unit)?.(plan)
  }
  plan.unit = undefined
  return calls
}

/** Replaces the items of some phases with one that holds them. */
export function wrapPhase(plan: Plan, phases: Phase[], phase: Phase, wrap: (body: Code) => Code): void {
  const items: Item[] = phases.flatMap((wanted) => plan.items.filter((item) => item.phase === wanted))
  if (!items.length) return
  plan.items.splice(0, plan.items.length, ...plan.items.filter((item) => !phases.includes(item.phase)), {
    phase,
    code: '',
    group: { items, wrap },
  })
}

function expose(plan: Plan, members: Iterable<Member>): Exposed[] {
  return [...members].map((member) => ({
    key: plan.composable ? member.name : (plan.host.aliases.get(member.name) ?? member.name),
    member,
    access: accessMoved(plan, member),
  }))
}

/** Reads through the instance that stay behind follow a member or a template ref to its new name. */
function applyRenames(plan: Plan, { aliases, refRenames, facts }: Decision): void {
  const { merged, view } = facts
  const rename = (member: Node | undefined, name: string | undefined, edit: (node: Node, code: Code) => void): void => {
    if (name !== undefined && isMember(member)) edit(member.property, member.computed ? js`'${name}'` : name)
  }
  const inScript = (node: Node, code: Code): void => plan.replace(node, code)
  const inView = (node: Node, code: Code): void => plan.editView(node, code)
  for (const unit of merged.host.units) {
    for (const { name, node, isImplied } of unit.uses.filter(() => aliases.size + refRenames.size)) {
      if (!plan.moves(unit) && !isImplied) rename(node, aliases.get(name), inScript)
      if (name === '$refs' && !isImplied)
        rename(accessOn(node), refRenames.get(propertyName(accessOn(node)) ?? ''), inScript)
    }
  }
  for (const { name, node } of view.reads) {
    const alias = aliases.get(name)
    if (alias) plan.editView(isMember(node) ? node.property : node, alias)
    if (name === '$refs') rename(accessOn(node), refRenames.get(propertyName(accessOn(node)) ?? ''), inView)
  }
  for (const ref of view.template?.elements.flatMap(({ attributes }) => attributes.get('ref') ?? []) ?? []) {
    const code = refRenames.get(ref.value)
    if (code) plan.filePlan.edits.push({ ...ref.range, code })
  }
}

/** Members that a call only hands to the instance can go there as one object. */
function passOnInBulk(plan: Plan, members: Set<Member>, wanted: (member: Member) => boolean): Name[] {
  if (!plan.caps.leavesReturnedObjects) return []
  return plan.calls.flatMap((call) => {
    const offered = [...call.composable.returns].map((name) => call.composable.members.of(name))
    const untouched = offered.filter((member) => !plan.accesses.has(member) && !wanted(member))
    const passing = untouched.filter((member) => members.has(member))
    // A name that the host replaces is harmless, as the host's comes later in the object.
    const isReplaced = ({ name }: Member): boolean =>
      [...members].some((other) => other.name === name && other.model === plan.model)
    const unfit = untouched.filter((member) => !members.has(member) && !isReplaced(member))
    if (passing.length <= MAX_LISTED || unfit.some((member) => plan.memberNamed(member.name) !== member)) return []
    for (const member of passing) members.delete(member)
    // Naming them keeps them out of the rest.
    for (const member of unfit) accessMember(plan, member)
    return [
      (call.rest = plan.name(camelCase(call.composable.baseName), `${camelCase(call.composable.baseName)}Members`)),
    ]
  })
}

function publishData(plan: Plan, { publishedData, facts: { merged } }: Decision): void {
  const members = [...publishedData].map((name) => merged.members.of(name)).filter(({ unit }) => plan.moves(unit))
  const [first] = members
  if (!first) return
  const vm = plan.instance(
    first.model === plan.model ? first.node : plan.model.definition.object,
    'keys that other components read through `$data`',
  )
  const values = object(
    members.map((member) =>
      pair(
        member.name,
        member.value && isOnlyPublished(plan, member) ? slice(member.value) : accessMoved(plan, member).value,
      ),
    ),
    40,
  )
  const code = statement(
    js`${vm}.$on(${quoted('hook:created')}, () => ${block(statement(js`Object.assign(${vm}.$data, ${values})`))})`,
  )
  plan.add('lateStart', ['// Other components look for this in `$data`.\n', code])
}

function redirectReads({ redirectedReads, facts }: Decision, shared: SharedPlans): void {
  for (const { path, spelledAt } of redirectedReads) {
    const file = facts.project.file(path)
    if (file && spelledAt) shared.filePlanOf(file).edits.push({ ...spelledAt, code: 'proxy' })
  }
}

/** Holds back `created` code, and the watchers if need be, until the instance is whole. */
function startLate(plan: Plan, { startsLate, facts: { merged } }: Decision): void {
  const { host } = merged
  const phases: Phase[] = startsLate === 'watch' ? ['watch', 'created'] : ['created']
  if (plan.caps.hookEvents) {
    const vm = plan.instance(
      host.options.get('created')?.entry ?? host.definition.object,
      'code that has to wait for `hook:created`',
    )
    return wrapPhase(plan, phases, 'created', (body) =>
      statement(js`${vm}.$on(${quoted('hook:created')}, () => ${block(body)})`),
    )
  }
  // It has to be the first `beforeMount` hook.
  const hasRival =
    mayRegisterHook(plan.env, host, 'beforeMount') ||
    merged.parts.some((part) => part !== host && part.options.has('beforeMount'))
  const register = plan.vue('onBeforeMount')
  wrapPhase(plan, phases, hasRival ? 'earlyHook' : 'lateStart', (body) =>
    statement(js`${register}(() => ${block(body)})`),
  )
}

export function buildComponent(
  decision: Decision,
  composables: Composables,
  shared: SharedPlans,
  { state, isScriptSetup }: { state: Plan['stateStyle']; isScriptSetup: boolean },
): BuiltPlan {
  const { merged, view } = decision.facts
  const plan = new Builder(
    shared,
    shared.filePlanOf(merged.host.file),
    merged.host,
    [decision],
    decision.needsReactiveState ? 'reactive' : state,
    undefined,
    isScriptSetup,
  )
  const calls = addUnits(plan, merged.unreadable.length ? [] : callsOf(merged.mixins, composables), shared)
  for (const item of decision.startsWithData ? plan.items : []) if (item.phase === 'data') item.phase = 'input'
  for (const call of calls) call.findArguments()
  applyRenames(plan, decision)
  publishData(plan, decision)
  redirectReads(decision, shared)
  // A member that nothing reads is still declared.
  const isUnread = (member: Member): boolean =>
    member.model === merged.host &&
    !plan.accesses.has(member) &&
    !hasReservedPrefix(member.name) &&
    !plan.render &&
    !hasRefNamed(member.name)
  const hasRefNamed = (name: string): boolean =>
    !!view.template?.elements.some(({ attributes }) => attributes.get('ref')?.value === name)
  // The variables of `<script setup>` are its members, so it only takes from its composables what is wanted.
  const isPassedOn = isScriptSetup || plan.render ? isWanted : isReturned
  const members = new Set(
    [...merged.members.values()].filter(
      (member) =>
        decision.moves(member.unit) &&
        !isOnlyPublished(plan, member) &&
        !plan.calledInPlace.has(member.name) &&
        !plan.leftInRest.has(member) &&
        (member.kind === 'setup' || isPassedOn(decision, member.name) || isUnread(member)),
    ),
  )
  const spreads = !isScriptSetup ? passOnInBulk(plan, members, ({ name }) => decision.aliases.has(name)) : []
  const exposed = expose(plan, members)
  for (const call of calls) call.declare(shared)
  orderByMixins(plan)
  if (decision.startsLate) startLate(plan, decision)
  typeInstance(plan)
  return { plan, exposed, spreads: [...plan.rests, ...spreads] }
}

export function buildComposable(composable: Composable, shared: SharedPlans): BuiltPlan {
  const plan = new Builder(
    shared,
    shared.filePlanOf(composable.model.file),
    composable.model,
    composable.hosts,
    'ref',
    composable,
  )
  const calls = addUnits(plan, composable.composed, shared)
  for (const call of calls) call.findArguments()
  const exposed = expose(
    plan,
    [...composable.returns].map((name) => composable.members.of(name)),
  )
  for (const call of calls) call.declare(shared)
  orderByMixins(plan)
  typeInstance(plan)
  const exports = shared.exportsByMixin.of(composable.model)
  if (!composable.existing) exports.context = [...(plan.props ? ['props'] : []), ...plan.context.keys()]
  exports.usesInstance = plan.instanceReasons.size > 0 || plan.calls.some((call) => call.exports.usesInstance)
  exports.bypassed = new Set([...plan.bypassed, ...plan.calls.flatMap((call) => [...call.exports.bypassed])])
  return { plan, exposed, spreads: [] }
}
