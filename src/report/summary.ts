import { CHECK_RULE, type FindingCode } from '../findings/catalogue.js'
import { groupBy } from '../syntax/collections.js'
import { rankCauses, type Cause } from './causes.js'
import type { ComponentCounts } from './component-counts.js'
import type { FileKind, FileReport, LabelledPlace, Status } from './file-report.js'
import type { Report } from './report.js'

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
  /** A path of the report as the repository's root sees it. */
  fromRoot(path: string): string
  projectName: string
  date: Date
  version: string
}

export const isLeft = ({ status }: FileReport): boolean =>
  status === 'partial' || status === 'skipped' || status === 'failed'

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`

/** The causes of what is left. A check leaves out what its baseline excuses. */
export function causesOf({ files, check }: Outcome): Cause[] {
  const excused = new Set(check?.excused)
  return rankCauses(
    files,
    files.filter(({ path }) => !excused.has(path)),
  )
}

/** The files that the run adds, takes away or rewrites besides components and mixins. */
export function sideEffects({ report: { files }, mode }: Presentation): [label: string, paths: string[]][] {
  const pathsOf = (test: (file: FileReport) => boolean): string[] => files.filter(test).map(({ path }) => path)
  const lists: [string, string[]][] = [
    [mode === 'write' ? 'Created' : 'Would create', pathsOf(({ existence }) => existence === 'created')],
    [mode === 'write' ? 'Removed' : 'Would remove', pathsOf(({ existence }) => existence === 'removed')],
    [
      mode === 'write' ? 'Updated specs' : 'Would update specs',
      pathsOf(({ findings }) => findings.some(({ code }) => code === 'spec-updated')),
    ],
  ]
  return mode === 'check' ? [] : lists.filter(([, paths]) => paths.length)
}

/** What to do after this run, if there is something. */
export function nextStep({ report, mode }: Presentation): string | undefined {
  const { summary, check, files } = report
  const [cause] = causesOf(report)
  const has = (code: FindingCode): boolean =>
    files.some(({ findings }) => findings.some((finding) => finding.code === code))
  const fix = cause && `fix ${cause.path}:${cause.line}`
  if (check) return check.convertible.length ? 'Run vue-setupify on these components.' : fix && `By hand, ${fix}.`
  if (has('uncommitted-changes')) return 'Commit your changes and run again, or add --force.'
  const hasQuestions = report.questions.some(({ trusted }) => !trusted)
  if (!(summary.converted + summary.partial))
    return fix ? `By hand, ${fix}, and run again.` : hasQuestions ? 'Answer the questions, and run again.' : undefined
  const specs = has('spec-at-risk') && !has('spec-updated')
  if (mode === 'dry-run')
    return `${hasQuestions ? 'Answer the questions that you can. Then run' : 'Run'} it again without --dry-run${specs ? ', and with --update-specs to keep more specs passing' : ''}.`
  return `Run vue-setupify verify and your specs, and commit.${fix ? ` Then ${fix}, commit, and run again.` : ''}`
}

/** How the converted components divide into styles, where `<script setup>` was asked for. */
export function formsLine({ converted, scriptSetup, plain, fallback }: ComponentCounts): string | undefined {
  if (!scriptSetup && !fallback) return undefined
  const others = converted - scriptSetup - fallback
  const parts = [
    `${scriptSetup} as \`<script setup>\` (${plain} plain)`,
    `${fallback} as a fallback to \`setup()\``,
    ...(others ? [`${others} as \`setup()\` outside \`.vue\` files`] : []),
  ]
  return `Of the ${converted}: ${parts.join(', ')}.`
}

/** Mixins and other files are counted apart, so that no figure mixes units. */
export function totalsLines({ report: { components, files }, mode }: Presentation): string[] {
  const { total, converted, partial, skipped, unchanged, failed } = components
  const verb = mode === 'write' ? 'converted' : 'can be converted'
  const count = (kind: FileKind, status: Status): number =>
    files.filter((file) => file.kind === kind && file.status === status).length
  const inAll = (status: Status): number => files.filter((file) => file.status === status).length
  const besides = (kind: FileKind, noun: string, labels: Partial<Record<Status, string>>): string[] => {
    const counts = (Object.entries(labels) as [Status, string][])
      .map(([status, label]) => [count(kind, status), label] as const)
      .filter(([number]) => number)
    const sum = counts.reduce((all, [number]) => all + number, 0)
    return sum ? [`${plural(sum, noun)}: ${counts.map((entry) => entry.join(' ')).join(', ')}.`] : []
  }
  return [
    `${plural(total, 'component')}: ${converted} ${verb}, ${partial} partial, ${skipped} skipped, ${unchanged} unchanged, ${failed} failed.`,
    ...[formsLine(components) ?? []].flat(),
    ...besides('mixin', 'mixin file', { converted: verb, partial: 'partial', skipped: 'skipped', failed: 'failed' }),
    ...besides('module', 'other file', { skipped: 'skipped', failed: 'failed' }),
    // Scripts read this line, which counts as the `summary` of the JSON does.
    `${plural(files.length, 'file')}: ${inAll('converted')} ${verb}, ${inAll('partial')} partial, ${inAll('skipped')} skipped, ${inAll('unchanged')} unchanged, ${inAll('failed')} failed.`,
  ]
}

/** Each spec that may fail, with the components whose conversion puts it at risk. */
export function specsAtRisk({ files }: Report): [spec: string, components: string[]][] {
  const pairs = files.flatMap(({ path, findings }) =>
    findings
      .filter(({ code }) => code === 'spec-at-risk')
      .flatMap(({ related, mixin }) => related.slice(mixin ? 1 : 0).map((spec) => ({ spec: spec.path, path }))),
  )
  return [...groupBy(pairs, ({ spec }) => spec)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([spec, same]) => [spec, [...new Set(same.map(({ path }) => path))]])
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
  related: LabelledPlace[]
}

/** The findings as marks on lines, for code review. Under `--check`, only what fails the check is an error. */
export function annotationsOf({ report: { files, check }, fromRoot }: Presentation): Annotation[] {
  const excused = new Set(check?.excused)
  const convertible = (check?.convertible ?? []).map((path): Annotation => ({
    path: fromRoot(path),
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
        return {
          path: fromRoot(path),
          line,
          column,
          code,
          related: related.map((other) => ({ ...other, path: fromRoot(other.path) })),
          level,
          message: `${message} ${hint}`,
        }
      }),
    ),
  ]
}
