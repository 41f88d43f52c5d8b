// Whether a name from outside a store's code gives the same whenever the store is created.
import {
  accessOn,
  bindingOf,
  calleeName,
  callOf,
  consumerOf,
  followConstants,
  importOf,
  isCall,
  isConstCast,
  isEntry,
  isMember,
  isWriteTarget,
  parentOf,
  propertyName,
  resolveValue,
  topStatement,
  unwrap,
  valueOf,
  words,
  type Node,
  type Project,
  type SourceFile,
} from '../../src/api.js'

const CONSTANT_GLOBALS = words(`undefined NaN Infinity Array Object Math JSON String Number Boolean Date Symbol Map Set
  WeakMap WeakSet parseInt parseFloat`)

/** The clock and chance are reached through constants too. */
function isConstantGlobal(node: Node & { name: string }): boolean {
  const member = propertyName(accessOn(node))
  if (node.name === 'process') return member === 'env'
  if (node.name !== 'Date') return CONSTANT_GLOBALS.has(node.name) && member !== 'random'
  const creation = consumerOf(node)
  return creation?.type === 'NewExpression' && creation.arguments.length > 0
}

/** Whether the variable of an object stays in its module, and nothing there does more than read its fields. */
function isOnlyRead(object: Node): boolean {
  const declarator = consumerOf(object)
  if (declarator?.type !== 'VariableDeclarator' || topStatement(declarator).type.startsWith('Export')) return false
  return !!bindingOf(declarator.id)?.references.every((reference) => {
    const member = accessOn(reference)
    return member ? !isWriteTarget(member) && !callOf(member) : consumerOf(reference)?.type === 'SpreadElement'
  })
}

/** A primitive, or a table of primitives that nothing changes. */
function isConstantValue(project: Project, home: SourceFile, expression: Node, depth = 0): boolean {
  if (depth > 10) return false
  const written = followConstants(expression)
  const check = (other: Node | null, file = home): boolean =>
    !!other && isConstantValue(project, file, other, depth + 1)
  // `resolveValue` would give a field's first value, whatever is assigned to it later.
  if (isMember(written)) {
    const isWhole = importOf(written.object)?.imported === '*'
    if (!isWhole)
      return isBuildSetting(written) || (check(written.object) && (!written.computed || check(written.property)))
  }
  const value = resolveValue(project, home, written)
  if (!value) return false
  const { file, node } = value
  const inner = (other: Node | null): boolean => check(other, file)
  const isFrozen = isCall(node) && calleeName(node) === 'freeze'
  const table = isFrozen ? unwrap(node.arguments[0]) : node
  const items =
    table?.type === 'ObjectExpression'
      ? table.properties.map((entry) => (isEntry(entry) ? valueOf(entry) : null))
      : table?.type === 'ArrayExpression'
        ? table.elements
        : undefined
  if (items) return (isFrozen || isConstCast(parentOf(node) ?? node) || isOnlyRead(node)) && items.every(inner)
  switch (node.type) {
    case 'TemplateLiteral':
      return node.expressions.every(inner)
    case 'UnaryExpression':
      return inner(node.argument)
    case 'BinaryExpression':
    case 'LogicalExpression':
      return inner(node.left) && inner(node.right)
    case 'Identifier':
      return bindingOf(node) ? bindingOf(node)?.declaration.type === 'TSEnumDeclaration' : node.name === 'undefined'
    default:
      return node.type === 'TSEnumDeclaration' || (node.type.endsWith('Literal') && node.type !== 'RegExpLiteral')
  }
}

/** `import.meta.env.NAME` and `process.env.NAME`. */
function isBuildSetting(member: Node): boolean {
  const table = isMember(member) ? unwrap(member.object) : undefined
  const owner = isMember(table) && propertyName(table) === 'env' ? unwrap(table.object) : undefined
  return (
    owner?.type === 'MetaProperty' || (owner?.type === 'Identifier' && owner.name === 'process' && !bindingOf(owner))
  )
}

/** `reference` is a variable that is read, and that is declared outside the code that reads it. */
export function isConstant(project: Project, file: SourceFile, reference: Node & { name: string }): boolean {
  if (!bindingOf(reference)) return isConstantGlobal(reference)
  const read = (importOf(reference)?.imported === '*' && accessOn(reference)) || reference
  // What a call reads is looked at with the call. A function that is handed on may be called by anyone.
  return !!callOf(read) || isConstantValue(project, file, read)
}
