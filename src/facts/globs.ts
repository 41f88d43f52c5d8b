import {
  calleeName,
  isCall,
  isIdentifier,
  isMember,
  stringValue,
  unwrap,
  type Maybe,
  type Node,
} from '../syntax/ast.js'

function patternOf(expression: Maybe<Node>): string {
  const node = unwrap(expression)
  if (node?.type === 'TemplateLiteral') return node.quasis.map(({ value }) => value.cooked ?? '').join('*')
  return node?.type === 'BinaryExpression' ? patternOf(node.left) + patternOf(node.right) : (stringValue(node) ?? '*')
}

/** The files that a bundler takes in for `import.meta.glob()`, `require.context()` or a computed import. */
export function globsAt(node: Node): string[] {
  if (!isCall(node)) return []
  const { callee, arguments: args } = node
  const first = unwrap(args[0])
  if (isMember(callee) && callee.object.type === 'MetaProperty' && calleeName(node)?.startsWith('glob'))
    return (first?.type === 'ArrayExpression' ? first.elements : [first]).map(patternOf)
  if (isMember(callee) && isIdentifier(callee.object, 'require') && calleeName(node) === 'context')
    return [`${patternOf(first)}/*`]
  const isImport = callee.type === 'Import' || isIdentifier(callee, 'require')
  // With no fixed folder, a bundler takes in nothing.
  return isImport && stringValue(first) === undefined && patternOf(first)[0] !== '*' ? [patternOf(first)] : []
}

/** The pattern by which `require.context()` picks among the files of its folder. */
export function filterAt(call: Node): { source: string; flags: string } | undefined {
  const filter = isCall(call) && calleeName(call) === 'context' ? unwrap(call.arguments[2]) : undefined
  return filter?.type === 'RegExpLiteral' ? { source: filter.pattern, flags: filter.flags } : undefined
}

/** What takes in files without naming them. */
export const GLOB_IMPORTS = ['import.meta.glob', 'require.context']
