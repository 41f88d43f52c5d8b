import type { Member, Unit, ThisUse } from '../../component/model.js'
import { ownTestKey } from '../../facts/callees.js'
import { optionReads } from '../../facts/inner-reads.js'
import { findSignal } from '../../graph/signals.js'
import { DATA_AS_KEY } from '../../graph/vue-signals.js'
import { searchOutsideComments } from '../../source/file.js'
import { STATEFUL_OPTIONS } from '../../source/option-names.js'
import {
  accessOn,
  callTaking,
  consumerOf,
  isMember,
  propertyName,
  start,
  stringValue,
  unwrap,
} from '../../syntax/ast.js'
import { words } from '../../syntax/names.js'
import { keep, refuse, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'

function* checkWrite(decision: Decision, writer: Unit, use: ThisUse, member: Member): Conclusions {
  const { parts, host } = decision.facts.merged
  const reassigned = (message: string): Conclusions =>
    member.unit ? [keep(member.unit, 'member-reassigned', message)] : []
  if (consumerOf(use.node)?.type === 'UnaryExpression')
    yield* reassigned(`\`${use.name}\` is deleted from the instance.`)
  else if (member.kind === 'inject' && member.shape !== 'ref')
    yield* reassigned(`The injection \`${use.name}\` is assigned to.`)
  else if (member.kind === 'method' && parts.length > 1 && !decision.replaceable.has(use.name)) {
    yield* reassigned(`The method \`${use.name}\` is replaced at run time.`)
    // A composable gets the method as a parameter, and a write to that would reach nobody else.
    if (writer.model !== host)
      yield keep(writer, 'member-reassigned', `${writer.label} replaces the method \`${use.name}\`.`, use.node)
  }
}

/** Where Vue keeps the state of the options, and its own parts that hold none of it. */
const STATE_HOLDERS = words(
  '_data _computedWatchers _watchers _watcher _setupState _self _renderProxy _provided _scope',
)
const HARMLESS_INTERNALS = words(
  'uid appContext vnode subTree slots attrs props parent root isMounted isUnmounted isDeactivated emit update provides',
)

function isInternal({ name, node }: ThisUse, isVue3: boolean): boolean {
  return isVue3
    ? (name === '$' || name === '_') && !HARMLESS_INTERNALS.has(propertyName(accessOn(node)) ?? '')
    : STATE_HOLDERS.has(name)
}

/** `$data` and `$options.data` hold the data of all the component's parts, and setup's state only its own. */
function* checkReset(decision: Decision, unit: Unit, { node }: ThisUse): Conclusions {
  const { merged, globals, reach } = decision.facts
  const data = merged.units.filter(({ kind }) => kind === 'data')
  const isShared =
    globals.isOpaque ||
    [...globals.members.values()].some(({ kind }) => kind === 'data') ||
    decision.pluginEffects.some(({ ownsData }) => ownsData.length) ||
    reach.users.some(({ kind }) => kind === 'mixin')
  if (isShared || unit.model !== merged.host || data.some(({ model }) => model !== merged.host))
    yield refuse('data-reset', unit.model, node, 'This also resets the data of a mixin, of a host or of a plugin.')
  else if (![unit, ...data].every((other) => decision.moves(other)))
    yield refuse(
      'data-reset',
      unit.model,
      node,
      'This reset and the data have to move together, and one of them stays.',
    )
}

/** `Object.hasOwn(this.$data, 'name')`, where the data has no such key before or after. */
function asksForOtherKey({ facts: { merged } }: Decision, { node }: ThisUse): boolean {
  const call = callTaking(node)
  const key = call && stringValue(ownTestKey(call))
  return (
    key !== undefined &&
    !merged.units.some(({ kind, label }) => kind === 'data' && label === key) &&
    merged.members.get(key)?.kind !== 'data'
  )
}

function* checkUse(decision: Decision, unit: Unit, use: ThisUse, hasData: boolean): Conclusions {
  const { merged, caps } = decision.facts
  const { name, node, isViaData } = use
  const member = merged.members.get(name)
  const { option = '' } = use
  const isHiddenData =
    member?.kind === 'data' && !isViaData && (name[0] === '$' || (name[0] === '_' && !caps.underscoreData))
  if (use.reset) yield* checkReset(decision, unit, use)
  else if (isViaData && caps.hasInternalInstance && isMember(node) && propertyName(unwrap(node.object)) === '_data')
    yield refuse('data-reset', unit.model, node, 'Vue 3 has no `_data`. Use `$data`.')
  else if (
    hasData &&
    ((name === '$data' && !asksForOtherKey(decision, use)) ||
      (use.kind === 'dynamic' && findSignal(decision.facts, DATA_AS_KEY).some(({ doubt }) => !doubt)))
  )
    yield refuse(
      'data-reset',
      unit.model,
      node,
      '`$data` is read as a whole, and no longer holds what moves into setup.',
    )
  else if (
    !member &&
    isInternal(use, caps.hasInternalInstance) &&
    !decision.facts.globals.properties.has(name) &&
    !merged.written.has(name)
  )
    yield refuse(
      'data-reset',
      unit.model,
      node,
      `\`${name}\` is a part of Vue's instance that no longer holds what moves into setup.`,
    )
  else if (STATEFUL_OPTIONS.has(option)) {
    yield refuse(
      option === 'data' ? 'data-reset' : 'options-read',
      unit.model,
      node,
      `\`$options.${option}\` is gone once the option moves into setup.`,
    )
  } else if (option === 'filters') {
    for (const filter of merged.units)
      if (filter.kind === 'filter')
        yield keep(filter, 'filter-kept', 'The filters are read through `$options.filters`.')
  } else if (!member?.unit || use.kind !== 'member') return
  else if (isViaData && (use.isIndirect || !decision.moves(unit))) {
    yield keep(member.unit, 'data-read-outside', `\`${name}\` is read through \`$data\` by code that does not move.`)
  } else if (isHiddenData)
    yield keep(member.unit, 'reserved-name', `\`this.${name}\` and \`this.$data.${name}\` are two different things.`)
  else if (use.isWrite) yield* checkWrite(decision, unit, use, member)
}

/** A unit that needs all the state in setup stays with any data that does. */
export function* checkWholeSetup(decision: Decision): Conclusions {
  const { units } = decision.facts.merged
  const whole = units.find(({ needsWholeSetup }) => needsWholeSetup)
  if (whole && units.some((unit) => (unit === whole || unit.kind === 'data') && !decision.moves(unit)))
    yield refuse(
      'plugin-data',
      whole.model,
      whole.entry,
      `${whole.label} and the data have to move together, and one of them stays.`,
    )
}

/** Code that depends on where Vue keeps the options' state. */
export function* checkInstanceInternals(decision: Decision): Conclusions {
  const { merged, view } = decision.facts
  const hasData = merged.units.some(({ kind }) => kind === 'data')
  for (const unit of merged.units) for (const use of unit.uses) yield* checkUse(decision, unit, use, hasData)
  const read = view.reads.find(({ name, node }) =>
    name === '$options'
      ? optionReads(node).some(({ option = '' }) => STATEFUL_OPTIONS.has(option))
      : hasData && (name === '$data' || name === '_data'),
  )
  const spelled = view.isOpaque && hasData ? searchOutsideComments(view.file, /(?<!this\.)\$data\b/g) : -1
  if (spelled >= 0)
    yield {
      kind: 'refusal',
      diagnostic: {
        code: 'data-reset',
        path: view.file.path,
        at: spelled,
        message: 'The template cannot be read, and may use `$data`.',
      },
    }
  const at = read && view.template?.isEditable ? start(read.node) : 0
  if (read)
    yield {
      kind: 'refusal',
      diagnostic: {
        code: read.name === '$options' ? 'options-read' : 'data-reset',
        path: view.file.path,
        at,
        message: `The template reads \`${read.name}\`, which no longer holds what moves into setup.`,
      },
    }
}
