// The files that a package hands to users whom the project does not hold.
import { doubtAt, type Evidence, type Loc } from '../findings/evidence.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'

/** Each with the line that hands it on. */
function publishedFiles(project: Project, pack: Package): Map<string, Loc> {
  const exportsSomething = (path: string): boolean =>
    !!project.file(path)?.script?.program.body.some(({ type }) => type.startsWith('Export'))
  const entries = project.resolver.entriesOf(pack).filter((path) => path.endsWith('.vue') || exportsSomething(path))
  const files = new Map(entries.map((path) => [path, { path, at: 0 }]))
  for (const path of files.keys()) {
    if (path.endsWith('.vue')) continue
    for (const { source, edges } of project.facts(path)?.links ?? []) {
      const edge = edges.find(({ kind }) => !['import', 'mixin', 'route', 'inspected'].includes(kind))
      const next = edge && project.resolver.resolve(source, path)
      if (next && project.packageOf(next) === pack && !files.has(next)) files.set(next, { path, at: edge.at })
    }
  }
  return files
}

export function publishedAt(project: Project, path: string): Evidence[] {
  const place = project.memo(publishedFiles, project.packageOf(path)).get(path)
  return place ? [doubtAt(place, 'public-entry')] : []
}

export const isPackageEntry = (project: Project, path: string): boolean =>
  project.resolver.entriesOf(project.packageOf(path)).includes(path)
