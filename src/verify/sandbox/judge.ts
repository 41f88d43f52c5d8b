// Compares the two sides of one component, and lays each difference at the file that causes it.
import { getOrAdd } from '../../syntax/collections.js'
import type { Blame, Outcome, Task } from '../protocol.js'
import type { Browser } from './browser.js'
import { compare, type Divergence } from './compare.js'
import { Explorer, scenarioAt, type Explored, type Trial } from './explore.js'
import { Knowledge } from './knowledge.js'
import type { Library } from './library.js'
import { BEFORE } from './loader.js'
import { ENDLESS_LOOP, type Fatal, type Observation } from './recorder.js'
import { Run } from './run.js'
import { describeStep } from './steps.js'

/** A component whose own code is unchanged only has to show what its children do to it. */
const EFFORT = {
  affected: { work: 700, scenarios: 40, scenariosWithoutGain: 8 },
  parent: { work: 200, scenarios: 3, scenariosWithoutGain: 1 },
}
const MAX_FAILED_MOUNTS = 8
const MAX_SHRINKING_RUNS = 40

class Unstable extends Error {}

class Judge {
  readonly #explorer: Explorer
  readonly #reverted: Set<string>
  readonly #blames: Blame[] = []
  readonly #ran = new Map<string, Set<number>>()
  readonly #seenReverted = new Set<string>()

  constructor(
    readonly task: Task,
    readonly browser: Browser,
    readonly library: Library,
  ) {
    this.#explorer = new Explorer({
      task,
      browser,
      library,
      knowledge: new Knowledge(library.info(task.path), library),
    })
    this.#reverted = new Set(task.culprits.filter((path) => library.info(path).isComponent))
  }

  async judge(): Promise<Outcome> {
    const failure = await this.#tryScenarios().catch((error: unknown) => {
      if (error instanceof Unstable) return { reason: 'unstable' as const, detail: error.message }
      throw error
    })
    const ran = [...this.#ran].map(([path, marks]): [string, number[]] => [path, [...marks]])
    return { failure, blames: this.#blames, ran: failure ? [] : ran, reverted: [...this.#seenReverted] }
  }

  async #tryScenarios(): Promise<Outcome['failure']> {
    const explorer = this.#explorer
    const effort = EFFORT[this.library.info(this.task.path).isAffected ? 'affected' : 'parent']
    const failures: Fatal[] = []
    let stubbed: readonly string[] | undefined
    for (let [index, count, idle] = [0, 0, 0]; ; index++) {
      const isDone = stubbed
        ? explorer.work > effort.work ||
          count >= effort.scenarios ||
          idle >= effort.scenariosWithoutGain / (explorer.isComplete ? 2 : 1)
        : index >= MAX_FAILED_MOUNTS
      if (isDone) break
      let run = await explorer.mount(scenarioAt(index, stubbed ?? []))
      if (run instanceof Run && !stubbed) {
        stubbed = run.scenario.stubbed
        await this.#learnMembers(run)
        explorer.work = 0
        run = await explorer.mount(run.scenario)
      }
      if (!(run instanceof Run)) {
        failures.push(run)
        idle += Number(!!stubbed) / 2
        continue
      }
      const explored = await explorer.explore(run, Math.min(effort.work, explorer.work + effort.work / 2))
      ;[count, idle] = [count + 1, explored.gain ? 0 : idle + 1]
      if (!(await this.#holds(explored))) break
    }
    const { message = '' } = failures[1] ?? failures[0] ?? {}
    if (stubbed) return undefined
    const reason = message.includes(ENDLESS_LOOP) ? 'hang' : message.startsWith('SyntaxError') ? 'compile' : 'mount'
    return { reason, detail: message.replace(/^(Syntax)?Error: /, '').replace(/\.$/, '') }
  }

  /** A name that is public on both sides is part of the behaviour. State counts only where it is exposed on purpose. */
  async #learnMembers(old: Run): Promise<void> {
    const before = old.offers()
    const after = (
      await this.#explorer.replay({ scenario: old.scenario, steps: [], unmounts: false }, this.#world())
    ).offers()
    Object.assign(this.#explorer.shared, {
      functions: before.functions.filter(([name, arity]) =>
        after.functions.some((other) => other[0] === name && other[1] === arity),
      ),
      state: after.isClosed ? before.state.filter((name) => after.state.includes(name)) : [],
    })
  }

  #world(...more: string[]): { side: 'after'; reverted: string[] } {
    return { side: 'after', reverted: [...this.#reverted, ...more] }
  }

  #compare(before: readonly Observation[], run: Run): Divergence | undefined {
    return compare(before, run.observations, this.browser.window)
  }

  /** Whether the component itself is the same in this trial. A child that differs is blamed, and put back as it was. */
  async #holds(explored: Explored): Promise<boolean> {
    const explorer = this.#explorer
    for (;;) {
      const run = await explorer.replay(explored, this.#world())
      const divergence = this.#compare(explored.observations, run)
      if (!divergence) {
        this.#noteCoverage(run)
        return true
      }
      if (divergence.isVoid)
        return this.#holds({ ...explored, steps: explored.steps.slice(0, divergence.step - 1), unmounts: false })
      const { work } = explorer
      const trial = {
        ...explored,
        steps: explored.steps.slice(0, divergence.step),
        unmounts: divergence.step > explored.steps.length,
      }
      const before = await this.#confirm(trial, explored.observations, run)
      const paths = await this.#findCulprits(trial, before, run)
      const [culprit = this.task.path] = paths
      const suspects = this.#suspectsIn(run)
      const others = suspects.slice(suspects.indexOf(culprit) + 1)
      this.#blames.push({ paths, difference: await this.#shrink(trial, divergence, others) })
      explorer.work = work
      if (culprit === this.task.path) return false
      this.#reverted.add(culprit)
    }
  }

  #noteCoverage({ loader }: Run): void {
    for (const { path, side, marks } of loader.loaded.values()) {
      const { isAffected } = this.library.info(path)
      if (isAffected && this.#reverted.has(path)) this.#seenReverted.add(path)
      if (side !== 'after' || (!marks.size && path !== this.task.path) || !(isAffected || path === this.task.path))
        continue
      for (const mark of marks) getOrAdd(this.#ran, path, () => new Set()).add(mark)
    }
  }

  /** Each side has to do the same again. Gives what the old one does. */
  async #confirm(trial: Trial, before: readonly Observation[], after: Run): Promise<Observation[]> {
    const old = await this.#explorer.replay(trial, BEFORE)
    const again = await this.#explorer.replay(trial, this.#world())
    const wobble = this.#compare(before, old) ?? this.#compare(after.observations, again)
    if (wobble) throw new Unstable(`${wobble.what} gave ${wobble.before}, and then ${wobble.after}`)
    return old.observations
  }

  /** The affected components of a run, each before those that import it. */
  #suspectsIn({ loader }: Run): string[] {
    const paths = [...loader.loaded.values()]
      .filter(({ path, side }) => side === 'after' && path !== this.task.path)
      .map(({ path }) => path)
    const children = this.library.infos(paths).filter(({ isAffected, isComponent }) => isAffected && isComponent)
    return [...children.map(({ path }) => path).reverse(), this.task.path]
  }

  /**
   * Brings the suspects in one by one, by halves: the first that makes a difference is at fault. If its own text is
   * unchanged, so is the script whose old text takes the difference away.
   */
  async #findCulprits(trial: Trial, before: readonly Observation[], run: Run): Promise<string[]> {
    const suspects = this.#suspectsIn(run)
    const differs = async (reverted: string[]): Promise<boolean> =>
      !!this.#compare(before, await this.#explorer.replay(trial, this.#world(...reverted)))
    let [low, high] = [0, suspects.length - 1]
    // The component itself is the likeliest, so it is asked about first.
    for (let middle = high - 1; low < high; middle = (low + high) >> 1)
      if (await differs(suspects.slice(middle + 1))) high = middle
      else low = middle + 1
    const culprit = suspects[low] ?? this.task.path
    const loaded = [...run.loader.loaded.values()].filter(({ side }) => side === 'after').map(({ path }) => path)
    const scripts = this.library.infos(loaded).filter(({ isChanged, isComponent }) => isChanged && !isComponent)
    const causes: string[] = []
    for (const { path } of scripts) if (!(await differs([...suspects.slice(low + 1), path]))) causes.push(path)
    return [culprit, ...causes]
  }

  /** Drops every step without which there is still a difference. */
  async #shrink(given: Trial, first: Divergence, reverted: string[]): Promise<Blame['difference']> {
    let [trial, divergence, runs] = [given, first, 0]
    const tryWith = async (steps: Trial['steps']): Promise<boolean> => {
      const candidate = { ...trial, steps }
      const old = await this.#explorer.replay(candidate, BEFORE)
      const found = old.recorder.fatal
        ? undefined
        : this.#compare(old.observations, await this.#explorer.replay(candidate, this.#world(...reverted)))
      runs += 2
      if (!found || found.isVoid) return false
      ;[trial, divergence] = [
        { ...candidate, steps: steps.slice(0, found.step), unmounts: found.step > steps.length },
        found,
      ]
      return true
    }
    if (reverted.length) await tryWith(trial.steps)
    for (let size = Math.max(1, trial.steps.length - 1); size >= 1; size = size > 1 ? Math.ceil(size / 2) : 0)
      for (let at = 0; at < trial.steps.length && runs < MAX_SHRINKING_RUNS;)
        if (!(await tryWith(trial.steps.toSpliced(at, size)))) at += size
    const { inputs } = await this.#explorer.replay({ ...trial, steps: [], unmounts: false }, BEFORE)
    const { what, before, after } = divergence
    return {
      inputs,
      steps: [...trial.steps.map(describeStep), ...(trial.unmounts ? ['unmount'] : [])],
      what,
      before,
      after,
    }
  }
}

export const judge = (task: Task, browser: Browser, library: Library): Promise<Outcome> =>
  new Judge(task, browser, library).judge()
