import {
  asCallback,
  asIndirect,
  bindingOf,
  calleeName,
  Clock,
  contains,
  entryHolding,
  followConstants,
  impliedUse,
  isCall,
  isFunction,
  isSameEachTime,
  js,
  keyName,
  latest,
  libraryExport,
  namesItself,
  patternNames,
  realParams,
  returnedValues,
  scanUses,
  slice,
  unwrap,
  usesArguments,
  type CallNode,
  type Code,
  type Diagnostic,
  type FunctionNode,
  type Node,
  type Reader,
  type SetupBuilder,
  type ThisUse,
  type Value,
} from '../../src/api.js'

/** Why the parameters of a function that Vue calls with the instance cannot be left out. */
export function parameterProblem(reader: Reader, fn: FunctionNode): Diagnostic | undefined {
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
  return what === undefined ? undefined : reader.diagnostic('unsupported-syntax', fn, `This function ${what}.`)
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
export function foreignUses(
  reader: Reader,
  node: Node,
  functions: Value[] | undefined,
  takesInstance = false,
): ThisUse[] {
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

/** Whether a wrapper only ever calls its function from a timer. A throttle, and a debounce with `leading`, call it at once. */
function alwaysWaits(reader: Reader, call: CallNode, fn: FunctionNode): boolean {
  const wrapper = reader.resolve(call.callee)?.node
  if (!isFunction(wrapper))
    return (
      call.arguments.length < 3 &&
      !/throttle/i.test(libraryExport(call.callee)?.imported.replace('default', '') || (calleeName(call) ?? ''))
    )
  const parameter = bindingOf(realParams(wrapper)[call.arguments.findIndex((argument) => unwrap(argument) === fn)])
  const clocks = returnedValues(wrapper)
    .map((result) => result && followConstants(result))
    .filter(isFunction)
    .map((result) => new Clock(result))
  return !!parameter?.references.every((read) =>
    clocks.some((clock) => contains(clock.root, read) && clock.invocationOf(read) === 'later'),
  )
}

export interface Callback {
  uses: ThisUse[]
  fn?: FunctionNode
  code(plan: SetupBuilder): Code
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
    const when = isCall(node) && alwaysWaits(reader, node, wrappedFunction) ? 'later' : 'maybe'
    const uses = reader
      .scan(wrappedFunction)
      .map((use) => ({ ...use, timing: latest(when, use.timing), invoked: latest(when, use.invoked) }))
    return { uses, code: () => slice(node, entryHolding(node) ?? node) }
  }
  const uses = foreignUses(reader, node, possibleValues(reader, node))
  return {
    uses,
    code(plan) {
      const fn = asAtLoad(plan, node)
      return uses.length ? js`${fn}.bind(${plan.instance(node, 'a function that reads `this`')})` : fn
    },
  }
}

export const deferred = (uses: readonly ThisUse[]): ThisUse[] =>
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

/** An option's value as it was when the module loaded. */
export const asAtLoad = (plan: SetupBuilder, node: Node, name?: string, anchor = node): Code =>
  isSameEachTime(plan.env, plan.file, node) ? slice(node, anchor) : plan.hoist(node, name)
