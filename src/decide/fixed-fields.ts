// An undeclared field that `created` sets once, before any code can read it, is a constant.
import type * as t from '@babel/types'
import { isSameEachTime, unfrozen } from '../component/at-load.js'
import type { Unit } from '../component/model.js'
import { resolveValue } from '../graph/values.js'
import { hasReservedPrefix } from '../syntax/names.js'
import { isLiteral } from '../syntax/sharing.js'
import type { Decision } from './decision.js'
import { isCreationHook, runsInSetup } from './mixins/merged-component.js'
import { Tracer } from './tracer.js'
import { isCall, isFunction, parentOf, some, start, type Node } from '../syntax/ast.js'
import { returnStatements } from '../syntax/functions.js'
import { bindingOf, importOf, type Binding } from '../syntax/scopes.js'
import { isInert } from '../syntax/values.js'

/** The statement that assigns it, and the value. */
export function soleAssignment(
  { facts, startsLate }: Decision,
  name: string,
): { statement: t.ExpressionStatement; value: Node } | undefined {
  const { project, merged } = facts
  const [write, another] = (merged.uses.get(name) ?? []).filter(({ isWrite }) => isWrite)
  const assignment = write && parentOf(write.node)
  const statement = parentOf(assignment)
  const created = merged.host.units.find(
    (unit) => isCreationHook(unit, 'created') && unit.uses.some((use) => use === write),
  )
  const hook = created?.option.value
  if (
    !write ||
    another ||
    startsLate ||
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

/** `created() { this.Kind = Kind }`, which only shows a constant of the module to the template. */
export function shownConstant(decision: Decision, name: string): Binding | undefined {
  const { facts, neededOnThis } = decision
  const { merged, view, readOutside, caps, project } = facts
  const reads = view.readsByName.get(name)
  if (!reads || reads.some(({ isWrite }) => isWrite) || neededOnThis.has(name) || readOutside.has(name))
    return undefined
  const value = soleAssignment(decision, name)?.value
  const binding = bindingOf(value)
  const target = value && binding?.name === name ? resolveValue(project, merged.host.file, value)?.node : undefined
  const isTable = target?.type === 'TSEnumDeclaration' || isLiteral(unfrozen(target))
  return value &&
    isTable &&
    caps.leavesReturnedObjects &&
    !hasReservedPrefix(name) &&
    !!importOf(value) &&
    isSameEachTime(facts, merged.host.file, value)
    ? binding
    : undefined
}
