// Carries an instance across the calls of functions in other files, by way of their summaries.
import { isInstancePart, type Access, type Callee } from '../facts/access.js'
import { lossOf, summarise } from '../facts/follow-instance.js'
import type { Label } from '../findings/evidence.js'
import { isFunction } from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import type { Project } from '../workspace/project.js'
import { exportedValue } from './values.js'

/** A row, with the calls that lead to its line. */
export type LinkedAccess = Access & { via?: readonly Label[] }

const summariesOf = (): Map<string, Access[] | undefined> => new Map()

/** Gives nothing where the callee is no function that can be read. */
function summaryOf(project: Project, from: string, callee: Callee): readonly Access[] | undefined {
  const target = project.resolver.resolve(callee.source, from)
  return getOrAdd(project.memo(summariesOf, target), `${callee.position} ${callee.shape} ${callee.imported}`, () => {
    const module = project.file(target)
    const value = module && exportedValue(project, module, callee.imported)
    if (!value || !isFunction(value.node)) return undefined
    return summarise(value.file, value.node, callee, (source) => !!project.resolver.resolve(source, value.file.path))
  })
}

/** All that follows from passing an instance on. Each summary is entered once, so recursion ends. */
function close(project: Project, first: Access): LinkedAccess[] {
  const rows: LinkedAccess[] = [first]
  const entered = {
    instance: new Set<readonly Access[]>(),
    proxy: new Set<readonly Access[]>(),
    context: new Set<readonly Access[]>(),
  }
  for (const { subject, path, at, callee, via = [], ...row } of rows) {
    if (!callee) continue
    const part = isInstancePart(row.part) ? row.part : 'instance'
    const summary = summaryOf(project, path, callee)
    if (!summary) {
      for (const lost of lossOf(at, { part, shape: callee.shape }, 'passed-to-package', true))
        rows.push({ ...lost, subject, path, via })
    } else if (!entered[part].has(summary)) {
      entered[part].add(summary)
      const chain = [...via, { path, at, note: `passes the instance to \`${callee.imported}\`` }]
      for (const inner of summary)
        rows.push({ ...inner, subject, part: inner.part === 'instance' ? part : inner.part, via: chain })
    }
  }
  return rows.filter(({ callee }) => !callee)
}

const linkAccesses = (project: Project, path: string): readonly LinkedAccess[] =>
  project.facts(path)?.accesses.flatMap((row) => (row.callee ? close(project, row) : row)) ?? []

/** The rows of a file, with those of the functions that it passes instances to. */
export const accessesOf = (project: Project, path: string): readonly LinkedAccess[] => project.memo(linkAccesses, path)
