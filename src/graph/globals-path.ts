// Where the file of the project's own composables goes, unless the config says so.

import { basename, dirname, join, relative, sep } from 'node:path'
import { words } from '../syntax/names.js'
import { isCompiledWith } from '../workspace/compiler-options.js'
import { Package } from '../workspace/packages/packages.js'
import { foldersUpFrom, isInside } from '../workspace/paths.js'
import type { Project } from '../workspace/project.js'
import { isAtLeast } from '../workspace/versions/capabilities.js'
import { GENERATED_MARK, namesakeOf } from './generated-module.js'
import { findSignal } from './signals.js'
import { SCRIPT_LANGUAGE } from './vue-signals.js'

const GROUPS_COMPONENTS = words('components component pages views layouts')

/** The deepest folder that holds all components of a package, and is not one for components alone. */
function commonFolder(project: Project, pack: Package): string {
  const components = project.sources(pack).filter((path) => path.endsWith('.vue') && project.packageOf(path) === pack)
  const folders = [...foldersUpFrom(dirname(components[0] ?? join(pack.folder, 'index')))].filter((folder) =>
    isInside(pack.folder, folder),
  )
  const isForComponents = (folder: string): boolean =>
    relative(pack.folder, folder)
      .split(sep)
      .some((name) => GROUPS_COMPONENTS.has(name.toLowerCase()))
  return (
    folders.find((folder) => !isForComponents(folder) && components.every((path) => isInside(folder, path))) ??
    pack.folder
  )
}

const generatedFilesOf = (project: Project, pack: Package): readonly string[] =>
  project.filesContaining(pack, GENERATED_MARK)

/** A folder that the build and `tsconfig.json` cover, if they cover the component. */
function sourceFolderOf(project: Project, component: string): string {
  const pack = project.packageOf(component)
  const around = [...foldersUpFrom(dirname(component))].filter((folder) => isInside(pack.folder, folder)).reverse()
  const source = around.find((folder) => basename(folder) === 'src')
  const holdsOurs = (folder: string): boolean =>
    project.memo(generatedFilesOf, pack).some((path) => isInside(join(folder, 'composables'), path))
  const known = source ?? around.find(holdsOurs)
  if (known) return known
  const common = project.memo(commonFolder, pack)
  const isCovered = (folder: string): boolean =>
    isInside(common, folder) && isCompiledWith(project, component, join(folder, 'composables', 'globals.ts'))
  return around.find(isCovered) ?? common
}

/** `composables/globals` in the folder of the sources around the component. */
export function defaultGlobalsPath(project: Project, component: string): string {
  const pack = project.packageOf(component)
  const source = sourceFolderOf(project, component)
  // Nuxt 3 imports the top level of that folder everywhere, in place of its own composables.
  const folder = join(source, 'composables', isAtLeast(pack.dependency('nuxt'), 3) ? 'instance' : '')
  const pathsOf = (stem: string): string[] => ['js', 'ts'].map((extension) => join(folder, `${stem}.${extension}`))
  const isOurs = (path: string): boolean =>
    project.exists(path) && project.read(path).text.includes(GENERATED_MARK) && !namesakeOf(project, path)
  const isFree = (path: string): boolean => !project.exists(path) && !namesakeOf(project, path)
  const stem =
    ['globals', 'instance-globals'].find((name) => pathsOf(name).some(isOurs) || pathsOf(name).every(isFree)) ??
    'vue-setupify-globals'
  const isTyped =
    /\.tsx?$/.test(component) ||
    findSignal({ project, pack }, SCRIPT_LANGUAGE).some(
      ({ path, values }) => isInside(source, path) && values.some((lang) => lang?.startsWith('ts')),
    )
  return pathsOf(stem).find(isOurs) ?? join(folder, `${stem}.${isTyped ? 'ts' : 'js'}`)
}
