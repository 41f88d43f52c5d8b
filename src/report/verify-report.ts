// The result of `verify`, and its text.
import picocolors from 'picocolors'
import { plural, printable } from './summary.js'

export interface Share {
  ran: number
  total: number
}

export interface ShownDifference {
  /** The component that was mounted. */
  shownBy: string
  /** Other changed files that it lies in. */
  causes: string[]
  inputs: string[]
  steps: string[]
  what: string
  before: string
  after: string
}

export type FileVerdict = { path: string } & (
  | {
      verdict: 'same'
      functions: Share & { missedLines: number[] }
      /** The component that it ran in, where it was not mounted alone. */
      ranIn?: string
      /** Files that differ, and were run as they were before. */
      apartFrom?: string[]
    }
  | { verdict: 'differs'; difference: ShownDifference }
  | { verdict: 'not-run'; cause: string; hint: string }
)

export interface VerifyReport {
  version: 1
  /** The commit. */
  against: string
  summary: Record<FileVerdict['verdict'], number>
  /** In the files that do not differ. */
  changedFunctions: Share
  files: FileVerdict[]
}

function detailsOf(file: FileVerdict, isVerbose: boolean): [note: string, lines: string[]] {
  if (file.verdict === 'not-run') return ['', [file.cause, `fix: ${file.hint}`]]
  if (file.verdict === 'same') {
    const { functions, ranIn, apartFrom = [] } = file
    const notes = [
      functions.total ? `${functions.ran} of ${plural(functions.total, 'function')} ran` : 'it has no functions',
      ranIn && `inside ${ranIn}`,
      apartFrom.length && `apart from ${apartFrom.join(', ')}`,
    ]
    const missed =
      isVerbose && functions.missedLines.length ? [`did not run: line ${functions.missedLines.join(', ')}`] : []
    return [` (${notes.filter(Boolean).join(', ')})`, missed]
  }
  const { shownBy, causes, inputs, steps, what, before, after } = file.difference
  return [
    causes.length ? ` (through ${causes.join(', ')})` : '',
    [
      `1. mount ${shownBy}${inputs.length ? ` with ${inputs.join(', ')}` : ''}`,
      ...steps.map((step, index) => `${index + 2}. ${step}`),
      `first difference, in ${what}:`,
      `  before: ${before}`,
      `  after:  ${after}`,
    ],
  ]
}

export function formatVerifyText(
  { files, summary, changedFunctions: { ran, total }, against }: VerifyReport,
  { hasColor, verbosity }: { hasColor: boolean; verbosity: 'quiet' | 'normal' | 'verbose' },
): string {
  const colors = picocolors.createColors(hasColor)
  const paint = { same: colors.green, 'not-run': colors.yellow, differs: colors.red }
  const shown = verbosity === 'quiet' ? (['differs'] as const) : (['same', 'not-run', 'differs'] as const)
  const lines = shown
    .flatMap((wanted) => files.filter(({ verdict }) => verdict === wanted))
    .flatMap((file) => {
      const [note, details] = detailsOf(file, verbosity === 'verbose')
      const head = `${paint[file.verdict](file.verdict.padEnd(7))} ${printable(file.path + note)}`
      return [head, ...details.map((line) => `        ${printable(line)}`)]
    })
  const share = total ? ` ${Math.floor((100 * ran) / total)}% of the changed functions ran (${ran} of ${total}).` : ''
  const totals = files.length
    ? `${plural(files.length, 'file')}: ${summary.same} same, ${summary.differs} differ, ${summary['not-run']} not run.${share}`
    : `No component has changed since ${against.slice(0, 7)}. To compare with an earlier commit, pass --against.`
  return [...lines, ...(verbosity === 'quiet' ? [] : [...(lines.length ? [''] : []), totals]), ''].join('\n')
}
