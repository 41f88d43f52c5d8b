import { pipeObstacle } from '../component/pipes.js'
import { findBlock } from '../source/file.js'
import { callOf, some } from '../syntax/ast.js'
import { holdsJsx } from '../syntax/functions.js'
import { isCarried } from './family.js'
import { trackedUnits } from './reach.js'
import { checkCompat } from './rules/compat.js'
import { checkCurrentInstance } from './rules/current-instance.js'
import { checkDependents } from './rules/dependents.js'
import {
  checkLateWrites,
  checkReadsOnResult,
  checkReservedNames,
  findNeeded,
  findPrivateFields,
} from './rules/exposure.js'
import { checkAssignedRefs, findCallsWithThis, findReplaceable } from './rules/held-values.js'
import { checkInstanceInternals, checkOutsideReads } from './rules/instance-internals.js'
import { checkMerging, checkOrderOfLeftovers } from './rules/merging.js'
import { checkSpecs } from './rules/specs.js'
import { checkRefClashes } from './rules/template-refs.js'
import { checkDataReads, checkEarlyReads, checkGlobalHooks } from './rules/timing.js'
import { Decision, type Situation } from './situation.js'

/** Past this many reads of members that stay, a half-converted component is harder to read than the original. */
const MAX_READS_OF_LEFTOVERS = 12

function checkViewOptions(decision: Decision): void {
  const { family, view, caps } = decision.situation
  const filters = family.host.units.filter(({ kind }) => kind === 'filter')
  const isMixedIn = family.parts.some((part) => part !== family.host && part.options.has('filters'))
  const obstacle = filters.length
    ? isMixedIn
      ? 'a mixin has filters too'
      : pipeObstacle(view, new Set(filters.map(({ label }) => label)))
    : undefined
  if (obstacle) decision.pinFor(filters[0]!, 'filter-kept', `The filters stay because ${obstacle}.`)
  for (const unit of family.units) {
    const hasTemplate = unit.kind === 'render' && !!findBlock(view.file, 'template')
    if (isCarried(unit) && (unit.model !== family.host || hasTemplate)) decision.pin(unit, undefined)
    // Vue 2's JSX compiles these attributes to calls on `this`.
    const sugar =
      caps.renderTakesH &&
      holdsJsx(unit.entry) &&
      some(
        unit.entry,
        (node) =>
          node.type === 'JSXAttribute' &&
          /^v(-?model|-?on)/i.test(node.name.type === 'JSXIdentifier' ? node.name.name : node.name.namespace.name),
      )
    if (sugar && unit.kind === 'render') decision.pin(unit, undefined)
    else if (sugar)
      decision.pinFor(
        unit,
        'unsupported-syntax',
        `${unit.label} holds JSX with \`v-model\` or \`v-on\`, which needs \`this\` on Vue 2.`,
      )
  }
}

/** A render function that setup returns leaves no room for returning anything else. */
function checkRender(decision: Decision): void {
  const { family } = decision.situation
  const render = family.host.units.find((unit) => unit.kind === 'render' && decision.moves(unit))
  if (!render) return
  const isReadElsewhere = [...family.members.values()].some(
    ({ name, unit }) => decision.moves(unit) && (decision.isOpen || decision.needed.has(name)),
  )
  if (
    isReadElsewhere ||
    decision.situation.outsiders.isLost ||
    family.host.options.has('setup') ||
    family.host.options.has('expose')
  )
    decision.pin(render, undefined)
}

/** Beside a mixin that cannot be read, only a computed that depends on props alone is sure to behave the same. */
function checkUnreadableMixins(decision: Decision): void {
  const { family, caps } = decision.situation
  if (!family.unreadable.length) return
  for (const { reference, model } of family.unreadable) {
    const problem = {
      code: 'unreadable-mixin',
      path: model.file.path,
      at: reference.node.start ?? 0,
      message: 'This mixin comes from a package or is built at run time, so it cannot be read.',
    } as const
    if (family.parts.length > 1 || !caps.setupBeatsMixins) decision.problems.push(problem)
    else decision.leftovers.push(problem)
  }
  for (const unit of family.units) {
    const isSelfContained = unit.uses.every(
      ({ kind, name }) => kind === 'dropped' || family.members.get(name)?.kind === 'prop',
    )
    if (unit.kind !== 'setup' && (unit.kind !== 'computed' || !isSelfContained)) decision.pin(unit, undefined)
  }
}

/** Turns what stays into a refusal where a partial result is impossible, or not worth having. */
function settle(decision: Decision): void {
  const { family } = decision.situation
  const pinned = [...decision.pins]
  const reasons = [
    ...decision.leftovers,
    ...pinned.flatMap(([unit, problem]) => (problem && unit.kind !== 'filter' ? [problem] : [])),
  ]
  const causes = reasons.filter(({ code }) => code !== 'runs-after-leftover')
  const isMixinStuck = pinned.some(
    ([unit]) => unit.model !== family.host && !isCarried(unit) && !decision.staysInMixin(unit),
  )
  const moved = family.units.filter((unit) => decision.moves(unit) && unit.kind !== 'setup')
  const readsOfLeftovers = moved
    .flatMap(({ uses }) => uses)
    .filter(({ name, isViaData }) => {
      const unit = family.members.get(name)?.unit
      return unit && !decision.moves(unit) && !isViaData
    })
  const isSetupStuck = pinned.some(([unit]) => unit.kind === 'setup')
  const isPointless = reasons.length > 0 && !moved.some(({ kind }) => kind !== 'render')
  decision.leftovers = reasons
  if (
    decision.problems.length ||
    isMixinStuck ||
    isSetupStuck ||
    isPointless ||
    readsOfLeftovers.length > MAX_READS_OF_LEFTOVERS
  )
    decision.problems.push(...(causes.length ? causes : reasons))
}

export function decide(situation: Situation): Decision {
  const decision = new Decision(situation)
  const { family, view } = situation
  decision.problems.push(...family.parts.flatMap(({ problems }) => problems))
  for (const { name, kind, shape, isKeyOfVariable } of family.members.values()) {
    if (kind === 'setup' && shape !== 'ref' && !isKeyOfVariable && family.written.has(name))
      decision.readOnInstance.add(name)
  }
  findCallsWithThis(decision)
  findReplaceable(decision)
  checkDependents(decision)
  checkCompat(decision)
  checkAssignedRefs(decision)
  checkMerging(decision)
  checkUnreadableMixins(decision)
  checkDataReads(decision)
  checkOutsideReads(decision)
  checkViewOptions(decision)
  checkGlobalHooks(decision)
  checkSpecs(decision)
  // What stays changes what is needed on the instance, and that may make more stay.
  for (let pinned = -1; pinned !== decision.pins.size;) {
    pinned = decision.pins.size
    checkInstanceInternals(decision)
    checkEarlyReads(decision)
    checkCurrentInstance(decision)
    checkOrderOfLeftovers(decision)
    findNeeded(decision)
    checkRender(decision)
    checkReservedNames(decision)
    checkLateWrites(decision)
    checkRefClashes(decision)
  }
  checkReadsOnResult(decision)
  settle(decision)
  findPrivateFields(decision)
  const calledInRender = view.reads.filter(({ node, expression }) => expression.directive !== 'on' && callOf(node))
  decision.tracked = trackedUnits(
    family,
    calledInRender.map(({ name }) => name),
  )
  return decision
}
