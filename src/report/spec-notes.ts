// What the conversion of one component means for its specs.

import type { Candidate } from '../component/batch.js'
import type { Decision } from '../decide/decision.js'
import { componentLookups, readsComponents } from '../decide/lookups.js'
import { runsInSetup } from '../decide/mixins/merged-component.js'
import { testersOfCopy } from '../decide/mixins/removal.js'
import { Tracer } from '../decide/tracer.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import { labelled } from '../findings/evidence.js'
import { signalsIn } from '../graph/signals.js'
import { GLOBAL_PROPERTY } from '../graph/vue-signals.js'
import type { Plan } from '../plan/plan.js'
import { BatchPlan } from '../print/batch-plan.js'
import { specsLoading, type PlacedAction } from '../specs/risks/component-specs.js'
import { mockRemedy, mocksOf, providedMockRemedy } from '../specs/risks/mocks.js'
import { childReadRemedy, type Remedy, type SpecRisk } from '../specs/risks/remedies.js'
import { internalsAtRisk } from '../specs/risks/risks.js'
import { namesAtRisk } from '../specs/risks/snapshots.js'
import { groupBy } from '../syntax/collections.js'
import { outdatedTool } from '../workspace/packages/toolchain.js'
import { isAtLeast } from '../workspace/versions/capabilities.js'

/** Whether only the project's own composables read the property, on the proxy that holds the mocks of `<script setup>`. */
function readsMockedProxy({ instanceUses, calls, env, host }: Plan, name: string): boolean {
  const utils = env.pack.versionOf('@vue/test-utils')
  return (
    !!utils &&
    isAtLeast(utils, 2, 4) &&
    !instanceUses.length &&
    calls.every(({ exports, composable }) => !exports.usesInstance && !composable.existing) &&
    !host.facts.merged.parts.some(({ file }) => env.globalsFileFor(file.path)?.readsOnFirstProxy(name))
  )
}

function mockRisks(plan: Plan, decision: Decision, isScriptSetup: boolean): SpecRisk[] {
  const { merged, caps, project } = decision.facts
  const bypassed = new Set([...plan.bypassed, ...plan.calls.flatMap(({ exports }) => [...exports.bypassed])])
  const moved = merged.units.filter((unit) => decision.moves(unit))
  const names = new Set(
    moved.flatMap(({ uses }) => uses.map(({ name }) => name)).filter((name) => name && !merged.members.has(name)),
  )
  return [...names].flatMap((name) => {
    const isReadInSetup = (): boolean =>
      moved.some(
        (unit) =>
          runsInSetup(unit) &&
          !decision.waits(unit) &&
          new Tracer(project, merged, (step) => step.name === name).find(unit),
      )
    // A setup file that also makes its mock a global property has it there in time.
    const comesLate = ({ isForAll, origin }: PlacedAction): boolean =>
      !isForAll || !signalsIn(project, origin.path, GLOBAL_PROPERTY).some(({ values }) => values.includes(name))
    const why = bypassed.has(name)
      ? 'which the component no longer reads through the instance'
      : caps.beforeCreateRunsFirst
        ? undefined
        : isScriptSetup &&
            !(mocksOf(decision, name).every(({ kind }) => kind === 'mock') && readsMockedProxy(plan, name))
          ? 'which test-utils does not put on the instance of `<script setup>`'
          : mocksOf(decision, name).length && isReadInSetup()
            ? 'which test-utils only puts on the instance after setup has run'
            : undefined
    const advice =
      name === '$store'
        ? 'Provide the mock instead: `global: { provide: { store } }`.'
        : name === '$route' || name === '$router'
          ? 'Install a router with `global.plugins`, or mock `useRoute` and `useRouter`.'
          : 'Install it as a plugin or a global property, or assert on its effect.'
    return why
      ? mocksOf(decision, name)
          .filter((mock) => (bypassed.has(name) ? !mock.hasStandIn : comesLate(mock)))
          .map((mock) => ({
            path: mock.path,
            at: mock.at,
            message: mock.kind.endsWith('mount')
              ? 'A spec mounts the component without a router, which `useRoute()` needs.'
              : `A spec mocks \`${name}\`, ${why}.`,
            advice,
            remedy: bypassed.has(name)
              ? providedMockRemedy(decision, mock, name)
              : mockRemedy(decision, mock, 'withEarlyMocks'),
          }))
      : []
  })
}

function scriptSetupRisks(decision: Decision): SpecRisk[] {
  const { project, pack, caps, view, reach } = decision.facts
  const message = outdatedTool(pack, caps.version, 'specs')
  const uncompiled = message
    ? specsLoading(project, view.file.path).map((path) => ({
        path,
        at: 0,
        message,
        advice: 'Upgrade the transformer.',
      }))
    : []
  const childReads =
    componentLookups(decision).length > 0
      ? []
      : reach.users.filter(readsComponents).map(({ path, at }) => ({
          path,
          at,
          message: 'A spec reads `components`.',
          advice: 'Import the child.',
          remedy: childReadRemedy(decision, { path, at }),
        }))
  return [...namesAtRisk(decision), ...uncompiled, ...childReads]
}

export const specRisksOf = (plan: Plan): SpecRisk[] =>
  plan.once('spec risks', () => [
    ...internalsAtRisk(plan.host),
    ...mockRisks(plan, plan.host, plan.isScriptSetup),
    ...(plan.isScriptSetup ? scriptSetupRisks(plan.host) : []),
  ])

const REWRITTEN = 'The spec is rewritten for that, but may now test something else.'
const isRewritten = (remedy: Remedy | undefined): boolean => !!remedy?.updates.length

export function specNotes(plan: Plan): Diagnostic[] {
  const risks = specRisksOf(plan).filter(({ remedy }) => !remedy?.isExact)
  return [...groupBy(risks, ({ message, remedy }) => (isRewritten(remedy) ? `${message} ${REWRITTEN}` : message))].map(
    ([message, same]) => ({
      ...diagnosticAt('spec-at-risk', plan.file, plan.model.definition.object, message),
      hint: same[0].advice,
      related: labelled(
        [...groupBy(same, ({ path }) => path).values()].map(([first]) => first),
        isRewritten(same[0].remedy) ? 'is rewritten, and may still fail' : 'may fail',
      ),
    }),
  )
}

/** A spec that goes on testing a mixin stays green whatever becomes of the composable. */
export function deadCopyNotes(
  candidate: Candidate,
  gone: ReadonlySet<Candidate>,
  { composed, batch, run }: BatchPlan,
): Diagnostic[] {
  const specs = composed.has(candidate) && !run.options.preserveTests ? testersOfCopy(candidate, gone, batch, run) : []
  const { file, object } = candidate.definition
  if (!specs.length) return []
  return [
    {
      ...diagnosticAt(
        'spec-at-risk',
        file,
        object,
        'A spec tests this mixin, which the application no longer runs. It uses the composable.',
      ),
      hint: 'Test the composable instead, and delete the mixin.',
      related: labelled(specs, 'imports the copy'),
    },
  ]
}
