import type { Member, Unit, Use } from '../../component/model.js'
import { STATEFUL_OPTIONS } from '../../component/options.js'
import { accessOn, calleeName, consumerOf, propertyName, start, unwrap } from '../../syntax/ast.js'
import { createsRef, isPrimitive } from '../../syntax/values.js'
import { readsData, readsMethods } from '../globals.js'
import { wholeDataReads, type Outsiders } from '../outsiders.js'
import type { Decision } from '../situation.js'

function checkWrite(decision: Decision, use: Use, member: Member): void {
  const { family, caps } = decision.situation
  const parent = consumerOf(use.node)
  const value = parent?.type === 'AssignmentExpression' ? unwrap(parent.right) : undefined
  const pin = (code: 'member-reassigned' | 'ref-in-data', message: string): void =>
    decision.pinFor(member.unit!, code, message)
  if (parent?.type === 'UnaryExpression') pin('member-reassigned', `\`${use.name}\` is deleted from the instance.`)
  else if (member.kind === 'data' && createsRef(value) && caps.dataUnwrapsRefs) {
    pin(
      'ref-in-data',
      `\`${use.name}\` is assigned the result of \`${calleeName(value)}()\`, which data unwraps and a ref does not.`,
    )
  } else if (member.kind === 'inject' && member.shape !== 'ref')
    pin('member-reassigned', `The injection \`${use.name}\` is assigned to.`)
  else if (member.kind === 'method' && family.parts.length > 1)
    pin('member-reassigned', `The method \`${use.name}\` is replaced at run time.`)
}

function checkUse(decision: Decision, unit: Unit, use: Use, hasData: boolean): void {
  const { family, caps } = decision.situation
  const { name, node, isViaData } = use
  const member = family.members.get(name)
  const option = name === '$options' ? (propertyName(accessOn(node)) ?? '') : ''
  const isHiddenData =
    member?.kind === 'data' && !isViaData && (name[0] === '$' || (name[0] === '_' && !caps.underscoreData))
  if (name === '$data' && hasData)
    decision.refuse(
      'data-reset',
      unit.model,
      node,
      '`$data` is read as a whole, and no longer holds what moves into setup.',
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
  else if (use.isWrite) checkWrite(decision, use, member)
}

/**
 * A constant such as `_isField: true`, by which other components know this one. On Vue 2 it can be put into `$data`
 * at `hook:created`. Vue 3 has no public way to add to `$data`, and no hook that also runs on a server.
 */
function isMarker({ situation: { caps, family } }: Decision, { name, value }: Member): boolean {
  return caps.hookEvents && name[0] === '_' && !!value && isPrimitive(value) && !family.written.has(name)
}

/** Data that others find through `$data` has to stay there. */
function checkOutsideReads(decision: Decision): void {
  const { family, outsiders, project, pack } = decision.situation
  const getsOut = family.units.some(({ uses }) => uses.some(({ kind }) => kind === 'escape'))
  const reads: Outsiders['dataReads'] = [
    ...outsiders.dataReads,
    ...(getsOut
      ? wholeDataReads(project, pack).filter(
          ({ path }) => !path.endsWith('.vue') && !family.parts.some(({ file }) => file.path === path),
        )
      : []),
    ...decision.sweeps
      .filter(({ use }) => readsData(use))
      .map(({ use, unit }) => ({
        path: unit.model.file.path,
        at: start(use.node),
        key: use.isViaData ? use.name : undefined,
        prefix: undefined,
      })),
  ]
  const plugins = family.parts.flatMap((part) => part.plugins)
  for (const member of family.parts.flatMap(({ members }) => members)) {
    const { name, kind, unit, node } = member
    if (kind !== 'data' || !unit) continue
    const hits = reads.filter(({ key, prefix }) => (key === undefined ? name.startsWith(prefix ?? '') : key === name))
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
        `The \`${plugin.option.name}\` option fills \`${name}\` through \`$data\`.`,
        node,
      )
  }
}

/** Code that depends on where Vue keeps the options' state. */
export function checkInstanceInternals(decision: Decision): void {
  const { family, view } = decision.situation
  const hasData = family.units.some(({ kind }) => kind === 'data')
  const sweep = decision.sweeps.find(({ use }) => readsMethods(use))
  const methods = family.host.options.get('methods')
  if (sweep && methods) {
    const related = [{ path: sweep.unit.model.file.path, at: start(sweep.use.node) }]
    decision.refuse('options-read', family.host, methods.entry, 'A global mixin reads `$options.methods`.', { related })
  }
  checkOutsideReads(decision)
  for (const unit of family.units) for (const use of unit.uses) checkUse(decision, unit, use, hasData)
  const read = hasData && view.reads.find(({ name }) => name === '$data')
  const at = read && view.template?.isEditable ? start(read.node) : 0
  if (read)
    decision.problems.push({
      code: 'data-reset',
      path: view.file.path,
      at,
      message: 'The template reads `$data`, which no longer holds what moves into setup.',
    })
}
