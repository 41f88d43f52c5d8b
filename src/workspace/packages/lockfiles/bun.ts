import { asList, asText, dig, entriesOf, parseJsonc } from '../../data-files.js'
import { splitName } from '../ranges.js'
import { asLockData, exactVersion, indexCopies, type Lockfile } from './lockfile.js'

export function bunLock(text: string): Lockfile {
  const { workspaces, packages } = asLockData(parseJsonc(text))
  /** An entry starts with `name@version` or `name@workspace:path`. */
  const identify = (entry: unknown): [name: string, version: string | undefined] => {
    const [name, source = ''] = splitName(asText(asList(entry)[0]) ?? '')
    const path = /^workspace:(.*)/.exec(source)?.[1]
    return [name, exactVersion(path === undefined ? source : dig(workspaces, path, 'version'))]
  }
  return {
    lists: (path) => dig(workspaces, path) !== undefined,
    chosen(name, importer) {
      // The bare name is the hoisted copy. A package of the workspace that needs another has it under its own name.
      const owner =
        importer.path === '.' ? undefined : (asText(dig(workspaces, importer.path, 'name')) ?? importer.name)
      const own = owner === undefined ? undefined : dig(packages, `${owner}/${name}`)
      return identify(own ?? dig(packages, name))[1]
    },
    copies: indexCopies(() => entriesOf(packages).map(([, entry]) => identify(entry))),
  }
}
