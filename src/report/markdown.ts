import type { FileReport } from './file-report.js'
import {
  causesOf,
  checkLine,
  isLeft,
  nextStep,
  plural,
  printable,
  sideEffects,
  totalsLine,
  type Presentation,
} from './summary.js'

/** A pull-request comment holds 65,536 characters. */
const MAX_SECTION_LENGTH = 9_000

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

export function formatMarkdown(presentation: Presentation): string {
  const { report } = presentation
  const { check, files } = report
  const excused = new Set(check?.excused)
  const left = files.filter(
    (file) => isLeft(file) && !excused.has(file.path) && file.findings.some(({ severity }) => severity === 'blocker'),
  )
  const warned = check ? [] : files.filter(({ findings }) => findings.some(({ severity }) => severity === 'warning'))
  const next = nextStep(presentation)
  const paths = (list: string[] = []): string[] => list.map((path) => `- ${asCode(path)}`)
  return [
    '## vue-setupify',
    '',
    ...(check ? [`**${checkLine(check)}**`, ''] : []),
    `${plural(files.length, 'file')}: ${totalsLine(presentation)}.`,
    '',
    ...report.notices.flatMap((notice) => [`> ${prose(notice)}`, '']),
    ...table(
      ['A fix frees', 'Holds back', 'Cause', 'Why'],
      causesOf(report)
        .slice(0, 10)
        .map(({ frees, components, path, line, code, message }) => [
          String(frees),
          String(components.length),
          asCode(`${path}:${line}`),
          `\`${code}\`: ${prose(message)}`,
        ]),
    ),
    ...(next ? [`Next: ${escape(next)}`, ''] : []),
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
