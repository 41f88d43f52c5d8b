import type { Package } from '../project/packages.js'
import type { Project } from '../project/project.js'

const SERVER_RENDERERS = [
  'nuxt',
  '@vue/server-renderer',
  'vite-ssr',
  'vite-ssg',
  'vike',
  'vite-plugin-ssr',
  'vitepress',
  'vuepress',
  'astro',
  'quasar',
]

/** Whether the package is an application that shows no sign of rendering on a server, where `beforeMount` never runs. */
export function isClientOnly(project: Project, pack: Package): boolean {
  const mentions = (...words: string[]): boolean => project.mentioning(pack, words).length > 0
  return (
    !SERVER_RENDERERS.some((name) => pack.declaredRange(name)) &&
    mentions('createApp(') &&
    !mentions('createSSRApp', 'server-renderer')
  )
}
