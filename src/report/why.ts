// What a run does to one file, with the chain from each finding to the lines that force it.
import picocolors from 'picocolors'
import { questionFor } from '../findings/doubt-questions.js'
import { codeFrame, type Colors } from './code-frame.js'
import type { FileReport, Finding, Form, LabelledPlace, RelatedPlace } from './file-report.js'
import { HOW_TO_ANSWER, trustFlag } from './question-wording.js'
import { placeOf, type Question } from './questions.js'
import { plural, printable } from './summary.js'
import type { TextOptions } from './text.js'

export interface Explanation extends FileReport {
  /** Those that hold this file back, or would without their answer. */
  questions: Question[]
}

type SourceOf = (path: string) => string | undefined

const MAX_DOUBTS = 10

const FORMS: Record<Form, string> = {
  plain: ' to plain `<script setup>`',
  'script-setup': ' to `<script setup>`',
  setup: ' to `setup()`',
}

function outcomeOf({ status, form, kind, existence }: FileReport): string {
  if (existence === 'removed') return 'remove it'
  if (status === 'converted') return kind === 'module' ? 'change it' : `convert it${form ? FORMS[form] : ''}`
  if (status === 'partial') return kind === 'mixin' ? 'add a composable, and keep the mixin' : 'convert it in part'
  return status === 'failed' ? 'fail on it' : status === 'skipped' ? 'skip it' : 'leave it as it is'
}

function chainLines(place: RelatedPlace, sourceOf: SourceOf, colors: Colors): string[] {
  const step = (link: string, at: LabelledPlace): string[] => [
    `  ${link} ${colors.bold(printable(placeOf(at)))}, which ${printable(at.note)}`,
    ...codeFrame(sourceOf(at.path), at, colors),
  ]
  const { doubt, via = [] } = place
  const answer = doubt && `${questionFor(doubt, 1)} ${colors.green('If not:')} ${printable(trustFlag(placeOf(place)))}`
  return [
    ...step('because of', place),
    ...via.flatMap((at) => step('through', at)).map((line) => `  ${line}`),
    ...(answer ? [`    ${answer}`] : []),
  ]
}

function findingLines(path: string, finding: Finding, sourceOf: SourceOf, limit: number, colors: Colors): string[] {
  const { severity, code, line, column, message, hint, related } = finding
  const paint = { blocker: colors.red, warning: colors.yellow, info: colors.cyan }[severity]
  // Each use in sight explains a name of its own, so only doubts are cut short.
  const hidden = new Set(related.filter(({ doubt }) => doubt).slice(limit))
  return [
    `${printable(path)}:${line}:${column} ${paint(`${severity} ${code}`)}: ${printable(message)}`,
    ...(severity === 'blocker' || !related.length ? codeFrame(sourceOf(path), finding, colors) : []),
    ...related.filter((place) => !hidden.has(place)).flatMap((place) => chainLines(place, sourceOf, colors)),
    ...(hidden.size ? [colors.dim(`  and ${plural(hidden.size, 'more doubt')}, which --verbose shows`)] : []),
    `  ${colors.green('fix:')} ${printable(hint)}`,
    '',
  ]
}

export function formatWhy(file: Explanation, sourceOf: SourceOf, { hasColor, verbosity }: TextOptions): string {
  const colors = picocolors.createColors(hasColor)
  const { path, findings, questions } = file
  const limit = verbosity === 'verbose' ? Infinity : MAX_DOUBTS
  const trusted = questions.filter((question) => question.trusted)
  const hasDoubts = findings.some(({ related }) => related.some(({ doubt }) => doubt))
  const lines = [
    `${colors.bold(printable(path))}: a run would ${outcomeOf(file)}.`,
    '',
    ...findings.flatMap((finding) => findingLines(path, finding, sourceOf, limit, colors)),
    ...(trusted.length ? [colors.bold('Taken on trust:')] : []),
    ...trusted.map((question) => `  ${printable(`${placeOf(question)} ${question.note}`)}`),
    ...(hasDoubts ? [colors.dim(HOW_TO_ANSWER)] : []),
  ]
  return `${lines.join('\n').trimEnd()}\n`
}
