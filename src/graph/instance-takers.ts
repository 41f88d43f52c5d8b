import { pathsOf } from '../findings/evidence.js'
import { getOrAdd } from '../syntax/collections.js'
import { filesLoading, importersOf } from './modules.js'
import { findSignal, type Workspace } from './signals.js'
import { CURRENT_INSTANCE } from './vue-signals.js'

const takersByPackages = (): Map<string, Set<string>> => new Map()

/** The files that take the current instance or load one of these packages, and those that import such a module. */
export function filesTakingInstance(workspace: Workspace, packages: readonly string[]): ReadonlySet<string> {
  const { project, pack } = workspace
  return getOrAdd(project.memo(takersByPackages, pack.root), packages.join(), () => {
    const files = new Set([
      ...pathsOf(findSignal(workspace, CURRENT_INSTANCE)),
      ...packages.flatMap((name) => filesLoading(workspace, name)),
    ])
    for (const path of files)
      if (!path.endsWith('.vue')) for (const importer of importersOf(project, path)) files.add(importer)
    return files
  })
}
