import { relative, sep } from 'node:path'
import type { Change } from '../run/options.js'
import type { FileResult } from '../run/results.js'
import type { FileText } from '../source/encoding.js'
import type { Node } from '../syntax/ast.js'
import { createLocator, type Position } from '../syntax/ranges.js'
import { CATALOGUE, type FindingCode, type Severity } from './catalogue.js'

/** A finding before it has lines and relative paths. */
export interface Problem {
  code: FindingCode
  path: string
  at: number
  message: string
  hint?: string
  related?: { path: string; at: number }[]
  /** The mixin in which the cause lies. */
  mixin?: string
}

export const problemAt = (code: FindingCode, { path }: { path: string }, node: Node, message: string): Problem => ({
  code,
  path,
  at: node.start ?? 0,
  message,
})

export type Status = 'converted' | 'partial' | 'skipped' | 'unchanged' | 'failed'

/** A `module` only passes mixins on. */
export type FileKind = 'component' | 'mixin' | 'module'

export interface Finding {
  code: FindingCode
  severity: Severity
  line: number
  column: number
  message: string
  /** The manual fix. */
  hint: string
  related: { path: string; line: number }[]
  /** The file of the mixin in which the cause lies. */
  mixin?: string
}

export interface FileReport {
  path: string
  status: Status
  kind: FileKind
  findings: Finding[]
}

export interface Report {
  version: 1
  summary: Record<Status, number>
  files: FileReport[]
  /** What holds for the run as a whole. */
  notices: string[]
}

interface Context {
  cwd: string
  read(path: string): FileText
  notices: string[]
  onChange?(change: Change): void
}

export function buildReport(results: readonly FileResult[], { cwd, read, notices, onChange }: Context): Report {
  const locators = new Map<string, (offset: number) => Position>()
  const locate = (path: string, at: number): Position => {
    if (!locators.has(path)) locators.set(path, createLocator(read(path).text))
    return locators.get(path)!(at)
  }
  const shown = (path: string): string => relative(cwd, path).split(sep).join('/')
  const toFinding = ({ code, path, at, message, hint, related = [], mixin }: Problem): Finding => ({
    code,
    severity: CATALOGUE[code].severity,
    ...locate(path, at),
    message: message.replace(/^the /, 'The '),
    hint: hint ?? CATALOGUE[code].fix,
    related: related.map((other) => ({ path: shown(other.path), line: locate(other.path, other.at).line })),
    ...(mixin && { mixin: shown(mixin) }),
  })
  const summary: Report['summary'] = { converted: 0, partial: 0, skipped: 0, unchanged: 0, failed: 0 }
  const files = results
    .toSorted((a, b) => (a.path < b.path ? -1 : 1))
    .map(({ path, status, kind, problems, after }): FileReport => {
      summary[status]++
      if (after !== undefined)
        onChange?.({ path: shown(path), before: read(path).text, after, encoding: read(path).encoding })
      const distinct = new Map(problems.map((problem) => [`${problem.at} ${problem.message}`, problem]))
      return {
        path: shown(path),
        status,
        kind,
        findings: [...distinct.values()].sort((a, b) => a.at - b.at).map(toFinding),
      }
    })
  return { version: 1, summary, files, notices }
}
