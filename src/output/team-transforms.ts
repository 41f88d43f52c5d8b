// `--transform`. It runs the team's own jscodeshift transforms on the scripts of converted files.
import { createRequire } from 'node:module'
import { basename, dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { compileFunction } from 'node:vm'
import j from 'jscodeshift'
import type { Diagnostic } from '../findings/diagnostic.js'
import { compileFault } from '../gate/gate.js'
import { UsageError } from '../source/errors.js'
import { parseFile, scriptsOf, type SourceFile } from '../source/file.js'
import { load } from '../syntax/load.js'
import { statOf } from '../workspace/paths.js'

interface TeamTransform {
  name: string
  parser: string | j.Parser | undefined
  run(file: j.FileInfo, api: j.API, options: j.Options): unknown
}

interface Babel {
  transformFileSync(path: string, options: object): { code: string }
}

type Exports = { default?: unknown; parser?: TeamTransform['parser'] }

const IS_TYPESCRIPT = /\.[cm]?ts$/

/** TypeScript is compiled with the Babel that jscodeshift brings for the same job. */
function loadTypeScript(path: string, loaded = new Map<string, { exports: Exports }>()): Exports {
  const known = loaded.get(path)
  if (known) return known.exports
  const beside = createRequire(load.resolve('jscodeshift'))
  const { code } = (beside('@babel/core') as Babel).transformFileSync(path, {
    babelrc: false,
    configFile: false,
    presets: [beside.resolve('@babel/preset-typescript')],
    plugins: [beside.resolve('@babel/plugin-transform-modules-commonjs')],
  })
  const module = { exports: {} }
  loaded.set(path, module)
  const nodeRequire = createRequire(path)
  const require = (specifier: string): unknown => {
    const base = resolve(dirname(path), specifier)
    const typed = [base.replace(/\.([cm]?)js$/, '.$1ts'), `${base}.ts`, join(base, 'index.ts')].find(
      (other) => specifier[0] === '.' && IS_TYPESCRIPT.test(other) && statOf(other)?.isFile(),
    )
    return typed ? loadTypeScript(typed, loaded) : nodeRequire(specifier)
  }
  const parameters = {
    module,
    exports: module.exports,
    require: Object.assign(require, nodeRequire),
    __filename: path,
    __dirname: dirname(path),
  }
  compileFunction(code, Object.keys(parameters), { filename: path })(...Object.values(parameters))
  return module.exports
}

async function loadTransform(path: string): Promise<TeamTransform> {
  if (!statOf(path)?.isFile()) throw new UsageError(`${path}: the transform does not exist.`)
  let exports: Exports
  try {
    exports = IS_TYPESCRIPT.test(path) ? loadTypeScript(path) : ((await import(pathToFileURL(path).href)) as Exports)
  } catch (error) {
    throw new UsageError(`${path}: the transform cannot be loaded: ${firstLine(error)}`)
  }
  const holders = [exports.default as Exports | undefined, exports]
  const run = [holders[0]?.default, ...holders].find((value) => typeof value === 'function')
  if (!run) throw new UsageError(`${path}: the transform has to export a function by default.`)
  return { name: basename(path), parser: holders[0]?.parser ?? exports.parser, run: run as TeamTransform['run'] }
}

const firstLine = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).split('\n')[0] ?? ''

async function applyTo(
  file: SourceFile,
  { parser, run }: TeamTransform,
  report: (message: string) => void,
): Promise<string> {
  let { text } = file
  for (const { range, isTypeScript } of scriptsOf(file).sort((a, b) => b.range.start - a.range.start)) {
    const source = text.slice(range.start, range.end)
    const hasJsx = /\.tsx$/.test(file.path) || file.blocks.some(({ attributes }) => attributes.get('lang') === 'tsx')
    const jscodeshift = j.withParser(parser ?? (isTypeScript ? (hasJsx ? 'tsx' : 'ts') : 'babel'))
    const result = await run({ path: file.path, source }, { j: jscodeshift, jscodeshift, stats() {}, report }, {})
    if (result === undefined || result === null || result === source) continue
    if (typeof result !== 'string') throw new Error('it has to return the new source as a string, or nothing')
    // A printer may drop the line breaks at the ends of a block, and use its own kind.
    const [before = '', after = ''] = [/^\s*/.exec(source)?.[0], source.slice(source.trimEnd().length)]
    text =
      text.slice(0, range.start) +
      before +
      result.trim().replace(/\r?\n/g, source.includes('\r\n') ? '\r\n' : '\n') +
      after +
      text.slice(range.end)
  }
  return text
}

const scriptsWithCode = (file: SourceFile): number =>
  scriptsOf(file).filter(({ program }) => program.body.some(({ type }) => type !== 'EmptyStatement')).length

/** The team's transforms, loaded. Each text goes through them once. */
export class TeamTransforms {
  readonly #results = new Map<string, string | Diagnostic>()

  static async load(paths: readonly string[], notices: Set<string>): Promise<TeamTransforms> {
    return new TeamTransforms(await Promise.all(paths.map(loadTransform)), notices)
  }

  constructor(
    readonly transforms: readonly TeamTransform[],
    readonly notices: Set<string>,
  ) {}

  /** The text after all of them, or the failure of one. */
  async apply(path: string, text: string): Promise<string | Diagnostic> {
    const key = `${path}\0${text}`
    const result = this.#results.get(key) ?? (await this.#run(path, text))
    this.#results.set(key, result)
    return result
  }

  async #run(path: string, converted: string): Promise<string | Diagnostic> {
    let text = converted
    for (const transform of this.transforms) {
      try {
        const report = (message: string): void =>
          void this.notices.add(`${transform.name} on ${basename(path)}: ${message}`)
        const file = parseFile(path, text, true)
        text = await applyTo(file, transform, report)
        const fault = text === file.text ? undefined : compileFault(path, text)
        if (fault) throw new Error(fault)
        if (scriptsWithCode(parseFile(path, text, true)) < scriptsWithCode(file)) throw new Error('it returned no code')
      } catch (error) {
        const message = `The transform ${transform.name} failed on ${basename(path)}: ${firstLine(error).replace(/\.?$/, '.')}`
        return { code: 'transform-failed', path, at: 0, message }
      }
    }
    return text
  }
}
