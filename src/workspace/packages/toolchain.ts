// The tools that compile a project's components, and the versions of them that know `<script setup>`.
import { isAtLeast, type Version } from '../versions/capabilities.js'
import type { Package } from './packages.js'

interface Tool {
  name: string
  /** The name under which Vue CLI installs it beside the version for the other Vue. */
  alias?: string
  compiles: 'specs' | 'application'
  vueMajor: number
  /** Copies before this major are there for the other Vue. */
  firstMajor?: number
  /** The first version that can. Missing where none does. */
  since?: readonly [major: number, minor: number]
  /** What to install, where `since` does not say it all. */
  successor?: string
}

const VUE2_JEST = '@vue/vue2-jest 29.2.3'
const VITE_VUE2 = '@vitejs/plugin-vue2 1.0'

const TOOLS: readonly Tool[] = [
  { name: '@vue/vue2-jest', compiles: 'specs', vueMajor: 2, since: [29, 2], successor: VUE2_JEST },
  { name: 'vue-jest', compiles: 'specs', vueMajor: 2, successor: VUE2_JEST },
  // Each version brings one of the two above, too old. Its name is there even where nothing is installed or locked.
  { name: '@vue/cli-plugin-unit-jest', compiles: 'specs', vueMajor: 2, successor: VUE2_JEST },
  { name: 'vue-loader', alias: '@vue/vue-loader-v15', compiles: 'application', vueMajor: 2, since: [15, 10] },
  { name: 'vue-loader', alias: 'vue-loader-v16', compiles: 'application', vueMajor: 3, firstMajor: 16, since: [16, 5] },
  { name: 'vite-plugin-vue2', compiles: 'application', vueMajor: 2, successor: VITE_VUE2 },
  // Version 6 is for Vue 3.
  { name: 'rollup-plugin-vue', compiles: 'application', vueMajor: 2, successor: VITE_VUE2 },
  { name: 'rollup-plugin-vue2', compiles: 'application', vueMajor: 2, successor: VITE_VUE2 },
  { name: 'esbuild-vue', compiles: 'application', vueMajor: 2, successor: VITE_VUE2 },
  { name: 'parcel-bundler', compiles: 'application', vueMajor: 2, successor: VITE_VUE2 },
  { name: 'vueify', compiles: 'application', vueMajor: 2, successor: 'vue-loader 15.10' },
]

/** Vue CLI, Nuxt and the like bring their own copy, which `package.json` does not show. */
function versionsInUse(pack: Package, { name, alias, firstMajor = 0 }: Tool): Version[] {
  const declared = pack.dependency(name)
  const copies = [name, alias].flatMap((installedAs) => (installedAs ? pack.copiesOf(installedAs) : []))
  return [...(declared ? [declared] : []), ...copies.filter(({ major }) => major >= firstMajor)]
}

function shortfall({ name, since, successor }: Tool, version: Version): string | undefined {
  if (since && isAtLeast(version, ...since)) return undefined
  return `${name} ${version.major}.${version.minor} cannot compile \`<script setup>\`. That needs ${successor ?? `${name} ${since?.join('.')}`} or later.`
}

/** Says which tool is too old for `<script setup>` and what is needed, if one is. */
export function outdatedTool(pack: Package, vue: Version, compiles: Tool['compiles']): string | undefined {
  const tools = TOOLS.filter((tool) => tool.compiles === compiles && tool.vueMajor === vue.major)
  // Jest runs one transformer, so the one that the package asks for wins. An application may be built in several ways.
  if (compiles === 'specs')
    for (const tool of tools) {
      const declared = pack.dependency(tool.name)
      if (declared) return shortfall(tool, declared)
    }
  return tools.flatMap((tool) => versionsInUse(pack, tool).map((version) => shortfall(tool, version))).find(Boolean)
}
