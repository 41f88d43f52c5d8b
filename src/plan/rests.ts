// `const { a, ...rest } = useThing()` in an existing setup, which only spreads `rest` into its result.
import type * as t from '@babel/types'
import type { Member } from '../component/model.js'
import { isWanted } from '../decide/instance-names.js'
import { isCall, keyName, parentOf, start, unwrap, type CallNode, type Node } from '../syntax/ast.js'
import { bindingOf, type Binding } from '../syntax/scopes.js'
import { js, object, pair, slice, statement, type Code } from './code.js'
import type { Plan } from './plan.js'

export interface Rest {
  binding: Binding
  statement: t.VariableDeclaration
  /** The pattern, or the variable where that holds the whole result. */
  target: t.Node
  /** The entries of the pattern before the rest. */
  taken: t.Node[]
  call: CallNode
}

export function restBehind(spread: t.SpreadElement): Rest | undefined {
  const binding = bindingOf(spread.argument)
  const declarator = binding?.declaration
  if (binding?.kind !== 'const' || binding.references.length !== 1 || declarator?.type !== 'VariableDeclarator')
    return undefined
  const [target, call, holder] = [declarator.id, unwrap(declarator.init), parentOf(declarator)]
  const entries = target.type === 'ObjectPattern' ? target.properties : []
  const [taken, last] = [entries.slice(0, -1), entries.at(-1)]
  const isRest = target === binding.id || (last?.type === 'RestElement' && last.argument === binding.id)
  const isAlone = holder?.type === 'VariableDeclaration' && holder.declarations.length === 1
  const isTyped = 'typeAnnotation' in target && !!target.typeAnnotation
  return isRest && isAlone && !isTyped && isCall(call) && taken.every((entry) => keyName(entry) !== undefined)
    ? { binding, statement: holder, target, taken, call }
    : undefined
}

/** Gives variables to the members of a rest that need one. A `setup()` that needs none keeps the rest as it is. */
export function takeFromRest(plan: Plan, rest: Rest, members: readonly Member[]): void {
  const { host, isScriptSetup } = plan
  const isUsed = ({ name }: Member): boolean => host.facts.merged.uses.has(name) || host.aliases.has(name)
  const staysWhole = !isScriptSetup && !plan.composable && !members.some(isUsed)
  const isNamed = (member: Member): boolean =>
    isScriptSetup ? isUsed(member) || isWanted(host, member.name) : !staysWhole
  for (const member of members) if (!isNamed(member)) plan.leftInRest.add(member)
  if (staysWhole) return void plan.rests.push(plan.filePlan.nameOf(rest.binding))
  const entries = [
    ...rest.taken.map((entry) => slice(entry)),
    ...members.filter(isNamed).map((member) => pair(member.name, plan.nameOf(member))),
  ]
  plan.replaced.add(rest.binding)
  if (entries.length) plan.replace(rest.target, object(entries, 40))
  else plan.replace(rest.statement, statement(slice(rest.call)))
}

/** `const { a, b } = useThing()` for a composable that stands for a mixin. */
export function takeFromCall(plan: Plan, members: readonly Member[], call: Code, origin: Node): void {
  const { host, isScriptSetup } = plan
  const isNamed = ({ name }: Member): boolean =>
    !isScriptSetup || host.facts.merged.uses.has(name) || isWanted(host, name)
  for (const member of members) if (!isNamed(member)) plan.leftInRest.add(member)
  const entries = members.filter(isNamed).map((member) => pair(member.name, plan.nameOf(member)))
  plan.add('composable', statement(entries.length ? js`const ${object(entries, 40)} = ${call}` : call), origin)
}

/** Those calls are added before the calls of the other mixins, and have to take their places among them. */
export function orderByMixins({ items, model }: Plan): void {
  const starts = model.units.flatMap(({ kind, option, entry }) =>
    kind === 'setup' && option.name === 'mixins' ? start(entry) : [],
  )
  for (const at of starts) {
    const taken = items.splice(
      items.findIndex(({ phase, origin }) => phase === 'composable' && origin?.start === at),
      1,
    )
    const before = items.findLastIndex(({ phase, origin }) => phase === 'composable' && !!origin && origin.start < at)
    items.splice(before + 1, 0, ...taken)
  }
}
