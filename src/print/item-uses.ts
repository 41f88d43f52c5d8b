import { eachPart, Name, type Code, type Edit } from '../plan/code.js'
import type { Item } from '../plan/items.js'
import { Plan } from '../plan/plan.js'
import type { Range } from '../syntax/ast.js'
import { startingIn } from '../syntax/ranges.js'

/** For each item, the items whose names its code holds. */
export function findUses(plan: Plan, items: readonly Item[], declares: (item: Item) => boolean): Map<Item, Set<Item>> {
  const sorted = plan.edits.toSorted((a, b) => a.start - b.start)
  const owners = new Map<Name, Item>()
  const namesIn = (item: Item): Name[] => {
    const names: Name[] = []
    const edits = (range: Range): Edit[] => startingIn(sorted, range).filter(({ end }) => end <= range.end)
    const visit = (code: Code, isNested = false): void =>
      eachPart(code, (part) =>
        part.kind === 'name'
          ? void names.push(part)
          : isNested
            ? undefined
            : edits(part).forEach((edit) => visit(edit.code, true)),
      )
    visit(item.group ? [item.group.wrap(''), item.group.items.map(({ code }) => code)] : item.code)
    return names
  }
  const names = new Map(items.map((item) => [item, namesIn(item)]))
  // A declaration starts with the name that it declares.
  for (const [item, [first]] of names) if (first && declares(item) && !owners.has(first)) owners.set(first, item)
  return new Map(
    [...names].map(([item, all]) => [
      item,
      new Set(all.flatMap((name) => owners.get(name) ?? []).filter((other) => other !== item)),
    ]),
  )
}
