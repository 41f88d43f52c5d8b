// Files that may use a mixin without an import that the index knows. The text only ever keeps a mixin.
import { basename, dirname, join } from 'node:path'
import type { DefinitionEdge } from '../facts/definition-edges.js'
import { GLOB_IMPORTS } from '../facts/globs.js'
import type { Doubt } from '../findings/doubts.js'
import { scriptsOf, searchOutsideComments, type SourceFile } from '../source/file.js'
import { camelCase, escapeRegExp } from '../syntax/names.js'
import { filesAt } from '../workspace/lister.js'
import type { Package } from '../workspace/packages/packages.js'
import { isInside, isSource, statOf, stemOf } from '../workspace/paths.js'
import type { Project } from '../workspace/project.js'
import { TextSearch } from '../workspace/text-search.js'
import { searchRootOf } from '../workspace/unread.js'
import { globsCovering } from './globs.js'
import { importIn, type IncomingEdge } from './modules.js'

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
  [...project.sources(pack), ...GLOB_IMPORTS.flatMap((word) => project.filesContaining(pack, word, 'spec'))].filter(
    (path) => !project.facts(path),
  )

const searchOfAll = (project: Project): TextSearch => new TextSearch([...project.paths], (path) => project.read(path))

const namesMixins = (project: Project, path: string): boolean => /mixins|extends/i.test(project.read(path).text)

/** A mixin's file, and what that does with it. */
interface Exported {
  file: SourceFile
  edges: readonly DefinitionEdge[]
}

function findUnseen(project: Project, { file, edges }: Exported, users: readonly IncomingEdge[]): IncomingEdge[] {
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
  const add = (path: string, at: number, doubt: Doubt = 'named-in-text'): void =>
    void (at >= 0 && found.push({ kind: 'other', path, at, doubt }))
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
  const search = project.memo(searchOfAll, undefined)
  const spellers = new Set([stem, ...names].flatMap((word) => search.filesContaining(word)))
  for (const path of search.paths.filter((other) => spellers.has(other))) {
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
    add(path, free ?? (isOtherImport || !other ? -1 : searchOutsideComments(other, new RegExp(asPath, 'g'))))
  }
  for (const { path, at } of globsCovering({ project, pack }, [file.path])) add(path, at, 'glob')
  return found
}

const cacheOf = (): WeakMap<Exported, IncomingEdge[]> => new WeakMap()

export function unseenUsers(project: Project, definition: Exported, users: readonly IncomingEdge[]): IncomingEdge[] {
  const cache = project.memo(cacheOf, undefined)
  const found = cache.get(definition) ?? findUnseen(project, definition, users)
  cache.set(definition, found)
  return found
}
