import type { Problem } from '../findings/problem.js'
import type { Package } from '../project/packages.js'
import type { Project } from '../project/project.js'
import type { FileResult } from '../report/report.js'
import { SourceError } from '../source/errors.js'
import { scriptsOf } from '../source/file.js'
import { HOOK_OPTIONS } from '../source/hooks.js'
import { tooDeep } from '../source/script.js'
import { convertForBothMajors } from './both-majors.js'
import { convertGroup } from './convert-group.js'
import { findGroup } from './group.js'
import type { Session } from './session.js'

const IGNORE_MARK = 'vue-setupify-ignore'
const FUNCTION_OPTIONS = ['data', 'provide', 'beforeCreate', 'created', 'render', ...HOOK_OPTIONS].join('|')
/** Spares parsing the scripts in which no option is so much as spelled. */
const MAY_HOLD_OPTIONS = new RegExp(
  String.raw`\b(methods|computed|watch|mixins|extends|inject|provide)['"]?\s*:|\b(${FUNCTION_OPTIONS})['"]?\s*(\([^()]*\)\s*[:{]|:\s*(async\b|function\b|\([^()]*\)\s*(=>|:)|\w+\s*=>))|\b(methods|computed|watch|mixins)\s*[,}]|\b(template|components)\s*:|\.component\(|new Vue\(|createApp\(|defineComponent|\.extend\(|@(Component|Options)\b|extends (Vue|[mM]ixins)\b`,
)

export const mayHoldComponent = (project: Project, path: string): boolean =>
  !project.isSpec(path) && (path.endsWith('.vue') || MAY_HOLD_OPTIONS.test(project.read(path).text))

/** The `vue-setupify-ignore` comment of a file, in a script or in the markup. */
export function ignoreComment(project: Project, path: string): Problem | undefined {
  const { text } = project.read(path)
  const file = text.includes(IGNORE_MARK) ? project.file(path) : undefined
  if (!text.includes(IGNORE_MARK)) return undefined
  const inScript = (file ? scriptsOf(file) : [])
    .flatMap(({ comments }) => comments)
    .find(({ start, end }) => text.slice(start, end).includes(IGNORE_MARK))
  const at = inScript?.start ?? (path.endsWith('.vue') ? text.search(new RegExp(`<!--\\s*${IGNORE_MARK}`)) : -1)
  return at < 0 ? undefined : { code: 'ignored', path, at, message: `The file has a \`${IGNORE_MARK}\` comment.` }
}

function failure(
  path: string,
  { code, message, offset }: Pick<SourceError, 'message' | 'offset'> & Pick<Problem, 'code'>,
): FileResult {
  return {
    path,
    kind: 'component',
    status: code === 'internal-error' ? 'skipped' : 'failed',
    problems: [{ code, path, at: offset, message }],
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
      problems: obstacle.code === 'generated-file' ? [obstacle] : [],
    })
  const file = project.parse(path)
  const { refusal, text } = project.read(path)
  if (file instanceof SourceError) {
    // A script that does not parse is only a component's if it says so.
    const isComponent = path.endsWith('.vue') || /defineComponent|Vue\.extend|\b(methods|computed)\s*:/.test(text)
    return isComponent ? alone(failure(path, refusal ?? file)) : alone()
  }
  if (refusal && text.length && !file.blocks.length && file.isSfc) return alone(failure(path, refusal))
  try {
    const group = findGroup(session, file)
    return {
      results: session.isVersionUnknown(path) ? convertForBothMajors(group, session) : convertGroup(group, session),
      covered: [...group.files.keys()],
    }
  } catch (error) {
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
        const ignored = result.after === undefined ? ignoreComment(project, result.path) : undefined
        return ignored ? { ...result, status: 'unchanged', problems: [ignored] } : result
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
