// A function of the options, written as a declaration or as a value.
import type { SourceFile } from '../source/file.js'
import { widthOf } from '../source/width.js'
import { end, entryHolding, keyName, rangeOf, start, type FunctionNode, type Node } from '../syntax/ast.js'
import { realParams, soleResult, usesArguments } from '../syntax/functions.js'
import { startingIn } from '../syntax/ranges.js'
import { bindingOf } from '../syntax/scopes.js'
import { beforeParams, block, slice, sliceOf, statement, type Code } from './code.js'

interface Form {
  /** Leaves out the parameter that held the instance. */
  dropsParams?: boolean
  /** Prints `() => x` for a short `{ return x }`. */
  isConcise?: boolean
  /** Statements that come before the body. */
  prologue?: readonly Code[]
}

const anchorOf = (fn: FunctionNode): Node => entryHolding(fn) ?? fn

function signature(fn: FunctionNode, { text }: SourceFile, form: Form): Code {
  const params = form.dropsParams ? [] : realParams(fn)
  const [first, last] = [params[0], params.at(-1)]
  let list: Code = '()'
  if (first && last) {
    const [open, close] = [
      text.lastIndexOf('(', start(first)),
      text.lastIndexOf(')', start(fn.returnType ?? fn.body) - 1),
    ]
    const isAsWritten = first === fn.params[0] && open >= start(fn) && close >= end(last)
    list = isAsWritten ? sliceOf(open, close + 1, start(anchorOf(fn))) : ['(', sliceOf(start(first), end(last)), ')']
  }
  return [fn.typeParameters ? slice(fn.typeParameters) : '', list, fn.returnType ? slice(fn.returnType) : '']
}

/** Whether the function calls itself by a name of its own. */
export const namesItself = (fn: FunctionNode): boolean =>
  fn.type === 'FunctionExpression' && !!bindingOf(fn.id)?.references.length

function bodyOf(fn: FunctionNode, { text }: SourceFile, { prologue = [] }: Form): Code {
  const { body } = fn
  if (!prologue.length) return slice(body, anchorOf(fn))
  if (body.type !== 'BlockStatement')
    return block(
      ...prologue,
      statement(['return ', slice(body.type === 'ParenthesizedExpression' ? body.expression : body, anchorOf(fn))]),
    )
  const inner = text.slice(start(body) + 1, end(body) - 1)
  return block(
    ...prologue,
    inner.trim() && sliceOf(end(body) - 1 - inner.trimStart().length, start(body) + 1 + inner.trimEnd().length),
  )
}

export function asDeclaration(fn: FunctionNode, name: Code, file: SourceFile, form: Form = {}): Code {
  const body =
    fn.body.type === 'BlockStatement' || form.prologue?.length
      ? bodyOf(fn, file, form)
      : block(statement(['return ', slice(fn.body, anchorOf(fn))]))
  const keyword = `${fn.async ? 'async ' : ''}function${fn.generator ? '*' : ''} `
  return [keyword, name, name ? beforeParams : '', signature(fn, file, form), ' ', body]
}

/** The length of `const  = computed(() => );`, and of its indentation in a setup function. */
const BESIDE_RESULT = 30

function conciseBody(fn: FunctionNode, file: SourceFile): Code | undefined {
  const returned = soleResult(fn)
  const result = returned?.type === 'ParenthesizedExpression' ? returned.expression : returned
  if (!result || fn.body.type !== 'BlockStatement') return undefined
  const text = file.text.slice(start(result), end(result))
  if (
    text.includes('\n') ||
    text.length + (keyName(anchorOf(fn))?.length ?? 0) + BESIDE_RESULT > widthOf(file) ||
    startingIn(file.script?.comments ?? [], rangeOf(fn.body)).length
  )
    return undefined
  return text.startsWith('{') || result.type === 'SequenceExpression' ? ['(', slice(result), ')'] : slice(result)
}

/** The function as a value: an arrow wherever that means the same. */
export function asCallback(fn: FunctionNode, file: SourceFile, form: Form = {}): Code {
  if (namesItself(fn)) return slice(fn, anchorOf(fn))
  if (fn.generator || (fn.type !== 'ArrowFunctionExpression' && usesArguments(fn)) || fn.typeParameters)
    return asDeclaration(fn, '', file, form)
  return [
    fn.async ? 'async ' : '',
    signature(fn, file, form),
    ' => ',
    (form.isConcise && !form.prologue?.length && conciseBody(fn, file)) || bodyOf(fn, file, form),
  ]
}
