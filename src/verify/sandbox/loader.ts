// Loads the project's modules for one run, each component from the side that the world gives it.
import { getOrAdd } from '../../syntax/collections.js'
import type { Side, VueInstall } from '../protocol.js'
import type { Packages } from '../stand-ins/packages.js'
import type { Framework } from './framework.js'
import type { Library, Runnable } from './library.js'
import { bagOf, isObject, type Bag, type Fn } from './loose.js'

/** One side, apart from some files. */
export interface World {
  side: Side
  /** These are as they were before. */
  reverted: readonly string[]
}

export const BEFORE: World = { side: 'before', reverted: [] }

export interface LoaderSetting {
  world: World
  subject: string
  /** The components that do not mount on made-up inputs. */
  stubbed: readonly string[]
  vue: VueInstall
  library: Library
  framework: Framework
  packages: Packages
}

export class LoadError extends Error {
  constructor(
    readonly path: string,
    override readonly cause: unknown,
  ) {
    super('a module cannot be loaded')
  }
}

export class Loader {
  /** For each file, the side that was loaded and the marks that ran. */
  readonly loaded = new Map<string, { path: string; side: Side; marks: Set<number> }>()
  depth = 0
  readonly #modules = new Map<string, { exports: unknown }>()

  constructor(readonly setting: LoaderSetting) {}

  component(path: string): unknown {
    return bagOf(this.load(path, this.setting.world.side, false)).default
  }

  /** A script is of its importer's side, since a mixin only fits the old host and its composable the new one. */
  load(path: string, importerSide: Side, isTied: boolean): unknown {
    const { world, library, stubbed, subject, framework, packages } = this.setting
    const { isComponent, isAffected } = library.info(path)
    const isFree = isComponent && !isTied
    const side = !isAffected
      ? world.side
      : world.reverted.includes(path)
        ? 'before'
        : isFree
          ? world.side
          : importerSide
    const key = isAffected ? `${side} ${path}` : path
    const name = path.slice(path.search(/[^\\/]+$/))
    if (stubbed.includes(path) && !isTied)
      return isComponent ? { __esModule: true, default: framework.stub(name) } : packages.module(name)
    const known = this.#modules.get(key)
    if (known) return known.exports
    const module = { exports: {} as unknown }
    this.#modules.set(key, module)
    this.depth++
    try {
      const runnable = library.module(path, isAffected ? side : 'after', this.setting.vue)
      this.#run(runnable, module, path, side, key)
      if (isComponent) this.#finish(runnable, module, path, path === subject)
      return module.exports
    } catch (error) {
      throw error instanceof LoadError ? error : new LoadError(path, error)
    } finally {
      this.depth--
    }
  }

  #run({ run, targets, missing }: Runnable, module: { exports: unknown }, path: string, side: Side, key: string): void {
    const { packages } = this.setting
    const { marks } = getOrAdd(this.loaded, key, () => ({ path, side, marks: new Set<number>() }))
    const require = (specifier: string): unknown => {
      const target = targets.find(([other]) => other === specifier)?.[1]
      if (missing.includes(specifier)) throw new Error(`the import of ${specifier} does not resolve`)
      return target ? this.load(target.path, side, target.isTied) : packages.module(String(specifier))
    }
    const context = packages.exported('require', 'context')
    run(module, module.exports, Object.assign(require, { context }), (mark: number) => void marks.add(mark))
  }

  /** Does what a bundler's plugin for Vue does. */
  #finish(
    { runRender, template, isFunctional, styleModules = [] }: Runnable,
    module: { exports: unknown },
    path: string,
    isSubject: boolean,
  ): void {
    const { framework, packages } = this.setting
    if (!isObject(bagOf(module.exports).default))
      module.exports = { ...bagOf(module.exports), __esModule: true, default: {} }
    const compiled = { exports: {} as Bag }
    runRender?.(compiled, compiled.exports, () => packages.vue)
    const styles = styleModules.map((name) => [
      name,
      new Proxy({}, { get: (_, key) => (typeof key === 'string' && key[0] !== '_' ? key : undefined) }),
    ])
    framework.finish(bagOf(bagOf(module.exports).default), {
      path,
      isSubject,
      render: compiled.exports.render as Fn | undefined,
      staticRenderFns: compiled.exports.staticRenderFns,
      template,
      isFunctional: !!isFunctional,
      styles: Object.fromEntries(styles) as Bag,
    })
  }
}
