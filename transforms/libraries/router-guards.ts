// When `onBeforeRouteLeave()` and `onBeforeRouteUpdate()` of Vue Router 4 do what the options do.
import { usersOfDefinition } from '../../src/component/definition-users.js'
import type { Reader } from '../../src/plan/transform.js'
import { hasEffects } from '../../src/graph/effects.js'
import { isNativeTag } from '../../src/source/tags.js'
import { callOf, isEntry, isFunction, keyName, valueOf } from '../../src/syntax/ast.js'

const RUN_BEFORE_MOUNTED = ['setup', 'data', 'beforeCreate', 'created', 'beforeMount', 'mounted']

/** The router only learns of an instance once it is mounted, and the composable counts from setup. */
function mayNavigateEarly({ definition, model, file, env }: Reader): boolean {
  const hasCode = definition.object.properties.some(
    (entry) =>
      isEntry(entry) &&
      RUN_BEFORE_MOUNTED.includes(keyName(entry) ?? '') &&
      (!isFunction(valueOf(entry)) || hasEffects(env.project, file, entry, true)),
  )
  const callsOwnCode = model.units.some(
    ({ option, uses }) =>
      RUN_BEFORE_MOUNTED.includes(option.name) && uses.some(({ node, kind }) => kind === 'escape' || callOf(node)),
  )
  const hasChildren =
    !file.template || file.template.elements.some(({ tag }) => !isNativeTag(tag) && !/^router-?link$/i.test(tag))
  return (
    hasCode ||
    callsOwnCode ||
    hasChildren ||
    !!file.setupScript ||
    model.mixins.length > 0 ||
    model.units.some(({ watch }) => watch?.isImmediate)
  )
}

/**
 * The option is ignored on a component that is not a route. The composable belongs to the first route that a kept-alive
 * instance served, and runs after the options of all other routes.
 */
export function isGuardMovable(reader: Reader): boolean {
  const { project, pack } = reader.env
  const [route, ...others] = usersOfDefinition(project, reader.definition).filter(
    ({ kind }) => kind !== 'import' && kind !== 'export',
  )
  const isKeptAlive =
    project.mentioning(pack, ['keep-alive', 'KeepAlive', 'keepAlive', 'keepalive', '@ionic/']).length > 0
  return route?.kind === 'route' && !route.isNested && !others.length && !isKeptAlive && !mayNavigateEarly(reader)
}
