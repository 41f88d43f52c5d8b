export type Severity = 'blocker' | 'warning' | 'info'

export interface Entry {
  severity: Severity
  title: string
  why: string
  /** The manual fix, which is the hint of a finding. */
  fix: string
  before: string
  after: string
}

type Texts = Omit<Entry, 'severity'>

export const blocker = (texts: Texts): Entry => ({ severity: 'blocker', ...texts })
export const warning = (texts: Texts): Entry => ({ severity: 'warning', ...texts })
export const info = (texts: Texts): Entry => ({ severity: 'info', ...texts })
