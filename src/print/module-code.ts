import type * as t from '@babel/types'
import {
  calleeName,
  callOf,
  callTaking,
  isEntry,
  isFunction,
  keyName,
  parentOf,
  some,
  start,
  unwrap,
  valueOf,
  type Node,
} from '../syntax/ast.js'
import { ownThisNodes } from '../syntax/functions.js'
import { bindingOf, initialiserOf } from '../syntax/scopes.js'
import { isOnlyRead } from '../syntax/sharing.js'
import { isPrimitive } from '../syntax/values.js'
// Which code of a module can move into `<script setup>`, where it runs for each instance.
/** Literals, operators on them, and constants that are made so. */
const isFixedPrimitive = (value: Node): boolean =>
  isPrimitive(value) &&
  !some(value, (node) => {
    if (node.type !== 'Identifier')
      return !/^((String|Numeric|Boolean|Null|BigInt|Template)Literal|TemplateElement|(Unary|Binary|Logical|Conditional|Parenthesized)Expression|TS\w+)$/.test(
        node.type,
      )
    const constant = initialiserOf(node)
    return (
      node.name !== 'undefined' &&
      node.name !== 'const' &&
      !(constant && start(constant) < start(node) && isFixedPrimitive(constant))
    )
  })

/** A function that is only called, or a table of fixed values that is only looked into. `shown` are the names that the template gets. */
function isPrivateConstant({ id, init }: t.VariableDeclarator, shown: ReadonlySet<string>): boolean {
  const [binding, value] = [bindingOf(id), unwrap(init)]
  if (!binding || !value || shown.has(binding.name)) return false
  if (isFunction(value))
    return !ownThisNodes(value).length && binding.references.every((reference) => callOf(reference))
  const items =
    value.type === 'ArrayExpression'
      ? value.elements
      : value.type === 'ObjectExpression'
        ? value.properties.map((entry) => (keyName(entry) !== undefined && isEntry(entry) ? valueOf(entry) : null))
        : [null]
  const isLookup = (reference: Node): boolean =>
    isOnlyRead(reference) ||
    /^(keys|values|entries)$/.test(calleeName(callTaking(reference)) ?? '') ||
    !!parentOf(reference)?.type.startsWith('TSType')
  return items.every((item) => !!item && isFixedPrimitive(unwrap(item))) && binding.references.every(isLookup)
}

/** Whether a statement of the module means the same when it runs for each instance. */
export function canRunPerInstance(node: Node, definition: Node, shown: ReadonlySet<string>): boolean {
  if (node.type === 'ExportNamedDeclaration')
    return /^TS(Interface|TypeAlias)Declaration$/.test(node.declaration?.type ?? '')
  if (['ImportDeclaration', 'TSInterfaceDeclaration', 'TSTypeAliasDeclaration', 'EmptyStatement'].includes(node.type))
    return true
  if (node.type === 'FunctionDeclaration')
    return !ownThisNodes(node).length && !!bindingOf(node.id)?.references.every((reference) => callOf(reference))
  return (
    node.type === 'VariableDeclaration' &&
    node.kind === 'const' &&
    start(node) < start(definition) &&
    node.declarations.every(
      (declarator) =>
        !!declarator.init && (isFixedPrimitive(unwrap(declarator.init)) || isPrivateConstant(declarator, shown)),
    )
  )
}

export const readsModule = (node: Node, alsoImports: boolean): boolean =>
  some(node, (part) => {
    const binding = bindingOf(part)
    return !!binding && !binding.scope.outer && (alsoImports || (binding.kind !== 'import' && binding.kind !== 'type'))
  })
