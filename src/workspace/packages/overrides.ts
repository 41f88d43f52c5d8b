// `overrides` and `resolutions`, which force a version on a dependency whatever range asks for it.
import { asText, dig, entriesOf } from '../data-files.js'
import { declaredIn, type Manifest } from './manifest.js'
import { VersionRequest, splitName, unwrapped } from './ranges.js'

export interface Override {
  name: string
  /** It only holds for the dependency of this package. */
  parent: string | undefined
  /** It only holds for requests in this range. */
  selector: string | undefined
  specifier: string
}

/** Yarn has `parent/name`, and pnpm `parent>name`. Each of the two may have a range. */
const KEY =
  /^(?:\*\*\/)?(?:((?:@[^/@]+\/)?[^/@>]+)(?:@[^/]*?[^/ |@])?(?:\/\*\*\/|\/|>))?((?:@[^/@]+\/)?[^/@>]+(?:@.*)?)$/

function overridesIn(table: unknown, outer?: string): Override[] {
  return entriesOf(table).flatMap(([key, value]) => {
    const [, parent = outer, target = ''] = (key.includes('@patch:') ? [key, undefined, key] : KEY.exec(key)) ?? []
    const [name, selector] = splitName(target)
    // npm nests the overrides for a package's dependencies, with its own under `.`.
    const specifier = asText(dig(value, '.') ?? value)
    const nested = outer === undefined ? overridesIn(value, name) : []
    return specifier === undefined || specifier === '-' ? nested : [{ name, parent, selector, specifier }, ...nested]
  })
}

/** `settings` is the content of `pnpm-workspace.yaml`. */
export function readOverrides(manifest: Manifest, settings: unknown): Override[] {
  const tables = [
    dig(settings, 'overrides'),
    dig(manifest, 'pnpm', 'overrides'),
    dig(manifest, 'overrides'),
    dig(manifest, 'resolutions'),
  ]
  return tables
    .flatMap((table) => overridesIn(table))
    .flatMap((override) => {
      // `$vue` stands for the range that the root declares.
      const { specifier: given } = override
      const specifier = given.startsWith('$') ? declaredIn(manifest, given.slice(1)) : given
      return specifier === undefined ? [] : [{ ...override, specifier }]
    })
}

function selects(selector: string, declared: VersionRequest | undefined): boolean {
  if (!declared) return false
  return unwrapped(selector) === unwrapped(declared.specifier) || new VersionRequest(selector).overlaps(declared)
}

/** Of the overrides for one name, the one that holds for a package. One that names the package comes first. */
export function overrideFor(
  overrides: readonly Override[],
  importer: string | undefined,
  declared: VersionRequest | undefined,
): string | undefined {
  const fitting = overrides.filter(({ selector }) => selector === undefined || selects(selector, declared))
  const own = fitting.find(({ parent }) => parent !== undefined && parent === importer)
  return (own ?? fitting.find(({ parent }) => parent === undefined))?.specifier
}
