// What a name that is only known at run time may be.
import { propertyName, stringValue, type Maybe, type MemberNode, type Node } from './ast.js'
import { followConstants } from './values.js'

export type NamePattern = { exact: string } | { exact?: undefined; prefix: string; suffix: string }

function edges(expression: Node): [string, string] {
  const node = followConstants(expression)
  const text = stringValue(node)
  if (text !== undefined) return [text, text]
  if (node.type === 'TemplateLiteral')
    return [node.quasis[0]?.value.cooked ?? '', node.quasis.at(-1)?.value.cooked ?? '']
  return node.type === 'BinaryExpression' && node.operator === '+'
    ? [edges(node.left)[0], edges(node.right)[1]]
    : ['', '']
}

/** Gives nothing where the expression may be any name. */
export function keyPattern(expression: Maybe<Node>): NamePattern | undefined {
  if (!expression) return undefined
  const exact = stringValue(followConstants(expression))
  if (exact !== undefined) return { exact }
  const [prefix, suffix] = edges(expression)
  return prefix || suffix ? { prefix, suffix } : undefined
}

export function matches(pattern: NamePattern | undefined, name: string): boolean {
  if (!pattern) return true
  return pattern.exact === undefined
    ? name.startsWith(pattern.prefix) && name.endsWith(pattern.suffix)
    : name === pattern.exact
}

/** The name of a property, also where a constant of the file holds it. */
export const constantName = (member: MemberNode): string | undefined =>
  propertyName(member) ?? (member.computed ? keyPattern(member.property)?.exact : undefined)
