// Makes up a value for a name. Which one depends on the name, the seed and how the old code uses it, so both sides get the same.
import { getOrAdd } from '../../syntax/collections.js'
import type { Kind } from '../protocol.js'
import type { KnownUsage } from '../sandbox/knowledge.js'
import { createStandIn } from './stand-in.js'
import type { Maker, Place, Surroundings } from './surroundings.js'

/** Chains such as `node.parent.parent` end here, and trees a little earlier. */
const MAX_DEPTH = 12
const MAX_TREE_DEPTH = 5
const POOL = ['a', 'b', 'c']
const NUMBERS = [1, 2, 0, 3, 10, 50]
const UNUSED: KnownUsage = { kinds: new Set(), fields: [], literals: [] }

export class Values implements Maker {
  readonly #roots = new Map<string, unknown>()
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
