import { extname } from 'node:path'
import picocolors from 'picocolors'
import { printOut } from '../output/save.js'
import { formatGithub, formatGithubCheck } from '../report/github.js'
import { formatHtml } from '../report/html.js'
import { formatJson } from '../report/json.js'
import { formatMarkdown } from '../report/markdown.js'
import type { Change } from '../report/report.js'
import { formatSarif } from '../report/sarif.js'
import { printable, type CheckResult, type Presentation } from '../report/summary.js'
import { formatPassedCheck, formatText, type TextOptions } from '../report/text.js'
import { UsageError } from '../source/errors.js'
import type { Settings } from './config.js'
import { EXTENSIONS_IN_WORDS, REPORT_EXTENSIONS, type Flags } from './flags.js'
import { hasColor } from './terminal.js'

type Formatter = (presentation: Presentation) => string

const BY_FORMAT: Record<Exclude<Flags['format'], 'text' | undefined>, Formatter> = {
  json: formatJson,
  sarif: formatSarif,
  github: formatGithub,
  markdown: formatMarkdown,
}
const BY_EXTENSION: Record<(typeof REPORT_EXTENSIONS)[number], Formatter> = {
  '.json': formatJson,
  '.sarif': formatSarif,
  '.md': formatMarkdown,
  '.html': formatHtml,
}

export function formatterFor(file: string): Formatter {
  const extension = REPORT_EXTENSIONS.find((known) => known === extname(file).toLowerCase())
  if (!extension) throw new UsageError(`The report "${file}" has to end in ${EXTENSIONS_IN_WORDS}.`)
  return BY_EXTENSION[extension]
}

/** A terminal gets the diff in colour and without control characters; a pipe gets its exact bytes. */
function forDisplay(diff: string): string {
  if (!process.stdout.isTTY) return diff
  const colors = picocolors.createColors(hasColor(process.stdout))
  const paint: Record<string, (text: string) => string> = { '+': colors.green, '-': colors.red, '@': colors.cyan }
  return diff
    .split(/\r?\n/)
    .map((line) => (paint[line.charAt(0)] ?? String)(printable(line)))
    .join('\n')
}

export function printResults(
  presentation: Presentation,
  changes: Iterable<Change>,
  { format = 'text', quiet, verbose }: Settings,
): void {
  const { stdout, stderr } = process
  const showsDiff = format === 'text' && presentation.mode === 'dry-run'
  for (const { path, encoding } of showsDiff ? changes : []) {
    if (encoding === 'utf8') printOut(forDisplay(presentation.diffOf(path) ?? ''))
    else
      stderr.write(
        `${printable(path)} would change. It is UTF-16, which a diff cannot carry; an HTML report shows the change.\n`,
      )
  }
  const stream = showsDiff ? stderr : stdout
  const options: TextOptions = {
    hasColor: hasColor(stream),
    verbosity: quiet ? 'quiet' : verbose ? 'verbose' : 'normal',
  }
  for (const notice of quiet ? [] : presentation.report.notices) stderr.write(`Note: ${printable(notice)}\n`)
  const text = format === 'text' ? formatText(presentation, options) : BY_FORMAT[format](presentation)
  if (showsDiff) stderr.write(text)
  else printOut(text)
}

export function printPassedCheck(check: CheckResult, { quiet, format }: Settings): void {
  printOut(
    format === 'github'
      ? formatGithubCheck(check)
      : formatPassedCheck(check, { hasColor: hasColor(process.stdout), verbosity: quiet ? 'quiet' : 'normal' }),
  )
}
