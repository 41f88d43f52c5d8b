import type { Member } from '../component/model.js'
import { rangeOf, type Node } from '../syntax/ast.js'
import { camelCase, capitalize } from '../syntax/names.js'
import { isInert, isPure, literalType } from '../syntax/values.js'
import { block, js, pair, statement, type Code, type Name } from './code.js'
import { isConstant, isFixed } from './fixed-data.js'
import type { Item, Phase, StateDeclaration } from './items.js'
import type { Plan } from './plan.js'

type Form =
  { value: Code; type?: Code; declaration?: undefined } | { declaration: (name: Code) => Code; type?: undefined }

const PHASE_OF_KIND: Record<Member['kind'], Phase> = {
  data: 'data',
  computed: 'computed',
  method: 'bound',
  inject: 'inject',
  setup: 'setup',
  prop: 'data',
}

/** The items that declare each member, so that a composable's inputs can move ahead of it. */
export const declarationsOf = (plan: Plan): Map<Member, Item> => plan.once('declarations', () => new Map())

/** The parameter through which a host replaces a member of the composable. */
export const overrideName = (plan: Plan, name: string): Name =>
  plan.once(`override ${name}`, () => plan.name(`${camelCase(name)}Override`))

export function declareMember(plan: Plan, member: Member, form: Form, origin: Node): void {
  const name = plan.nameOf(member)
  const phase = PHASE_OF_KIND[member.kind]
  if (plan.composable?.parameters.has(member.name)) {
    const fallback =
      form.declaration || !(member.kind !== 'data' || isPure(member.value))
        ? plan.name(`default${capitalize(camelCase(member.name))}`)
        : undefined
    if (fallback)
      plan.add(
        form.declaration ? 'method' : phase,
        form.declaration ? form.declaration(fallback) : statement(js`const ${fallback} = ${form.value}`),
        origin,
      )
    const value = js`${overrideName(plan, member.name)} ${plan.caps.modernSyntax ? '??' : '||'} ${fallback ?? (form as { value: Code }).value}`
    const item = plan.add(phase, statement(js`const ${name} = ${value}`), fallback ? undefined : origin)
    item.onlyPicks = !!form.declaration
    return
  }
  const isReassigned =
    member.kind === 'method' &&
    plan.host.facts.merged.written.has(member.name) &&
    !plan.host.replaceable.has(member.name)
  if (form.declaration && !isReassigned) return void plan.add('method', form.declaration(name), origin)
  const code = statement(
    js`${isReassigned ? 'let' : 'const'} ${name}${form.type ? js`: ${form.type}` : ''} = ${form.declaration ? form.declaration('') : form.value}`,
  )
  declarationsOf(plan).set(member, plan.add(phase, code, origin))
}

/** Published data that none of the component's own code reads needs no variable. */
export function isOnlyPublished(plan: Plan, { name, model, value }: Member): boolean {
  const { publishedData, needed, facts } = plan.host
  return (
    !plan.composable &&
    model === plan.model &&
    publishedData.has(name) &&
    isInert(value) &&
    !needed.has(name) &&
    !facts.merged.uses.has(name)
  )
}

/** The one reactive object, under `--state reactive` or where data is built at run time. */
export const stateName = (plan: Plan): Name =>
  plan.once('state', () => plan.name('state', 'localState', 'componentState'))

export const livesInState = (plan: Plan, member: Member): boolean =>
  member.kind === 'data' &&
  !isConstant(plan, member) &&
  !isOnlyPublished(plan, member) &&
  (!member.value || (plan.stateStyle === 'reactive' && !plan.composable))

export function declareState(
  plan: Plan,
  member: Member,
  { origin, value, type, asWritten, whole }: StateDeclaration,
): void {
  if (isConstant(plan, member) || isOnlyPublished(plan, member)) return
  // The annotation keeps TypeScript from taking the literal for the type.
  const annotation = type ?? literalType(member.value)
  if (isFixed(plan, member))
    return void plan.add(
      'data',
      statement(
        js`const ${plan.nameOf(member)}${plan.isTypeScript && annotation ? js`: ${annotation}` : ''} = ${value}`,
      ),
      origin,
    )
  if (!livesInState(plan, member))
    return declareMember(plan, member, { value: js`${plan.vue('ref')}${type ? js`<${type}>` : ''}(${value})` }, origin)
  const { owner, group } = plan.once('state item', () => {
    const item = plan.add('data', '')
    const isAllData = plan.model.units.every((unit) => unit.kind !== 'data' || plan.moves(unit))
    const wrap = (body: Code): Code =>
      statement(
        js`const ${stateName(plan)} = ${plan.vue('reactive')}${whole && isAllData ? js`<${whole}>` : ''}(${block(body)})`,
      )
    item.group = { items: [], wrap }
    return { owner: item, group: item.group }
  })
  group.items.push({ phase: 'data', code: pair(member.name, asWritten), origin: rangeOf(origin), isEntry: true })
  declarationsOf(plan).set(member, owner)
}

export function declareStateObject(plan: Plan, members: readonly Member[], value: Code, origin: Node): void {
  const item = plan.add('data', statement(js`const ${stateName(plan)} = ${plan.vue('reactive')}(${value})`), origin)
  for (const member of members) declarationsOf(plan).set(member, item)
}
