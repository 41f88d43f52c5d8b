import type { GlobalsFile } from '../graph/globals-file.js'
import { Package } from '../workspace/packages/packages.js'
import type { GlobalSource, MixinSource, Plugin } from '../workspace/plugin-entry.js'
import { Project } from '../workspace/project.js'
import type { Capabilities } from '../workspace/versions/capabilities.js'

/** What the analysis has to know of a library. */
export interface LibraryTraits {
  /** When a property that it puts on the instance is there to be read. Gives nothing for one that is not its own. */
  readiness?(name: string, env: Environment): 'in-setup' | 'after-setup' | undefined
  /** Properties that it sets once in `beforeCreate` on Vue 2, or on the prototype. */
  constants?: readonly string[]
  /** Options of which a mixin's and its host's are merged, where Vue would let the host's win. */
  mergedOptions?: readonly string[]
}

/** What the tool knows of the package that a file belongs to. */
export interface Environment {
  project: Project
  pack: Package
  caps: Capabilities
  plugins: readonly Plugin[]
  libraries: readonly LibraryTraits[]
  /** What the config says of global properties. */
  globalSources: Readonly<Record<string, GlobalSource>>
  /** The composables that the config names for mixins, by `module#export`. */
  mixinSources: Readonly<Record<string, MixinSource>>
  /** The file of the project's own composables for a component's file, unless they are turned off. */
  globalsFileFor(path: string): GlobalsFile | undefined
}
