import { dirname, join, resolve } from 'node:path'
import {
  flag,
  isTable,
  isText,
  oneOf,
  SHARED_RULES,
  text,
  texts,
  validate,
  type Rule,
} from '../pipeline/option-rules.js'
import { readJson } from '../workspace/data-files.js'
import type { Manifest } from '../workspace/packages/manifest.js'
import { foldersUpFrom, statOf } from '../workspace/paths.js'
import type { GlobalSource, MixinSource, Plugin } from '../workspace/plugin-entry.js'
import { FORMATS, type Flags } from './flags.js'

export const CONFIG_FILE = 'vue-setupify.config.json'
export const CONFIG_VERSION = 1

export interface Settings extends Omit<Flags, 'config' | 'debug' | 'keepIf' | 'formatWith' | 'members' | 'name'> {
  paths?: string[]
  aliases?: Record<string, string>
  plugins?: Plugin[]
  globals?: Record<string, GlobalSource>
  mixins?: Record<string, MixinSource>
  globalsFile?: string | false
}

const RULES: Record<keyof Settings | 'version' | '$schema', Rule> = {
  $schema: text,
  version: {
    expected: `${CONFIG_VERSION}; a higher one needs a newer vue-setupify`,
    accepts: (value) => value === CONFIG_VERSION,
  },
  paths: texts,
  ignore: texts,
  trust: texts,
  ...SHARED_RULES,
  dryRun: flag,
  check: flag,
  vue: { expected: 'a version such as "2.7"', accepts: (value) => isText(value) || typeof value === 'number' },
  transform: texts,
  format: oneOf(FORMATS),
  report: texts,
  baseline: text,
  updateBaseline: flag,
  verbose: flag,
  quiet: flag,
}

/** Paths in a config are relative to the config. */
function settingsFrom(value: unknown, path: string): Settings {
  const { paths, ignore, trust, report, transform, baseline, aliases, vue, globals, mixins, globalsFile, ...rest } =
    validate(value, path, RULES)
  const from = (relative: string): string => resolve(dirname(path), relative)
  const located = (specifier: string): string => (specifier[0] === '.' ? from(specifier) : specifier)
  const list = (setting: unknown): string[] | undefined =>
    setting === undefined ? undefined : ([setting].flat() as string[])
  return {
    ...rest,
    paths: list(paths)?.map(from),
    // As in .gitignore, a pattern without an inner slash matches at any depth.
    ignore: list(ignore)?.map((pattern) =>
      pattern.slice(0, -1).includes('/') && !/^(\*\*|!)/.test(pattern) ? from(pattern.replace(/^\//, '')) : pattern,
    ),
    trust: list(trust)?.map(from),
    report: list(report)?.map(from),
    transform: list(transform)?.map(from),
    baseline: isText(baseline) ? from(baseline) : undefined,
    aliases: isTable(aliases)
      ? Object.fromEntries(Object.entries(aliases).map(([prefix, folder]) => [prefix, from(folder as string)]))
      : undefined,
    globals: isTable(globals)
      ? Object.fromEntries(
          Object.entries(globals as Record<string, GlobalSource>).map(([name, source]) => [
            name,
            { ...source, from: located(source.from) },
          ]),
        )
      : undefined,
    mixins: isTable(mixins)
      ? Object.fromEntries(
          Object.entries(mixins as Record<string, MixinSource>).map(([key, source]) => [
            located(key),
            { ...source, from: located(source.from) },
          ]),
        )
      : undefined,
    globalsFile: isText(globalsFile) ? from(globalsFile) : globalsFile === false ? false : undefined,
    vue: vue === undefined ? undefined : String(vue),
  }
}

/** The nearest config file, or `package.json` with the tool's key. */
export function findConfig(cwd: string): string | undefined {
  for (const folder of foldersUpFrom(cwd)) {
    const [own, manifest] = [join(folder, CONFIG_FILE), join(folder, 'package.json')]
    if (statOf(own)) return own
    const inManifest = statOf(manifest) ? (readJson(manifest) as Manifest | null)?.['vue-setupify'] : undefined
    if (inManifest !== undefined) return manifest
    if (statOf(join(folder, '.git'))) break
  }
  return undefined
}

export function loadConfig(cwd: string, file = findConfig(cwd)): Settings {
  if (file === undefined) return {}
  const value = readJson(resolve(cwd, file))
  return settingsFrom(
    file.endsWith('package.json') ? ((value as Manifest)['vue-setupify'] ?? {}) : value,
    resolve(cwd, file),
  )
}
