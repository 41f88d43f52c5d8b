// Syntax that no transform reads. It is refused by name, since moving the code around it would drop or change it.
import {
  calleeName,
  closest,
  isEntry,
  isFunction,
  isIdentifier,
  keyName,
  parentOf,
  walk,
  type Node,
} from '../syntax/ast.js'
import { ownsThis } from '../syntax/functions.js'
import { bindingOf } from '../syntax/scopes.js'
import type { ModelReader } from './reader.js'

const isInClass = (node: Node): boolean =>
  !!closest(node, ({ type }) => type === 'ClassDeclaration' || type === 'ClassExpression')

function describe(node: Node, object: Node): string | undefined {
  switch (node.type) {
    case 'Decorator':
      return isEntry(parentOf(node)) || !isInClass(node) ? 'a decorator' : undefined
    case 'Super':
      return closest(node, ownsThis)?.type === 'ObjectMethod' ? '`super`' : undefined
    case 'WithStatement':
      return '`with`'
    case 'CallExpression':
      return calleeName(node) === 'eval' && isIdentifier(node.callee, 'eval') && !bindingOf(node.callee)
        ? '`eval()`'
        : undefined
    case 'ObjectMethod':
      return node.kind !== 'method' && parentOf(node) === object ? `the accessor \`${keyName(node)}\`` : undefined
    case 'ObjectProperty':
      return keyName(node) === '__proto__' && !closest(node, isFunction) ? '`__proto__`' : undefined
    default:
      return undefined
  }
}

export function refuseUnknownSyntax(reader: ModelReader): void {
  const { object } = reader.definition
  walk(object, (node) => {
    const what = describe(node, object)
    if (what) reader.refuse('unsupported-syntax', node, `The options hold ${what}, which has no counterpart in setup.`)
  })
}
