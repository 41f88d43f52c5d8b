import fc from 'fast-check'

/** Names that the output, an import, a global, a local or the language itself also has. */
const NAMES =
  'count value props emit state ref computed watch vm init name helper Math item next self default onMounted total toRefs args scope'.split(
    ' ',
  )
const LOCALS = NAMES.filter((name) => !['default', 'Math', 'helper', 'self'].includes(name))
const KINDS = ['data', 'data', 'prop', 'computed', 'computed', 'method', 'method']
const HOMES = ['host', 'host', 'host', 'outer', 'inner', 'sibling']

const choice = fc.nat(1000)
const pick = (list, number) => list[number % list.length]

const expression = fc.record({ form: choice, first: choice, second: choice, local: fc.constantFrom(...LOCALS) })
const statement = fc.record({ form: choice, target: choice, value: expression, local: fc.constantFrom(...LOCALS) })
const body = fc.array(statement, { minLength: 1, maxLength: 3 })
const home = fc.constantFrom(...HOMES)
const member = fc.record({
  name: fc.constantFrom(...NAMES),
  kind: fc.constantFrom(...KINDS),
  home,
  form: choice,
  value: expression,
  body,
  isOverridden: fc.nat(5).map((n) => !n),
})
/** Vue reserves `ref` as the name of a prop. */
const validMember = member.filter(({ name, kind }) => name !== 'ref' || kind !== 'prop')

export const blueprint = fc.record({
  members: fc.uniqueArray(validMember, { minLength: 2, maxLength: 9, selector: ({ name }) => name }),
  watchers: fc.uniqueArray(fc.record({ source: choice, home, form: choice }), {
    maxLength: 3,
    selector: ({ source }) => source,
  }),
  hooks: fc.uniqueArray(fc.record({ name: fc.constantFrom('created', 'beforeMount', 'mounted'), home, body }), {
    maxLength: 4,
    selector: (hook) => hook.name + hook.home,
  }),
  usesMixins: fc.boolean(),
})

/** Code that gives a number, and reads only the given members, so that nothing depends on itself. */
export function printExpression({ form, first, second, local }, readable) {
  if (!readable.length) return 'helper(1)'
  const [a, b] = [pick(readable, first).name, pick(readable, second).name]
  return pick(
    [
      `this.${a}`,
      `this.${a} + this['${b}']`,
      `helper(this.${a}) + Math.abs(this.${b})`,
      `[1, 2].map((${local}) => ${local} + this.${a})[1]`,
      `[1].map(function (${local}) { return ${local} + this.${a} }, this)[0]`,
      `({ ${local}: 3, read() { return this.${local} } }).read() + this.${a}`,
      `((${local} = this.${a}) => ${local} * 2)()`,
      `Object.values({ ${a}: this.${a} })[0]`,
    ],
    form,
  )
}

export function printStatement({ form, target, value, local }, members, callable) {
  const readable = members.filter(({ kind }) => kind !== 'method')
  const data = members.filter(({ kind }) => kind === 'data')
  const code = printExpression(value, readable)
  if (!data.length) return `log(${code})`
  const { name } = pick(data, target)
  return pick(
    [
      `this.${name} = (${code}) % 97`,
      `{ const ${local} = ${code}; this.${name} += ${local} % 7 }`,
      `{ const self = this; [1].forEach(function (${local}) { self.${name} += ${local} }) }`,
      `{ const { ${name}: ${local} } = this; this.${name}++; log(${local}) }`,
      `(function (${local}) { this.${name} -= ${local} }).bind(this)(2)`,
      `try { throw 3 } catch (${local}) { this.${name} += ${local} }`,
      `for (let ${local} = 0; ${local} < 2; ${local}++) this.${name} += ${local}`,
      callable.length ? `this.${pick(callable, target).name}(1)` : `log(${code})`,
    ],
    form,
  )
}

function printMember(item, members, bonus = '') {
  const earlier = members.slice(0, members.indexOf(item))
  const { name, kind, form, value } = item
  if (kind === 'prop') return `${name}: { type: Number, default: ${form % 9} }`
  if (kind === 'data')
    return `${name}: ${printExpression(
      value,
      members.filter((other) => other.kind === 'prop'),
    )}${bonus}`
  const code =
    printExpression(
      value,
      members.filter(
        (other) =>
          other.kind === 'data' || other.kind === 'prop' || (other.kind === 'computed' && earlier.includes(other)),
      ),
    ) + bonus
  if (kind === 'computed')
    return pick(
      [
        `${name}() { return ${code} }`,
        `${name}: { get() { return ${code} } }`,
        `${name}: function () { const ${value.local} = ${code}; return ${value.local} }`,
      ],
      form,
    )
  const statements = item.body.map((line) =>
    printStatement(
      line,
      members,
      earlier.filter((other) => other.kind === 'method'),
    ),
  )
  return `${name}(${value.local}) { log('${name}${bonus}', typeof ${value.local}); ${statements.join('; ')} }`
}

function printOptions(where, { members, watchers, hooks, usesMixins }, vue, mixins) {
  const isHere = (item) => (usesMixins ? item.home : 'host') === where
  const entries = (kind) =>
    members
      .filter((item) => item.kind === kind)
      .flatMap((item) => {
        if (isHere(item)) return [printMember(item, members)]
        return where === 'host' && item.isOverridden && kind !== 'prop' ? [printMember(item, members, ' + 1')] : []
      })
      .join(',\n    ')
  const readable = members.filter(({ kind }) => kind !== 'method')
  // On Vue 2 the order among watchers of primitives is an accepted difference, so there is one at most.
  const watched = new Map(
    (readable.length ? watchers.slice(0, vue === '3' ? 3 : 1) : []).map((watcher) => [
      pick(readable, watcher.source).name,
      watcher,
    ]),
  )
  const handlers = [...watched]
    .filter(([, watcher]) => isHere(watcher))
    .map(([name, { form }]) =>
      pick(
        [
          `${name}(now, before) { log('${name}', now, before) }`,
          `${name}: { handler(now) { log('${name}', now, this.${name}) }, immediate: true }`,
        ],
        form,
      ),
    )
  const callable = members.filter(({ kind }) => kind === 'method')
  const ownHooks = hooks.filter(
    (hook) => hook.home === where && (usesMixins || where === 'host') && (vue === '3' || !watched.size),
  )
  return `{
  mixins: [${usesMixins ? mixins : ''}],
  props: {\n    ${entries('prop')}\n  },
  data() {\n    return { ${entries('data')} }\n  },
  computed: {\n    ${entries('computed')}\n  },
  watch: {\n    ${handlers.join(',\n    ')}\n  },
  ${ownHooks.map((hook) => `${hook.name}() { log('${where} ${hook.name}'); ${hook.body.map((line) => printStatement(line, members, callable)).join('; ')} },`).join('\n  ')}
  methods: {\n    ${entries('method')}\n  },
}`
}

export function printTemplate(plan) {
  const shown = plan.members.filter(({ name, form }) => name !== 'default' && name !== 'Math' && form % 5)
  return shown
    .map(({ name, kind }) => (kind === 'method' ? `<button @click="${name}(1)">m</button>` : `<i>{{ ${name} }}</i>`))
    .join('')
}

function printApp(plan, vue) {
  const helper = "import { helper } from './helper'\n"
  return {
    'App.vue': `<template><div>${printTemplate(plan)}</div></template>\n<script>\n${helper}${plan.usesMixins ? "import outer, { sibling } from './mixins'\n" : ''}export default ${printOptions('host', plan, vue, 'outer, sibling')}\n</script>\n`,
    'helper.js': 'export const helper = (n) => n + 1\n',
    ...(plan.usesMixins && {
      'mixins.js': `${helper}import inner from './inner'\nexport const sibling = ${printOptions('sibling', plan, vue, '')}\nexport default ${printOptions('outer', plan, vue, 'inner')}\n`,
      'inner.js': `${helper}export default ${printOptions('inner', plan, vue, '')}\n`,
    }),
  }
}

/** Small apps with clashing names, nested functions, aliases, watchers, hooks and mixins. */
export const apps = (vue) => blueprint.map((plan) => printApp(plan, vue))
