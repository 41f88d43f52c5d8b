import {
  accessOn,
  callOf,
  capitalize,
  findEntry,
  findSignal,
  findValue,
  isAtLeast,
  isBoolean,
  isEntry,
  js,
  keysOf,
  libraryExport,
  object,
  pair,
  parentOf,
  propertyName,
  quoted,
  resolveValue,
  rootsWithout,
  signalNodes,
  statement,
  type Code,
  type Environment,
  type Library,
  type Name,
  type Node,
  type Package,
  type Project,
  type SetupBuilder,
  type Signal,
} from '../../src/api.js'

const FUNCTIONS: Record<string, string> = {
  $t: 'translate',
  $te: 'hasMessage',
  $tm: 'getMessages',
  $rt: 'resolveMessage',
  $d: 'formatDate',
  $n: 'formatNumber',
}
/** It only puts `$t` and `$i18n` on instances. */
const PETITE = 'petite-vue-i18n'
const REFS = ['locale', 'fallbackLocale']

const CREATION: Signal = {
  note: 'creates an instance of vue-i18n',
  words: ['createI18n'],
  node: (node) => !!callOf(node) && libraryExport(node)?.imported === 'createI18n',
}

const OWN_MESSAGES: Signal = {
  note: 'may give a component messages of its own',
  words: ['i18n'],
  node: (node) => isEntry(node) && parentOf(node)?.type === 'ObjectExpression',
  block: ({ tag }) => tag === 'i18n',
}

/** The module of every `createI18n()`, if that is one of vue-i18n's own. Another build has its own injection key. */
function moduleOf(project: Project, pack: Package): string | undefined {
  const [source, another] = new Set(
    signalNodes({ project, pack }, CREATION).map(({ node }) => libraryExport(node)?.source),
  )
  return !another && ['vue-i18n', PETITE].includes(source?.split('/')[0] ?? '') ? source : undefined
}

/** The options of each `createI18n()` of the package. */
const creationsIn = (project: Project, pack: Package): (Node | undefined)[] =>
  signalNodes({ project, pack }, CREATION).map(({ file, node }) => {
    const options = callOf(node)?.arguments[0]
    return options && resolveValue(project, file, options)?.node
  })

/** Whether every `createI18n()` has `legacy: false`, so that `$t` is the global composer's `t`. */
function isCompositionMode(project: Project, pack: Package): boolean {
  const creations = project.memo(creationsIn, pack)
  return (
    creations.length > 0 &&
    creations.every(
      (options) =>
        isBoolean(findValue(options, 'legacy'), false) && !isBoolean(findValue(options, 'globalInjection'), false),
    )
  )
}

/** From version 11 `useI18n()` works in legacy mode. It gives the global messages, as `$t` does where no component has its own. */
function isGlobalInLegacyMode(project: Project, pack: Package): boolean {
  const [options, another] = project.memo(creationsIn, pack)
  const isLegacy =
    options?.type === 'ObjectExpression' &&
    keysOf(options).length === options.properties.length &&
    (!findEntry(options, 'legacy') || isBoolean(findValue(options, 'legacy'), true))
  return (
    isLegacy &&
    !another &&
    isAtLeast(pack.dependency('vue-i18n'), 11) &&
    !rootsWithout({ project, pack }, 'i18n').length &&
    !findSignal({ project, pack }, OWN_MESSAGES).length
  )
}

const hasComposer = ({ project, pack, caps }: Environment): boolean =>
  isAtLeast(caps.version, 3) && project.memo(isCompositionMode, pack.root)

const hasLegacyComposer = ({ project, pack, caps }: Environment): boolean =>
  isAtLeast(caps.version, 3) && project.memo(isGlobalInLegacyMode, pack.root)

function fromComposer(plan: SetupBuilder, source: string, key: string, alternative: string): Name {
  const taken = plan.once('useI18n', () => {
    const pairs: Code[] = []
    // An `<i18n>` block makes the default scope the component's own, and `$t` is always global.
    const hasOwnMessages = plan.hosts.some(({ facts }) => facts.view.file.blocks.some(({ tag }) => tag === 'i18n'))
    const scope = hasOwnMessages ? object([pair('useScope', quoted('global'))]) : ''
    plan.add('context', statement(js`const ${object(pairs)} = ${plan.importName(source, 'useI18n')}(${scope})`))
    return pairs
  })
  return plan.once(`useI18n ${key}`, () => {
    const name = plan.name(key, alternative)
    taken.push(pair(key, name))
    return name
  })
}

export const i18n: Library = {
  signals: [CREATION, OWN_MESSAGES],
  constants: ['$i18n'],
  mergedOptions: ['i18n'],

  readiness(name, env) {
    if (!(name in FUNCTIONS) && name !== '$i18n' && name !== '$tc') return undefined
    // In legacy mode on Vue 3 the plugin attaches these in `beforeCreate`, after setup.
    return env.caps.beforeCreateRunsFirst || hasComposer(env) || (name in FUNCTIONS && hasLegacyComposer(env))
      ? 'in-setup'
      : 'after-setup'
  },

  access(use, plan, path) {
    const alternative = Object.hasOwn(FUNCTIONS, use.name) ? FUNCTIONS[use.name] : undefined
    if (
      (!alternative && use.name !== '$i18n') ||
      use.isWrite ||
      !(hasComposer(plan.env) || hasLegacyComposer(plan.env))
    )
      return undefined
    const source = plan.env.project.memo(moduleOf, plan.env.pack.root)
    if (!source || rootsWithout(plan.env, 'i18n').length) return undefined
    if (source.startsWith(PETITE) && alternative && use.name !== '$t') return undefined
    if (alternative) return { value: fromComposer(plan, source, use.name.slice(1), alternative) }
    const member = use.isImplied ? undefined : accessOn(use.node)
    const key = path[0] ?? propertyName(member) ?? ''
    if (!REFS.includes(key)) return undefined
    const ref = fromComposer(plan, source, key, `current${capitalize(key)}`)
    return { value: js`${ref}.value`, ref, covers: member, coveredLinks: path.length ? 1 : 0 }
  },
}
