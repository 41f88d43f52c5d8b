import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'
import { importersOf } from './modules.js'

/** The specifiers that a file imports or passes on. */
export const sourcesImportedBy = (project: Project, path: string): string[] =>
  project.links(path)?.map(({ source }) => source) ?? []

/** The files that may use one of the packages, also through a module that hands its exports on. */
export function usersOfPackages(project: Project, root: Package, packages: readonly string[]): string[] {
  const paths = new Set(packages.flatMap((name) => project.filesContaining(root, name)))
  const handsOn = (path: string): boolean =>
    !path.endsWith('.vue') &&
    !!project
      .links(path)
      ?.some(
        ({ source, edges }) =>
          edges.some(({ kind }) => kind === 'export') &&
          (packages.includes(source) || paths.has(project.resolver.resolve(source, path) ?? '')),
      )
  for (const path of paths)
    for (const importer of handsOn(path) ? importersOf(project, path) : [])
      if (!project.isSpec(importer)) paths.add(importer)
  return [...paths].sort()
}
