export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>()
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item])
  return groups
}

/** Unlike `push(...items)`, this takes a list of any length. */
export function append<Item>(list: Item[], items: readonly Item[]): void {
  for (const item of items) list.push(item)
}

/** `flatMap()` for what runs on every node or use. V8's own takes five times as long. */
export function gather<Item, Part>(items: Iterable<Item>, partsOf: (item: Item) => readonly Part[]): Part[] {
  const parts: Part[] = []
  for (const item of items) append(parts, partsOf(item))
  return parts
}

/** The value for a key, which is made and stored the first time. */
export function getOrAdd<Key, Value>(
  map: Pick<Map<Key, Value>, 'has' | 'get'> & { set(key: Key, value: Value): unknown },
  key: Key,
  create: () => Value,
): Value {
  const known = map.get(key)
  if (known !== undefined || map.has(key)) return known as Value
  const value = create()
  map.set(key, value)
  return value
}

/** A map that is built to hold every key that it is asked for. A missing one is a fault of the tool. */
export class CompleteMap<Key, Value> extends Map<Key, Value> {
  of(key: Key | undefined): Value {
    const value = key === undefined ? undefined : this.get(key)
    if (value === undefined) throw new Error('a part of the plan is missing')
    return value
  }
}

/** For plain data. */
export function deepFreeze<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value
  for (const inner of Object.values(Object.freeze(value))) if (typeof inner === 'object') deepFreeze(inner)
  return value
}
