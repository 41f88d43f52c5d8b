import picocolors from 'picocolors'
import { CATALOGUE } from '../findings/catalogue.js'
import type { FileReport, Finding } from './report.js'
import {
  checkLine,
  isLeft,
  plural,
  printable,
  rankBlockers,
  totalsLine,
  type CheckResult,
  type Presentation,
} from './summary.js'

export interface TextOptions {
  hasColor: boolean
  verbosity: 'quiet' | 'normal' | 'verbose'
}

type Colors = ReturnType<typeof picocolors.createColors>

const FRAME_WIDTH = 100
const MAX_RELATED = 3
const MAX_REASONS = 8

function codeFrame(source: string | undefined, { line, column }: Finding, colors: Colors): string[] {
  const lines = source?.replace(/^\uFEFF/, '').split('\n', line)
  const text = lines?.[line - 1]?.trimEnd()
  if (!text || (line === 1 && column === 1)) return []
  const from = Math.max(Math.min(text.length - text.trimStart().length, column - 1), column - FRAME_WIDTH + 20)
  const show = (piece: string): string => printable(piece.replaceAll('\t', ' '))
  const gutter = ' '.repeat(String(line).length)
  return [
    `    ${colors.dim(`${line} |`)} ${show(text.slice(from, from + FRAME_WIDTH))}`,
    `    ${colors.dim(`${gutter} |`)} ${' '.repeat(show(text.slice(from, column - 1)).length)}${colors.red('^')}`,
  ]
}

function relatedLines({ related }: Finding, isVerbose: boolean, colors: Colors): string[] {
  const shown = isVerbose ? related : related.slice(0, MAX_RELATED)
  const more = related.length > shown.length ? [`    and ${related.length - shown.length} more`] : []
  return [...shown.map(({ path, line }) => `    see ${printable(path)}:${line}`), ...more].map((line) =>
    colors.dim(line),
  )
}

function fileLines(file: FileReport, { sourceOf }: Presentation, { verbosity }: TextOptions, colors: Colors): string[] {
  const isShown = ({ severity }: Finding): boolean =>
    verbosity === 'quiet' ? file.status === 'failed' : severity !== 'info' || verbosity === 'verbose'
  const findings = file.findings.filter(isShown)
  if (!findings.length) return []
  const paint = { blocker: colors.red, warning: colors.yellow, info: colors.cyan }
  const path = printable(file.path)
  return [
    `${colors.bold(path)} ${colors.dim(`(${file.status})`)}`,
    ...findings.flatMap((finding, index) => [
      `  ${path}:${finding.line}:${finding.column} ${paint[finding.severity](`${finding.severity} ${finding.code}`)}: ${printable(finding.message)}`,
      ...(finding.severity === 'blocker' ? codeFrame(sourceOf(file.path), finding, colors) : []),
      ...relatedLines(finding, verbosity === 'verbose', colors),
      ...(findings[index + 1]?.hint === finding.hint ? [] : [`    ${colors.green('fix:')} ${printable(finding.hint)}`]),
    ]),
    '',
  ]
}

const hasBlocker = ({ findings }: FileReport): boolean => findings.some(({ severity }) => severity === 'blocker')

/** Warnings about files that nothing holds back take one line each, under the fix that they share. */
function warningLines(files: readonly FileReport[], colors: Colors): string[] {
  const byFix = new Map<string, string[]>()
  for (const { path, findings } of files) {
    for (const { code, hint, line, column, message, related } of findings.filter(
      ({ severity }) => severity === 'warning',
    )) {
      const heading = `${colors.yellow(`warning ${code}`)} ${colors.green('fix:')} ${printable(hint)}`
      const [first, ...others] = related
      const see = first
        ? colors.dim(` See ${printable(first.path)}:${first.line}${others.length ? ` and ${others.length} more` : ''}.`)
        : ''
      byFix.set(heading, [
        ...(byFix.get(heading) ?? []),
        `  ${printable(path)}:${line}:${column} ${printable(message)}${see}`,
      ])
    }
  }
  return [...byFix].flatMap(([heading, lines]) => [heading, ...lines, ''])
}

function checkLines(check: CheckResult, colors: Colors): string[] {
  const list = (title: string, paths: string[]): string[] =>
    paths.length ? [colors.bold(title), ...paths.map((path) => `  ${printable(path)}`), ''] : []
  return [
    ...list('The tool can convert:', check.convertible),
    ...list('These need a person:', check.manual),
    ...list('No longer needed in the baseline (run with --update-baseline):', check.obsolete),
  ]
}

export function formatPassedCheck(check: CheckResult, { hasColor, verbosity }: TextOptions): string {
  const colors = picocolors.createColors(hasColor)
  return verbosity === 'quiet' ? '' : [...checkLines(check, colors), colors.green(checkLine(check)), ''].join('\n')
}

export function formatText(presentation: Presentation, options: TextOptions): string {
  const { report } = presentation
  const { check } = report
  const colors = picocolors.createColors(options.hasColor)
  const isQuiet = options.verbosity === 'quiet'
  const excused = new Set(check?.excused)
  // A check is about what fails it.
  const files = report.files.filter(
    (file) =>
      !check ||
      options.verbosity === 'verbose' ||
      (isLeft(file) && file.kind === 'component' && !excused.has(file.path)),
  )
  const isInFull = (file: FileReport): boolean => options.verbosity === 'verbose' || hasBlocker(file)
  const reasons = isQuiet ? [] : rankBlockers({ ...report, files }).slice(0, MAX_REASONS)
  const width = Math.max(0, ...reasons.map(([code]) => code.length))
  const lines = [
    ...(isQuiet
      ? []
      : warningLines(
          files.filter((file) => !isInFull(file)),
          colors,
        )),
    ...files.filter(isInFull).flatMap((file) => fileLines(file, presentation, options, colors)),
    ...(check && !isQuiet ? checkLines(check, colors) : []),
    ...(reasons.length ? [colors.bold('Commonest reasons:')] : []),
    ...reasons.map(
      ([code, count]) => `  ${String(count).padStart(4)}  ${code.padEnd(width)}  ${colors.dim(CATALOGUE[code].title)}`,
    ),
    ...(reasons.length ? [colors.dim('  Run `vue-setupify explain <code>` for more.'), ''] : []),
    ...(isQuiet ? [] : [`${plural(report.files.length, 'file')}: ${totalsLine(presentation)}.`]),
    ...(check && !(isQuiet && check.passed) ? [(check.passed ? colors.green : colors.red)(checkLine(check))] : []),
  ]
  return lines.map((line) => `${line}\n`).join('')
}
