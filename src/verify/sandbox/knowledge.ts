// What the old code around one component shows of its inputs. Both sides get the same.
import { getOrAdd } from '../../syntax/collections.js'
import type { Hints, Kind, ModuleInfo, Usage } from '../protocol.js'
import type { Library } from './library.js'

export interface KnownUsage {
  kinds: ReadonlySet<Kind>
  fields: readonly string[]
  literals: readonly (string | number)[]
}

const MAX_ALIAS_DEPTH = 2
/** Helpers read these on any instance that they are given. */
const SERVICES = ['$store', '$router', '$route', '$t']

const tables = new WeakMap<Hints, Map<string, Usage>>()

function tableOf({ hints }: ModuleInfo): Map<string, Usage> {
  if (!tables.has(hints)) tables.set(hints, new Map(hints.usages))
  return tables.get(hints)!
}

function usageIn(modules: readonly ModuleInfo[], name: string): KnownUsage | undefined {
  const found: Usage[] = []
  const seen = new Set<string>()
  let names = [name]
  for (let depth = 0; depth <= MAX_ALIAS_DEPTH; depth++) {
    for (const other of names) seen.add(other)
    const usages = names.flatMap((other) => modules.flatMap((module) => tableOf(module).get(other) ?? []))
    found.push(...usages)
    // The items of a list, and the result of a call, also go by the other names of that.
    const suffixed = names.flatMap((other) => {
      const suffix = ['[]', '()'].find((ending) => other.endsWith(ending))
      const aliases = suffix ? modules.flatMap((module) => tableOf(module).get(other.slice(0, -2))?.aliases ?? []) : []
      return aliases.map((alias) => alias + suffix)
    })
    names = [...new Set([...usages.flatMap(({ aliases }) => aliases), ...suffixed])].filter((other) => !seen.has(other))
    if (found.some(({ kinds }) => kinds.some((kind) => kind !== 'flag'))) break
  }
  const all = <Key extends keyof Usage>(key: Key): Usage[Key][number][] => [
    ...new Set(found.flatMap((usage): Usage[Key][number][] => usage[key])),
  ]
  const usage = { kinds: new Set(all('kinds')), fields: all('fields'), literals: all('literals') }
  return usage.kinds.size || usage.fields.length || usage.literals.length ? usage : undefined
}

function withImports(subject: ModuleInfo, library: Library, key: 'imports' | 'oldImports'): ModuleInfo[] {
  const paths = new Set([subject.path])
  for (let next = [subject]; next.length;) {
    const fresh = [...new Set(next.flatMap((module) => module[key]))].filter((path) => !paths.has(path))
    for (const path of fresh) paths.add(path)
    next = library.infos(fresh)
  }
  return library.infos([...paths])
}

export class Knowledge {
  /** All that it imports, at any depth. */
  readonly all: readonly ModuleInfo[]
  /** The component, and the scripts that it imported. */
  readonly near: readonly ModuleInfo[]
  /** Names on the instance that no component declares or assigns: a plugin's, or a global mixin's. */
  readonly globals: ReadonlySet<string>
  readonly free: ReadonlySet<string>
  readonly injections: ReadonlySet<string>
  readonly tags: ReadonlyMap<string, string>
  /** Inputs come from the old code alone, so that two conversions of one component meet the same ones. */
  readonly #old: readonly ModuleInfo[]
  readonly #usages = new Map<string, KnownUsage | undefined>()
  readonly #fields: ReadonlySet<string>

  constructor(
    readonly subject: ModuleInfo,
    library: Library,
  ) {
    this.all = withImports(subject, library, 'imports')
    this.#old = withImports(subject, library, 'oldImports')
    this.near = [subject, ...library.infos(subject.oldImports).filter(({ isComponent }) => !isComponent)]
    this.injections = new Set(this.all.flatMap(({ hints }) => hints.injections))
    const assigned = new Set(this.all.flatMap(({ hints, isAffected }) => (isAffected ? hints.assignedOnInstance : [])))
    const isGlobal = (name: string): boolean =>
      SERVICES.includes(name) || (name[0] !== '_' && !assigned.has(name) && !this.injections.has(name))
    this.globals = new Set([...SERVICES, ...this.all.flatMap(({ hints }) => hints.onInstance.filter(isGlobal))])
    this.free = new Set(this.all.flatMap(({ hints }) => hints.free))
    this.tags = new Map(this.all.flatMap(({ tags }) => tags))
    this.#fields = new Set(this.near.flatMap(({ hints }) => hints.usages.map(([name]) => name)))
  }

  /** The nearest code decides, unless `isWide`. */
  usage(name: string, isWide: boolean): KnownUsage | undefined {
    return getOrAdd(this.#usages, `${Number(isWide)}${name}`, () => {
      const circles = isWide ? [this.#old] : [[this.subject], this.near, this.#old]
      for (const modules of circles) {
        const usage =
          usageIn(modules, name) ??
          (name.includes('/') ? usageIn(modules, name.slice(name.lastIndexOf('/') + 1)) : undefined)
        if (usage) return usage
      }
      return undefined
    })
  }

  /** Whether the nearby code uses a value of this name, which a parent or a package's component may then have. */
  uses(name: string): boolean {
    return this.#fields.has(name)
  }

  parameterOf(fn: string, index: number): string {
    return this.near.flatMap(({ hints }) => hints.parameters).find(([name]) => name === fn)?.[1][index] ?? ''
  }

  listed(key: 'slots' | 'events'): string[] {
    return [...new Set(this.near.flatMap(({ hints }) => hints[key]))]
  }

  get literals(): (string | number)[] {
    return [...new Set(this.near.flatMap(({ hints }) => hints.usages.flatMap(([, { literals }]) => literals)))]
  }
}
