// The order in which static imports run modules.
import { scriptsOf } from '../source/file.js'
import type { Project } from '../workspace/project.js'
import { sourceImportersOf } from './modules.js'

function staticImportsOf(project: Project, path: string): string[] {
  const file = project.file(path)
  return (file ? scriptsOf(file) : [])
    .flatMap(({ program }) => program.body)
    .flatMap((statement) => {
      const isType = 'importKind' in statement && statement.importKind === 'type'
      const source = 'source' in statement && !isType ? statement.source?.value : undefined
      return (source && project.resolver.resolve(source, path)) || []
    })
}

/** The modules that have run by the time the target does, when loading starts at `entry`. Gives nothing if it never runs. */
function runBefore(project: Project, entry: string, target: string): Set<string> | undefined {
  const [entered, finished] = [new Set<string>(), new Set<string>()]
  const load = (path: string): boolean => {
    if (entered.has(path)) return false
    entered.add(path)
    if (project.memo(staticImportsOf, path).some(load) || path === target) return true
    finished.add(path)
    return false
  }
  return load(entry) ? finished : undefined
}

/** For each entry of the application that imports the module, what runs before it. A component is no entry, nor is what `import()` loads. */
function predecessorsOf(project: Project, target: string): Set<string>[] {
  const above = new Set([target])
  const entries: string[] = []
  for (const path of above) {
    const importers = sourceImportersOf(project, path)
    if (!importers.length && !path.endsWith('.vue')) entries.push(path)
    for (const other of importers) if (project.memo(staticImportsOf, other).includes(path)) above.add(other)
  }
  return entries.flatMap((entry) => runBefore(project, entry, target) ?? [])
}

/** Whether one module has certainly run by the time another does. */
export function loadsBefore(project: Project, first: string, second: string): boolean {
  if (project.memo(staticImportsOf, second).includes(first)) return true
  const predecessors = project.memo(predecessorsOf, first)
  return predecessors.length > 0 && !predecessors.some((earlier) => earlier.has(second))
}
