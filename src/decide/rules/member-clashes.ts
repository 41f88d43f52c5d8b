// Two members of one name.
import { isSameEachTime } from '../../component/at-load.js'
import type { Member } from '../../component/model.js'
import { resolveValue } from '../../graph/values.js'
import { findEntry, namedEntries, start, valueOf, type Entry } from '../../syntax/ast.js'
import { bindingOf } from '../../syntax/scopes.js'
import { isPrimitive } from '../../syntax/values.js'
import { keep, refuse, type Conclusion, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { isSameInjection, outranks } from '../mixins/merged-component.js'

const mayBePlainObject = ({ value }: Member): boolean =>
  !value || !(isPrimitive(value) || value.type === 'ArrayExpression')

/** Whether merging adds nothing to the object that wins. */
function addsNoField({ value }: Member, winner: Member): boolean {
  const entries = namedEntries(value)
  const isCovered = ([name, entry]: [string, Entry]): boolean =>
    !!findEntry(winner.value, name) && (isPrimitive(valueOf(entry)) || valueOf(entry).type === 'ArrayExpression')
  return value?.type === 'ObjectExpression' && entries.length === value.properties.length && entries.every(isCovered)
}

function isSameObject({ facts }: Decision, ...both: [Member, Member]): boolean {
  const [one, other] = both.map(({ model: { file }, value }) =>
    value?.type === 'Identifier' && !bindingOf(value)?.scope.outer && isSameEachTime(facts, file, value)
      ? resolveValue(facts.project, file, value)
      : undefined,
  )
  return !!one && one.file.path === other?.file.path && one.node.start === other.node.start
}

export function* checkClash(decision: Decision, loser: Member, winner: Member): Conclusions {
  const { caps, merged } = decision.facts
  const { name } = loser
  const clash = (message: string): Conclusion => refuse('member-clash', loser.model, loser.node, message)
  // The compiled template reads the prop, since it cannot see the keys of a spread.
  if (loser.kind === 'prop' && winner.kind === 'setup' && winner.node.type === 'SpreadElement')
    yield clash(`What setup spreads holds \`${name}\`, which is also a prop.`)
  if (loser.kind === 'prop') return
  if (loser.model === winner.model || loser.model === merged.host) {
    yield clash(
      `This ${loser.kind} member is hidden by the ${winner.kind} \`${name}\`${winner.model === loser.model ? '' : ' of a mixin'}.`,
    )
  } else if (
    caps.mergesDataFields &&
    loser.kind === 'data' &&
    winner.kind === 'data' &&
    mayBePlainObject(loser) &&
    mayBePlainObject(winner) &&
    !addsNoField(loser, winner) &&
    !isSameObject(decision, loser, winner)
  ) {
    yield clash(`Vue 2 merges the fields of \`${name}\` with those that a later \`data\` gives it.`)
  } else if (
    loser.kind === 'inject' &&
    (winner.shape !== loser.shape || (winner.model !== merged.host && !isSameInjection(loser, winner)))
  )
    yield clash(`The injection \`${name}\` is replaced by another ${winner.kind} member.`)
}

export function* checkGlobalClash(decision: Decision, member: Member): Conclusions {
  const { caps, globals } = decision.facts
  const rival = globals.members.get(member.name)
  if (!rival && member.unit && caps.rebindsFunctions && globals.properties.has(member.name))
    yield keep(
      member.unit,
      'member-clash',
      `\`${member.name}\` overrides a property of \`Vue.prototype\`, which would win over setup on Vue 2.6.`,
      member.node,
    )
  if (!rival || !member.unit) return
  const related = [
    { path: rival.model.file.path, at: start(rival.node), note: `gives every component a \`${member.name}\`` },
  ]
  if (outranks(caps, rival.kind, member.kind)) {
    yield refuse(
      'member-clash',
      member.model,
      member.node,
      `\`${member.name}\` is hidden by the ${rival.kind} of a global mixin.`,
      { related },
    )
  } else if (!caps.setupBeatsMixins) {
    yield keep(
      member.unit,
      'member-clash',
      `\`${member.name}\` overrides a member of a global mixin, which would win over setup on Vue 2.`,
      member.node,
      { related },
    )
  }
}
