// An option's value is worked out once, when its module loads. In setup it would be worked out for each instance.
import { isNeverChanged } from '../graph/fixed-tables.js'
import { namesOf } from '../graph/name-index.js'
import { resolveValue } from '../graph/values.js'
import { isVueFree } from '../graph/vue-free.js'
import type { SourceFile } from '../source/file.js'
import {
  calleeName,
  callTaking,
  isCall,
  isConstCast,
  isFunction,
  isMember,
  parentOf,
  propertyName,
  some,
  unwrap,
  type Node,
} from '../syntax/ast.js'
import { bindingOf, importOf, libraryExport } from '../syntax/scopes.js'
import { isPrimitive } from '../syntax/values.js'
import type { Environment } from './environment.js'

/** Whether nothing can change the entries of the object. */
function isSealed(object: Node): boolean {
  const cast = parentOf(object)
  return (
    object.type === 'TSEnumDeclaration' || calleeName(callTaking(object)) === 'freeze' || (!!cast && isConstCast(cast))
  )
}

/** What `Object.freeze()` is given, or else the value itself. */
export const unfrozen = (value: Node | undefined): Node | undefined =>
  isCall(value) && calleeName(value) === 'freeze' ? unwrap(value.arguments[0]) : value

/** Whether each entry of the object is the very same whenever it is read. */
export function hasFixedEntries(env: Environment, file: SourceFile, object: Node): boolean {
  const value = resolveValue(env.project, file, object)
  const table = unfrozen(value?.node)
  const hasGetter =
    table?.type === 'ObjectExpression' &&
    table.properties.some((entry) => entry.type === 'ObjectMethod' && entry.kind === 'get')
  if (!value || !table || hasGetter || !isSameEachTime(env, file, object)) return false
  return isSealed(table) || (!isMember(unwrap(object)) && isNeverChanged(env.project, value))
}

/** Whether the expression gives the very same value whenever it is evaluated. */
export function isSameEachTime(env: Environment, file: SourceFile, expression: Node): boolean {
  const { project } = env
  const node = unwrap(expression)
  if (node.type === 'Identifier') {
    const value = importOf(node) && resolveValue(project, file, node)
    return !bindingOf(value ? value.node : node)?.isReassigned
  }
  if (!isMember(node))
    return (
      isFunction(node) ||
      (isPrimitive(node) &&
        !some(
          node,
          (part) => isCall(part) || ((isMember(part) || !!bindingOf(part)) && !isSameEachTime(env, file, part)),
        ))
    )
  const [name, origin] = [propertyName(node), libraryExport(node)]
  if (name === undefined || !isSameEachTime(env, file, node.object)) return false
  if (importOf(node.object)?.imported === '*' || (origin && isVueFree(origin.source))) return true
  const isFixedFunction =
    isFunction(resolveValue(project, file, node)?.node) && !namesOf(env).find('write', name).length
  return isFixedFunction || hasFixedEntries(env, file, node.object)
}
