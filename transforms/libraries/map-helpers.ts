import {
  end,
  isCall,
  isEntry,
  sliceOf,
  start,
  stringValue,
  unwrap,
  valueOf,
  type CallNode,
  type Code,
  type Node,
  type Reader,
  type SourceFile,
} from '../../src/api.js'

/** One name of `mapState([...])` or `mapState({...})`. */
export interface Mapping {
  name: string
  /** The element or the entry. */
  node: Node
  /** The key in the store, or a function. */
  target: Node
}

export function helperCall(spread: Node): CallNode | undefined {
  const call = unwrap(spread.type === 'SpreadElement' ? spread.argument : spread)
  return isCall(call) ? call : undefined
}

/** Gives nothing if the names are only known at run time. */
export function mappingsOf(reader: Reader, table: Node | undefined): Mapping[] | undefined {
  const node = unwrap(table)
  const items =
    node?.type === 'ArrayExpression' ? node.elements : node?.type === 'ObjectExpression' ? node.properties : [null]
  const mappings = items.map((item): Mapping | undefined => {
    const name = item && (isEntry(item) ? reader.nameOf(item) : stringValue(reader.resolve(item)?.node))
    return name ? { name, node: item, target: isEntry(item) ? valueOf(item) : item } : undefined
  })
  return mappings.every((mapping) => !!mapping) ? mappings : undefined
}

/** What stands between the parentheses of a call, with its comments. */
export function argumentsAsWritten({ text }: SourceFile, call: CallNode): Code {
  const from = text.indexOf('(', end(call.typeParameters ?? call.callee)) + 1
  return sliceOf(from, end(call) - 1, start(call))
}
