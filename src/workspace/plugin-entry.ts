// What a package does to components, as data. The well-known ones are in `transforms/plugins.ts`, a team's own in its config.
import type { Package } from './packages/packages.js'

export interface PluginOption {
  /** `named`, the default: the members that the option's keys, strings and functions name. */
  reads?: 'named' | 'none'
  /** The names that it puts on the instance: the option's keys, or those of the object that it returns. */
  adds?: 'keys' | 'result'
  /** The data keys that it finds through `$data`. */
  fillsData?: 'keys' | 'result' | 'all'
  /** It starts work in a `created` hook of its own. */
  startsInCreated?: boolean
  /** Why the plugin does not work with a setup function beside this option. */
  refusal?: string
}

/** An export that stands for a property of the instance: the value itself, or a composable that gives it. */
export type GlobalSource = { from: string } & (
  { import: string; composable?: undefined } | { composable: string; import?: undefined }
)

export interface Plugin {
  /** It applies where the workspace depends on one of these. `name@2` is one major of it. */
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
  options?: Readonly<Record<string, PluginOption>>
  /** Members that it calls on a component that it renders. */
  calls?: readonly string[]
  /** Directives that read no member but those that an attribute names. A name that ends in `-` is a prefix. */
  directives?: readonly string[]
  /** Directives that look members up on Vue's own proxy of the instance. */
  directivesThatRead?: readonly string[]
  /** Tags that compile markup at run time, with the data, methods and components of their parent. */
  compilesForParent?: readonly string[]
  /** The exports that are installed with `app.mixin()`, and do nothing that this entry does not say. */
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
  const [, name = request, major] = /^(.+)@(\d+)$/.exec(request) ?? []
  if (pack.declaredRange(name) === undefined) return false
  return major === undefined || (pack.versionOf(name)?.major ?? Number(major)) === Number(major)
}

/** The plugins of a workspace. One that names no package always applies. */
export const activePlugins = (plugins: readonly Plugin[], packs: readonly Package[]): Plugin[] =>
  plugins.filter(
    ({ packages }) => packages?.some((request) => packs.some((pack) => isDependency(request, pack))) ?? true,
  )

type ListField = {
  [Key in keyof Plugin]-?: Required<Plugin>[Key] extends readonly string[] ? Key : never
}[keyof Plugin]

export const listed = (plugins: readonly Plugin[], field: ListField): string[] =>
  plugins.flatMap((plugin) => plugin[field] ?? [])

export const pluginOption = (plugins: readonly Plugin[], name: string): PluginOption | undefined =>
  plugins.find(({ options = {} }) => Object.hasOwn(options, name))?.options?.[name]
