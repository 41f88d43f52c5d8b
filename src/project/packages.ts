import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { causeOf, UsageError } from '../source/errors.js'
import { getOrAdd } from '../syntax/collections.js'
import { parseVersion, type Version } from './capabilities.js'
import { catalogRange, lockfileIn, NO_LOCKFILE, type Lockfile } from './lockfiles.js'

type Dependencies = Record<string, string>

export interface Manifest {
  name?: string
  version?: string
  private?: boolean
  type?: string
  main?: string
  module?: string
  source?: string
  exports?: unknown
  imports?: Record<string, unknown>
  workspaces?: unknown
  dependencies?: Dependencies
  devDependencies?: Dependencies
  peerDependencies?: Dependencies
  'vue-setupify'?: unknown
}

export function readJson(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, ''))
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${causeOf(error)}.`)
  }
}

export function* foldersUpFrom(folder: string): Generator<string> {
  for (let current = folder, previous = ''; current !== previous; previous = current, current = dirname(current))
    yield current
}

/** A folder with a `package.json`, or the folder that stands in for one. */
export class Package {
  readonly #versions = new Map<string, Version | undefined>()
  readonly #copies = new Map<string, Version[]>()
  #lockfile: Lockfile | undefined

  constructor(
    readonly folder: string,
    readonly manifest: Manifest,
    /** The workspace around it, whose dependencies it may use. */
    readonly workspace?: Package,
  ) {}

  /** The workspace, or the package itself if it is in none. */
  get root(): Package {
    return this.workspace ?? this
  }

  declaredRange(name: string): string | undefined {
    const { dependencies, devDependencies, peerDependencies } = this.manifest
    const range = dependencies?.[name] ?? devDependencies?.[name] ?? peerDependencies?.[name]
    return range === undefined ? this.workspace?.declaredRange(name) : String(range)
  }

  /** The installed version, else the locked one, else the lowest that the declared range allows. */
  versionOf(name: string): Version | undefined {
    if (!this.#versions.has(name))
      this.#versions.set(name, this.#installed(name) ?? this.#locked(name) ?? this.#lowest(name))
    return this.#versions.get(name)
  }

  /** Where `versionOf` has its answer from. */
  versionSource(name: string): string | undefined {
    if (this.#installed(name)) return 'the installed package'
    return this.#locked(name) ? 'the lockfile' : this.#lowest(name) && 'package.json'
  }

  /** The versions of a package that an install may hold, also those that only a dependency asks for. */
  copiesOf(name: string): Version[] {
    return getOrAdd(this.#copies, name, () => {
      const locked = this.#readLockfile().copies(name).map(parseVersion)
      return [this.#installed(name), ...locked].filter((version) => version !== undefined)
    })
  }

  #readLockfile(): Lockfile {
    const { root } = this
    return (root.#lockfile ??= root.folder ? lockfileIn(root.folder) : NO_LOCKFILE)
  }

  #locked(name: string): Version | undefined {
    const range = this.declaredRange(name)
    // An exact version needs no lockfile, which can be large.
    if (/^\d+\.\d+\.\d+$/.test(range ?? '')) return undefined
    return parseVersion(this.#readLockfile().chosen(name, range, this.folder) ?? '')
  }

  /** A range that allows several majors says nothing. */
  #lowest(name: string): Version | undefined {
    const declared = this.declaredRange(name) ?? ''
    const { folder, manifest } = this.root
    const range = declared.startsWith('catalog:')
      ? catalogRange(folder, manifest, name, declared.slice('catalog:'.length))
      : declared
    const versions = (range ?? '').split('||').flatMap((part) => parseVersion(part) ?? [])
    const isOpen = name === 'vue' && /^>=?\s*2[^<]*$/.test(range ?? '')
    return isOpen || (name === 'vue' && new Set(versions.map(({ major }) => major)).size > 1) ? undefined : versions[0]
  }

  /** The version of a library that the package itself asks for. */
  dependency(name: string): Version | undefined {
    return this.declaredRange(name) === undefined ? undefined : this.versionOf(name)
  }

  #installed(name: string): Version | undefined {
    if (!this.folder) return undefined
    for (const folder of foldersUpFrom(this.folder)) {
      const path = join(folder, 'node_modules', name, 'package.json')
      if (existsSync(path)) return parseVersion((readJson(path) as Manifest).version ?? '')
    }
    return undefined
  }
}

const isWorkspace = ({ folder, manifest }: Package): boolean =>
  !!manifest.workspaces || ['pnpm-workspace.yaml', 'lerna.json'].some((name) => existsSync(join(folder, name)))

export class Packages {
  readonly #byFolder = new Map<string, Package | undefined>()

  nearest(folder: string): Package | undefined {
    if (!this.#byFolder.has(folder)) this.#byFolder.set(folder, this.#find(folder))
    return this.#byFolder.get(folder)
  }

  #find(folder: string): Package | undefined {
    const above = (): Package | undefined => (dirname(folder) === folder ? undefined : this.nearest(dirname(folder)))
    const path = join(folder, 'package.json')
    if (!existsSync(path)) return above()
    const outer = above()
    return new Package(
      folder,
      (readJson(path) ?? {}) as Manifest,
      outer && isWorkspace(outer) ? outer : outer?.workspace,
    )
  }
}
