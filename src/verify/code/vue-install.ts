// The Vue that a file would run on.
import { dirname, join } from 'node:path'
import { asText, dig, readJson } from '../../workspace/data-files.js'
import { foldersUpFrom, realPath, statOf } from '../../workspace/paths.js'
import type { Project } from '../../workspace/project.js'
import type { VueInstall } from '../protocol.js'

const AUTO_IMPORTERS = ['nuxt', 'nuxt3', '@nuxt/bridge', 'unplugin-auto-import']

const installed = (name: string, from: string): string | undefined =>
  [...foldersUpFrom(from)]
    .map((up) => join(up, 'node_modules', name))
    .find((folder) => statOf(join(folder, 'package.json')))

export function vueFor(project: Project, path: string): VueInstall | undefined {
  const pack = project.packageOf(path)
  const found = installed('vue', pack.folder || dirname(path))
  if (!found) return undefined
  const folder = realPath(found)
  const version = asText(dig(readJson(join(folder, 'package.json')), 'version')) ?? ''
  const plugin = /^2\.[0-6]\./.test(version) ? installed('@vue/composition-api', dirname(path)) : undefined
  return {
    version,
    build: join(folder, 'dist', version.startsWith('2.') ? 'vue.js' : 'vue.global.js'),
    plugin: plugin && join(plugin, 'dist/vue-composition-api.common.js'),
    folder,
    hasAutoImports: AUTO_IMPORTERS.some((name) => pack.declaredRange(name) !== undefined),
  }
}
