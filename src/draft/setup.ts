// What the draft's `setup` has that Vue's lacks: `refs`, `root` and `parent` in its context, and reactive results.
import { removeItems, withComments } from '../idioms/edits.js'
import { resolveValue, type Value } from '../graph/values.js'
import type { SourceFile } from '../source/file.js'
import {
  accessOn,
  end,
  findEntry,
  findValue,
  isCall,
  isFunction,
  keyName,
  parentOf,
  propertyName,
  rangeOf,
  start,
  textOf,
  unwrap,
  valueOf,
  type FunctionNode,
  type Maybe,
  type Node,
} from '../syntax/ast.js'
import { returnedValues } from '../syntax/functions.js'
import { hasReservedPrefix } from '../syntax/names.js'
import { bindingOf, importOf } from '../syntax/scopes.js'
import { isLiteral } from '../syntax/sharing.js'
import { followConstants } from '../syntax/values.js'
import { Project } from '../workspace/project.js'
import { DRAFT_PACKAGE, type DraftFile } from './draft-file.js'

const ON_INSTANCE = ['refs', 'root', 'parent']

function declareFirst(draft: DraftFile, { body }: FunctionNode, lines: readonly string[], at: Node): void {
  const [first] = body.type === 'BlockStatement' ? body.body : []
  if (!first) return draft.refuse(at, 'Setup needs a body in braces, to take the instance in.')
  draft.insert(
    withComments(draft.file, rangeOf(first)).start,
    lines
      .map(
        (line) =>
          line +
          (draft.style.semicolon || ';'.repeat(Number('([`'.includes(draft.file.text.charAt(start(first)))))) +
          draft.breakAt(first),
      )
      .join(''),
  )
}

function rewriteContext(draft: DraftFile, fn: FunctionNode): void {
  const [props, context] = fn.params
  if (context?.type === 'ObjectPattern') {
    const taken = context.properties.filter((entry) => ON_INSTANCE.includes(keyName(entry) ?? 'refs'))
    const lines = taken.flatMap((entry) => {
      const key = keyName(entry)
      if (entry.type === 'ObjectProperty' && key && !(key === 'refs' && draft.isVue3))
        return `const ${textOf(draft.file, entry.value)} = ${draft.instance()}.$${key}`
      draft.refuse(entry, 'This takes from the context what Vue does not keep there. Read it as `context.name`.')
      return []
    })
    if (!lines.length || !props) return
    draft.edits.push(
      ...(taken.length < context.properties.length
        ? removeItems(draft.file, context.properties, taken)
        : [{ start: end(props), end: end(context), text: '' }]),
    )
    return declareFirst(draft, fn, lines, context)
  }
  const references = bindingOf(context)?.references ?? []
  const handedOn = references.find((id) => propertyName(accessOn(id)) === undefined)
  if (handedOn) draft.refuse(handedOn, "Other code gets the context here, and Vue's has no `refs`, `root` or `parent`.")
  const reads = references
    .flatMap((id) => accessOn(id) ?? [])
    .filter((member) => ON_INSTANCE.includes(propertyName(member) ?? ''))
  if (!context || !reads.length) return
  const vm = draft.newVariable('vm', 'instance')
  declareFirst(draft, fn, [`const ${vm} = ${draft.instance()}`], context)
  for (const member of reads) draft.replace(member, `${vm}.$${propertyName(member)}`)
  if (props && reads.length === references.length) draft.edits.push({ start: end(props), end: end(context), text: '' })
}

const WRAPPERS = ['value', 'state', 'computed', 'inject', 'watch']
const MAX_DEPTH = 4

/** The one literal that a function of the project returns. */
function resultOfCall(project: Project, file: SourceFile, call: Maybe<Node>): Pick<Value, 'file' | 'node'> | undefined {
  const fn = isCall(call) ? resolveValue(project, file, call.callee) : undefined
  const [result, another] = fn && isFunction(fn.node) ? returnedValues(fn.node) : []
  return fn && result && !another ? { file: fn.file, node: followConstants(result) } : undefined
}

/** Whether it is seen to be a wrapper or a function, which the draft left as they were. */
function needsNoRef(project: Project, file: SourceFile, expression: Maybe<Node>, depth = 0): boolean {
  const value = expression && depth < MAX_DEPTH ? resolveValue(project, file, expression) : undefined
  if (!value) return false
  const { node } = value
  const origin = isCall(node) ? importOf(node.callee) : undefined
  if (isFunction(node) || (origin?.source === DRAFT_PACKAGE && WRAPPERS.includes(origin.imported))) return true
  const { declaration, id } = bindingOf(node) ?? {}
  const isTaken = declaration?.type === 'VariableDeclarator' && parentOf(parentOf(id)) === declaration.id
  const result = resultOfCall(project, value.file, isTaken ? unwrap(declaration.init) : node)
  const taken = isTaken ? findValue(result?.node, keyName(parentOf(id)) ?? '') : result?.node
  return !!result && needsNoRef(project, result.file, taken, depth + 1)
}

function holdsOnlyWrappers(project: Project, file: SourceFile, expression: Node, depth = 0): boolean {
  const node = followConstants(expression)
  const object = isCall(node) ? resultOfCall(project, file, node) : { file, node }
  return (
    depth < MAX_DEPTH &&
    object?.node.type === 'ObjectExpression' &&
    object.node.properties.every((entry) =>
      entry.type === 'SpreadElement'
        ? holdsOnlyWrappers(project, object.file, entry.argument, depth + 1)
        : needsNoRef(project, object.file, valueOf(entry)),
    )
  )
}

/** The draft makes each value that setup returns reactive. `ref()` does the same, and leaves a ref as it is. */
function rewriteResult(draft: DraftFile, result: Node): void {
  const {
    file,
    env: { project },
  } = draft
  const refuseUnknown = (node: Node): void => {
    if (!holdsOnlyWrappers(project, file, node))
      draft.refuse(node, 'The draft makes each of these values reactive, and Vue does not. Return them by name.')
  }
  if (isFunction(result)) {
    if (result.params.length) draft.refuse(result, 'Vue calls the render function of a setup with no arguments.')
    return
  }
  if (result.type !== 'ObjectExpression') return refuseUnknown(result)
  for (const entry of result.properties) {
    if (entry.type === 'SpreadElement') refuseUnknown(entry.argument)
    else if (hasReservedPrefix(keyName(entry) ?? ''))
      draft.refuse(entry, 'Vue does not put a key that starts with `_` or `$` on the instance. Rename it.')
    if (entry.type !== 'ObjectProperty' || needsNoRef(project, file, entry.value)) continue
    const value = followConstants(entry.value)
    if (draft.isVue3 && isLiteral(value) && value !== unwrap(entry.value))
      draft.refuse(entry, 'The draft makes this object reactive when setup returns it. Create it with `state()`.')
    draft.insert(start(entry.value), `${entry.shorthand ? `${keyName(entry)}: ` : ''}${draft.vue('ref')}(`)
    draft.insert(end(entry.value), ')')
  }
}

/** `options` is an object with a `setup`. */
export function rewriteSetup(draft: DraftFile, options: Node): void {
  const fn = findValue(options, 'setup')
  const mixins = findValue(options, 'mixins')
  for (const base of [...(mixins?.type === 'ArrayExpression' ? mixins.elements : []), findValue(options, 'extends')]) {
    const value = base ? resolveValue(draft.env.project, draft.file, base)?.node : undefined
    if (base && findEntry(isCall(value) ? unwrap(value.arguments[0]) : value, 'setup'))
      draft.refuse(base, "The draft runs this mixin's `setup` too, and Vue does not. Call it as a function.")
  }
  if (!isFunction(fn)) return
  rewriteContext(draft, fn)
  for (const result of returnedValues(fn)) if (result) rewriteResult(draft, result)
}
