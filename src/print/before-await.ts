// In an `async setup()`, Vue only knows the component up to the first `await`.
import { asyncSetupOf } from '../component/async-setup.js'
import { where } from '../findings/evidence.js'
import { block, js, statement, type Code } from '../plan/code.js'
import { PHASES, type Item, type Phase } from '../plan/items.js'
import { Plan } from '../plan/plan.js'
import { start } from '../syntax/ast.js'

/** The hooks that Vue also calls on a component which goes away before its setup has finished. */
const ON_LEAVING = ['beforeUnmount', 'unmounted', 'deactivated']

const REGISTERING: readonly Phase[] = ['inject', 'composable', 'lateStart', 'hook', 'hookAfterCreated']

/** Moves what needs the instance ahead of that `await`. None of it runs code of the options there. */
export function registerBeforeAwait(plan: Plan): void {
  const [first] = asyncSetupOf(plan.model)?.awaiting ?? []
  const phases = PHASES.filter(
    (phase) => REGISTERING.includes(phase) || (phase === 'computed' && plan.caps.computedNeedsOwner),
  )
  const early = first ? phases.flatMap((phase) => plan.items.filter((item) => item.phase === phase)) : []
  if (!first || !early.length) return
  const isOnLeaving = ({ origin }: Item): boolean =>
    ON_LEAVING.some((name) => origin && plan.model.options.get(name)?.entry.start === origin.start)
  const leaving = early.filter(isOnLeaving)
  const register = leaving.length ? plan.vue('onBeforeMount') : ''
  const wrap = (body: Code): Code => statement(js`${register}(() => ${block(body)})`)
  const moved: Item[] = [
    ...early.filter((item) => !isOnLeaving(item)),
    ...where(leaving.length, [{ phase: 'setup' as const, code: '', group: { items: leaving, wrap } }]),
  ]
  const rest = plan.items.filter((item) => !early.includes(item))
  const at = rest.findIndex(({ phase, origin }) => phase === 'setup' && !!origin && origin.start >= start(first))
  rest.splice(at, 0, ...moved.map((item): Item => ({ ...item, phase: 'setup', rank: undefined })))
  plan.items.splice(0, plan.items.length, ...rest)
}
