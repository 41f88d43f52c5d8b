import { blueprint, printExpression, printStatement, printTemplate } from './generator.js'

function printClassMember(item, members, vue, bonus = '') {
  const earlier = members.slice(0, members.indexOf(item))
  const { name, kind, form, value } = item
  const ofKind = (list, ...kinds) => list.filter((other) => kinds.includes(other.kind))
  if (kind === 'prop') return `@Prop({ type: Number, default: ${form % 9} }) readonly ${name}!: number`
  if (kind === 'data') {
    // vue-facing-decorator gives the values of fields no props.
    const readable = [...ofKind(earlier, 'data'), ...(vue === '3' ? [] : ofKind(members, 'prop'))].filter(
      ({ home }) => home === item.home,
    )
    return `${form % 2 ? 'private ' : ''}${name}${form % 3 ? '' : ': number'} = ${printExpression({ ...value, form: value.form % 3 }, bonus ? [] : readable)}${bonus}`
  }
  if (kind === 'computed')
    return `get ${name}(): number { return ${printExpression(value, [...ofKind(members, 'data', 'prop'), ...ofKind(earlier, 'computed')])}${bonus} }`
  const statements = item.body.map((line) => printStatement(line, members, ofKind(earlier, 'method')))
  const emits = form % 3 === 0 && !item.isOverridden
  return `// About ${name}.\n  ${emits ? "@Emit('done') " : ''}${name}(${value.local}) { log('${name}${bonus}', typeof ${value.local}); ${statements.join('; ')}${form % 2 ? '; return 1' : ''} }`
}

function printClass(where, name, base, { members, watchers, hooks }, vue) {
  const own = members.flatMap((item) => {
    if (item.home === where) return [printClassMember(item, members, vue)]
    return where === 'host' && item.isOverridden && item.kind === 'method'
      ? [printClassMember(item, members, vue, ' + 1')]
      : []
  })
  const watched = members.filter(({ kind }) => kind !== 'method')
  // On Vue 2 the order of a watcher among hooks and other watchers is an accepted difference.
  const [watcher] = watched.length ? watchers : []
  const path = watcher && watched[watcher.source % watched.length].name
  const handlers =
    watcher?.home === where
      ? [
          `@Watch('${path}', { immediate: ${watcher.form % 2 === 0} }) onChange(now, before) { log('${path}', now, before) }`,
        ]
      : []
  const callable = members.filter(({ kind }) => kind === 'method')
  const ownHooks = hooks
    .filter(({ home }) => home === where && (vue === '3' || !watcher))
    .map(
      (hook) =>
        `${hook.name}() { log('${where} ${hook.name}'); ${hook.body.map((line) => printStatement(line, members, callable)).join('; ')} }`,
    )
  return `@Component\nclass ${name} extends ${base} {\n  ${[...own, ...handlers, ...ownHooks].join('\n  ')}\n}\n`
}

function printApp(plan, vue) {
  const head = `import { Component, Emit, Prop, Vue, Watch, ${vue === '3' ? 'mixins, toNative' : 'Mixins as mixins'} } from '${vue === '3' ? 'vue-facing-decorator' : 'vue-property-decorator'}'\nimport { helper } from './helper'\n`
  const print = (where, name, base) => printClass(where, name, base, plan, vue)
  const host = `${head}import Outer, { Sibling } from './mixins'\n${print('host', 'App', 'mixins(Outer, Sibling)')}export default ${vue === '3' ? 'toNative(App)' : 'App'}`
  return {
    'App.vue': `<template><div><Kid @done="note" /></div></template>\n<script>\nimport Kid from './Kid.vue'\nexport default { components: { Kid }, methods: { note(...args) { log('done', args) } } }\n</script>\n`,
    'Kid.vue': `<template><div>${printTemplate(plan)}</div></template>\n<script lang="ts">\n${host}\n</script>\n`,
    'helper.js': 'export const helper = (n) => n + 1\n',
    'mixins.ts': `${head}import Inner from './inner'\n${print('sibling', 'Sibling', 'Vue')}${print('outer', 'Outer', 'Inner')}export { Sibling }\nexport default Outer\n`,
    'inner.ts': `${head}${print('inner', 'Inner', 'Vue')}export default Inner\n`,
  }
}

/** The generated apps, written as classes with a base and two mixins. */
export const classApps = (vue) => blueprint.map((plan) => printApp(plan, vue))
