// From what the sandboxes saw to a verdict for each file.
import { lineChanges } from '../report/line-changes.js'
import type { FileVerdict, Share, VerifyReport } from '../report/verify-report.js'
import { getOrAdd } from '../syntax/collections.js'
import type { Modules } from './code/modules.js'
import type { Blame, Outcome } from './protocol.js'

type Failure = NonNullable<Outcome['failure']>

const NOT_RUN: Record<Failure['reason'], [cause: string, hint: string]> = {
  mount: ['It did not mount before the change', 'It needs more than made-up inputs. Check it with a spec or by hand.'],
  compile: ['It could not be loaded before the change', 'Install what it needs to compile, or check it by hand.'],
  hang: ['It hangs', 'Look for a loop that made-up inputs never end, or check it by hand.'],
  memory: ['It ran out of memory', 'Check it with a spec or by hand.'],
  unstable: ['It differs from itself', 'Look for state that outlives the component, or check it by hand.'],
  crash: ['It stopped the sandbox', 'Check it by hand, and report this as a fault of vue-setupify.'],
}

export class Verdicts {
  readonly #blames = new Map<string, Blame & { shownBy: string }>()
  readonly #outcomes = new Map<string, Outcome>()
  readonly #ran = new Map<string, Set<number>>()
  /** For each file, a component in which it ran with no difference. */
  readonly #hosts = new Map<string, string>()

  constructor(readonly modules: Modules) {}

  get culprits(): string[] {
    return [...this.#blames.keys()]
  }

  add(subject: string, outcome: Outcome): void {
    this.#outcomes.set(subject, outcome)
    for (const blame of outcome.blames)
      for (const path of blame.paths)
        if (!this.#blames.has(path) || path === subject) this.#blames.set(path, { ...blame, shownBy: subject })
    for (const [path, marks] of outcome.ran) {
      const ran = getOrAdd(this.#ran, path, () => new Set())
      for (const mark of marks) ran.add(mark)
      if (!this.#hosts.has(path) || subject < (this.#hosts.get(path) ?? '')) this.#hosts.set(path, subject)
    }
  }

  report(paths: readonly string[], against: string): VerifyReport {
    const all = [...new Set([...paths, ...this.#blames.keys()])].sort()
    const files = all.map((path) => this.#verdictOf(path))
    const count = (wanted: FileVerdict['verdict']): number => files.filter(({ verdict }) => verdict === wanted).length
    const shares = all.filter((path) => !this.#blames.has(path)).map((path) => this.#functionsOf(path, true))
    const sum = (key: keyof Share): number => shares.reduce((total, share) => total + share[key], 0)
    return {
      version: 1,
      against,
      summary: { same: count('same'), differs: count('differs'), 'not-run': count('not-run') },
      changedFunctions: { ran: sum('ran'), total: sum('total') },
      files,
    }
  }

  #verdictOf(file: string): FileVerdict {
    const { project, sides } = this.modules
    const path = project.shown(file)
    const [blame, outcome, host] = [this.#blames.get(file), this.#outcomes.get(file), this.#hosts.get(file)]
    if (blame) {
      const causes = blame.paths.filter((other) => other !== file && sides.changed.has(other))
      const origin = { shownBy: project.shown(blame.shownBy), causes: causes.map((other) => project.shown(other)) }
      return { path, verdict: 'differs', difference: { ...origin, ...blame.difference } }
    }
    const functions = this.#functionsOf(file, false)
    if (outcome && !outcome.failure)
      return {
        path,
        verdict: 'same',
        functions,
        apartFrom: outcome.reverted.map((other) => project.shown(other)).sort(),
      }
    // A child that cannot stand alone is judged where its parent mounts it.
    const mayRunInside = !outcome || outcome.failure?.reason === 'mount'
    if (host && mayRunInside) return { path, verdict: 'same', functions, ranIn: project.shown(host) }
    if (outcome?.failure) {
      const [cause, hint] = NOT_RUN[outcome.failure.reason]
      return { path, verdict: 'not-run', cause: `${cause}: ${outcome.failure.detail}.`, hint }
    }
    return this.modules.isComponent(file)
      ? { path, verdict: 'not-run', ...this.#whyNotMounted(file) }
      : {
          path,
          verdict: 'not-run',
          cause: 'None of its functions ran in a component that stayed the same.',
          hint: 'Verify the components that use it, or check it with a spec.',
        }
  }

  #whyNotMounted(path: string): { cause: string; hint: string } {
    return this.modules.sides.has(path, 'before')
      ? { cause: 'No Vue is installed for its package.', hint: "Install the package's dependencies." }
      : { cause: 'It is new, so there is nothing to compare it with.', hint: 'Verify a component that renders it.' }
  }

  #functionsOf(path: string, isChangedOnly: boolean): Share & { missedLines: number[] } {
    const { marks } = this.modules.outline(path, 'after').marked
    const changed = isChangedOnly ? this.#changedLines(path) : undefined
    const functions = [...marks.entries()].filter(
      ([, { isFunction, line, lastLine }]) =>
        isFunction && (changed?.some((at) => line <= at && at <= lastLine) ?? true),
    )
    const missed = functions.filter(([index]) => !this.#ran.get(path)?.has(index))
    const missedLines = [...new Set(missed.map(([, { line }]) => line))].sort((a, b) => a - b)
    return { ran: functions.length - missed.length, total: functions.length, missedLines }
  }

  /** A line that was removed counts as a change of the one after it. */
  #changedLines(path: string): number[] {
    const { sides } = this.modules
    if (!sides.changed.has(path)) return []
    let line = 1
    return lineChanges(sides.read(path, 'before'), sides.read(path, 'after')).flatMap(({ sign }) =>
      sign === '-' ? line : sign === '+' ? line++ : (line++, []),
    )
  }
}
