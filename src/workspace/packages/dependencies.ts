// Which version of a dependency a package runs on.
import { join } from 'node:path'
import { getOrAdd } from '../../syntax/collections.js'
import { asText } from '../data-files.js'
import { parseVersion, type Version } from '../versions/capabilities.js'
import { InstallRoot } from './install-root.js'
import type { Installed } from './installed.js'
import { declaredIn, promisedIn, type Manifest } from './manifest.js'
import { overrideFor } from './overrides.js'
import { VersionRequest } from './ranges.js'

export interface Resolution {
  version: Version
  /** The exact version. Missing where nothing but a range is known. */
  release?: string
  source: 'the installed package' | 'the lockfile' | 'package.json'
}

export const VUE_MAJORS = [2, 3]

function resolution(text: string | undefined, source: Resolution['source']): Resolution | undefined {
  const version = text === undefined ? undefined : parseVersion(text)
  return version && { version, release: text, source }
}

/** A range that allows both majors of Vue says nothing. */
function lowestOf(name: string, request: VersionRequest): Version | undefined {
  if (name !== 'vue') return request.lowest()
  const [only, other] = VUE_MAJORS.flatMap((major) => request.lowest(major) ?? [])
  return other ? undefined : only
}

/** The dependencies of one package. */
export class Dependencies {
  readonly #own: InstallRoot
  /** The package's own folder, and then each workspace around it. */
  readonly #roots: InstallRoot[]
  readonly #resolutions = new Map<string, Resolution | undefined>()

  constructor(
    readonly folder: string,
    readonly manifest: Manifest,
    readonly installed: Installed,
    readonly workspace: Dependencies | undefined,
  ) {
    this.#own = new InstallRoot(folder, manifest, installed.warn)
    this.#roots = [this.#own, ...(workspace ? workspace.#roots : [])]
  }

  resolve(name: string): Resolution | undefined {
    return getOrAdd(this.#resolutions, name, () => {
      const declarer = this.#declarerOf(name)
      return declarer && declarer !== this ? this.#inherit(name, declarer) : this.#resolveOwn(name)
    })
  }

  /** What is asked for: an override, and then the declared range. Which of them holds depends on the package manager. */
  requests(name: string): VersionRequest[] {
    const declarer = this.#declarerOf(name)
    if (declarer && declarer !== this) return declarer.requests(name)
    const declared = this.#request(name, declaredIn(this.manifest, name))
    return [this.#request(name, this.#override(name, declared)), declared].filter((request) => !!request)
  }

  /** What a published package lets its users bring. */
  promised(name: string): VersionRequest | undefined {
    return this.#request(name, promisedIn(this.manifest, name))
  }

  /** The versions of a package that an install may hold, also those that only a dependency asks for. */
  copies(name: string): Version[] {
    const root = this.#roots.find(({ hasLockfile }) => hasLockfile)
    const locked = root?.copies(name) ?? []
    return [
      this.installed.find(name, this.folder)?.version,
      ...(locked.length && root?.installs(this.folder) ? locked : []),
    ].flatMap((version) => parseVersion(version ?? '') ?? [])
  }

  #declarerOf(name: string): Dependencies | undefined {
    if (declaredIn(this.manifest, name) !== undefined) return this
    return this.workspace && this.workspace.#declarerOf(name)
  }

  #request(name: string, specifier: string | undefined): VersionRequest | undefined {
    if (specifier === undefined) return undefined
    const catalog = /^catalog:(.*)/.exec(specifier)?.[1]
    const entries = catalog === undefined ? [] : this.#roots.map((root) => root.catalogEntry(name, catalog))
    return new VersionRequest(entries.find(Boolean) ?? specifier)
  }

  /** Only the overrides of the folder that is installed in count, and not those of a workspace's member. */
  #override(name: string, declared: VersionRequest | undefined): string | undefined {
    for (const [index, root] of this.#roots.entries()) {
      const specifier = overrideFor(root.overridesOf(name), this.manifest.name, declared)
      if (specifier === undefined || !root.installs(this.folder)) continue
      if (root.hasLockfile || !this.#roots[index + 1]?.installs(root.folder)) return specifier
    }
    return undefined
  }

  #resolveOwn(name: string): Resolution | undefined {
    const requests = this.requests(name)
    const [first] = requests
    const copy = this.installed.find(name, this.folder)
    const isAllowed = (version: string): boolean =>
      !requests.length || requests.some((request) => request.allows(version))
    const installed =
      copy?.version && isAllowed(copy.version) ? resolution(copy.version, 'the installed package') : undefined
    // A package with a lockfile is installed by itself, so a copy further up is another project's.
    const isFurtherUp = (root: InstallRoot): boolean => !!copy && copy.folder.length < root.folder.length
    if (installed && !this.#roots.some((root) => isFurtherUp(root) && root.hasLockfile)) return installed
    // An exact version needs no lockfile, which can be large.
    const isPinned = !!first && requests.every(({ isExact, range }) => isExact && range === first.range)
    const found = (isPinned ? undefined : this.#locked(name, requests, isAllowed)) ?? installed
    const lowest = found || !first ? undefined : lowestOf(name, first)
    return (
      found ?? (lowest && { version: lowest, release: isPinned ? first?.range : undefined, source: 'package.json' })
    )
  }

  /** The workspace's version, unless something that the package needs has brought another. */
  #inherit(name: string, declarer: Dependencies): Resolution | undefined {
    const copy = this.installed.find(name, this.folder)
    if (copy?.version && copy.folder.length > declarer.folder.length)
      return resolution(copy.version, 'the installed package')
    const inherited = declarer.resolve(name)
    const mayDiffer = inherited?.source === 'the lockfile' || this.#own.hasLockfile
    return (mayDiffer ? this.#locked(name, [], () => true) : undefined) ?? inherited
  }

  #locked(
    name: string,
    requests: readonly VersionRequest[],
    isAllowed: (version: string) => boolean,
  ): Resolution | undefined {
    const importer = { name: asText(this.manifest.name), specifiers: requests.map(({ specifier }) => specifier) }
    for (const root of this.#roots) {
      const found = root.locked(name, this.folder, importer).filter(({ version }) => isAllowed(version))
      const versions = found.flatMap(({ version }) => parseVersion(version) ?? []).sort((a, b) => a.minor - b.minor)
      const [lowest] = versions
      if (!lowest) continue
      const isOneMajor = versions.every(({ major }) => major === lowest.major)
      if (name === 'vue' && (!isOneMajor || versions.some(({ minor }) => minor !== lowest.minor))) {
        const list = found.map(({ file, version }) => `${version} in ${file}`).join(', ')
        root.warn(
          join(root.folder, 'package.json'),
          `has lockfiles that disagree on Vue (${list}), so ${isOneMajor ? 'the lowest' : 'none'} is taken. Remove those that are not in use, or set "packageManager".`,
        )
      }
      const release = found.find(({ version }) => parseVersion(version)?.minor === lowest.minor)?.version
      return isOneMajor ? { version: lowest, release, source: 'the lockfile' } : undefined
    }
    return undefined
  }
}
