import { isCall } from '../syntax/ast.js'
import { importOf, initialiserOf } from '../syntax/scopes.js'
import type { Plan } from './plan.js'

/** `const $q = useQuasar()` in an existing setup: the template may read that variable for the global property. */
export function standsForGlobal({ isScriptSetup, variables, env, host }: Plan, name: string): boolean {
  const source = env.plugins.find(({ equals = {} }) => Object.hasOwn(equals, name))?.equals?.[name]
  const variable = variables.find(({ role, binding }) => role === 'existing' && binding?.name === name)
  const call = initialiserOf(variable?.binding?.id)
  const origin = isCall(call) && !call.arguments.length ? importOf(call.callee) : undefined
  const { globals, merged } = host.facts
  return (
    isScriptSetup &&
    !!origin &&
    origin.source === source?.from &&
    origin.imported === source.composable &&
    ![globals.properties, globals.members, globals.fields, merged.written, host.mocked].some((names) => names.has(name))
  )
}
