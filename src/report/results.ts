import { basename } from 'node:path'
import type { Candidate } from '../component/batch.js'
import type { Model } from '../component/model.js'
import { countsAsComponent } from '../component/role.js'
import { hasStatefulOptions, isFunctional, isStateful } from '../component/stateful.js'
import { isTarget } from '../decide/decide-batch.js'
import type { Decision } from '../decide/decision.js'
import { reasonToKeep } from '../decide/mixins/removal.js'
import { scriptSetupObstacles } from '../decide/style.js'
import { CATALOGUE } from '../findings/catalogue.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import type { BatchPlan } from '../print/batch-plan.js'
import type { SourceFile } from '../source/file.js'
import { start } from '../syntax/ast.js'
import { groupBy } from '../syntax/collections.js'
import { stemOf } from '../workspace/paths.js'
import { notesFor } from './conversion-notes.js'
import type { Status } from './file-report.js'
import type { FileResult, Texts } from './report.js'
import { deadCopyNotes } from './spec-notes.js'
import { specUpdatesOf } from './spec-updates-of.js'
import { unsupportedForms } from './unsupported-forms.js'
import { unusedVariables } from './unused-variables.js'

type Outcome = 'converted' | 'partial' | 'left' | 'none'

const FAILURES = ['write-failed', 'unreadable-file', 'unsupported-encoding', 'transform-failed', 'git-failed']

/** A cause that lies in a mixin is shown where the host names that mixin. */
function relocate(diagnostic: Diagnostic, { file, mixins, definition }: Model): Diagnostic {
  if (diagnostic.path === file.path) return diagnostic
  const reference =
    mixins.find(({ model }) => model && model.order.parts.some((part) => part.file.path === diagnostic.path)) ??
    mixins[0]
  return {
    ...diagnostic,
    path: file.path,
    at: start(reference?.node ?? definition.object),
    message: `In ${basename(diagnostic.path)}: ${diagnostic.message}`,
    related: [
      { path: diagnostic.path, at: diagnostic.at, note: 'is the cause, in a mixin' },
      ...(diagnostic.related ?? []),
    ],
    mixin: diagnostic.path,
  }
}

/** A fallback and its other reasons, with one finding for each message. */
function withOtherReasons(decision: Decision | undefined, first: Diagnostic): Diagnostic[] {
  if (!decision || first.code !== 'setup-fallback') return [first]
  const others = scriptSetupObstacles(decision).filter(
    ({ message, at }) => message !== first.message || at !== first.at,
  )
  const merged = [...groupBy(others, ({ message }) => message).values()].map((same) => ({
    ...same[0],
    related: same.flatMap(({ related = [] }) => related),
  }))
  return [first, ...merged]
}

function componentOutcome(candidate: Candidate, batchPlan: BatchPlan): [Outcome, readonly Diagnostic[]] {
  const { model } = candidate
  const conversion = batchPlan.conversions.get(candidate)
  const fallback = batchPlan.fallbacks.get(candidate)
  if (conversion) {
    const { leftovers } = conversion.decision
    return [
      leftovers.length ? 'partial' : 'converted',
      [
        ...leftovers,
        ...(conversion.plan && !batchPlan.run.options.verdictsOnly ? notesFor(conversion.plan) : []),
        ...(fallback ? withOtherReasons(conversion.decision, fallback) : []),
      ],
    ]
  }
  const inFull = (diagnostic: Diagnostic): Diagnostic[] =>
    withOtherReasons(batchPlan.batchDecision.decisions.get(candidate), diagnostic)
  const allRefusals = (batchPlan.batchDecision.refusals.get(candidate) ?? []).flatMap(inFull)
  const refusals = isTarget(candidate, batchPlan.run) ? allRefusals : []
  // A functional component reads its injections from its context.
  if (
    isFunctional(model) &&
    hasStatefulOptions({ ...model, options: new Map([...model.options].filter(([name]) => name !== 'inject')) }) &&
    isTarget(candidate, batchPlan.run)
  )
    return [
      'left',
      [
        diagnosticAt(
          'functional-component',
          model.file,
          model.definition.object,
          'This component is functional, and holds options that setup would replace.',
        ),
      ],
    ]
  const copy = batchPlan.composed.has(candidate)
    ? [
        diagnosticAt(
          'mixin-kept',
          model.file,
          model.definition.object,
          'This base stays, and the converted components that were built on it use its composable.',
        ),
      ]
    : []
  if (copy.length) return ['left', [...allRefusals, ...copy]]
  if (isStateful(model)) return isTarget(candidate, batchPlan.run) ? ['left', refusals] : ['none', []]
  // A component that already uses `setup()` is not held back by anything; it only stays out of `<script setup>`.
  const isHeldBack = refusals.some(({ code }) => ['internal-error', 'uncommitted-changes', ...FAILURES].includes(code))
  const reasons =
    batchPlan.run.options.scriptSetup && model.options.has('setup')
      ? (fallback ? inFull(fallback) : refusals.slice(0, 1)).map((diagnostic) => ({
          ...diagnostic,
          code: 'setup-fallback' as const,
        }))
      : []
  return isHeldBack ? ['left', refusals] : ['none', reasons]
}

function mixinOutcome(candidate: Candidate, batchPlan: BatchPlan): [Outcome, readonly Diagnostic[]] {
  const notes = batchPlan.composed.get(candidate) ?? []
  if (batchPlan.removed.has(candidate)) return ['converted', notes]
  if (!isStateful(candidate.model) && !batchPlan.composed.has(candidate)) return ['none', []]
  const gone = new Set([...batchPlan.conversions.keys(), ...batchPlan.removed])
  const reason = reasonToKeep(candidate, gone, batchPlan.batch, batchPlan.run)
  const diagnostics = [...notes, ...(reason ? [reason] : []), ...deadCopyNotes(candidate, gone, batchPlan)]
  return [
    candidate.isGlobalMixin
      ? 'none'
      : batchPlan.composed.has(candidate) && !batchPlan.batchDecision.composables.get(candidate.model)?.existing
        ? 'partial'
        : 'left',
    diagnostics,
  ]
}

function statusOf(outcomes: readonly Outcome[], isChanged: boolean, diagnostics: readonly Diagnostic[]): Status {
  if (diagnostics.some(({ code, mixin }) => FAILURES.includes(code) && !mixin)) return 'failed'
  const isLeft = outcomes.includes('left') || outcomes.includes('partial')
  return isChanged ? (isLeft ? 'partial' : 'converted') : isLeft ? 'skipped' : 'unchanged'
}

const namesOfMixin = ({ users }: Candidate): string[] =>
  users.flatMap(({ kind, path, name = 'default' }) =>
    kind === 'export' ? [stemOf(path), ...(name === 'default' ? [] : [name])] : [],
  )

export function describeFiles(batchPlan: BatchPlan, texts: ReadonlyMap<SourceFile, Texts>): FileResult[] {
  const { batch, run } = batchPlan
  const isGone = (candidate: Candidate): boolean =>
    batchPlan.removed.has(candidate) || (candidate.isMixin && batchPlan.conversions.has(candidate))
  return [...batch.files.values()].flatMap((file): FileResult[] => {
    const candidates = batch.byPath.get(file.path) ?? []
    const changed = texts.get(file)?.after === run.source.read(file.path).text ? undefined : texts.get(file)
    const isChanged = !!changed || (!!run.options.verdictsOnly && batchPlan.filePlans.has(file))
    if (
      !isChanged &&
      !run.selection.targets.has(file.path) &&
      !candidates.some((candidate) => isTarget(candidate, run))
    )
      return []
    const refusals = run.classes.get(file.path)?.refusals ?? []
    const unsupported = refusals.length
      ? refusals
      : unsupportedForms(
          file,
          candidates.map(({ definition }) => definition),
        )
    const described = candidates.map((candidate) => {
      const [outcome, diagnostics] = candidate.isComponent
        ? componentOutcome(candidate, batchPlan)
        : mixinOutcome(candidate, batchPlan)
      return { outcome, diagnostics: diagnostics.map((diagnostic) => relocate(diagnostic, candidate.model)) }
    })
    const unused = changed ? unusedVariables(file, changed.after, batchPlan) : []
    const diagnostics = [...unsupported, ...described.flatMap((item) => item.diagnostics), ...unused]
    const outcomes = [...described.map(({ outcome }) => outcome), ...unsupported.map(() => 'left' as const)]
    const holdsComponent =
      unsupported.length > 0 || candidates.some(countsAsComponent) || (file.isSfc && !candidates.length)
    const status = statusOf(outcomes, isChanged, diagnostics)
    const isWorthListing =
      file.isSfc || status !== 'unchanged' || diagnostics.some(({ code }) => CATALOGUE[code].severity !== 'info')
    return isWorthListing
      ? [
          {
            path: file.path,
            kind: holdsComponent ? 'component' : candidates.length ? 'mixin' : 'module',
            status,
            diagnostics,
            trusted: candidates.flatMap(
              (candidate) => batchPlan.batchDecision.decisions.get(candidate)?.facts.answers.taken ?? [],
            ),
            ...changed,
            restsOn: changed && [...batch.files.keys()],
            removes: changed && candidates.filter(isGone).flatMap(namesOfMixin),
            globals: changed && batchPlan.filePlans.get(file)?.globals,
            specUpdates: changed && candidates.flatMap((candidate) => specUpdatesOf(candidate, batchPlan)),
          },
        ]
      : []
  })
}
