// Questions about one name that is only known while a component is read, so that no signal can be declared for it.
import { firstSpelling } from '../facts/words.js'
import { doubtAt, type Evidence } from '../findings/evidence.js'
import { scriptsOf } from '../source/file.js'
import { start, walk, type Node } from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { escapeRegExp } from '../syntax/names.js'
import type { Project } from '../workspace/project.js'
import type { Match, Workspace } from './signals.js'

/** The nodes of the scripts that pass a test, which has to imply that they spell the word. */
export function nodesSpelling({ project, pack }: Workspace, word: string, test: (node: Node) => boolean): Match[] {
  const found: Match[] = []
  const whole = new RegExp(`(?<![\\w$])${escapeRegExp(word)}(?![\\w$])`)
  const paths = project.filesContaining(pack, word).filter((path) => whole.test(project.read(path).text))
  for (const file of paths.flatMap((path) => project.file(path) ?? []))
    for (const { program } of scriptsOf(file)) walk(program, (node) => void (test(node) && found.push({ file, node })))
  return found
}

/** The files that hold the word and cannot be parsed. */
export const unparsedSpelling = ({ project, pack }: Workspace, word: string): Evidence[] =>
  project
    .filesContaining(pack, word)
    .filter((path) => !project.facts(path))
    .map((path) => doubtAt({ path, at: project.read(path).text.indexOf(word) }, 'unparsed-file'))

/** The same as evidence, with the files that cannot be parsed. */
export const findSpelled = (workspace: Workspace, word: string, test: (node: Node) => boolean): Evidence[] => [
  ...nodesSpelling(workspace, word, test).map(({ file, node }) => ({
    path: file.path,
    at: start(node),
    note: `uses \`${word}\``,
  })),
  ...unparsedSpelling(workspace, word),
]

/** Where one file spells the word, in its scripts or its template. */
export function spellingIn(project: Project, path: string, word: string): Evidence[] {
  const file = project.read(path).text.includes(word) ? project.file(path) : null
  const at = file && firstSpelling(file, word)
  if (file === undefined) return [doubtAt({ path, at: 0 }, 'unparsed-file')]
  return typeof at === 'number' ? [{ path, at, note: `spells \`${word}\`` }] : []
}

const spellingsOf = (): Map<string, Evidence[]> => new Map()

export const findWord = ({ project, pack }: Workspace, word: string): readonly Evidence[] =>
  getOrAdd(project.memo(spellingsOf, pack.root), word, () =>
    project.filesContaining(pack, word).flatMap((path) => spellingIn(project, path, word)),
  )
