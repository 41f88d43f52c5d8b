import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { compileFunction } from 'node:vm'
import { transformSync } from 'esbuild'
import { JSDOM } from 'jsdom'

const { window } = new JSDOM('<body></body>', { url: 'http://localhost/' })
for (const name of [
  'window',
  'document',
  'Document',
  'Element',
  'Event',
  'HTMLElement',
  'Node',
  'ShadowRoot',
  'SVGElement',
  'Comment',
  'Text',
  'MouseEvent',
  'navigator',
  'HTMLBodyElement',
  'history',
  'location',
]) {
  Object.defineProperty(globalThis, name, { value: window[name], configurable: true, writable: true })
}

const VUE2_LIBRARIES = {
  'vue-router': 'vue-router3',
  vuex: 'vuex3',
  'vue-i18n': 'vue-i18n8',
  '@vue/test-utils': 'vue-test-utils1',
}
const ALIASES = {
  3: { 'vue-class-component': 'vue-class-component8', 'vue-property-decorator': 'vue-property-decorator10' },
  2.7: { vue: 'vue2', ...VUE2_LIBRARIES },
  2.6: { vue: 'vue26', ...VUE2_LIBRARIES },
}
const asCommonJs = (code) => (code.startsWith('import ') ? transformSync(code, { format: 'cjs' }).code : code)
const wrappers = new Map()
const vue3Modules = { development: new Map(), production: new Map() }

/** A `require` for Vue and its libraries in one version and one build. Vue 2 keeps plugins globally, so it gets a fresh copy each time. */
export function libraries(vue, mode) {
  const modules = vue === '3' ? vue3Modules[mode] : new Map()
  const fakeProcess = { ...process, env: { NODE_ENV: mode } }
  const requireFrom = (parent) => (specifier) => {
    const real = createRequire(parent)
    const path = real.resolve(specifier.replace(/^(@[^/]+\/)?[^/]+/, (name) => ALIASES[vue][name] ?? name))
    if (
      path.endsWith('.json') ||
      !/node_modules\/(@vue\/(?!devtools|compiler)|@intlify|@vuelidate|vee-|vue|pinia)/.test(path)
    )
      return real(path)
    if (!modules.has(path)) {
      if (!wrappers.has(path))
        wrappers.set(
          path,
          compileFunction(asCommonJs(readFileSync(path, 'utf8')), ['module', 'exports', 'require', 'process'], {
            filename: path,
          }),
        )
      const module = { exports: {} }
      modules.set(path, module)
      wrappers.get(path)(module, module.exports, requireFrom(path), fakeProcess)
    }
    return modules.get(path).exports
  }
  return requireFrom(import.meta.url)
}

/** The next application gets a fresh Vue 3. */
export function forgetLibraries() {
  for (const modules of Object.values(vue3Modules)) modules.clear()
}
