import picocolors from 'picocolors'
import { CATALOGUE } from '../findings/catalogue.js'
import { groupBy } from '../syntax/collections.js'
import type { Cause } from './causes.js'
import { codeFrame, type Colors } from './code-frame.js'
import type { FileReport, Finding, LabelledPlace } from './file-report.js'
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
  type CheckResult,
  type Presentation,
} from './summary.js'
import { questionLines, trustedLines } from './text-questions.js'

export interface TextOptions {
  hasColor: boolean
  verbosity: 'quiet' | 'normal' | 'verbose'
}

const MAX_RELATED = 3
const MAX_CAUSES = 8
/** With more files to speak of than this, only --verbose lists each. */
const MAX_FILES = 20

function relatedLines({ related }: Finding, isVerbose: boolean, colors: Colors): string[] {
  const shown = isVerbose ? related : related.slice(0, MAX_RELATED)
  const more = related.length > shown.length ? [`    and ${related.length - shown.length} more`] : []
  const describe = ({ path, line, note }: LabelledPlace): string => printable(`${path}:${line}, which ${note}`)
  const lines = shown.flatMap((place) => [
    `    see ${describe(place)}`,
    ...(place.via ?? []).slice(0, isVerbose ? MAX_RELATED : 1).map((step) => `      through ${describe(step)}`),
  ])
  return [...lines, ...more].map((line) => colors.dim(line))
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

function pathList(title: string, paths: readonly string[], isWhole: boolean, colors: Colors): string[] {
  const shown = isWhole ? paths : paths.slice(0, MAX_FILES)
  const more = paths.length > shown.length ? [colors.dim(`  and ${paths.length - shown.length} more`)] : []
  return paths.length ? [colors.bold(title), ...shown.map((path) => `  ${printable(path)}`), ...more, ''] : []
}

function checkLines(check: CheckResult, isWhole: boolean, colors: Colors): string[] {
  return [
    ...pathList('The tool can convert:', check.convertible, isWhole, colors),
    ...pathList('These need a person:', check.manual, isWhole, colors),
    ...pathList('No longer needed in the baseline (run with --update-baseline):', check.obsolete, isWhole, colors),
  ]
}

/** The warnings of a large run, as one line for each kind. */
function warningCounts(files: readonly FileReport[], colors: Colors): string[] {
  const codes = files.flatMap(({ findings }) => [
    ...new Set(findings.filter(({ severity }) => severity === 'warning').map(({ code }) => code)),
  ])
  const counts = [...groupBy(codes, (code) => code)].sort(([, a], [, b]) => b.length - a.length)
  const lines = counts.map(
    ([code, { length }]) =>
      `  ${String(length).padStart(4)}  ${colors.yellow(code)}  ${colors.dim(CATALOGUE[code].title)}`,
  )
  return lines.length ? [colors.bold('Files with warnings:'), ...lines, ''] : []
}

function gainOfFix(frees: number, blocks: number): string {
  if (frees === blocks) return `A fix frees ${blocks === 1 ? 'it' : 'them all'}.`
  return frees
    ? `A fix frees ${frees}; the rest have other blockers too.`
    : 'A fix is not enough: there are other blockers too.'
}

function causeLines(causes: readonly Cause[], hasDetails: boolean, colors: Colors): string[] {
  const lines = causes
    .slice(0, MAX_CAUSES)
    .flatMap(({ frees, components, path, line, code, message, hint }) => [
      `  ${printable(path)}:${line} blocks ${plural(components.length, 'component')} (${colors.red(code)}). ${gainOfFix(frees, components.length)}`,
      ...(hasDetails
        ? [printable(message), `${colors.green('fix:')} ${printable(hint)}`].map((text) => `    ${text}`)
        : []),
    ])
  const more =
    causes.length > MAX_CAUSES ? [colors.dim(`  and ${plural(causes.length - MAX_CAUSES, 'more line')}`)] : []
  return lines.length ? [colors.bold('Lines to fix by hand, the most useful first:'), ...lines, ...more, ''] : []
}

export function formatPassedCheck(check: CheckResult, { hasColor, verbosity }: TextOptions): string {
  const colors = picocolors.createColors(hasColor)
  return verbosity === 'quiet'
    ? ''
    : [...checkLines(check, verbosity === 'verbose', colors), colors.green(checkLine(check)), ''].join('\n')
}

export function formatText(presentation: Presentation, options: TextOptions): string {
  const { report } = presentation
  const { check } = report
  const colors = picocolors.createColors(options.hasColor)
  const isQuiet = options.verbosity === 'quiet'
  const isVerbose = options.verbosity === 'verbose'
  if (check?.passed && !isVerbose) return formatPassedCheck(check, options)
  const excused = new Set(check?.excused)
  // A check is about what fails it.
  const files = report.files.filter(
    (file) =>
      !check ||
      options.verbosity === 'verbose' ||
      (isLeft(file) && file.kind === 'component' && !excused.has(file.path)),
  )
  const isLarge =
    !isVerbose &&
    files.filter(({ findings }) => findings.some(({ severity }) => severity !== 'info')).length > MAX_FILES
  const isInFull = (file: FileReport): boolean => isVerbose || (isLarge ? file.status === 'failed' : hasBlocker(file))
  const details = files.filter(isInFull).flatMap((file) => fileLines(file, presentation, options, colors))
  const verdict =
    check && !(isQuiet && check.passed) ? [(check.passed ? colors.green : colors.red)(checkLine(check))] : []
  const next = nextStep(presentation)
  const lines = isQuiet
    ? [...details, ...verdict]
    : [
        ...(isLarge
          ? warningCounts(files, colors)
          : warningLines(
              files.filter((file) => !isInFull(file)),
              colors,
            )),
        ...details,
        ...sideEffects(presentation).flatMap(([label, paths]) =>
          isLarge && paths.length > 3
            ? [`${label}: ${plural(paths.length, 'file')}`, '']
            : pathList(`${label}:`, paths, isVerbose, colors),
        ),
        ...(check ? checkLines(check, isVerbose, colors) : []),
        ...pathList('Specs at risk:', check ? [] : specsAtRisk(report).map(([spec]) => spec), true, colors),
        ...causeLines(causesOf(report), isLarge, colors),
        ...(check && !isVerbose
          ? []
          : [...questionLines(report, isVerbose, colors), ...trustedLines(report, isVerbose, colors)]),
        ...(isLarge
          ? [
              colors.dim(
                '--report report.html or --verbose shows each file, `vue-setupify why <file>` one, and `vue-setupify explain <code>` a code.',
              ),
            ]
          : []),
        ...totalsLines(presentation),
        ...verdict,
        ...(next ? [`${colors.bold('Next:')} ${printable(next)}`] : []),
      ]
  return lines.map((line) => `${line}\n`).join('')
}
