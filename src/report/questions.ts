// The doubts behind the findings, as questions for the team.
import type { FindingCode } from '../findings/catalogue.js'
import type { Doubt } from '../findings/doubts.js'
import { getOrAdd, groupBy } from '../syntax/collections.js'
import type { FileReport, Finding, RelatedPlace } from './file-report.js'

export interface Question {
  path: string
  line: number
  /** What happens there. It continues "This line ...". */
  note: string
  doubt: Doubt
  /** The components that it holds back, or would hold back without the answer. */
  files: string[]
  /** For each finding that it is behind, how many of them have it. */
  holds: Partial<Record<FindingCode, number>>
  /** How many of them lose a finding by this answer alone. */
  frees: number
  trusted: boolean
}

/** A line as `--trust` takes it. */
export const placeOf = ({ path, line }: { path: string; line: number }): string => `${path}:${line}`

/** Whether answers alone would take these findings away. */
export const restOnDoubts = (findings: readonly Finding[]): boolean =>
  findings.every(({ related }) => related.length && related.every(({ doubt }) => doubt))

export function rankQuestions(
  files: readonly FileReport[],
  answered: readonly { path: string; places: readonly RelatedPlace[] }[],
): Question[] {
  const questions = new Map<string, Question>()
  const ask = (place: RelatedPlace, file: string, trusted: boolean): Question | undefined => {
    const { path, line, note, doubt } = place
    const question =
      doubt &&
      getOrAdd(questions, `${trusted} ${placeOf(place)}`, () => ({
        path,
        line,
        note,
        doubt,
        files: [],
        holds: {},
        frees: 0,
        trusted,
      }))
    if (question && question.files.at(-1) !== file) question.files.push(file)
    return question
  }
  for (const { path, findings } of files.filter(({ kind }) => kind === 'component')) {
    const freedBy = new Set<Question>()
    for (const [code, same] of groupBy(findings, (finding) => finding.code)) {
      const places = same.flatMap(({ related }) => related)
      const asked = new Set(places.flatMap((place) => ask(place, path, false) ?? []))
      for (const question of asked) question.holds[code] = (question.holds[code] ?? 0) + 1
      if (asked.size === 1 && restOnDoubts(same)) for (const question of asked) freedBy.add(question)
    }
    for (const question of freedBy) question.frees++
  }
  for (const { path, places } of answered.toSorted((a, b) => (a.path < b.path ? -1 : 1)))
    for (const place of places) ask(place, path, true)
  return [...questions.values()].sort(
    (a, b) =>
      b.files.length - a.files.length ||
      b.frees - a.frees ||
      (a.path === b.path ? a.line - b.line : a.path < b.path ? -1 : 1),
  )
}
