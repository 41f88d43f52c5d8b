// The modules of the project as functions, compiled once for the process.
import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { compileFunction } from 'node:vm'
import { getOrAdd } from '../../syntax/collections.js'
import { MARK, type CompiledModule, type ModuleInfo, type Side, type VueInstall } from '../protocol.js'
import type { Browser } from './browser.js'
import { ask } from './channel.js'
import { FRAME_MARK } from './describe.js'
import type { Fn } from './loose.js'

export interface Runnable extends CompiledModule {
  /** Each takes `module`, `exports`, `require` and the function that notes a mark. */
  run: Fn
  runRender?: Fn
}

export class Library {
  readonly #infos = new Map<string, ModuleInfo>()
  readonly #modules = new Map<string, Runnable | Error>()
  readonly #builds = new Map<string, Fn>()

  constructor(readonly browser: Browser) {}

  infos(paths: readonly string[]): ModuleInfo[] {
    const unknown = paths.filter((path) => !this.#infos.has(path))
    for (const info of unknown.length ? ask('info', { paths: unknown }) : []) this.#infos.set(info.path, info)
    return paths.flatMap((path) => this.#infos.get(path) ?? [])
  }

  info(path: string): ModuleInfo {
    return this.#infos.get(path) ?? this.infos([path])[0]!
  }

  module(path: string, side: Side, vue: VueInstall): Runnable {
    const found = getOrAdd(this.#modules, `${side} ${vue.folder} ${path}`, () => {
      const compiled = ask('module', { path, side })
      if ('error' in compiled) return new SyntaxError(compiled.error)
      try {
        const { code, render } = compiled
        return {
          ...compiled,
          run: this.#wrap(`'use strict';${code}`, path),
          runRender: render === undefined ? undefined : this.#wrap(render, path),
        }
      } catch (error) {
        return new SyntaxError(String(error))
      }
    })
    if (found instanceof Error) throw found
    return found
  }

  /** A file of Vue or its plugin. Each run calls it anew, since a failure can leave Vue's own state broken. */
  build(path: string, adapt: (code: string) => string = (code) => code): Fn {
    return getOrAdd(this.#builds, path, () => this.#wrap(adapt(readFileSync(path, 'utf8'))))
  }

  #wrap(code: string, path?: string): Fn {
    return compileFunction(code, ['module', 'exports', 'require', MARK], {
      filename: path && `${FRAME_MARK}${basename(path)}`,
      parsingContext: this.browser.context,
    }) as Fn
  }
}
