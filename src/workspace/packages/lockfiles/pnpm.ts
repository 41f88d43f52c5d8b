import { asText, dig, entriesOf, parseYaml } from '../../data-files.js'
import { asLockData, exactVersion, indexCopies, type Lockfile } from './lockfile.js'

const FIELDS = ['dependencies', 'devDependencies', 'optionalDependencies']

/** `1.0.0`, or with a name: `/name/1.0.0` up to version 5 of the format, `/name@1.0.0` in 6, and `name@1.0.0` since. */
const REFERENCE = /^(?:\/?([^:]+?)[@/])??(\d+\.\d+\.\d+[^_/]*)(?:_.*)?$/

/** The versions of its peers follow in brackets, or after `_` up to version 5. */
const withoutPeers = (reference: string): string => reference.replace(/\(.*/, '')

export function pnpmLock(text: string): Lockfile {
  // A document before the project's holds pnpm itself and its plugins.
  const lock = asLockData(parseYaml(text).at(-1) ?? {})
  const importers = lock.importers ?? { '.': lock }
  /** A package from git, a tarball or another registry spells out its version. */
  const spelled = (key: string): string | undefined => exactVersion(dig(lock.packages, key, 'version'))
  return {
    lists: (path) => dig(importers, path) !== undefined,
    chosen(name, { path }) {
      const entry = FIELDS.map((field) => dig(importers, path, field, name)).find(Boolean)
      const reference = withoutPeers(asText(dig(entry, 'version') ?? entry) ?? '')
      return spelled(reference) ?? spelled(`${name}@${reference}`) ?? REFERENCE.exec(reference)?.[2]
    },
    copies: indexCopies(() =>
      entriesOf(lock.packages).map(([key, entry]) => {
        const [, name = '', version] = REFERENCE.exec(withoutPeers(key)) ?? []
        return [asText(dig(entry, 'name')) ?? name, spelled(key) ?? version]
      }),
    ),
  }
}
