import type { Member, Unit, Use } from '../../component/model.js'
import { optionReads, type InnerRead } from '../../project/inner-reads.js'
import { STATEFUL_OPTIONS } from '../../source/options.js'
import { accessOn, consumerOf, propertyName, start } from '../../syntax/ast.js'
import { words } from '../../syntax/names.js'
import { matches } from '../../syntax/patterns.js'
import { isPrimitive } from '../../syntax/values.js'
import { readsData } from '../globals.js'
import type { Decision } from '../situation.js'

function checkWrite(decision: Decision, writer: Unit, use: Use, member: Member): void {
  const { parts, host } = decision.situation.family
  const pin = (message: string): void =>
    void (member.unit && decision.pinFor(member.unit, 'member-reassigned', message))
  if (consumerOf(use.node)?.type === 'UnaryExpression') pin(`\`${use.name}\` is deleted from the instance.`)
  else if (member.kind === 'inject' && member.shape !== 'ref') pin(`The injection \`${use.name}\` is assigned to.`)
  else if (member.kind === 'method' && parts.length > 1) {
    pin(`The method \`${use.name}\` is replaced at run time.`)
    // A composable gets the method as a parameter, and a write to that would reach nobody else.
    if (writer.model !== host)
      decision.pinFor(writer, 'member-reassigned', `${writer.label} replaces the method \`${use.name}\`.`, use.node)
  }
}

/** Where Vue keeps the state of the options, and its own parts that hold none of it. */
const STATE_HOLDERS = words(
  '_data _computedWatchers _watchers _watcher _setupState _self _renderProxy _provided _scope',
)
const HARMLESS_INTERNALS = words(
  'uid appContext vnode subTree slots attrs props parent root isMounted isUnmounted isDeactivated emit update provides',
)

function isInternal({ name, node }: Use, isVue3: boolean): boolean {
  return isVue3
    ? (name === '$' || name === '_') && !HARMLESS_INTERNALS.has(propertyName(accessOn(node)) ?? '')
    : STATE_HOLDERS.has(name)
}

function checkUse(decision: Decision, unit: Unit, use: Use, hasData: boolean): void {
  const { family, caps } = decision.situation
  const { name, node, isViaData } = use
  const member = family.members.get(name)
  const { option = '' } = use
  const isHiddenData =
    member?.kind === 'data' && !isViaData && (name[0] === '$' || (name[0] === '_' && !caps.underscoreData))
  if (name === '$data' && hasData)
    decision.refuse(
      'data-reset',
      unit.model,
      node,
      '`$data` is read as a whole, and no longer holds what moves into setup.',
    )
  else if (
    !member &&
    isInternal(use, caps.setupBeatsMixins) &&
    !decision.situation.globals.properties.has(name) &&
    !family.written.has(name)
  )
    decision.refuse(
      'data-reset',
      unit.model,
      node,
      `\`${name}\` is a part of Vue's instance that no longer holds what moves into setup.`,
    )
  else if (STATEFUL_OPTIONS.has(option)) {
    decision.refuse(
      option === 'data' ? 'data-reset' : 'options-read',
      unit.model,
      node,
      `\`$options.${option}\` is gone once the option moves into setup.`,
    )
  } else if (option === 'filters') {
    for (const filter of family.units)
      if (filter.kind === 'filter')
        decision.pinFor(filter, 'filter-kept', 'The filters are read through `$options.filters`.')
  } else if (!member?.unit || use.kind !== 'member') return
  else if (isViaData && (use.isIndirect || !decision.moves(unit))) {
    decision.pinFor(
      member.unit,
      'data-read-outside',
      `\`${name}\` is read through \`$data\` by code that does not move.`,
    )
  } else if (isHiddenData)
    decision.pinFor(
      member.unit,
      'reserved-name',
      `\`this.${name}\` and \`this.$data.${name}\` are two different things.`,
    )
  else if (use.isWrite) checkWrite(decision, unit, use, member)
}

/**
 * A constant such as `_isField: true`, by which other components know this one. On Vue 2 it can be put into `$data`
 * at `hook:created`. Vue 3 has no public way to add to `$data`, and no hook that also runs on a server.
 */
function isMarker({ situation: { caps, family } }: Decision, { name, value }: Member): boolean {
  return caps.hookEvents && name[0] === '_' && !!value && isPrimitive(value) && !family.written.has(name)
}

/** What outsiders and global code read of `$data` and of the options. */
export function readsFromOutside({ situation: { outsiders } }: Decision): InnerRead[] {
  const ofGlobals = outsiders.sweeps.flatMap(({ use, path }): InnerRead[] => {
    const part = use.option ?? (readsData(use) ? '$data' : undefined)
    return part ? [{ part, key: use.isViaData ? { exact: use.name } : undefined, path, at: start(use.node) }] : []
  })
  return [...outsiders.innerReads, ...ofGlobals]
}

const KIND_OF_OPTION: Record<string, string> = { methods: 'method', computed: 'computed' }

/** An option that others read has to stay. */
function checkOptionReads(decision: Decision, reads: readonly InnerRead[]): void {
  const { family } = decision.situation
  const isHit = ({ part, key }: InnerRead): boolean =>
    key && KIND_OF_OPTION[part]
      ? [...family.members.values()].some(({ name, kind }) => kind === KIND_OF_OPTION[part] && matches(key, name))
      : STATEFUL_OPTIONS.has(part) && decision.optionNames.has(part)
  const hits = reads.filter(isHit)
  const [first] = hits
  if (first)
    decision.refuse(
      'options-read',
      family.host,
      family.host.options.get(first.part)?.entry ?? family.host.definition.object,
      `Other code may read \`$options.${first.part}\` of this component.`,
      { related: hits.map(({ path, at }) => ({ path, at })) },
    )
  for (const unit of reads.some(({ part }) => part === 'filters') ? family.units : [])
    if (unit.kind === 'filter')
      decision.pinFor(unit, 'filter-kept', 'Other code may read the filters through `$options.filters`.')
}

/** In production, Vue 3 makes methods, computeds and injections own properties of the instance, and not what setup returns. */
function checkOwnTests(decision: Decision): void {
  const { family, outsiders, caps } = decision.situation
  for (const { name, kind, unit } of caps.setupBeatsMixins ? family.members.values() : [])
    if (
      unit &&
      kind !== 'data' &&
      kind !== 'setup' &&
      outsiders.survey.mentions.ownTests.has(name) &&
      (outsiders.seenNames.has(name) || (outsiders.isLost && kind === 'method'))
    )
      decision.pinFor(
        unit,
        'options-read',
        `Other code may test for \`${name}\` with \`hasOwnProperty\`, which does not find what setup returns.`,
      )
}

/** Data that others find through `$data` has to stay there. */
export function checkOutsideReads(decision: Decision): void {
  const { family } = decision.situation
  const reads = readsFromOutside(decision)
  const plugins = decision.pluginEffects
  checkOptionReads(decision, reads)
  checkOwnTests(decision)
  const whole = decision.situation.caps.rebindsFunctions && reads.find(({ part, key }) => part === '$data' && !key)
  if (whole)
    decision.refuse(
      'data-read-outside',
      family.host,
      family.host.definition.object,
      'Other code reads all of `$data`, to which Vue 2.6 adds what setup returns.',
      { related: [whole] },
    )
  for (const member of family.parts.flatMap(({ members }) => members)) {
    const { name, kind, unit, node } = member
    if (kind !== 'data' || !unit) continue
    const all = reads.filter(({ part, key }) => part === '$data' && matches(key, name))
    const hits = all.filter(({ spelledAt, path }) => !spelledAt || !decision.situation.editableUsers.has(path))
    if (!hits.length) for (const read of all) decision.redirectedReads.add(read)
    const plugin = plugins.find(({ ownsData }) => ownsData.includes(name) || ownsData.includes('*'))
    if (hits.length && !hits.some(({ isWrite }) => isWrite) && isMarker(decision, member)) decision.markers.add(name)
    else if (hits.length)
      decision.pinFor(
        unit,
        'data-read-outside',
        `Other code reads \`${name}\` through this component's \`$data\`.`,
        node,
        { related: hits.map(({ path, at }) => ({ path, at })) },
      )
    else if (plugin)
      decision.pinFor(
        unit,
        'plugin-data',
        `The \`${plugin.option.name}\` option ${plugin.isUnknown ? 'belongs to no known plugin, and may fill' : 'fills'} \`${name}\` through \`$data\`.`,
        node,
      )
  }
}

/** Code that depends on where Vue keeps the options' state. */
export function checkInstanceInternals(decision: Decision): void {
  const { family, view } = decision.situation
  const hasData = family.units.some(({ kind }) => kind === 'data')
  for (const unit of family.units) for (const use of unit.uses) checkUse(decision, unit, use, hasData)
  const read = view.reads.find(({ name, node }) =>
    name === '$options'
      ? optionReads(node, '').some(({ part }) => STATEFUL_OPTIONS.has(part))
      : hasData && (name === '$data' || name === '_data'),
  )
  const at = read && view.template?.isEditable ? start(read.node) : 0
  if (read)
    decision.problems.push({
      code: read.name === '$options' ? 'options-read' : 'data-reset',
      path: view.file.path,
      at,
      message: `The template reads \`${read.name}\`, which no longer holds what moves into setup.`,
    })
}
