import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { foldersUpFrom, readJson, type Manifest } from '../project/packages.js'
import type { GlobalSource, Plugin, PluginOption } from '../project/plugin-entry.js'
import { UsageError } from '../source/errors.js'
import { FORMATS, ORDERS, STATE_STYLES, type Flags } from './flags.js'
import { nearest } from './nearest.js'

export const CONFIG_FILE = 'vue-setupify.config.json'
const CONFIG_VERSION = 1

export interface Settings extends Omit<Flags, 'config'> {
  paths?: string[]
  aliases?: Record<string, string>
  plugins?: Plugin[]
  globals?: Record<string, GlobalSource>
  globalsFile?: string | false
}

interface Rule {
  expected: string
  accepts(value: unknown): boolean
}

const isText = (value: unknown): value is string => typeof value === 'string'
const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
const oneOf = (choices: readonly unknown[]): Rule => ({
  expected: choices.map((choice) => JSON.stringify(choice)).join(' or '),
  accepts: (value) => choices.includes(value),
})
const flag = oneOf([true, false])
const text: Rule = { expected: 'a string', accepts: isText }
const texts: Rule = { expected: 'a string or a list of strings', accepts: (value) => [value].flat().every(isText) }

const sources: Rule = {
  expected: 'an object that maps names to objects with "from" and either "import" or "composable"',
  accepts: (value) =>
    isTable(value) &&
    Object.values(value).every(
      (source) =>
        isTable(source) &&
        isText(source.from) &&
        Object.keys(source).length === 2 &&
        isText(source.import ?? source.composable),
    ),
}

const RULES: Record<keyof Settings | 'version' | '$schema', Rule> = {
  $schema: text,
  version: {
    expected: `${CONFIG_VERSION}; a higher one needs a newer vue-setupify`,
    accepts: (value) => value === CONFIG_VERSION,
  },
  paths: texts,
  ignore: texts,
  aliases: {
    expected: 'an object that maps prefixes to folders',
    accepts: (value) => isTable(value) && Object.values(value).every(isText),
  },
  plugins: { expected: 'a list of objects', accepts: (value) => Array.isArray(value) && value.every(isTable) },
  globals: {
    expected: `${sources.expected}. Each name starts with "$"`,
    accepts: (value) => sources.accepts(value) && Object.keys(value as object).every((name) => name[0] === '$'),
  },
  globalsFile: {
    expected: 'a path, or false',
    accepts: (value) => value === false || (isText(value) && /\.m?[jt]s$/.test(value)),
  },
  prettier: flag,
  order: oneOf(ORDERS),
  dryRun: flag,
  check: flag,
  scriptSetup: flag,
  state: oneOf(STATE_STYLES),
  vue: { expected: 'a version such as "2.7"', accepts: (value) => isText(value) || typeof value === 'number' },
  importFrom: text,
  preserveTests: flag,
  updateSpecs: flag,
  transform: texts,
  format: oneOf(FORMATS),
  report: texts,
  baseline: text,
  updateBaseline: flag,
  todo: flag,
  jobs: { expected: 'a whole number, 1 or more', accepts: (value) => Number.isInteger(value) && (value as number) > 0 },
  force: flag,
  verbose: flag,
  quiet: flag,
}

const list: Rule = { expected: 'a list of strings', accepts: (value) => Array.isArray(value) && value.every(isText) }
const tableOf = (what: string, accepts: (value: unknown) => boolean): Rule => ({
  expected: `an object that maps ${what}`,
  accepts: (value) => isTable(value) && Object.values(value).every(accepts),
})

const PLUGIN_RULES: Record<keyof Plugin, Rule> = {
  packages: list,
  ready: list,
  late: list,
  constant: list,
  givesRef: list,
  equals: sources,
  exportsPrimitives: flag,
  options: tableOf('options to objects', isTable),
  calls: list,
  directives: list,
  directivesThatRead: list,
  compilesForParent: list,
  mixins: list,
  composables: tableOf('composables to lists of hooks', list.accepts),
  extendsComponents: {
    expected: 'an object with "keys" and "prop"',
    accepts: (value) => isTable(value) && list.accepts(value.keys) && isText(value.prop),
  },
  renders: list,
  definesWith: text,
  notInstances: list,
  replaces: list,
  nestsStoreModules: flag,
  rendersOnServer: flag,
}

const OPTION_RULES: Record<keyof PluginOption, Rule> = {
  reads: oneOf(['named', 'none']),
  adds: oneOf(['keys', 'result']),
  fillsData: oneOf(['keys', 'result', 'all']),
  startsInCreated: flag,
  refusal: text,
}

function validate(value: unknown, path: string, rules: Record<string, Rule> = RULES): Record<string, unknown> {
  if (!isTable(value)) throw new UsageError(`${path}: the settings have to be a JSON object.`)
  for (const [key, setting] of Object.entries(value)) {
    const rule = Object.hasOwn(rules, key) ? rules[key] : undefined
    if (!rule)
      throw new UsageError(`${path}: unknown key "${key}". Did you mean "${nearest(key, Object.keys(rules))}"?`)
    if (!rule.accepts(setting)) throw new UsageError(`${path}: "${key}" has to be ${rule.expected}.`)
  }
  for (const plugin of rules === RULES && Array.isArray(value.plugins) ? value.plugins : []) {
    const { options = {} } = validate(plugin, `${path}, in "plugins"`, PLUGIN_RULES)
    for (const [name, option] of Object.entries(options as object))
      validate(option, `${path}, in the option "${name}"`, OPTION_RULES)
  }
  return value
}

/** Paths in a config are relative to the config. */
function settingsFrom(value: unknown, path: string): Settings {
  const { paths, ignore, report, transform, baseline, aliases, vue, globals, globalsFile, ...rest } = validate(
    value,
    path,
  )
  const from = (relative: string): string => resolve(dirname(path), relative)
  const list = (setting: unknown): string[] | undefined =>
    setting === undefined ? undefined : ([setting].flat() as string[])
  return {
    ...rest,
    paths: list(paths)?.map(from),
    // As in .gitignore, a pattern without an inner slash matches at any depth.
    ignore: list(ignore)?.map((pattern) =>
      pattern.slice(0, -1).includes('/') && !/^(\*\*|!)/.test(pattern) ? from(pattern.replace(/^\//, '')) : pattern,
    ),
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
            { ...source, from: source.from[0] === '.' ? from(source.from) : source.from },
          ]),
        )
      : undefined,
    globalsFile: isText(globalsFile) ? from(globalsFile) : globalsFile === false ? false : undefined,
    vue: vue === undefined ? undefined : String(vue),
  }
}

/** The given file, or the nearest config file or `package.json` key. */
export function loadConfig(cwd: string, file: string | undefined): Settings {
  if (file !== undefined) {
    const value = readJson(resolve(cwd, file))
    return settingsFrom(
      file.endsWith('package.json') ? ((value as Manifest)['vue-setupify'] ?? {}) : value,
      resolve(cwd, file),
    )
  }
  for (const folder of foldersUpFrom(cwd)) {
    const [own, manifest] = [join(folder, CONFIG_FILE), join(folder, 'package.json')]
    if (existsSync(own)) return settingsFrom(readJson(own), own)
    const inManifest = existsSync(manifest) ? (readJson(manifest) as Manifest | null)?.['vue-setupify'] : undefined
    if (inManifest !== undefined) return settingsFrom(inManifest, manifest)
    if (existsSync(join(folder, '.git'))) break
  }
  return {}
}
