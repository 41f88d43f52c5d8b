// `--prettier`. It runs the project's own Prettier, with the project's config and plugins.
import { createRequire } from 'node:module'
import { dirname, join, relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { RunContext } from '../decide/run-context.js'
import type { FileResult } from '../report/report.js'
import { causeOf, UsageError } from '../source/errors.js'
import { parseFile, scriptsOf } from '../source/file.js'
import { isEntry, parentOf, walk } from '../syntax/ast.js'
import { foldersUpFrom, statOf, toPosix } from '../workspace/paths.js'
import type { Project } from '../workspace/project.js'

/** What is used of Prettier 2 and 3. */
interface Prettier {
  getFileInfo(path: string, options: { ignorePath?: string; resolveConfig: boolean }): Promise<{ ignored: boolean }>
  resolveConfig(path: string, options: { editorconfig: boolean }): Promise<object | null>
  format(text: string, options: object): string | Promise<string>
}

async function prettierFor(path: string): Promise<Prettier> {
  let entry: string
  try {
    entry = createRequire(path).resolve('prettier')
  } catch {
    throw new UsageError(`--prettier needs Prettier to be installed in the project, and it was not found from ${path}.`)
  }
  const module = (await import(pathToFileURL(entry).href)) as Prettier & { default?: Prettier }
  return module.default ?? module
}

/** Formatting may respell strings, but has to leave the same nodes. */
function keepsCode(path: string, before: string, after: string): boolean {
  const countOf = (text: string): number => {
    let count = 0
    for (const { program } of scriptsOf(parseFile(path, text, true)))
      walk(program, (node) => void (count += Number(node.type === 'Identifier' && !isEntry(parentOf(node)))))
    return count
  }
  return countOf(before) === countOf(after)
}

async function formatted(project: Project, { path, after = '', existence }: FileResult): Promise<string> {
  const prettier = await prettierFor(path)
  const ignorePath = [...foldersUpFrom(dirname(path))].map((folder) => join(folder, '.prettierignore')).find(statOf)
  if ((await prettier.getFileInfo(path, { ignorePath, resolveConfig: false })).ignored) return after
  const options = { ...(await prettier.resolveConfig(path, { editorconfig: true })), filepath: path }
  const { text } = project.read(path)
  if (existence !== 'created' && (await prettier.format(text, options)) !== text) return after
  // Prettier does not always settle in one go.
  const result = await prettier.format(await prettier.format(after, options), options)
  return keepsCode(path, after, result) ? result : after
}

/** Formats the new texts of the files that Prettier accepted before. A file that it fails on keeps its text, with a notice. */
export async function formatResults(results: readonly FileResult[], { source, notices }: RunContext): Promise<void> {
  for (const result of results.filter(({ after, existence }) => after !== undefined && existence !== 'removed')) {
    try {
      result.after = await formatted(source, result)
    } catch (error) {
      if (error instanceof UsageError) throw error
      notices.add(
        `Prettier failed on ${toPosix(relative(source.options.cwd, result.path))}, which is not formatted: ${causeOf(error).split('\n')[0]}`,
      )
    }
  }
}
