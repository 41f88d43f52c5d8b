import { evidenceOf, isInstancePart, patternOf, type Access } from '../facts/access.js'
import type { Evidence, Label } from '../findings/evidence.js'
import { getOrAdd } from '../syntax/collections.js'
import type { LinkedAccess } from './calls.js'

/** A row as evidence. */
export interface Touch extends Evidence {
  row: Access
}

export const touchOf = (row: LinkedAccess): Touch => ({ ...evidenceOf(row), row, via: row.via })

export const through = <Item extends Evidence>(via: readonly Label[], items: readonly Item[]): readonly Item[] =>
  via.length ? items.map((item) => ({ ...item, via: [...via, ...(item.via ?? [])] })) : items

/** The rows of one subject, sorted by what they touch. Many components refer to one set. */
export class AccessSet {
  readonly named = new Map<string, Touch[]>()
  readonly patterned: Touch[] = []
  readonly escapes: Touch[] = []
  readonly anyReads: Touch[] = []
  readonly anyWrites: Touch[] = []
  /** Those on `$data` and on options. */
  readonly inner: Touch[] = []
  readonly #rows = new Set<Access>()

  constructor(rows: readonly LinkedAccess[] = []) {
    this.add(rows)
  }

  /** `site` is the template ref that gives the instance. Outside a loop it is no list, so an index on it is a key. */
  add(rows: readonly LinkedAccess[], site?: Label & { isInLoop: boolean }): this {
    for (const row of rows) {
      if (this.#rows.has(row) || (row.key === 'index' && site?.isInLoop !== false)) continue
      this.#rows.add(row)
      const isElsewhere = site && (site.path !== row.path || site.at !== row.at)
      const touch = touchOf(isElsewhere ? { ...row, via: [site, ...(row.via ?? [])] } : row)
      this.#listFor(row).push({ ...touch, row })
    }
    return this
  }

  #listFor(row: Access): Touch[] {
    if (!isInstancePart(row.part)) return this.inner
    const pattern = patternOf(row)
    if (pattern) return pattern.exact === undefined ? this.patterned : getOrAdd(this.named, pattern.exact, () => [])
    return row.key === 'spelled' ? this.escapes : row.mode === 'write' ? this.anyWrites : this.anyReads
  }
}
