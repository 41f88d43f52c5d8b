// Which questions are one and the same to a reader, and what answering them would free.
import { getOrAdd, groupBy } from '../syntax/collections.js'
import type { FileReport } from './file-report.js'
import { placeOf, restOnDoubts, type Question } from './questions.js'
import type { Report } from './report.js'

/** Lines with the same kind of doubt about the same components. */
export type QuestionGroup = readonly [Question, ...Question[]]

export interface Gain {
  /** The components that lose a finding once the group is answered. */
  freed: number
  /** Those that need other answers too. */
  waiting: number
  /** The lines of those other answers, the most needed first. */
  others: string[]
}

export const openGroups = ({ questions }: Pick<Report, 'questions'>): QuestionGroup[] => [
  ...groupBy(
    questions.filter(({ trusted }) => !trusted),
    ({ doubt, files }) => JSON.stringify([doubt, files]),
  ).values(),
]

/** For each kind of finding that answers can take away from the file: the lines that all need one. */
const answerSets = ({ findings }: FileReport): string[][] =>
  [...groupBy(findings, ({ code }) => code).values()]
    .filter(restOnDoubts)
    .map((same) => [...new Set(same.flatMap(({ related }) => related.map(placeOf)))])

export class Gains {
  readonly #files: Map<string, FileReport>
  readonly #sets = new Map<FileReport, string[][]>()

  constructor({ files }: Pick<Report, 'files'>) {
    this.#files = new Map(files.map((file) => [file.path, file]))
  }

  of(group: QuestionGroup): Gain {
    const own = new Set(group.map(placeOf))
    const missing = group[0].files.flatMap((path) => {
      const file = this.#files.get(path)
      return (file ? getOrAdd(this.#sets, file, () => answerSets(file)) : [])
        .filter((places) => places.some((place) => own.has(place)))
        .map((places) => places.filter((place) => !own.has(place)))
        .sort((a, b) => a.length - b.length)
        .slice(0, 1)
    })
    const waiting = missing.filter(({ length }) => length).length
    const others = [...groupBy(missing.flat(), (place) => place)].sort(([, a], [, b]) => b.length - a.length)
    return { freed: missing.length - waiting, waiting, others: others.map(([place]) => place) }
  }
}
