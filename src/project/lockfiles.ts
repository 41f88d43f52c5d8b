// The versions that a package manager has chosen, for a checkout in which nothing is installed.
import { dirname, join, relative } from 'node:path'
import type * as Yaml from 'yaml'
import { readText } from '../source/encoding.js'
import { load } from '../syntax/load.js'

export interface Lockfile {
  /** The version of a dependency, or nothing if the lockfile does not hold it. */
  chosen(name: string, range: string | undefined, packageFolder: string): string | undefined
  /** Every version of a package that it holds, whoever asks for it. */
  copies(name: string): string[]
}

/** Reads a path out of data of unknown shape. */
function dig(value: unknown, ...keys: string[]): unknown {
  return keys.reduce(
    (inner, key) => (inner && typeof inner === 'object' ? (inner as Record<string, unknown>)[key] : undefined),
    value,
  )
}

const asText = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined)

function parsed(text: string, parse: (text: string) => unknown): unknown {
  try {
    return parse(text)
  } catch {
    // A lockfile in the middle of a merge says nothing.
    return undefined
  }
}

const parseYaml = (text: string): unknown => parsed(text, (load('yaml') as typeof Yaml).parse)

const localPath = (root: string, folder: string): string => relative(root, folder).replaceAll('\\', '/') || '.'

const entriesOf = (value: unknown): [string, unknown][] =>
  value && typeof value === 'object' ? Object.entries(value) : []

/** Version 1 of npm's format nests a package under the one that needs it. */
const nestedEntries = (parent: unknown): [string, unknown][] =>
  entriesOf(dig(parent, 'dependencies')).flatMap((entry) => [entry, ...nestedEntries(entry[1])])

function npmLock(text: string, root: string): Lockfile {
  const lock = parsed(text, JSON.parse)
  return {
    chosen: (name, _, folder) =>
      asText(
        dig(lock, 'packages', `${localPath(root, folder)}/node_modules/${name}`, 'version') ??
          dig(lock, 'packages', `node_modules/${name}`, 'version') ??
          dig(lock, 'dependencies', name, 'version'),
      ),
    copies: (name) =>
      [...entriesOf(dig(lock, 'packages')), ...nestedEntries(lock)]
        .filter(([key]) => key === name || key.endsWith(`node_modules/${name}`))
        .flatMap(([, entry]) => asText(dig(entry, 'version')) ?? []),
  }
}

/** Yarn 1's format is not YAML. In both formats an entry is a line of requests with indented fields. */
function yarnLock(text: string): Lockfile {
  const entries = [...text.matchAll(/^(\S.*):\r?\n {2}version:? "?([^"\s]+)/gm)].map(
    ([, requests = '', version = '']) => ({
      requests: requests.replaceAll('"', '').replaceAll('@npm:', '@').split(', '),
      version,
    }),
  )
  const named = (name: string): typeof entries =>
    entries.filter(({ requests }) => requests.some((request) => request.startsWith(`${name}@`)))
  return {
    chosen(name, range) {
      const all = named(name)
      if (range === undefined) return all.length === 1 ? all[0]?.version : undefined
      return all.find(({ requests }) => requests.includes(`${name}@${range}`))?.version
    },
    copies: (name) => named(name).map(({ version }) => version),
  }
}

/** `/name/1.0.0` up to version 5 of the format, `/name@1.0.0` in 6, and `name@1.0.0` since. */
const PNPM_PACKAGE_KEY = /^ {2}['"]?\/?(@?[^\s@]+?)[@/](\d+\.\d+\.\d+)/gm

function pnpmLock(text: string, root: string): Lockfile {
  // What the workspace asks for comes first, and is a small part of the file.
  const [requests = '', packages = ''] = text.split(/^packages:/m)
  const lock = parseYaml(requests)
  return {
    chosen(name, _, folder) {
      const importer = dig(lock, 'importers', localPath(root, folder)) ?? lock
      const entry = dig(importer, 'dependencies', name) ?? dig(importer, 'devDependencies', name)
      return asText(dig(entry, 'version') ?? entry)?.split(/[(_]/)[0]
    },
    copies: (name) =>
      [...packages.matchAll(PNPM_PACKAGE_KEY)].flatMap(([, key, version = '']) => (key === name ? version : [])),
  }
}

function bunLock(text: string): Lockfile {
  const packages = dig(parseYaml(text), 'packages')
  return {
    chosen: (name) => asText(dig(packages, name, '0')),
    copies: (name) =>
      entriesOf(packages)
        .flatMap(([, entry]) => asText(dig(entry, '0')) ?? [])
        .filter((id) => id.startsWith(`${name}@`)),
  }
}

const READERS: Record<string, (text: string, root: string) => Lockfile> = {
  'package-lock.json': npmLock,
  'npm-shrinkwrap.json': npmLock,
  'yarn.lock': yarnLock,
  'pnpm-lock.yaml': pnpmLock,
  'bun.lock': bunLock,
}

export const NO_LOCKFILE: Lockfile = { chosen: () => undefined, copies: () => [] }

export function lockfileIn(folder: string): Lockfile {
  for (const [name, read] of Object.entries(READERS)) {
    const path = join(folder, name)
    const { text } = readText(path, Infinity)
    if (text) return read(text, dirname(path))
  }
  return NO_LOCKFILE
}

/** The range behind `catalog:` or `catalog:name`. */
export function catalogRange(folder: string, manifest: unknown, name: string, catalog: string): string | undefined {
  const files = ['pnpm-workspace.yaml', '.yarnrc.yml'].map((file) => parseYaml(readText(join(folder, file)).text))
  const keys = catalog && catalog !== 'default' ? [['catalogs', catalog]] : [['catalog'], ['catalogs', 'default']]
  return [...files, manifest, dig(manifest, 'workspaces')]
    .flatMap((settings) => keys.map((path) => asText(dig(settings, ...path, name))))
    .find(Boolean)
}
