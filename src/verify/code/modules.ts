// Who imports whom on each side, and what a change can affect.
import { createRequire } from 'node:module'
import { extname, sep } from 'node:path'
import { tagKey } from '../../source/tags.js'
import { getOrAdd, groupBy } from '../../syntax/collections.js'
import { words } from '../../syntax/names.js'
import { isSource, stemOf } from '../../workspace/paths.js'
import type { Project } from '../../workspace/project.js'
import { Resolver } from '../../workspace/resolve/resolver.js'
import type { DefinedGlobal, ModuleInfo, Side, Target } from '../protocol.js'
import type { Sides } from '../sides.js'
import { outlineOf, type Outline } from './outline.js'

export const SIDES: readonly Side[] = ['before', 'after']

/** These packages make components, so a stand-in would leave nothing to run. */
const REAL_PACKAGES = words(`vue-class-component vue-property-decorator vue-facing-decorator nuxt-property-decorator
  vuex-class facing-metadata vue-debounce-decorator`)
const OWN_PACKAGES = words('@vue/babel-helper-vue-jsx-merge-props')

export const isLoaded = (path: string): boolean => isSource(path) || ['.json', '.html', '.pug'].includes(extname(path))

export const isInstalled = (path: string): boolean => path.split(sep).includes('node_modules')

function tryResolve(specifier: string, from: string): string | undefined {
  try {
    return createRequire(from).resolve(specifier)
  } catch {
    return undefined
  }
}

export class Modules {
  readonly #resolvers: Record<Side, Resolver>
  readonly #outlines = new Map<string, Outline>()
  readonly #links = new Map<string, Map<string, string>>()
  readonly #byTag: Map<string, string[]>
  readonly #importers = new Map<string, Set<string>>()
  /** The changed files, and those that take code from one: their own behaviour may have changed. */
  readonly affected = new Set<string>()
  readonly globals: DefinedGlobal[] = []

  constructor(
    readonly project: Project,
    readonly sides: Sides,
  ) {
    const paths = [...new Set([...project.paths, ...sides.changed])].filter((path) => !project.isSpec(path))
    const packages = [...new Set([...project.paths].flatMap((path) => project.packagesOf(project.packageOf(path))))]
    const resolverOf = (side: Side): Resolver =>
      new Resolver({
        packageOf: (path) => project.packageOf(path),
        packages: () => packages,
        isKnown: (path) => (sides.changed.has(path) ? sides.has(path, side) : project.paths.has(path)),
        aliases: project.options.aliases ?? [],
      })
    this.#resolvers = { before: resolverOf('before'), after: resolverOf('after') }
    this.#byTag = groupBy(
      paths.filter((path) => path.endsWith('.vue') && sides.has(path, 'before')),
      (path) => tagKey(stemOf(path)),
    )
    for (const path of sides.changed.size ? paths : [])
      for (const target of this.importsOf(path)) getOrAdd(this.#importers, target, () => new Set()).add(path)
    for (const path of sides.changed.size ? paths : [])
      for (const defined of this.outline(path, 'before').globals)
        this.globals.push({ ...defined, path: this.linksOf(path, 'before').get(defined.specifier) })
    for (const path of sides.changed) this.affected.add(path)
    for (const path of this.affected)
      for (const importer of this.#importers.get(path) ?? [])
        if (!this.isComponent(path) || this.#isTied(importer, path)) this.affected.add(importer)
  }

  /** The side whose text stands for a file that only one side has. */
  sideOf(path: string, wanted: Side): Side {
    if (!this.sides.changed.has(path) || this.sides.has(path, wanted)) return wanted
    return wanted === 'before' ? 'after' : 'before'
  }

  outline(path: string, wanted: Side): Outline {
    const side = this.sides.changed.has(path) ? this.sideOf(path, wanted) : 'after'
    return getOrAdd(this.#outlines, `${side} ${path}`, () =>
      outlineOf(path, this.sides.read(path, side), !isInstalled(path)),
    )
  }

  isComponent(path: string): boolean {
    return SIDES.some((side) => this.outline(path, side).isComponent)
  }

  resolve(specifier: string, from: string, side: Side): string | undefined {
    if (OWN_PACKAGES.has(specifier)) return tryResolve(specifier, import.meta.url)
    if (REAL_PACKAGES.has(specifier) || (isInstalled(from) && specifier.startsWith('.')))
      return tryResolve(specifier, from)
    const path =
      isInstalled(from) || /\?(raw|url|worker|inline)/.test(specifier)
        ? undefined
        : this.#resolvers[side].resolve(specifier, from)
    return path && isLoaded(path) && (!this.sides.changed.has(path) || this.sides.has(path, side)) ? path : undefined
  }

  linksOf(path: string, wanted: Side): ReadonlyMap<string, string> {
    const side = this.sideOf(path, wanted)
    return getOrAdd(this.#links, `${side} ${path}`, () => {
      const specifiers = [...this.outline(path, side).imports.keys(), ...OWN_PACKAGES].filter(
        (specifier) => !OWN_PACKAGES.has(specifier) || this.outline(path, side).hasJsx,
      )
      const links = specifiers.map((specifier) => [specifier, this.resolve(specifier, path, side)] as const)
      return new Map(links.filter((link): link is [string, string] => link[1] !== undefined))
    })
  }

  targetsOf(path: string, side: Side): [string, Target][] {
    return [...this.linksOf(path, side)].map(([specifier, target]) => [
      specifier,
      { path: target, isTied: this.#isTied(path, target) },
    ])
  }

  /** Imports that would only resolve on the other side. */
  missingIn(path: string, side: Side): string[] {
    const other = side === 'before' ? 'after' : 'before'
    return [...this.outline(path, side).imports.keys()].filter(
      (specifier) =>
        !this.linksOf(path, side).has(specifier) &&
        (!!this.resolve(specifier, path, other) ||
          (side === 'after' &&
            specifier.startsWith('.') &&
            !extname(specifier).replace(/^\.([jt]s|vue)$/, '') &&
            !this.outline(path, other).imports.has(specifier) &&
            !this.#resolvers[side].resolve(specifier, path))),
    )
  }

  importsOf(path: string, sides = SIDES): string[] {
    const imported = sides.flatMap((side) => [...this.linksOf(path, side).values()])
    return [...new Set([...imported, ...this.#tagsOf(path).map(([, target]) => target)])]
  }

  /** The files that a change can show in: the affected ones, and all that use those. The used ones come first. */
  reached(): string[] {
    const reached = new Set(this.affected)
    for (const path of reached) for (const importer of this.#importers.get(path) ?? []) reached.add(importer)
    const [seen, order] = [new Set<string>(), [] as string[]]
    const enter = (path: string): void => {
      if (seen.has(path) || !reached.has(path)) return
      seen.add(path)
      this.importsOf(path).forEach(enter)
      order.push(path)
    }
    ;[...reached].sort().forEach(enter)
    return order
  }

  /** The nearest components that import these files, through any scripts between. */
  usersOf(paths: readonly string[]): string[] {
    const found = new Set(paths)
    for (const path of found)
      for (const importer of paths.includes(path) || !this.isComponent(path) ? (this.#importers.get(path) ?? []) : [])
        found.add(importer)
    return [...found]
  }

  info(path: string): ModuleInfo {
    return {
      path,
      hints: this.outline(path, 'before').hints,
      isComponent: this.isComponent(path),
      isAffected: this.affected.has(path),
      isChanged: this.sides.changed.has(path),
      imports: this.importsOf(path),
      oldImports: this.importsOf(path, ['before']),
      tags: this.#tagsOf(path),
      marks: {
        before: this.outline(path, 'before').marked.marks.length,
        after: this.outline(path, 'after').marked.marks.length,
      },
    }
  }

  /** A tag that the old file does not import stands for the one component of that name, as if that were registered globally. */
  #tagsOf(path: string): [string, string][] {
    const imported = [...this.linksOf(path, 'before').values()].map((target) => tagKey(stemOf(target)))
    return this.outline(path, 'before').tags.flatMap((key): [string, string][] => {
      const [only, other] = this.#byTag.get(key) ?? []
      return only && !other && only !== path && !imported.includes(key) ? [[key, only]] : []
    })
  }

  /** A base or a mixin in a component's file: one side takes more from it than the other's component. */
  #isTied(importer: string, target: string): boolean {
    const [before, after] = SIDES.map((side) =>
      [...this.linksOf(importer, side)].flatMap(([specifier, path]) =>
        path === target ? (this.outline(importer, side).imports.get(specifier) ?? []) : [],
      ),
    ) as [string[], string[]]
    return [...before, ...after].some((name) => name !== 'default') || (before.length > 0 && !after.length)
  }
}
