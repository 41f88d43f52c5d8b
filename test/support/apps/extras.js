// What else the component of the first touch may have: logs that show an order, and other ways to write it.
import { MEMBERS } from './members.js'

const HOOKS = [
  'created',
  'mounted',
  'beforeCreate',
  'beforeMount',
  { 2: 'beforeDestroy', 3: 'beforeUnmount' },
  { 2: 'destroyed', 3: 'unmounted' },
]

const logsIn = (hooks, homes) => (target) => {
  for (const hook of hooks.map((name) => target.app.spell(name)))
    for (const home of homes) target.optionsIn(home).run(hook, { text: `log('${hook} of ${home}')` })
}

const watchesIn =
  (homes, settings = '') =>
  (target) => {
    const { major, names } = target.app
    MEMBERS.count(target, homes[0])
    target.button(`${names.count}++`)
    // On Vue 2 the order of watchers is only promised where their values are no primitives.
    if (major === '2' && !target.declares('computed', 'counts'))
      target.optionsIn(homes[0]).add('computed', 'counts', `counts() {\nreturn [this.${names.count}]\n}`)
    const key = major === '2' ? 'counts' : names.count
    for (const home of homes)
      target
        .optionsIn(home)
        .add('watch', key, `${key}: {\n${settings}handler(now, before) {\nlog('${home} saw', now, before)\n},\n}`)
  }

export const EXTRAS = {
  'created logs': logsIn(['created'], ['host']),
  'created logs in host and mixin': logsIn(['created'], ['mixin', 'host']),
  'mounted logs in host and mixin': logsIn(['mounted'], ['mixin', 'host']),
  'all hooks log': logsIn(HOOKS, ['host']),
  'all hooks of the mixin log': logsIn(HOOKS, ['mixin']),
  'updates log': logsIn(['beforeUpdate', 'updated'], ['host']),
  'host watches': watchesIn(['host']),
  'host and mixin watch': watchesIn(['mixin', 'host']),
  'host and mixin watch at once': watchesIn(['mixin', 'host'], 'immediate: true,\n'),
  'mixin watches data of the host at once': (target) => {
    MEMBERS.count(target, 'host')
    watchesIn(['mixin'], 'immediate: true,\n')(target)
  },
  'hooks of a global mixin log'({ app }) {
    for (const hook of ['created', 'mounted']) app.plugins.run(hook, { text: `log('global ${hook}')` })
  },
  'host overrides a method of the mixin'(target) {
    MEMBERS.callersOfBump(target, 'host')
    const { bump, count } = target.app.names
    target.optionsIn('mixin').add('methods', bump, `${bump}() {\nlog('overridden')\n}`)
    target.add('methods', bump, `${bump}(step) {\nthis.${count} += step\n}`)
  },
  'mixin is a base'(target) {
    target.optionsIn('mixin').add('data', 'inherited', 'inherited: 1')
    target.show('inherited')
    target.mixinOption = 'extends'
  },
  'registered globally': (target) => (target.isGlobal = true),
  'defined by a call': (target) => (target.isDefinedByCall = true),
}
