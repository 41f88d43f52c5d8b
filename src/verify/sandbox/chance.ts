// Chance that both sides share: it depends on a seed and a name, and not on the order of the questions.

export function hashOf(text: string, seed = 0): number {
  let hash = 2166136261 ^ Math.imul(seed + 1, 0x9e3779b1)
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 16777619)
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b)
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35)
  return (hash ^ (hash >>> 16)) >>> 0
}

export class Chance {
  constructor(readonly seed: number) {}

  /** From 0 to below 1. */
  of(name: string): number {
    return hashOf(name, this.seed) / 2 ** 32
  }

  /** Each `turn` gives the next one. */
  pick<Item>(name: string, items: readonly Item[], turn = 0): Item | undefined {
    return items[(hashOf(name, this.seed) + turn) % items.length]
  }
}
