// The order in which Vue merges a component with all that it mixes in. Each mixin is visited once, however many ways lead to it.

export interface MergeOrder<Part> {
  /** Each once, where it is first merged. The component is last. */
  parts: Part[]
  /** The same, where each is last merged. That decides whose member wins. */
  byLastMerge: Part[]
  /** Those that are merged more than once. */
  repeated: Set<Part>
}

export function orderOfMerging<Part>(host: Part, mixinsOf: (part: Part) => readonly Part[]): MergeOrder<Part> {
  const parts: Part[] = []
  const entered = new Set<Part>()
  const repeated = new Set<Part>()
  const enter = (part: Part): void => {
    if (entered.has(part)) return void repeated.add(part)
    entered.add(part)
    mixinsOf(part).forEach(enter)
    parts.push(part)
  }
  enter(host)
  if (!repeated.size) return { parts, byLastMerge: parts, repeated }
  for (const part of repeated) for (const mixin of mixinsOf(part)) repeated.add(mixin)
  const backwards = new Set<Part>()
  const enterBackwards = (part: Part): void => {
    if (backwards.has(part)) return
    backwards.add(part)
    mixinsOf(part).toReversed().forEach(enterBackwards)
  }
  enterBackwards(host)
  return { parts, byLastMerge: [...backwards].reverse(), repeated }
}
