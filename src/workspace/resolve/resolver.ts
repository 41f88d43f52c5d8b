import { dirname, join, resolve, sep } from 'node:path'
import { getOrAdd, groupBy } from '../../syntax/collections.js'
import type { Package } from '../packages/packages.js'
import { realPath, SOURCE_EXTENSIONS, statOf } from '../paths.js'
import { buildAliases, conventionalAliases, type Alias } from './aliases.js'
import { jestAliases } from './jest-aliases.js'
import { pathsMatchersIn, type PathsMatcher } from './tsconfig.js'

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value]
  return value && typeof value === 'object' ? Object.values(value).flatMap(stringsIn) : []
}

/** An alias is a prefix, or a pattern with one `*` as in tsconfig. */
function applyAliases(aliases: readonly Alias[], specifier: string): string[] {
  return aliases.flatMap(([prefix, target]) => {
    if (prefix.includes('*'))
      return applyMap({ [prefix]: target.includes('*') ? target : join(target, '*') }, specifier, '')
    return specifier === prefix || specifier.startsWith(`${prefix}/`) ? [target + specifier.slice(prefix.length)] : []
  })
}

/** Looks a path up in the `exports` or `imports` map of a package. */
function applyMap(map: unknown, request: string, folder: string): string[] {
  return Object.entries(map && typeof map === 'object' ? map : {}).flatMap(([pattern, targets]) => {
    const [head = '', tail] = pattern.split('*')
    if (tail === undefined ? request !== head : !request.startsWith(head) || !request.endsWith(tail)) return []
    const star = request.slice(head.length, request.length - (tail?.length ?? 0))
    return stringsIn(targets).map((target) => join(folder, target.replace('*', star)))
  })
}

/** The name of a package, and the path in it with its leading slash. */
function splitSpecifier(specifier: string): [name: string, rest: string] {
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/')
  return [name, specifier.slice(name.length)]
}

export interface ResolverHost {
  packageOf(path: string): Package
  packages(): Package[]
  isKnown(path: string): boolean
  aliases: readonly Alias[]
}

/** The same project, before some files were added. */
interface EarlierState {
  resolver: Resolver
  added: readonly string[]
}

/** Finds the project's own file behind an import specifier. Installed packages stay unresolved. */
export class Resolver {
  /** The results by specifier, which the files of a folder share. */
  readonly #byFolder = new Map<string, Map<string, string | undefined>>()
  readonly #byFile = new Map<string, Map<string, string | undefined>>()
  readonly #files = new Map<string, string | undefined>()
  readonly #matchers = new Map<string, PathsMatcher[]>()
  readonly #aliases = new Map<Package, Alias[]>()
  #byName: Map<string | undefined, Package[]> | undefined

  constructor(
    readonly host: ResolverHost,
    readonly earlier?: EarlierState,
  ) {}

  resolve(specifier: string, from: string): string | undefined {
    if (this.earlier?.added.length === 0) return this.earlier.resolver.resolve(specifier, from)
    const results = getOrAdd(this.#byFile, from, () => getOrAdd(this.#byFolder, dirname(from), () => new Map()))
    return getOrAdd(results, specifier, () => this.#firstFile(this.#candidates(specifier.replace(/\?.*/s, ''), from)))
  }

  /** Whether the specifier leads to a file of declarations, which holds no value to follow. */
  findsTypes(specifier: string, from: string): boolean {
    return [...this.#candidates(specifier, from)].some((base) =>
      [base.replace(/\.js$/, ''), join(base, 'index')].some((stem) => statOf(`${stem}.d.ts`)?.isFile()),
    )
  }

  /** The source files that a package's users import. */
  entriesOf(pack: Package): string[] {
    const { exports, source, module, main } = pack.manifest
    const declared = stringsIn([exports, source, module, main]).flatMap(
      (path) => this.#file(join(pack.folder, path)) ?? [],
    )
    const conventional = ['index', 'src/index'].flatMap((path) => this.#file(join(pack.folder, path)) ?? [])
    return [...new Set([...declared, ...conventional])].filter((path) => this.host.isKnown(path))
  }

  *#candidates(specifier: string, from: string): Generator<string> {
    if (specifier.startsWith('.')) return yield resolve(dirname(from), specifier)
    const pack = this.host.packageOf(from)
    if (!pack.folder) return
    yield* applyAliases(this.host.aliases, specifier)
    for (const match of this.#matchersFor(dirname(from))) yield* match(specifier)
    const ofPackage = getOrAdd(this.#aliases, pack, () => [
      ...buildAliases(pack.folder),
      ...conventionalAliases(pack.folder),
      ...jestAliases(pack.folder).filter(([prefix]) => pack.declaredRange(prefix) === undefined),
    ])
    yield* applyAliases(ofPackage, specifier)
    yield* applyMap(pack.manifest.imports, specifier, pack.folder)
    const [name, rest] = splitSpecifier(specifier)
    const others = this.#packagesNamed(name).filter((other) => other !== pack)
    for (const other of pack.manifest.name === name && !pack.declaredRange(name) ? [pack, ...others] : others) {
      yield* applyMap(other.manifest.exports, `.${rest}`, other.folder)
      yield* rest ? [other.folder + rest] : this.entriesOf(other)
    }
  }

  #packagesNamed(name: string): Package[] {
    this.#byName ??= groupBy(this.host.packages(), ({ manifest }) => manifest.name)
    return this.#byName.get(name) ?? []
  }

  #inWorkspace(specifier: string): string[] {
    const [name, rest] = splitSpecifier(specifier)
    return this.#packagesNamed(name).flatMap(({ folder, manifest }) => [
      ...applyMap(manifest.exports, `.${rest}`, folder),
      folder + rest,
    ])
  }

  #matchersFor(folder: string): PathsMatcher[] {
    if (this.earlier) return this.earlier.resolver.#matchersFor(folder)
    let matchers = this.#matchers.get(folder)
    if (!matchers) {
      const own = pathsMatchersIn(folder, (specifier) => this.#inWorkspace(specifier))
      matchers = dirname(folder) === folder ? own : [...own, ...this.#matchersFor(dirname(folder))]
      this.#matchers.set(folder, matchers)
    }
    return matchers
  }

  #firstFile(candidates: Iterable<string>): string | undefined {
    for (const candidate of candidates) {
      const file = this.#file(resolve(candidate))
      if (file) return file
    }
    return undefined
  }

  #file(base: string): string | undefined {
    return getOrAdd(this.#files, base, () => {
      const stem = base.replace(/\.m?jsx?$/, '')
      const isAsBefore = this.earlier?.added.every((path) => !path.startsWith(stem))
      return this.earlier && isAsBefore ? this.earlier.resolver.#file(base) : this.#search(base)
    })
  }

  #search(base: string): string | undefined {
    const paths = [
      base,
      base.replace(/\.(m?)js(x?)$/, '.$1ts$2'),
      ...[base, join(base, 'index')].flatMap((stem) => SOURCE_EXTENSIONS.map((extension) => stem + extension)),
    ]
    const known = paths.find((path) => this.host.isKnown(path))
    if (known || !this.host.packageOf(base).folder) return known
    const linked = paths.find((path) => statOf(path)?.isFile())
    const real = linked && realPath(linked)
    return real?.split(sep).includes('node_modules') ? undefined : real
  }
}
