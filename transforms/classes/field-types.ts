// The annotation of a field, as the cast that options have in its place.

import { block, getOrAdd, js, quoted, slice, some, statement, walk, type Code, type Node } from '../../src/api.js'
import { keyFor, type ClassField, type ClassReader } from './class-reader.js'

const SIGNATURE = /^TS(FunctionType|ConstructorType|\w+Signature(Declaration)?)$/

/** Whether the type declares parameters at its own level, as `(id: number) => void` and `{ [key: string]: Row }` do. */
function declaresParameters(type: Node): boolean {
  let found = false
  walk(type, (node) => {
    found ||= SIGNATURE.test(node.type) && 'parameters' in node && node.parameters.length > 0
    return node.type !== 'TSTypeAnnotation'
  })
  return found
}

/** A signature goes into an interface: in a cast, Babel's scope analysis takes its parameters for undefined variables. */
export function typeForCast(
  reader: ClassReader,
  field: ClassField,
  type: Node,
  holder: 'Props' | 'State' | 'Refs',
): Code {
  if (!declaresParameters(type) || some(type, (node) => node.type === 'TSThisType')) return slice(type, field.key)
  const key = reader.nameOf(field)
  const { name, members } = getOrAdd(reader.interfaces, holder, () => ({
    name: reader.freshName(holder, `Own${holder}`),
    members: new Map<string, Code>(),
  }))
  members.set(key, statement(js`${keyFor(key)}: ${slice(type, field.key)}`))
  return js`${name}[${quoted(key)}]`
}

export const interfacesOf = ({ interfaces }: ClassReader): Code[] =>
  [...interfaces.values()].map(({ name, members }) => js`interface ${name} ${block(...members.values())}`)
