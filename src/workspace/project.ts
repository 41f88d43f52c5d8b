import { basename, dirname, relative, resolve } from 'node:path'
import type { SummaryContext } from '../facts/follow/summaries.js'
import { scriptLinks, type Link } from '../facts/links.js'
import { readFacts, type FileFacts } from '../facts/read-facts.js'
import { SignalTable } from '../facts/signal.js'
import type { Loc } from '../findings/evidence.js'
import { fileTextOf, type FileText } from '../source/encoding.js'
import { SourceError } from '../source/errors.js'
import { parseFile, type SourceFile } from '../source/file.js'
import { getOrAdd, groupBy } from '../syntax/collections.js'
import { generatedBy, isInOutputFolder } from './build-output.js'
import { Counters } from './counters.js'
import { readText } from './files.js'
import { FileLister } from './lister.js'
import { Packages, type Package } from './packages/packages.js'
import { gitRootOf, isInside, isSource, statOf, toPosix } from './paths.js'
import type { Alias } from './resolve/aliases.js'
import { Resolver } from './resolve/resolver.js'
import { isSpecPath, namesSpecLibrary, spellsSpecLibrary } from './spec-files.js'
import { TextRecords, type RecordedText, type RecordStore, type TextRecord } from './text-records.js'
import { TextSearch } from './text-search.js'
import { Trust } from './trust.js'

export type SourceKind = 'source' | 'spec'

export interface ProjectSettings {
  cwd: string
  aliases?: readonly Alias[]
  /** Texts that stand in for what is on disk. */
  overlay?: ReadonlyMap<string, string>
  /** The same project without the overlay. What it knows of the other files still holds. */
  previous?: Project
  /** Turns an offset in the overlay into one in the previous text. */
  wayBack?(place: Loc): number
  trust?: Trust
  /** The overlay is all there is: nothing is read from disk. */
  isDetached?: boolean
  /** Only the scripts and their links will be asked for, and no specs. */
  isForCheck?: boolean
  /** What to look for while reading facts. */
  signals?: SignalTable
  /** Gives the record of a file if another thread has already read its facts. */
  readAhead?(path: string): TextRecord | undefined
  store?: RecordStore
}

/** The trees of this many characters are kept for their conversion. Others are parsed again when their turn comes. */
const MAX_TEXT_KEPT = 6_000_000

const packagesByRoot = (_: Project, packs: ReadonlySet<Package>): Map<Package, Package[]> =>
  groupBy(packs, ({ root }) => root)

const searchIn = (project: Project, paths: readonly string[]): TextSearch =>
  new TextSearch(paths, (path) => project.read(path))

/** The files around the ones to convert. Each is read, parsed and indexed only when asked for. */
export class Project {
  /** All overlays of a project share them, so a run parses each lockfile once. */
  readonly packages: Packages
  readonly lister: FileLister
  readonly records: TextRecords
  /** The project as it is on disk. */
  readonly original: Project
  readonly resolver: Resolver
  readonly signals: SignalTable
  readonly counters: Counters
  readonly #paths = new Set<string>()
  readonly #packs = new Set<Package>()
  readonly #byWorkspace = new Map<Package, string[]>()
  readonly #generated = new Map<string, string | undefined>()
  readonly #templateFiles = new Set<string>()
  readonly #standIns: Package[] = []
  readonly #texts = new Map<string, FileText>()
  readonly #files = new Map<string, SourceFile | SourceError>()
  readonly #facts = new Map<string, FileFacts | undefined>()

  readonly #links = new Map<string, readonly Link[] | undefined>()
  readonly #specs = new Map<string, boolean>()
  readonly #sources = new Map<Package, Record<SourceKind, string[]>>()
  readonly #memos = new Map<unknown, Map<unknown, unknown>>()
  #textKept = 0
  /** Tells `ask()` whether an answer went beyond its file. */
  #filesTaken = 0

  constructor(readonly options: ProjectSettings) {
    this.original = options.previous?.original ?? this
    this.signals = options.signals ?? new SignalTable([])
    this.counters = options.previous?.counters ?? new Counters()
    this.packages = options.previous?.packages ?? new Packages(options.cwd)
    this.lister = options.previous?.lister ?? new FileLister((folder) => this.packages.nearest(folder)?.folder)
    this.records = options.previous?.records ?? new TextRecords(options.store)
    this.resolver = new Resolver(
      {
        packageOf: (path) => this.packageOf(path),
        packages: () => [...this.#packs],
        isKnown: (path) => this.#paths.has(path),
        aliases: options.aliases ?? [],
      },
      options.previous && {
        resolver: options.previous.resolver,
        added: [...(options.overlay?.keys() ?? [])].filter((path) => !options.previous?.paths.has(path)),
      },
    )
  }

  /** Adds the targets, and every file of the packages and workspaces that they belong to. */
  include(targets: readonly string[]): void {
    const roots = new Set<string>()
    for (const target of this.options.isDetached ? [] : targets) {
      const pack = this.packageOf(target)
      roots.add(pack.root.folder)
    }
    // A package without source files still has dependencies.
    for (const path of [...roots].flatMap((root) => this.lister.allBelow(root)))
      if (basename(path) === 'package.json') this.#packs.add(this.packageOf(path))
    for (const path of [
      ...[...roots].flatMap((root) => this.lister.below(root)),
      ...targets,
      ...(this.options.overlay?.keys() ?? []),
    ]) {
      if (this.#paths.has(path)) continue
      this.#paths.add(path)
      const pack = this.packageOf(path)
      this.#packs.add(pack)
      if (!this.#byWorkspace.get(pack.root)?.push(path)) this.#byWorkspace.set(pack.root, [path])
    }
  }

  /** The same files, with other texts for some of them. */
  withTexts(texts: ReadonlyMap<string, string>, wayBack: ProjectSettings['wayBack']): Project {
    const project = new Project({ ...this.options, overlay: texts, previous: this, wayBack })
    for (const { folder } of this.#standIns) if (folder) project.treatAsRoot(folder)
    project.include([...this.#paths])
    return project
  }

  /** Where a place stands in the text on disk. */
  originalOffset({ path, at }: Loc): number {
    const { previous, overlay, wayBack } = this.options
    return previous?.originalOffset({ path, at: overlay?.has(path) && wayBack ? wayBack({ path, at }) : at }) ?? at
  }

  /** Makes a folder the project of the files below it that have no `package.json`. */
  treatAsRoot(folder: string): void {
    if (!this.packages.nearest(folder)) this.packageOf(`${folder}/.`, folder)
  }

  packageOf(path: string, fallback = dirname(path)): Package {
    const { cwd, isDetached } = this.options
    const found = isDetached
      ? this.#standIns[0]
      : (this.packages.nearest(dirname(path)) ?? this.#standIns.find(({ folder }) => isInside(folder, path)))
    if (found) return found
    const folder = isDetached
      ? ''
      : (gitRootOf(fallback) ?? (isInside(cwd, fallback) && cwd !== dirname(cwd) ? cwd : fallback))
    const standIn = this.packages.standIn(folder)
    this.#standIns.push(standIn)
    return standIn
  }

  /** The packages of the same workspace. */
  packagesOf({ root }: Package): Package[] {
    return [...new Set([root, ...(this.memo(packagesByRoot, this.#packs).get(root) ?? [])])]
  }

  /** The files of a workspace that are no source. */
  otherFiles({ root }: Package): string[] {
    const all = root.folder ? this.lister.allBelow(root.folder) : []
    return all.filter((path) => !isSource(path) && this.packageOf(path).root === root && !this.isInOutputFolder(path))
  }

  isInOutputFolder(path: string): boolean {
    return isInOutputFolder(path, this.packageOf(path).folder)
  }

  /** Whether a component whose facts have been read takes its template from the file. */
  isTemplateFile(path: string): boolean {
    return this.#templateFiles.has(path)
  }

  /** Why the file counts as build output or a copied library, if it does. */
  generatedBy(path: string): string | undefined {
    const previous = this.#sameIn(path)
    if (previous) return previous.generatedBy(path)
    if (!this.#generated.has(path)) {
      const { folder } = this.packageOf(path)
      this.#generated.set(path, folder ? generatedBy(path, this.read(path).text, folder) : undefined)
    }
    return this.#generated.get(path)
  }

  /** The text of the file that a specifier means. */
  textOf(specifier: string, from: string): string | undefined {
    this.#filesTaken++
    const path = this.options.isDetached
      ? undefined
      : (this.resolver.resolve(specifier, from) ?? resolve(dirname(from), specifier))
    if (path === undefined || this.read(path).refusal) return undefined
    this.#templateFiles.add(path)
    return this.read(path).text
  }

  get paths(): ReadonlySet<string> {
    return this.#paths
  }

  /** Computes something about the project once for each key. */
  memo<Key, Value>(compute: (project: Project, key: Key) => Value, key: Key): Value {
    if (!this.#memos.has(compute)) this.#memos.set(compute, new Map())
    const values = this.#memos.get(compute) as Map<Key, Value>
    if (!values.has(key)) values.set(key, compute(this, key))
    return values.get(key) as Value
  }

  /** A path as reports give it. */
  shown(path: string): string {
    return toPosix(relative(this.options.cwd, path))
  }

  exists(path: string): boolean {
    return this.#paths.has(path) || !!statOf(path)
  }

  read(path: string): FileText {
    let file = this.#texts.get(path)
    if (!file) {
      const text = this.options.overlay?.get(path)
      this.#texts.set(
        path,
        (file = text === undefined ? (this.options.previous?.read(path) ?? readText(path)) : fileTextOf(text)),
      )
    }
    return file
  }

  /** All that has been read. */
  get texts(): ReadonlyMap<string, FileText> {
    return this.#texts
  }

  parse(path: string): SourceFile | SourceError {
    return getOrAdd(this.#files, path, () => this.#parse(path))
  }

  file(path: string | undefined): SourceFile | undefined {
    this.#filesTaken++
    const file = path === undefined ? undefined : this.parse(path)
    return file instanceof SourceError ? undefined : file
  }

  /** Frees a file's AST. Its facts stay. */
  release(path: string): void {
    if (this.#files.has(path) && path.endsWith('.vue')) this.facts(path)
    this.#files.delete(path)
  }

  /** Frees every AST. One that is needed again is parsed again. */
  releaseAll(): void {
    this.#files.clear()
    this.#textKept = 0
  }

  hasFacts(path: string): boolean {
    return this.#facts.has(path)
  }

  facts(path: string): FileFacts | undefined {
    this.#filesTaken++
    if (!this.#facts.has(path)) this.#facts.set(path, this.#factsOfText(path))
    return this.#facts.get(path)
  }

  #factsOfText(path: string): FileFacts | undefined {
    const version = this.#recorded(path)
    if (version.record.facts !== undefined) return version.record.facts ?? undefined
    const ahead = this.#isOverlaid(path) ? undefined : this.options.readAhead?.(path)
    if (ahead) for (const [specifier, isOwn] of ahead.ownModules) version.record.ownModules.set(specifier, isOwn)
    const facts = ahead?.facts ?? this.#readFacts(path)
    if (facts?.readsOtherFile) return facts
    version.record.facts = facts ?? null
    version.hasGrown = true
    return facts
  }

  /** Missing where the facts rest on another file, or where there are none. */
  recordOf(path: string): TextRecord | undefined {
    return this.facts(path)?.readsOtherFile === false ? this.#recorded(path).record : undefined
  }

  /**
   * Answers a question about one file from its tree, once for each text. The key has to spell the whole question, and the
   * answer has to be plain data. One that took another file is not kept. Gives nothing for a file that does not parse.
   */
  ask<Answer>(
    path: string,
    key: string,
    read: (file: SourceFile, context: SummaryContext) => Answer,
  ): Answer | undefined {
    const version = this.#recorded(path)
    const { answers, facts } = version.record
    this.#filesTaken++
    if (answers.has(key)) return answers.get(key) as Answer
    const file = facts === null ? undefined : this.file(path)
    if (!file) return undefined
    const filesTaken = this.#filesTaken
    this.counters.add('questions')
    const answer = read(file, this.#contextFor(path))
    if (this.#filesTaken > filesTaken) return answer
    answers.set(key, answer)
    version.hasGrown = true
    return answer
  }

  #recorded(path: string): RecordedText {
    return this.records.of(path, this.read(path).text, this)
  }

  isOwnModule(specifier: string, from: string): boolean {
    return !!this.resolver.resolve(specifier, from)
  }

  #contextFor(path: string): SummaryContext {
    const { ownModules } = this.#recorded(path).record
    return {
      isOwnModule: (source) => getOrAdd(ownModules, source, () => this.isOwnModule(source, path)),
      textOf: (source) => this.textOf(source, path),
    }
  }

  /** The previous project, if the file has the same text there. */
  #sameIn(path: string): Project | undefined {
    return this.options.overlay?.has(path) ? undefined : this.options.previous
  }

  #isOverlaid(path: string): boolean {
    const { overlay, previous } = this.options
    return !!overlay?.has(path) || (!!previous && previous.#isOverlaid(path))
  }

  #readFacts(path: string): FileFacts | undefined {
    // Only a component is likely to be needed again as a tree.
    const keepsTree = path.endsWith('.vue') && !this.options.overlay?.has(path) && this.#textKept < MAX_TEXT_KEPT
    const file = this.#files.get(path) ?? (keepsTree ? this.parse(path) : this.#parse(path))
    if (file instanceof SourceError) return undefined
    if (keepsTree) this.#textKept += file.text.length
    this.counters.add('facts')
    return readFacts(file, { ...this.#contextFor(path), isSpec: this.isSpec(path), signals: this.signals })
  }

  /** Gives nothing for a file that does not parse. */
  links(path: string): readonly Link[] | undefined {
    if (!this.options.isForCheck) return this.facts(path)?.links
    if (!this.#links.has(path)) {
      const file = this.#files.get(path) ?? this.#parse(path)
      // The template of a `<script setup>` block uses imports too.
      this.#links.set(
        path,
        file instanceof SourceError ? undefined : file.setupScript ? this.facts(path)?.links : scriptLinks(file),
      )
    }
    return this.#links.get(path)
  }

  isSpec(path: string): boolean {
    return getOrAdd(
      this.#specs,
      path,
      () => this.#sameIn(path)?.isSpec(path) ?? (this.isNamedAsSpec(path) || this.#namesSpecLibrary(path)),
    )
  }

  isNamedAsSpec(path: string): boolean {
    return isSpecPath(path, this.packageOf(path).folder)
  }

  #namesSpecLibrary(path: string): boolean {
    return (
      !path.endsWith('.vue') &&
      spellsSpecLibrary(this.read(path).text) &&
      (this.ask(path, 'spec', namesSpecLibrary) ?? true)
    )
  }

  /** The files of a workspace that its authors wrote. */
  sources({ root }: Package, kind: SourceKind = 'source'): readonly string[] {
    return getOrAdd(this.#sources, root, () => {
      const own = (this.#byWorkspace.get(root) ?? []).filter((path) => !this.generatedBy(path))
      return { source: own.filter((path) => !this.isSpec(path)), spec: own.filter((path) => this.isSpec(path)) }
    })[kind]
  }

  /** Picks the files that are worth parsing for a word. A comment counts here, so this never decides anything. */
  filesContaining(pack: Package, word: string, kind: SourceKind = 'source'): readonly string[] {
    return this.memo(searchIn, this.sources(pack, kind)).filesContaining(word)
  }

  #parse(path: string): SourceFile | SourceError {
    const { text, refusal } = this.read(path)
    if (refusal && (!text || refusal.code === 'file-too-large')) return refusal
    this.counters.add('parses')
    try {
      return parseFile(path, text, this.options.isForCheck && !/<script[^>]*\ssetup/.test(text))
    } catch (error) {
      if (error instanceof SourceError) return error
      throw error
    }
  }
}
