import type { Use } from '../../src/component/model.js'
import type { Environment } from '../../src/component/reader.js'
import { usersOfDefinition } from '../../src/analysis/outsiders.js'
import { js, statement, type Name } from '../../src/plan/code.js'
import type { Plan } from '../../src/plan/plan.js'
import { isAtLeast } from '../../src/project/capabilities.js'
import { accessOn, consumerOf, isFunction, isMember, keysOf, propertyName, walk } from '../../src/syntax/ast.js'
import { deferred, readCallback } from '../functions.js'
import type { Library } from './library.js'

const GUARDS: Record<string, string> = {
  beforeRouteUpdate: 'onBeforeRouteUpdate',
  beforeRouteLeave: 'onBeforeRouteLeave',
}

/** The module with `useRoute` and `useRouter`. A library that only develops against the router cannot count on one. */
function composablesModule({ pack, caps }: Environment): string | undefined {
  const { dependencies, peerDependencies, main, private: isPrivate } = pack.manifest
  if (main && !isPrivate && !dependencies?.['vue-router'] && !peerDependencies?.['vue-router']) return undefined
  const version = pack.dependency('vue-router')
  if (isAtLeast(caps.version, 3)) return isAtLeast(version, 4) ? 'vue-router' : undefined
  return isAtLeast(version, 3, 6) && isAtLeast(caps.version, 2, 7) ? 'vue-router/composables' : undefined
}

/** `useRoute()` is one object that keeps changing, where each `$route` was a snapshot. They agree field by field. */
function readsOneField(use: Use, path: readonly string[]): boolean {
  const parent = consumerOf(use.node)
  return (
    path.length > 0 ||
    (!use.isImplied &&
      (!!accessOn(use.node) || (parent?.type === 'VariableDeclarator' && parent.id.type === 'ObjectPattern')))
  )
}

export const router: Library = {
  mergedOptions: ['beforeRouteEnter', ...Object.keys(GUARDS)],
  readiness: (name) => (name === '$route' || name === '$router' ? 'in-setup' : undefined),

  access(use, plan: Plan, path) {
    const source = (use.name === '$route' || use.name === '$router') && composablesModule(plan.env)
    if (!source || use.isWrite) return undefined
    const get = (name: string, fn: string): Name =>
      plan.useComposable(source, fn, name, name === 'route' ? 'currentRoute' : 'vueRouter')
    if (use.name === '$router') return { value: get('router', 'useRouter') }
    if (readsOneField(use, path))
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
    const users = usersOfDefinition(reader.env.project, reader.definition).filter(
      ({ kind, path }) => kind !== 'import' && kind !== 'export' && !reader.env.project.isSpec(path),
    )
    // The option is ignored on a component that is not a route, where the composable would fire. Router 3 runs the composable at another moment.
    if (
      composablesModule(reader.env) === 'vue-router' &&
      isFunction(value) &&
      users.length &&
      users.every(({ kind }) => kind === 'route')
    ) {
      unit.emit = (plan) =>
        plan.add('hook', statement(js`${plan.importName('vue-router', register)}(${callback.code(plan)})`), entry)
    } else reader.note('route-guard-kept', entry, `\`${name}\` stays an option.`)
    return true
  },
}
