import type { Unit } from '../../component/model.js'
import { callOf, isCall, some, unwrap, type Node } from '../../syntax/ast.js'
import { bindingOf, libraryExport } from '../../syntax/scopes.js'
import { words } from '../../syntax/names.js'
import { isCreationHook } from '../family.js'
import { Tracer } from '../reach.js'
import type { Decision } from '../situation.js'
import { BUILT_INS } from './timing.js'

const RENDER_NOTHING = words('$t $tc $te $d $n $store $route')

function callsOutside(node: Node): boolean {
  if (node.type === 'NewExpression') return !!bindingOf(unwrap(node.callee))
  return isCall(node) && !!libraryExport(node.callee)
}

/** Whether running the unit may create a component, as a dialog or a toast does. */
function mayCreateComponent({ situation: { project, family } }: Decision, unit: Unit): boolean {
  const tracer = new Tracer(project, family, ({ use, name, member }) => {
    const isPlugins = !member && name[0] === '$' && !BUILT_INS.has(name) && !RENDER_NOTHING.has(name)
    return isPlugins || (member?.kind === 'method' && !!callOf(use.node) && some(member.node, callsOutside))
  })
  return some(unit.entry, callsOutside) || !!tracer.find(unit)
}

/** Setting up another component makes Vue 2.7 forget whose setup is running, and what is registered after that is lost. */
export function checkCurrentInstance(decision: Decision): void {
  const { family, caps } = decision.situation
  const runsEarly = (unit: Unit): boolean =>
    !!unit.watch?.isImmediate || (isCreationHook(unit, 'created') && unit.model !== family.host)
  decision.mayLoseInstance =
    !caps.restoresCurrentInstance &&
    family.units.some((unit) => runsEarly(unit) && decision.moves(unit) && mayCreateComponent(decision, unit))
}
