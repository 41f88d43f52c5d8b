// Under which names templates may use the directive that a line belongs to.
import type { Access } from '../facts/access.js'
import { offsetOfName } from '../facts/names.js'
import { tagKey } from '../source/tags.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'
import { importersOf, usersOf } from './modules.js'

/** A directive that is taken out of the registry may be put back under any name. */
const takenOut = (project: Project, root: Package): (string | undefined)[] =>
  project
    .sources(root)
    .flatMap((path) => project.facts(path)?.directiveCalls ?? [])
    .flatMap(({ name, range }) => (range ? [] : [name && tagKey(name)]))

/** For a module that is nothing but the default export which others register. */
function namesOfModule(project: Project, path: string): (string | undefined)[] {
  const names = project.facts(path)?.names
  const registers =
    !names ||
    offsetOfName(names, 'property', 'directive') !== undefined ||
    offsetOfName(names, 'key', 'directives') !== undefined
  const takesMore = (importer: string): boolean =>
    project
      .links(importer)
      ?.some(({ source, imported }) => imported !== 'default' && project.resolver.resolve(source, importer) === path) ??
    true
  if (registers || importersOf(project, path).some((importer) => !project.isSpec(importer) && takesMore(importer)))
    return []
  return usersOf(project, path, 'default', false).flatMap(({ kind, directive }) =>
    kind === 'import' ? [] : [directive],
  )
}

/** Each as a key. Gives nothing where it may be any. */
function directiveNamesAt(project: Project, { path, at }: Access): string[] | undefined {
  const inPlace = project
    .facts(path)
    ?.directiveCalls.findLast(({ range }) => range && range.start <= at && at < range.end)
  const names = inPlace ? [inPlace.name] : project.memo(namesOfModule, path)
  const keys = names.flatMap((name) => (name === undefined ? [] : tagKey(name)))
  const isTaken = project
    .memo(takenOut, project.packageOf(path).root)
    .some((key) => key === undefined || keys.includes(key))
  return keys.length && keys.length === names.length && !isTaken ? [...new Set(keys)] : undefined
}

export const withDirectiveNames = (project: Project, row: Access): Access =>
  row.subject.kind === 'directive-user'
    ? { ...row, subject: { ...row.subject, directives: directiveNamesAt(project, row) } }
    : row
