import { createRequire } from 'node:module'
import { transformSync } from 'esbuild'

const require = createRequire(import.meta.url)
const cache = new Map()
const transpiled = new Map()

/** Most render functions, and the scripts of both builds, come out the same again and again. */
function toCommonJs(code, lang, vue) {
  const key = [code, lang, lang === 'jsx' && vue === '3'].join('\0')
  if (!transpiled.has(key)) transpiled.set(key, transpile(code, lang, vue))
  return transpiled.get(key)
}

function transpile(code, lang, vue) {
  const vue2Jsx = { babelrc: false, configFile: false, presets: [require.resolve('@vue/babel-preset-jsx')] }
  const source = vue !== '3' && lang === 'jsx' ? require('@babel/core').transformSync(code, vue2Jsx).code : code
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: true, useDefineForClassFields: false } }
  const options = { tsconfigRaw, loader: lang, format: 'cjs', jsxFactory: 'h', supported: { 'dynamic-import': false } }
  return `'use strict';${transformSync(source, options).code}`
}

function vue3Parts(source, filename, isProd) {
  const compiler = require('vue/compiler-sfc')
  compiler.parseCache.clear()
  const { descriptor, errors } = compiler.parse(source, { filename, sourceMap: false })
  if (errors.length) throw errors[0]
  const { script, scriptSetup, template } = descriptor
  const inlineTemplate = isProd && !!scriptSetup && !template?.lang
  const compiled = (script ?? scriptSetup) && compiler.compileScript(descriptor, { id: 'test', isProd, inlineTemplate })
  if (!template || inlineTemplate) return { script: compiled }
  const result = compiler.compileTemplate({
    id: 'test',
    filename,
    isProd,
    source: template.content,
    preprocessLang: template.lang,
    compilerOptions: { bindingMetadata: compiled?.bindings, expressionPlugins: ['typescript'] },
  })
  if (result.errors.length) throw new Error(String(result.errors[0]))
  return { script: compiled, render: result.code }
}

function vue2Parts(source, filename, isProd) {
  const compiler = createRequire(require.resolve('vue2'))('@vue/compiler-sfc')
  const descriptor = compiler.parse({ source, filename, sourceMap: false })
  const { script, scriptSetup, template } = descriptor
  const compiled = (script ?? scriptSetup) && compiler.compileScript(descriptor, { id: 'test', isProd })
  if (!template) return { script: compiled }
  const result = compiler.compileTemplate({
    filename,
    source: template.content,
    preprocessLang: template.lang,
    bindings: compiled?.bindings,
    isProduction: isProd,
    prettify: false,
  })
  if (result.errors.length) throw new Error(String(result.errors[0]))
  return {
    script: compiled,
    render: `${result.code}\nconst _compiled = true\nexport { render, staticRenderFns, _compiled }`,
  }
}

/** Compiles a module as a bundler would. A `.vue` file gives its script and its render function apart. */
export function compile(path, source, vue, isProd) {
  const key = [path, source, vue === '3', isProd].join('\0')
  if (cache.has(key)) return cache.get(key)
  let result = { script: path.endsWith('.vue') ? '' : toCommonJs(source, path.split('.').at(-1), vue) }
  if (path.endsWith('.vue')) {
    const { script, render } = (vue === '3' ? vue3Parts : vue2Parts)(source, path, isProd)
    const code = script?.src
      ? `import options from '${script.src}'; export default options`
      : (script?.content ?? 'export default {}')
    result = { script: toCommonJs(code, script?.lang ?? 'js', vue), render: render && toCommonJs(render, 'ts', vue) }
  }
  cache.set(key, result)
  return result
}
