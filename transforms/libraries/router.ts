import {
  accessOn,
  callOf,
  callTaking,
  consumerOf,
  findSignal,
  isAtLeast,
  isFunction,
  isMember,
  js,
  keyName,
  keysOf,
  lastName,
  libraryExport,
  propertyName,
  rootsWithout,
  soleResult,
  some,
  statement,
  unwrap,
  walk,
  type Environment,
  type Library,
  type Name,
  type SetupBuilder,
  type Signal,
  type ThisUse,
} from '../../src/api.js'
import { isTracked } from '../instance/context.js'
import { deferred, readCallback } from '../options/callbacks.js'
import { readinessOf } from './readiness.js'
import { IONIC, isGuardMovable } from './router-guards.js'

const GUARDS: Record<string, string> = {
  beforeRouteUpdate: 'onBeforeRouteUpdate',
  beforeRouteLeave: 'onBeforeRouteLeave',
}

const ROUTER_KEY: Signal = { note: 'may provide another router or route', words: ['routeLocationKey', 'routerKey'] }

const VIEW_TAGS = ['router-view', 'RouterView']

const VIEW_WITH_ROUTE: Signal = {
  note: 'may give a `<RouterView>` a route of its own',
  words: [...VIEW_TAGS, 'routerViewLocationKey'],
  element: ({ tag, attributes, bound, directives }) =>
    [tag, attributes.get('is')?.value, bound.get('is')?.text].some((name) => VIEW_TAGS.includes(name ?? '')) &&
    (bound.has('route') || directives.includes('bind-object')),
  node: (node) => !!callTaking(node) || node.type === 'JSXIdentifier',
}

/** From 5.5 a view provides the route that it shows to `useRoute()`, while `$route` stays the current one. */
const mayShowOtherRoute = (env: Environment): boolean =>
  env.pack.mayRun('vue-router', '>=5.5.0') && findSignal(env, VIEW_WITH_ROUTE).length > 0

const NEW_ROUTER: Signal = {
  note: 'makes a router',
  words: ['new'],
  beside: ['vue-router'],
  node: (node) => node.type === 'NewExpression' && libraryExport(node.callee)?.source === 'vue-router',
}

/** Router 3's `useRoute()` still shows the old route there. */
const NAVIGATION_CALLBACK: Signal = {
  note: 'runs a callback during a navigation',
  words: ['afterEach', 'onReady', 'push', 'replace'],
  beside: ['outer'],
  node(node) {
    const call = callOf(node)
    if (!call || !isMember(node)) return false
    const name = propertyName(node)
    return (
      name === 'afterEach' ||
      (/router/i.test(lastName(unwrap(node.object))) && (name === 'onReady' || call.arguments.length > 1))
    )
  },
}

/** Router 3's composables give the root's router, which a component with a router of its own hides. */
function hasSeveralRouters(env: Environment): boolean {
  const routers = findSignal(env, NEW_ROUTER).filter(({ doubt }) => !doubt)
  return routers.length > 1 || routers.some(({ path }) => path.endsWith('.vue'))
}

/** Whether every component has the router of the application's root. */
export const sharesOneRouter = (env: Environment): boolean =>
  !rootsWithout(env, 'router').length && !hasSeveralRouters(env)

/** The module with `useRoute` and `useRouter`. A library that only develops against the router cannot count on one. */
function composablesModule(env: Environment): string | undefined {
  const { pack, caps } = env
  const { dependencies, peerDependencies, main, private: isPrivate } = pack.manifest
  if (main && !isPrivate && !dependencies?.['vue-router'] && !peerDependencies?.['vue-router']) return undefined
  const version = pack.dependency('vue-router')
  if (!version || rootsWithout(env, 'router').length) return undefined
  if (isAtLeast(caps.version, 3))
    return isAtLeast(version, 4) && !findSignal(env, ROUTER_KEY).length ? 'vue-router' : undefined
  const hasComposables = pack.canCountOn('vue-router', 3, 6) && isAtLeast(caps.version, 2, 7)
  return hasComposables && !hasSeveralRouters(env) ? 'vue-router/composables' : undefined
}

/** Router 3 assigns each new route to one object. That keeps `redirectedFrom`, and only tells of the fields that change. */
function isRouteExactOnRouter3(plan: SetupBuilder, use: ThisUse, path: readonly string[]): boolean {
  const field = path[0] ?? propertyName(accessOn(use.node))
  if (field === 'redirectedFrom' || findSignal(plan.env, NAVIGATION_CALLBACK).length) return false
  // A deep watcher fires whenever its source is read again.
  if (path.length)
    return plan.isPrimitive('$route', path) && !(plan.unit && some(plan.unit.entry, (node) => keyName(node) === 'deep'))
  const [member] = plan.unit?.members ?? []
  const isUpdateSeen = plan.hosts.some(
    ({ optionNames }) => optionNames.has('updated') || optionNames.has('beforeUpdate'),
  )
  const isPlainValue =
    member?.kind === 'computed' &&
    isFunction(member.value) &&
    unwrap(soleResult(member.value))?.start === use.node.start &&
    isMember(unwrap(soleResult(member.value)))

  return (
    !isTracked(plan, use) ||
    (!!isPlainValue && !isUpdateSeen && ['params', 'path', 'name', 'fullPath', 'hash'].includes(field ?? ''))
  )
}

/** `useRoute()` is one object that keeps changing, where each `$route` was a snapshot. They agree field by field. */
function readsOneField(use: ThisUse, path: readonly string[]): boolean {
  const parent = consumerOf(use.node)
  return (
    path.length > 0 ||
    (!use.isImplied &&
      (!!accessOn(use.node) || (parent?.type === 'VariableDeclarator' && parent.id.type === 'ObjectPattern')))
  )
}

export const router: Library = {
  signals: [ROUTER_KEY, VIEW_WITH_ROUTE, NEW_ROUTER, NAVIGATION_CALLBACK, IONIC],
  constants: ['$router'],
  mergedOptions: ['beforeRouteEnter', ...Object.keys(GUARDS)],
  readiness: (name, env) => (name === '$route' || name === '$router' ? readinessOf(env, 'vue-router') : undefined),

  access(use, plan: SetupBuilder, path) {
    const source = (use.name === '$route' || use.name === '$router') && composablesModule(plan.env)
    if (!source || use.isWrite) return undefined
    const get = (name: string, fn: string): Name =>
      plan.useComposable(source, fn, name, name === 'route' ? 'currentRoute' : 'vueRouter')
    if (use.name === '$router') return { value: get('router', 'useRouter') }
    if (
      readsOneField(use, path) &&
      (source === 'vue-router' ? !mayShowOtherRoute(plan.env) : isRouteExactOnRouter3(plan, use, path))
    )
      return {
        value: get('route', 'useRoute'),
        certainLinks: ['params', 'query', 'meta'].includes(path[0] ?? '') ? 2 : 1,
      }
    if (source !== 'vue-router') return undefined
    const ref = js`${get('router', 'useRouter')}.currentRoute`
    return { value: js`${ref}.value`, ref }
  },

  readOption(option, reader) {
    const { name, entry, value } = option
    if (name === 'beforeRouteEnter') {
      // It runs before there is an instance, and reaches it through `next(vm => ...)`.
      reader.addUnit(option, { kind: 'guard', entry, label: name })
      walk(reader.resolve(value)?.node ?? value, (node) => {
        const names = isMember(node) ? [propertyName(node) ?? ''] : node.type === 'ObjectPattern' ? keysOf(node) : []
        reader.model.readFromOutside.push(...names)
      })
      return true
    }
    const register = Object.hasOwn(GUARDS, name) && GUARDS[name]
    if (!register) return false
    const callback = readCallback(reader, value)
    const unit = reader.addUnit(option, { kind: 'guard', entry, label: name, uses: deferred(callback.uses) })
    // Router 3 runs the composable at another moment.
    if (composablesModule(reader.env) === 'vue-router' && isFunction(value) && isGuardMovable(reader)) {
      reader.onEmit(unit, (plan) =>
        plan.add('hook', statement(js`${plan.importName('vue-router', register)}(${callback.code(plan)})`), entry),
      )
    } else reader.note('route-guard-kept', entry, `\`${name}\` stays an option.`)
    return true
  },
}
