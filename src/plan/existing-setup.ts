import { accessOn, keyName, propertyName, type FunctionNode, type Node } from '../syntax/ast.js'
import { realParams } from '../syntax/functions.js'
import type { Binding } from '../syntax/place.js'
import { bindingOf, patternNames } from '../syntax/scopes.js'
import { js, slice, statement, type Name } from './code.js'
import type { ContextKey } from './items.js'
import type { Plan } from './plan.js'

const isContextKey = (key: string | undefined): key is ContextKey =>
  ['emit', 'attrs', 'slots', 'expose'].includes(key ?? '')

function adopt(plan: Plan, binding: Binding): Name {
  const name = plan.filePlan.nameOf(binding)
  plan.variables.push({ name, role: 'existing', binding })
  return name
}

/** A destructured parameter becomes a declaration, so that the whole object is there for the code that moves in. */
function destructure(plan: Plan, pattern: Node, source: Name): void {
  for (const binding of patternNames(pattern).flatMap((id) => bindingOf(id) ?? [])) adopt(plan, binding)
  plan.add('context', statement(js`const ${slice(pattern)} = ${source}`))
}

function adoptContext(plan: Plan, param: Node): void {
  const binding = bindingOf(param)
  if (binding?.references.every((reference) => isContextKey(propertyName(accessOn(reference))))) {
    plan.replaced.add(binding)
    for (const member of binding.references.flatMap((reference) => accessOn(reference) ?? []))
      plan.replace(member, plan.fromContext(propertyName(member) as ContextKey))
  } else if (binding) plan.wholeContext = adopt(plan, binding)
  else if (
    param.type === 'ObjectPattern' &&
    param.properties.every(
      (entry) => entry.type === 'ObjectProperty' && isContextKey(keyName(entry)) && bindingOf(entry.value),
    )
  ) {
    for (const entry of param.properties) {
      const local = entry.type === 'ObjectProperty' && bindingOf(entry.value)
      if (local) plan.context.set(keyName(entry) as ContextKey, adopt(plan, local))
    }
  } else destructure(plan, param, (plan.wholeContext = plan.name('context', 'setupContext')))
}

/** Takes over the parameters of an existing `setup`, in whatever form they are written. */
export function adoptSetupParameters(plan: Plan, fn: FunctionNode): void {
  const [props, context] = realParams(fn)
  const binding = bindingOf(props)
  if (props?.type === 'ObjectPattern') destructure(plan, props, plan.propsObject())
  else if (binding?.references.length) plan.props = adopt(plan, binding)
  if (context) adoptContext(plan, context)
}
