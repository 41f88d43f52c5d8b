import { end, rangeOf, start, walk, type Node } from './ast.js'

/** Finds a node again, in a later parse of the same text. */
export interface NodeRef {
  type: Node['type']
  start: number
  end: number
}

export const refTo = (node: Node): NodeRef => ({ type: node.type, ...rangeOf(node) })

export function findNode(root: Node, ref: NodeRef): Node | undefined {
  let found: Node | undefined
  walk(root, (node) => {
    if (node.type === ref.type && start(node) === ref.start && end(node) === ref.end) found ??= node
    // A decorator may stand ahead of the node that it belongs to.
    return !found && ref.end <= end(node)
  })
  return found
}
