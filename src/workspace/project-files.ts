// Which files and packages a project has, and their texts.
import { basename, dirname, relative } from 'node:path'
import type { Loc } from '../findings/evidence.js'
import { fileTextOf, type FileText } from '../source/encoding.js'
import { groupBy } from '../syntax/collections.js'
import { generatedBy, isInOutputFolder } from './build-output.js'
import { readText } from './files.js'
import { FileLister } from './lister.js'
import { Packages, type Package } from './packages/packages.js'
import { gitRootOf, isInside, isSource, statOf, toPosix } from './paths.js'
import type { Alias } from './resolve/aliases.js'
import { Resolver } from './resolve/resolver.js'
import { isSpecPath } from './spec-files.js'

export interface FileSettings {
  cwd: string
  aliases?: readonly Alias[]
  /** Texts that stand in for what is on disk. */
  overlay?: ReadonlyMap<string, string>
  /** The same project without the overlay. What it knows of the other files still holds. */
  previous?: ProjectFiles
  /** Turns an offset in the overlay into one in the previous text. */
  wayBack?(place: Loc): number
  /** The overlay is all there is: nothing is read from disk. */
  isDetached?: boolean
}

export class ProjectFiles {
  /** All overlays of a project share them, so a run parses each lockfile once. */
  readonly packages: Packages
  readonly lister: FileLister
  readonly resolver: Resolver
  readonly #paths = new Set<string>()
  readonly #packs = new Set<Package>()
  #packsByRoot: Map<Package, Package[]> | undefined
  readonly #byWorkspace = new Map<Package, string[]>()
  readonly #generated = new Map<string, string | undefined>()
  readonly #standIns: Package[] = []
  readonly #texts = new Map<string, FileText>()

  constructor(readonly options: FileSettings) {
    const { previous, overlay } = options
    this.packages = previous?.packages ?? new Packages(options.cwd)
    this.lister = previous?.lister ?? new FileLister((folder) => this.packages.nearest(folder)?.folder)
    this.resolver = new Resolver(
      {
        packageOf: (path) => this.packageOf(path),
        packages: () => [...this.#packs],
        isKnown: (path) => this.#paths.has(path),
        aliases: options.aliases ?? [],
      },
      previous && {
        resolver: previous.resolver,
        added: [...(overlay?.keys() ?? [])].filter((path) => !previous.paths.has(path)),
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

  /** Adds all that another project has. */
  protected includeAllOf(other: ProjectFiles): void {
    for (const { folder } of other.#standIns) if (folder) this.treatAsRoot(folder)
    this.include([...other.#paths])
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
    return [...new Set([root, ...((this.#packsByRoot ??= groupBy(this.#packs, (pack) => pack.root)).get(root) ?? [])])]
  }

  /** The files of a workspace that are no source. */
  otherFiles({ root }: Package): string[] {
    const all = root.folder ? this.lister.allBelow(root.folder) : []
    return all.filter((path) => !isSource(path) && this.packageOf(path).root === root && !this.isInOutputFolder(path))
  }

  isInOutputFolder(path: string): boolean {
    return isInOutputFolder(path, this.packageOf(path).folder)
  }

  /** Why the file counts as build output or a copied library, if it does. */
  generatedBy(path: string): string | undefined {
    const previous = this.options.overlay?.has(path) ? undefined : this.options.previous
    if (previous) return previous.generatedBy(path)
    if (!this.#generated.has(path)) {
      const { folder } = this.packageOf(path)
      this.#generated.set(path, folder ? generatedBy(path, this.read(path).text, folder) : undefined)
    }
    return this.#generated.get(path)
  }

  get paths(): ReadonlySet<string> {
    return this.#paths
  }

  /** The files of a workspace that its authors wrote, specs included. */
  protected writtenIn(root: Package): string[] {
    return (this.#byWorkspace.get(root) ?? []).filter((path) => !this.generatedBy(path))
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

  isOwnModule(specifier: string, from: string): boolean {
    return !!this.resolver.resolve(specifier, from)
  }

  isNamedAsSpec(path: string): boolean {
    return isSpecPath(path, this.packageOf(path).folder)
  }

  /** Whether its text is another than that on disk. */
  protected isOverlaid(path: string): boolean {
    return !!this.options.overlay?.has(path) || !!this.options.previous?.isOverlaid(path)
  }
}
