// What a package does to components, as data. The well-known ones are in `transforms/plugins.ts`, a team's own in its config.
import type { Package } from './packages/packages.js'
import { splitName } from './packages/ranges.js'
import type { Capabilities } from './versions/capabilities.js'

export interface PluginOption {
  /** `named`, the default: the members that the option's keys, strings and functions name. */
  reads?: 'named' | 'none'
  /** The names that it puts on the instance: the option's keys, or those of the object that it returns. */
  adds?: 'keys' | 'result'
  /** The data keys that it finds through `$data`. */
  fillsData?: 'keys' | 'result' | 'all'
  /** It starts work in a `created` hook of its own. */
  startsInCreated?: boolean
  /** A mixin's and its host's are merged key by key, as a spread does. Keys with a `$` are apart. */
  mergesKeys?: boolean
  /** Why the plugin does not work with a setup function beside this option. */
  refusal?: string
}

/** An export that stands for a property of the instance: the value itself, or a composable that gives it. */
export type GlobalSource = { from: string } & (
  { import: string; composable?: undefined } | { composable: string; import?: undefined }
)

/** The composable that stands for a mixin. Without `members`, those are read from its source. */
export interface MixinSource {
  from: string
  composable: string
  members?: readonly string[] | Readonly<Record<string, 'ref' | 'value'>>
}

/** A tool that collects messages from the source, by the names of the functions that they are given to. */
export interface Extractor {
  calls: readonly string[]
  /** It finds `name()` and `this.name()`, but not the method of another object. */
  onlyOnThis?: boolean
  skipsScriptSetup?: boolean
}

export interface Plugin {
  /** It applies where the workspace depends on one of these. `name@2` is one major of it, and `name@>=2.1` a range. */
  packages?: readonly string[]
  /** Properties of every instance that are there during setup. */
  ready?: readonly string[]
  /** Those of them that never change, and whose functions do not read `this`. */
  constant?: readonly string[]
  /** The exports that give the same as a property. */
  equals?: Readonly<Record<string, GlobalSource>>
  /** Every export of the packages is a string or a number. */
  exportsPrimitives?: boolean
  /** Properties that are only there afterwards. */
  late?: readonly string[]
  /** Those of the `ready` ones that it sets in `beforeCreate`, which comes after setup on Vue 3. */
  setsInBeforeCreate?: readonly string[]
  /** The build rewrites `this.name` in a component's script into what this export gives. */
  rewrites?: Readonly<Record<string, GlobalSource>>
  options?: Readonly<Record<string, PluginOption>>
  /** Methods that fill the key of `$data` which their first argument names. */
  fillsDataWith?: readonly string[]
  /** It keeps a nested page when a parameter of its route changes, and runs its `data()` again. */
  refreshesNestedPages?: boolean
  /** The members that it uses on the component whose path a key of its config gives. */
  usesConfigured?: Readonly<Record<string, readonly string[]>>
  /** What a directive reads on the component that it is put on: these members, and the one that an attribute names. */
  readsOnTarget?: { directive: string; members: readonly string[]; attribute: string }
  /** The methods of classes that are hooks once the package has loaded. */
  classHooks?: readonly string[]
  extracts?: Extractor
  /** It gives files the imports that they lack, and may take them from the project's own modules. */
  autoImports?: boolean
  /** It adds a `<script setup>` block to files with a tag that starts so. With `setting`, only where a config has that key. */
  addsScriptSetup?: { tags: readonly string[]; setting?: string }
  /** Members that it calls on a component that it renders. */
  calls?: readonly string[]
  /** Directives that read no member but those that an attribute names. A name that ends in `-` is a prefix. */
  directives?: readonly string[]
  /** Directives that look members up on Vue's own proxy of the instance. */
  directivesThatRead?: readonly string[]
  /** Tags that compile markup at run time, with the data, methods and components of their parent. */
  compilesForParent?: readonly string[]
  /** The exports that are mixins, and do nothing that this entry does not say. */
  mixins?: readonly string[]
  /** Its composables, each with the hooks that it registers. */
  composables?: Readonly<Record<string, readonly string[]>>
  /** Those of them that call the functions in their arguments with the instance. */
  callsWithInstance?: readonly string[]
  /** Those of them that give a ref. */
  givesRef?: readonly string[]
  /** It builds on the components that are given under these keys, or that use this prop without declaring it. */
  extendsComponents?: { keys: readonly string[]; prop: string }
  /** Its functions that take a component, and only render it. */
  renders?: readonly string[]
  /** The function with which the project's own plugins define `$name`. */
  definesWith?: string
  /** Objects with a `$data` that are no instances. */
  notInstances?: readonly string[]
  /** Properties whose library has a composable that gives something else here. */
  replaces?: readonly string[]
  /** The store's modules are nested like the folders that they are in. */
  nestsStoreModules?: boolean
  rendersOnServer?: boolean
}

function isDependency(request: string, pack: Package): boolean {
  const [name, range] = splitName(request)
  if (pack.declaredRange(name) === undefined) return false
  const version = pack.versionOf(name)
  if (range === undefined || !version) return true
  return /^\d+$/.test(range) ? version.major === Number(range) : pack.mayRun(name, range)
}

/** The plugins of a workspace. One that names no package always applies. */
export const activePlugins = (plugins: readonly Plugin[], packs: readonly Package[]): Plugin[] =>
  plugins.filter(
    ({ packages }) => packages?.some((request) => packs.some((pack) => isDependency(request, pack))) ?? true,
  )

/** The entry as it holds on one version of Vue. */
export function pluginOn({ beforeCreateRunsFirst }: Capabilities, plugin: Plugin): Plugin {
  const { setsInBeforeCreate: delayed, ready, constant, late = [] } = plugin
  if (!delayed || beforeCreateRunsFirst) return plugin
  const isEarly = (name: string): boolean => !delayed.includes(name)
  return { ...plugin, ready: ready?.filter(isEarly), constant: constant?.filter(isEarly), late: [...late, ...delayed] }
}

type ListField = {
  [Key in keyof Plugin]-?: Required<Plugin>[Key] extends readonly string[] ? Key : never
}[keyof Plugin]

export const listed = (plugins: readonly Plugin[], field: ListField): string[] =>
  plugins.flatMap((plugin) => plugin[field] ?? [])

export const pluginOption = (plugins: readonly Plugin[], name: string): PluginOption | undefined =>
  plugins.find(({ options = {} }) => Object.hasOwn(options, name))?.options?.[name]

/** An entry of the config that names no package speaks of every export of that name. */
export const isKnownMixin = (
  plugins: readonly Plugin[],
  { source, imported }: { source: string; imported: string },
): boolean =>
  plugins.some(
    ({ mixins, packages }) =>
      mixins?.includes(imported) &&
      (packages?.some((request) => `${source}/`.startsWith(`${splitName(request)[0]}/`)) ?? true),
  )
