// The tools that compile a project's components, and the versions of them that know `<script setup>`.
import { isAtLeast, type Version } from './capabilities.js'
import type { Package } from './packages.js'

interface Tool {
  name: string
  compiles: 'specs' | 'application'
  vueMajor: number
  /** The first version that can. Missing where none does. */
  since?: readonly [major: number, minor: number]
  /** What to install, where `since` does not say it all. */
  successor?: string
}

const TOOLS: readonly Tool[] = [
  { name: '@vue/vue2-jest', compiles: 'specs', vueMajor: 2, since: [29, 2], successor: '@vue/vue2-jest 29.2.3' },
  { name: 'vue-jest', compiles: 'specs', vueMajor: 2, successor: '@vue/vue2-jest 29.2.3' },
  { name: 'vue-loader', compiles: 'application', vueMajor: 2, since: [15, 10] },
  { name: 'vue-loader', compiles: 'application', vueMajor: 3, since: [16, 5] },
  { name: 'vite-plugin-vue2', compiles: 'application', vueMajor: 2, successor: '@vitejs/plugin-vue2 1.0' },
]

/** Says which tool is too old for `<script setup>` and what is needed, if one is. */
export function outdatedTool(pack: Package, vue: Version, compiles: Tool['compiles']): string | undefined {
  for (const { name, since, successor, ...tool } of TOOLS) {
    const version = tool.compiles === compiles && tool.vueMajor === vue.major ? pack.dependency(name) : undefined
    if (version && !(since && isAtLeast(version, ...since)))
      return `${name} ${version.major}.${version.minor} cannot compile \`<script setup>\`. That needs ${successor ?? `${name} ${since?.join('.')}`} or later.`
  }
  return undefined
}
