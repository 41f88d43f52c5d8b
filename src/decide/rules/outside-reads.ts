// What other code reads of this component's `$data` and options.
import type { Member } from '../../component/model.js'
import type { InnerRead } from '../../facts/inner-reads.js'
import { STATEFUL_OPTIONS } from '../../source/option-names.js'
import { start } from '../../syntax/ast.js'
import { matches } from '../../syntax/patterns.js'
import { isPrimitive } from '../../syntax/values.js'
import { keep, refuse, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { readsData } from '../globals/globals.js'

/**
 * A constant such as `_isField: true`, by which other components know this one. On Vue 2 it can be put into `$data`
 * at `hook:created`. Vue 3 has no public way to add to `$data`, and no hook that also runs on a server.
 */
function canPublish({ facts: { caps, merged } }: Decision, { name, value }: Member): boolean {
  return caps.hookEvents && name[0] === '_' && !!value && isPrimitive(value) && !merged.written.has(name)
}

/** What outsiders and global code read of `$data` and of the options. */
export function readsFromOutside({ facts: { outsiders } }: Decision): InnerRead[] {
  const ofGlobals = outsiders.broadReads.flatMap(({ use, path }): InnerRead[] => {
    const part = use.option ?? (readsData(use) ? '$data' : undefined)
    return part ? [{ part, key: use.isViaData ? { exact: use.name } : undefined, path, at: start(use.node) }] : []
  })
  return [...outsiders.innerReads, ...ofGlobals]
}

const KIND_OF_OPTION: Record<string, string> = { methods: 'method', computed: 'computed' }

/** An option that others read has to stay. */
function* checkOptionReads(decision: Decision, reads: readonly InnerRead[]): Conclusions {
  const { merged } = decision.facts
  const isHit = ({ part, key }: InnerRead): boolean =>
    key && KIND_OF_OPTION[part]
      ? [...merged.members.values()].some(({ name, kind }) => kind === KIND_OF_OPTION[part] && matches(key, name))
      : STATEFUL_OPTIONS.has(part) && decision.optionNames.has(part)
  const hits = reads.filter(isHit)
  const [first] = hits
  if (first)
    yield refuse(
      'options-read',
      merged.host,
      merged.host.options.get(first.part)?.entry ?? merged.host.definition.object,
      `Other code may read \`$options.${first.part}\` of this component.`,
      { related: hits.map(({ path, at }) => ({ path, at })) },
    )
  for (const unit of reads.some(({ part }) => part === 'filters') ? merged.units : [])
    if (unit.kind === 'filter')
      yield keep(unit, 'filter-kept', 'Other code may read the filters through `$options.filters`.')
}

/** In production, Vue 3 makes methods, computeds and injections own properties of the instance, and not what setup returns. */
function* checkOwnTests(decision: Decision): Conclusions {
  const { merged, outsiders, caps } = decision.facts
  for (const { name, kind, unit } of caps.hasInternalInstance ? merged.members.values() : [])
    if (
      unit &&
      kind !== 'data' &&
      kind !== 'setup' &&
      outsiders.survey.mentions.ownTests.has(name) &&
      (outsiders.seenNames.has(name) || (outsiders.isLost && kind === 'method'))
    )
      yield keep(
        unit,
        'options-read',
        `Other code may test for \`${name}\` with \`hasOwnProperty\`, which does not find what setup returns.`,
      )
}

/** Data that others find through `$data` has to stay there. */
export function* checkOutsideReads(decision: Decision): Conclusions {
  const { merged } = decision.facts
  const reads = readsFromOutside(decision)
  const plugins = decision.pluginEffects
  yield* checkOptionReads(decision, reads)
  yield* checkOwnTests(decision)
  const whole = decision.facts.caps.rebindsFunctions && reads.find(({ part, key }) => part === '$data' && !key)
  if (whole)
    yield refuse(
      'data-read-outside',
      merged.host,
      merged.host.definition.object,
      'Other code reads all of `$data`, to which Vue 2.6 adds what setup returns.',
      { related: [whole] },
    )
  for (const unit of merged.units.filter(({ kind, isDropped }) => kind === 'data' && isDropped))
    if (
      reads.some(({ part, key }) => part === '$data' && matches(key, unit.label)) ||
      plugins.some(({ ownsData }) => ownsData.includes('*'))
    )
      yield keep(unit, 'data-read-outside', `Other code may read \`${unit.label}\` through this component's \`$data\`.`)
  for (const member of merged.parts.flatMap(({ members }) => members)) {
    const { name, kind, unit, node } = member
    if (kind !== 'data' || !unit) continue
    const all = reads.filter(({ part, key }) => part === '$data' && matches(key, name))
    const hits = all.filter(({ spelledAt, path }) => !spelledAt || !decision.facts.editableUsers.has(path))
    if (!hits.length) for (const read of all) yield { kind: 'redirectedReads', read }
    const plugin = plugins.find(({ ownsData }) => ownsData.includes(name) || ownsData.includes('*'))
    if (hits.length && !hits.some(({ isWrite }) => isWrite) && canPublish(decision, member))
      yield { kind: 'publishedData', name }
    else if (hits.length)
      yield keep(unit, 'data-read-outside', `Other code reads \`${name}\` through this component's \`$data\`.`, node, {
        related: hits.map(({ path, at }) => ({ path, at })),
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
