export type Severity = 'blocker' | 'warning' | 'info'

export interface CatalogueEntry {
  severity: Severity
  title: string
  why: string
  /** The manual fix, which is the hint of a finding. */
  fix: string
  /** Where one code has many causes: each, with its own fix. */
  reasons?: readonly (readonly [reason: string, remedy: string])[]
  before: string
  after: string
}

type Texts = Omit<CatalogueEntry, 'severity'>

export const blocker = (texts: Texts): CatalogueEntry => ({ severity: 'blocker', ...texts })
export const warning = (texts: Texts): CatalogueEntry => ({ severity: 'warning', ...texts })
export const info = (texts: Texts): CatalogueEntry => ({ severity: 'info', ...texts })
