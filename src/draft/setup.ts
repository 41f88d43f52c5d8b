// What the draft's `setup` has that Vue's lacks: `refs`, `root` and `parent` in its context, and reactive results.
import { removeItems, withComments } from '../idioms/edits.js'
import { resolveValue } from '../graph/values.js'
import {
  accessOn,
  end,
  findEntry,
  findValue,
  isCall,
  isFunction,
  keyName,
  propertyName,
  rangeOf,
  start,
  textOf,
  unwrap,
  type FunctionNode,
  type Node,
} from '../syntax/ast.js'
import { returnedValues } from '../syntax/functions.js'
import { bindingOf } from '../syntax/scopes.js'
import { isLiteral } from '../syntax/sharing.js'
import { followConstants, literalType } from '../syntax/values.js'
import type { DraftFile } from './draft-file.js'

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

function rewriteResult(draft: DraftFile, result: Node | undefined): void {
  if (isFunction(result) && result.params.length)
    draft.refuse(result, 'Vue calls the render function of a setup with no arguments.')
  for (const entry of result?.type === 'ObjectExpression' ? result.properties : []) {
    const value = entry.type === 'ObjectProperty' ? followConstants(entry.value) : undefined
    if (entry.type !== 'ObjectProperty' || !(isLiteral(value) || literalType(value) || value?.type === 'NullLiteral'))
      continue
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
  for (const result of returnedValues(fn)) rewriteResult(draft, result)
}
