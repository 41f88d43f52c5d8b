import type { ComponentFacts } from './component-facts.js'
import type { Conclusions } from './conclusions.js'
import { DecisionState, type Decision } from './decision.js'
import { checkAsyncSetup } from './rules/async-setup.js'
import { checkAddedComputeds } from './rules/added-computeds.js'
import { checkBeforeCreate } from './rules/before-create.js'
import { checkCompat } from './rules/compat.js'
import { checkCurrentInstance } from './rules/current-instance.js'
import { checkDependents } from './rules/dependents.js'
import { checkHooksOfEarlyCode } from './rules/early-hooks.js'
import { checkDataReads, checkEarlyReads } from './rules/early-reads.js'
import {
  checkLateWrites,
  checkReadsOnResult,
  checkReservedNames,
  checkUnreadData,
  findNeeded,
  findPrivateFields,
} from './rules/exposure.js'
import { checkForeignMixins } from './rules/foreign-mixins.js'
import { checkGlobalHooks } from './rules/global-hooks.js'
import {
  checkAssignedRefs,
  checkStoredFunctions,
  findCallsWithThis,
  findReadOnInstance,
  findReplaceable,
} from './rules/held-values.js'
import { checkInstanceInternals, checkWholeSetup } from './rules/instance-internals.js'
import { checkLeftovers, checkOrderOfLeftovers, checkUnreadableMixins } from './rules/leftovers.js'
import { checkMerging } from './rules/merging.js'
import { checkOutsideReads } from './rules/outside-reads.js'
import { checkSpecs } from './rules/preserved-specs.js'
import { checkRefClashes } from './rules/template-refs.js'
import { findTracked } from './rules/tracked.js'
import { checkRender, checkViewOptions } from './rules/view-options.js'
import { checkBuildTools } from './tools/build-tools.js'
import { checkFilledData } from './tools/filled-data.js'

/** A rule sees what the rules before it concluded, and what it has yielded itself. */
type Rule = (decision: Decision) => Conclusions

const refusalsOfTransforms: Rule = ({ facts: { merged } }) =>
  merged.parts.flatMap(({ diagnostics }) => diagnostics).map((diagnostic) => ({ kind: 'refusal', diagnostic }))

const FIRST: readonly Rule[] = [
  refusalsOfTransforms,
  checkBeforeCreate,
  findReadOnInstance,
  findCallsWithThis,
  checkStoredFunctions,
  findReplaceable,
  checkDependents,
  checkCompat,
  checkAssignedRefs,
  checkMerging,
  checkAddedComputeds,
  checkUnreadableMixins,
  checkForeignMixins,
  checkDataReads,
  checkUnreadData,
  checkOutsideReads,
  checkViewOptions,
  checkGlobalHooks,
  checkSpecs,
  checkFilledData,
  checkBuildTools,
]

/** What stays changes what is needed on the instance, and that may make more stay. */
const UNTIL_STABLE: readonly Rule[] = [
  checkInstanceInternals,
  checkEarlyReads,
  checkAsyncSetup,
  checkCurrentInstance,
  checkHooksOfEarlyCode,
  checkOrderOfLeftovers,
  findNeeded,
  checkRender,
  checkReservedNames,
  checkLateWrites,
  checkRefClashes,
]

const LAST: readonly Rule[] = [checkWholeSetup, checkReadsOnResult, checkLeftovers, findPrivateFields, findTracked]

export function decide(facts: ComponentFacts): Decision {
  const state = new DecisionState(facts)
  const run = (rules: readonly Rule[]): void => {
    for (const rule of rules) for (const conclusion of rule(state)) state.apply(conclusion)
  }
  run(FIRST)
  for (let count = -1; count !== state.kept.size;) {
    count = state.kept.size
    run(UNTIL_STABLE)
  }
  run(LAST)
  return state
}
