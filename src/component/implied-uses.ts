// Uses that have no text of their own to rewrite.
import type * as t from '@babel/types'
import {
  isIdentifier,
  isMember,
  keyName,
  propertyName,
  stringValue,
  unwrap,
  type CallNode,
  type Node,
} from '../syntax/ast.js'
import type { Timing, ThisUse } from './model.js'

export const impliedUse = (name: string, node: Node, timing: Timing, more: Partial<ThisUse> = {}): ThisUse => ({
  kind: 'member',
  name,
  node,
  self: node,
  timing,
  invoked: 'later',
  isWrite: false,
  isImplied: true,
  ...more,
})

/** What `Object.assign(this, { name })` and `Object.defineProperty(this, 'name', ...)` write. */
export function fieldsDefinedBy(call: CallNode | t.NewExpression): ThisUse[] | undefined {
  const callee = unwrap(call.callee)
  const rest = call.arguments.slice(1).map((argument) => unwrap(argument))
  const method = isMember(callee) && isIdentifier(callee.object, 'Object') ? propertyName(callee) : undefined
  const names =
    method === 'defineProperty'
      ? [stringValue(rest[0])]
      : method === 'assign'
        ? rest.flatMap((object) => (object.type === 'ObjectExpression' ? object.properties.map(keyName) : [undefined]))
        : [undefined]
  return names.every((name) => name !== undefined)
    ? names.map((name) => impliedUse(name, call, 'now', { isWrite: true, isIndirect: true }))
    : undefined
}

export const asIndirect = (uses: readonly ThisUse[]): ThisUse[] =>
  uses
    .filter(({ kind }) => kind !== 'dropped')
    .map((use) => ({ ...use, pattern: undefined, isImplied: true, isIndirect: true }))
