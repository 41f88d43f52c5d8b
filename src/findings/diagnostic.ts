import type { FindingCode } from './catalogue.js'

/** A finding before it has lines and relative paths. */
export interface Diagnostic {
  code: FindingCode
  path: string
  at: number
  message: string
  hint?: string
  related?: { path: string; at: number }[]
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
