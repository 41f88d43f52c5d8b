// Which Vue a package runs on.
import { UsageError } from '../../source/errors.js'
import { VUE_MAJORS } from '../packages/dependencies.js'
import { declaredIn } from '../packages/manifest.js'
import type { Package } from '../packages/packages.js'
import type { Project } from '../project.js'
import { isAtLeast, parseVersion, type Version } from './capabilities.js'

/** What a bare major stands for: recent enough for today's projects, and without `useTemplateRef`, which many lack. */
export const typicalVersion = (major: number): Version => ({ major, minor: major === 2 ? 7 : 4 })

/** Packages that run on one major of Vue: their own first major for Vue 3, or none. */
const FIRST_MAJOR_FOR_VUE3: Record<string, number> = {
  nuxt: 3,
  'vue-router': 4,
  vuex: 4,
  vuetify: 3,
  quasar: 2,
  '@vitejs/plugin-vue': 0,
  '@vitejs/plugin-vue2': Infinity,
}

function majorNeededBy(pack: Package, name: string): number | undefined {
  const major = pack.dependency(name)?.major
  return major === undefined ? undefined : major >= (FIRST_MAJOR_FOR_VUE3[name] ?? 0) ? 3 : 2
}

/** The version of the `vue` package. Nuxt brings its own, whatever another package has had hoisted. */
function resolvedVersion(pack: Package): Version | undefined {
  const version = pack.versionOf('vue')
  const isFromNuxt = declaredIn(pack.manifest, 'vue') === undefined && declaredIn(pack.manifest, 'nuxt') !== undefined
  const needed = isFromNuxt ? majorNeededBy(pack, 'nuxt') : undefined
  return version && version.major >= 2 && version.major === (needed ?? version.major) ? version : undefined
}

function statedVersion(pack: Package): Version | undefined {
  const version = resolvedVersion(pack) ?? pack.dependency('vue-template-compiler')
  if (version && version.major >= 2) return version
  for (const name of Object.keys(FIRST_MAJOR_FOR_VUE3)) {
    const major = majorNeededBy(pack, name)
    if (major !== undefined) return typicalVersion(major)
  }
  return undefined
}

const only = <Item>(items: Item[], keyOf: (item: Item) => number): Item | undefined =>
  new Set(items.map(keyOf)).size === 1 ? items[0] : undefined

function versionOfWorkspace(project: Project, root: Package): Version | undefined {
  const versions = project.packagesOf(root).flatMap((other) => statedVersion(other) ?? [])
  return only(
    versions.sort((a, b) => a.minor - b.minor),
    ({ major }) => major,
  )
}

/** The major that a package's code is written for. It is the last resort, as it takes reading the code. */
export type MajorInCode = (project: Project, pack: Package) => number | undefined

/** The version that a package is developed on. Gives nothing where neither it, its workspace nor its code says. */
export function vueVersionOf(project: Project, pack: Package, majorInCode: MajorInCode): Version | undefined {
  const stated = statedVersion(pack)
  const [request] = stated ? [] : pack.dependencies.requests('vue')
  if (stated || VUE_MAJORS.every((major) => request?.lowest(major))) return stated
  const sibling = project.memo(versionOfWorkspace, pack.root)
  if (sibling) return sibling
  const major = majorInCode(project, pack)
  return major === undefined ? undefined : typicalVersion(major)
}

export function parseVueOption(text: string): Version & { isExact: boolean } {
  const version = /^\d+(\.\d+){0,2}$/.test(text) ? parseVersion(text) : undefined
  const isExact = text.includes('.')
  if (!version || ![2, 3].includes(version.major) || (isExact && !isAtLeast(version, 2, 6))) {
    throw new UsageError(`"${text}" is not a supported Vue version. Use 2.6, 2.7, 3, or a version such as 3.4.`)
  }
  return { ...(isExact ? version : typicalVersion(version.major)), isExact }
}

/** Where `vueVersionOf` has its answer from. */
export function vueVersionSource(project: Project, pack: Package): string {
  if (statedVersion(pack))
    return (resolvedVersion(pack) && pack.dependencies.resolve('vue')?.source) ?? 'the packages that need it'
  return project.memo(versionOfWorkspace, pack.root) ? 'the other packages of the workspace' : 'the code'
}
