import { accessSync, constants, mkdirSync, rmSync, statSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import type writeFileAtomic from 'write-file-atomic'
import type { Problem } from '../findings/problem.js'
import type { Project } from '../project/project.js'
import type { FileResult } from '../report/report.js'
import { encode, readText } from '../source/encoding.js'
import { causeOf } from '../source/errors.js'
import { load } from '../syntax/load.js'

interface Step {
  path: string
  text: string
}

const writeFailure = (path: string, cause: string): Problem => ({
  code: 'write-failed',
  path,
  at: 0,
  message: `The file cannot be written: ${cause}.`,
})

/** A rename would replace a read-only file without complaint, so that is checked beforehand. */
export function unwritable(path: string): Problem | undefined {
  try {
    if (!(statSync(path).mode & 0o222)) return writeFailure(path, 'it is read-only')
    accessSync(path, constants.W_OK)
    accessSync(dirname(path), constants.W_OK)
    return undefined
  } catch (error) {
    return writeFailure(path, causeOf(error))
  }
}

export function writeAtomically(path: string, content: string | Buffer): void {
  ;(load('write-file-atomic') as typeof writeFileAtomic).sync(path, content)
}

/**
 * Writes the files of one group, all or none. Modules first gain their composables, then the hosts change,
 * and only then do the old mixins go: the project works wherever the process is stopped.
 */
export function writeGroup(project: Project, results: readonly FileResult[], write = writeAtomically): FileResult[] {
  const stepFor = (path: string, text: string | undefined): Step[] => (text === undefined ? [] : [{ path, text }])
  const shared = results.filter(({ after, interim }) => after !== undefined && interim !== undefined)
  const existenceOf = (path: string): FileResult['existence'] =>
    results.find((result) => result.path === path)?.existence
  const steps = [
    ...shared.flatMap(({ path, interim }) => stepFor(path, interim)),
    ...[...results.filter((result) => !shared.includes(result)), ...shared.toReversed()].flatMap(({ path, after }) =>
      stepFor(path, after),
    ),
  ].sort((a, b) => Number(existenceOf(a.path) === 'removed') - Number(existenceOf(b.path) === 'removed'))
  const written = new Map<string, string>()
  const undo: Step[] = []
  const put = (path: string, text: string): void => {
    if (existenceOf(path) && !text) return rmSync(path)
    if (existenceOf(path)) mkdirSync(dirname(path), { recursive: true })
    write(path, encode(text, project.read(path).encoding))
  }
  for (const { path, text } of steps) {
    const current = written.get(path) ?? project.read(path).text
    try {
      if (text === current) continue
      if (readText(path).text !== current) throw new Error('it was changed by something else during the run')
      put(path, text)
      undo.push({ path, text: current })
      written.set(path, text)
    } catch (error) {
      return rollBack(results, writeFailure(path, causeOf(error)), undo, put)
    }
  }
  return [...results]
}

function rollBack(
  results: readonly FileResult[],
  failure: Problem,
  undo: Step[],
  put: (path: string, text: string) => void,
): FileResult[] {
  try {
    for (const { path, text } of undo.toReversed()) {
      put(path, text)
      undo.pop()
    }
  } catch {
    // Every state on the way back is one that works, so it is safe to stop here.
  }
  return withheld(results, failure, undo)
}

/** The results of a group that cannot be written. `stuck` are the files that could not be restored. */
export function withheld(results: readonly FileResult[], failure: Problem, stuck: readonly Step[] = []): FileResult[] {
  return results.map((result): FileResult => {
    const { path, kind, after } = result
    if (after === undefined) return result
    if (path === failure.path) return { path, kind, status: 'failed', problems: [failure] }
    const state = stuck.some((step) => step.path === path)
      ? 'was written and could not be restored'
      : 'was left as it was'
    const message = `The file ${state}, because ${basename(failure.path)} has to change with it and cannot be written.`
    return {
      path,
      kind,
      status: 'failed',
      problems: [{ code: 'write-failed', path, at: 0, message, related: [{ path: failure.path, at: 0 }] }],
    }
  })
}
