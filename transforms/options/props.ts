import {
  asIndirect,
  camelize,
  findValue,
  isEntry,
  isFunction,
  isIdentifier,
  keyName,
  stringValue,
  valueOf,
  type Node,
  type Reader,
  type SourceFile,
  type Transform,
} from '../../src/api.js'
import { deferred } from './callbacks.js'

/** Adds the props that an array or object declares, through spreads and constants. */
export function readProps(
  reader: Reader,
  declaration: Node,
  file: SourceFile = reader.file,
  at?: Node,
  depth = 0,
): void {
  const table = depth < 8 ? reader.resolve(declaration, file) : undefined
  const items =
    table?.node.type === 'ArrayExpression'
      ? table.node.elements
      : table?.node.type === 'ObjectExpression'
        ? table.node.properties
        : [null]
  for (const item of items) {
    const node = at ?? (table?.file === reader.file && item ? item : declaration)
    const name =
      item &&
      (isEntry(item) ? (keyName(item) ?? stringValue(reader.resolve(item.key, table?.file)?.node)) : stringValue(item))
    if (item?.type === 'SpreadElement') readProps(reader, item.argument, table?.file, node, depth + 1)
    else if (name)
      reader.addMember(undefined, {
        name: camelize(name),
        kind: 'prop',
        shape: 'plain',
        node,
        value: isEntry(item) ? valueOf(item) : undefined,
      })
    else reader.model.hasUnknownMembers = true
  }
}

export const props: Transform = {
  options: ['props'],
  read(option, reader) {
    readProps(reader, option.value)
    for (const { name, value, node } of reader.model.members) {
      const fallback = findValue(value, 'default')
      if (!isFunction(fallback) || fallback.type === 'ArrowFunctionExpression' || node.type !== 'ObjectProperty')
        continue
      // The default of a Function prop is the value itself, and `this.name()` calls it with the instance.
      const isValue = isIdentifier(findValue(value, 'type'), 'Function')
      const uses = asIndirect(reader.scan(fallback))
      if (uses.length)
        reader.addUnit(option, { kind: 'option', entry: node, label: name, uses: isValue ? deferred(uses) : uses })
    }
  },
}
