// What made-up values rest on.
import type { Kind } from '../protocol.js'
import type { Chance } from '../sandbox/chance.js'
import type { Knowledge, KnownUsage } from '../sandbox/knowledge.js'
import type { Recorder } from '../sandbox/recorder.js'

/** Makes readers depend on a stand-in, as on reactive state. */
export interface Cell {
  track(): void
  trigger(): void
}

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

/** What a stand-in asks for its fields, items and results. */
export interface Maker {
  around: Surroundings
  /** For the text that `JSON.stringify` makes of a stand-in. */
  byPath: Map<string, unknown>
  usageOf(place: Place): KnownUsage
  isEmpty(place: Place, question: string): boolean
  make(place: Place, wanted?: Kind): unknown
}
