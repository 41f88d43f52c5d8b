import {
  callOf,
  contains,
  end,
  isFunction,
  js,
  realParams,
  sliceOf,
  statement,
  stringValue,
  Tracer,
  unwrap,
  type CallNode,
  type Idiom,
  type Name,
  type SetupBuilder,
  type ThisUse,
} from '../../src/api.js'
import { watchSource } from '../options/watch.js'
import { needsNoThis } from './context.js'

/** A watcher that `scope.run()` starts is not queued with the component's own. That only shows beside other watchers, and for props. */
function canRunInScope(plan: SetupBuilder, { arguments: [source] }: CallNode): boolean {
  const { unit } = plan
  if (!unit || !source) return false
  const sourceUses = unit.uses
    .filter(({ node }) => contains(source, node))
    .map((use): ThisUse => ({ ...use, timing: 'now' }))
  return plan.hosts.every(({ facts: { project, merged } }) => {
    const leavesOwnState = new Tracer(
      project,
      merged,
      ({ member }) => member?.kind !== 'data' && member?.kind !== 'computed',
    )
    return (
      !merged.units.some(({ kind }) => kind === 'watch') &&
      (plan.unit?.kind === 'method' || merged.uses.get('$watch')?.length === 1) &&
      !leavesOwnState.find({ ...unit, uses: sourceUses })
    )
  })
}

function scopeName(plan: SetupBuilder): Name {
  return plan.once('scope', () => {
    const name = plan.name('scope', 'watcherScope')
    plan.add('context', statement(js`const ${name} = ${plan.vue('effectScope')}()`))
    return name
  })
}

/** A path names the member on the instance, where it may no longer be. */
export function rewriteWatchedPaths(plan: SetupBuilder): void {
  const uses = plan.unit?.uses ?? []
  for (const use of uses.filter(({ name, isImplied }) => name === '$watch' && !isImplied)) {
    const source = unwrap(callOf(use.node)?.arguments[0])
    const sourceUse = uses.find(({ node, kind }) => node === source && kind === 'member')
    const path = stringValue(source)
    if (source && sourceUse && path !== undefined)
      plan.replace(source, watchSource(plan, sourceUse, path.split('.').slice(1), true))
  }
}

/** `this.$watch()`. A `watch()` made outside setup and its hooks would outlive the component. */
export const imperativeWatch: Idiom = (use, plan) => {
  const call = callOf(use.node)
  const [source, callback] = call?.arguments.map((argument) => unwrap(argument)) ?? []
  const isPlainSource = stringValue(source) !== undefined || (isFunction(source) && !realParams(source).length)
  if (!call || !plan.caps.exactWatch || !isPlainSource || !callback || !needsNoThis(plan, callback)) return undefined
  if (plan.unit?.kind === 'hook' && use.timing === 'now') return { value: plan.vue('watch') }
  if (!plan.caps.effectScope || !canRunInScope(plan, call)) return undefined
  const watcher = js`${plan.vue('watch')}${sliceOf(end(call.callee), end(call))}`
  return { value: js`${scopeName(plan)}.run(() => ${watcher})${plan.isTypeScript ? '!' : ''}`, covers: call }
}
