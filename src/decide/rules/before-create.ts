// On Vue 2 `beforeCreate` runs before props and injections exist, and setup runs after.
import type { Member, ThisUse, Unit } from '../../component/model.js'
import { where } from '../../findings/evidence.js'
import { consumerOf, findValue, isFunction } from '../../syntax/ast.js'
import { soleResult } from '../../syntax/functions.js'
import { hasReservedPrefix } from '../../syntax/names.js'
import { isInert } from '../../syntax/values.js'
import { keep, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { isCreationHook } from '../mixins/merged-component.js'

/** `this.$store`, which Vuex has set by then, or a write to a field that nothing declares. */
function needsNoState({ facts: { merged, globals } }: Decision, use: ThisUse): boolean {
  const { kind, name, node } = use
  if (kind !== 'member' || use.isIndirect || use.isViaData || merged.members.has(name) || globals.members.has(name))
    return false
  if (name === '$store') return !use.isWrite
  const write = consumerOf(node)
  const isSet = use.isWrite && write?.type === 'AssignmentExpression' && write.operator === '='
  return isSet && !hasReservedPrefix(name) && !globals.properties.has(name)
}

/** Whether code that ran after the hook would run before it, and may see what the hook does. */
function isOvertaken({ facts: { merged, globals } }: Decision, hook: Unit): boolean {
  const mayRunCode = (prop: Member): boolean =>
    ['default', 'validator'].some((key) => {
      const value = findValue(prop.value, key)
      return !!value && !isInert(isFunction(value) ? (soleResult(value) ?? value.body) : value)
    })
  return (
    hook.model !== merged.host ||
    globals.isOpaque ||
    merged.parts.some(
      ({ options, members, hasUnknownMembers }) =>
        options.has('inject') ||
        options.has('setup') ||
        hasUnknownMembers ||
        members.some((member) => member.kind === 'prop' && mayRunCode(member)),
    ) ||
    !!merged.host.file.setupScript
  )
}

export function* checkBeforeCreate(decision: Decision): Conclusions {
  const { merged, caps } = decision.facts
  for (const unit of where(caps.beforeCreateRunsFirst, merged.units)) {
    if (!isCreationHook(unit, 'beforeCreate')) continue
    const wouldDiffer = unit.uses.length
      ? !unit.uses.every((use) => needsNoState(decision, use)) || isOvertaken(decision, unit)
      : unit.model.options.has('inject')
    if (wouldDiffer)
      yield keep(
        unit,
        'before-create',
        'On Vue 2, `beforeCreate` runs before props and injections exist, and setup runs after.',
      )
  }
}
