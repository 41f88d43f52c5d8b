// Which Vue a package runs on.
import { UsageError } from '../source/errors.js'
import { calleeName, isEntry, isFunction, keyName, valueOf, type Node } from '../syntax/ast.js'
import { words } from '../syntax/names.js'
import { libraryExport } from '../syntax/scopes.js'
import { isAtLeast, parseVersion, type Version } from './capabilities.js'
import type { Package } from './packages.js'
import type { Project } from './project.js'
import { findNodes } from './search.js'

/** What a bare major stands for: recent enough for today's projects, and without `useTemplateRef`, which many lack. */
export const typicalVersion = (major: number): Version => ({ major, minor: major === 2 ? 7 : 4 })

const ONLY_IN_VUE3 = words('createApp createSSRApp createVNode resolveComponent Teleport KeepAlive defineCustomElement')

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

function statedVersion(pack: Package): Version | undefined {
  const version = pack.versionOf('vue') ?? pack.dependency('vue-template-compiler')
  if (version && version.major >= 2) return version
  for (const [name, first] of Object.entries(FIRST_MAJOR_FOR_VUE3)) {
    const major = pack.dependency(name)?.major
    if (major !== undefined) return typicalVersion(major >= first ? 3 : 2)
  }
  return undefined
}

/** The major that a piece of code can only be written for. */
function majorShownBy(node: Node): number | undefined {
  if (node.type === 'NewExpression' && libraryExport(node.callee)?.source === 'vue') return 2
  if (node.type === 'ImportDeclaration') return node.source.value === '@vue/composition-api' ? 2 : undefined
  const origin = node.type === 'CallExpression' ? libraryExport(node.callee) : undefined
  if (origin?.source === 'vue')
    return ONLY_IN_VUE3.has(origin.imported)
      ? 3
      : ['extend', 'use', 'mixin'].includes(calleeName(node) ?? '')
        ? 2
        : undefined
  // `beforeDestroy` is often left behind after an upgrade, so only the new names tell.
  const isNewHook =
    isEntry(node) && isFunction(valueOf(node)) && ['beforeUnmount', 'unmounted'].includes(keyName(node) ?? '')
  return isNewHook ? 3 : undefined
}

const only = <Item>(items: Item[], keyOf: (item: Item) => number): Item | undefined =>
  new Set(items.map(keyOf)).size === 1 ? items[0] : undefined

/** Gives nothing where neither the package, its workspace nor its code says. */
export function vueVersionOf(project: Project, pack: Package): Version | undefined {
  const stated = statedVersion(pack)
  if (stated || /\|\||>/.test(pack.declaredRange('vue') ?? '')) return stated
  const siblings = project
    .packagesOf(pack)
    .flatMap((other) => statedVersion(other) ?? [])
    .sort((a, b) => a.minor - b.minor)
  const sibling = only(siblings, ({ major }) => major)
  if (sibling) return sibling
  const majors = findNodes(
    project,
    pack,
    ['vue', 'nmount'],
    (node, { path }) => project.packageOf(path) === pack && !!majorShownBy(node),
  )
  const major = only(
    majors.flatMap(({ node }) => majorShownBy(node) ?? []),
    (value) => value,
  )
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
  if (statedVersion(pack)) return pack.versionSource('vue') ?? 'the packages that need it'
  return project.packagesOf(pack).some(statedVersion) ? 'the other packages of the workspace' : 'the code'
}
