import { mergeOrder } from '../analysis/family.js'
import { readGlobals, type Globals } from '../analysis/globals.js'
import type { Model } from '../component/model.js'
import { Models } from '../component/read.js'
import type { Environment } from '../component/reader.js'
import { capabilitiesOf, isAtLeast, parseVersion, type Version } from '../project/capabilities.js'
import type { Package } from '../project/packages.js'
import type { Project } from '../project/project.js'
import type { Problem } from '../report/findings.js'
import { UsageError } from '../source/errors.js'
import { hasReservedPrefix } from '../syntax/names.js'
import type { ConvertOptions, ProjectOptions } from './options.js'

/** What a bare major stands for: recent enough for today's projects, and without `useTemplateRef`, which many lack. */
const TYPICAL_MINOR: Record<number, number> = { 2: 7, 3: 4 }

export function parseVueOption(text: string): Version & { isExact: boolean } {
  const version = /^\d+(\.\d+){0,2}$/.test(text) ? parseVersion(text) : undefined
  const isExact = text.includes('.')
  if (!version || !(version.major in TYPICAL_MINOR) || (isExact && !isAtLeast(version, 2, 6))) {
    throw new UsageError(`"${text}" is not a supported Vue version. Use 2.6, 2.7, 3, or a version such as 3.4.`)
  }
  return { major: version.major, minor: isExact ? version.minor : TYPICAL_MINOR[version.major]!, isExact }
}

function detectVersion(pack: Package): Version | undefined {
  const nuxt = pack.dependency('nuxt')
  const implied = nuxt && (nuxt.major > 2 ? 3 : 2)
  const version =
    pack.versionOf('vue') ??
    pack.dependency('vue-template-compiler') ??
    (implied ? { major: implied, minor: TYPICAL_MINOR[implied]! } : undefined)
  return version && version.major >= 2 ? version : undefined
}

export interface Selection {
  /** The files that the user named. */
  targets: ReadonlySet<string>
  /** Why a file may not be changed. */
  obstacleFor(path: string): Problem | undefined
}

/** The state of one run: the project, and what has been learnt about it. */
export class Session {
  readonly models = new Models((path) => this.environmentOf(path))
  /** Things to tell the user once. */
  readonly notices = new Set<string>()
  readonly #environments = new Map<Package, Environment>()
  readonly #globals = new Map<Package, Globals>()

  constructor(
    readonly project: Project,
    readonly options: ConvertOptions & Pick<ProjectOptions, 'verdictsOnly'>,
    readonly selection: Selection,
  ) {}

  environmentOf(path: string): Environment {
    const pack = this.project.packageOf(path)
    if (!this.#environments.has(pack)) {
      this.#environments.set(pack, {
        project: this.project,
        pack,
        caps: capabilitiesOf(this.#versionOf(pack), this.options.importFrom),
      })
    }
    return this.#environments.get(pack)!
  }

  globalsOf(pack: Package): Globals {
    if (!this.#globals.has(pack)) this.#globals.set(pack, readGlobals(this.models, this.project, pack))
    return this.#globals.get(pack)!
  }

  /** Frees the trees, and the models that are made of them. */
  releaseTrees(): void {
    this.project.releaseAll()
    this.#globals.clear()
  }

  /** Specs only bear on a verdict with `--preserve-tests`, or where they may read a name that has to change. */
  readsSpecsFor(model: Model): boolean {
    if (!this.options.verdictsOnly || this.options.preserveTests) return true
    const refs = model.file.template?.elements.map(({ attributes }) => attributes.get('ref')?.value) ?? []
    return mergeOrder(model).some(({ members }) =>
      members.some(({ name }) => hasReservedPrefix(name) || refs.includes(name)),
    )
  }

  /** Vue 2.6 has no Composition API of its own. */
  lacksPlugin({ pack, caps }: Environment): boolean {
    const isMissing =
      !isAtLeast(caps.version, 2, 7) &&
      !this.options.importFrom &&
      !!pack.folder &&
      !pack.versionOf('@vue/composition-api')
    if (isMissing)
      this.notices.add(
        'Vue 2.6 has no Composition API. Run `npm install vue@2.7`, or `npm install @vue/composition-api` and call `Vue.use()` with it. Nothing was changed there.',
      )
    return isMissing
  }

  #versionOf(pack: Package): Version {
    const detected = detectVersion(pack)
    const given = this.options.vue === undefined ? undefined : parseVueOption(this.options.vue)
    if (given) return !given.isExact && detected?.major === given.major ? detected : given
    if (!detected) this.notices.add('No Vue version was found, so Vue 3 is assumed. Use --vue to give another.')
    return detected ?? { major: 3, minor: TYPICAL_MINOR[3]! }
  }
}
