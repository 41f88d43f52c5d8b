import { relative } from 'node:path'
import { CATALOGUE } from '../findings/catalogue.js'
import type { Diagnostic } from '../findings/diagnostic.js'
import type { Evidence, Label } from '../findings/evidence.js'
import type { GlobalComposable } from '../graph/globals-file.js'
import { asSaved, type FileText } from '../source/encoding.js'
import type { SpecUpdate } from '../specs/risks/remedies.js'
import { getOrAdd, groupBy } from '../syntax/collections.js'
import { createLocator, type Position } from '../syntax/ranges.js'
import { toPosix } from '../workspace/paths.js'
import { countComponents, type ComponentCounts } from './component-counts.js'
import type { Existence, FileKind, FileReport, Finding, LabelledPlace, RelatedPlace, Status } from './file-report.js'
import { formOf } from './form.js'
import { rankQuestions, type Question } from './questions.js'

export interface Report {
  version: 1
  /** Counts every listed file. */
  summary: Record<Status, number>
  components: ComponentCounts
  files: FileReport[]
  /** The lines that the analysis cannot follow, the widest first. */
  questions: Question[]
  /** What holds for the run as a whole. */
  notices: string[]
}

interface Context {
  cwd: string
  read(path: string): FileText
  notices: string[]
  onChange?(change: Change): void
}

const distinct = <Spot extends LabelledPlace>(places: readonly Spot[]): Spot[] =>
  [...groupBy(places, ({ path, line, note }) => `${line} ${path} ${note}`).values()].map(([first]) => first)

export function buildReport(results: readonly FileResult[], { cwd, read, notices, onChange }: Context): Report {
  const locators = new Map<string, (offset: number) => Position>()
  const locate = (path: string, at: number): Position => {
    if (!locators.has(path)) locators.set(path, createLocator(read(path).text))
    return locators.get(path)!(at)
  }
  const paths = new Map<string, string>()
  const shown = (path: string): string => getOrAdd(paths, path, () => toPosix(relative(cwd, path)))
  const toPlace = ({ path, at, note }: Label): LabelledPlace => ({
    path: shown(path),
    line: locate(path, at).line,
    note,
  })
  const toRelated = (evidence: Evidence): RelatedPlace => ({
    ...toPlace(evidence),
    ...(evidence.doubt && { doubt: evidence.doubt }),
    ...(evidence.via?.length && { via: distinct(evidence.via.map(toPlace)) }),
  })
  const toFinding = ({ code, path, at, message, hint, related = [], mixin }: Diagnostic): Finding => ({
    code,
    severity: CATALOGUE[code].severity,
    ...locate(path, at),
    message: message.replace(/^the /, 'The '),
    hint: hint ?? CATALOGUE[code].fix,
    related: distinct(related.map(toRelated)),
    ...(mixin && { mixin: shown(mixin) }),
  })
  const summary: Report['summary'] = { converted: 0, partial: 0, skipped: 0, unchanged: 0, failed: 0 }
  const files = results
    .toSorted((a, b) => (a.path < b.path ? -1 : 1))
    .map(({ path, status, kind, diagnostics, after, existence }): FileReport => {
      summary[status]++
      if (after !== undefined)
        onChange?.({
          path: shown(path),
          before: asSaved(read(path).text, read(path)),
          after: asSaved(after, read(path)),
          encoding: read(path).encoding,
          ...(existence && { existence }),
        })
      const byText = new Map(diagnostics.map((diagnostic) => [`${diagnostic.at} ${diagnostic.message}`, diagnostic]))
      return {
        path: shown(path),
        status,
        kind,
        findings: [...byText.values()].sort((a, b) => a.at - b.at).map(toFinding),
        ...(existence && { existence }),
        ...(kind === 'component' && after && { form: formOf(path, read(path).text, after) }),
      }
    })
  const answered = results.map(({ path, trusted = [] }) => ({
    path: shown(path),
    places: distinct(trusted.map(toRelated)),
  }))
  return {
    version: 1,
    summary,
    components: countComponents(files),
    files,
    questions: rankQuestions(files, answered),
    notices,
  }
}

export interface Change {
  existence?: Existence
  /** As in the report. */
  path: string
  before: string
  after: string
  encoding: 'utf8' | 'utf16le' | 'utf16be'
}

export interface Texts {
  after: string
  /** For a module that others import from: a text with which both their old and their new versions work. */
  interim?: string
}

export interface FileResult extends Partial<Texts> {
  existence?: Existence
  /** The project's own composables that its new text imports. */
  globals?: readonly GlobalComposable[]
  /** The run only adds to a file that it made earlier, which loses nothing. */
  isAddition?: boolean
  /** The other files whose text its new text relies on. */
  restsOn?: readonly string[]
  /** Where it loses what other files could use: the words by which they would name that. */
  removes?: readonly string[]
  /** It was converted in a project where other batches already were. */
  followsOthers?: boolean
  /** The doubts that would have held it back, and that the team has answered. */
  trusted?: readonly Evidence[]
  /** The changes that its specs need. */
  specUpdates?: readonly SpecUpdate[]
  path: string
  kind: FileKind
  status: Status
  diagnostics: Diagnostic[]
}
