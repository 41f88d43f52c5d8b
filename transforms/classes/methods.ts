// The methods and accessors of a class as entries of an object, with what their decorators add around the body.
import type * as t from '@babel/types'
import {
  block,
  camelCase,
  end,
  js,
  quoted,
  returnStatements,
  slice,
  sliceOf,
  start,
  statement,
  type Code,
  type Node,
} from '../../src/api.js'
import type { ClassReader } from './class-reader.js'
import { kindOfResult, type ResultKind } from './results.js'

/** A function whose body a decorator may still wrap. */
export interface Method {
  node: t.ClassMethod
  isAsync: boolean
  returnType: Code
  /** Stands for an empty list of parameters. */
  rest?: Code
  /** The lines of a body that is no longer the one that was written. */
  lines?: Code[]
}

export const methodOf = (node: t.ClassMethod): Method => ({
  node,
  isAsync: !!node.async,
  returnType: node.returnType ? slice(node.returnType, node.key) : '',
})

export const bodyOfMethod = ({ node, lines }: Method): Code => (lines ? block(...lines) : slice(node.body, node.key))

export function printMethod({ file }: ClassReader, key: Code, method: Method): Code {
  const { node, isAsync, returnType, rest } = method
  const paramsEnd = file.text.lastIndexOf(')', start(node.returnType ?? node.body) - 1) + 1
  const params = rest ? js`(${rest})` : sliceOf(end(node.key), paramsEnd, start(node.key))
  return js`${isAsync ? 'async ' : ''}${node.generator ? '*' : ''}${key}${params}${returnType} ${bodyOfMethod(method)}`
}

/** The statements of the body up to an offset, with their comments. */
function linesUpTo({ file }: ClassReader, { body }: t.ClassMethod, offset: number): Code {
  const text = file.text.slice(start(body) + 1, offset)
  return text.trim() && sliceOf(offset - text.trimStart().length, start(body) + 1 + text.trimEnd().length)
}

/** The body as lines that leave its result in a variable. `kind` says what that may hold. */
function runBody(
  reader: ClassReader,
  method: Method,
  result: string,
): { lines: Code[]; kind: ResultKind | 'nothing' | 'promise' } {
  const { node, isAsync } = method
  const [last] = returnStatements(node)
  const isAsWritten = !method.lines && !isAsync
  if (isAsWritten && !last) return { lines: [linesUpTo(reader, node, end(node.body) - 1)], kind: 'nothing' }
  if (
    isAsWritten &&
    last?.argument &&
    last === node.body.body.at(-1) &&
    !reader.file.text.slice(end(last), end(node.body) - 1).trim()
  )
    return {
      lines: [linesUpTo(reader, node, start(last)), statement(js`const ${result} = ${slice(last.argument, last)}`)],
      kind: kindOfResult(reader, node, last.argument),
    }
  return {
    lines: [statement(js`const ${result} = (${isAsync ? 'async ' : ''}() => ${bodyOfMethod(method)})()`)],
    kind: isAsync ? 'promise' : 'any',
  }
}

/** vue-property-decorator emits the result, if there is one, and then every argument that the method got. It waits for a promise. */
export function emitAfter(reader: ClassReader, method: Method, event: string): Method {
  const { isTypeScript } = reader
  const [result, notify, value] = [reader.freshLocal('result'), reader.freshLocal('notify'), reader.freshLocal('value')]
  const rest = method.node.params.length ? undefined : reader.freshLocal('args')
  const emit = (first?: string): Code =>
    js`this.$emit(${quoted(event)}, ${first ? `${first}, ` : ''}...${rest ?? 'arguments'})`
  const { lines, kind } = runBody(reader, method, result)
  const notifier = statement(
    js`const ${notify} = (${value}${isTypeScript ? ': unknown' : ''}) => ${block(statement(js`if (${value} === undefined) ${emit()}`), statement(js`else ${emit(value)}`))}`,
  )
  const thenable = isTypeScript ? `(${result} as unknown as PromiseLike<unknown>)` : result
  const endings: Record<typeof kind, Code[]> = {
    nothing: [statement(emit())],
    plain: [statement(emit(result))],
    value: [statement(js`if (${result} === undefined) ${emit()}`), statement(js`else ${emit(result)}`)],
    promise: [notifier, statement(`${result}.then(${notify})`)],
    any: [
      notifier,
      statement(`if (${result} && typeof ${thenable}.then === 'function') ${thenable}.then(${notify})`),
      statement(`else ${notify}(${result})`),
    ],
  }
  return {
    ...method,
    isAsync: false,
    rest: rest && `...${rest}${isTypeScript ? ': unknown[]' : ''}`,
    lines: [...lines, ...endings[kind], kind === 'nothing' ? '' : statement(`return ${result}`)],
  }
}

/** vue-facing-decorator makes the method async, and emits its result alone. */
export function emitAsync(reader: ClassReader, method: Method, event: string): Method {
  const result = reader.freshLocal('result')
  const emit = (value?: string): Code => js`this.$emit(${quoted(event)}${value ? `, ${value}` : ''})`
  const { lines, kind } = runBody(reader, method, result)
  const asUnknown = reader.isTypeScript ? `(${result} as unknown)` : result
  const endings: Record<typeof kind, Code[]> = {
    nothing: [emit()],
    plain: [emit(result)],
    value: [js`if (${result} === undefined) ${emit()}`, js`else ${emit(result)}`],
    promise: [emit(`await ${result}`)],
    any: [
      js`if (${asUnknown} instanceof Promise) ${emit(`await ${result}`)}`,
      js`else if (${result} === undefined) ${emit()}`,
      js`else ${emit(result)}`,
    ],
  }
  return { ...method, isAsync: true, returnType: '', lines: [...lines, ...endings[kind].map(statement)] }
}

/** vue-debounce-decorator keeps one timer for all instances. */
export function debounced(reader: ClassReader, method: Method, delay: Node): Method {
  const timer = reader.freshName(camelCase(`${reader.nameOf(method.node)} timer`))
  reader.variables.push({
    name: timer,
    code: statement(`let ${timer}${reader.isTypeScript ? ': ReturnType<typeof setTimeout> | undefined' : ''}`),
  })
  const start = js`${timer} = setTimeout(${method.isAsync ? 'async ' : ''}() => ${bodyOfMethod(method)}, ${slice(delay)})`
  return { ...method, isAsync: false, returnType: '', lines: [statement(`clearTimeout(${timer})`), statement(start)] }
}
