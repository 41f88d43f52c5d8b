import { dirname, join, relative } from 'node:path'
import { getOrAdd } from '../../syntax/collections.js'
import { statOf } from '../paths.js'
import { isAtLeast, type Version } from '../versions/capabilities.js'
import { Dependencies } from './dependencies.js'
import { Installed } from './installed.js'
import { declaredIn, readManifest, type Manifest, type UnreadableManifest } from './manifest.js'
import { isInRange, VersionRequest } from './ranges.js'

/** A folder with a `package.json`, or the folder that stands in for one. */
export class Package {
  readonly dependencies: Dependencies
  readonly #copies = new Map<string, Version[]>()

  constructor(
    readonly folder: string,
    readonly manifest: Manifest,
    installed: Installed,
    /** The workspace around it, whose dependencies it may use. */
    readonly workspace?: Package,
    /** Its own manifest or its workspace's, if that cannot be read. */
    readonly unreadable?: UnreadableManifest,
  ) {
    this.dependencies = new Dependencies(folder, manifest, installed, workspace?.dependencies)
  }

  /** The workspace, or the package itself if it is in none. */
  get root(): Package {
    return this.workspace ?? this
  }

  declaredRange(name: string): string | undefined {
    return declaredIn(this.manifest, name) ?? this.workspace?.declaredRange(name)
  }

  /** The installed version, else the locked one, else the lowest of the declared range. The range has to allow it. */
  versionOf(name: string): Version | undefined {
    return this.dependencies.resolve(name)?.version
  }

  /** The versions of a package that an install may hold, also those that only a dependency asks for. */
  copiesOf(name: string): Version[] {
    return getOrAdd(this.#copies, name, () => this.dependencies.copies(name))
  }

  /** The version of a library that the package itself asks for. */
  dependency(name: string): Version | undefined {
    return this.declaredRange(name) === undefined ? undefined : this.versionOf(name)
  }

  /** Whether the release in use is in the range. Where none is installed, locked or pinned, any that is allowed counts. */
  mayRun(name: string, range: string): boolean {
    const release = this.dependencies.resolve(name)?.release
    if (release !== undefined) return isInRange(release, range)
    return !!this.dependencies.requests(name)[0]?.overlaps(new VersionRequest(range))
  }

  /** Whether a library has the API of a version, also where the users of a published package bring their own. */
  canCountOn(name: string, major: number, minor: number): boolean {
    const version = this.dependency(name)
    if (!version || !isAtLeast(version, major, minor)) return false
    const promised = this.dependencies.promised(name)
    return !promised || isAtLeast(promised.lowest(), major, minor)
  }
}

const isWorkspace = ({ folder, manifest }: Package): boolean =>
  !!manifest.workspaces || ['pnpm-workspace.yaml', 'lerna.json'].some((name) => statOf(join(folder, name)))

export class Packages {
  /** What the user should know about the files that give versions. It grows as they are read. */
  readonly notices = new Set<string>()
  readonly #byFolder = new Map<string, Package | undefined>()
  readonly #workspaces = new Map<Package, Package | undefined>()
  readonly #installed = new Installed((path, text) => this.notices.add(`${this.nameOf(path)} ${text}`))

  constructor(readonly cwd: string) {}

  nearest(folder: string): Package | undefined {
    return getOrAdd(this.#byFolder, folder, () => this.#find(folder))
  }

  /** A package for files that have no `package.json`. */
  standIn(folder: string): Package {
    return new Package(folder, {}, this.#installed)
  }

  /** A path as messages give it. */
  nameOf(path: string): string {
    return relative(this.cwd, path).replaceAll('\\', '/')
  }

  #find(folder: string): Package | undefined {
    const outer = dirname(folder) === folder ? undefined : this.nearest(dirname(folder))
    const path = join(folder, 'package.json')
    if (!statOf(path)) return outer
    const workspace = outer && getOrAdd(this.#workspaces, outer, () => (isWorkspace(outer) ? outer : outer.workspace))
    const { manifest, unreadable = workspace?.unreadable } = readManifest(path)
    return new Package(folder, manifest, this.#installed, workspace, unreadable)
  }
}
