import type { Member, ThisUse } from '../component/model.js'
import { shownConstant, soleAssignment } from '../decide/fixed-fields.js'
import { outranks } from '../decide/mixins/merged-component.js'
import { callOf, isFunction, parentOf, some } from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { enclosingFunction } from '../syntax/functions.js'
import { camelCase } from '../syntax/names.js'
import type { Binding } from '../syntax/place.js'
import { bindingOf } from '../syntax/scopes.js'
import { statementRemoval } from '../syntax/statements.js'
import { dot, js, Name, quoted, slice, statement, type Code } from './code.js'
import { livesInState, stateName } from './declarations.js'
import { isConstant, isFixed } from './fixed-data.js'

import type { Accessor } from './items.js'
import type { Plan } from './plan.js'

export function throughVariable(plan: Plan, name: Name, shape: Member['shape']): Accessor {
  if (shape === 'ref') return { value: js`${name}.value`, ref: name, name }
  if (shape === 'plain') return { value: name, name }
  return { value: js`${plan.vue('unref')}(${name})`, name }
}

const throughObject = (owner: Code, key: string): Accessor => ({ value: dot(owner, key), owner })

export function throughInstance(
  plan: Plan,
  { name, node, isViaData }: Pick<ThisUse, 'name' | 'node' | 'isViaData'>,
): Accessor {
  const instance = plan.instance(node, `\`${isViaData ? '$data' : name}\``)
  return { value: dot(isViaData ? js`${instance}.$data` : instance, name), instance }
}

/** The variable for a composable's parameter. */
export const parameterName = (plan: Plan, name: string): Name =>
  plan.once(`parameter ${name}`, () => plan.memberName(name, 'Param'))

/** `if (!name) throw …` beside the declaration. */
const isCheckedToExist = ({ references, scope }: Binding): boolean =>
  references.some((reference) => {
    const test = parentOf(reference)
    const check = test?.type === 'UnaryExpression' && test.operator === '!' ? parentOf(test) : undefined
    return (
      check?.type === 'IfStatement' &&
      enclosingFunction(check) === (isFunction(scope.owner) ? scope.owner : parentOf(scope.owner)) &&
      some(check.consequent, ({ type }) => type === 'ThrowStatement')
    )
  })

function ownAccess(plan: Plan, member: Member): Accessor {
  const constant = isConstant(plan, member) && bindingOf(member.value)
  if (constant) return throughVariable(plan, shareBinding(plan, member, constant), 'plain')
  if (livesInState(plan, member)) return throughObject(stateName(plan), member.name)
  const variable = plan.existingVariable(member)
  if (!variable) return throughVariable(plan, plan.nameOf(member), isFixed(plan, member) ? 'plain' : member.shape)
  if (member.isKeyOfVariable) return throughObject(plan.filePlan.nameOf(variable), member.name)
  const access = throughVariable(plan, shareBinding(plan, member, variable), member.shape)
  // TypeScript forgets such a check inside a function declaration.
  return plan.isTypeScript && member.shape !== 'ref' && isCheckedToExist(variable)
    ? { ...access, value: js`${access.value}!` }
    : access
}

function shareBinding(plan: Plan, member: Member, binding: Binding): Name {
  const name = plan.filePlan.nameOf(binding)
  if (binding.name === member.name) plan.variables.push({ name, role: 'member', key: member.name, binding })
  return name
}

/** A member of the component or of one of its composables. Gives nothing for one that stays on the instance. */
export function accessMember(plan: Plan, member: Member): Accessor | undefined {
  if (member.kind === 'prop') {
    const isHidden = plan.hosts.some(({ facts }) =>
      outranks(plan.caps, facts.globals.members.get(member.name)?.kind ?? 'prop', 'prop'),
    )
    return isHidden ? undefined : throughObject(plan.propsObject(), member.name)
  }
  return plan.moves(member.unit) ? accessMoved(plan, member) : undefined
}

export const accessMoved = (plan: Plan, member: Member): Accessor =>
  getOrAdd(plan.accesses, member, () => {
    const call =
      member.model === plan.model
        ? undefined
        : plan.calls.findLast(({ composable }) => composable.members.get(member.name) === member)
    return call ? call.take(member) : ownAccess(plan, member)
  })

function accessField(plan: Plan, use: ThisUse): Accessor {
  return plan.once(`field ${use.name}`, () => {
    const fixed = plan.composable ? undefined : soleAssignment(plan.host, use.name)
    if (fixed) {
      const { text, ...range } = statementRemoval(plan.file.text, fixed.statement)
      plan.edits.push({ ...range, code: text })
      plan.rewritten.push(fixed.statement)
    }
    const shown = fixed && shownConstant(plan.host, use.name)
    if (shown) {
      const own = plan.filePlan.nameOf(shown)
      plan.templateNames.push(own)
      return { value: own, name: own }
    }
    const name = new Name(use.name.startsWith('$') ? camelCase(use.name) : use.name, [`${camelCase(use.name)}Value`])
    plan.variables.push({ name, role: 'generated', key: use.name })
    // The cast that let the original compile gives the variable its type.
    const cast = parentOf(use.self)
    const type =
      cast?.type === 'TSAsExpression'
        ? cast.typeAnnotation.type === 'TSAnyKeyword'
          ? slice(cast.typeAnnotation)
          : js`(${slice(cast.typeAnnotation)})[${quoted(use.name)}]`
        : plan.declaredType(use.name)
    const annotation = type ? js`: ${type}` : ''
    plan.add(
      'field',
      statement(
        fixed ? js`const ${name}${annotation} = ${slice(fixed.value, fixed.statement)}` : js`let ${name}${annotation}`,
      ),
    )
    return { value: name, name }
  })
}

/** What a composable was given for the name, or what it or the component declares. */
export function accessDeclared(plan: Plan, name: string): Accessor | undefined {
  if (!plan.composable && plan.host.readOnInstance.has(name)) return undefined
  const parameter = plan.composable?.parameters.get(name)
  if (parameter && !parameter.isOverride)
    return throughVariable(plan, parameterName(plan, name), parameter.kind === 'ref' ? 'ref' : 'plain')
  if (plan.composable?.hostProps.has(name)) return throughObject(plan.propsObject(), name)
  const member = plan.memberNamed(name)
  return member && accessMember(plan, member)
}

/** `idiom` gives the Composition API's own form of a property that is no member. */
export function accessFor(plan: Plan, use: ThisUse, idiom: () => Accessor | undefined): Accessor {
  const { name } = use
  const member = plan.memberNamed(name)
  const isGiven = !!plan.composable?.parameters.has(name)
  if (use.isViaData && member?.kind !== 'data' && !isGiven) return throughInstance(plan, use)
  if (plan.hosts.some((host) => host.staysOnInstance(use))) return throughInstance(plan, use)
  // On Vue 3 this throws, and only the instance goes on doing so.
  if (
    use.isWrite &&
    !plan.caps.writableProps &&
    !isGiven &&
    (member?.kind === 'prop' || plan.composable?.hostProps.has(name))
  )
    return throughInstance(plan, use)
  // The default of this prop reads `this`, which a call on `props` would not give it.
  if (
    member?.kind === 'prop' &&
    callOf(use.node) &&
    member.model.units.some(({ option, label }) => option.name === 'props' && label === name)
  )
    return throughInstance(plan, use)
  const declared = accessDeclared(plan, name)
  if (declared || member) return declared ?? throughInstance(plan, use)
  if (plan.hosts.every(({ fields }) => fields.get(name) === plan.model)) return accessField(plan, use)
  const own = idiom()
  if (own && !own.readsInstance) plan.bypassed.add(name)
  return own ?? throughInstance(plan, use)
}
