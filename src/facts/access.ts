import type { NamePattern } from '../syntax/patterns.js'
import type { ImportedName } from '../syntax/scopes.js'
import type { InnerRead } from './inner-reads.js'

/** What code does with an instance. */
export interface Trail {
  names: Set<string>
  /** Those of the names that it assigns to. */
  writes: Set<string>
  /** Computed keys of which a part is known. */
  patterns: NamePattern[]
  innerReads: InnerRead[]
  /** It goes somewhere that is not understood, so whatever the package does to any object may be done to it. */
  isLost: boolean
  /** It meets a computed key or a package's code. */
  readsAny: boolean
  writesAny: boolean
  /** It is indexed, which is a computed key unless it is a list of instances. */
  isIndexed: boolean
  /** The imported functions that it is given to, and that are yet to be followed. */
  calls: TrailCall[]
  /** What is done with Vue's own proxy of the instance, which `defineExpose` does not fill on Vue 3. */
  unexposed?: Trail
}

export interface TrailCall extends ImportedName {
  path: string
  position: number | 'this'
  holding: Holding
}

export const emptyTrail = (fields: Partial<Trail> = {}): Trail => ({
  names: new Set(),
  writes: new Set(),
  patterns: [],
  innerReads: [],
  calls: [],
  isLost: false,
  readsAny: false,
  writesAny: false,
  isIndexed: false,
  ...fields,
})

export function addTrail(target: Trail, other: Trail): Trail {
  for (const name of other.names) target.names.add(name)
  for (const name of other.writes) target.writes.add(name)
  target.patterns.push(...other.patterns)
  target.innerReads.push(...other.innerReads)
  for (const flag of ['isLost', 'readsAny', 'writesAny', 'isIndexed'] as const) target[flag] ||= other[flag]
  if (other.unexposed) addTrail((target.unexposed ??= emptyTrail()), other.unexposed)
  return target
}

/** `either` is a template ref, which is a list inside `v-for`. `internal` is Vue 3's object behind an instance. */
export type Holding = 'instance' | 'list' | 'either' | 'internal'
