// What the specifier of a dependency says about its version.
import type Range from 'semver/classes/range.js'
import type MinVersion from 'semver/ranges/min-version.js'
import { load } from '../../syntax/load.js'
import { parseVersion, type Version } from '../versions/capabilities.js'

/** `2.7.16` or `3.6.0-beta.1`. */
export const isExact = (text: string): boolean => /^\d+\.\d+\.\d+([-+][\w.+-]+)?$/.test(text)

/** Splits `@scope/name@rest`. */
export function splitName(text: string): [name: string, rest: string | undefined] {
  const at = text.indexOf('@', 1)
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)]
}

const decoded = (text: string): string =>
  text.replace(/%([0-7][\da-f])/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))

/** Takes off Yarn's `patch:`, and the `npm:` before a range. An alias becomes `name@range`. */
export function unwrapped(specifier: string): string {
  if (specifier.startsWith('patch:')) {
    const [source = ''] = specifier.slice('patch:'.length).split('#')
    return unwrapped(decoded(splitName(source)[1] ?? ''))
  }
  return specifier.replace(/^npm:/, '').replace(/::.*/, '').trim()
}

/** A tag, a path or a URL is no range. */
function parseRange(text: string): Range | undefined {
  const SemverRange = load('semver/classes/range.js') as typeof Range
  try {
    return new SemverRange(text, { includePrerelease: true, loose: true })
  } catch {
    return undefined
  }
}

export const isInRange = (release: string, range: string): boolean => !!parseRange(range)?.test(release)

/** A request for a package, with any catalog already looked up. */
export class VersionRequest {
  /** The package behind an alias. */
  readonly alias: string | undefined
  /** Empty where the specifier rules nothing out. */
  readonly range: string
  /** The version that a git tag, the name of a tarball or a `workspace:` range spells. It is only a last resort. */
  readonly #hint: string | undefined

  constructor(readonly specifier: string) {
    const plain = unwrapped(specifier)
    const [, alias, aliased] = /^((?:@[\w.-]+\/)?[\w.-]+)@([^:]*)$/.exec(plain) ?? []
    const range = aliased ?? plain
    const isPlace = /[:/#]|\.tgz$/.test(range)
    this.alias = alias ?? (specifier.startsWith('npm:@') ? plain : undefined)
    this.range = isPlace || !/^[\s<>=^~v]*\d/.test(range) ? '' : range
    this.#hint = isPlace
      ? /(?:^workspace:|#semver:|#v?|-)([\^~]?\d+\.\d+(?:\.\d+)?)(?:\.tgz)?$/.exec(range)?.[1]
      : undefined
  }

  get isExact(): boolean {
    return isExact(this.range)
  }

  allows(version: string): boolean {
    if (!this.range || this.range === version) return true
    // A prerelease has the API of its release.
    const release = version.replace(/[-+].*/, '')
    if (this.isExact) return this.range.replace(/[-+].*/, '') === release
    const range = parseRange(this.range)
    return !range || range.test(version) || range.test(release)
  }

  overlaps(other: VersionRequest): boolean {
    const [own, others] = [this, other].map(({ range }) => (range ? parseRange(range) : undefined))
    return !!own && !!others && own.intersects(others)
  }

  /** The lowest version that it allows, of one major if that is given. */
  lowest(major?: number): Version | undefined {
    const spelled = this.isExact ? this.range : this.#hint
    const version = spelled === undefined ? this.#lowestOfRange(major) : parseVersion(spelled)
    return major === undefined || version?.major === major ? version : undefined
  }

  #lowestOfRange(major: number | undefined): Version | undefined {
    const range = this.range ? parseRange(this.range) : undefined
    if (!range) return undefined
    const minVersion = load('semver/ranges/min-version.js') as typeof MinVersion
    const bounds = major === undefined ? '' : `>=${major}.0.0-0 <${major + 1}.0.0-0`
    const [lowest] = range.set
      .flatMap((comparators) => minVersion(`${comparators.join(' ')} ${bounds}`, range.options) ?? [])
      .sort((a, b) => a.compare(b))
    return lowest && { major: lowest.major, minor: lowest.minor }
  }
}
