// A mixin's hand-written stand-in in `__mocks__`.
import type { SourceFile } from '../../source/file.js'
import { STATEFUL_OPTIONS } from '../../source/option-names.js'
import {
  accessOn,
  calleeName,
  findValue,
  isCall,
  isFunction,
  keysOf,
  propertyName,
  some,
  topStatement,
  unwrap,
  type Node,
} from '../../syntax/ast.js'
import { returnedValues } from '../../syntax/functions.js'
import { words } from '../../syntax/names.js'
import { initialiserOf } from '../../syntax/scopes.js'

export interface ManualMock {
  object: Node
  /** The variable that holds it. Missing for `export default { … }`. */
  variable: string | undefined
  /** Its export. */
  statement: Node
}

/** The mock that is exported under the mixin's name, or else as the default. */
export function manualMockIn({ script }: SourceFile, name: string | undefined): ManualMock | undefined {
  const body = script?.program.body ?? []
  const binding = name === undefined ? undefined : script?.scopes.top.bindings.get(name)
  const named = binding && topStatement(binding.id)
  const statement =
    named?.type === 'ExportNamedDeclaration' ? named : body.find(({ type }) => type === 'ExportDefaultDeclaration')
  const value = statement?.type === 'ExportDefaultDeclaration' ? unwrap(statement.declaration) : binding?.id
  const made = value && (initialiserOf(value) ?? value)
  const object = calleeName(made) === 'defineComponent' && isCall(made) ? unwrap(made.arguments[0]) : made
  return statement && value && object?.type === 'ObjectExpression'
    ? { object, variable: value.type === 'Identifier' ? value.name : undefined, statement }
    : undefined
}

const SERVED_OPTIONS = words(
  'data computed methods created beforeMount mounted beforeUpdate updated activated deactivated beforeUnmount beforeDestroy unmounted destroyed',
)

/** Whether `composableExports()` does all that the mock did: its `this` holds the mock's own members, and no others. */
export function isServedInFull({ object }: ManualMock): boolean {
  const keys = keysOf(object)
  const data = findValue(object, 'data')
  const tables = [
    ...(isFunction(data) ? returnedValues(data) : []),
    findValue(object, 'computed'),
    findValue(object, 'methods'),
  ]
  const members = tables.flatMap((table) => keysOf(table))
  const isBeyond = (node: Node): boolean =>
    node.type === 'SpreadElement' ||
    (node.type === 'ThisExpression' && !members.includes(propertyName(accessOn(node)) ?? ''))
  return keys.every((key) => SERVED_OPTIONS.has(key) || !STATEFUL_OPTIONS.has(key)) && !some(object, isBeyond)
}
