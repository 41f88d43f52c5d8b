import {
  accessOn,
  isWriteTarget,
  listed,
  propertyName,
  type Accessor,
  type Idiom,
  type SetupBuilder,
  type ThisUse,
} from '../../src/api.js'
import { LIBRARIES } from '../libraries/all.js'
import { sharesOneRouter } from '../libraries/router.js'
import { resetIdiom } from '../options/resets.js'
import { attrs, emit, nextTick, props, setOrDelete, slots } from './context.js'
import { composedGlobal, configuredGlobal, importedGlobal, instanceId, isMocked, rewrittenGlobal } from './globals.js'
import { imperativeWatch } from './imperative-watch.js'
import { refs } from './refs.js'
import { rootElement } from './root-element.js'

/** Nuxt 2's `$nuxt` is the root, so `this.$nuxt.$router` is `this.$router`. */
const routerOfNuxt: Idiom = (use, plan) => {
  const member = use.isImplied ? undefined : accessOn(use.node)
  if (!member || propertyName(member) !== '$router' || isWriteTarget(member)) return undefined
  if (isMocked(plan, '$nuxt') || !listed(plan.env.plugins, 'ready').includes('$nuxt') || !sharesOneRouter(plan.env))
    return undefined
  const access = idiomFor({ ...use, name: '$router', node: member }, plan, [])
  return access && { ...access, covers: member }
}

const IDIOMS = new Map<string, Idiom>(
  Object.entries({
    $emit: emit,
    $attrs: attrs,
    $slots: slots,
    $props: props,
    $nextTick: nextTick,
    $set: setOrDelete,
    $delete: setOrDelete,
    $refs: refs,
    $watch: imperativeWatch,
    $el: rootElement,
    $nuxt: routerOfNuxt,
  }),
)

function libraryIdiom(use: ThisUse, plan: SetupBuilder, path: readonly string[]): Accessor | undefined {
  // The project, or a plugin, may give the name another meaning.
  const isReplaced = plan.hosts.some(
    ({ facts: { globals, plugins } }) =>
      [globals.properties, globals.members, globals.fields].some((names) => names.has(use.name)) ||
      listed(plugins, 'replaces').includes(use.name),
  )
  if (use.name[0] !== '$' || isReplaced) return undefined
  const idiom = IDIOMS.get(use.name)
  if (idiom) return idiom(use, plan)
  for (const library of LIBRARIES) {
    const access = library.access?.(use, plan, path)
    if (access) return access
  }
  return undefined
}

/** What stands for a property of the instance, where that behaves the same. */
export function idiomFor(use: ThisUse, plan: SetupBuilder, path: readonly string[]): Accessor | undefined {
  if (use.reset) return resetIdiom(use.reset, plan)
  if (use.isWrite || plan.hosts.some(({ facts }) => facts.merged.written.has(use.name))) return undefined
  const staysMockable = plan.hosts.some(({ mocked }) => mocked.has(use.name))
  return (
    rewrittenGlobal(use, plan) ??
    (staysMockable
      ? undefined
      : (configuredGlobal(use, plan) ?? libraryIdiom(use, plan, path) ?? importedGlobal(use, plan))) ??
    instanceId(use, plan) ??
    composedGlobal(use, plan)
  )
}
