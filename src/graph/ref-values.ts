import type { SourceFile } from '../source/file.js'
import {
  calleeName,
  findValue,
  isCall,
  isFunction,
  isMember,
  keyName,
  parentOf,
  propertyName,
  unwrap,
  type Maybe,
  type Node,
} from '../syntax/ast.js'
import { returnedValues } from '../syntax/functions.js'
import { words } from '../syntax/names.js'
import { bindingOf, importOf } from '../syntax/scopes.js'
import { createsRef, followConstants } from '../syntax/values.js'
import type { Project } from '../workspace/project.js'
import { resolveValue } from './values.js'

const GIVES_REFS = words('toRefs storeToRefs inject')
const GIVES_NO_REFS = words('useRoute useRouter useStore useSlots useAttrs')

/** Whether the expression, or the given key of it, may be a ref: what `ref()` and its kin make, or a package's composable. */
export function mayBeRef(
  project: Project,
  file: SourceFile,
  expression: Maybe<Node>,
  key?: string,
  depth = 0,
): boolean {
  if (!expression || depth > 8) return false
  const check = (other: Maybe<Node>, otherKey = key, home = file): boolean =>
    mayBeRef(project, home, other, otherKey, depth + 1)
  const node = followConstants(expression)
  if (node.type === 'AwaitExpression') return check(node.argument)
  if (node.type === 'LogicalExpression') return check(node.left) || check(node.right)
  if (node.type === 'ConditionalExpression') return check(node.consequent) || check(node.alternate)
  if (node.type === 'ObjectExpression')
    return (
      key !== undefined &&
      [findValue(node, key), ...node.properties].some((part) =>
        part?.type === 'SpreadElement'
          ? check(part.argument)
          : part === findValue(node, key) && mayBeRef(project, file, part, undefined, depth + 1),
      )
    )
  if (isCall(node)) {
    if (createsRef(node)) return key === undefined
    const name = calleeName(node) ?? ''
    const fn = resolveValue(project, file, node.callee)
    if (fn && isFunction(fn.node)) return returnedValues(fn.node).some((result) => check(result, key, fn.file))
    return !fn && (GIVES_REFS.has(name) || (/^use[A-Z]/.test(name) && !GIVES_NO_REFS.has(name)))
  }
  if (isMember(node))
    return key === undefined && propertyName(node) !== 'value' && check(node.object, propertyName(node) ?? '')
  const value = importOf(node) && resolveValue(project, file, node)
  if (value) return check(value.node, key, value.file)
  const binding = bindingOf(node)
  const entry = parentOf(binding?.id)
  const isDestructured =
    binding?.declaration.type === 'VariableDeclarator' && parentOf(entry) === binding.declaration.id
  return (
    isDestructured &&
    key === undefined &&
    check(unwrap((binding.declaration as { init?: Node }).init), keyName(entry) ?? '')
  )
}
