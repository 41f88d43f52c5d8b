// The questions, and what was taken on trust, for a terminal.
import type { Colors } from './code-frame.js'
import { HOW_TO_ANSWER, wordQuestions, wordTrusted, type WordedQuestion } from './question-wording.js'
import type { Report } from './report.js'
import { plural, printable } from './summary.js'

const MAX_QUESTIONS = 5
const MAX_TRUSTED = 10
const INDENT = ' '.repeat(5)

export const askedLines = ({ places, text, gain }: WordedQuestion, number: number, colors: Colors): string[] => [
  `${`${number}.`.padStart(INDENT.length - 1)} ${colors.bold(printable(places[0]))} ${printable(text)}`,
  `${INDENT}${printable(gain)}`,
]

export function questionLines(report: Report, isWhole: boolean, colors: Colors): string[] {
  const { shown, more } = wordQuestions(report, isWhole ? Infinity : MAX_QUESTIONS)
  if (!shown.length) return []
  return [
    colors.bold('Questions, the widest first:'),
    ...shown.flatMap((question, index) => [
      ...askedLines(question, index + 1, colors),
      `${INDENT}${colors.green('if not:')} ${printable(question.flags)}`,
    ]),
    ...(more ? [colors.dim(`  and ${plural(more, 'more line')}, which --verbose shows`)] : []),
    colors.dim(`  ${HOW_TO_ANSWER}`),
    '',
  ]
}

export function trustedLines(report: Report, isWhole: boolean, colors: Colors): string[] {
  const all = wordTrusted(report)
  const shown = isWhole ? all : all.slice(0, MAX_TRUSTED)
  const more = all.length - shown.length
  if (!all.length) return []
  return [
    colors.bold('Taken on trust:'),
    ...shown.map(({ place, text }) => `  ${printable(`${place} ${text}`)}`),
    ...(more ? [colors.dim(`  and ${plural(more, 'more line')}, which --verbose shows`)] : []),
    '',
  ]
}
