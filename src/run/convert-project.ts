import { basename, relative, resolve } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import type { Problem } from '../findings/problem.js'
import { toPosix } from '../project/discovery.js'
import { buildReport, type FileResult, type Report } from '../report/report.js'
import { UsageError } from '../source/errors.js'
import { withClassesAsOptions } from './classes.js'
import { convertFiles } from './convert-files.js'
import { convertedTexts, convertFurther } from './further-passes.js'
import { WorkTrees } from './git.js'
import { globalsFiles } from './globals-files.js'
import { convertWithInlineScripts } from './inline-scripts.js'
import { whyNothingToConvert } from './named-files.js'
import { openProject, workingFolder, type PlainOptions } from './open.js'
import { checkOptions } from './option-rules.js'
import { formatResults } from './prettier.js'
import { ReadAhead } from './read-ahead.js'
import type { ProjectOptions } from './run-options.js'
import { Session, type Reopen } from './session.js'
import { mayHoldComponent } from './targets.js'
import { TODO_MARK, withTodos } from './todos.js'
import { heldBackNotice, uncommittedChanges } from './uncommitted.js'
import { withheld, writeGroup } from './write.js'

/** Blockers are placed in the text as it will be, so the converted files are analysed once more. */
export function updateTodos(groups: FileResult[][], session: Session, reopen: Reopen): void {
  const results = groups.flat()
  const adds = !!session.options.todo
  const wanted = results.filter(({ path, after, status, kind }) => {
    const hasMark = (after ?? session.source.read(path).text).includes(TODO_MARK)
    const isLeft = kind === 'component' && (status === 'partial' || status === 'skipped')
    return after === undefined
      ? adds && (isLeft || hasMark) && status !== 'failed' && !session.selection.obstacleFor(path)
      : hasMark || (adds && isLeft)
  })
  if (!wanted.length) return
  const later = reopen(convertedTexts(results, session))
  const problems = new Map(
    convertFiles(
      later,
      wanted.map(({ path }) => path),
    )
      .flat()
      .map((result) => [result.path, result.problems]),
  )
  for (const result of wanted) {
    const file = later.source.file(result.path)
    const text = file && withTodos(file, problems.get(result.path) ?? [], adds)
    if (text === undefined || text === file?.text) continue
    result.after = text
    if (adds) session.notices.add(`Each blocker has a \`${TODO_MARK}\` comment.`)
  }
}

function openSession(...args: Parameters<typeof openProject>): Session {
  const { project, selection } = openProject(...args)
  return withClassesAsOptions(new Session(project, args[0], selection))
}

function convertInMemory(
  options: PlainOptions,
  onProgress: ProjectOptions['onProgress'],
): { groups: FileResult[][]; session: Session } {
  const ahead = new ReadAhead()

  const session = openSession(options, { readAhead: (path) => ahead.take(path) })
  const project = session.source
  const paths = [...session.selection.targets].filter((path) => mayHoldComponent(project, path))
  const reopen: Reopen = (overlay) => openSession(options, { overlay, previous: project })
  try {
    ahead.start(options, project)
    const first = convertWithInlineScripts(session, paths, reopen, (current) =>
      convertFiles(current, paths, (done) => onProgress?.(done, paths.length)),
    )
    const groups = convertFurther(first, session, reopen)
    updateTodos(groups, session, reopen)
    // The composables come first, since the other files import them.
    return { groups: [...globalsFiles(groups.flat(), session).map((result) => [result]), ...groups], session }
  } finally {
    ahead.stop()
  }
}

/** Converts, and then runs the transforms that edit in place. Where one fails on a file, or git could not undo a change, all is done again without that file. */
async function convertWithTransforms(
  options: PlainOptions,
  workTrees: WorkTrees,
  onProgress: ProjectOptions['onProgress'],
): Promise<ReturnType<typeof convertInMemory>> {
  const paths = options.verdictsOnly
    ? []
    : (options.transform ?? []).map((path) => resolve(workingFolder(options), path))
  const team = paths.length ? await import('./team-transforms.js') : undefined
  const transforms = (await team?.loadTransforms(paths)) ?? []
  for (const failures: Problem[] = []; ;) {
    const { groups: converted, session } = convertInMemory(
      { ...options, failures },
      failures.length ? undefined : onProgress,
    )
    const hasUpdates = converted.flat().some(({ specUpdates }) => specUpdates?.length)
    const updated = hasUpdates
      ? (await import('./update-specs.js')).updateSpecs(converted, session)
      : { groups: converted, failures: [] }
    const dirty = uncommittedChanges(updated.groups.flat(), options, workTrees)
    const fresh = dirty.length
      ? dirty
      : [...updated.failures, ...((await team?.runTransforms(transforms, converted.flat(), session)) ?? [])]
    if (!fresh.length) {
      for (const { code, path, message } of failures)
        if (code === 'spec-at-risk') session.notices.add(`${basename(path)}: ${message}`)
      const held = failures
        .filter(({ code }) => code === 'uncommitted-changes')
        .map(({ path }) => toPosix(relative(workingFolder(options), path)))
      if (held.length) session.notices.add(heldBackNotice(held))
      return { groups: updated.groups, session }
    }
    if (fresh.some(({ path }) => failures.some((known) => known.path === path)))
      throw new UsageError(fresh.map(({ message }) => message).join('\n'))
    failures.push(...fresh)
  }
}

/** Converts the files of a project. It writes them only with `write: true`. */
export async function convertProject(options: ProjectOptions = {}): Promise<Report> {
  checkOptions(options)
  const { onProgress, onChange, signal, ...plain } = options
  const workTrees = new WorkTrees()
  const { groups: converted, session } = await convertWithTransforms(plain, workTrees, onProgress)
  const { source: project, notices } = session
  if (plain.prettier && !plain.verdictsOnly) await formatResults(converted.flat(), session)
  for (const notice of whyNothingToConvert(converted.flat(), plain, session)) notices.add(notice)
  let groups = converted
  if (plain.write) {
    const changed = groups.flat().filter(({ after }) => after !== undefined)
    if (changed.some(({ path }) => workTrees.isDirty(path) === undefined))
      notices.add('These files are not in a git repository, so there is no undo.')
    const written: FileResult[][] = []
    for (const results of groups) {
      // A signal only arrives while the event loop runs.
      if (signal && results.some(({ after }) => after !== undefined)) await setImmediate()
      signal?.throwIfAborted()
      const missing = written
        .flat()
        .find(
          ({ path, status }) =>
            status === 'failed' &&
            results.some(({ globals }) => globals?.some((composable) => composable.path === path)),
        )
      written.push(missing?.problems[0] ? withheld(results, missing.problems[0]) : writeGroup(project, results))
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
