import type { FindingCode } from '../findings/catalogue.js'
import type { FileReport, Report } from './report.js'

/** What `--check` found. */
export interface CheckResult {
  passed: boolean
  /** Components that fail the check and that the tool can convert. */
  convertible: string[]
  /** Components that fail the check and need a person. */
  manual: string[]
  /** Components that the baseline excuses. */
  excused: string[]
  /** Entries of the baseline that are no longer needed. */
  obsolete: string[]
}

export interface Outcome extends Report {
  check?: CheckResult
}

/** All that a format needs. */
export interface Presentation {
  report: Outcome
  mode: 'write' | 'dry-run' | 'check'
  /** The text of a file as it was read. */
  sourceOf(path: string): string | undefined
  diffOf(path: string): string | undefined
  version: string
}

export const isLeft = ({ status }: FileReport): boolean =>
  status === 'partial' || status === 'skipped' || status === 'failed'

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`

function rank<Key extends string>(keys: Key[]): [Key, number][] {
  const counts = new Map<Key, number>()
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1)
  return [...counts].sort(([a, first], [b, second]) => second - first || (a < b ? -1 : 1))
}

const blockersOf = ({ findings }: FileReport): FileReport['findings'] =>
  findings.filter(({ severity }) => severity === 'blocker')

/** Each blocker with the number of files that it holds back. */
export const rankBlockers = ({ files }: Report): [FindingCode, number][] =>
  rank(files.flatMap((file) => [...new Set(blockersOf(file).map(({ code }) => code))]))

/** Each mixin with the number of components that it holds back. */
export const rankMixins = ({ files }: Report): [string, number][] =>
  rank(files.flatMap((file) => [...new Set(blockersOf(file).flatMap(({ mixin }) => mixin ?? []))]))

export function totalsLine({ report: { summary }, mode }: Presentation): string {
  const converted = mode === 'write' ? 'converted' : 'can be converted'
  return `${summary.converted} ${converted}, ${summary.partial} partial, ${summary.skipped} skipped, ${summary.unchanged} unchanged, ${summary.failed} failed`
}

export function checkLine({ passed, convertible, manual, excused }: CheckResult): string {
  const baseline = excused.length ? ` The baseline excuses ${plural(excused.length, 'component')}.` : ''
  if (passed) return `Check passed.${baseline}`
  return `Check failed for ${plural(convertible.length + manual.length, 'component')}: the tool can convert ${convertible.length}, and ${manual.length} ${manual.length === 1 ? 'needs' : 'need'} a person.${baseline}`
}

/** Shows control characters, so that a file's name or text cannot drive the terminal or start a line of its own. */
export const printable = (text: string): string =>
  text.replace(
    /(?!\t)[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

export interface Annotation {
  path: string
  line: number
  column: number
  level: 'error' | 'warning' | 'note'
  code: string
  message: string
  related: { path: string; line: number }[]
}

export const CHECK_RULE = 'options-api'

/** The findings as marks on lines, for code review. Under `--check`, only what fails the check is an error. */
export function annotationsOf({ files, check }: Outcome): Annotation[] {
  const excused = new Set(check?.excused)
  const convertible = (check?.convertible ?? []).map((path): Annotation => ({
    path,
    line: 1,
    column: 1,
    level: 'error',
    code: CHECK_RULE,
    message: 'This component uses the Options API. Run vue-setupify to convert it.',
    related: [],
  }))
  return [
    ...convertible,
    ...files.flatMap(({ path, findings, status }) =>
      findings.map(({ severity, line, column, code, message, hint, related }): Annotation => {
        const isError = severity === 'blocker' && (!!check || status === 'failed')
        const level = severity === 'info' || excused.has(path) || check?.passed ? 'note' : isError ? 'error' : 'warning'
        return { path, line, column, code, related, level, message: `${message} ${hint}` }
      }),
    ),
  ]
}
