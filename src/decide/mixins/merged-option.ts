// A plugin's option that the host and its mixins all give.
import { keysOf } from '../../syntax/ast.js'
import { pluginOption } from '../../workspace/plugin-entry.js'
import type { Decision } from '../decision.js'

/** Whether spreading the mixins' into the host's gives what the plugin's merge does. */
export function canSpreadOption({ facts: { merged, plugins } }: Decision, name: string): boolean {
  const givers = merged.parts.filter(({ options }) => options.has(name))
  const values = givers.map(({ options }) => options.get(name)?.value)
  const special = values.flatMap(keysOf).filter((key) => key[0] === '$')
  // A composable hands on one such option, so no two may meet inside a mixin.
  const meetInMixin = merged.parts.some(
    (part) => part !== merged.host && part.order.parts.filter((inner) => givers.includes(inner)).length > 1,
  )
  return (
    !!pluginOption(plugins, name)?.mergesKeys &&
    !meetInMixin &&
    !givers.some((part) => merged.repeated.has(part)) &&
    values.every((value) => value?.type === 'ObjectExpression' && keysOf(value).length === value.properties.length) &&
    // vue-apollo takes the entries of a `data` key for queries when it merges.
    !values.flatMap(keysOf).includes('data') &&
    new Set(special).size === special.length
  )
}
