// Groups the items of a setup function by what uses what.

export type Uses<Item> = ReadonlyMap<Item, ReadonlySet<Item>>

const MAX_TRIED = 12
/** Grouping takes quadratic time, and no reader would find features in more. */
export const MAX_CLUSTERED = 400

/** Items that are tied together without the shared ones, in the order of their first. */
export function clustersOf<Item>(items: readonly Item[], uses: Uses<Item>, without: ReadonlySet<Item>): Item[][] {
  const left = new Set(items.filter((item) => !without.has(item)))
  const clusters: Item[][] = []
  for (const first of left) {
    const cluster = new Set([first])
    for (const item of cluster) {
      left.delete(item)
      for (const other of left) if (uses.get(item)?.has(other) || uses.get(other)?.has(item)) cluster.add(other)
    }
    clusters.push(items.filter((item) => cluster.has(item)))
  }
  return clusters
}

/** The items that tie clusters together which have state of their own. */
export function findShared<Item>(
  items: readonly Item[],
  uses: Uses<Item>,
  isState: (item: Item) => boolean,
  mayBeShared: (item: Item) => boolean,
): Set<Item> {
  const shared = new Set<Item>()
  const count = (without: ReadonlySet<Item>): number =>
    clustersOf(items, uses, without).filter((cluster) => cluster.length > 1 && cluster.some(isState)).length
  const degree = (item: Item): number =>
    (uses.get(item)?.size ?? 0) + items.filter((other) => uses.get(other)?.has(item)).length
  for (const item of items
    .filter((other) => mayBeShared(other) && degree(other) > 1)
    .sort((a, b) => degree(b) - degree(a))
    .slice(0, MAX_TRIED))
    if (count(new Set([...shared, item])) > count(shared)) shared.add(item)
  return shared
}
