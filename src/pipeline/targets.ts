// Which files a run looks at.
import { usersOfDefinition } from '../component/definition-users.js'
import { Definitions } from '../component/definitions.js'
import type { Link } from '../facts/links.js'
import type { Diagnostic } from '../findings/diagnostic.js'
import { scriptsOf } from '../source/file.js'
import { HOOK_OPTIONS } from '../source/hooks.js'
import type { Project } from '../workspace/project.js'

const IGNORE_MARK = 'vue-setupify-ignore'

const FUNCTION_OPTIONS = ['data', 'provide', 'beforeCreate', 'created', 'render', ...HOOK_OPTIONS].join('|')

/** Spares parsing the scripts in which no option is so much as spelled. */
const MAY_HOLD_OPTIONS = new RegExp(
  String.raw`\b(methods|computed|watch|mixins|extends|inject|provide)['"]?\s*:|\b(${FUNCTION_OPTIONS})['"]?\s*(\([^()]*\)\s*[:{]|:\s*(async\b|function\b|\([^()]*\)\s*(=>|:)|\w+\s*=>))|\b(methods|computed|watch|mixins)\s*[,}]|\b(template|components)\s*:|\.component\(|new Vue\(|createApp\(|defineComponent|\.extend\(|@(Component|Options)\b|extends (Vue|[mM]ixins)\b`,
)

export const mayHoldComponent = (project: Project, path: string): boolean =>
  !project.isSpec(path) &&
  (path.endsWith('.vue') ||
    project.read(path).refusal?.code === 'unreadable-file' ||
    MAY_HOLD_OPTIONS.test(project.read(path).text))

/** The `vue-setupify-ignore` comment of a file, in a script or in the markup. */
export function ignoreComment(project: Project, path: string): Diagnostic | undefined {
  const { text } = project.read(path)
  const file = text.includes(IGNORE_MARK) ? project.file(path) : undefined
  if (!text.includes(IGNORE_MARK)) return undefined
  const inScript = (file ? scriptsOf(file) : [])
    .flatMap(({ comments }) => comments)
    .find(({ start, end }) => text.slice(start, end).includes(IGNORE_MARK))
  const at = inScript?.start ?? (path.endsWith('.vue') ? text.search(new RegExp(`<!--\\s*${IGNORE_MARK}`)) : -1)
  return at < 0 ? undefined : { code: 'ignored', path, at, message: `The file has a \`${IGNORE_MARK}\` comment.` }
}

/** Without its manifest, nothing says which Vue and which libraries a file runs on. */
export function unreadableManifest(project: Project, path: string): Diagnostic | undefined {
  const { unreadable } = project.packageOf(path)
  if (!unreadable) return undefined
  const message = `The file belongs to ${project.packages.nameOf(unreadable.path)}, which cannot be read: ${unreadable.cause}.`
  return { code: 'unreadable-file', path, at: 0, message }
}

/** Whether a conversion may change the file. */
export function holdsOrPassesOnOptions(project: Project, path: string, seen = new Set<string>()): boolean {
  const file = seen.has(path) || !project.exists(path) ? undefined : project.file(path)
  seen.add(path)
  if (!file) return false
  const passesOn = ({ source, edges }: Link): boolean => {
    const next = edges.some(({ kind }) => kind === 'export') && project.resolver.resolve(source, path)
    return !!next && holdsOrPassesOnOptions(project, next, seen)
  }
  const definitions = new Definitions((definition) => usersOfDefinition(project, definition))
  return (!project.isSpec(path) && definitions.in(file).length > 0) || !!project.links(path)?.some(passesOn)
}
