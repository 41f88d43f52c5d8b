// When `onBeforeRouteLeave()` and `onBeforeRouteUpdate()` of Vue Router 4 do what the options do.
import {
  callOf,
  findSignal,
  hasEffects,
  isEntry,
  isFunction,
  isNativeTag,
  KEEP_ALIVE,
  keyName,
  usersOfDefinition,
  valueOf,
  type Reader,
  type Signal,
} from '../../src/api.js'

export const IONIC: Signal = { note: 'uses Ionic, which keeps pages alive', parts: ['@ionic/'] }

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
  const { project } = reader.env
  const [route, ...others] = usersOfDefinition(project, reader.definition).filter(
    ({ kind }) => kind !== 'import' && kind !== 'export',
  )
  const isKeptAlive = [KEEP_ALIVE, IONIC].some((signal) => findSignal(reader.env, signal).length)
  return route?.kind === 'route' && !route.isNested && !others.length && !isKeptAlive && !mayNavigateEarly(reader)
}
