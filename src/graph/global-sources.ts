// The modules that the config's `globals` and `mixins` name. Converted components import them, so each has to be there.

import { isBuiltin } from 'node:module'
import { basename, dirname, isAbsolute, resolve } from 'node:path'
import { UsageError } from '../source/errors.js'
import type { Package } from '../workspace/packages/packages.js'
import type { GlobalSource, MixinSource } from '../workspace/plugin-entry.js'
import type { Project } from '../workspace/project.js'
import { exportsOf } from './module-exports.js'
import { packageNameOf } from './vue-free.js'

type Sources<Source> = Readonly<Record<string, Source>>
type Named = GlobalSource | (MixinSource & { import?: undefined })

/** What a bundler or a framework makes up: `virtual:icons`, and Nuxt's `#imports`. */
const isVirtual = (specifier: string, pack: Package): boolean =>
  /^[\w-]{2,}:/.test(specifier) || (specifier[0] === '#' && pack.declaredRange('nuxt') !== undefined)

function isPackage(specifier: string, pack: Package): boolean {
  const name = packageNameOf(specifier)
  return isBuiltin(specifier) || pack.declaredRange(name) !== undefined || pack.copiesOf(name).length > 0
}

function resolveSource<Source extends Named>(
  project: Project,
  label: string,
  source: Source,
  users: readonly string[],
): Source {
  const { from } = source
  const isPath = isAbsolute(from) || from[0] === '.'
  const given = resolve(project.options.cwd, from)
  const own = isPath ? project.resolver.resolve(`./${basename(given)}`, given) : undefined
  const path =
    own ?? (isAbsolute(from) ? undefined : users.map((user) => project.resolver.resolve(from, user)).find(Boolean))
  const fail = (cause: string): never => {
    throw new UsageError(`${label} is taken from "${isAbsolute(from) ? project.shown(from) : from}", ${cause}.`)
  }
  if (!path) {
    const packs = [...new Set(users.map((user) => project.packageOf(user)))]
    const isElsewhere = !isPath && packs.some((pack) => isVirtual(from, pack) || isPackage(from, pack))
    return isElsewhere
      ? source
      : fail(isPath ? 'which does not exist' : 'which is neither a dependency nor a file of the project')
  }
  const wanted = source.import ?? source.composable
  const { names, isOpen } = exportsOf(project, path)
  if (wanted !== '*' && !isOpen && !names.has(wanted)) fail(`which does not export "${wanted}"`)
  return own ? { ...source, from: own } : source
}

/** The same sources, with the file that each path means. Throws a `UsageError` for one that does not resolve. */
export function resolveSources<Source extends Named>(
  project: Project,
  setting: string,
  sources: Sources<Source> | undefined,
  targets: ReadonlySet<string>,
): Sources<Source> | undefined {
  if (!sources || !targets.size) return sources
  const users = [...new Map([...targets].map((path) => [dirname(path), path])).values()]
  return Object.fromEntries(
    Object.entries(sources).map(([name, source]) => [
      name,
      resolveSource(project, `"${setting}": "${name}"`, source, users),
    ]),
  )
}
