// Checks that the code of the options reappears, and that each name in it means what it did.
import { isOwnInstance } from '../facts/own-instance.js'
import { scriptsOf, type SourceFile } from '../source/file.js'
import {
  calleeName,
  callTaking,
  consumerOf,
  contains,
  entryHolding,
  isEntry,
  isFunction,
  isMember,
  keyName,
  parentOf,
  propertyName,
  start,
  unwrap,
  valueOf,
  type Node,
} from '../syntax/ast.js'
import { enclosingFunction } from '../syntax/functions.js'
import type { Binding } from '../syntax/place.js'
import { libraryExport } from '../syntax/scopes.js'
import type { Expectation } from './expectation.js'
import { Inventory, type Naming } from './inventory.js'
import { partsOfOption } from './moved-code.js'

const isSetup = (fn: Node | undefined): boolean => isFunction(fn) && keyName(entryHolding(fn)) === 'setup'

/** The variables of an existing setup gain uses, and a getter's parameter is the instance. */
function isRewritten({ id, kind, declaration, scope }: Binding): boolean {
  if (isSetup(scope.owner) || isSetup(parentOf(scope.owner))) return true
  if (kind !== 'param' || !isFunction(declaration)) return false
  const isFirst = contains(declaration.params[0] ?? id, id)
  return (
    isFirst &&
    calleeName(callTaking(declaration)) === '$watch' &&
    unwrap(callTaking(declaration)?.arguments[0]) === declaration
  )
}

/** Imports, exports of names, and `createNamespacedHelpers()` go when nothing needs them. */
const mayGo = (statement: Node): boolean =>
  statement.type === 'ImportDeclaration' ||
  statement.type === 'ExportAllDeclaration' ||
  (statement.type === 'ExportNamedDeclaration' && !statement.declaration) ||
  (statement.type === 'ExportDefaultDeclaration' && statement.declaration.type === 'Identifier') ||
  (statement.type === 'VariableDeclaration' &&
    statement.declarations.every(
      ({ init }) =>
        init?.type === 'CallExpression' && libraryExport(init.callee)?.imported === 'createNamespacedHelpers',
    ))

/** Handing a member on is no use of it. */
function isHandedOn(node: Node): boolean {
  const object = node.type === 'ObjectProperty' && node.value.type === 'Identifier' ? parentOf(node) : undefined
  const consumer = object && consumerOf(object)
  return (
    calleeName(consumer) === 'defineExpose' ||
    (consumer?.type === 'ReturnStatement' && isSetup(enclosingFunction(consumer)))
  )
}

function inventoryOfOriginal(
  file: SourceFile,
  { objects, renamed, consumed, removed, redirected, replacedNames, rewritten }: Expectation,
): Inventory {
  const naming: Naming = {
    nameOf: (binding) => renamed.get(binding) ?? binding.name,
    isConsumed: (binding) => consumed.has(binding) || isRewritten(binding),
    membersOf: () => [],
  }
  const inventory = new Inventory(file, naming, true)
  const isLeftOut = (node: Node): boolean =>
    isHandedOn(node) ||
    rewritten.some((outer) => contains(outer, node)) ||
    (isMember(node) &&
      (redirected.includes(start(node.property)) ||
        (replacedNames.has(propertyName(node) ?? '') && isOwnInstance(node.object))))
  for (const statement of scriptsOf(file).flatMap(({ program }) => program.body)) {
    const isTouched =
      objects.some(({ object }) => contains(statement, object)) ||
      removed.some(({ start }) => start === statement.start)
    if (!isTouched && !mayGo(statement)) inventory.add(statement, 1, isLeftOut)
  }
  for (const { object, table, doubled, dropped } of objects) {
    const parts = table
      ? partsOfOption(table, object)
      : object.properties
          .filter(isEntry)
          .flatMap((entry) => [...(entry.decorators ?? []), ...partsOfOption(keyName(entry) ?? '', valueOf(entry))])
    for (const part of parts.filter((node) => !dropped.some((entry) => contains(entry, node))))
      inventory.add(
        part,
        doubled.some((other) => contains(other, part)) ? 2 : 1,
        (node) => isLeftOut(node) || objects.some((other) => other.object === node),
      )
  }
  return inventory
}

function inventoryOfResult(file: SourceFile, { members, aliases, composables }: Expectation): Inventory {
  const isSetupLevel = (fn: Node | undefined): boolean =>
    isSetup(fn) || (fn?.type === 'FunctionDeclaration' && composables.includes(fn.id?.name ?? ''))
  const naming: Naming = {
    nameOf: ({ name }) => name,
    isConsumed: () => false,
    memberAt: (key) => aliases.get(key),
    membersOf: ({ name, scope }) =>
      !scope.outer || isSetupLevel(scope.owner) || isSetupLevel(parentOf(scope.owner)) ? (members.get(name) ?? []) : [],
  }
  const inventory = new Inventory(file, naming, false)
  for (const { program } of scriptsOf(file)) inventory.add(program, 1, isHandedOn)
  return inventory
}

export function findLoss(original: SourceFile, result: SourceFile, expectation: Expectation): string | undefined {
  const missing = inventoryOfOriginal(original, expectation).firstMissingFrom(inventoryOfResult(result, expectation))
  if (missing) return `${missing} would be lost`
  const { objects } = expectation
  const hasInnerTable = objects.some(
    ({ table, object }) => table && objects.some((other) => other.object !== object && contains(other.object, object)),
  )
  const copies = (objects.some(({ doubled }) => doubled.length) ? 2 : 1) + (hasInnerTable ? 1 : 0)
  const usesOf = (file: SourceFile, name: string): number =>
    scriptsOf(file).some(({ scopes }) => scopes.top.bindings.has(name))
      ? 0
      : scriptsOf(file)
          .flatMap(({ scopes }) => scopes.free.get(name) ?? [])
          .filter((id) => !parentOf(id)?.type.startsWith('TS')).length
  const grown = scriptsOf(original)
    .flatMap(({ scopes }) => [...scopes.free.keys()])
    .find(
      (name) =>
        name !== 'undefined' &&
        name !== 'Object' &&
        usesOf(original, name) > 0 &&
        usesOf(result, name) > usesOf(original, name) * copies,
    )
  if (grown) return `more code would read the global \`${grown}\``
  const twice = [...(original.setupScript ? [] : (result.setupScript?.scopes.top.bindings.keys() ?? []))].find((name) =>
    result.script?.scopes.top.bindings.has(name),
  )
  return twice && `\`${twice}\` would be declared in both script blocks`
}
