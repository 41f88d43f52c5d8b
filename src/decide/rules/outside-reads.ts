// What other code reads of this component's `$data` and options.
import type { Member } from '../../component/model.js'
import { patternOf } from '../../facts/access.js'
import { backedBy, where } from '../../findings/evidence.js'
import { through, type Touch } from '../../graph/access-set.js'
import { STATEFUL_OPTIONS } from '../../source/option-names.js'
import { matches } from '../../syntax/patterns.js'
import { isPrimitive } from '../../syntax/values.js'
import { keep, keepFor, keepMember, needExpose, refuse, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { mayExpose } from '../instance-names.js'
import { mayFindMixin } from '../sought-mixins.js'

/**
 * A constant such as `_isField: true`, by which other components know this one. On Vue 2 it can be put into `$data`
 * at `hook:created`. Vue 3 has no public way to add to `$data`, and no hook that also runs on a server.
 */
function canPublish({ facts: { caps, merged } }: Decision, { name, value }: Member): boolean {
  return caps.hookEvents && name[0] === '_' && !!value && isPrimitive(value) && !merged.written.has(name)
}

const KIND_OF_OPTION: Record<string, string> = { methods: 'method', computed: 'computed' }

/** An option that others read has to stay. */
function* checkOptionReads(decision: Decision): Conclusions {
  const { merged, reach } = decision.facts
  const isHit = ({ row }: Touch): boolean => {
    const [option = '', key] = [row.option, patternOf(row)]
    if (option === 'mixins' && !mayFindMixin(decision.facts, row)) return false
    return key && KIND_OF_OPTION[option]
      ? [...merged.members.values()].some(({ name, kind }) => kind === KIND_OF_OPTION[option] && matches(key, name))
      : STATEFUL_OPTIONS.has(option) && decision.optionNames.has(option)
  }
  const hits = reach.innerReads.filter(isHit)
  const option = hits[0]?.row.option
  if (option)
    yield refuse(
      'options-read',
      merged.host,
      merged.host.options.get(option)?.entry ?? merged.host.definition.object,
      `Other code may read \`$options.${option}\` of this component.`,
      { related: hits },
    )
  const filterReads = reach.innerReads.filter(({ row }) => row.option === 'filters')
  for (const unit of where(filterReads.length, merged.units))
    if (unit.kind === 'filter')
      yield keepFor(filterReads, unit, 'filter-kept', 'Other code may read the filters through `$options.filters`.')
}

/** In production, Vue 3 makes methods, computeds and injections own properties of the instance, and not what setup returns. */
function* checkOwnTests(decision: Decision): Conclusions {
  const { merged, reach, names, caps } = decision.facts
  const forAnyKey = reach.anyReads.filter(({ row }) => row.isOwnTest)
  for (const member of merged.members.values()) {
    const { name, kind } = member
    // Vue 2 keeps a computed on the prototype, and what setup returns on the instance itself.
    if (caps.hasInternalInstance ? kind === 'data' || kind === 'setup' : kind !== 'computed') continue
    const tests = where(kind === 'method', names.find('own-test', name))
    const ways = [
      ...reach.seen(name).filter(({ row }) => row.isOwnTest),
      ...where(kind !== 'prop', forAnyKey),
      ...through(tests, backedBy(reach.escapes, tests)),
    ]
    if (!ways.length) continue
    const message = `Other code may test for \`${name}\` with \`hasOwnProperty\`, which answers differently for what setup returns.`
    // What `defineExpose` holds is an own property.
    if (kind !== 'prop' && caps.hasInternalInstance && mayExpose(decision) && !reach.readsOnProxy(name).length)
      yield needExpose(member, 'options-read', message, ways)
    else yield* keepMember(member, 'options-read', message, ways)
  }
}

function* checkContextReads({ facts: { merged, reach, caps } }: Decision): Conclusions {
  for (const member of caps.hasInternalInstance ? merged.members.values() : []) {
    const { name, kind } = member
    const reads = reach.readsOnContext(name)
    const isRead = reads.length > 0 || merged.uses.get(name)?.some(({ isOnContext }) => isOnContext)
    if (isRead && (kind === 'method' || kind === 'computed' || kind === 'inject'))
      yield* keepMember(
        member,
        'options-read',
        `Code may read \`${name}\` on the instance's \`ctx\`, which in production lacks what setup returns.`,
        reads,
      )
  }
}

/** Data that others find through `$data` has to stay there. */
export function* checkOutsideReads(decision: Decision): Conclusions {
  const { merged, reach, caps, editableUsers } = decision.facts
  const reads = reach.innerReads.filter(({ row }) => row.part === 'data')
  const readsOf = (name: string): Touch[] => reads.filter(({ row }) => matches(patternOf(row), name))
  const plugins = decision.pluginEffects
  yield* checkOptionReads(decision)
  yield* checkOwnTests(decision)
  yield* checkContextReads(decision)
  const whole = reads.filter(({ row }) => caps.rebindsFunctions && !patternOf(row))
  if (whole.length)
    yield refuse(
      'data-read-outside',
      merged.host,
      merged.host.definition.object,
      'Other code reads all of `$data`, to which Vue 2.6 adds what setup returns.',
      { related: whole },
    )
  for (const unit of merged.units.filter(({ kind, isDropped }) => kind === 'data' && isDropped))
    if (readsOf(unit.label).length || plugins.some(({ ownsData }) => ownsData.includes('*')))
      yield keepFor(
        readsOf(unit.label),
        unit,
        'data-read-outside',
        `Other code may read \`${unit.label}\` through this component's \`$data\`.`,
      )
  for (const member of merged.parts.flatMap(({ members }) => members)) {
    const { name, kind, unit, node } = member
    if (kind !== 'data' || !unit) continue
    const all = readsOf(name)
    const hits = all.filter(({ row, path }) => !row.spelledAt || !editableUsers.has(path))
    if (!hits.length) for (const { row } of all) yield { kind: 'redirectedReads', read: row }
    const plugin = plugins.find(({ ownsData }) => ownsData.includes(name) || ownsData.includes('*'))
    if (hits.length && !hits.some(({ row }) => row.mode === 'write') && canPublish(decision, member))
      yield { kind: 'publishedData', name }
    else if (hits.length)
      yield keep(unit, 'data-read-outside', `Other code reads \`${name}\` through this component's \`$data\`.`, node, {
        related: hits,
      })
    else if (plugin)
      yield keep(
        unit,
        'plugin-data',
        `The \`${plugin.option.name}\` option ${plugin.isUnknown ? 'belongs to no known plugin, and may fill' : 'fills'} \`${name}\` through \`$data\`.`,
        node,
      )
  }
}
