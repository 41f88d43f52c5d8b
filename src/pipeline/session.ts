import { dirname, resolve } from 'node:path'
import { CHAIN } from '../../transforms/chain.js'
import type { ClassFile, RewrittenClass } from '../../transforms/classes/class-file.js'
import { findClass } from '../../transforms/classes/restore.js'
import { NUXT_API } from '../../transforms/libraries/nuxt.js'
import { PLUGINS } from '../../transforms/plugins.js'
import type { Definition } from '../component/definitions.js'
import type { Environment } from '../component/environment.js'
import { Models } from '../component/model-cache.js'
import type { Model, Unit } from '../component/model.js'
import { readGlobals, type Globals } from '../decide/globals/globals.js'
import type { RunContext } from '../decide/run-context.js'
import { openGeneratedModule, type GeneratedModule } from '../graph/generated-module.js'
import { openGlobalsFile, type GlobalsFile } from '../graph/globals-file.js'
import { defaultGlobalsPath } from '../graph/globals-path.js'
import { majorShownIn } from '../graph/vue-major.js'
import { Reader, type Emit } from '../plan/transform.js'
import { helpersPathFor } from '../specs/risks/helpers-path.js'
import { getOrAdd } from '../syntax/collections.js'
import { hasReservedPrefix } from '../syntax/names.js'
import type { Package } from '../workspace/packages/packages.js'
import { activePlugins, pluginOn, type Plugin } from '../workspace/plugin-entry.js'
import type { Project } from '../workspace/project.js'
import type { Selection } from '../workspace/selection.js'
import { capabilitiesOf, isAtLeast } from '../workspace/versions/capabilities.js'
import { vueReleasesOf } from '../workspace/versions/releases.js'
import { vueTargetOf, type VueTarget } from '../workspace/versions/vue-target.js'
import { typicalVersion } from '../workspace/versions/vue-version.js'
import type { Run } from './run-settings.js'
import { holdsOrPassesOnOptions } from './targets.js'

/** One state of the project within a run, and what has been learnt about it. */
export class Session implements RunContext {
  readonly emitters = new WeakMap<Unit, Emit>()
  readonly models: Models
  /** The project as the user has it. In `project`, class components are options objects. */
  readonly source: Project
  readonly classes: ReadonlyMap<string, ClassFile>
  readonly chain = CHAIN
  readonly options: Run['options']
  readonly selection: Selection
  readonly notices: Set<string>
  readonly #environments = new Map<Package, Environment>()
  readonly #tools = new Map<Package, { plugins: Plugin[]; usesCompat: boolean }>()
  readonly #unknownVersions = new Set<Package>()
  readonly #assuming = new Map<number, Session>()
  readonly #globalsFiles = new Map<string, GlobalsFile | undefined>()
  readonly #generatedModules = new Map<string, GeneratedModule>()
  readonly #globals = new Map<Package, Globals>()

  constructor(
    readonly run: Run,
    readonly project: Project,
    /** The major that packages of unknown version are converted for. */
    readonly assumedMajor: 2 | 3 = 3,
    rewritten?: Pick<Session, 'source' | 'classes'>,
  ) {
    this.options = run.options
    this.selection = run.selection
    this.notices = run.notices
    this.source = rewritten?.source ?? project
    this.classes = rewritten?.classes ?? new Map()
    this.models = new Models(
      project,
      (path) => this.environmentOf(path),
      (definition, env, takes) => {
        const reader = new Reader(CHAIN, this.emitters, definition, env, (value, table) => this.models.at(value, table))

        CHAIN.read(reader, takes)
        return reader.model
      },
    )
  }

  environmentOf(path: string): Environment {
    const pack = this.project.packageOf(path)
    return getOrAdd(this.#environments, pack, () => {
      const { plugins, usesCompat } = this.#toolsOf(pack.root)
      const hasCompat = usesCompat || pack.dependencies.requests('vue').some(({ alias }) => alias === '@vue/compat')
      const { version = typicalVersion(this.assumedMajor), promised } = this.#targetOf(pack)
      const fromNuxt =
        !isAtLeast(version, 2, 7) &&
        pack.declaredRange(NUXT_API) !== undefined &&
        pack.declaredRange('@vue/composition-api') === undefined
      const caps = capabilitiesOf(version, {
        importFrom: this.options.importFrom ?? (fromNuxt ? NUXT_API : undefined),
        hasCompat,
        promised,
        releases: vueReleasesOf(pack, this.options.vue),
      })
      return {
        project: this.project,
        pack,
        // What has to suit both majors can use no syntax or macro that only one has.
        caps: this.#unknownVersions.has(pack) ? { ...caps, modernSyntax: false, defineOptions: false } : caps,
        libraries: CHAIN.libraries,
        globalSources: this.options.globals ?? {},
        mixinSources: this.options.mixins ?? {},
        globalsFileFor: (component) => this.#globalsFileFor(component, caps.apiModule),
        plugins: plugins.map((plugin) => pluginOn(caps, plugin)),
      }
    })
  }

  /** What holds for all packages of a workspace. */
  #toolsOf(root: Package): { plugins: Plugin[]; usesCompat: boolean } {
    return getOrAdd(this.#tools, root, () => {
      const packs = this.project.packagesOf(root)
      this.project.counters.add('plugin checks', packs.length)
      return {
        plugins: activePlugins([...(this.options.plugins ?? []), ...PLUGINS], packs),
        usesCompat: packs.some((pack) => pack.declaredRange('@vue/compat')),
      }
    })
  }

  /** The same run, in full, for packages of unknown version on one major. */
  assuming(major: 2 | 3): Session {
    const session =
      this.#assuming.get(major) ??
      new Session({ ...this.run, options: { ...this.options, verdictsOnly: false } }, this.project, major, this)
    this.#assuming.set(major, session)
    return session
  }

  isVersionUnknown(path: string): boolean {
    return this.#unknownVersions.has(this.environmentOf(path).pack)
  }

  globalsOf(env: Environment): Globals {
    const globals = this.#globals.get(env.pack.root) ?? readGlobals(this.models, env)
    this.#globals.set(env.pack.root, globals)
    return globals
  }

  /** The class that a definition was written as. */
  classBehind(definition: Definition): RewrittenClass | undefined {
    return findClass(this.classes.get(definition.file.path), definition)
  }

  /** Forgets which generated files may be added to, once a file has been withheld. */
  reconsider(): void {
    this.#globalsFiles.clear()
    this.#generatedModules.clear()
    for (const session of this.#assuming.values()) session.reconsider()
  }

  /** Frees the trees, and the models that are made of them. */
  releaseTrees(): void {
    this.project.releaseAll()
    this.#globals.clear()
    this.#assuming.clear()
  }

  /** Specs only bear on a decision with `--preserve-tests`, or where they may read a name that has to change. */
  readsSpecsFor(model: Model): boolean {
    if (!this.options.verdictsOnly || this.options.preserveTests || this.options.updateSpecs) return true
    const refs = model.file.template?.elements.map(({ attributes }) => attributes.get('ref')?.value) ?? []
    return model.order.parts.some(({ members }) =>
      members.some(({ name }) => hasReservedPrefix(name) || refs.includes(name)),
    )
  }

  mayUpdateSpec(path: string): boolean {
    const { options, selection, source } = this
    if (!options.updateSpecs || path.endsWith('.vue') || selection.obstacleFor(path)) return false
    const helpers = this.generatedModule(helpersPathFor(source, path))
    const cause = helpers.unusable ?? helpers.closed
    if (cause)
      this.notices.add(
        `Some specs are not updated, because ${source.shown(helpers.path)} cannot take their helpers: ${cause}.`,
      )
    return !cause
  }

  /** Vue 2.6 has no Composition API of its own. */
  lacksPlugin({ pack, caps }: Environment): boolean {
    const isMissing =
      !isAtLeast(caps.version, 2, 7) &&
      caps.apiModule !== NUXT_API &&
      !this.options.importFrom &&
      !!pack.folder &&
      !pack.versionOf('@vue/composition-api')
    if (!isMissing) return false
    // These refuse to run beside another version of Vue.
    const companions = ['vue-template-compiler', 'vue-server-renderer'].filter((name) => pack.declaredRange(name))
    const upgrade = ['vue', ...companions].map((name) => `${name}@2.7`).join(' ')
    this.notices.add(
      `Vue 2.6 has no Composition API. Run \`npm install ${upgrade}\`, or \`npm install @vue/composition-api\` and call \`Vue.use()\` with it. Nothing was changed there.`,
    )
    return true
  }

  #globalsFileFor(component: string, apiModule: string): GlobalsFile | undefined {
    const { source, options } = this
    const { globalsFile } = options
    if (globalsFile === false || source.options.isDetached) return undefined
    return getOrAdd(this.#globalsFiles, dirname(component), () => {
      const path =
        globalsFile === undefined ? defaultGlobalsPath(source, component) : resolve(source.options.cwd, globalsFile)
      const onRefusal = (cause: string): void =>
        void this.notices.add(
          `Some global properties are read on the instance, and not through ${source.shown(path)}: ${cause}.`,
        )
      return getOrAdd(this.#globalsFiles, path, () =>
        openGlobalsFile(source, this.generatedModule(path), apiModule, onRefusal),
      )
    })
  }

  generatedModule(path: string): GeneratedModule {
    const { source, selection } = this
    return getOrAdd(this.#generatedModules, path, () => {
      const module = openGeneratedModule(source, path)
      const isConverted = !!module.file && holdsOrPassesOnOptions(source.original, module.path)
      const closed = isConverted ? 'it holds or passes on a component or a mixin' : selection.whyNotAddTo(module.path)
      return { ...module, closed: module.closed ?? closed }
    })
  }

  #targetOf(pack: Package): VueTarget {
    const target = vueTargetOf(this.project, pack, this.options, majorShownIn)
    if (!target.version) this.#unknownVersions.add(pack)
    for (const notice of target.notices) this.notices.add(notice)
    return target
  }
}
