import type { FindingCode } from './catalogue.js'
import type { Evidence } from './evidence.js'

/** A finding before it has lines and relative paths. */
export interface Diagnostic {
  code: FindingCode
  path: string
  at: number
  message: string
  hint?: string
  /** The lines elsewhere that it rests on. */
  related?: readonly Evidence[]
  /** The mixin in which the cause lies. */
  mixin?: string
}

export const diagnosticAt = (
  code: FindingCode,
  { path }: { path: string },
  node: { start?: number | null },
  message: string,
): Diagnostic => ({
  code,
  path,
  at: node.start ?? 0,
  message,
})

/** Why something is so, and the lines that show it. */
export type Reason = Pick<Diagnostic, 'message' | 'related'>

export const reasonFrom = (related: readonly Evidence[], message: string): Reason[] =>
  related.length ? [{ message, related }] : []
