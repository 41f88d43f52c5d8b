import type * as Parsers from '@yarnpkg/parsers'
import { load } from '../../../syntax/load.js'
import { dig, entriesOf } from '../../data-files.js'
import { splitName, unwrapped } from '../ranges.js'
import { exactVersion, indexCopies, type Lockfile } from './lockfile.js'

/** What Yarn records for a package of the workspace. */
const NO_VERSION = '0.0.0-use.local'

function parse(text: string): unknown {
  const { parseSyml } = load('@yarnpkg/parsers') as typeof Parsers
  // The parser knows Yarn 1's format by its header, which Yarn 1 itself can do without.
  return parseSyml(/^ +version ["\d]/m.test(text) ? `# yarn lockfile v1\n${text}` : text)
}

/** Both formats give a version for each request, whoever makes it. */
export function yarnLock(text: string): Lockfile {
  const requests = entriesOf(parse(text)).flatMap(([key, entry]) => {
    const version = exactVersion(dig(entry, 'version'))
    return key.split(/, */).map((request) => {
      const [name, specifier = ''] = splitName(request)
      return { name, specifier: unwrapped(specifier), version: version === NO_VERSION ? undefined : version }
    })
  })
  const versions = new Map(requests.map(({ name, specifier, version }) => [`${name}@${specifier}`, version]))
  const specifiers = new Set(requests.map(({ specifier }) => specifier))
  const copies = indexCopies(() => requests.map(({ name, version }) => [name, version]))
  return {
    lists: (path) => specifiers.has(`workspace:${path}`),
    chosen(name, importer) {
      if (importer.specifiers.length)
        return importer.specifiers.map((specifier) => versions.get(`${name}@${unwrapped(specifier)}`)).find(Boolean)
      const [only, other] = copies(name)
      return other ? undefined : only
    },
    copies,
  }
}
