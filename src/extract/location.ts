// The file that a new composable goes into.
import { basename, dirname, join, relative, sep } from 'node:path'
import { GENERATED_MARK, namesakeOf } from '../graph/generated-module.js'
import { defaultGlobalsPath } from '../graph/globals-path.js'
import { globsCovering } from '../graph/globs.js'
import { isIdentifier, some, type Node } from '../syntax/ast.js'
import { words } from '../syntax/names.js'
import { isCompiledWith } from '../workspace/compiler-options.js'
import type { Package } from '../workspace/packages/packages.js'
import { isInside, isLink, statOf } from '../workspace/paths.js'
import type { Project } from '../workspace/project.js'
import type { SetupBody } from './body.js'

const FOR_COMPOSABLES = words('composables composable hooks use')
/** Frameworks make a route, a layout or a component of each script in these. */
const SCANNED = words('pages layouts components')

/** The folders that hold composables, each in a file of its name. */
const composableFolders = (project: Project, pack: Package): string[] => [
  ...new Set(
    project
      .sources(pack)
      .filter(
        (path) =>
          project.packageOf(path) === pack && !path.endsWith('.vue') && FOR_COMPOSABLES.has(basename(dirname(path))),
      )
      .filter((path) => !project.read(path).text.includes(GENERATED_MARK))
      .map(dirname),
  ),
]

/** Whether the code names a file by a path that only holds in its own folder. */
export const dependsOnFolder = (code: Node): boolean =>
  some(
    code,
    (node) =>
      node.type === 'MetaProperty' ||
      node.type === 'Import' ||
      node.type === 'ImportExpression' ||
      node.type === 'TSImportType' ||
      isIdentifier(node, 'require'),
  )

/** Gives nothing where each folder would make more of the file than a module. */
export function pathFor({ file, env, script }: SetupBody, name: string, staysBeside: boolean): string | undefined {
  const { project, pack } = env
  const beside = dirname(file.path)
  const own = project.original
    .memo(composableFolders, project.original.packageOf(file.path))
    .filter((folder) => isInside(dirname(folder), file.path))
    .sort((a, b) => b.length - a.length)
  const scansFolders = ['nuxt', 'nuxt-edge', 'unplugin-vue-router', 'vite-plugin-pages'].some(
    (tool) => pack.declaredRange(tool) !== undefined,
  )
  const isTakenIn = (path: string): boolean =>
    globsCovering(env, [path]).length > 0 ||
    (scansFolders &&
      relative(pack.folder, dirname(path))
        .split(sep)
        .some((part) => SCANNED.has(part)))
  const folders = staysBeside ? [beside] : [...own, beside, dirname(defaultGlobalsPath(project.original, file.path))]
  return folders
    .map((folder) => join(folder, `${name}.${script.isTypeScript ? 'ts' : 'js'}`))
    .find((path) => !isTakenIn(path) && (!script.isTypeScript || isCompiledWith(project, file.path, path)))
}

export const isOccupied = (project: Project, path: string): boolean =>
  project.exists(path) || !!statOf(path) || isLink(path) || !!namesakeOf(project, path)
