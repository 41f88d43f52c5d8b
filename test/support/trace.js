import { posix } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { vi } from 'vitest'
import { compile } from './compile.js'
import { libraries } from './runtime.js'

/** `mocks` are factories that stand in for modules, by path. */
export function appLoader(files, vue, mode, library, mocks = new Map()) {
  const modules = new Map()
  const run = (code, path, module = { exports: {} }) => {
    new Function('module', 'exports', 'require', code)(module, module.exports, (specifier) => load(specifier, path))
    return module.exports
  }
  function load(specifier, from = '') {
    if (!/^(\.|@\/)/.test(specifier)) return library(specifier)
    const base = specifier.startsWith('@/') ? specifier.slice(2) : posix.join(posix.dirname(from), specifier)
    const path = ['', '.js', '.ts', '.vue', '/index.js']
      .map((ending) => base + ending)
      .find((candidate) => candidate in files)
    if (!path) throw new Error(`${from} imports ${specifier}, which does not exist`)
    if (modules.has(path)) return modules.get(path).exports
    if (mocks.has(path)) return modules.set(path, { exports: mocks.get(path)() }).get(path).exports
    const { script, render } = compile(path, files[path], vue, mode === 'production')
    const module = { exports: {} }
    modules.set(path, module)
    const { default: options } = run(script, path, module)
    if (render) Object.assign(options.__vccOpts ?? options.options ?? options, run(render, path))
    return module.exports
  }
  return load
}

async function mount(files, vue, mode, container) {
  const library = libraries(vue, mode)
  const Vue = library('vue')
  if (vue !== '3') Object.assign(Vue.config, { devtools: false, productionTip: false })
  // The draft API brings a plugin of its own.
  const isDraft = Object.values(files).some((text) => text.includes("from 'vue-function-api'"))
  if (vue === '2.6' && !isDraft) Vue.use(library('@vue/composition-api').default)
  const load = appLoader(files, vue, mode, library)
  const App = load('./App.vue').default
  const install = 'plugins.js' in files ? load('./plugins.js').default : () => {}
  if (vue === '3') {
    const app = Vue.createApp(App)
    await install(app)
    app.mount(container)
    return () => app.unmount()
  }
  const root = new Vue({ ...(await install(Vue)), render: (h) => h(App) })
  root.$mount(container.appendChild(document.createElement('div')))
  return () => root.$destroy()
}

/** Waiting for a timer takes most of a step, so that is only done while the app has one. An interval stays pending. */
function watchTimers(spies) {
  const { setTimeout, setInterval } = globalThis
  const timers = { pending: 0, setTimeout }
  const once =
    (callback) =>
    (...args) => {
      timers.pending--
      callback(...args)
    }
  const counting =
    (start, wrap) =>
    (callback, ...rest) => {
      timers.pending++
      return start(wrap(callback), ...rest)
    }
  // Those of jsdom's window are built on these.
  spies.push(
    vi.spyOn(globalThis, 'setTimeout').mockImplementation(counting(setTimeout, once)),
    vi.spyOn(globalThis, 'setInterval').mockImplementation(counting(setInterval, (callback) => callback)),
  )
  return timers
}

/** Mounts `App.vue`, uses each control twice and unmounts. Gives the markup after each step, the calls of `log()` and any warning. */
export async function trace(files, vue, mode) {
  const events = []
  const complain = (message) => void events.push(`warning: ${String(message?.message ?? message).split('\n')[0]}`)
  const spies = [
    vi.spyOn(console, 'warn').mockImplementation(complain),
    vi.spyOn(console, 'error').mockImplementation(complain),
    vi.spyOn(console, 'info').mockImplementation(() => {}),
  ]
  globalThis.log = (...values) => void events.push(`log: ${JSON.stringify(values)}`)
  const container = document.body.appendChild(document.createElement('div'))
  const timers = watchTimers(spies)
  const record = async (step) => {
    await setImmediate()
    for (let turn = 0; turn < 2 && timers.pending; turn++) await new Promise((resolve) => timers.setTimeout(resolve))
    events.push(`${step}: ${container.innerHTML.replace(/<!--.*?-->/g, '')}`)
  }
  try {
    const unmount = await mount(files, vue, mode, container)
    await record('mounted')
    for (const text of ['first', 'second']) {
      for (let index = 0; index < Math.min(40, container.querySelectorAll('button, input').length); index++) {
        const control = container.querySelectorAll('button, input')[index]
        if (control.tagName === 'INPUT') control.value = text
        control.dispatchEvent(new Event(control.tagName === 'INPUT' ? 'input' : 'click', { bubbles: true }))
        await record(`${text} use of control ${index}`)
      }
    }
    unmount()
    window.dispatchEvent(new Event('resize'))
    await record('unmounted')
  } finally {
    container.remove()
    for (const spy of spies) spy.mockRestore()
  }
  return events
}

const known = new Map()

/** Two styles often give the same files, and a refusal gives the original. Each app is run once. */
export async function traces(files, vue) {
  const app = Object.entries(files).filter(([path]) => path !== 'package.json')
  const key = JSON.stringify([vue, app.sort()])
  if (!known.has(key))
    known.set(key, {
      development: await trace(files, vue, 'development'),
      production: await trace(files, vue, 'production'),
    })
  return known.get(key)
}
