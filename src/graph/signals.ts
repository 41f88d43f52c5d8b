import { scriptsOf, type SourceFile } from '../source/file.js'
import { walk, type Node } from '../syntax/ast.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'

export interface Match {
  file: SourceFile
  node: Node
}

/** The nodes that pass the test, in the scripts of a workspace. Each file that holds one has one of the words. */
export function findNodes(
  project: Project,
  pack: Package,
  words: readonly string[],
  test: (node: Node, file: SourceFile) => boolean,
): Match[] {
  const found: Match[] = []
  for (const path of project.mentioning(pack, words)) {
    const file = project.file(path)
    for (const { program } of file ? scriptsOf(file) : [])
      walk(program, (node) => void (file && test(node, file) && found.push({ file, node })))
  }
  return found
}

/** Whether such a node may exist. A file that has one of the words and does not parse may hold one. */
export const mayHoldNode = (...[project, pack, words, test]: Parameters<typeof findNodes>): boolean =>
  project.mentioning(pack, words).some((path) => !project.file(path)) ||
  findNodes(project, pack, words, test).length > 0
