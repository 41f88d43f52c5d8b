import { relative } from 'node:path'
import type { Alias } from './aliases.js'
import { toPosix } from './discovery.js'
import { Project } from './project.js'

/** The alias under which an import that does not resolve would mean a file of the workspace. Its folder is relative to the working directory. */
export function suggestAlias(project: Project, specifier: string, from: string): Alias | undefined {
  const parts = specifier.replace(/\.(vue|[cm]?[jt]sx?)$/, '').split('/')
  const files = project
    .mentioning(project.packageOf(from), [''])
    .map((path) => toPosix(path).replace(/(\/index)?\.\w+$/, ''))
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
