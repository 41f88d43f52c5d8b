// Files that may use a mixin without an import that the index knows. The text only ever keeps a mixin.
import { basename, dirname, join } from 'node:path'
import type { Definition } from '../../component/definitions.js'
import { isInside, isSource, statOf, stemOf, toPosix } from '../../workspace/paths.js'
import { GLOB_IMPORTS } from '../../facts/globs.js'
import { filesAt } from '../../workspace/lister.js'
import type { Package } from '../../workspace/packages/packages.js'
import type { Project } from '../../workspace/project.js'
import { surveyOf } from '../../graph/access-index.js'
import { searchRootOf } from '../../workspace/unread.js'
import { importIn, type IncomingEdge } from '../../graph/modules.js'
import { scriptsOf } from '../../source/file.js'
import { camelCase, escapeRegExp } from '../../syntax/names.js'

const NOT_WRITTEN_BY_HAND =
  /\.(min\.js|map|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|pdf|zip|gz|mp[34]|webm|ogg|wasm|mo|sqlite3?)$/i

/** The files of a repository that the index does not hold as source. */
const otherPaths = (project: Project, root: string): string[] =>
  project.lister
    .allBelow(root)
    .filter((path) => !project.paths.has(path) && !NOT_WRITTEN_BY_HAND.test(path) && !project.isInOutputFolder(path))

/** Build output names every source, and what git ignores is mostly that. Only an import in such a file counts. */
function unindexedScripts(project: Project, root: string): string[] {
  const { lister } = project
  const isBesideSource = (path: string): boolean => isSource(path) || !statOf(join(dirname(path), 'package.json'))
  const ignored = [...lister.ignored].filter(
    (path) => (isInside(root, path) && dirname(path) !== root) || isSource(path),
  )
  const isUnindexed = (path: string): boolean => !project.paths.has(path) || !!project.generatedBy(path)
  return [
    ...lister.allBelow(root).filter((path) => /\.(vue|[cm]?[jt]sx?)$/.test(path) && isUnindexed(path)),
    ...ignored.filter(isBesideSource).flatMap(filesAt).filter(isSource),
  ]
}

const unparsedSources = (project: Project, pack: Package): string[] =>
  [...project.mentioning(pack, [''], 'source'), ...project.mentioning(pack, GLOB_IMPORTS, 'spec')].filter(
    (path) => !project.facts(path),
  )

const namesMixins = (project: Project, path: string): boolean => /mixins|extends/i.test(project.read(path).text)

function findUnseen(project: Project, { file, edges }: Definition, users: readonly IncomingEdge[]): IncomingEdge[] {
  const known = new Set(users.map(({ path }) => path))
  const exports = edges.flatMap(({ kind, name }) => (kind === 'export' && name ? [name] : []))
  const pack = project.packageOf(file.path)
  if (!exports.length || !pack.folder) return []
  const stem = stemOf(file.path)
  const names = exports.map((name) => (name === 'default' ? camelCase(stem) : name))
  // Its name with the extension, or as the end of a path.
  const fileName = basename(file.path).startsWith('index.') ? `${stem}/${basename(file.path)}` : basename(file.path)
  const asPath = new RegExp(
    `(?<![\\w.-])${escapeRegExp(fileName)}\\b|(?:\\.|${escapeRegExp(basename(dirname(file.path.replace(/[\\/]index\.\w+$/, ''))))})/${escapeRegExp(stem)}['"\`]`,
  )
  const named = exports.filter((name) => name !== 'default')
  const asName = new RegExp(`(?<![\\w$.])(${named.map(escapeRegExp).join('|')})(?![\\w$])`)
  const found: IncomingEdge[] = []
  const add = (path: string, at: number): void => void (at >= 0 && found.push({ kind: 'other', path, at }))
  const root = searchRootOf(project, pack)
  const modules = [...new Set([file.path, ...users.filter(({ kind }) => kind === 'export').map(({ path }) => path)])]
  for (const path of project.memo(otherPaths, root)) {
    const { text } = project.read(path)
    const isNamed = text.includes(stem) ? text.search(asPath) : -1
    add(
      path,
      isNamed < 0 && named.some((name) => text.includes(name)) && /mixins|extends/.test(text)
        ? text.search(asName)
        : isNamed,
    )
  }
  for (const path of new Set([...project.memo(otherPaths, root), ...project.memo(unindexedScripts, root)]))
    if (!found.some((user) => user.path === path)) add(path, importIn(project, path, modules))
  for (const path of project.memo(unparsedSources, pack.root))
    add(path, Math.max(...GLOB_IMPORTS.map((word) => project.read(path).text.indexOf(word))))
  for (const path of project.paths) {
    const { text } = project.read(path)
    if (path === file.path || known.has(path) || project.generatedBy(path)) continue
    const mention = text.includes(stem) ? text.search(asPath) : -1
    if (mention < 0 && !(project.memo(namesMixins, path) && names.some((name) => text.includes(name)))) continue
    const other = project.file(path)
    // A tool may import it for a file that only uses its name.
    const free = other
      ? scriptsOf(other).flatMap(({ scopes }) => names.flatMap((name) => scopes.free.get(name) ?? []))[0]?.start
      : 0
    const isOtherImport = project
      .facts(path)
      ?.links.some(({ source }) => asPath.test(`${source}'`) && !!project.resolver.resolve(source, path))
    add(path, free ?? (isOtherImport ? -1 : mention))
  }
  for (const { path, test } of surveyOf(project, pack).globs) if (test.test(toPosix(file.path))) add(path, 0)
  return found
}

const cacheOf = (): WeakMap<Definition, IncomingEdge[]> => new WeakMap()

export function unseenUsers(project: Project, definition: Definition, users: readonly IncomingEdge[]): IncomingEdge[] {
  const cache = project.memo(cacheOf, undefined)
  const found = cache.get(definition) ?? findUnseen(project, definition, users)
  cache.set(definition, found)
  return found
}
