// An undeclared field that `created` sets once, before any code can read it, is a constant.
import type * as t from '@babel/types'
import type { Unit } from '../component/model.js'
import { isCreationHook, runsInSetup } from '../decide/mixins/merged-component.js'
import { Tracer } from '../decide/tracer.js'
import { isCall, isFunction, parentOf, some, start, type Node } from '../syntax/ast.js'
import { returnStatements } from '../syntax/functions.js'
import { bindingOf } from '../syntax/scopes.js'
import { isInert } from '../syntax/values.js'
import { Plan } from './plan.js'

/** The statement that assigns it, and the value. */
export function soleAssignment(
  plan: Plan,
  name: string,
): { statement: t.ExpressionStatement; value: Node } | undefined {
  const { project, merged } = plan.host.facts
  const [write, another] = (merged.uses.get(name) ?? []).filter(({ isWrite }) => isWrite)
  const assignment = write && parentOf(write.node)
  const statement = parentOf(assignment)
  const created = plan.model.units.find(
    (unit) => isCreationHook(unit, 'created') && unit.uses.some((use) => use === write),
  )
  const hook = created?.option.value
  if (
    !write ||
    another ||
    plan.composable ||
    plan.host.startsLate ||
    !created ||
    !isFunction(hook) ||
    parentOf(statement) !== hook.body ||
    hook.async ||
    returnStatements(hook).length
  )
    return undefined
  if (
    assignment?.type !== 'AssignmentExpression' ||
    assignment.operator !== '=' ||
    statement?.type !== 'ExpressionStatement' ||
    !isInert(assignment.right)
  )
    return undefined
  if (
    some(
      assignment.right,
      (node) => node.type === 'ThisExpression' || isFunction(node) || !!bindingOf(node)?.scope.outer,
    )
  )
    return undefined
  const mayRead = new Tracer(project, merged, (step) => step.name === name || !step.name)
  const before = (unit: Unit): Unit =>
    unit === created ? { ...unit, uses: unit.uses.filter(({ node }) => start(node) < start(statement)) } : unit
  const isReadEarlier = merged.units.some(
    (unit) => (runsInSetup(unit) || unit.kind === 'setup') && mayRead.find(before(unit)),
  )
  const callsOut = some(hook.body, (node) => isCall(node) && start(node) < start(statement))
  return isReadEarlier || callsOut ? undefined : { statement, value: assignment.right }
}
