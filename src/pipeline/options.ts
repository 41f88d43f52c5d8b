import type { Idiom } from '../idioms/names.js'
import type { Change } from '../report/report.js'
import type { GlobalSource, MixinSource, Plugin } from '../workspace/plugin-entry.js'

export interface ConvertOptions {
  /** Emit `<script setup>` where that is safe, instead of a `setup()` function. */
  scriptSetup?: boolean
  /** With `scriptSetup`, `false` leaves a component alone where it would fall back to `setup()`. */
  fallback?: boolean
  /** One `ref` for each data key (the default), or one `reactive` object. */
  state?: 'ref' | 'reactive'
  /** The Vue version, such as `2.7` or `3.4`, where detection gets it wrong. */
  vue?: string
  /** The module to import `ref` and the rest from, such as `vue-demi`. */
  importFrom?: string
  /** Convert only in ways that keep the project's specs passing. */
  preserveTests?: boolean
  /** What the project's own plugins, and packages that the tool does not know, do to components. */
  plugins?: readonly Plugin[]
  /** The import or the composable that stands for a global property, by the property's name. */
  globals?: Readonly<Record<string, GlobalSource>>
  /** The composable that stands for a mixin, by `module#export`. */
  mixins?: Readonly<Record<string, MixinSource>>
  /** Keep the code of setup together by kind (the default), or by what uses what. */
  order?: 'kind' | 'feature'
  /** Forms that change behaviour a little, for `<script setup>` components. */
  idiom?: readonly (Idiom | 'all')[]
  /** Dismiss every doubt, and keep only what a use in sight asks for. */
  trustAll?: boolean
  /** Leave a comment at each blocker. */
  todo?: boolean
}

export interface ProjectOptions extends ConvertOptions {
  /** Files, folders or globs. The default is `.`. */
  paths?: readonly string[]
  cwd?: string
  /** Patterns in .gitignore syntax for files to leave alone. */
  ignore?: readonly string[]
  /** Files, folders or globs whose doubts are dismissed. `:line` after one narrows it to that line. */
  trust?: readonly string[]
  /** Import aliases that the project's config does not show: prefix to folder. */
  aliases?: Readonly<Record<string, string>>
  /** The file for the composables that give global properties. `false` reads those on the instance instead. */
  globalsFile?: string | false
  /** Format the changed files that were clean before. This runs the project's Prettier and its config. */
  prettier?: boolean
  /** Move each feature of at least this many lines into a composable, where that is safe and its seam is narrow. */
  extract?: number
  /** Rewrite the project's specs where the change is mechanical. */
  updateSpecs?: boolean
  /** Files of jscodeshift transforms for the script of each converted file. This runs their code. */
  transform?: readonly string[]
  /** Write the converted files. The default is to write nothing. */
  write?: boolean
  /** Only work out what could be converted. It is quicker, but gives no changes and no findings about specs. */
  verdictsOnly?: boolean
  /** It is for `--check`, which does not count a component that has only props and the like. */
  isCheck?: boolean
  /** Also overwrite files that have uncommitted changes. */
  force?: boolean
  /** Keep what was read of each file in `node_modules/.cache`, for the next run. */
  cache?: boolean
  /** How many threads to use. The default depends on the machine and the number of files. */
  jobs?: number
  /** Stops the writing between two batches of files, and makes the call reject with the signal's reason. */
  signal?: AbortSignal
  onProgress?(done: number, total: number): void
  /** Called for each file whose text changes, in the order of the report. */
  onChange?(change: Change): void
}

export const STATE_STYLES = ['ref', 'reactive'] as const

export const ORDERS = ['kind', 'feature'] as const
