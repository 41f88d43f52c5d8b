// What a project's files say: their trees, their facts, and the answers to later questions.
import { dirname, resolve } from 'node:path'
import type { SummaryContext } from '../facts/follow/summaries.js'
import { scriptLinks, type Link } from '../facts/links.js'
import { readFacts, type FileFacts } from '../facts/read-facts.js'
import { SignalTable } from '../facts/signal.js'
import { SourceError } from '../source/errors.js'
import { mayHaveSetupBlock, parseFile, type SourceFile } from '../source/file.js'
import { deepFreeze, getOrAdd } from '../syntax/collections.js'
import { Counters } from './counters.js'
import type { Package } from './packages/packages.js'
import { ProjectFiles, type FileSettings } from './project-files.js'
import { namesSpecLibrary, spellsSpecLibrary } from './spec-files.js'
import { TextRecords, type RecordedText, type RecordStore, type TextRecord } from './text-records.js'
import { TextSearch } from './text-search.js'
import type { Trust } from './trust.js'

export type SourceKind = 'source' | 'spec'

export interface ProjectSettings extends FileSettings {
  previous?: Project
  trust?: Trust
  /** Only the scripts and their links will be asked for, and no specs. */
  isForCheck?: boolean
  /** What to look for while reading facts. */
  signals?: SignalTable
  /** Gives the record of a file if another thread has already read its facts, from the text with this stamp. */
  readAhead?(path: string, stamp: string | undefined): TextRecord | undefined
  store?: RecordStore
  /** Shows any code that changes facts, and makes each later walk over them slow. */
  freezesFacts?: boolean
}

/** The trees of this many characters are kept for their conversion. Others are parsed again when their turn comes. */
const MAX_TEXT_KEPT = 6_000_000

const searchIn = (project: Project, paths: readonly string[]): TextSearch =>
  new TextSearch(paths, (path) => project.read(path))

/** The files around the ones to convert. Each is read, parsed and indexed only when asked for. */
export class Project extends ProjectFiles {
  readonly records: TextRecords
  /** The project as it is on disk. */
  readonly original: Project
  readonly signals: SignalTable
  readonly counters: Counters
  readonly #templateFiles = new Set<string>()
  readonly #files = new Map<string, SourceFile | SourceError>()
  readonly #facts = new Map<string, FileFacts | undefined>()
  readonly #links = new Map<string, readonly Link[] | undefined>()
  readonly #specs = new Map<string, boolean>()
  readonly #sources = new Map<Package, Record<SourceKind, string[]>>()
  readonly #memos = new Map<unknown, Map<unknown, unknown>>()
  #textKept = 0
  /** Tells `ask()` whether an answer went beyond its file. */
  #filesTaken = 0

  constructor(override readonly options: ProjectSettings) {
    super(options)
    this.original = options.previous?.original ?? this
    this.signals = options.signals ?? new SignalTable([])
    this.counters = options.previous?.counters ?? new Counters()
    this.records = options.previous?.records ?? new TextRecords(options.store)
  }

  /** The same files, with other texts for some of them. */
  withTexts(texts: ReadonlyMap<string, string>, wayBack: ProjectSettings['wayBack']): Project {
    const project = new Project({ ...this.options, overlay: texts, previous: this, wayBack })
    project.includeAllOf(this)
    return project
  }

  /** Whether a component whose facts have been read takes its template from the file. */
  isTemplateFile(path: string): boolean {
    return this.#templateFiles.has(path)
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

  /** Computes something about the project once for each key. */
  memo<Key, Value>(compute: (project: Project, key: Key) => Value, key: Key): Value {
    const values = getOrAdd(this.#memos, compute, () => new Map()) as Map<Key, Value>
    return getOrAdd(values, key, () => compute(this, key))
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
    const facts = getOrAdd(this.#facts, path, () => this.#factsOfText(path))
    return this.options.freezesFacts ? deepFreeze(facts) : facts
  }

  #factsOfText(path: string): FileFacts | undefined {
    const version = this.#recorded(path)
    if (version.record.facts !== undefined) return version.record.facts ?? undefined
    const ahead = this.isOverlaid(path) ? undefined : this.options.readAhead?.(path, this.read(path).stamp)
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

  #contextFor(path: string): SummaryContext {
    const { ownModules } = this.#recorded(path).record
    return {
      isOwnModule: (source) => getOrAdd(ownModules, source, () => this.isOwnModule(source, path)),
      textOf: (source) => this.textOf(source, path),
    }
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
    const previous = this.options.overlay?.has(path) ? undefined : this.options.previous
    return getOrAdd(
      this.#specs,
      path,
      () => previous?.isSpec(path) ?? (this.isNamedAsSpec(path) || this.#namesSpecLibrary(path)),
    )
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
      const own = this.writtenIn(root)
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
      return parseFile(path, text, this.options.isForCheck && !mayHaveSetupBlock(text))
    } catch (error) {
      if (error instanceof SourceError) return error
      throw error
    }
  }
}
