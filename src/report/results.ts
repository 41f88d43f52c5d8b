import { basename } from 'node:path'
import { mergeOrder } from '../decide/mixins/merged-component.js'
import type { Model } from '../component/model.js'
import { countsAsComponent } from '../component/role.js'
import { hasStatefulOptions, isFunctional, isStateful } from '../component/stateful.js'
import { CATALOGUE } from '../findings/catalogue.js'
import { problemAt, type Problem } from '../findings/problem.js'
import { stemOf } from '../workspace/paths.js'
import type { FileResult, Status, Texts } from './report.js'
import type { SourceFile } from '../source/file.js'
import { start } from '../syntax/ast.js'
import type { Attempt } from '../print/batch-plan.js'
import { notesFor } from './conversion-notes.js'
import { isTarget } from '../decide/decide-batch.js'
import type { Candidate } from '../pipeline/batches.js'
import { reasonToKeep } from '../decide/mixins/removal.js'
import { specUpdatesOf } from './spec-updates-of.js'
import { unsupportedForms } from './unsupported-forms.js'

type Outcome = 'converted' | 'partial' | 'left' | 'none'

const FAILURES = ['write-failed', 'unreadable-file', 'unsupported-encoding', 'transform-failed', 'git-failed']

/** A cause that lies in a mixin is shown where the host names that mixin. */
function relocate(problem: Problem, { file, mixins, definition }: Model): Problem {
  if (problem.path === file.path) return problem
  const reference =
    mixins.find(({ model }) => model && mergeOrder(model).some((part) => part.file.path === problem.path)) ?? mixins[0]
  return {
    ...problem,
    path: file.path,
    at: start(reference?.node ?? definition.object),
    message: `In ${basename(problem.path)}: ${problem.message}`,
    related: [{ path: problem.path, at: problem.at }, ...(problem.related ?? [])],
    mixin: problem.path,
  }
}

function componentOutcome(candidate: Candidate, attempt: Attempt): [Outcome, readonly Problem[]] {
  const { model } = candidate
  const conversion = attempt.conversions.get(candidate)
  const fallback = attempt.fallbacks.get(candidate)
  if (conversion) {
    const { leftovers } = conversion.decision
    return [
      leftovers.length ? 'partial' : 'converted',
      [
        ...leftovers,
        ...(conversion.plan && !attempt.session.options.verdictsOnly
          ? notesFor(conversion.plan, conversion.isScriptSetup)
          : []),
        ...(fallback ? [fallback] : []),
      ],
    ]
  }
  const refusals = isTarget(candidate, attempt.session) ? (attempt.groupDecision.refusals.get(candidate) ?? []) : []
  // A functional component reads its injections from its context.
  if (
    isFunctional(model) &&
    hasStatefulOptions({ ...model, options: new Map([...model.options].filter(([name]) => name !== 'inject')) }) &&
    isTarget(candidate, attempt.session)
  )
    return [
      'left',
      [
        problemAt(
          'functional-component',
          model.file,
          model.definition.object,
          'This component is functional, and holds options that setup would replace.',
        ),
      ],
    ]
  const copy = attempt.composed.has(candidate)
    ? [
        problemAt(
          'mixin-kept',
          model.file,
          model.definition.object,
          'This base stays, and the converted components that were built on it use its composable.',
        ),
      ]
    : []
  if (copy.length) return ['left', [...(attempt.groupDecision.refusals.get(candidate) ?? []), ...copy]]
  if (isStateful(model)) return isTarget(candidate, attempt.session) ? ['left', refusals] : ['none', []]
  // A component that already uses `setup()` is not held back by anything; it only stays out of `<script setup>`.
  const isHeldBack = refusals.some(({ code }) => ['internal-error', 'uncommitted-changes', ...FAILURES].includes(code))
  const reasons =
    attempt.session.options.scriptSetup && model.options.has('setup')
      ? [fallback ?? refusals[0]].flatMap((problem) =>
          problem ? [{ ...problem, code: 'setup-fallback' as const }] : [],
        )
      : []
  return isHeldBack ? ['left', refusals] : ['none', reasons]
}

function mixinOutcome(candidate: Candidate, attempt: Attempt): [Outcome, readonly Problem[]] {
  const notes = attempt.composed.get(candidate) ?? []
  if (attempt.removed.has(candidate)) return ['converted', notes]
  if (!isStateful(candidate.model) && !attempt.composed.has(candidate)) return ['none', []]
  const reason = reasonToKeep(
    candidate,
    new Set([...attempt.conversions.keys(), ...attempt.removed]),
    attempt.group,
    attempt.session,
  )
  const problems = [...notes, ...(reason ? [reason] : [])]
  return [
    candidate.isGlobalMixin
      ? 'none'
      : attempt.composed.has(candidate) && !attempt.groupDecision.composables.get(candidate.model)?.existing
        ? 'partial'
        : 'left',
    problems,
  ]
}

function statusOf(outcomes: readonly Outcome[], isChanged: boolean, problems: readonly Problem[]): Status {
  if (problems.some(({ code, mixin }) => FAILURES.includes(code) && !mixin)) return 'failed'
  const isLeft = outcomes.includes('left') || outcomes.includes('partial')
  return isChanged ? (isLeft ? 'partial' : 'converted') : isLeft ? 'skipped' : 'unchanged'
}

const namesOfMixin = ({ users }: Candidate): string[] =>
  users.flatMap(({ kind, path, name = 'default' }) =>
    kind === 'export' ? [stemOf(path), ...(name === 'default' ? [] : [name])] : [],
  )

export function describeFiles(attempt: Attempt, texts: ReadonlyMap<SourceFile, Texts>): FileResult[] {
  const { group, session } = attempt
  const isGone = (candidate: Candidate): boolean =>
    attempt.removed.has(candidate) || (candidate.isMixin && attempt.conversions.has(candidate))
  return [...group.files.values()].flatMap((file): FileResult[] => {
    const candidates = group.byPath.get(file.path) ?? []
    const changed = texts.get(file)?.after === session.source.read(file.path).text ? undefined : texts.get(file)
    const isChanged = !!changed || (!!session.options.verdictsOnly && attempt.filePlans.has(file))
    if (
      !isChanged &&
      !session.selection.targets.has(file.path) &&
      !candidates.some((candidate) => isTarget(candidate, session))
    )
      return []
    const refusals = session.classes.get(file.path)?.refusals ?? []
    const unsupported = refusals.length
      ? refusals
      : unsupportedForms(
          file,
          candidates.map(({ definition }) => definition),
        )
    const described = candidates.map((candidate) => {
      const [outcome, problems] = candidate.isComponent
        ? componentOutcome(candidate, attempt)
        : mixinOutcome(candidate, attempt)
      return { outcome, problems: problems.map((problem) => relocate(problem, candidate.model)) }
    })
    const problems = [...unsupported, ...described.flatMap((item) => item.problems)]
    const outcomes = [...described.map(({ outcome }) => outcome), ...unsupported.map(() => 'left' as const)]
    const holdsComponent =
      unsupported.length > 0 || candidates.some(countsAsComponent) || (file.isSfc && !candidates.length)
    const status = statusOf(outcomes, isChanged, problems)
    const isWorthListing =
      file.isSfc || status !== 'unchanged' || problems.some(({ code }) => CATALOGUE[code].severity !== 'info')
    return isWorthListing
      ? [
          {
            path: file.path,
            kind: holdsComponent ? 'component' : candidates.length ? 'mixin' : 'module',
            status,
            problems,
            ...changed,
            restsOn: changed && [...group.files.keys()],
            removes: changed && candidates.filter(isGone).flatMap(namesOfMixin),
            globals: changed && attempt.filePlans.get(file)?.globals,
            specUpdates: changed && candidates.flatMap((candidate) => specUpdatesOf(candidate, attempt)),
          },
        ]
      : []
  })
}
