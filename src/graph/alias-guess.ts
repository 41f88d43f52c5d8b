import { basename, relative } from 'node:path'
import { getOrAdd } from '../syntax/collections.js'
import type { Package } from '../workspace/packages/packages.js'
import { toPosix } from '../workspace/paths.js'
import type { Project } from '../workspace/project.js'
import type { Alias } from '../workspace/resolve/aliases.js'

/** The files of a workspace, as an import would spell them. */
function modulesByLastPart(project: Project, root: Package): Map<string, string[]> {
  const modules = new Map<string, string[]>()
  for (const path of project.sources(root)) {
    const spelled = toPosix(path).replace(/(\/index)?\.\w+$/, '')
    getOrAdd(modules, basename(spelled), () => []).push(spelled)
  }
  return modules
}

/** The alias under which an import that does not resolve would mean a file of the workspace. Its folder is relative to the working directory. */
export function suggestAlias(project: Project, specifier: string, from: string): Alias | undefined {
  const parts = specifier.replace(/\.(vue|[cm]?[jt]sx?)$/, '').split('/')
  const files = project.memo(modulesByLastPart, project.packageOf(from).root).get(parts.at(-1) ?? '') ?? []
  for (let count = 1; count < parts.length; count++) {
    const rest = `/${parts.slice(count).join('/')}`
    const file = files.find((path) => path.endsWith(rest))
    if (file)
      return [
        parts.slice(0, count).join('/'),
        toPosix(relative(project.options.cwd, file.slice(0, -rest.length))) || '.',
      ]
  }
  return undefined
}
