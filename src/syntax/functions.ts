import type * as t from '@babel/types'
import { closest, isFunction, isIdentifier, parentOf, some, unwrap, walk, type FunctionNode, type Node } from './ast.js'

const OWNS_THIS = new Set([
  'FunctionExpression',
  'FunctionDeclaration',
  'ObjectMethod',
  'ClassMethod',
  'ClassPrivateMethod',
  'ClassProperty',
  'ClassPrivateProperty',
  'ClassAccessorProperty',
  'StaticBlock',
])

export const ownsThis = (node: Node): boolean => OWNS_THIS.has(node.type)

export const enclosingFunction = (node: Node): Node | undefined => closest(node, (up) => isFunction(up) || ownsThis(up))

/** Visits the code that shares the root's `this`. A computed key belongs to the code around its method. */
export function walkSameThis(root: Node, enter: (node: Node) => void): void {
  walk(root, (node) => {
    enter(node)
    if (node === root || !ownsThis(node)) return true
    if ('computed' in node && node.computed && 'key' in node) walkSameThis(node.key, enter)
    return false
  })
}

export function ownThisNodes(root: Node): Node[] {
  const found: Node[] = []
  walkSameThis(root, (node) => {
    // `<this.tag>` and `typeof this.name` spell it as an identifier.
    const isSpelled =
      node.type === 'JSXIdentifier'
        ? node.name === 'this'
        : isIdentifier(node, 'this') && parentOf(node)?.type === 'TSQualifiedName'
    if (node.type === 'ThisExpression' || isSpelled) found.push(node)
  })
  return found
}

export function usesArguments(fn: FunctionNode | t.ClassMethod): boolean {
  let found = false
  walkSameThis(fn, (node) => {
    found ||= isIdentifier(node, 'arguments')
  })
  return found
}

export function returnStatements(fn: FunctionNode | t.ClassMethod): t.ReturnStatement[] {
  const found: t.ReturnStatement[] = []
  walk(fn.body, (node) => {
    if (node.type === 'ReturnStatement') found.push(node)
    return !isFunction(node) && !ownsThis(node)
  })
  return found
}

/** Every expression that the function may return; `undefined` stands for a bare `return`. */
export function returnedValues(fn: FunctionNode | t.ClassMethod): (Node | undefined)[] {
  return fn.body.type === 'BlockStatement'
    ? returnStatements(fn).map(({ argument }) => unwrap(argument))
    : [unwrap(fn.body)]
}

export interface StraightBody {
  statements: Node[]
  result: Node
}

/** The function as statements followed by its one result, if it has that shape. */
export function straightBody(fn: FunctionNode | t.ClassMethod): StraightBody | undefined {
  if (fn.body.type !== 'BlockStatement') return { statements: [], result: fn.body }
  const last = fn.body.body.at(-1)
  if (last?.type !== 'ReturnStatement' || !last.argument || returnStatements(fn).length > 1) return undefined
  return { statements: fn.body.body.slice(0, -1), result: last.argument }
}

/** The result of a function that does nothing but return. */
export function soleResult(fn: FunctionNode): Node | undefined {
  const body = straightBody(fn)
  return body && !body.statements.length ? body.result : undefined
}

/** The parameters without TypeScript's `this` parameter. */
export const realParams = (fn: FunctionNode | t.ClassMethod): Node[] =>
  fn.params.filter((param) => !isIdentifier(param, 'this'))

export const holdsJsx = (node: Node): boolean =>
  some(node, ({ type }) => type === 'JSXElement' || type === 'JSXFragment')

/** Whether this part of an async function may pause it. */
export const awaitsIn = (fn: Node, part: Node): boolean =>
  some(
    part,
    (node) =>
      (node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await)) &&
      enclosingFunction(node) === fn,
  )
