import { STATEFUL_OPTIONS } from '../source/option-names.js'
import {
  calleeName,
  closest,
  consumerOf,
  entryHolding,
  isFunction,
  keyName,
  keysOf,
  parentOf,
  propertyName,
  type Node,
} from '../syntax/ast.js'
import { ownsThis } from '../syntax/functions.js'
import { words } from '../syntax/names.js'
import { ownScope } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'

const HOLDS_FUNCTIONS = words('methods computed watch props actions getters')
const MARKS_OPTIONS = words('methods computed mixins components props setup')
const OTHER_OPTIONS = words('render setup beforeRouteLeave beforeRouteUpdate')

/** Where the options that stay beside `<script setup>` stand, with none left that would mark them. */
function holdsLastOptions(object: Node): boolean {
  const holder = consumerOf(object)
  if (holder?.type !== 'ExportDefaultDeclaration') return calleeName(holder) === 'defineOptions'
  return !!ownScope(parentOf(holder) ?? holder)?.isInComponentFile
}

function isOptionCode(fn: Node, depth = 0): boolean {
  const entry = entryHolding(fn)
  const key = keyName(entry) ?? ''
  if (!entry) return depth === 0 && !!consumerOf(fn) && isOptionCode(consumerOf(fn) ?? fn, 1)
  if (HOLDS_FUNCTIONS.has(key) || (depth <= 1 && (STATEFUL_OPTIONS.has(key) || OTHER_OPTIONS.has(key)))) return true
  if (depth < 3 && isOptionCode(parentOf(entry) ?? entry, depth + 2)) return true
  if (depth <= 1 && holdsLastOptions(parentOf(entry) ?? entry)) return true
  // A plugin's option. This comes last, as it reads every key of what may be a long table.
  return depth <= 1 && keysOf(parentOf(entry)).some((other) => MARKS_OPTIONS.has(other))
}

/** For `this` or its alias: the function that it belongs to, unless that is a component's option or a class's method. */
export function looseFunctionBehind(expression: Node): Node | undefined {
  const self = followConstants(expression)
  const owner = self.type === 'ThisExpression' ? closest(self, ownsThis) : undefined
  return isFunction(owner) && !isOptionCode(owner) ? owner : undefined
}

/** The name by which a function is known, without a leading `$`. */
export function functionName(fn: Node): string | undefined {
  const holder = fn.type === 'FunctionDeclaration' ? fn : consumerOf(fn)
  const id = holder?.type === 'FunctionDeclaration' || holder?.type === 'VariableDeclarator' ? holder.id : undefined
  const name =
    id?.type === 'Identifier'
      ? id.name
      : holder?.type === 'AssignmentExpression'
        ? propertyName(holder.left)
        : keyName(entryHolding(fn))
  return name?.replace(/^\$/, '')
}
