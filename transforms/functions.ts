import type { Use } from '../src/component/model.js'
import type { Reader } from '../src/component/reader.js'
import { asIndirect, impliedUse, scanUses } from '../src/component/uses.js'
import { beforeParams, block, js, slice, sliceOf, statement, type Code } from '../src/plan/code.js'
import type { Plan } from '../src/plan/plan.js'
import type { Value } from '../src/project/values.js'
import type { Problem } from '../src/report/findings.js'
import type { SourceFile } from '../src/source/file.js'
import {
  end,
  entryHolding,
  isCall,
  isFunction,
  keyName,
  rangeOf,
  start,
  unwrap,
  type FunctionNode,
  type Node,
} from '../src/syntax/ast.js'
import { realParams, returnedValues, soleResult, usesArguments } from '../src/syntax/functions.js'
import { startingIn } from '../src/syntax/ranges.js'
import { bindingOf, libraryExport, patternNames } from '../src/syntax/scopes.js'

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

/** Why the parameters of a function that Vue calls with the instance cannot be left out. */
export function parameterProblem(reader: Reader, fn: FunctionNode): Problem | undefined {
  const [first, ...others] = realParams(fn)
  const target = first?.type === 'AssignmentPattern' ? first.left : first
  const isUnread =
    target?.type === 'ObjectPattern'
      ? target.properties.some((entry) => keyName(entry) === undefined)
      : !!target && bindingOf(target)?.isReassigned !== false
  const extra = others.flatMap(patternNames).find((id) => bindingOf(id)?.references.length)
  const what = isUnread
    ? 'takes the instance with a rest element, a computed key or a variable that is reassigned'
    : extra
      ? `reads a second parameter, \`${extra.name}\``
      : fn.type !== 'ArrowFunctionExpression' && usesArguments(fn)
        ? 'reads `arguments`'
        : namesItself(fn)
          ? 'refers to itself by its own name'
          : undefined
  return what === undefined ? undefined : reader.problem('unsupported-syntax', fn, `This function ${what}.`)
}

export function asDeclaration(fn: FunctionNode, name: Code, file: SourceFile, form: Form = {}): Code {
  const body =
    fn.body.type === 'BlockStatement' || form.prologue?.length
      ? bodyOf(fn, file, form)
      : block(statement(['return ', slice(fn.body, anchorOf(fn))]))
  const keyword = `${fn.async ? 'async ' : ''}function${fn.generator ? '*' : ''} `
  return [keyword, name, name ? beforeParams : '', signature(fn, file, form), ' ', body]
}

function conciseBody(fn: FunctionNode, file: SourceFile): Code | undefined {
  const returned = soleResult(fn)
  const result = returned?.type === 'ParenthesizedExpression' ? returned.expression : returned
  if (!result || fn.body.type !== 'BlockStatement') return undefined
  const text = file.text.slice(start(result), end(result))
  if (text.includes('\n') || text.length > 64 || startingIn(file.script!.comments, rangeOf(fn.body)).length)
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

/** Whether the expression is, or comes from a call of, something that an installed package exports. */
function comesFromPackage(reader: Reader, node: Node): boolean {
  const origin = libraryExport(isCall(node) ? node.callee : node)
  return (
    !!origin && !origin.source.startsWith('.') && !reader.env.project.resolver.resolve(origin.source, reader.file.path)
  )
}

/** The values that an expression may have: itself, or what the factory that it calls returns. */
export function possibleValues(reader: Reader, node: Node, file = reader.file, depth = 0): Value[] | undefined {
  const value = reader.resolve(node, file)
  if (!value || !isCall(value.node)) return value && [value]
  const factory = depth < 3 ? reader.resolve(value.node.callee, value.file) : undefined
  if (!factory || !isFunction(factory.node)) return undefined
  const results = returnedValues(factory.node).map(
    (result) => result && possibleValues(reader, result, factory.file, depth + 1),
  )
  return results.length && results.every((result) => !!result) ? results.flat() : undefined
}

/** What a function that is not written in place does with `this`. One that cannot be read may do anything. */
export function foreignUses(reader: Reader, node: Node, functions: Value[] | undefined, takesInstance = false): Use[] {
  if (!functions?.every((value) => isFunction(value.node))) {
    const isPlainHelper = !isCall(node) && comesFromPackage(reader, node)
    return isPlainHelper ? [] : [impliedUse('', node, 'now', { kind: 'escape', invoked: 'now', isIndirect: true })]
  }
  return functions.flatMap(({ file, node: fn }) => {
    const parameter = takesInstance ? realParams(fn as FunctionNode)[0] : undefined
    return asIndirect(scanUses({ project: reader.env.project, file }, fn, { parameter })).map((use) => ({
      ...use,
      node,
      self: node,
    }))
  })
}

export interface Callback {
  uses: Use[]
  fn?: FunctionNode
  code(plan: Plan): Code
}

/** A hook or handler, written in place or given by name. */
export function readCallback(reader: Reader, value: Node): Callback {
  const node = unwrap(value)
  if (isFunction(node)) return { uses: reader.scan(node), fn: node, code: () => asCallback(node, reader.file) }
  const wrappedFunction = debouncedFunction(node)
  if (wrappedFunction) {
    reader.note(
      'timer-per-instance',
      node,
      'This debounced or throttled function now has one timer for each instance instead of one for all.',
    )
    return { uses: deferred(reader.scan(wrappedFunction)), code: () => slice(node, entryHolding(node) ?? node) }
  }
  const uses = foreignUses(reader, node, possibleValues(reader, node))
  return {
    uses,
    code(plan) {
      const fn = isCall(node) ? plan.hoist(node) : slice(node)
      return uses.length ? js`${fn}.bind(${plan.instance(node, 'a function that reads `this`')})` : fn
    },
  }
}

export const deferred = (uses: readonly Use[]): Use[] =>
  uses.map((use) => ({ ...use, timing: 'later', invoked: 'later' }))

/** The function inside `debounce(function () {})` and the like. */
export function debouncedFunction(node: Node): FunctionNode | undefined {
  if (!isCall(node)) return undefined
  const callee = unwrap(node.callee)
  const origin = libraryExport(callee)
  const spelled =
    callee.type === 'Identifier'
      ? callee.name
      : 'property' in callee && callee.property.type === 'Identifier'
        ? callee.property.name
        : ''
  const functions = node.arguments.map((argument) => unwrap(argument)).filter(isFunction)
  return /debounce|throttle/i.test(
    `${spelled} ${origin?.imported} ${origin?.imported === 'default' ? origin.source : ''}`,
  ) && functions.length === 1
    ? functions[0]
    : undefined
}
