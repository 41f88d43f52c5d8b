// Vue 3 compiles an expression that is only the name of a `const` as something that never needs patching.
import { pascalCase, words } from '../syntax/names.js'
import { Expression } from './template.js'

const MANAGES_CHILDREN = words('KeepAlive Transition Teleport Suspense')

/** Whether that shows. `mayChange` says that the constant is a list or an object which code may change. */
export function needsPatching(expression: Expression, mayChange: boolean): boolean {
  const { directive, element } = expression
  if (directive === 'on' || directive === 'style' || expression.root?.type !== 'Identifier') return false
  // The items of such a loop are patched in place, whatever becomes of their keys.
  const key = element?.bound.get('key')
  const hasChangingKey = [...(key?.parsed?.scopes.free.keys() ?? [])].some(
    (name) => !key?.locals.has(name) || expression.locals.has(name),
  )
  if (directive === 'for') return mayChange || hasChangingKey || MANAGES_CHILDREN.has(pascalCase(element?.tag ?? ''))
  const attribute = [...(element?.bound ?? [])].find(([, bound]) => bound === expression)?.[0]
  if (element?.isComponent && attribute !== undefined) return mayChange && ['class', 'style'].includes(attribute)
  // Each render sets `value` again, whatever the user or late options have made of it.
  return mayChange || attribute === 'value'
}
