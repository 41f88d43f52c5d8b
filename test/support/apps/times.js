// When the code of a touch runs, counted from its place.
import { STAGE } from './stages.js'

const BUS = `const listeners = []
export const listen = (listener) => listeners.push(listener)
export const notify = () => listeners.splice(0).forEach((listener) => listener())`

const later = (wrap, more) => ({ stage: STAGE.mounted, wrap, ...more })

/** `code(self)` gives the statements, with `self` for the instance that runs them. A time with a `stage` defers them. */
export const TIMES = {
  now: { wrap: (code, { self }) => code(self) },
  'callback that a helper calls at once': {
    wrap(code, { self, module }) {
      module.useHelper('runNow', 'export const runNow = (callback) => callback()')
      return `runNow(() => {\n${code(self)}\n})`
    },
  },
  timer: later((code, { self }) => `setTimeout(() => {\n${code(self)}\n})`),
  'after await': later((code, { self }) => `await Promise.resolve()\n${code(self)}`, {
    isAsync: true,
    queue: 'promise',
  }),
  promise: later((code, { self }) => `Promise.resolve().then(() => {\n${code(self)}\n})`, { queue: 'promise' }),
  nextTick: later((code, { self }) => `${self}.$nextTick(() => {\n${code(self)}\n})`, { queue: 'tick' }),
  'nextTick with a function': later((code, { self }) => `${self}.$nextTick(function () {\n${code('this')}\n})`, {
    queue: 'tick',
  }),
  'timer with a function': later(
    (code, { self, id }) => `const self${id} = ${self}\nsetTimeout(function () {\n${code(`self${id}`)}\n})`,
  ),
  'callback that a helper binds and calls at once': {
    wrap(code, { self, module }) {
      module.useHelper('runOn', 'export const runOn = (receiver, callback) => callback.call(receiver)')
      return `runOn(${self}, function () {\n${code('this')}\n})`
    },
  },
  'executor of a promise': { wrap: (code, { self }) => `new Promise((resolve) => {\n${code(self)}\nresolve()\n})` },
  'before the await of an inner function': {
    wrap: (code, { self, id }) => `const load${id} = async () => {\n${code(self)}\nawait null\n}\nload${id}()`,
  },
  event: later((code, { self, module, app }) => {
    module.useHelper('listen', BUS)
    app.root.useHelper('notify', BUS)
    app.root.add('methods', 'send', 'send() {\nnotify()\n}')
    app.root.button('send')
    return `listen(() => {\n${code(self)}\n})`
  }),
  // A trace ends with this event.
  'event after unmount': later(
    (code, { self }) => `window.addEventListener('resize', () => {\n${code(self)}\n}, { once: true })`,
    { stage: STAGE.gone },
  ),
}
