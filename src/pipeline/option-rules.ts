// What each option may be, for the library and for the config.

import { IDIOM_CHOICES } from '../idioms/names.js'
import { UsageError } from '../source/errors.js'
import { nearest } from '../syntax/nearest.js'
import type { Plugin, PluginOption } from '../workspace/plugin-entry.js'
import { parseVueOption } from '../workspace/versions/vue-version.js'
import { ORDERS, STATE_STYLES, type ProjectOptions } from './options.js'

export interface Rule {
  expected: string
  accepts(value: unknown): boolean
}

export const isText = (value: unknown): value is string => typeof value === 'string'

export const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

export const oneOf = (choices: readonly unknown[]): Rule => ({
  expected: choices.map((choice) => JSON.stringify(choice)).join(' or '),
  accepts: (value) => choices.includes(value),
})

export const flag = oneOf([true, false])

export const text: Rule = { expected: 'a string', accepts: isText }

export const texts: Rule = {
  expected: 'a string or a list of strings',
  accepts: (value) => [value].flat().every(isText),
}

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

const count: Rule = {
  expected: 'a whole number, 1 or more',
  accepts: (value) => Number.isInteger(value) && (value as number) > 0,
}

const list: Rule = { expected: 'a list of strings', accepts: (value) => Array.isArray(value) && value.every(isText) }

const tableOf = (what: string, accepts: (value: unknown) => boolean): Rule => ({
  expected: `an object that maps ${what}`,
  accepts: (value) => isTable(value) && Object.values(value).every(accepts),
})

/** An object with the `required` keys, and with no others but the `optional` ones. */
const objectWith = (required: Record<string, Rule>, optional: Record<string, Rule> = {}): Rule => {
  const describe = (rules: Record<string, Rule>): string =>
    Object.entries(rules)
      .map(([key, { expected }]) => `"${key}" (${expected})`)
      .join(', ')
  const rules = new Map(Object.entries({ ...required, ...optional }))
  return {
    expected: [`an object with ${describe(required)}`, describe(optional)].filter(Boolean).join(', and optionally '),
    accepts: (value) =>
      isTable(value) &&
      Object.keys(required).every((key) => key in value) &&
      Object.entries(value).every(([key, given]) => rules.get(key)?.accepts(given)),
  }
}

const PLUGIN_RULES: Record<keyof Plugin, Rule> = {
  packages: list,
  ready: list,
  late: list,
  constant: list,
  givesRef: list,
  callsWithInstance: list,
  equals: sources,
  exportsPrimitives: flag,
  options: tableOf('options to objects', isTable),
  setsInBeforeCreate: list,
  rewrites: sources,
  fillsDataWith: list,
  refreshesNestedPages: flag,
  usesConfigured: tableOf('keys to lists of members', list.accepts),
  readsOnTarget: objectWith({ directive: text, members: list, attribute: text }),
  classHooks: list,
  extracts: objectWith({ calls: list }, { onlyOnThis: flag, skipsScriptSetup: flag }),
  autoImports: flag,
  addsScriptSetup: objectWith({ tags: list }, { setting: text }),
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
  mergesKeys: flag,
  refusal: text,
}

const mixinSource = objectWith(
  { from: text, composable: text },
  {
    members: {
      expected: 'a list of names, or an object that maps names to "ref" or "value"',
      accepts: (value) =>
        list.accepts(value) || (isTable(value) && Object.values(value).every(oneOf(['ref', 'value']).accepts)),
    },
  },
)

/** The options that the config and the library have in common. */
export const SHARED_RULES = {
  aliases: {
    expected: 'an object that maps prefixes to folders',
    accepts: (value) => isTable(value) && Object.values(value).every(isText),
  },
  plugins: { expected: 'a list of objects', accepts: (value) => Array.isArray(value) && value.every(isTable) },
  globals: {
    expected: `${sources.expected}. Each name starts with "$"`,
    accepts: (value) => sources.accepts(value) && Object.keys(value as object).every((name) => name[0] === '$'),
  },
  mixins: {
    expected: `an object that maps each "module#export" to ${mixinSource.expected}`,
    accepts: (value) =>
      isTable(value) &&
      Object.entries(value).every(([key, source]) => /.#[^#]+$/.test(key) && mixinSource.accepts(source)),
  },
  globalsFile: {
    expected: 'a path, or false',
    accepts: (value) => value === false || (isText(value) && /\.m?[jt]s$/.test(value)),
  },
  prettier: flag,
  idiom: {
    expected: `a list of ${oneOf(IDIOM_CHOICES).expected}`,
    accepts: (value) => [value].flat().every(oneOf(IDIOM_CHOICES).accepts),
  },
  order: oneOf(ORDERS),
  scriptSetup: flag,
  fallback: flag,
  state: oneOf(STATE_STYLES),
  importFrom: text,
  preserveTests: flag,
  updateSpecs: flag,
  todo: flag,
  trustAll: flag,
  cache: flag,
  jobs: count,
  extract: count,
  force: flag,
} satisfies Record<string, Rule>

const callback: Rule = { expected: 'a function', accepts: (value) => typeof value === 'function' }

const LIBRARY_RULES: Record<keyof ProjectOptions | 'filename' | 'readProject', Rule> = {
  ...SHARED_RULES,
  vue: { expected: 'a version such as "2.7"', accepts: isText },
  paths: list,
  ignore: list,
  trust: list,
  transform: list,
  cwd: text,
  filename: text,
  readProject: flag,
  write: flag,
  verdictsOnly: flag,
  isCheck: flag,
  signal: {
    expected: 'an AbortSignal',
    accepts: (value) => isTable(value) && typeof value.throwIfAborted === 'function',
  },
  onProgress: callback,
  onChange: callback,
}

/** `where` names the settings in an error. */
export function validate(value: unknown, where: string, rules: Record<string, Rule>): Record<string, unknown> {
  if (!isTable(value)) throw new UsageError(`${where}: the settings have to be a JSON object.`)
  for (const [key, setting] of Object.entries(value).filter(([, given]) => given !== undefined)) {
    const rule = Object.hasOwn(rules, key) ? rules[key] : undefined
    if (!rule)
      throw new UsageError(`${where}: unknown key "${key}". Did you mean "${nearest(key, Object.keys(rules))}"?`)
    if (!rule.accepts(setting)) throw new UsageError(`${where}: "${key}" has to be ${rule.expected}.`)
  }
  for (const plugin of Array.isArray(value.plugins) ? value.plugins : []) {
    const { options = {} } = validate(plugin, `${where}, in "plugins"`, PLUGIN_RULES)
    for (const [name, option] of Object.entries(options as object))
      validate(option, `${where}, in the option "${name}"`, OPTION_RULES)
  }
  return value
}

/** A caller may pass an object that holds more than the options. */
export function checkOptions(options: unknown): void {
  if (!isTable(options)) throw new UsageError('The options have to be an object.')
  const known = Object.entries(options).filter(([key]) => Object.hasOwn(LIBRARY_RULES, key))
  const { vue } = validate(Object.fromEntries(known), 'The options', LIBRARY_RULES)
  if (isText(vue)) parseVueOption(vue)
}
