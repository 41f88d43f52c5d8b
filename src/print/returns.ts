import type { BuiltPlan, Exposed } from '../plan/build.js'
import { js, object, pair, quoted, statement, type Code } from '../plan/code.js'
import { livesInState, stateName } from '../plan/declarations.js'
import type { TemplateRef } from '../plan/items.js'
import type { Plan } from '../plan/plan.js'
import { hasReservedPrefix } from '../syntax/names.js'

const KIND_ORDER = ['setup', 'inject', 'data', 'computed', 'method']

function exposedValue(plan: Plan, { access, member }: Exposed): Code {
  const mayBeObject = member.shape !== 'ref' && (member.kind === 'inject' || member.kind === 'computed')
  if (mayBeObject && !plan.composable && !plan.caps.leavesReturnedObjects)
    return js`${plan.vue('computed')}(() => ${access.value})`
  return access.name ?? js`${plan.vue('toRef')}(${access.owner!}, ${quoted(member.name)})`
}

export const inDeclarationOrder = (plan: Plan, exposed: readonly Exposed[]): Exposed[] => {
  const rank = ({ member }: Exposed): number => (member.model === plan.model ? KIND_ORDER.indexOf(member.kind) : 0.5)
  return exposed.toSorted((a, b) => rank(a) - rank(b))
}

/** `...toRefs(state)` passes on every key, so all of them have to be fit for the instance. */
function isSpreadable(plan: Plan, owner: Code, exposed: readonly Exposed[]): boolean {
  if (owner !== plan.once('state', () => undefined as Code | undefined)) return true
  const keys = plan.model.members.filter((member) => livesInState(plan, member) && plan.moves(member.unit))
  const refs = new Set(
    [...(plan.view?.template?.elements.map(({ attributes }) => attributes.get('ref')?.value) ?? [])].map(
      (ref) => plan.host.refRenames.get(ref ?? '') ?? ref,
    ),
  )
  const isClean = keys.every(
    (member) =>
      !hasReservedPrefix(member.name) &&
      !refs.has(member.name) &&
      !plan.host.aliases.has(member.name) &&
      plan.memberNamed(member.name) === member,
  )
  return !plan.composable && isClean && exposed.some(({ access }) => access.owner === stateName(plan))
}

/** A member whose own name a template ref has is returned under another, and put on the instance under its own. */
export function exposeRenamed({ plan, exposed }: BuiltPlan): void {
  const entries = exposed
    .filter(({ member }) => plan.host.needsExpose.has(member.name))
    .map((item) => pair(item.member.name, exposedValue(plan, item)))
  if (entries.length) plan.add('end', statement(js`${plan.fromContext('expose')}(${object(entries, 30)})`))
}

/** The entries of the object that setup, or a composable, returns. */
export function returnedEntries({ plan, exposed, spreads }: BuiltPlan): Code[] {
  const owners = new Set(
    exposed
      .flatMap(({ access }) => (access.name ? [] : access.owner ? [access.owner] : []))
      .filter((owner, index, all) => all.indexOf(owner) === index && isSpreadable(plan, owner, exposed)),
  )
  const printed = new Set<Code>()
  const entries = inDeclarationOrder(plan, exposed).flatMap((item): Code[] => {
    const { owner } = item.access
    if (!owner || !owners.has(owner)) return [pair(item.key, exposedValue(plan, item))]
    return printed.has(owner) ? [] : (printed.add(owner), [js`...${plan.vue('toRefs')}(${owner})`])
  })
  const refs = [...plan.templateRefs.values()].map(({ key, name }) => pair(key, name))
  return [...spreads.map((name) => js`...${name}`), ...refs, ...entries, ...plan.templateNames, ...plan.unknownReturns]
}

export const returnStatement = (entries: readonly Code[]): Code => statement(js`return ${object(entries, 30)}`)

export function plainTemplateRef(plan: Plan, { name, type, startsUndefined }: TemplateRef): Code {
  const typeArgument = !type
    ? ''
    : startsUndefined || type === 'unknown' || type === 'any'
      ? js`<${type}>`
      : js`<${type} | null>`
  return statement(js`const ${name} = ${plan.vue('ref')}${typeArgument}(${startsUndefined ? '' : 'null'})`)
}
