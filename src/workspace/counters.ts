export type Work = 'parses' | 'facts' | 'questions' | 'plugin checks' | 'models' | 'decisions' | 'attempts' | 'rounds'

/** How often a run did each kind of work. Tests of growth read these, since time is noisy. */
export class Counters {
  readonly totals: Partial<Record<Work, number>> = {}

  add(work: Work, count = 1): void {
    this.totals[work] = (this.totals[work] ?? 0) + count
  }
}
