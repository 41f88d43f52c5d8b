import type * as t from '@babel/types'
import type { Node } from '@babel/types'

/** Where a node stands in its tree. The scope analysis gives each node one. */
export class Place {
  /** The index that follows the node's last descendant. */
  after = 0
  ownScope: Scope | undefined = undefined
  binding: Binding | undefined = undefined

  constructor(
    readonly parent: Node | undefined,
    /** The whole tree in depth-first order, so that a walk is a loop. */
    readonly nodes: Node[],
    readonly index: number,
  ) {}
}

// It takes the slot of Babel's line objects, which are not needed and would double the memory of a large run.
export const placeOf = (node: Node): Place => node.loc as unknown as Place

export function setPlace(node: Node, place: Place): void {
  node.loc = place as unknown as Node['loc']
}

export type Reference = t.Identifier | t.JSXIdentifier

export interface Binding {
  name: string
  id: t.Identifier
  kind: 'import' | 'var' | 'let' | 'const' | 'function' | 'class' | 'param' | 'type'
  /** The declarator, specifier, function or class that introduces the name. */
  declaration: Node
  scope: Scope
  references: Reference[]
  isReassigned: boolean
}

export interface Scope {
  /** It is the top of a `.vue` file's plain script, whose default export is a component. */
  isInComponentFile?: boolean
  owner: Node
  outer: Scope | undefined
  bindings: ReadonlyMap<string, Binding>
  /** A template sees its variables. */
  isShown?: boolean
}
