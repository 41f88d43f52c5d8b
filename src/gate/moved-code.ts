// The parts of an options object that have to reappear. What this leaves out is what the rewrites consume.
import { addedComputeds, piecesOfText, rawPropName } from '../source/added-computeds.js'
import { STATEFUL_OPTIONS } from '../source/option-names.js'
import { isCall, isEntry, isFunction, keyName, unwrap, valueOf, walk, type CallNode, type Node } from '../syntax/ast.js'
import { realParams, straightBody } from '../syntax/functions.js'

/** The function's code. `takesInstance` leaves out the parameter that stands for `this`, but not its defaults. */
function functionParts(fn: Node, takesInstance = false): Node[] {
  if (!isFunction(fn)) return [fn]
  const params = realParams(fn)
  const defaults: Node[] = []
  if (takesInstance && params[0])
    walk(
      params[0],
      (node) => void (node.type === 'AssignmentPattern' && node !== params[0] && defaults.push(node.right)),
    )
  return [...defaults, ...params.slice(takesInstance ? 1 : 0), fn.body]
}

/** The values of an object whose keys become names or strings. */
function valuesOf(table: Node, read: (value: Node, key: string) => Node[]): Node[] {
  if (table.type !== 'ObjectExpression') return isCall(table) ? mappedFunctions(table) : []
  return table.properties.flatMap((entry) =>
    isEntry(entry)
      ? [...(entry.decorators ?? []), ...read(valueOf(entry), keyName(entry) ?? '')]
      : mappedFunctions(unwrap(entry.argument)),
  )
}

/** Of `mapState()` and its kin, only the functions are carried over as they are. */
const mappedFunctions = (call: Node): Node[] =>
  isCall(call)
    ? call.arguments.flatMap((table) =>
        valuesOf(unwrap(table), (value) => (isFunction(value) && value.body ? [value.body] : [])),
      )
    : []

/** A name that only points at a function or a constant may be used in place. */
const unlessName = (value: Node): Node[] => (value.type === 'Identifier' ? [] : functionParts(value))

function handlerParts(value: Node): Node[] {
  if (value.type === 'ArrayExpression')
    return value.elements.flatMap((element) => (element ? handlerParts(unwrap(element)) : []))
  if (value.type === 'ObjectExpression') return valuesOf(value, handlerParts)
  return value.type === 'StringLiteral' ? [] : functionParts(value)
}

/** `data()`, `provide()` and `setup()`: statements, and an object that is taken apart. */
function resultParts(value: Node, read: (value: Node) => Node[], takesInstance: boolean): Node[] {
  const body = isFunction(value) ? straightBody(value) : { statements: [], result: value }
  const result = unwrap(body?.result)
  const head = isFunction(value) && takesInstance ? functionParts(value, true).slice(0, -1) : []
  if (!body || !result) return isFunction(value) ? [...head, value.body] : []
  return [...head, ...body.statements, ...(result.type === 'ObjectExpression' ? valuesOf(result, read) : [result])]
}

/** The text of keys that are worked out from raw props. The reads of those become a constant. */
function computedKeyParts({ arguments: args }: CallNode): Node[] {
  const keys = args.flatMap((node) =>
    unwrap(node).type === 'ObjectExpression' ? valuesOf(unwrap(node), (key) => [key]) : [node],
  )
  return keys
    .map(piecesOfText)
    .filter((pieces) => pieces.some(rawPropName))
    .flatMap((pieces) => pieces.filter((piece) => !rawPropName(piece)))
}

export function partsOfOption(name: string, value: Node): Node[] {
  const added = name === 'beforeCreate' ? addedComputeds(value) : undefined
  if (added) return added.flatMap(({ call }) => [...mappedFunctions(call), ...computedKeyParts(call)])
  switch (name) {
    case 'mixins':
    case 'extends':
    case 'components':
      return []
    case 'data':
      return resultParts(value, unlessName, true)
    case 'provide':
    case 'setup':
      return resultParts(value, unlessName, false)
    case 'computed':
      return valuesOf(value, (member) =>
        member.type === 'ObjectExpression'
          ? valuesOf(member, (part, key) => functionParts(part, key === 'get'))
          : functionParts(member, true),
      )
    case 'methods':
    case 'filters':
    case 'directives':
      return valuesOf(value, unlessName)
    case 'watch':
    case 'inject':
      return valuesOf(value, handlerParts)
    case 'render':
      return functionParts(value, true)
    default:
      // A list of names may become an object, and a mixin's literal goes to its hosts.
      if (STATEFUL_OPTIONS.has(name)) return handlerParts(value)
      return value.type === 'ArrayExpression' || value.type.endsWith('Literal') ? [] : functionParts(value)
  }
}
