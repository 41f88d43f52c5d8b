import { DOUBTS, type Doubt } from './doubts.js'

export interface Loc {
  path: string
  at: number
}

/** A place, with what happens there. The note continues "This line ...". */
export interface Label extends Loc {
  note: string
}

/** One line that makes the tool more careful with a component. An empty list of these means "shown to be none". */
export interface Evidence extends Label {
  /** Why the line is taken for the worst that it allows. Missing for a use that is in sight. */
  doubt?: Doubt
  /** How the line gets hold of the component, where that happens elsewhere. */
  via?: readonly Label[]
}

export const doubtAt = ({ path, at }: Loc, doubt: Doubt): Evidence => ({ path, at, note: DOUBTS[doubt], doubt })

export const labelled = (places: readonly Loc[], note: string): Evidence[] =>
  places.map(({ path, at }) => ({ path, at, note }))

/** The evidence where a condition holds. */
export const where = <Item>(holds: unknown, evidence: readonly Item[]): readonly Item[] => (holds ? evidence : [])

/** The first evidence, where the second is there too. */
export const backedBy = (evidence: readonly Evidence[], other: readonly Evidence[]): readonly Evidence[] =>
  where(other.length, evidence)

export const pathsOf = (places: readonly Loc[]): string[] => [...new Set(places.map(({ path }) => path))]
