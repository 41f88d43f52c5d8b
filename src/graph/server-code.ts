// A repository may hold its server beside its components.
import { isModule } from '../source/script.js'
import type { Project } from '../workspace/project.js'
import { globsCovering } from './globs.js'
import { importersOf } from './modules.js'
import { findNameIn } from './name-index.js'
import type { Workspace } from './signals.js'

function isPlainCommonJs(project: Project, path: string): boolean {
  const file = path.endsWith('.vue') ? undefined : project.file(path)
  if (!file?.script || isModule(file.script)) return false
  const { free } = file.script.scopes
  const usesVue =
    free.has('Vue') ||
    !!project.facts(path)?.links.some(({ source }) => /vue|nuxt/i.test(source)) ||
    findNameIn(project, [path], 'property', 'directive').length > 0
  return !usesVue && ['require', 'module', 'exports'].some((name) => free.has(name))
}

/** Whether the file, and all that loads it, is CommonJS with no sign of Vue.  */
export function isServerCode(workspace: Workspace, path: string): boolean {
  const { project } = workspace
  const loaders = new Set([path])
  for (const file of loaders) {
    if (!isPlainCommonJs(project, file)) return false
    for (const importer of [
      ...importersOf(project, file),
      ...globsCovering(workspace, [file]).map((glob) => glob.path),
    ])
      if (!project.isSpec(importer)) loaders.add(importer)
  }
  return true
}
