import { basename, dirname } from 'node:path'
import { edgesOfParameter, type DefinitionEdge } from '../facts/definition-edges.js'
import { offsetOfName } from '../facts/names.js'
import { DOUBTS, type Doubt } from '../findings/doubts.js'
import { doubtAt, where, type Evidence } from '../findings/evidence.js'
import type { FileText } from '../source/encoding.js'
import { isFunction, type Node } from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { stemOf, toPosix } from '../workspace/paths.js'
import type { Project } from '../workspace/project.js'
import type { Workspace } from './signals.js'
import { exportedValue } from './values.js'

export interface IncomingEdge extends DefinitionEdge {
  path: string
  /** A package's code gets the component. */
  isGivenAway?: boolean
  /** Why nothing more is known of it, where its kind does not say so. */
  doubt?: Doubt
}

const EDGE_NOTES: Record<DefinitionEdge['kind'], string> = {
  registered: 'registers the component',
  route: 'makes the component a route',
  mixin: 'mixes it in or extends it',
  'global-mixin': 'mixes it into every component',
  extended: 'builds on the component',
  options: 'reads or copies its options',
  inspected: 'looks at its options object',
  constructed: 'makes an instance of the component',
  rendered: 'renders the component by hand',
  shown: 'renders the component by its value',
  export: 'exports it',
  ref: 'puts a template ref on the component',
  import: 'imports it',
  passed: 'passes the component to a function',
  other: DOUBTS['lost-definition'],
}

export function describeEdge(edge: IncomingEdge): Evidence {
  const { kind, path, at, isGivenAway } = edge
  const isLost = kind === 'other' || kind === 'passed'
  const doubt = edge.doubt ?? (isGivenAway ? 'given-to-package' : isLost ? 'lost-definition' : undefined)
  return doubt ? doubtAt(edge, doubt) : { path, at, note: EDGE_NOTES[kind] }
}

interface Mention {
  path: string
  specifier: string
}

const QUOTED_PATH =
  /(?:from|import|require|src)(?=\s*[(=]?\s*(?:(?:\/\*(?:[^*]|\*(?!\/))*\*\/|\/\/.*\n)\s*)*['"`]([^'"`\n]+)['"`])/g
/** The key of specifiers that do not name their file: `.`, an alias or a package's name. */
const UNNAMED = ''

/** A later round shares the texts that have not changed. */
const quotedPaths = new WeakMap<FileText, string[]>()

const quotedPathsIn = (file: FileText): string[] =>
  getOrAdd(quotedPaths, file, () => [...file.text.matchAll(QUOTED_PATH)].map(([, specifier = '']) => specifier))

function stemsOf(specifier: string): string[] {
  const last = basename(specifier.replace(/\?.*/s, ''))
  const isBare = !specifier.startsWith('.') && specifier.split('/').length <= (specifier[0] === '@' ? 2 : 1)
  return [...where(isBare || last === '.' || last === '..', [UNNAMED]), last.replace(/\.(vue|[cm]?[jt]sx?)$/, '')]
}

/** Quoted paths by their last segment. They only pick the files to parse: the links in the AST decide. */
function mentionsByStem(project: Project): Map<string, Mention[]> {
  const mentions = new Map<string, Mention[]>()
  const stems = new Map<string, string[]>()
  const add = (stem: string, mention: Mention): void =>
    void (mentions.get(stem)?.push(mention) ?? mentions.set(stem, [mention]))
  for (const path of project.paths) {
    if ((project.options.isForCheck && project.isSpec(path)) || project.generatedBy(path)) continue
    for (const specifier of quotedPathsIn(project.read(path)))
      for (const stem of getOrAdd(stems, specifier, () => stemsOf(specifier))) add(stem, { path, specifier })
  }
  return mentions
}

function unnamedByTarget(project: Project): Map<string | undefined, Mention[]> {
  const byTarget = new Map<string | undefined, Mention[]>()
  for (const mention of project.memo(mentionsByStem, undefined).get(UNNAMED) ?? []) {
    const target = project.resolver.resolve(mention.specifier, mention.path)
    if (!byTarget.get(target)?.push(mention)) byTarget.set(target, [mention])
  }
  return byTarget
}

/** Whether a specifier means the file. Behind an alias that is not known, the rest of the path has to do. */
function pointsAt(project: Project, { path, specifier }: Mention, target: string): boolean {
  const resolved = project.resolver.resolve(specifier, path)
  if (resolved || specifier.startsWith('.')) return resolved === target
  const pack = project.packageOf(path)
  const [head = '', ...rest] = specifier.split('/')
  if (
    !rest.length ||
    pack !== project.packageOf(target) ||
    pack.declaredRange(head) ||
    pack.declaredRange(`${head}/${rest[0]}`)
  )
    return false
  const bare = (file: string): string => file.replace(/\.(vue|[cm]?[jt]sx?)$/, '').replace(/\/index$/, '')
  return bare(toPosix(target)).endsWith(bare(`/${rest.join('/')}`))
}

function importMentions(project: Project, target: string): Mention[] {
  const byStem = project.memo(mentionsByStem, undefined)
  const { links } = project.lister
  const paths = [target, ...(links.get(target) ?? []), ...(links.get(dirname(target)) ?? [])]
  const stems = new Set(paths.flatMap((path) => [stemOf(path), basename(path).replace(/\.\w+$/, '')]))
  const named = [...stems]
    .flatMap((stem) => byStem.get(stem) ?? [])
    .filter((mention) => pointsAt(project, mention, target))
  return [...named, ...(project.memo(unnamedByTarget, undefined).get(target) ?? [])]
}

/** Where a text that the index does not hold imports one of the files, or -1. */
export function importIn(project: Project, path: string, targets: readonly string[]): number {
  const { text } = project.read(path)
  if (!targets.some((target) => text.includes(stemOf(target)))) return -1
  const isOfTarget = ([, specifier = '']: RegExpExecArray): boolean =>
    targets.some((target) => specifier.includes(stemOf(target)) && pointsAt(project, { path, specifier }, target))
  return [...text.matchAll(QUOTED_PATH)].find(isOfTarget)?.index ?? -1
}

/** The files whose text seems to import the target. Only a check that may give up needs no more. */
export const likelyImportersOf = (project: Project, target: string): string[] => [
  ...project.memo(specifiersByImporter, target).keys(),
]

const confirmed = (project: Project, candidates: [path: string, specifiers: string[]][]): string[] =>
  candidates
    .filter(([path, picked]) => project.facts(path)?.specifiers.some((source) => picked.includes(source)) ?? true)
    .map(([path]) => path)

const findImporters = (project: Project, target: string): string[] =>
  confirmed(project, [...project.memo(specifiersByImporter, target)])

const findSourceImporters = (project: Project, target: string): string[] =>
  confirmed(
    project,
    [...project.memo(specifiersByImporter, target)].filter(([path]) => !project.isSpec(path)),
  )

/** The files that import the target, or may because they do not parse. */
export const importersOf = (project: Project, target: string): readonly string[] => project.memo(findImporters, target)

/** The same without specs, which then need no parsing. */
export const sourceImportersOf = (project: Project, target: string): readonly string[] =>
  project.memo(findSourceImporters, target)

function specifiersByImporter(project: Project, target: string): Map<string, string[]> {
  const specifiers = new Map<string, string[]>()
  for (const { path, specifier } of importMentions(project, target))
    specifiers.set(path, [...(specifiers.get(path) ?? []), specifier])
  return specifiers
}

const mayUseMixins = (project: Project, path: string): boolean =>
  ['mixins', 'extends'].some((word) => project.read(path).text.includes(word))

/** Follows a component into the project's functions that it is passed to. */
export function followEdge(
  project: Project,
  path: string,
  edge: DefinitionEdge,
  entered = new Set<Node>(),
): IncomingEdge[] {
  const { kind, receiver, position = 0 } = edge
  if (receiver === undefined || project.isSpec(path))
    return [{ ...edge, path, kind: kind === 'passed' ? 'other' : kind }]
  const isOwn =
    receiver !== 'unknown' && (receiver.source.startsWith('.') || !!project.resolver.resolve(receiver.source, path))
  if (!isOwn) return [{ ...edge, path, isGivenAway: receiver === 'unknown' || receiver.source !== 'vue' }]
  const module = kind === 'passed' ? project.file(project.resolver.resolve(receiver.source, path)) : undefined
  const fn = module && exportedValue(project, module, receiver.imported)
  const inner = fn && isFunction(fn.node) ? edgesOfParameter(fn.node, position, entered) : undefined
  // What the function returns or exports is not followed back.
  const lost: IncomingEdge = { ...edge, path, kind: 'other' }
  return fn && inner
    ? inner.flatMap((next) => (next.kind === 'export' ? [lost] : followEdge(project, fn.file.path, next, entered)))
    : [lost]
}

/** A named import spells its name ahead of its specifier. This only spares parsing the files that cannot hold one. */
function mayImport(text: string, specifiers: readonly string[], exported: string): boolean {
  const head = text.slice(0, Math.max(...specifiers.map((specifier) => text.lastIndexOf(specifier))))
  return head.includes(exported) || /\*\s*(as|from)\b|\bimport\s*[(/]|\brequire\b/.test(head)
}

/** The files that may import one export of the target, each with its specifiers for it. */
export const importersOfExport = (project: Project, target: string, exported: string): [string, string[]][] =>
  [...project.memo(specifiersByImporter, target)].filter(
    ([path, specifiers]) => exported === 'default' || mayImport(project.read(path).text, specifiers, exported),
  )

/** Whether the file reads `$options.components`, and the options of some component that it does not name. */
function looksIntoComponents(project: Project, path: string): boolean {
  const facts = project.hasFacts(path) || project.read(path).text.includes('$options') ? project.facts(path) : undefined
  return (
    !!facts &&
    offsetOfName(facts.names, 'option', 'components') !== undefined &&
    facts.accesses.some(({ subject }) => subject.kind === 'untraced-definition')
  )
}

const usersByExport = (): Map<string, readonly IncomingEdge[]> => new Map()

/** Everything that is done with one export of a file, through any number of re-exports. */
export const usersOf = (
  project: Project,
  target: string,
  exported: string,
  withSpecs = true,
): readonly IncomingEdge[] =>
  getOrAdd(project.memo(usersByExport, withSpecs), `${target}\0${exported}`, () =>
    findUsers(project, target, exported, withSpecs, new Set()),
  )

function findUsers(
  project: Project,
  target: string,
  exported: string,
  withSpecs: boolean,
  seen: Set<string>,
): IncomingEdge[] {
  const key = `${target}\0${exported}`
  if (seen.has(key)) return []
  seen.add(key)
  return importersOfExport(project, target, exported).flatMap(([path, specifiers]): IncomingEdge[] => {
    if (!withSpecs && project.isSpec(path)) return []
    const all = project.links(path)
    // Of a file that does not parse, the worst is assumed that its text allows.
    if (!all) return [{ path, at: 0, kind: mayUseMixins(project, path) ? 'mixin' : 'other', doubt: 'unparsed-file' }]
    const links = all.filter(
      ({ source, imported }) => (imported === exported || imported === '*') && specifiers.includes(source),
    )
    return links
      .flatMap(({ edges }) => edges)
      .flatMap((edge): IncomingEdge[] => {
        if (edge.kind === 'registered' && looksIntoComponents(project, path))
          return [
            { ...edge, path },
            { ...edge, path, kind: 'other' },
          ]
        if (edge.kind !== 'export') return followEdge(project, path, edge)
        if (edge.name === '*' && exported === 'default') return []
        const name = edge.name === '*' ? exported : (edge.name ?? 'default')
        return [{ ...edge, path, name }, ...findUsers(project, path, name, withSpecs, seen)]
      })
  })
}

/** The files that load a module under this very specifier, or may because they do not parse. */
export const filesLoading = ({ project, pack }: Workspace, specifier: string): string[] =>
  project.filesContaining(pack, specifier).filter((path) => project.facts(path)?.specifiers.includes(specifier) ?? true)
