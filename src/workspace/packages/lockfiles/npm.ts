import { posix } from 'node:path'
import { asText, dig, entriesOf } from '../../data-files.js'
import { asLockData, exactVersion, indexCopies, type Lockfile } from './lockfile.js'

/** Version 1 of the format nests a package under the one that needs it. */
const nestedEntries = (parent: unknown): [string, unknown][] =>
  entriesOf(dig(parent, 'dependencies')).flatMap((entry) => [entry, ...nestedEntries(entry[1])])

function nestedLock(lock: unknown): Lockfile {
  const versionOf = (entry: unknown): string | undefined => exactVersion(dig(entry, 'version'))
  return {
    lists: () => false,
    chosen(name, importer) {
      const own = importer.path === '.' ? undefined : dig(lock, 'dependencies', importer.name ?? '')
      return versionOf(dig(own, 'dependencies', name) ?? dig(lock, 'dependencies', name))
    },
    copies: indexCopies(() => nestedEntries(lock).map(([name, entry]) => [name, versionOf(entry)])),
  }
}

/** Versions 2 and 3 list each package by the folder that it is installed in. */
function flatLock(packages: unknown): Lockfile {
  const versionOf = (entry: unknown): string | undefined =>
    exactVersion(dig(dig(entry, 'link') ? dig(packages, asText(dig(entry, 'resolved')) ?? '') : entry, 'version'))
  return {
    lists: (path) => dig(packages, path) !== undefined && !dig(packages, path, 'extraneous'),
    chosen(name, { path }) {
      for (let folder = path; ; folder = posix.dirname(folder)) {
        const entry = dig(packages, posix.join(folder, 'node_modules', name))
        if (entry !== undefined || folder === '.') return versionOf(entry)
      }
    },
    copies: indexCopies(() =>
      entriesOf(packages).map(([path, entry]) => [path.split('node_modules/').slice(1).at(-1) ?? '', versionOf(entry)]),
    ),
  }
}

export function npmLock(text: string): Lockfile {
  const lock = asLockData(JSON.parse(text))
  return lock.packages ? flatLock(lock.packages) : nestedLock(lock)
}
