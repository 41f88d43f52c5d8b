// What the instance does for a value and a variable does not: it is the `this` of a call, and data unwraps a ref.
import { startOfChain } from '../../component/creations.js'
import type { Model, ThisUse } from '../../component/model.js'
import { isHandedOn, usesInFunction } from '../../component/uses.js'
import { evidenceOf } from '../../facts/access.js'
import { backedBy, doubtAt, type Evidence } from '../../findings/evidence.js'
import { findNameIn } from '../../graph/name-index.js'
import { mayBeRef } from '../../graph/ref-values.js'
import { findSignal } from '../../graph/signals.js'
import { resolveValue } from '../../graph/values.js'
import { REF_HOLDER } from '../../graph/vue-signals.js'
import { BUILT_INS, LIBRARY_PROPERTIES } from '../../source/instance-properties.js'
import {
  calleeName,
  callOf,
  callTaking,
  consumerOf,
  isCall,
  isFunction,
  isMember,
  propertyName,
  start,
  unwrap,
  type FunctionNode,
  type Maybe,
  type Node,
} from '../../syntax/ast.js'
import { gather } from '../../syntax/collections.js'
import { ownThisNodes, returnedValues } from '../../syntax/functions.js'
import { hasReservedPrefix } from '../../syntax/names.js'
import { keyPattern, matches } from '../../syntax/patterns.js'
import { bindingOf, importOf } from '../../syntax/scopes.js'
import { isLiteral } from '../../syntax/sharing.js'
import { createsRef, followConstants, isPrimitive } from '../../syntax/values.js'
import { listed } from '../../workspace/plugin-entry.js'
import { keep, keepFor, refuse, settle, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { isCreationHook, runsInSetup } from '../mixins/merged-component.js'

interface Assigned {
  model: Model
  /** Missing where it cannot be seen. */
  value: Node | undefined
}

function assignedTo({ facts: { merged } }: Decision, name: string): Assigned[] {
  return gather(merged.units, ({ uses, model }) =>
    uses
      .filter((use) => use.isWrite && use.name === name)
      .map(({ node }) => {
        // A use inside a function from elsewhere stands at the place of that function's call.
        const parent = propertyName(node) === name ? consumerOf(node) : undefined
        return { model, value: parent?.type === 'AssignmentExpression' ? parent.right : undefined }
      }),
  )
}

/** Whether each `this` of a function that is written in place has been taken for the instance. */
const isReadAsInstance = ({ units }: Model, fn: FunctionNode): boolean =>
  ownThisNodes(fn).every((self) => units.some(({ uses }) => uses.some((use) => use.self === self && !use.isImplied)))

/** Another part hands the function on, which then gets another `this` than its own part shows. */
export function* checkStoredFunctions(decision: Decision): Conclusions {
  const { merged } = decision.facts
  for (const name of merged.parts.length > 1 ? merged.written : [])
    for (const { model, value } of assignedTo(decision, name)) {
      const fn = unwrap(value)
      if (fn?.type !== 'FunctionExpression' || !ownThisNodes(fn).length || !isReadAsInstance(model, fn)) continue
      if (merged.uses.get(name)?.some(({ node, isImplied }) => !isImplied && isHandedOn(node)))
        yield refuse(
          'unsupported-syntax',
          model,
          fn,
          `\`${name}\` is handed on, so the \`this\` of this function may not be the instance.`,
        )
    }
}

function ignoresThis(decision: Decision, { model, value }: Assigned): boolean {
  const { project, merged } = decision.facts
  const node = value && followConstants(value)
  const check = (other: Node): boolean => ignoresThis(decision, { model, value: other })
  if (!node) return false

  if (
    isPrimitive(node) ||
    (isFunction(node) && node === unwrap(value) && isReadAsInstance(model, node)) ||
    node.type === 'ObjectExpression' ||
    node.type === 'ArrayExpression'
  )
    return true
  if (node.type === 'LogicalExpression') return check(node.left) && check(node.right)
  if (node.type === 'ConditionalExpression') return check(node.consequent) && check(node.alternate)
  if (isCall(node)) {
    if (calleeName(node) === 'bind') return true
    // A wrapper passes its `this` on to the function that it was given.
    const given = node.arguments.filter((argument) => isFunction(resolveValue(project, model.file, argument)?.node))
    const factory = resolveValue(project, model.file, node.callee)
    const readsMembers = (made: Maybe<Node>): boolean =>
      !!made &&
      !!factory &&
      !!usesInFunction({ project, file: factory.file }, made, 'this')?.some(
        ({ kind }) => kind === 'member' || kind === 'dynamic',
      )
    return given.every(check) && !(isFunction(factory?.node) && returnedValues(factory.node).some(readsMembers))
  }
  const member =
    isMember(node) &&
    merged.members.get(model.units.flatMap(({ uses }) => uses).find((use) => use.node === node)?.name ?? '')
  if (isMember(node) && propertyName(unwrap(node.object)) === 'propsData') return true
  if (member) return member.kind === 'method' || member.kind === 'prop'
  const binding = bindingOf(node)
  if (binding?.kind === 'param') return calleeName(callTaking(binding.declaration)) === 'Promise'
  return usesInFunction({ project, file: model.file }, node, 'this')?.length === 0
}

/** `this.callback()`, where the function in `callback` may read `this`. */
export function* findCallsWithThis(decision: Decision): Conclusions {
  const { merged, view, reach } = decision.facts
  for (const [name, uses] of merged.uses) {
    const member = merged.members.get(name)
    // A field is also called on the instance by an existing setup, such as one that an earlier run wrote.
    const isOnField = ({ isIndirect, node }: ThisUse): boolean => !member && !!isIndirect && propertyName(node) === name
    const calls = uses.filter((use) => (!use.isImplied || isOnField(use)) && !use.isViaData && callOf(use.node))
    if (member?.needsThis) for (const use of calls) yield { kind: 'callsWithThis', use }
    if (!calls.length || (member ? member.kind !== 'data' : !merged.written.has(name))) continue
    const values = [...(member ? [{ model: member.model, value: member.value }] : []), ...assignedTo(decision, name)]
    const isSetElsewhere = reach.assigns(name).length || view.readsByName.get(name)?.some(({ isWrite }) => isWrite)
    if (isSetElsewhere || !values.every((value) => ignoresThis(decision, value)))
      for (const use of calls) yield { kind: 'callsWithThis', use }
  }
}

/**
 * `this.save = debounce(this.save)`, where a variable would not do: it is in a mixin, or comes after setup.
 * A mixin that calls the method without replacing it could not serve its other hosts that way.
 */
function isReplacedByOwnCode({ facts: { merged, caps } }: Decision, name: string): boolean {
  const users = merged.units.filter(({ uses }) => uses.some((use) => use.name === name))
  const writers = users.filter(({ uses }) => uses.some((use) => use.name === name && use.isWrite))
  const uses = merged.uses.get(name) ?? []
  const isPlain = uses.every(
    ({ isImplied, isWrite, node }) => !isImplied && (!isWrite || consumerOf(node)?.type === 'AssignmentExpression'),
  )
  const fitsVariable =
    merged.parts.length === 1 &&
    writers.every((unit) => isCreationHook(unit, 'created')) &&
    uses.every(({ isWrite, timing }) => !isWrite || timing === 'now')
  return (
    merged.members.get(name)?.kind === 'method' &&
    !hasReservedPrefix(name) &&
    !caps.rebindsFunctions &&
    isPlain &&
    !fitsVariable &&
    users.every(({ model }) => model === merged.host || writers.some((writer) => writer.model === model))
  )
}

/** Where specs are both updated and kept passing, one that assigns to a method counts like any other code that does. */
const isAssignedBySpec = (
  { facts: { preservesTests, updatesSpecs, specs, merged } }: Decision,
  name: string,
): boolean =>
  preservesTests &&
  updatesSpecs &&
  merged.uses.has(name) &&
  !merged.written.has(name) &&
  !hasReservedPrefix(name) &&
  specs.direct.some((action) => action.kind === 'replace' && action.isAssignment && action.name === name)

/** Where the component's own `this[key] = value` may put a function in the method's place. */
function keyedWrites({ facts: { project, merged, globalAccesses } }: Decision, name: string): readonly Evidence[] {
  const mayAssignFunction = ({ kind, isWrite, node }: ThisUse): boolean => {
    if (kind !== 'dynamic' || !isWrite) return false
    const parent = consumerOf(node)
    return (
      parent?.type !== 'AssignmentExpression' ||
      !isMember(node) ||
      (matches(keyPattern(node.property), name) && !isPrimitive(parent.right) && !isLiteral(unwrap(parent.right)))
    )
  }
  const writes = [
    ...gather(merged.units, ({ uses, model }) =>
      uses
        .filter(mayAssignFunction)
        .map(({ node }) => doubtAt({ path: model.file.path, at: start(node) }, 'computed-key')),
    ),
    ...globalAccesses.filter(({ mode, key }) => mode === 'write' && key === 'any').map(evidenceOf),
  ]
  const paths = [...new Set([...merged.parts.map(({ file }) => file), ...writes].map(({ path }) => path))]
  return backedBy(writes, writes.length ? findNameIn(project, paths, 'string', name) : [])
}

/** A function of setup cannot be replaced from outside, so such a method is called through the instance. */
export function* findReplaceable(decision: Decision): Conclusions {
  const { merged, view, reach, globals } = decision.facts
  for (const { name, kind, shape, unit, isKeyOfVariable } of merged.members.values()) {
    const writers = [
      ...reach.assigns(name),
      ...(globals.fields.get(name) ?? []),
      ...(kind === 'method' || kind === 'setup' ? keyedWrites(decision, name) : []),
    ]
    const isAssigned = writers.length || view.readsByName.get(name)?.some(({ isWrite }) => isWrite)
    if (kind === 'method' && unit && isAssignedBySpec(decision, name)) yield { kind: 'replaceable', name }
    if (!unit || !isAssigned) continue
    const isFunctionMember = kind === 'method' || (kind === 'setup' && shape === 'plain' && !isKeyOfVariable)
    if (isFunctionMember && !hasReservedPrefix(name) && !merged.written.has(name)) yield { kind: 'replaceable', name }
    else if (kind === 'method' || (kind === 'inject' && shape !== 'ref' && reach.seen(name).length))
      yield keepFor(writers, unit, 'member-reassigned', `Other code may replace \`${name}\` on the instance.`)
  }
  for (const name of merged.written) if (isReplacedByOwnCode(decision, name)) yield { kind: 'replaceable', name }
  for (const unit of merged.units)
    for (const use of unit.uses)
      if (
        decision.replaceable.has(use.name) &&
        !use.isImplied &&
        (merged.written.has(use.name) || !(runsInSetup(unit) && !unit.watch && use.timing === 'now'))
      )
        yield { kind: 'readsOfReplaceable', use }
}

/** Whether the value is a global property, or is taken from a service, and may be a ref. */
function isRefOfService({ facts }: Decision, { file }: Model, expression: Maybe<Node>): boolean {
  const { project, merged, globals, plugins, caps } = facts
  const node = expression && followConstants(expression)
  if (!isMember(node) || !caps.hasInternalInstance) return false
  const first = startOfChain(node)
  const name = propertyName(first) ?? ''
  if (first === node)
    return (
      !merged.members.has(name) &&
      !!globals.definitions.get(name)?.some((given) => mayBeRef(project, given.file, given.value))
    )
  const isKnown =
    BUILT_INS.has(name) ||
    LIBRARY_PROPERTIES.has(name) ||
    globals.properties.has(name) ||
    globals.members.has(name) ||
    [...listed(plugins, 'ready'), ...listed(plugins, 'late')].includes(name)
  if (name[0] === '$' && !isKnown && unwrap(node.object) === first) return true
  const kind = merged.members.get(name)?.kind
  const isService = isMember(first)
    ? kind !== 'data' && kind !== 'prop' && !BUILT_INS.has(name) && !LIBRARY_PROPERTIES.has(name)
    : !!importOf(first) && !!project.resolver.resolve(importOf(first)?.source ?? '', file.path)
  return isService && findSignal(facts, REF_HOLDER).some(({ values }) => values.includes(propertyName(node) ?? ''))
}

/** Data unwraps a ref that is assigned to it. On Vue 3 a `ref()` does not, and a reactive object does. */
export function* checkAssignedRefs(decision: Decision): Conclusions {
  const { project, merged, caps } = decision.facts
  for (const { name, kind, unit, model } of caps.dataUnwrapsRefs ? merged.members.values() : []) {
    const values = kind === 'data' && merged.written.has(name) ? assignedTo(decision, name) : []
    const isMade = values.some(({ value }) => createsRef(unwrap(value)))
    if (
      !unit ||
      !(
        isMade ||
        values.some(
          ({ model: home, value }) => mayBeRef(project, home.file, value) || isRefOfService(decision, home, value),
        )
      )
    )
      continue
    if (!isMade && model === merged.host && values.every((value) => value.model === model))
      yield settle({ needsReactiveState: true })
    else
      yield keep(
        unit,
        'ref-in-data',
        `\`${name}\` ${isMade ? 'is' : 'may be'} assigned a ref, which data unwraps and a ref does not.`,
      )
  }
}

/** Members of an existing setup that are assigned to, and may not be refs. */
export function* findReadOnInstance(decision: Decision): Conclusions {
  const { merged } = decision.facts
  for (const { name, kind, shape, isKeyOfVariable } of merged.members.values())
    if (kind === 'setup' && shape !== 'ref' && !isKeyOfVariable && merged.written.has(name))
      yield { kind: 'readOnInstance', name }
}
