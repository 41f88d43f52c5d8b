// The questions of a report in words, the same for every format.
import type { FindingCode } from '../findings/catalogue.js'
import { questionFor } from '../findings/doubt-questions.js'
import { Gains, openGroups, type Gain, type QuestionGroup } from './question-groups.js'
import { placeOf, type Question } from './questions.js'
import type { Report } from './report.js'
import { plural } from './summary.js'

export interface WordedQuestion {
  /** The lines that one answer is for. */
  places: [string, ...string[]]
  /** Continues the first place: what it does, what that costs, and the question. Names stand between backticks. */
  text: string
  /** What an answer would free. It holds paths, so backticks mean nothing in it. */
  gain: string
  /** The flags that answer "no". */
  flags: string
  files: string[]
}

export interface WordedTrust {
  place: string
  /** Continues the place. */
  text: string
}

export const HOW_TO_ANSWER =
  'Where the answer is no, put a `vue-setupify-trust: reason` comment above the line, or give the line to `--trust` or to `trust` in the config.'

const MAX_NAMED = 3

const COSTS: Partial<Record<FindingCode, (components: string) => string>> = {
  'setup-fallback': (components) => `keeps ${components} out of \`<script setup>\``,
  'all-exposed': (components) => `keeps \`defineExpose\` in ${components}`,
  'members-exposed': (components) => `exposes some members of ${components}`,
  'name-kept': (components) => `keeps \`name\` in ${components}`,
  'second-block': (components) => `keeps a second script block in ${components}`,
  'uses-instance': (components) => `keeps \`getCurrentInstance\` in ${components}`,
}

const inWords = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('')

const someOf = (places: readonly string[]): string =>
  inWords(
    places.length > MAX_NAMED + 1
      ? [...places.slice(0, MAX_NAMED), plural(places.length - MAX_NAMED, 'more line')]
      : places,
  )

/** A path may hold what a shell would act on. */
export const trustFlag = (place: string): string =>
  `--trust ${/^[\w./@:+-]+$/.test(place) ? place : `'${place.replaceAll("'", String.raw`'\''`)}'`}`

function costOf({ holds }: Question): string {
  const counts = (Object.entries(holds) as [FindingCode, number][]).sort(([, a], [, b]) => b - a)
  return inWords(
    counts.map(([code, count]) => {
      const components = plural(count, 'component')
      return COSTS[code]?.(components) ?? `causes \`${code}\` in ${components}`
    }),
  )
}

function gainOf([{ files }, ...alike]: QuestionGroup, { freed, waiting, others }: Gain): string {
  const share = (count: number): string =>
    count < files.length ? `${count} of the ${files.length}` : (['it', 'both'][count - 1] ?? `all ${count}`)
  const stuck = files.length - freed - waiting
  const [answer, frees] = alike.length ? ['These answers', 'free'] : ['An answer', 'frees']
  return [
    alike.length && `The same goes for ${someOf(alike.map(placeOf))}.`,
    freed && (alike.length ? `Only together do the answers free ${share(freed)}.` : `An answer frees ${share(freed)}.`),
    waiting &&
      `${freed ? `${waiting} more ${waiting === 1 ? 'is' : 'are'} freed` : `${answer} ${frees} ${share(waiting)}`} only together with ${someOf(others)}.`,
    stuck && `A cause that is no question also holds ${share(stuck)} back.`,
  ]
    .filter(Boolean)
    .join(' ')
}

/** The widest open questions, and how many lines are left out. */
export function wordQuestions(report: Report, limit: number): { shown: WordedQuestion[]; more: number } {
  const [groups, gains] = [openGroups(report), new Gains(report)]
  const shown = groups.slice(0, limit).map((group): WordedQuestion => {
    const [first, ...alike] = group
    return {
      places: [placeOf(first), ...alike.map(placeOf)],
      text: `${first.note}. It ${costOf(first)}. ${questionFor(first.doubt, first.files.length)}`,
      gain: gainOf(group, gains.of(group)),
      flags: group.map((question) => trustFlag(placeOf(question))).join(' '),
      files: first.files,
    }
  })
  return { shown, more: groups.slice(limit).flat().length }
}

export const wordTrusted = ({ questions }: Report): WordedTrust[] =>
  questions
    .filter(({ trusted }) => trusted)
    .map((question) => ({
      place: placeOf(question),
      text: `${question.note} (${plural(question.files.length, 'component')})`,
    }))
