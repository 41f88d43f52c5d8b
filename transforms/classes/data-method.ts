// A `data()` beside fields. vue-class-component 7 runs it first, and adds the fields whose names it lacks.
import {
  bindingOf,
  isCall,
  isFunction,
  isIdentifier,
  isInert,
  js,
  keysOf,
  namedEntries,
  ownThisNodes,
  pair,
  slice,
  some,
  straightBody,
  unwrap,
  valueOf,
  type Entry,
  type Node,
} from '../../src/api.js'
import { annotationOf, ClassReader, type ClassField, type Written } from './class-reader.js'
import { typeForCast } from './field-types.js'
import type { ClassData } from './fields.js'

export function withDataMethod(reader: ClassReader, given: Map<string, Entry>, fields: ClassData): ClassData {
  const [method, entry] = [reader.options.get('data')?.origin, given.get('data')]
  const fn = method ?? (entry && valueOf(entry))
  if (!fn || !fields.entries.length || (method && entry) || reader.library !== 'class-component-7') return fields
  const isPlain =
    (fn.type === 'ClassMethod' || isFunction(fn)) &&
    !fn.params.length &&
    !fn.async &&
    !fn.generator &&
    !(fn.type === 'ClassMethod' && fn.decorators?.length)
  const body =
    isPlain && !(fn.type === 'ArrowFunctionExpression' && ownThisNodes(fn).length) ? straightBody(fn) : undefined
  const result = unwrap(body?.result)
  if (!body || result?.type !== 'ObjectExpression' || keysOf(result).length < result.properties.length)
    return reader.refuse(fn, 'Beside fields, `data` has to end in one `return` of an object with written keys.')
  const fieldNamed = (name: string): ClassField | undefined =>
    reader.fields.find((field) => reader.nameOf(field) === name)
  const twice = keysOf(result).find((name) => fieldNamed(name)?.value)
  if (twice) reader.refuse(fn, `\`${twice}\` is both a field and a key of \`data\`. Keep one of the two.`)
  const declaresName = (node: Node): boolean =>
    node.type === 'Identifier' &&
    bindingOf(node)?.id === node &&
    reader.fields.some(({ value }) => value && some(value, (other) => isIdentifier(other, node.name)))
  if (
    body.statements.some((statement) => some(statement, declaresName)) ||
    (fields.statements.length && !isInert(result))
  )
    reader.refuse(fn, 'The fields cannot be worked out inside `data`. Make its keys fields too.')
  reader.options.delete('data')
  given.delete('data')
  const entryOf = ([name, own]: [string, Entry]): Written => {
    const field = fieldNamed(name)
    const type = field && annotationOf(field)
    const isCast =
      type &&
      own.type === 'ObjectProperty' &&
      (isCall(own.value) || own.value.type.endsWith('Literal') || own.value.type === 'ArrayExpression')
    return {
      code: isCast
        ? pair(name, js`${slice(own.value, own)} as ${typeForCast(reader, field, type, 'State')}`)
        : slice(own),
      origin: own,
    }
  }
  return {
    statements: [...body.statements.map((origin) => ({ code: slice(origin), origin })), ...fields.statements],
    entries: [...namedEntries(result).map(entryOf), ...fields.entries],
  }
}
