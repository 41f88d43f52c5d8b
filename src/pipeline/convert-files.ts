import type { Diagnostic } from '../findings/diagnostic.js'
import type { Package } from '../workspace/packages/packages.js'
import type { FileResult } from '../report/report.js'
import { SourceError, UsageError } from '../source/errors.js'
import { tooDeep } from '../source/script.js'
import { convertForBothMajors } from './both-majors.js'
import { withOriginalOffsets } from './classes.js'
import { convertGroup } from './convert-batch.js'
import { findBatch } from './batches.js'
import type { Session } from './session.js'
import { ignoreComment } from './targets.js'

function failure(
  path: string,
  { code, message, offset }: Pick<SourceError, 'message' | 'offset'> & Pick<Diagnostic, 'code'>,
): FileResult {
  return {
    path,
    kind: 'component',
    status: code === 'internal-error' ? 'skipped' : 'failed',
    diagnostics: [{ code, path, at: offset, message }],
  }
}

function convertFrom(path: string, session: Session): { results: FileResult[]; covered: string[] } {
  const { project } = session
  const alone = (...results: FileResult[]): ReturnType<typeof convertFrom> => ({ results, covered: [path] })
  const obstacle = project.generatedBy(path) && session.selection.obstacleFor(path)
  if (obstacle)
    return alone({
      path,
      kind: 'module',
      status: 'unchanged',
      diagnostics: obstacle.code === 'generated-file' ? [obstacle] : [],
    })
  const file = project.parse(path)
  const { refusal, text } = project.read(path)
  if (file instanceof SourceError) {
    // A script that does not parse is only a component's if it says so.
    const isComponent =
      path.endsWith('.vue') ||
      file.code === 'unreadable-file' ||
      /defineComponent|Vue\.extend|\b(methods|computed)\s*:/.test(text)
    return isComponent ? alone(failure(path, refusal ?? file)) : alone()
  }
  if (refusal && text.length && !file.blocks.length && file.isSfc) return alone(failure(path, refusal))
  try {
    const group = findBatch(session, file)
    return {
      results: session.isVersionUnknown(path) ? convertForBothMajors(group, session) : convertGroup(group, session),
      covered: [...group.files.keys()],
    }
  } catch (error) {
    if (error instanceof UsageError) throw error
    if (error instanceof RangeError) return alone(failure(path, tooDeep(0)))
    return alone(
      failure(path, {
        code: 'internal-error',
        offset: 0,
        message: `The analysis failed: ${(error as Error).message}.`,
      }),
    )
  }
}

/** Converts the files in memory. Each inner list is one group, whose files have to be written together. */
export function convertFiles(
  session: Session,
  paths: readonly string[],
  onProgress?: (done: number) => void,
): FileResult[][] {
  const { project } = session
  const done = new Set<string>()
  const changed = new Set<string>()
  const groups: FileResult[][] = []
  let current: Package | undefined
  for (const [index, path] of paths.entries()) {
    if (done.has(path)) continue
    if (current && project.packageOf(path).root !== current) session.releaseTrees()
    current = project.packageOf(path).root
    const { results, covered } = convertFrom(path, session)
    const overlap = results.find((result) => result.after !== undefined && changed.has(result.path))
    const message = `The conversion was withheld, because ${overlap?.path} would be changed twice.`
    const fresh = results
      .filter((result) => !done.has(result.path) || (result.after !== undefined && !overlap))
      .map((result) =>
        overlap && result.after !== undefined
          ? failure(result.path, { code: 'internal-error', offset: 0, message })
          : result,
      )
    for (const result of fresh) if (result.after !== undefined) changed.add(result.path)
    groups.push(
      fresh.map((result) => {
        const ignored = result.after === undefined ? ignoreComment(session.source, result.path) : undefined
        return ignored
          ? { ...result, status: 'unchanged', diagnostics: [ignored] }
          : withOriginalOffsets(result, session)
      }),
    )
    for (const file of covered) {
      done.add(file)
      if (file.endsWith('.vue')) project.release(file)
    }
    if (index + 1 < paths.length) onProgress?.(index + 1)
  }
  if (paths.length) onProgress?.(paths.length)
  return groups
}
