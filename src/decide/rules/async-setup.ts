// Options beside an `async setup()`. Vue sets them up once it has finished, and as the current instance again.
// `<script setup>` restores that instance after each `await`. In `setup()`, what needs it has to come before the first.
import type * as t from '@babel/types'
import { asyncSetupOf, type AsyncSetup } from '../../component/async-setup.js'
import { callsRunBy } from '../../component/creations.js'
import type { Environment } from '../../component/environment.js'
import type { Unit } from '../../component/model.js'
import { Clock } from '../../component/timing.js'
import { ARRAY_CALLBACKS } from '../../facts/callees.js'
import { diagnosticAt } from '../../findings/diagnostic.js'
import { resolveValue } from '../../graph/values.js'
import type { SourceFile } from '../../source/file.js'
import {
  calleeName,
  callTaking,
  isCall,
  isFunction,
  isMember,
  some,
  unwrap,
  walk,
  type CallNode,
  type Node,
} from '../../syntax/ast.js'
import { enclosingFunction } from '../../syntax/functions.js'
import { libraryExport } from '../../syntax/scopes.js'
import { keep, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { mayExpose } from '../instance-names.js'
import { isCarried, isCreationHook, isInertData, runsInSetup } from '../mixins/merged-component.js'
import { mayRegister } from '../setup-hooks.js'
import { Tracer } from '../tracer.js'

const NEEDS_INSTANCE =
  /^((on|use)[A-Z]|(watch|watch\w*Effect|inject|provide|getCurrentInstance|effectScope|resolve[A-Z]\w+)$)/

/** Whether a call may do something else with a current instance than without. Pinia falls back on the active one. */
function mayUseInstance(
  env: Environment,
  file: SourceFile,
  call: CallNode | t.NewExpression,
  seen: Set<Node>,
): boolean {
  const value = resolveValue(env.project, file, call.callee)
  if (value && isFunction(value.node)) {
    if (seen.has(value.node)) return false
    seen.add(value.node)
    return callsRunBy(value.node).some((inner) => mayUseInstance(env, value.file, inner, seen))
  }
  if (calleeName(value?.node) === 'defineStore') return false
  const origin = libraryExport(call.callee)
  if (!origin && isMember(unwrap(call.callee))) return false
  return NEEDS_INSTANCE.test(origin && origin.imported !== 'default' ? origin.imported : (calleeName(call) ?? ''))
}

const callsUseInstance = (
  env: Environment,
  file: SourceFile,
  calls: readonly (CallNode | t.NewExpression)[],
): boolean => calls.some((call) => mayUseInstance(env, file, call, new Set()))

function dataUsesInstance({ facts }: Decision, unit: Unit): boolean {
  const usesIt = ({ model, entry, option, fn }: Unit): boolean =>
    callsUseInstance(facts, model.file, callsRunBy(fn ?? (entry === option.entry ? option.value : entry)))
  const tracer = new Tracer(
    facts.project,
    facts.merged,
    ({ use, member }) => member?.kind === 'method' && !!member.unit && use.invoked !== 'later' && usesIt(member.unit),
  )
  return usesIt(unit) || !!tracer.find(unit)
}

/** Whether a mixin's unit does nothing when its composable is called, and takes nothing from the host but props. */
function canComeFirst({ facts: { merged } }: Decision, unit: Unit): boolean {
  const isOfHost = ({ name }: { name: string }): boolean =>
    merged.members.get(name)?.model === merged.host && merged.members.get(name)?.kind !== 'prop'
  const isIdle = unit.kind === 'data' ? isInertData(unit) : unit.kind === 'method' || unit.kind === 'computed'
  return isIdle && ![...unit.uses, ...unit.members].some(isOfHost)
}

/** Whether the unit cannot be written into the function. */
function needsBlock(decision: Decision, unit: Unit, { awaiting }: AsyncSetup): boolean {
  const { facts } = decision
  const { host } = facts.merged
  if (unit.model !== host) return !isCarried(unit) && !canComeFirst(decision, unit)
  if (unit.kind === 'provide' || unit.kind === 'setup') return true
  if (unit.kind === 'data') return dataUsesInstance(decision, unit)
  if (unit.kind === 'inject') return some(unit.entry, isFunction)
  if (unit.kind !== 'hook' && unit.kind !== 'watch') return false
  const hook = runsInSetup(unit) ? 'beforeMount' : unit.option.name
  return awaiting.some((statement) =>
    mayRegister(facts, host.file, statement, { hook, isWide: false, seen: new Set() }),
  )
}

export function* checkAsyncSetup(decision: Decision): Conclusions {
  const { merged } = decision.facts
  const setup = asyncSetupOf(merged.host)
  if (!setup) return
  for (const unit of merged.units.filter((other) => other.option.name !== 'setup' && decision.moves(other))) {
    if (isCreationHook(unit, 'beforeCreate'))
      yield keep(unit, 'hook-order', `${unit.label} has to run after the async \`setup\` has finished.`)
    if (!needsBlock(decision, unit, setup)) continue
    const message = `After the \`await\` of the existing \`setup\`, only \`<script setup>\` gives ${unit.label} the instance.`
    if (!mayExpose(decision)) yield keep(unit, 'setup-shape', message)
    else yield { kind: 'needsBlock', diagnostic: diagnosticAt('setup-shape', unit.model.file, unit.entry, message) }
  }
}

/** In the function itself, or in a callback that it may call at once. */
function runsWithSetup(call: Node, fn: Node): boolean {
  const inner = enclosingFunction(call)
  const taker = inner && callTaking(inner)
  return inner === fn || (!!taker && ARRAY_CALLBACKS.has(calleeName(taker) ?? '') && runsWithSetup(taker, fn))
}

/** Why `<script setup>` would change what the existing async setup does. */
export function asyncSetupObstacle({ facts }: Decision): string | undefined {
  const { host } = facts.merged
  const setup = asyncSetupOf(host)
  if (!setup) return undefined
  if (!setup.awaiting.length) return 'The `setup` is async without an `await`, which `<script setup>` cannot say.'
  const clock = new Clock(setup.fn)
  const calls: CallNode[] = []
  for (const statement of setup.awaiting)
    walk(statement, (node) => void (isCall(node) && runsWithSetup(node, setup.fn) && calls.push(node)))

  return callsUseInstance(
    facts,
    host.file,
    calls.filter((call) => clock.timingOf(call) !== 'now'),
  )
    ? 'Code after an `await` of the existing `setup` runs without the instance, and would get it.'
    : undefined
}
