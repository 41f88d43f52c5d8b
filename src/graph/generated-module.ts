// A module that the tool makes and adds to, and that the team owns. Whatever stands at its path is read like any other module.

import { basename, dirname, join } from 'node:path'
import { SourceError } from '../source/errors.js'
import { parseFile, type SourceFile } from '../source/file.js'
import { parentOf } from '../syntax/ast.js'
import { importOf } from '../syntax/scopes.js'
import { isLink, realPath, SOURCE_EXTENSIONS, statOf } from '../workspace/paths.js'
import type { Project } from '../workspace/project.js'
import { exportsOf, isCommonJs } from './module-exports.js'

export const GENERATED_MARK = 'vue-setupify adds to this file'

export interface GeneratedModule {
  /** Behind any link. */
  path: string
  /** Missing where it is yet to be made. */
  file: SourceFile | undefined
  exports: ReadonlySet<string>
  /** Why it cannot be imported from. */
  unusable?: string
  /** Why it cannot be added to. */
  closed?: string
}

/** Another file or a folder that an import without an extension may mean instead. */
export function namesakeOf(project: Project, path: string): string | undefined {
  const stem = path.replace(/\.\w+$/, '')
  const files = [...SOURCE_EXTENSIONS, '.json', '.d.ts'].map((extension) => stem + extension)
  // Resolvers try a file before a folder, so a folder only matters to a file that is new.
  const rivals = project.original.exists(path) ? files : [...files, stem]
  return rivals.find((other) => other !== path && project.original.exists(other))
}

/** The real path of a file that need not exist. */
const futurePathOf = (path: string): string =>
  statOf(path) || dirname(path) === path ? realPath(path) : join(futurePathOf(dirname(path)), basename(path))

export function openGeneratedModule(project: Project, given: string): GeneratedModule {
  const path = futurePathOf(given)
  const absent: GeneratedModule = { path, file: undefined, exports: new Set() }
  const namesake = namesakeOf(project, path)
  if (namesake) return { ...absent, unusable: `an import of it could also mean ${basename(namesake)}` }
  if (!project.exists(path)) return isLink(path) ? { ...absent, unusable: 'it is a link to nothing' } : absent
  const file = project.read(path).refusal ?? project.parse(path)
  if (file instanceof SourceError) {
    const cause =
      file.code === 'syntax-error' ? `it does not parse: ${file.message}` : file.message.replace(/^The/, 'the')
    return { ...absent, unusable: cause.replace(/\.$/, '') }
  }
  if (!file.script || isCommonJs(file.script)) return { ...absent, unusable: 'it is not an ES module' }
  const { names, isOpen } = exportsOf(project, path)
  return { path, file, exports: names, closed: isOpen ? 'it has an `export *` that cannot be read' : undefined }
}

/** Whether a name means nothing in the module yet. */
export const isFreeIn = ({ file, exports }: GeneratedModule, name: string): boolean =>
  !exports.has(name) && !file?.script?.scopes.top.bindings.has(name) && !file?.script?.scopes.free.has(name)

/** Whether added code can refer to an export of a package by its own name. */
export function canImportInto({ file }: GeneratedModule, name: string, sources: readonly string[]): boolean {
  const binding = file?.script?.scopes.top.bindings.get(name)
  const origin = importOf(binding?.id)
  const isType = [binding?.declaration, parentOf(binding?.declaration)].some(
    (node) => !!node && 'importKind' in node && node.importKind === 'type',
  )
  return !binding || (origin?.imported === name && sources.includes(origin.source) && !isType)
}

/** The file to print on: the module as it is, or an empty one. */
export const sourceOf = ({ path, file }: GeneratedModule): SourceFile => file ?? parseFile(path, '')
