// Finds inputs on which the old component mounts, and steps that reach code which has not run yet.
import { Chance } from './chance.js'
import { BEFORE, type World } from './loader.js'
import type { Fatal, Observation } from './recorder.js'
import { Run, type Shared } from './run.js'
import type { Bench, Scenario } from './stage.js'
import { optionsFor, take, type Option, type Step } from './steps.js'

/** A scenario with its steps, and what the old side did in them. */
export interface Trial {
  scenario: Scenario
  steps: Step[]
  /** False where the next step broke the old side, which leaves nothing sound to unmount. */
  unmounts: boolean
}

export interface Explored extends Trial {
  observations: Observation[]
  /** How many marks of the component's own code ran for the first time. */
  gain: number
}

const MAX_STUBS = 12
const STEPS_WITHOUT_GAIN = 14
const MAX_STEPS = 60

/** The first is what a careful parent would give. Later ones leave more out. */
export function scenarioAt(index: number, stubbed: readonly string[]): Scenario {
  const chance = new Chance(index)
  const temper = {
    emptiness: index < 2 ? 0 : (chance.pick('emptiness', [0.15, 0.4, 0, 0.7], index) ?? 0),
    isCautious: index % 3 === 1,
    isAlike: index % 2 === 0 && index > 0,
  }
  return { seed: index, temper, fullness: [0, 0.6, 0.9, 0.3, 0.5][index % 5] ?? 0, stubbed }
}

export class Explorer {
  readonly shared: Shared = { functions: [], state: [] }
  /** A measure of the time spent that is the same on every machine. */
  work = 0
  readonly #tries = new Map<string, { count: number; gains: number }>()
  readonly #covered = new Set<string>()

  constructor(readonly bench: Bench) {}

  async replay({ scenario, steps, unmounts }: Trial, world: World): Promise<Run> {
    const run = new Run(this.bench, scenario, world, this.shared)
    await run.mount()
    for (const step of steps) await take(run, step)
    if (unmounts) await run.unmount()
    this.#charge(run)
    return run
  }

  /** A child or a module that fails on made-up inputs gives way to a stand-in, on both sides. */
  async mount(given: Scenario): Promise<Run | Fatal> {
    for (let scenario = given; ;) {
      const run = new Run(this.bench, scenario, BEFORE, this.shared)
      await run.mount()
      const { fatal } = run.recorder
      if (!fatal) return run
      this.#charge(run)
      const { path } = fatal
      if (
        !path ||
        path === this.bench.task.path ||
        scenario.stubbed.includes(path) ||
        scenario.stubbed.length >= given.stubbed.length + MAX_STUBS
      )
        return fatal
      scenario = { ...scenario, stubbed: [...scenario.stubbed, path] }
    }
  }

  async explore(run: Run, workLimit: number): Promise<Explored> {
    const { scenario, observations } = run
    const steps: Step[] = []
    const taken = new Map<string, number>()
    let gain = this.#gainOf(run)
    for (
      let idle = 0;
      idle < STEPS_WITHOUT_GAIN && steps.length < MAX_STEPS && this.work + 2 * workOf(run) < workLimit;
    ) {
      const option = this.#choose(optionsFor(run), taken, `${scenario.seed} ${steps.length}`)
      if (!option) break
      const [key, { kind, name, nth, event }] = [keyOf(option), option]
      const tries = this.#tries.get(key) ?? { count: 0, gains: 0 }
      const step = { kind, name, nth, event, turn: tries.count++ }
      this.#tries.set(key, tries)
      taken.set(key, (taken.get(key) ?? 0) + 1)
      await take(run, step)
      if (run.recorder.fatal) {
        // It is tried less from now on.
        tries.gains -= 2
        this.#charge(run)
        return { scenario, steps, unmounts: false, observations: observations.slice(0, -1), gain }
      }
      steps.push(step)
      const more = this.#gainOf(run)
      tries.gains += Number(more > 0)
      gain += more
      idle = more ? 0 : idle + (step.turn ? 1 : 0.3)
    }
    await run.unmount()
    this.#charge(run)
    return { scenario, steps, unmounts: true, observations, gain: gain + this.#gainOf(run) }
  }

  /** Whether all of the component's own file has run. */
  get isComplete(): boolean {
    const { path, marks } = this.bench.knowledge.subject
    return Array.from({ length: marks.before }).every((_, mark) => this.#covered.has(`${mark} ${path}`))
  }

  /** What has never been tried comes first, then what has reached new code before. */
  #choose(options: readonly Option[], taken: ReadonlyMap<string, number>, salt: string): Option | undefined {
    const chance = new Chance(0)
    const scored = options.map((option) => {
      const key = keyOf(option)
      const { count = 0, gains = 0 } = this.#tries.get(key) ?? {}
      const wear = ((taken.get(key) ?? 0) * 1.5 + Math.max(0, count - gains) * 0.5) / (option.variants ?? 1)
      return {
        option,
        score: option.cost * (0.5 + wear) + chance.of(`${salt} ${key}`) + chance.of(`${salt} ${option.nth}`) / 4,
      }
    })
    const [best] = scored.sort((a, b) => a.score - b.score)
    return best && (taken.get(keyOf(best.option)) ?? 0) < 3 * (best.option.variants ?? 1) ? best.option : undefined
  }

  #gainOf({ loader }: Run): number {
    const { size } = this.#covered
    const { library, task } = this.bench
    for (const { path, marks } of loader.loaded.values()) {
      const { isChanged, isComponent } = library.info(path)
      if (path === task.path || (isChanged && !isComponent))
        for (const mark of marks) this.#covered.add(`${mark} ${path}`)
    }
    return this.#covered.size - size
  }

  #charge(run: Run): void {
    this.work += workOf(run)
  }
}

const keyOf = ({ kind, name, event }: Option): string => `${kind} ${name} ${event}`

/** About a millisecond each. */
const workOf = ({ observations, loader }: Run): number =>
  5 +
  loader.loaded.size / 8 +
  observations.reduce((sum, { html }, step) => sum + 0.5 + html.length / (step ? 3000 : 400), 0)
