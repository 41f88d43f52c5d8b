// A repository may hold its server beside its components.
import { isModule } from '../source/script.js'
import type { Project } from '../workspace/project.js'
import { importersOf } from './modules.js'

function isPlainCommonJs(project: Project, path: string): boolean {
  const file = project.file(path)
  if (!file?.script || file.isSfc || isModule(file.script)) return false
  const { free } = file.script.scopes
  const usesVue =
    free.has('Vue') ||
    !!project.facts(path)?.links.some(({ source }) => /vue|nuxt/i.test(source)) ||
    !!project.facts(path)?.mentions.properties.has('directive')
  return !usesVue && ['require', 'module', 'exports'].some((name) => free.has(name))
}

/** Whether the file, and all that loads it, is CommonJS with no sign of Vue. `globbersOf` gives the files that load one by a pattern. */
export function isServerCode(project: Project, path: string, globbersOf: (path: string) => string[]): boolean {
  const loaders = new Set([path])
  for (const file of loaders) {
    if (!isPlainCommonJs(project, file)) return false
    for (const importer of [...importersOf(project, file), ...globbersOf(file)])
      if (!project.isSpec(importer)) loaders.add(importer)
  }
  return true
}
