// The functions of vue-function-api 2.2.0 that need more than another name.
import type * as t from '@babel/types'
import { inBraces, quotedIn } from '../idioms/declarations.js'
import { removeTopStatement } from '../idioms/edits.js'
import { STATEFUL_OPTIONS } from '../source/option-names.js'
import {
  end,
  entryHolding,
  findEntry,
  findValue,
  isBoolean,
  isCall,
  isFunction,
  isMember,
  keyName,
  keysOf,
  parentOf,
  propertyName,
  some,
  start,
  stringValue,
  textOf,
  unwrap,
  type Node,
} from '../syntax/ast.js'
import { enclosingFunction, ownThisNodes, returnStatements, soleResult } from '../syntax/functions.js'
import { bindingOf, importOf } from '../syntax/scopes.js'
import { followConstants, isPrimitive, isPure, literalType } from '../syntax/values.js'
import { DRAFT_PACKAGE, type DraftFile } from './draft-file.js'

type Rewrite = (draft: DraftFile, call: t.CallExpression) => void

const draftCallee = (node: Node | undefined): string | undefined => {
  const origin = isCall(node) ? importOf(node.callee) : undefined
  return origin?.source === DRAFT_PACKAGE ? origin.imported : undefined
}

const statementOf = (call: Node): Node | undefined => {
  const parent = parentOf(call)
  return parent?.type === 'ExpressionStatement' && parentOf(parent)?.type === 'BlockStatement' ? parent : undefined
}

const state: Rewrite = (draft, call) => {
  const [value] = call.arguments
  if (!draft.isVue3 && value && followConstants(value).type === 'ArrayExpression')
    draft.refuse(call, "Vue 2.7's `reactive()` does not take an array. Use `value()` for it.")
  draft.replace(call.callee, draft.vue('reactive'))
}

const computed: Rewrite = (draft, call) => {
  const [getter, setter] = call.arguments
  const space = draft.style.inBraces
  draft.replace(call.callee, draft.vue('computed'))
  if (!getter || !setter) return
  draft.insert(start(getter), `{${space}get: `)
  draft.insert(start(setter), 'set: ')
  draft.insert(end(setter), `${space}}`)
}

/** Whether the source is seen to give only primitives. */
function givesPrimitive(source: Node): boolean {
  const node = followConstants(source)
  if (draftCallee(node) === 'value') return isCall(node) && !!literalType(node.arguments[0])
  const isPrimitiveValue = (read: Node): boolean => {
    const owner = isMember(read) ? followConstants(read.object) : undefined
    if (draftCallee(owner) === 'state' && isCall(owner))
      return !!literalType(findValue(owner.arguments[0], propertyName(read) ?? ''))
    return !!owner && propertyName(read) === 'value' && givesPrimitive(owner)
  }
  const getter = draftCallee(node) === 'computed' && isCall(node) ? unwrap(node.arguments[0]) : node
  const result = isFunction(getter) ? soleResult(getter) : undefined
  return !!result && isPrimitive(result, isPrimitiveValue)
}

/** The draft's watchers run at once unless they are `lazy`, and after the render unless they say otherwise. */
const watch: Rewrite = (draft, call) => {
  const [source, handler, given] = call.arguments
  const options = unwrap(given)
  const lazy = findEntry(options, 'lazy')
  const isKnown =
    options?.type === 'ObjectExpression' && options.properties.every((entry) => keyName(entry) !== undefined)
  if (!source || !handler || (options && !isKnown) || (lazy && findValue(options, 'lazy')?.type !== 'BooleanLiteral'))
    return draft.refuse(call, 'The arguments of this watcher are not written in place.')
  const isLazy = isBoolean(findValue(options, 'lazy'), true)
  const list = unwrap(source)
  const callback = followConstants(handler)
  if (list.type === 'ArrayExpression' && !isLazy && (!isFunction(callback) || callback.params.length > 1))
    draft.refuse(call, "The first run of this watcher gets its values as the old ones too, which Vue's does not.")
  const sources = list.type === 'ArrayExpression' ? list.elements : [list]
  if (!isBoolean(findValue(options, 'deep'), true) && !sources.every((one) => one && givesPrimitive(one)))
    draft.warn(
      call,
      'If this watcher watches a list or an object, it no longer runs when that gains or loses an entry.',
    )
  draft.replace(call.callee, draft.vue('watch'))
  const entries = [
    ...(options?.type === 'ObjectExpression' ? options.properties : [])
      .filter((entry) => entry !== lazy)
      .map((entry) => textOf(draft.file, entry)),
    ...(isLazy ? [] : ['immediate: true']),
    ...(findEntry(options, 'flush') ? [] : [`flush: ${quotedIn(draft.style, 'post')}`]),
  ]
  if (options) draft.replace(options, inBraces(draft.style, entries))
  else draft.insert(end(handler), `, ${inBraces(draft.style, entries)}`)
}

/** The draft calls it for a component that is deactivated too. */
const onUnmounted: Rewrite = (draft, call) => {
  const [statement, [callback]] = [statementOf(call), call.arguments]
  if (!statement || !callback)
    return draft.refuse(call, '`onUnmounted` also runs on deactivation here, and has to be a statement of its own.')
  const isNamed = callback.type === 'Identifier'
  const name = isNamed ? callback.name : draft.newVariable('onGone')
  const calls = ['onUnmounted', 'onDeactivated']
    .map((hook) => `${draft.vue(hook)}(${name})`)
    .join(draft.style.semicolon + draft.breakAt(statement))
  if (isNamed) return draft.replace(call, calls)
  draft.edits.push({ start: start(call), end: start(callback), text: `const ${name} = ` })
  draft.edits.push({
    start: end(callback),
    end: end(call),
    text: draft.style.semicolon + draft.breakAt(statement) + calls,
  })
}

/** Nothing runs between the end of setup and `created`, unless the component has options that do. */
function endOfSetup(statement: Node): Node | undefined {
  const fn = enclosingFunction(statement)
  const entry = fn && entryHolding(fn)
  const block = parentOf(statement)
  if (!isFunction(fn) || keyName(entry) !== 'setup' || block !== fn.body || block.type !== 'BlockStatement')
    return undefined
  const last = block.body.at(-1)
  const isAlone = !keysOf(parentOf(entry)).some((key) => STATEFUL_OPTIONS.has(key))
  const hasOneEnd = returnStatements(fn).length === 1 && last?.type === 'ReturnStatement' && isPure(last.argument)
  return isAlone && hasOneEnd ? last : undefined
}

const onCreated: Rewrite = (draft, call) => {
  const [statement, callback] = [statementOf(call), unwrap(call.arguments[0])]
  const last = statement && endOfSetup(statement)
  const fn = callback && followConstants(callback)
  const body =
    isFunction(callback) && !callback.async && !callback.params.length && isCall(callback.body)
      ? callback.body
      : undefined
  const isPlain =
    isFunction(fn) &&
    !ownThisNodes(fn).length &&
    !(body && some(body, (node) => importOf(node)?.source === DRAFT_PACKAGE))
  const usesContext =
    !!body &&
    some(body, (node) => bindingOf(node)?.declaration === enclosingFunction(call) && bindingOf(node)?.kind === 'param')
  const inPlace =
    body && !usesContext ? textOf(draft.file, body) : callback?.type === 'Identifier' ? `${callback.name}()` : undefined
  const areAllLast =
    !!last &&
    (parentOf(last) as t.BlockStatement).body.filter(
      (node) => node.type === 'ExpressionStatement' && draftCallee(node.expression) === 'onCreated',
    ).length === 1
  if (statement && last && areAllLast && isPlain && inPlace && !'([`'.includes(inPlace.charAt(0))) {
    draft.edits.push(removeTopStatement(draft.file, statement, false))
    return draft.insert(start(last), inPlace + draft.style.semicolon + draft.breakAt(last))
  }
  if (draft.isVue3 || !callback)
    return draft.refuse(call, 'Vue 3 has no hook for `created`. Call the function at the end of setup.')
  draft.replace(call.callee, `${draft.instance()}.$once`)
  draft.insert(start(call.arguments[0] ?? call), `${quotedIn(draft.style, 'hook:created')}, `)
}

const provide: Rewrite = (draft, call) => {
  const [first, value] = call.arguments
  const [table, statement] = [unwrap(first), statementOf(call)]
  if (value) return draft.replace(call.callee, draft.vue('provide'))
  const entries =
    table?.type === 'ObjectExpression' ? table.properties.filter((entry) => entry.type === 'ObjectProperty') : []
  if (!statement || table?.type !== 'ObjectExpression' || !entries.length || entries.length < table.properties.length)
    return draft.refuse(call, "Vue's `provide()` takes one key, and these keys are not written in place.")
  let at = start(call)
  for (const [index, entry] of entries.entries()) {
    const key = entry.computed ? textOf(draft.file, entry.key) : quotedIn(draft.style, keyName(entry) ?? '')
    const opening = index ? `)${draft.style.semicolon}${draft.breakAt(statement)}` : ''
    draft.edits.push({ start: at, end: start(entry.value), text: `${opening}${draft.vue('provide')}(${key}, ` })
    at = end(entry.value)
  }
  draft.edits.push({ start: at, end: end(call), text: ')' })
}

/** The draft wraps what is no wrapper yet, as `shallowRef()` does, and it also finds what the component itself provides. */
const inject: Rewrite = (draft, call) => {
  const [key] = call.arguments
  const spelling = key && (stringValue(key) ?? textOf(draft.file, key))
  const providesIt = (node: Node): boolean =>
    draftCallee(node) === 'provide' &&
    isCall(node) &&
    !!node.arguments[0] &&
    start(node) < start(call) &&
    [stringValue(node.arguments[0]) ?? textOf(draft.file, node.arguments[0]), ...keysOf(node.arguments[0])].includes(
      spelling ?? '',
    )
  if (some(enclosingFunction(call) ?? call, providesIt))
    draft.refuse(call, "Vue's `inject()` does not find what the component itself provides.")
  draft.replace(call.callee, `${draft.vue('shallowRef')}(${draft.vue('inject')}`)
  draft.insert(end(call), ')')
}

export const REWRITES: ReadonlyMap<string, Rewrite> = new Map(
  Object.entries({ state, computed, watch, onUnmounted, onCreated, provide, inject }),
)
