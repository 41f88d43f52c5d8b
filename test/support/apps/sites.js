// Whose code touches the component, and how it finds the instance.
import { MEMBERS } from './members.js'
import { functionOf } from './parts.js'
import { STAGE } from './stages.js'

const ALL = ['3', '2.7', '2.6']

/** The usual site: the code stands at its place in `actor`, or in the mixin of that. */
function standsIn(actor, touch, find) {
  touch.put(actor, touch.code(actor.optionsIn(touch.codeIn), find))
}

const own = (target) => ({ target, install: (touch) => standsIn(touch.target, touch, (self) => self) })

const fromParent = (prepare, more) => ({
  target: 'child',
  needsMountedChild: true,
  install: (touch) => standsIn(touch.app.parent, touch, prepare(touch)),
  ...more,
})

const fromChild = (prepare, more) => ({
  target: 'parent',
  // A parent is rendering by the time its child starts.
  leastStage: STAGE.hasState,
  install: (touch) => standsIn(touch.app.needChild(), touch, prepare(touch)),
  ...more,
})

/** A tag takes one `ref`, so the sites that set one have `takesRef`, and an application has only one such site. */
const byRef = (prepare, find = (self, kid) => `${self}.$refs.${kid}`) =>
  fromParent(
    ({ target, app }) => {
      target.attributes.add(`ref="${app.names.kid}"`)
      prepare?.(target, app)
      return (self) => find(self, app.names.kid)
    },
    { takesRef: true },
  )

function byRegistry({ id, target, app, codeIn }) {
  const actor = target === app.parent ? app.needChild() : app.parent
  for (const module of [target, actor.optionsIn(codeIn)])
    module.useHelper(`instances${id}`, `export const instances${id} = {}`)
  target.run('created', { text: `instances${id}.last = this`, isFirst: true })
  return () => `instances${id}.last`
}

const byInjection = (provided, find) =>
  fromChild(
    ({ id, target, app, codeIn, memberIn }) => {
      const options = app.needChild().optionsIn(codeIn)
      target.optionsIn(memberIn).add('provide', `owner${id}`, `owner${id}: ${provided}`)
      options.add('inject', `owner${id}`, `'owner${id}'`)
      return (self) => find(`${self}.owner${id}`)
    },
    { fits: (place) => place.stage > STAGE.bare },
  )

const directive = (moduleOf, register) => ({
  target: 'parent',
  ignoresHome: true,
  fits: (place) => !!place.directiveHook,
  install(touch) {
    const { id, app, target, place } = touch
    const instance = app.spell({ 2: 'vnode.context', 3: 'binding.instance' })
    const code = touch.code(moduleOf(touch), (self) => self, instance)
    place.prepare?.({ app, component: target })
    register(touch, `probe${id}`, `{\n${functionOf(`${app.spell(place.directiveHook)}(el, binding, vnode)`, code)},\n}`)
    target.markup.add(`<u v-probe${id} />`)
  },
})

/** A global mixin runs for every component, so it has to know the one that has the member. */
const globalMixin = (mark, test) => ({
  target: 'parent',
  ignoresHome: true,
  fits: (place) => place.isHook,
  install(touch) {
    const { app, target, place } = touch
    const code = touch.code(app.plugins, (self) => self)
    mark(target)
    place.prepare?.({ app, component: target })
    place.add({ app, options: app.plugins }, { ...code, text: `if (${test}) {\n${code.text}\n}` })
  },
})

/** The place only makes a call, and the code stands in the function that this reaches. */
const relayed = (target, declare, more) => ({
  target,
  isRelayed: true,
  fits: (place) => !place.yields,
  install: (touch) => touch.put(touch.target, { text: declare(touch) }),
  ...more,
})

/** `target` is the component that is touched, and `fits` says which places the site can have. */
export const SITES = {
  itself: own('parent'),
  'itself, as the child': own('child'),
  'parent by ref': byRef(),
  'child by $parent': fromChild(() => (self) => `${self}.$parent`),
  'parent by ref on :is': byRef((target) => (target.is = `'${target.name}'`)),
  'parent by ref on :is from a computed': byRef((target, { parent }) => {
    parent.add('computed', 'view', `view: () => ${target.name}`)
    target.is = 'view'
  }),
  'parent by ref in v-for': byRef(
    (target) => target.attributes.add('v-for="n in 1" :key="n"'),
    (self, kid) => `${self}.$refs.${kid}[0]`,
  ),
  'parent by any ref': byRef(undefined, (self) => `Object.values(${self}.$refs).find((one) => one.$el)`),
  'parent by function ref': fromParent(
    ({ target, app: { parent } }) => {
      parent.add('methods', 'keep', 'keep(instance) {\nthis.kept = instance\n}')
      target.attributes.add(':ref="keep"')
      return (self) => `${self}.kept`
    },
    { takesRef: true, versions: ['3', '2.7'] },
  ),
  'parent by $children': fromParent(() => (self) => `${self}.$children[0]`, { versions: ['2.7', '2.6'] }),
  'parent by a registry': fromParent(byRegistry, { fits: (place) => !place.isTemplate }),
  'parent by an emitted instance': relayed(
    'child',
    ({ id, target, app: { parent }, code }) => {
      const body = code(parent, () => 'sender')
      parent.add('methods', `onReady${id}`, functionOf(`onReady${id}(sender)`, body))
      target.attributes.add(`@ready${id}="onReady${id}"`)
      return `this.$emit('ready${id}', this)`
    },
    { fits: (place) => !place.yields && !place.isTemplate },
  ),
  'child by an injected instance': byInjection('this', (injected) => injected),
  'child by an injected object': byInjection('{ instance: this }', (injected) => `${injected}.instance`),
  'child by a registry': fromChild(byRegistry, { fits: (place) => !place.isTemplate }),
  'local directive': directive(
    ({ target }) => target,
    ({ target }, name, hooks) => target.add('directives', name, `${name}: ${hooks}`),
  ),
  'global directive': directive(
    ({ app }) => app.plugins,
    ({ app }, name, hooks) => app.installs.add(`app.directive('${name}', ${hooks})`),
  ),
  'hook of a global mixin, by name': globalMixin(MEMBERS.name, "this.$options.name === 'TheParent'"),
  'hook of a global mixin, by an option': globalMixin(
    (target) => target.plain.set('tracked', 'tracked: true'),
    'this.$options.tracked',
  ),
  'method of a global mixin': relayed(
    'parent',
    ({ id, app: { plugins }, code }) => {
      const body = code(plugins, (self) => self)
      plugins.add('methods', `shared${id}`, functionOf(`shared${id}()`, body))
      return `this.shared${id}()`
    },
    { fits: (place) => !place.yields && place.stage > STAGE.bare },
  ),
  'global property': relayed('parent', ({ id, app, code }) => {
    const globals = app.spell({ 2: 'app.prototype', 3: 'app.config.globalProperties' })
    const body = code(app.plugins, (self) => self)
    app.installs.add(`${globals}.$global${id} = ${functionOf('function ()', body)}`)
    return `this.$global${id}()`
  }),
}

export const versionsOfSite = (name) => SITES[name].versions ?? ALL
