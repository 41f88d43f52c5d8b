// Questions about one name that is only known while a component is read, so that no signal can be declared for it.
import { mayRead } from '../facts/read-names.js'
import { firstSpelling } from '../facts/words.js'
import { doubtAt, type Evidence } from '../findings/evidence.js'
import { scriptsOf } from '../source/file.js'
import { some, start, walk, type Node } from '../syntax/ast.js'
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

/** Whether a script may read the name in a way that passes the test, which takes accesses and patterns. `question` stands for the test. */
export const isReadSo = (
  workspace: Workspace,
  name: string,
  question: string,
  test: (node: Node) => boolean,
): boolean =>
  workspace.project
    .filesContaining(workspace.pack, name)
    .filter((path) => mayRead(workspace.project.facts(path), name))
    .some(
      (path) =>
        workspace.project.ask(path, `${question} ${name}`, (file) =>
          scriptsOf(file).some(({ program }) => some(program, test)),
        ) ?? true,
    )

/** Where one file spells the word, in its scripts or its template. */
export function spellingIn(project: Project, path: string, word: string): Evidence[] {
  if (!project.read(path).text.includes(word)) return []
  const at = project.ask(path, `spelling ${word}`, (file) => firstSpelling(file, word) ?? null)
  if (at === undefined) return [doubtAt({ path, at: 0 }, 'unparsed-file')]
  return at === null ? [] : [{ path, at, note: `spells \`${word}\`` }]
}

const spellingsOf = (): Map<string, Evidence[]> => new Map()

export const findWord = ({ project, pack }: Workspace, word: string): readonly Evidence[] =>
  getOrAdd(project.memo(spellingsOf, pack.root), word, () =>
    project.filesContaining(pack, word).flatMap((path) => spellingIn(project, path, word)),
  )
