import type { FileReport } from './file-report.js'
import { HOW_TO_ANSWER, wordQuestions, wordTrusted } from './question-wording.js'
import type { Report } from './report.js'
import {
  causesOf,
  checkLine,
  isLeft,
  nextStep,
  plural,
  printable,
  sideEffects,
  specsAtRisk,
  totalsLines,
  type Presentation,
} from './summary.js'

/** A pull-request comment holds 65,536 characters. */
const MAX_SECTION_LENGTH = 6_000
const MAX_QUESTIONS = 10

/** Entities keep punctuation from being read as markup, links or mentions. */
const escape = (text: string): string =>
  printable(text).replace(/[&<>"`*_~[\]\\|!#$@]|:(?=\/\/)|(?<=www)\./g, (char) => `&#${char.charCodeAt(0)};`)

const asCode = (text: string): string => `<code>${escape(text)}</code>`

/** A message with its names in code style. */
const prose = (text: string): string =>
  text
    .split('`')
    .map((part, index) => (index % 2 ? asCode(part) : escape(part)))
    .join('')

function table(head: string[], rows: string[][]): string[] {
  return rows.length ? [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).concat('') : []
}

function details(title: string, items: string[]): string[] {
  let length = 0
  const shown = items.filter((item) => (length += item.length) < MAX_SECTION_LENGTH)
  const more = items.length > shown.length ? [`- and ${items.length - shown.length} more`] : []
  return items.length ? [`<details><summary>${title}</summary>`, '', ...shown, ...more, '', '</details>', ''] : []
}

function fileItem({ path, findings }: FileReport, severity: string): string {
  const lines = findings
    .filter((finding) => finding.severity === severity)
    .map(({ line, code, message }) => `  - line ${line}, \`${code}\`: ${prose(message)}`)
  return [`- ${asCode(path)}`, ...lines].join('\n')
}

function questionSection(report: Report): string[] {
  const { shown, more } = wordQuestions(report, MAX_QUESTIONS)
  let length = 0
  const items = shown.map(
    ({ places, text, gain, flags }, index) =>
      `${index + 1}. ${asCode(places[0])} ${prose(text)} ${escape(gain)} If not: ${asCode(flags)}`,
  )
  const fitting = items.filter((item, index) => (length += item.length) < MAX_SECTION_LENGTH || !index)
  const left = more + shown.slice(fitting.length).flatMap(({ places }) => places).length
  const rest = left ? [`And ${plural(left, 'more line')}.`, ''] : []
  return items.length ? ['### Questions, the widest first', '', ...fitting, '', ...rest, prose(HOW_TO_ANSWER), ''] : []
}

export function formatMarkdown(presentation: Presentation): string {
  const { report } = presentation
  const { check, files } = report
  const excused = new Set(check?.excused)
  const left = files.filter(
    (file) => isLeft(file) && !excused.has(file.path) && file.findings.some(({ severity }) => severity === 'blocker'),
  )
  const warned = check ? [] : files.filter(({ findings }) => findings.some(({ severity }) => severity === 'warning'))
  const [specs, trusted] = [check ? [] : specsAtRisk(report), wordTrusted(report)]
  const next = nextStep(presentation)
  const paths = (list: string[] = []): string[] => list.map((path) => `- ${asCode(path)}`)
  return [
    '## vue-setupify',
    '',
    ...(check ? [`**${checkLine(check)}**`, ''] : []),
    ...totalsLines(presentation).flatMap((line) => [line, '']),
    ...report.notices.flatMap((notice) => [`> ${prose(notice)}`, '']),
    ...table(
      ['Line to fix by hand', 'Components that it blocks', 'Freed by this fix alone', 'Why'],
      causesOf(report)
        .slice(0, 10)
        .map(({ frees, components, path, line, code, message }) => [
          asCode(`${path}:${line}`),
          String(components.length),
          String(frees),
          `\`${code}\`: ${prose(message)}`,
        ]),
    ),
    ...(check ? [] : questionSection(report)),
    ...(next ? [`Next: ${escape(next)}`, ''] : []),
    ...details(`${plural(specs.length, 'spec')} at risk`, paths(specs.map(([spec]) => spec))),
    ...details(
      `${plural(trusted.length, 'line')} taken on trust`,
      trusted.map(({ place, text }) => `- ${asCode(place)} ${prose(text)}`),
    ),
    ...sideEffects(presentation).flatMap(([label, list]) =>
      details(`${label}: ${plural(list.length, 'file')}`, paths(list)),
    ),
    ...details(
      `The tool can convert ${plural(check?.convertible.length ?? 0, 'component')}`,
      paths(check?.convertible),
    ),
    ...details(
      `${plural(left.length, 'file')} for a person`,
      left.map((file) => fileItem(file, 'blocker')),
    ),
    ...details(
      `${plural(warned.length, 'file')} with warnings`,
      warned.map((file) => fileItem(file, 'warning')),
    ),
    ...details('No longer needed in the baseline', paths(check?.obsolete)),
  ].join('\n')
}
