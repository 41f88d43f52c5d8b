// Where in a component the code of a touch stands.
import { functionOf } from './parts.js'
import { STAGE } from './stages.js'

const hook = (name, stage, more) => ({
  stage,
  isHook: true,
  add: ({ app, options }, code) => options.run(app.spell(name), code),
  ...more,
})

function rerenderOnClick({ component }) {
  component.add('data', 'renders', 'renders: 0')
  component.show('renders')
  component.button('renders++')
}

function keepAlive({ app }) {
  app.root.add('data', 'isShown', 'isShown: true')
  app.root.button('isShown = !isShown')
  app.parent.attributes.add('v-if="isShown"')
  app.parent.isKeptAlive = true
}

/** Each watcher has a source and a button of its own: on Vue 2, the order of two in one tick is an accepted difference. */
const watcher = (stage, print) => ({
  stage,
  add({ id, options, component }, code) {
    options.add('data', `source${id}`, `source${id}: 0`)
    options.add('watch', `source${id}`, print(`source${id}`, code, options))
    component.button(`source${id}++`)
  },
})

const inTemplate = ({ text }) => text.replaceAll('this.', '')

/**
 * `yields`: the code gives a value and may change nothing. `repeats`: a change would make it run again.
 * `isLast`: whatever it defers runs after the unmount. `directiveHook`: the same moment in a directive.
 */
export const PLACES = {
  method: {
    stage: STAGE.mounted,
    add({ id, options, component }, code) {
      options.add('methods', `run${id}`, functionOf(`run${id}()`, code))
      component.button(`run${id}`)
    },
  },
  mounted: hook('mounted', STAGE.mounted, { directiveHook: { 2: 'inserted', 3: 'mounted' } }),
  created: hook('created', STAGE.hasState),
  beforeMount: hook('beforeMount', STAGE.hasState, { directiveHook: { 2: 'bind', 3: 'beforeMount' } }),
  beforeCreate: hook('beforeCreate', STAGE.bare),
  data: { stage: STAGE.hasProps, cannotAwait: true, add: ({ options }, code) => options.run('data', code) },
  provide: { stage: STAGE.hasState, cannotAwait: true, add: ({ options }, code) => options.run('provide', code) },
  computed: {
    stage: STAGE.hasState,
    yields: (value) => `return ${value}`,
    add({ id, options, component }, code) {
      options.add('computed', `seen${id}`, functionOf(`seen${id}()`, code))
      component.show(`seen${id}`)
    },
  },
  watcher: watcher(STAGE.mounted, (key, code) => functionOf(`${key}()`, code)),
  'immediate watcher': watcher(
    STAGE.hasState,
    (key, code) => `${key}: {\nimmediate: true,\n${functionOf('handler()', code)},\n}`,
  ),
  'immediate watcher that names a method': watcher(STAGE.hasState, (key, code, options) => {
    options.add('methods', `${key}Changed`, functionOf(`${key}Changed()`, code))
    return `${key}: { immediate: true, handler: '${key}Changed' }`
  }),
  'method that created calls': {
    stage: STAGE.hasState,
    add({ id, options, component }, code) {
      options.add('methods', `start${id}`, functionOf(`start${id}()`, code))
      component.run('created', { text: `this.start${id}()` })
    },
  },
  'method that data calls': {
    stage: STAGE.hasProps,
    add({ id, options, component }, code) {
      options.add('methods', `start${id}`, functionOf(`start${id}()`, code))
      component.run('data', { text: `this.start${id}()` })
    },
  },
  'template handler': {
    stage: STAGE.mounted,
    isTemplate: true,
    add({ component }, code) {
      if (code.text.includes('log('))
        component.add('methods', 'log', functionOf('log(...values)', { text: 'log(...values)' }))
      component.button(inTemplate(code))
    },
  },
  'template text': {
    stage: STAGE.hasState,
    isTemplate: true,
    yields: (value) => value,
    add: ({ component }, code) => component.show(inTemplate(code)),
  },
  beforeUpdate: hook('beforeUpdate', STAGE.mounted, { repeats: true, prepare: rerenderOnClick }),
  updated: hook('updated', STAGE.mounted, {
    repeats: true,
    prepare: rerenderOnClick,
    directiveHook: { 2: 'componentUpdated', 3: 'updated' },
  }),
  activated: hook('activated', STAGE.mounted, { prepare: keepAlive }),
  deactivated: hook('deactivated', STAGE.gone, { prepare: keepAlive }),
  beforeUnmount: hook({ 2: 'beforeDestroy', 3: 'beforeUnmount' }, STAGE.mounted, { isLast: true }),
  unmounted: hook({ 2: 'destroyed', 3: 'unmounted' }, STAGE.gone, { directiveHook: { 2: 'unbind', 3: 'unmounted' } }),
}
