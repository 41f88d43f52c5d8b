// Data that never changes, and so needs no ref.
import { isSameEachTime, unfrozen } from '../component/at-load.js'
import type { Member } from '../component/model.js'
import { flowsOf } from '../facts/flow.js'
import { isLookup, isLookupInTemplate, isNeverChanged } from '../graph/fixed-tables.js'
import { resolveValue, type Value } from '../graph/values.js'
import { needsPatching } from '../source/compiled-constants.js'
import { isCall, isFunction, isIdentifier, isMember, wrapped, type Node } from '../syntax/ast.js'
import { bindingOf, importOf } from '../syntax/scopes.js'
import { isFlatTable } from '../syntax/sharing.js'
import { isInert, isPrimitive } from '../syntax/values.js'
import { Project } from '../workspace/project.js'
import { Plan } from './plan.js'

const isArithmetic = (node: Node): boolean =>
  isCall(node) && isMember(node.callee) && isIdentifier(node.callee.object, 'Math') && !bindingOf(node.callee.object)

/** Whether nothing shows if Vue does not make the value reactive. It leaves a frozen object alone anyway. */
function needsNoProxy(project: Project, value: Value): boolean {
  const { node } = value
  const isFrozen = unfrozen(node) !== node
  return (
    isPrimitive(node) ||
    isArithmetic(node) ||
    isFunction(node) ||
    isFrozen ||
    node.type === 'TSEnumDeclaration' ||
    (isFlatTable(node) && isNeverChanged(project, value))
  )
}

/** Whether the component only looks into the table that the member holds. */
function isOnlyLookedInto({ host: { facts } }: Plan, name: string): boolean {
  return (
    (facts.merged.uses.get(name) ?? []).every(
      ({ node, isImplied, pattern }) => !isImplied && !pattern && flowsOf(node).every(isLookup),
    ) && (facts.view.readsByName.get(name) ?? []).every(({ node, expression }) => isLookupInTemplate(node, expression))
  )
}

/** `data: () => ({ LIMIT })` only shows a constant to the template. */
export function isConstant(plan: Plan, member: Member): boolean {
  const { value, name, kind } = member
  if (
    kind !== 'data' ||
    plan.composable ||
    value?.type !== 'Identifier' ||
    value.name !== name ||
    bindingOf(value)?.scope.outer ||
    !bindingOf(value)
  )
    return false
  return plan.once(`constant ${name}`, () => {
    const { project, plugins } = plan.env
    const target = resolveValue(project, plan.file, value)
    const source = importOf(value)?.source ?? ''
    const isPlain = target
      ? needsNoProxy(project, target) && isSameEachTime(plan.env, plan.file, value)
      : plugins.some(({ exportsPrimitives, packages }) => exportsPrimitives && packages?.includes(source))
    return isPlain && !mayBeWritten(plan, name) && (!!source || !isPatched(plan, name))
  })
}

const isPatched = ({ isScriptSetup, caps, view }: Plan, name: string): boolean =>
  isScriptSetup &&
  caps.skipsConstants &&
  !!view?.readsByName.get(name)?.some(({ expression }) => needsPatching(expression, false))

function mayBeWritten({ host }: Plan, name: string): boolean {
  const { merged, view, readOutside, globals } = host.facts
  return (
    merged.written.has(name) ||
    globals.fields.has(name) ||
    view.isOpaque ||
    readOutside.has(name) ||
    !!view.readsByName.get(name)?.some(({ isWrite }) => isWrite) ||
    merged.units.some(({ uses }) => uses.some((use) => use.kind === 'dynamic' && use.isWrite)) ||
    merged.parts.slice(0, -1).some(({ members }) => members.some((other) => other.name === name))
  )
}

/** Under `<script setup>`, a literal that nothing can write needs no ref. */
export function isFixed(plan: Plan, { kind, name, value }: Member): boolean {
  const { merged, specs } = plan.host.facts
  const isLiteral =
    value?.type === 'NumericLiteral' ||
    value?.type === 'BooleanLiteral' ||
    (value?.type === 'StringLiteral' && value.value !== '') ||
    (isFlatTable(value) && isInert(value) && isOnlyLookedInto(plan, name))
  if (!plan.isScriptSetup || plan.stateStyle !== 'ref' || kind !== 'data' || !isLiteral) return false
  const isUsedByOthers = merged.units.some(
    ({ model, watch, uses }) =>
      watch?.key.split('.')[0] === name || (model !== plan.model && uses.some((use) => use.name === name)),
  )
  return (
    !!value &&
    wrapped(value) === value &&
    !plan.host.isOpen &&
    !specs.direct.length &&
    !plan.host.publishedData.has(name) &&
    !isUsedByOthers &&
    !mayBeWritten(plan, name) &&
    !isPatched(plan, name)
  )
}
