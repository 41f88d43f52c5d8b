// Turns one side of a module into CommonJS, as a bundler would. It reads no build config, and runs no code of the project.
import { extname } from 'node:path'
import type * as Babel from '@babel/core'
import { transform, type Loader } from 'esbuild'
import { causeOf } from '../../source/errors.js'
import { getOrAdd } from '../../syntax/collections.js'
import { load } from '../../syntax/load.js'
import { isSource } from '../../workspace/paths.js'
import { LOCATION, META, type CompiledModule, type Side, type VueInstall } from '../protocol.js'
import { withMarks } from './marks.js'
import type { Modules } from './modules.js'
import { splitSfc, type SfcParts } from './sfc.js'

const TSCONFIG = { compilerOptions: { experimentalDecorators: true, useDefineForClassFields: false } }

/** A DOM library cannot replace `location`, so the code is pointed at a stand-in. */
const DEFINE = { location: LOCATION, 'window.location': LOCATION, 'document.location': LOCATION, 'import.meta': META }

/** Each run loads each module anew, and esbuild's own helpers copy every export for every importer. */
const QUICKER_HELPERS = [
  ['__toESM', '(module) => (module?.__esModule ? module : __toESMSlowly(module))'],
  ['__toCommonJS', '(module) => __defProp(module, "__esModule", { value: true })'],
] as const

async function withoutJsx(code: string, loader: Loader, vue: VueInstall): Promise<string> {
  const plain = await transform(code, { loader, jsx: 'preserve', tsconfigRaw: TSCONFIG })
  const jsx = vue.version.startsWith('2.')
    ? { presets: [load.resolve('@vue/babel-preset-jsx')] }
    : { plugins: [load.resolve('@vue/babel-plugin-jsx')] }
  const options = { ...jsx, babelrc: false, configFile: false, browserslistConfigFile: false }
  return (load('@babel/core') as typeof Babel).transformSync(plain.code, options)?.code ?? ''
}

async function toCommonJs(code: string, loader: Loader): Promise<string> {
  const supported = { 'dynamic-import': false }
  const result = await transform(code, {
    loader,
    format: 'cjs',
    tsconfigRaw: TSCONFIG,
    define: DEFINE,
    supported,
    logLevel: 'silent',
  })
  return QUICKER_HELPERS.reduce(
    (text, [name, quick]) => text.replace(`var ${name} = `, `var ${name} = ${quick}, ${name}Slowly = `),
    result.code,
  )
}

export class Compiler {
  readonly #compiled = new Map<string, Promise<CompiledModule | { error: string }>>()

  constructor(readonly modules: Modules) {}

  compile(path: string, wanted: Side, vue: VueInstall): Promise<CompiledModule | { error: string }> {
    const side = this.modules.affected.has(path) ? this.modules.sideOf(path, wanted) : 'after'
    return getOrAdd(this.#compiled, `${side} ${vue.folder} ${path}`, () =>
      this.#compile(path, side, vue).catch((error: unknown) => ({
        error: `${this.modules.project.shown(path)} does not compile: ${causeOf(error).split('\n').slice(0, 2).join(' ')}`,
      })),
    )
  }

  async #compile(path: string, side: Side, vue: VueInstall): Promise<CompiledModule> {
    const { modules } = this
    const { sides } = modules
    const links = { targets: modules.targetsOf(path, side), missing: modules.missingIn(path, side) }
    const original = sides.read(path, side)
    if (!isSource(path))
      return { ...links, code: await toCommonJs(original, extname(path) === '.json' ? 'json' : 'text') }
    const { error, marked, hasJsx, hasDecorators } = modules.outline(path, side)
    if (error) throw new Error(error)
    const text = withMarks(original, marked)
    const files = {
      has: (other: string) => sides.has(other, side),
      read: (other: string) => sides.read(other, side),
      textOf: (specifier: string) => sides.read(modules.linksOf(path, side).get(specifier) ?? specifier, side),
    }
    const { script, lang, render, ...rest }: SfcParts = path.endsWith('.vue')
      ? splitSfc({ path, text, vue, files })
      : { script: text, lang: extname(path).slice(1) }
    const isTypeScript = ['ts', 'tsx', 'mts', 'cts', 'typescript'].includes(lang)
    const [code, renderCode] = await Promise.all([
      hasJsx
        ? withoutJsx(script, isTypeScript ? 'tsx' : 'jsx', vue).then((plain) => toCommonJs(plain, 'js'))
        : // As TypeScript, a script's decorators are the legacy ones that class components use.
          toCommonJs(script, isTypeScript || hasDecorators ? 'ts' : 'js'),
      render && toCommonJs(render, 'ts'),
    ])
    return { ...links, ...rest, code, render: renderCode }
  }
}
