import type { ThisUse } from '../../src/component/model.js'
import type { Environment } from '../../src/component/reader.js'
import { js, statement, type Name } from '../../src/plan/code.js'
import type { Library, SetupBuilder } from '../../src/plan/transform.js'
import { isAtLeast } from '../../src/workspace/versions/capabilities.js'
import { Package } from '../../src/workspace/packages/packages.js'
import { Project } from '../../src/workspace/project.js'
import { mayLackLibrary } from '../../src/graph/roots.js'
import { findNodes, mayHoldNode } from '../../src/graph/signals.js'
import {
  accessOn,
  calleeName,
  callTaking,
  consumerOf,
  isCall,
  isFunction,
  isMember,
  keysOf,
  propertyName,
  unwrap,
  walk,
  type Node,
} from '../../src/syntax/ast.js'
import { enclosingFunction, soleResult } from '../../src/syntax/functions.js'
import { libraryExport } from '../../src/syntax/scopes.js'
import { deferred, readCallback } from '../options/callbacks.js'
import { isTracked } from '../instance/context.js'
import { isGuardMovable } from './router-guards.js'

const GUARDS: Record<string, string> = {
  beforeRouteUpdate: 'onBeforeRouteUpdate',
  beforeRouteLeave: 'onBeforeRouteLeave',
}

/** Router 3's composables give the root's router, which a component with a router of its own hides. */
function hasSeveralRouters(project: Project, pack: Package): boolean {
  const isRouter = (node: Node): boolean =>
    node.type === 'NewExpression' && libraryExport(node.callee)?.source === 'vue-router'
  const routers = findNodes(project, pack, ['vue-router'], isRouter)
  return routers.length > 1 || routers.some(({ file }) => file.isSfc)
}

/** Router 3's `useRoute()` still shows the old route in the callbacks of a navigation. */
function hasNavigationCallbacks(project: Project, pack: Package): boolean {
  return mayHoldNode(project, pack, ['outer'], (node) => {
    if (!isCall(node) || !isMember(node.callee)) return false
    const name = calleeName(node) ?? ''
    const object = unwrap(node.callee.object)
    const isRouter = /router/i.test(object.type === 'Identifier' ? object.name : (propertyName(object) ?? ''))
    return (
      name === 'afterEach' ||
      (isRouter && (name === 'onReady' || (['push', 'replace'].includes(name) && node.arguments.length > 1)))
    )
  })
}

/** The module with `useRoute` and `useRouter`. A library that only develops against the router cannot count on one. */
function composablesModule({ project, pack, caps }: Environment): string | undefined {
  const { dependencies, peerDependencies, main, private: isPrivate } = pack.manifest
  if (main && !isPrivate && !dependencies?.['vue-router'] && !peerDependencies?.['vue-router']) return undefined
  const version = pack.dependency('vue-router')
  if (!version || mayLackLibrary(project, pack, 'router')) return undefined
  if (isAtLeast(caps.version, 3))
    return isAtLeast(version, 4) && !project.mentioning(pack, ['routeLocationKey', 'routerKey']).length
      ? 'vue-router'
      : undefined
  const hasComposables = pack.canCountOn('vue-router', 3, 6) && isAtLeast(caps.version, 2, 7)
  return hasComposables && !project.memo(hasSeveralRouters, pack.root) ? 'vue-router/composables' : undefined
}

/** Router 3 assigns each new route to one object. That keeps `redirectedFrom`, and only tells of the fields that change. */
function isRouteExactOnRouter3(plan: SetupBuilder, use: ThisUse, path: readonly string[]): boolean {
  const { project, pack } = plan.env
  const field = path[0] ?? propertyName(accessOn(use.node))
  if (field === 'redirectedFrom' || project.memo(hasNavigationCallbacks, pack.root)) return false
  if (path.length) return plan.isPrimitive('$route', path)
  const [member] = plan.unit?.members ?? []
  const isUpdateSeen = plan.hosts.some(
    ({ optionNames }) => optionNames.has('updated') || optionNames.has('beforeUpdate'),
  )
  const isPlainValue =
    member?.kind === 'computed' &&
    isFunction(member.value) &&
    unwrap(soleResult(member.value))?.start === use.node.start &&
    isMember(unwrap(soleResult(member.value)))
  const isWatched = calleeName(callTaking(enclosingFunction(use.node) ?? use.node)) === '$watch'
  return (
    (!isTracked(plan) && !isWatched) ||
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
  constants: ['$router'],
  mergedOptions: ['beforeRouteEnter', ...Object.keys(GUARDS)],
  readiness: (name) => (name === '$route' || name === '$router' ? 'in-setup' : undefined),

  access(use, plan: SetupBuilder, path) {
    const source = (use.name === '$route' || use.name === '$router') && composablesModule(plan.env)
    if (!source || use.isWrite) return undefined
    const get = (name: string, fn: string): Name =>
      plan.useComposable(source, fn, name, name === 'route' ? 'currentRoute' : 'vueRouter')
    if (use.name === '$router') return { value: get('router', 'useRouter') }
    if (readsOneField(use, path) && (source === 'vue-router' || isRouteExactOnRouter3(plan, use, path)))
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
