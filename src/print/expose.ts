import type { Member } from '../component/model.js'
import type { BuiltPlan } from '../plan/build.js'
import { js, object, pair, quoted, statement } from '../plan/code.js'
import type { Plan } from '../plan/plan.js'
import { hasReservedPrefix } from '../syntax/names.js'
import { inDeclarationOrder } from './returns.js'
import type { TemplateBindings } from './template-bindings.js'

/** What its composables read on the instance, because one of their hosts needs it there. */
export const readForOtherHosts = ({ calls }: Plan): string[] =>
  calls.flatMap(({ composable: { tree, hosts } }) =>
    [...tree]
      .flatMap(({ units }) => units.flatMap(({ uses }) => uses))
      .flatMap((use) => (hosts.some((host) => host.staysOnInstance(use)) ? [use.name] : [])),
  )

/** The keys that code outside the component may read on it. */
export function keysToExpose({ plan, exposed }: BuiltPlan): Set<string> {
  const decision = plan.host
  const { reach, readOutside, merged } = decision.facts
  if (plan.file.setupScript) return new Set()
  const isOpen = reach.openings.length > 0 || !!decision.openedBy
  const onInstance = new Set([...decision.neededOnThis.keys(), ...readForOtherHosts(plan)])
  const isWanted = (name: string): boolean =>
    onInstance.has(name) ||
    (isOpen && !hasReservedPrefix(name)) ||
    readOutside.has(name) ||
    merged.parts.some(({ readFromOutside }) => readFromOutside.includes(name))
  return new Set(exposed.filter(({ member }) => isWanted(member.name)).map(({ key }) => key))
}

export function propsToExpose({ host, caps, file }: Plan): Member[] {
  const { reach, readBeyondSpecs, merged } = host.facts
  const props =
    caps.closedInstanceHidesProps && !file.setupScript
      ? [...merged.members.values()].filter(({ kind }) => kind === 'prop')
      : []
  return props.filter(({ name }) => reach.openings.length || readBeyondSpecs.has(name))
}

export function addExpose(built: BuiltPlan, keys: ReadonlySet<string>, { variables }: TemplateBindings): void {
  const { plan, exposed } = built
  const read = propsToExpose(plan)
  const forProps =
    read.length > 2
      ? [js`...${plan.vue('toRefs')}(${plan.propsObject()})`]
      : read.map(({ name }) => pair(name, js`${plan.vue('toRef')}(${plan.propsObject()}, ${quoted(name)})`))
  const entries = [
    ...forProps,
    ...inDeclarationOrder(plan, exposed)
      .filter(({ key }) => keys.has(key))
      .map(({ key, member }) => pair(plan.host.needsExpose.has(member.name) ? member.name : key, variables.of(key))),
  ]
  if (entries.length) plan.add('end', statement(js`defineExpose(${object(entries, 30)})`))
}
