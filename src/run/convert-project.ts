import { setImmediate } from 'node:timers/promises'
import { buildReport, type FileResult, type Report } from '../report/report.js'
import { convertFiles, mayHoldComponent } from './convert-files.js'
import { convertedTexts, convertFurther, type Reopen } from './further-passes.js'
import { WorkTrees } from './git.js'
import { openSession, workingFolder } from './open.js'
import { convertInParallel, threadsFor } from './parallel.js'
import type { ProjectOptions } from './run-options.js'
import { parseVueOption, type Session } from './session.js'
import { TODO_MARK, withTodos } from './todos.js'
import { writeGroup } from './write.js'

/** Blockers are placed in the text as it will be, so the converted files are analysed once more. */
export function updateTodos(groups: FileResult[][], session: Session, reopen: Reopen): void {
  const results = groups.flat()
  const adds = !!session.options.todo
  const wanted = results.filter(({ path, after, status, kind }) => {
    const hasMark = (after ?? session.project.read(path).text).includes(TODO_MARK)
    const isLeft = kind === 'component' && (status === 'partial' || status === 'skipped')
    return after === undefined
      ? adds && (isLeft || hasMark) && status !== 'failed' && !session.selection.obstacleFor(path)
      : hasMark || (adds && isLeft)
  })
  if (!wanted.length) return
  const later = reopen(convertedTexts(results))
  const problems = new Map(
    convertFiles(
      later,
      wanted.map(({ path }) => path),
    )
      .flat()
      .map((result) => [result.path, result.problems]),
  )
  for (const result of wanted) {
    const file = later.project.file(result.path)
    const text = file && withTodos(file, problems.get(result.path) ?? [], adds)
    if (text !== undefined && text !== file!.text) result.after = text
  }
}

/** Converts the files of a project. It writes them only with `write: true`. */
export async function convertProject(options: ProjectOptions = {}): Promise<Report> {
  const { onProgress, onChange, signal, ...plain } = options
  if (plain.vue !== undefined) parseVueOption(plain.vue)
  const workTrees = new WorkTrees()
  const session = openSession(plain, workTrees)
  const { project, notices } = session
  const paths = [...session.selection.targets].filter((path) => mayHoldComponent(project, path))
  const progress = (done: number): void => onProgress?.(done, paths.length)
  const threads = threadsFor(paths.length, plain.jobs)
  let groups =
    threads > 1
      ? await convertInParallel(session, plain, paths, threads, progress)
      : convertFiles(session, paths, progress)
  const reopen: Reopen = (overlay) => openSession(plain, workTrees, { overlay, previous: project })
  groups = convertFurther(groups, session, reopen)
  updateTodos(groups, session, reopen)
  if (plain.write) {
    const changed = groups.flat().filter(({ after }) => after !== undefined)
    if (changed.some(({ path }) => workTrees.isDirty(path) === undefined))
      notices.add('These files are not in a git repository, so there is no undo.')
    const written: FileResult[][] = []
    for (const results of groups) {
      // A signal only arrives while the event loop runs.
      if (signal && results.some(({ after }) => after !== undefined)) await setImmediate()
      signal?.throwIfAborted()
      written.push(writeGroup(project, results))
    }
    groups = written
  }
  return buildReport(groups.flat(), {
    cwd: workingFolder(plain),
    read: (path) => project.read(path),
    notices: [...notices].sort(),
    onChange,
  })
}
