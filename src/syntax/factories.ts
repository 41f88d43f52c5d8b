// Functions that make one options object.

import {
  calleeName,
  callOf,
  consumerOf,
  isCall,
  isFunction,
  isMember,
  some,
  unwrap,
  walk,
  type FunctionNode,
  type Maybe,
  type Node,
} from './ast.js'
import { straightBody, type StraightBody } from './functions.js'
import { words } from './names.js'
import { bindingOf, patternNames } from './scopes.js'
import { mayBeShared } from './sharing.js'

const TEXT_METHODS = words('toUpperCase toLowerCase charAt slice replace trim concat String Number Boolean')

/** Nothing can tell one copy of such a function from another. */
function isOnlyCalled(fn: Node): boolean {
  const declarator = consumerOf(fn)
  return (
    declarator?.type === 'VariableDeclarator' &&
    !!bindingOf(declarator.id)?.references.every((reference) => callOf(reference))
  )
}

/** Whether evaluating it once for each instance, instead of once for all, gives the same. */
function isRepeatable(value: Maybe<Node>): boolean {
  let isSame = !!value
  if (value)
    walk(value, (node) => {
      const isText =
        isCall(node) &&
        TEXT_METHODS.has(calleeName(node) ?? '') &&
        (!['slice', 'concat'].includes(calleeName(node) ?? '') ||
          consumerOf(node)?.type === 'BinaryExpression' ||
          consumerOf(node)?.type === 'TemplateLiteral')
      const root = isMember(node) ? unwrap(node.object) : undefined
      const isState = root?.type === 'Identifier' && !bindingOf(root)?.scope.outer
      if (isFunction(node)) isSame &&= isOnlyCalled(node)
      if (
        isState ||
        bindingOf(node)?.isReassigned ||
        (isCall(node) && !isText) ||
        /^(Object|Array|New|Assignment|Update|Await|Class|Tagged\w+)Expression$/.test(node.type)
      )
        isSame = false
      return !isFunction(node)
    })
  return isSame
}

/** The statements that prepare values, and the result, of a function that does nothing else. */
export function factoryBody(fn: FunctionNode): StraightBody | undefined {
  const body = straightBody(fn)
  const preparesValue = (statement: Node): boolean =>
    statement.type === 'VariableDeclaration' &&
    statement.kind === 'const' &&
    statement.declarations.every(
      ({ id, init }) =>
        isRepeatable(init) &&
        !some(
          id,
          (node) => node.type === 'RestElement' || (node.type === 'AssignmentPattern' && !isRepeatable(node.right)),
        ),
    )
  return body?.statements.every(preparesValue) ? body : undefined
}

/** A default that all instances would share. */
export const sharedDefault = ({ params }: FunctionNode): Node | undefined =>
  params.find((param) => some(param, (node) => node.type === 'AssignmentPattern' && mayBeShared(node.left, node.right)))

/** Whether what a call makes is shared by all instances of its host, so that it can only run once for them. */
export const keepsState = (fn: FunctionNode): boolean =>
  !factoryBody(fn) || !!sharedDefault(fn) || fn.params.flatMap(patternNames).some((id) => bindingOf(id)?.isReassigned)
