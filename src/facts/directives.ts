import { calleeName, isCall, isMember, stringValue, type Node } from '../syntax/ast.js'
import { camelize } from '../syntax/names.js'
import { importOf } from '../syntax/scopes.js'

/** The global directive that `app.directive(name, hooks)` defines with the project's own code. */
export function directivesAt(node: Node, isOwnModule: (source: string) => boolean): string[] {
  if (!isCall(node) || !isMember(node.callee) || calleeName(node) !== 'directive' || !node.arguments[1]) return []
  const name = stringValue(node.arguments[0])
  const source = importOf(node.arguments[1])?.source
  return name !== undefined && (source === undefined || isOwnModule(source)) ? [camelize(name)] : []
}
