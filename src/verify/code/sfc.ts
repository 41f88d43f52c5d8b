// Splits a `.vue` file into a script and a render function, with the compiler of the project's own Vue.
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { runInNewContext } from 'node:vm'
import type * as Sfc3 from '@vue/compiler-sfc'
import { findBlock } from '../../source/file.js'
import { parseBlocks, type Block } from '../../source/markup.js'
import { load } from '../../syntax/load.js'
import type { CompiledModule, VueInstall } from '../protocol.js'

export interface SfcSource {
  path: string
  text: string
  vue: VueInstall
  /** Of the same side. */
  files: { has(path: string): boolean; read(path: string): string; textOf(specifier: string): string }
}

export interface SfcParts extends Pick<CompiledModule, 'render' | 'template' | 'isFunctional' | 'styleModules'> {
  script: string
  lang: string
}

interface Sfc2 {
  parse(options: object): { script: unknown; scriptSetup: unknown }
  compileScript(descriptor: object, options: object): { content: string; bindings?: object }
  compileTemplate(options: object): { code: string; errors: unknown[] }
}

const PUG_TIME_LIMIT_MS = 2000

/** Pug runs the code that a template holds, so that gets a context with nothing in it. */
function fromPug(source: string, path: string): string {
  const pug = createRequire(path)('pug') as { compileClient(source: string, options: object): string }
  const indent = /^[ \t]*(?=\S)/m.exec(source)?.[0] ?? ''
  const dedented = source.split('\n').map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line))
  const code = pug.compileClient(dedented.join('\n'), { filename: path, doctype: 'html', compileDebug: false })
  return String(runInNewContext(`${code};template({})`, Object.create(null) as object, { timeout: PUG_TIME_LIMIT_MS }))
}

function markupOf({ path, text, files }: SfcSource, { attributes, content }: Block): string {
  const from = attributes.get('src')
  const source = from ? files.textOf(from) : text.slice(content.start, content.end)
  return ['pug', 'jade'].includes(attributes.get('lang') ?? '') ? fromPug(source, path) : source
}

function compilerOf({ folder }: VueInstall): unknown {
  try {
    return createRequire(join(folder, 'package.json'))('./compiler-sfc')
  } catch {
    // Vue 3 came without its compiler before 3.2.13.
    return load('@vue/compiler-sfc')
  }
}

function failOn([error]: readonly unknown[]): void {
  if (error) throw error instanceof Error ? error : new Error(String(error))
}

type Compiled = { script?: string; render?: string }

function forVue3({ path, text, vue, files }: SfcSource, markup: string | undefined, compilesScript: boolean): Compiled {
  const compiler = compilerOf(vue) as typeof Sfc3
  const fs = { fileExists: files.has, readFile: files.read }
  const parsed = compilesScript ? compiler.parse(text, { filename: path, sourceMap: false }).descriptor : undefined
  // The script's compiler looks in the template for the imports that it has to hand on.
  const template = parsed?.template && {
    ...parsed.template,
    ...((parsed.template.src || parsed.template.lang) && { lang: 'other' }),
  }
  const script =
    parsed && compiler.compileScript({ ...parsed, template: template ?? null }, { id: 'id', fs, sourceMap: false })
  if (markup === undefined) return { script: script?.content }
  const { code, errors } = compiler.compileTemplate({
    id: 'id',
    filename: path,
    source: markup,
    transformAssetUrls: false,
    compilerOptions: {
      bindingMetadata: script?.bindings,
      expressionPlugins: ['typescript'],
      sourceMap: false,
      comments: false,
    },
  })
  failOn(errors)
  return { script: script?.content, render: code }
}

function forVue27(
  { path, text, vue }: SfcSource,
  markup: string | undefined,
  compilesScript: boolean,
  isFunctional: boolean,
): Compiled {
  const compiler = compilerOf(vue) as Sfc2
  const descriptor = compilesScript ? compiler.parse({ source: text, filename: path, sourceMap: false }) : undefined
  const script = descriptor && compiler.compileScript(descriptor, { id: 'id', sourceMap: false })
  if (markup === undefined) return { script: script?.content }
  const options = {
    filename: path,
    source: markup,
    bindings: script?.bindings,
    isFunctional,
    isTS: true,
    prettify: false,
    isProduction: true,
  }
  const { code, errors } = compiler.compileTemplate(options)
  failOn(errors)
  return { script: script?.content, render: `${code}\nexport { render, staticRenderFns }` }
}

export function splitSfc(source: SfcSource): SfcParts {
  const { text, vue } = source
  const blocks = [...parseBlocks(text).keys()]
  const [template, plain] = [findBlock({ blocks }, 'template'), findBlock({ blocks }, 'script')]
  const scripts = blocks.filter(({ tag }) => tag === 'script')
  const hasSetup = scripts.some(
    ({ attributes, content }) => attributes.has('setup') && text.slice(content.start, content.end).trim(),
  )
  const markup = template && markupOf(source, template)
  const isFunctional = !!template?.attributes.has('functional')
  const compile = vue.version.startsWith('2.7') ? forVue27 : vue.version.startsWith('2.') ? undefined : forVue3
  if (hasSetup && !compile) throw new Error(`Vue ${vue.version} has no \`<script setup>\``)
  // The compiler makes the script set the variables that `v-bind()` stands for in a style.
  const bindsStyle = blocks.some(
    ({ tag, content }) => tag === 'style' && text.slice(content.start, content.end).includes('v-bind'),
  )
  const compilesScript = hasSetup || (bindsStyle && !!plain && !plain.attributes.has('src'))
  const { script, render } = compile?.(source, markup, compilesScript, isFunctional) ?? {}
  const from = JSON.stringify(plain?.attributes.get('src'))
  const own = from
    ? `export * from ${from};export { default } from ${from}`
    : plain && text.slice(plain.content.start, plain.content.end)
  return {
    script: script ?? own ?? '',
    lang: scripts.map(({ attributes }) => attributes.get('lang')).find(Boolean) ?? 'js',
    render,
    template: compile ? undefined : markup,
    isFunctional,
    styleModules: blocks.flatMap(({ tag, attributes }) =>
      tag === 'style' && attributes.has('module') ? attributes.get('module') || '$style' : [],
    ),
  }
}
