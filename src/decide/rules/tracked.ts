import { givesValue, isInGetter } from '../../facts/getters.js'
import { callOf, closest, consumerOf, entryHolding, isFunction, type Node } from '../../syntax/ast.js'
import { settle, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'

const isInLiteral = (node: Node): boolean => !!entryHolding(node) || consumerOf(node)?.type === 'ArrayExpression'

/** `rules: [() => this.check()]` */
const isOffered = (fn: Node | undefined): boolean =>
  isFunction(fn) && consumerOf(fn)?.type === 'ArrayExpression' && givesValue(fn)

/** The units whose reads Vue may track: computeds, the render function, and the methods that a getter or a template may call. */
export function* findTracked({ facts: { merged, view, reach } }: Decision): Conclusions {
  const tracked = new Set(merged.units.filter(({ kind }) => kind === 'computed' || kind === 'render'))
  const add = (name: string): void => {
    const member = merged.members.get(name)
    if (member?.kind === 'method' && member.unit) tracked.add(member.unit)
  }
  const addIfItAnswers = (name: string): void => {
    const fn = merged.members.get(name)?.unit?.fn
    if (fn && givesValue(fn)) add(name)
  }
  for (const { name, node, expression } of view.reads)
    if (expression.directive !== 'on') (callOf(node) ? add : addIfItAnswers)(name)
  for (const { kind, uses } of merged.units)
    for (const { name, node } of uses) {
      if (isInGetter(node)) add(name)
      else if (
        (kind === 'provide' || kind === 'data') &&
        (!callOf(node) || closest(node, isFunction)?.type === 'ArrowFunctionExpression')
      )
        addIfItAnswers(name)
    }
  for (const name of merged.members.keys()) if (reach.seen(name).some(({ row }) => row.isTracked)) add(name)
  for (const { kind, uses } of tracked)
    for (const { name, node, timing, invoked } of uses)
      // What a computed puts into an object or a list may be called by whoever reads that.
      if (timing !== 'later' && (invoked !== 'later' || (kind === 'computed' && isInLiteral(node)))) add(name)
      else if (kind === 'computed' && isOffered(closest(node, isFunction))) add(name)
  yield settle({ tracked })
}
