import { basename, resolve } from 'node:path'
import type { Diagnostic } from '../findings/diagnostic.js'
import { gitNotices, heldBackNotice, needsUndo, whyNoUndo } from '../output/undo.js'
import { writeBatches } from '../output/write.js'
import { resolveGlobalSources } from '../graph/global-sources.js'
import { buildReport, type FileResult, type Report } from '../report/report.js'
import { UsageError } from '../source/errors.js'
import { withClassesAsOptions } from './classes.js'
import { convertFiles } from './convert-files.js'
import { convertedTexts, convertFurther } from './worklist.js'
import { globalsFiles } from './generated-files.js'
import { convertWithInlineScripts } from './inline-scripts.js'
import { whyNothingToConvert } from './named-files.js'
import { openProject, workingFolder, type PlainOptions } from './open.js'
import { checkOptions } from './option-rules.js'
import { formatResults } from '../output/prettier.js'
import { ReadAhead } from './read-ahead.js'
import type { ProjectOptions } from './options.js'
import { Session, type Reopen } from './session.js'
import { mayHoldComponent } from './targets.js'
import { TODO_MARK, withTodos } from '../output/todos.js'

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
  const diagnostics = new Map(
    convertFiles(
      later,
      wanted.map(({ path }) => path),
    )
      .flat()
      .map((result) => [result.path, result.diagnostics]),
  )
  for (const result of wanted) {
    const file = later.source.file(result.path)
    const text = file && withTodos(file, diagnostics.get(result.path) ?? [], adds)
    if (text === undefined || text === file?.text) continue
    result.after = text
    if (adds) session.notices.add(`Each blocker has a \`${TODO_MARK}\` comment.`)
  }
}

function openSession(...[options, later]: Parameters<typeof openProject>): Session {
  const { project, selection } = openProject(options, later)
  const globals = resolveGlobalSources(project.original, options.globals, selection.targets)
  return withClassesAsOptions(new Session(project, { ...options, globals }, selection))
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
  onProgress: ProjectOptions['onProgress'],
): Promise<ReturnType<typeof convertInMemory>> {
  const paths = options.verdictsOnly
    ? []
    : (options.transform ?? []).map((path) => resolve(workingFolder(options), path))
  const team = paths.length ? await import('../output/team-transforms.js') : undefined
  const transforms = (await team?.loadTransforms(paths)) ?? []
  for (const failures: Diagnostic[] = []; ;) {
    const { groups: converted, session } = convertInMemory(
      { ...options, failures },
      failures.length ? undefined : onProgress,
    )
    const hasUpdates = converted.flat().some(({ specUpdates }) => specUpdates?.length)
    const updated = hasUpdates
      ? (await import('./update-specs.js')).updateSpecs(converted, session)
      : { groups: converted, failures: [] }
    const dirty = (options.write && !options.force ? updated.groups.flat() : [])
      .filter(needsUndo)
      .flatMap(({ path }) => whyNoUndo(session.source, path) ?? [])
    const fresh = dirty.length
      ? dirty
      : [...updated.failures, ...((await team?.runTransforms(transforms, converted.flat(), session)) ?? [])]
    if (!fresh.length) {
      for (const { code, path, message } of failures)
        if (code === 'spec-at-risk') session.notices.add(`${basename(path)}: ${message}`)
      const held = failures
        .filter(({ code }) => code === 'uncommitted-changes')
        .map(({ path }) => session.source.shown(path))
      if (held.length) session.notices.add(heldBackNotice(held))
      // Where git fails, a file that only would have changed along with others has to fail the run too.
      const unlisted = [
        ...session.selection.closedFolders,
        ...failures.filter(({ code }) => code === 'git-failed'),
      ].filter(
        ({ path }) => !updated.groups.flat().some((result) => result.path === path && result.status === 'failed'),
      )
      const failed = unlisted.map((diagnostic): FileResult => ({
        path: diagnostic.path,
        kind: 'module',
        status: 'failed',
        diagnostics: [diagnostic],
      }))
      const groups = updated.groups.map((group) =>
        group.filter(({ path }) => !unlisted.some((other) => other.path === path)),
      )
      return { groups: [...groups, failed], session }
    }
    if (fresh.some(({ path }) => failures.some((known) => known.path === path)))
      throw new UsageError(fresh.map(({ message }) => message).join('\n'))
    failures.push(...fresh)
  }
}

/** `beforeWriting` is called once nothing is left to do but write. */
export async function runProject(options: ProjectOptions, beforeWriting?: () => void): Promise<Report> {
  checkOptions(options)
  const { onProgress, onChange, signal, ...plain } = options
  const { groups: converted, session } = await convertWithTransforms(plain, onProgress)
  const { source: project, notices } = session
  if (plain.prettier && !plain.verdictsOnly) await formatResults(converted.flat(), session)
  for (const notice of whyNothingToConvert(converted.flat(), plain, session)) notices.add(notice)
  signal?.throwIfAborted()
  if (plain.write) beforeWriting?.()
  const results = (plain.write ? await writeBatches(project, converted, signal) : converted).flat()
  for (const notice of plain.write ? gitNotices(project, results) : []) notices.add(notice)
  return buildReport(results, {
    cwd: workingFolder(plain),
    read: (path) => project.read(path),
    notices: [...notices, ...project.packages.notices].sort(),
    onChange,
  })
}

/** Converts the files of a project. It writes them only with `write: true`. */
export const convertProject = (options: ProjectOptions = {}): Promise<Report> => runProject(options)
