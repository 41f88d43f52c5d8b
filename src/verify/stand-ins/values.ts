// Makes up a value for a name. Which one depends on the name, the seed and how the old code uses it, so both sides get the same.
import { getOrAdd } from '../../syntax/collections.js'
import type { Kind } from '../protocol.js'
import type { Chance } from '../sandbox/chance.js'
import type { Knowledge, KnownUsage } from '../sandbox/knowledge.js'
import type { Recorder } from '../sandbox/recorder.js'
import { createStandIn, type Cell } from './stand-in.js'

/** The mood of one scenario's values. */
export interface Temper {
  /** How often a value that the code tests is missing, a list is empty, or a promise is rejected. */
  emptiness: number
  /** Where the nearest code allows a string or a number, code further off is asked too. */
  isCautious: boolean
  /** Texts come from a small pool, so that values of different origin can be equal. */
  isAlike: boolean
}

export interface Place {
  /** As it is shown: `$store.state.user`. */
  path: string
  /** The name under which its uses are known. */
  key: string
  depth: number
  /** Its position in the nearest list around it. */
  index?: number
}

/** What a stand-in needs of the run that it is in. */
export interface Surroundings {
  window: typeof globalThis
  recorder: Recorder
  knowledge: Knowledge
  chance: Chance
  temper: Temper
  createCell(): Cell
  /** What Vue reads on a value that it takes for a component, where that has to be more than `undefined`. */
  asComponent(key: string, path: string): unknown
  /** Says whether these are the arguments of a directive's hook, and then shows the binding. */
  actsAsDirective(path: string, args: readonly unknown[]): boolean
}

/** Chains such as `node.parent.parent` end here, and trees a little earlier. */
const MAX_DEPTH = 12
const MAX_TREE_DEPTH = 5
const POOL = ['a', 'b', 'c']
const NUMBERS = [1, 2, 0, 3, 10, 50]
export const UNUSED: KnownUsage = { kinds: new Set(), fields: [], literals: [] }

export class Values {
  readonly #roots = new Map<string, unknown>()
  /** For the text that `JSON.stringify` makes of a stand-in. */
  readonly byPath = new Map<string, unknown>()

  constructor(readonly around: Surroundings) {}

  usageOf({ key }: Place): KnownUsage {
    return this.around.knowledge.usage(key, this.around.temper.isCautious) ?? UNUSED
  }

  /** The one value of a path that starts from nothing: a global, an import, an injection. */
  root(path: string, kind?: Kind, key = path): unknown {
    return getOrAdd(this.#roots, path, () => {
      const place = { path, key, depth: 0 }
      return this.make(place, kind ?? (this.usageOf(place) === UNUSED ? 'function' : undefined))
    })
  }

  isEmpty({ path, depth }: Place, question: string): boolean {
    return depth > MAX_TREE_DEPTH || this.around.chance.of(`${question} ${path}`) < this.around.temper.emptiness
  }

  /** Each `turn` gives another value, where there is a choice. */
  make(place: Place, wanted?: Kind, turn = 0): unknown {
    if (place.depth > MAX_DEPTH) return undefined
    const { chance, temper } = this.around
    const usage = this.usageOf(place)
    const kind = wanted ?? this.#kindOf(place, usage)
    if (!wanted && usage.kinds.has('flag') && kind !== 'function' && this.isEmpty(place, 'missing'))
      return { flag: false, text: '', number: 0, list: null, object: null }[kind]
    if (kind === 'flag') return chance.of(place.path) < 0.5 + (wanted ? 0 : 0.5 - temper.emptiness) !== (turn % 2 === 1)
    if (kind !== 'text' && kind !== 'number') return createStandIn(this, place, kind)
    const own =
      kind === 'number'
        ? NUMBERS
        : [
            temper.isAlike
              ? chance.pick(place.index === undefined ? place.path : '', POOL, (place.index ?? 0) + turn)
              : place.path,
          ]
    const literals = usage.literals.filter((literal) => typeof literal === (kind === 'text' ? 'string' : 'number'))
    // The items of one list differ, as keys have to.
    return chance.pick(
      place.index === undefined ? place.path : place.key,
      [...literals, ...own],
      (place.index ?? 0) + turn,
    )
  }

  #kindOf({ key, path }: Place, { kinds, fields, literals }: KnownUsage): Kind {
    const fitting = (['function', 'list', 'object', 'text', 'number'] as const).filter((kind) => kinds.has(kind))
    const [first] = fitting
    if (first)
      return first === 'function' || this.around.temper.isCautious
        ? first
        : (this.around.chance.pick(path, [first, ...fitting]) ?? first)
    if (fields.length) return 'list'
    if (literals.length) return typeof literals[0] === 'number' ? 'number' : 'text'
    if (this.around.temper.isCautious || key.endsWith('()'))
      return kinds.has('flag') && !this.around.temper.isCautious ? 'flag' : 'function'
    return kinds.has('flag') ? 'flag' : key.endsWith('[]') ? 'object' : 'text'
  }
}
