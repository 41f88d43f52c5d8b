// Which code of a module can move into `<script setup>`, where it runs for each instance.
import type * as t from '@babel/types'
import { hasFixedEntries, isSameEachTime, unfrozen } from '../component/at-load.js'
import { ARRAY_CALLBACKS } from '../facts/callees.js'
import { where } from '../findings/evidence.js'
import { isNeverChanged } from '../graph/fixed-tables.js'
import { isConstant } from '../plan/fixed-data.js'
import type { Plan } from '../plan/plan.js'
import {
  accessOn,
  calleeName,
  callOf,
  callTaking,
  isEntry,
  isFunction,
  isMember,
  isWriteTarget,
  keyName,
  parentOf,
  propertyName,
  some,
  start,
  unwrap,
  valueOf,
  type Node,
} from '../syntax/ast.js'
import { ownThisNodes } from '../syntax/functions.js'
import { bindingOf, initialiserOf } from '../syntax/scopes.js'
import { isFlatTable, isOnlyRead } from '../syntax/sharing.js'
import { isPrimitive } from '../syntax/values.js'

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

const isFixed = (plan: Plan, value: Node): boolean =>
  isFixedPrimitive(value) || (isMember(value) && isSameEachTime(plan.host.facts, plan.file, value))

/** `const { A, B } = Table`, where nothing can change that table. */
const takesFixedEntries = (plan: Plan, { id, init }: t.VariableDeclarator): boolean =>
  id.type === 'ObjectPattern' &&
  id.properties.every(
    (entry) => keyName(entry) !== undefined && isEntry(entry) && valueOf(entry).type === 'Identifier',
  ) &&
  !!init &&
  hasFixedEntries(plan.host.facts, plan.file, init)

/** Without `g` and `y` a pattern keeps nothing between its uses. */
const isPlainPattern = (value: Node, references: readonly Node[]): boolean =>
  value.type === 'RegExpLiteral' &&
  !/[gy]/.test(value.flags) &&
  references.every((reference) =>
    /^(test|exec|match|replace|search|split)$/.test(
      propertyName(accessOn(reference) ?? callTaking(reference)?.callee) ?? '',
    ),
  )

/** It is called, or is the callback of a method of lists, which does not keep it. */
const isOnlyRun = (reference: Node): boolean => {
  const taker = callTaking(reference)
  return (
    !!callOf(reference) ||
    (isMember(taker?.callee) && [...ARRAY_CALLBACKS, 'sort', 'reduce'].includes(calleeName(taker) ?? ''))
  )
}

/** The values and computed keys of a literal. `null` stands for anything else. */
const itemsOf = (value: Node): (Node | null)[] =>
  value.type === 'ArrayExpression'
    ? value.elements
    : value.type === 'ObjectExpression'
      ? value.properties.flatMap((entry) =>
          entry.type === 'ObjectProperty' ? [entry.value, ...where(entry.computed, [entry.key])] : null,
        )
      : [null]

/** `TABLE[row].cell`: no code gets hold of a row. */
function isOnlyReadInRows(table: Node, references: readonly Node[]): boolean {
  const readsCell = (reference: Node): boolean => {
    const row = accessOn(reference)
    const cell = row && accessOn(row)
    return !!cell && !callOf(cell) && !isWriteTarget(cell)
  }
  return (
    itemsOf(table).every(
      (row) => isFlatTable(row) && itemsOf(row!).every((cell) => !!cell && isFixedPrimitive(cell)),
    ) && references.every(readsCell)
  )
}

/** A function that is only called, or a table of fixed values that is only looked into. */
function isPrivateConstant(plan: Plan, { id, init }: t.VariableDeclarator): boolean {
  const [binding, value] = [bindingOf(id), unfrozen(unwrap(init))]
  if (!binding || !value) return false
  const member = plan.memberNamed(binding.name)
  const isShown = !!member && bindingOf(member.value) === binding && isConstant(plan, member)
  if (isShown)
    return (
      isFlatTable(value) &&
      itemsOf(value).every((item) => !!item && isFixed(plan, unwrap(item))) &&
      isNeverChanged(plan.env.project, { file: plan.file, node: value })
    )
  if (plan.view?.readsByName.has(binding.name) && (!member || bindingOf(member.value) === binding)) return false
  if (isPlainPattern(value, binding.references)) return true
  if (isFunction(value)) return !ownThisNodes(value).length && binding.references.every(isOnlyRun)
  if (isOnlyReadInRows(value, binding.references)) return true
  const items = itemsOf(value)
  const isLookup = (reference: Node): boolean =>
    isOnlyRead(reference) ||
    /^(keys|values|entries)$/.test(calleeName(callTaking(reference)) ?? '') ||
    !!parentOf(reference)?.type.startsWith('TSType')
  return (
    items.every(
      (item) => !!item && (isFixed(plan, unwrap(item)) || (item.type === 'RegExpLiteral' && !/[gy]/.test(item.flags))),
    ) && binding.references.every(isLookup)
  )
}

/** Whether a statement of the module means the same when it runs for each instance. */
export function canRunPerInstance(plan: Plan, node: Node, definition: Node): boolean {
  if (node.type === 'ExportNamedDeclaration')
    return /^TS(Interface|TypeAlias)Declaration$/.test(node.declaration?.type ?? '')
  if (['ImportDeclaration', 'TSInterfaceDeclaration', 'TSTypeAliasDeclaration', 'EmptyStatement'].includes(node.type))
    return true
  if (node.type === 'FunctionDeclaration')
    return !ownThisNodes(node).length && !!bindingOf(node.id)?.references.every(isOnlyRun)
  return (
    node.type === 'VariableDeclaration' &&
    node.kind === 'const' &&
    start(node) < start(definition) &&
    node.declarations.every(
      (declarator) =>
        !!declarator.init &&
        ((declarator.id.type === 'Identifier' && isFixed(plan, unwrap(declarator.init))) ||
          takesFixedEntries(plan, declarator) ||
          isPrivateConstant(plan, declarator)),
    )
  )
}

export const readsModule = (node: Node, alsoImports: boolean): boolean =>
  some(node, (part) => {
    const binding = bindingOf(part)
    return !!binding && !binding.scope.outer && (alsoImports || (binding.kind !== 'import' && binding.kind !== 'type'))
  })
