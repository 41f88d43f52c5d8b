import type * as t from '@babel/types'
import type { Member, ThisUse, Unit } from '../component/model.js'
import { Clock, latest } from '../component/timing.js'
import { resolveString, resolveValue } from '../graph/values.js'
import {
  callOf,
  callTaking,
  closest,
  consumerOf,
  entryHolding,
  isFunction,
  isMember,
  start,
  unwrap,
  wrapped,
  type CallNode,
  type FunctionNode,
  type Node,
} from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { realParams, usesArguments } from '../syntax/functions.js'
import { bindingOf, type Binding } from '../syntax/scopes.js'
import { skippedBy } from '../syntax/skipped-code.js'
import type { Project } from '../workspace/project.js'
import type { MergedComponent } from './mixins/merged-component.js'

/** A use that runs as part of some starting unit. */
export interface Step {
  use: ThisUse
  unit: Unit
  /** The member's name, also for `this[key]` where the caller passes a constant. Empty if unknown. */
  name: string
  member: Member | undefined
  /** False where it sits in a callback that unknown code may or may not call at once. */
  isCertain: boolean
}

type Constants = Map<Binding, string>

interface Frame {
  unit: Unit
  constants: Constants
  isCertain: boolean
}

/** `twice(this.add)`, where `twice` only calls its argument from the function that it returns. */
function isOnlyCalledLater(helper: FunctionNode, call: CallNode | t.NewExpression, argument: Node): boolean {
  const parameter = bindingOf(realParams(helper)[call.arguments.findIndex((other) => other === wrapped(argument))])
  const clock = new Clock(helper)
  return (
    !!parameter &&
    !usesArguments(helper) &&
    parameter.references.every((reference) => clock.timingOf(reference) === 'later')
  )
}

/** Follows what runs at once when a unit runs: the computeds that it reads and the methods that it calls. */
export class Tracer {
  /** Units from which this tracer's test is known to find nothing. */
  readonly #clean = new Set<Unit>()
  readonly #reached = new Map<Unit, Map<Node, Unit>>()
  readonly #stored = new Map<string, Unit>()

  constructor(
    readonly project: Project,
    readonly merged: MergedComponent,
    readonly test: (step: Step) => boolean,
    /** Whether to look inside a unit. */
    readonly enters: (unit: Unit) => boolean = () => true,
  ) {}

  /** The first step that passes the test. */
  find(from: Unit): Step | undefined {
    const stack: Frame[] = [{ unit: from, constants: new Map(), isCertain: true }]
    const seen = new Set<string | Unit>([from])
    const plain: Unit[] = []
    for (let frame = stack.pop(); frame; frame = stack.pop()) {
      if (!frame.constants.size && frame.isCertain) plain.push(frame.unit)
      for (const use of frame.unit.uses) {
        if (use.timing === 'later' || use.kind === 'dropped') continue
        const name =
          use.kind === 'dynamic' && isMember(use.node) ? (this.#constant(use.node.property, frame) ?? '') : use.name
        const step: Step = {
          use,
          unit: frame.unit,
          name,
          member: this.merged.members.get(name),
          isCertain: frame.isCertain && use.timing === 'now',
        }
        if (this.test(step)) return step
        const next = this.#next(step, frame)
        const key =
          next &&
          (next.constants.size || !next.isCertain
            ? `${name}\0${next.unit.uses.map(({ node }) => start(node)).join()}\0${next.isCertain}\0${[...next.constants.values()].join('\0')}`
            : next.unit)
        if (!next || !key || seen.has(key) || this.#clean.has(next.unit)) continue
        seen.add(key)
        stack.push(next)
      }
    }
    for (const unit of plain) this.#clean.add(unit)
    return undefined
  }

  /** The functions that are kept in a data key or a field, as if they were the body of one method. */
  #storedIn(name: string, caller: Unit): Unit {
    const known = this.#stored.get(name)
    if (known) return known
    const assigned = (this.merged.uses.get(name) ?? [])
      .filter(({ isWrite }) => isWrite)
      .map(({ node }) => consumerOf(node))
    const holders = [...assigned, this.merged.members.get(name)?.node].filter((node) => !!node)
    const uses = this.merged.units
      .flatMap((unit) => unit.uses)
      .filter(
        ({ node, timing, invoked }) =>
          latest(timing, invoked) !== 'now' && !!closest(node, (up) => holders.includes(up)),
      )
      .map((use): ThisUse => ({ ...use, timing: 'maybe', invoked: use.isWrite ? 'later' : 'maybe' }))
    const unit = { ...caller, uses }
    this.#stored.set(name, unit)
    return unit
  }

  #next({ use, name, member, isCertain }: Step, frame: Frame): Frame | undefined {
    if (callOf(use.node) && (member ? member.kind === 'data' : this.merged.written.has(name)))
      return { unit: this.#storedIn(name, frame.unit), constants: new Map(), isCertain: false }
    const unit = member?.unit
    if (!unit || !this.enters(unit)) return undefined
    if (member.kind === 'computed') return { unit, constants: new Map(), isCertain }
    const timing = latest(use.timing, use.invoked)
    if (member.kind !== 'method' || timing === 'later' || (timing === 'maybe' && this.#isOnlyStored(use, frame.unit)))
      return undefined
    const constants: Constants = new Map()
    const params = unit.fn ? realParams(unit.fn) : []
    for (const [index, argument] of (callOf(use.node)?.arguments ?? []).entries()) {
      const [binding, value] = [bindingOf(params[index]), this.#constant(argument, frame)]
      if (binding && !binding.isReassigned && value !== undefined) constants.set(binding, value)
    }
    return { unit: this.#reachedBy(callOf(use.node), unit), constants, isCertain: isCertain && timing === 'now' }
  }

  /** The method without the uses in branches that the arguments of this call rule out. */
  #reachedBy(call: CallNode | undefined, method: Unit): Unit {
    const { fn } = method
    if (!call || !fn) return method
    const byCall = getOrAdd(this.#reached, method, () => new Map<Node, Unit>())
    return getOrAdd(byCall, call, () => {
      const skipped = skippedBy(call, fn)
      const uses = method.uses.filter(({ node }) => !skipped.has(node) && !closest(node, (up) => skipped.has(up)))
      return uses.length < method.uses.length ? { ...method, uses } : method
    })
  }

  /** `this.register(this.save)`, where `register` does not call what it is given. */
  #isOnlyStored(use: ThisUse, unit: Unit): boolean {
    const call = callTaking(use.node)
    const callee = call && unit.uses.find(({ node }) => node === unwrap(call.callee))
    const helper = call && !callee ? resolveValue(this.project, unit.model.file, call.callee)?.node : undefined
    if (
      call &&
      isFunction(helper) &&
      isOnlyCalledLater(helper, call, use.node) &&
      !callOf(call) &&
      !!entryHolding(call)
    )
      return true
    const fn = callee && this.merged.members.get(callee.name)?.unit?.fn
    const param =
      fn && bindingOf(realParams(fn)[call.arguments.findIndex((argument) => argument === wrapped(use.node))])
    return !!param && !param.references.some((reference) => callOf(reference) ?? isMember(unwrap(reference)))
  }

  #constant(node: Node, { unit, constants }: Frame): string | undefined {
    const binding = bindingOf(unwrap(node))
    if (binding?.kind === 'param') return constants.get(binding)
    return ['Identifier', 'StringLiteral', 'TemplateLiteral'].includes(unwrap(node).type)
      ? resolveString(this.project, unit.model.file, node)
      : undefined
  }
}
