import { basename } from 'node:path'
import { mergeOrder } from '../analysis/family.js'
import type { Model } from '../component/model.js'
import { CATALOGUE } from '../findings/catalogue.js'
import { problemAt, type Problem } from '../findings/problem.js'
import type { FileResult, Status, Texts } from '../report/report.js'
import type { SourceFile } from '../source/file.js'
import { calleeName, isCall, isFunction, start, unwrap, walk, type Node } from '../syntax/ast.js'
import { followConstants } from '../syntax/values.js'
import type { Draft } from './draft.js'
import type { Subject } from './group.js'
import { notesFor } from './notes.js'
import { reasonToKeep } from './removal.js'
import { hasStatefulOptions, isFunctional, isStateful, isTarget } from './verdicts.js'

type Outcome = 'converted' | 'partial' | 'left' | 'none'

const FAILURES = ['write-failed', 'unsupported-encoding']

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

function componentOutcome(subject: Subject, draft: Draft): [Outcome, Problem[]] {
  const { model } = subject
  const conversion = draft.conversions.get(subject)
  const fallback = draft.fallbacks.get(subject)
  if (conversion) {
    const { leftovers } = conversion.decision
    return [
      leftovers.length ? 'partial' : 'converted',
      [
        ...leftovers,
        ...(conversion.plan && !draft.session.options.verdictsOnly
          ? notesFor(conversion.plan, conversion.isScriptSetup)
          : []),
        ...(fallback ? [fallback] : []),
      ],
    ]
  }
  const refusals = isTarget(subject, draft.session) ? (draft.verdicts.refusals.get(subject) ?? []) : []
  // A functional component reads its injections from its context.
  if (
    isFunctional(model) &&
    hasStatefulOptions({ ...model, options: new Map([...model.options].filter(([name]) => name !== 'inject')) }) &&
    isTarget(subject, draft.session)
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
  if (isStateful(model)) return isTarget(subject, draft.session) ? ['left', refusals] : ['none', []]
  // A component that already uses `setup()` is not held back by anything; it only stays out of `<script setup>`.
  const isHeldBack = refusals.some(({ code }) => ['internal-error', 'uncommitted-changes', ...FAILURES].includes(code))
  const reasons =
    draft.session.options.scriptSetup && model.options.has('setup')
      ? [fallback ?? refusals[0]].flatMap((problem) =>
          problem ? [{ ...problem, code: 'setup-fallback' as const }] : [],
        )
      : []
  return isHeldBack ? ['left', refusals] : ['none', reasons]
}

function mixinOutcome(subject: Subject, draft: Draft): [Outcome, Problem[]] {
  const notes = draft.composed.get(subject) ?? []
  if (draft.removed.has(subject)) return ['converted', notes]
  if (!isStateful(subject.model) && !draft.composed.has(subject)) return ['none', []]
  const reason = reasonToKeep(
    subject,
    new Set([...draft.conversions.keys(), ...draft.removed]),
    draft.group,
    draft.session,
  )
  const problems = [...notes, ...(reason ? [reason] : [])]
  return [
    subject.isGlobalMixin
      ? 'none'
      : draft.composed.has(subject) && !draft.verdicts.contracts.get(subject.model)?.existing
        ? 'partial'
        : 'left',
    problems,
  ]
}

const isClassComponent = (node: Node): boolean =>
  (node.type === 'ClassDeclaration' || node.type === 'ClassExpression') &&
  [...(node.decorators ?? []).map(({ expression }) => expression), node.superClass].some((part) => {
    const name = calleeName(part) ?? (part?.type === 'Identifier' ? part.name : '')
    return ['Component', 'Options', 'Vue', 'mixins', 'Mixins'].includes(name)
  })

/** Components in forms that are not converted at all. */
function unsupportedForms(file: SourceFile, subjects: readonly Subject[]): Problem[] {
  const problems: Problem[] = []
  if (!file.script) return problems
  if (file.text.includes('class ') && (file.isSfc || file.text.includes('vue'))) {
    walk(
      file.script.program,
      (node) =>
        void (
          isClassComponent(node) &&
          problems.push(problemAt('class-component', file, node, 'This is a class component.'))
        ),
    )
  }
  const exported = file.isSfc
    ? file.script.program.body.find((node) => node.type === 'ExportDefaultDeclaration')
    : undefined
  const value = exported && followConstants(exported.declaration)
  const isFunctional =
    isCall(value) &&
    ['defineComponent', 'defineAsyncComponent'].includes(calleeName(value) ?? '') &&
    isFunction(unwrap(value.arguments[0]))
  if (isCall(value) && !isFunctional && !problems.length && !subjects.some(({ definition }) => definition.isMain)) {
    problems.push(
      problemAt(
        'unknown-wrapper',
        file,
        value,
        `The component is made by \`${calleeName(value) ?? 'a function'}()\`, and its options cannot be read from here.`,
      ),
    )
  }
  return problems
}

function statusOf(outcomes: readonly Outcome[], isChanged: boolean, problems: readonly Problem[]): Status {
  if (problems.some(({ code, mixin }) => FAILURES.includes(code) && !mixin)) return 'failed'
  const isLeft = outcomes.includes('left') || outcomes.includes('partial')
  return isChanged ? (isLeft ? 'partial' : 'converted') : isLeft ? 'skipped' : 'unchanged'
}

export function describeFiles(draft: Draft, texts: ReadonlyMap<SourceFile, Texts>): FileResult[] {
  const { group, session } = draft
  return [...group.files.values()].flatMap((file): FileResult[] => {
    const subjects = group.byPath.get(file.path) ?? []
    const changed = texts.get(file)?.after === file.text ? undefined : texts.get(file)
    const isChanged = !!changed || (!!session.options.verdictsOnly && draft.filePlans.has(file))
    if (
      !isChanged &&
      !session.selection.targets.has(file.path) &&
      !subjects.some((subject) => isTarget(subject, session))
    )
      return []
    const unsupported = unsupportedForms(file, subjects)
    const described = subjects.map((subject) => {
      const [outcome, problems] = subject.isComponent ? componentOutcome(subject, draft) : mixinOutcome(subject, draft)
      return { outcome, problems: problems.map((problem) => relocate(problem, subject.model)) }
    })
    const problems = [...unsupported, ...described.flatMap((item) => item.problems)]
    const outcomes = [...described.map(({ outcome }) => outcome), ...unsupported.map(() => 'left' as const)]
    const holdsComponent =
      unsupported.length > 0 || subjects.some(({ isComponent }) => isComponent) || (file.isSfc && !subjects.length)
    const status = statusOf(outcomes, isChanged, problems)
    const isWorthListing =
      file.isSfc || status !== 'unchanged' || problems.some(({ code }) => CATALOGUE[code].severity !== 'info')
    return isWorthListing
      ? [
          {
            path: file.path,
            kind: holdsComponent ? 'component' : subjects.length ? 'mixin' : 'module',
            status,
            problems,
            ...changed,
          },
        ]
      : []
  })
}
