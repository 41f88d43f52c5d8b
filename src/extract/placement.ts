// Where the call of a composable can stand, so that everything still runs in an order that gives the same.
import { start } from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { enclosingFunction } from '../syntax/functions.js'
import { createLocator } from '../syntax/ranges.js'
import type { Mention, SetupBody } from './body.js'
import { namesOfParts, ownersIn, usedBy, waitsIn, type Action, type Part } from './parts.js'

export interface Placement {
  /** The staying part that the call comes before. Missing at the end. */
  before: Part | undefined
  /** Nothing is mentioned above its declaration. */
  isTidy: boolean
}

function clash(a: Action, b: Action): boolean {
  if (a === 'inert' || b === 'inert') return false
  return a === 'effect' || b === 'effect' || (a === b && a !== 'reads')
}

/** How a message names a part. */
export function labelOf({ file }: SetupBody, part: Part): string {
  const [name] = namesOfParts([part])
  const what = part.role !== 'reaction' ? 'statement' : part.actions[0]?.startsWith('on') ? 'hook' : 'watcher'
  return name ? `\`${name}\`` : `the ${what} on line ${createLocator(file.text)(start(part.statement)).line}`
}

const isHoisted = ({ statement }: Part): boolean => /^(FunctionDeclaration|TS\w+)$/.test(statement.type)

class Placer {
  readonly #owners: ReturnType<typeof ownersIn>
  readonly #staying: Part[]
  readonly #waits: boolean
  readonly #running = new Map<Part, Set<Part>>()

  constructor(
    readonly body: SetupBody,
    readonly all: readonly Part[],
    readonly moved: ReadonlySet<Part>,
  ) {
    this.#owners = ownersIn(all)
    this.#staying = all.filter((part) => !moved.has(part))
    this.#waits = all.some(({ statement }) => waitsIn(body, statement))
  }

  #used(mentions: readonly Mention[]): Part[] {
    return [...usedBy(mentions, this.#owners)]
  }

  /** The parts that have to exist when this one runs. While setup waits, any handler may run. */
  #neededBy(part: Part): Set<Part> {
    return getOrAdd(this.#running, part, () => {
      const found = new Set(this.#used(this.#waits && part.role !== 'derived' ? part.mentions : part.started))
      for (const other of found) for (const next of this.#used(other.mentions)) found.add(next)
      const outsideFunctions = part.mentions.filter(({ id }) => enclosingFunction(id) === this.body.fn)
      return new Set([...found, ...this.#used(outsideFunctions)])
    })
  }

  /** The advice to take a part along, where that is possible. */
  #advice(...parts: Part[]): string {
    const names = namesOfParts(
      parts
        .flatMap((part) => (part.bindings.length ? part : this.#used(part.mentions)))
        .filter((part) => part.role !== 'context' && !this.moved.has(part)),
    )
    return names.length ? ` Add ${[...new Set(names)].join(', ')}.` : ''
  }

  obstacleAt(index: number): string | undefined {
    const label = (part: Part): string => labelOf(this.body, part)
    const [above, below] = [this.#staying.slice(0, index), this.#staying.slice(index)]
    for (const part of this.moved) {
      const isAfter = (other: Part): boolean => start(other.statement) > start(part.statement)
      const passed = [...above.filter(isAfter), ...below.filter((other) => !isAfter(other))]
      const rival = passed.find(
        (other) =>
          waitsIn(this.body, other.statement) || other.actions.some((a) => part.actions.some((b) => clash(a, b))),
      )
      if (rival && waitsIn(this.body, rival.statement))
        return `${label(part)} would pass the \`await\` of ${label(rival)}. Put the members on one side of it.`
      if (rival) return `${label(part)} and ${label(rival)} would run in another order.${this.#advice(rival)}`
      const needed = [...this.#neededBy(part)].filter((other) => !this.moved.has(other))
      const back = needed.find((other) => this.#used(other.mentions).some((next) => this.moved.has(next)))
      if (back)
        return `${label(part)} runs ${label(back)} during setup, which needs what the composable has not returned yet.${this.#advice(back)}`
      const late = [...needed, ...this.#used(part.mentions)].find((other) => below.includes(other) && !isHoisted(other))
      if (late) return `${label(part)} needs ${label(late)}, which would not exist yet.${this.#advice(late)}`
    }
    const early = above.find((part) =>
      [...this.#neededBy(part)].some((other) => this.moved.has(other) && !other.statement.type.startsWith('TS')),
    )
    return early && `${label(early)} would need the composable's result before it is called.${this.#advice(early)}`
  }

  isTidyAt(index: number): boolean {
    const [above, below] = [this.#staying.slice(0, index), this.#staying.slice(index)]
    return (
      !above.some(({ mentions }) => this.#used(mentions).some((part) => this.moved.has(part))) &&
      ![...this.moved].some(({ mentions }) => this.#used(mentions).some((part) => below.includes(part)))
    )
  }

  /** The places between the staying parts, from that of the first moved part on, and then upwards. */
  get places(): number[] {
    const first = this.all.findIndex((part) => this.moved.has(part))
    const last = this.#staying.length - Number(this.#staying.at(-1)?.statement.type === 'ReturnStatement')
    const continues = (index: number): boolean => {
      const next = this.#staying[index]?.statement
      return !!next && '([`+-/'.includes(this.body.file.text.charAt(start(next)))
    }
    const all = Array.from({ length: last + 1 }, (_, index) => index)
    return [...all.slice(first), ...all.slice(1, first).reverse()].filter((index) => !continues(index))
  }

  find(): Placement | string {
    const { places } = this
    const index =
      places.find((other) => this.isTidyAt(other) && !this.obstacleAt(other)) ??
      places.find((other) => !this.obstacleAt(other))
    if (index !== undefined) return { before: this.#staying[index], isTidy: this.isTidyAt(index) }
    const natural = this.all.findLastIndex((part) => this.moved.has(part)) + 1 - this.moved.size
    return this.obstacleAt(natural) ?? 'no place is left for the call.'
  }
}

/** Gives what is in the way where there is no such place. */
export const findPlacement = (body: SetupBody, all: readonly Part[], moved: readonly Part[]): Placement | string =>
  new Placer(body, all, new Set(moved)).find()
