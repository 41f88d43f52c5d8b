// The import paths of a `tsconfig.json` or `jsconfig.json`.
import { createPathsMatcher, parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig'
import { createRequire } from 'node:module'
import { dirname, isAbsolute, join, resolve } from 'node:path'
import { asList, asText, dig, entriesOf, isRecord, parseJsonc, readData } from '../data-files.js'
import { statOf } from '../paths.js'

export type PathsMatcher = (specifier: string) => string[]

/** Where a specifier leads among the workspace's own packages, which need no install. */
export type InWorkspace = (specifier: string) => string[]

/** Each setting with the folder of the config that gives it. */
interface Settings {
  baseUrl?: { folder: string; value: string }
  paths?: { folder: string; value: unknown }
}

const isFile = (path: string): boolean => !!statOf(path)?.isFile()

function read(path: string): unknown {
  try {
    return parseJsonc(readData(path))
  } catch {
    return undefined
  }
}

function installedFile(specifier: string, from: string): string[] {
  try {
    return [createRequire(from).resolve(specifier)]
  } catch {
    return []
  }
}

function findBase(specifier: string, from: string, inWorkspace: InWorkspace): string | undefined {
  const variants = (stem: string): string[] => [stem, `${stem}.json`, `${stem}/tsconfig.json`]
  if (specifier.startsWith('.') || isAbsolute(specifier))
    return variants(resolve(dirname(from), specifier)).find(isFile)
  return variants(specifier)
    .flatMap((variant) => [...installedFile(variant, from), ...inWorkspace(variant)])
    .find((path) => path.endsWith('.json') && isFile(path))
}

function settingsOf(path: string, inWorkspace: InWorkspace, heirs: readonly string[] = []): Settings {
  const config = read(path)
  const bases = [dig(config, 'extends')]
    .flat()
    .flatMap((specifier) => (typeof specifier === 'string' && findBase(specifier, path, inWorkspace)) || [])
    .filter((base) => !heirs.includes(base))
  const folder = dirname(path)
  const baseUrl = asText(dig(config, 'compilerOptions', 'baseUrl'))
  const paths = dig(config, 'compilerOptions', 'paths')
  return {
    ...bases.reduce<Settings>((all, base) => ({ ...all, ...settingsOf(base, inWorkspace, [...heirs, path]) }), {}),
    ...(baseUrl !== undefined && { baseUrl: { folder, value: baseUrl } }),
    ...(isRecord(paths) && { paths: { folder, value: paths } }),
  }
}

/** The paths and references of a config, without the bases that are not installed or not generated yet. */
function whatIsThere(path: string, inWorkspace: InWorkspace): TsConfigJsonResolved {
  const { baseUrl, paths } = settingsOf(path, inWorkspace)
  const absolute = (folder: string, target: string): string =>
    resolve(
      folder,
      target.replace(/^\$\{configDir\}/, () => dirname(path)),
    )
  const base = baseUrl && absolute(baseUrl.folder, baseUrl.value)
  const table = entriesOf(paths?.value).map(([pattern, targets]): [string, string[]] => [
    pattern,
    asList(targets).flatMap((target) =>
      paths && typeof target === 'string' ? absolute(base ?? paths.folder, target) : [],
    ),
  ])
  return {
    compilerOptions: { baseUrl: base, paths: Object.fromEntries(table) },
    references: asList(dig(read(path), 'references')).map((entry) => ({ path: asText(dig(entry, 'path')) ?? '' })),
  }
}

function readConfig(path: string, inWorkspace: InWorkspace): { own: PathsMatcher | null; references: string[] } {
  for (const parse of [() => parseTsconfig(path), () => whatIsThere(path, inWorkspace)]) {
    try {
      const config = parse()
      const references = (config.references ?? []).map((reference) => resolve(dirname(path), reference.path))
      return { own: createPathsMatcher({ path, config }), references }
    } catch {
      // `parseTsconfig` gives up on the whole config where one base is missing.
    }
  }
  return { own: null, references: [] }
}

/** The matchers of a folder's configs, and of the config files that they refer to. */
export function pathsMatchersIn(folder: string, inWorkspace: InWorkspace): PathsMatcher[] {
  return ['tsconfig.json', 'jsconfig.json']
    .map((name) => join(folder, name))
    .filter(isFile)
    .flatMap((path) => {
      const { own, references } = readConfig(path, inWorkspace)
      return [own, ...references.filter(isFile).map((reference) => readConfig(reference, inWorkspace).own)]
    })
    .filter((matcher) => !!matcher)
}
