// The members that an existing `setup` returns.
import type * as t from '@babel/types'
import {
  asIndirect,
  bindingOf,
  calleeName,
  callOf,
  contains,
  entryHolding,
  findEntry,
  findValue,
  flowsInto,
  followConstants,
  hasReservedPrefix,
  impliedUse,
  initialiserOf,
  injectionKey,
  isCall,
  isEntry,
  isFunction,
  isMember,
  isMockedModule,
  keyName,
  keysOf,
  libraryExport,
  namedEntries,
  ownThisNodes,
  parentOf,
  propertyName,
  providedShape,
  providersIn,
  readsOfTemplate,
  resolveString,
  restBehind,
  returnedValues,
  start,
  unwrap,
  valueKind,
  valueOf,
  walk,
  type CallNode,
  type FunctionNode,
  type Node,
  type Reader,
  type SourceFile,
  type ThisUse,
  type Unit,
  type Value,
  type ValueKind,
} from '../../src/api.js'
import { deferred, foreignUses } from './callbacks.js'
import { dataKeysOf } from './data.js'

/** `...toRefs(state)`, where setup makes that state from an object whose keys are known. */
function spreadState(
  reader: Reader,
  fn: FunctionNode,
  spread: t.SpreadElement,
): { state: t.Identifier; keys: string[] } | undefined {
  const argument = unwrap(spread.argument)
  const state = isCall(argument) && calleeName(argument) === 'toRefs' ? unwrap(argument.arguments[0]) : undefined
  const creation = state && followConstants(state)
  const initial =
    isCall(creation) && calleeName(creation) === 'reactive' && contains(fn, creation)
      ? unwrap(creation.arguments[0])
      : undefined
  const keys = dataKeysOf(reader, initial, reader.file)
  return state?.type === 'Identifier' && keys ? { state, keys } : undefined
}

function readSpreadResult(reader: Reader, unit: Unit, fn: FunctionNode, spread: t.SpreadElement): void {
  const { state, keys = [] } = spreadState(reader, fn, spread) ?? {}
  for (const name of keys)
    reader.addMember(unit, {
      name,
      kind: 'setup',
      shape: 'plain',
      node: spread,
      variable: state,
      isKeyOfVariable: true,
    })
  if (
    !state &&
    !readComposableResult(reader, unit, spread) &&
    !readInjected(reader, unit, spread) &&
    !readRest(reader, unit, fn, spread)
  )
    reader.model.hasUnknownMembers = true
}

/** The function of the project that a call runs. One that a spec may replace only counts on request. */
function composableBehind(
  reader: Reader,
  call: CallNode,
  file: SourceFile,
  mayBeMocked = false,
): { file: SourceFile; results: (Node | undefined)[]; isMocked: boolean } | undefined {
  const value = reader.resolve(call.callee, file)
  if (!value || !isFunction(value.node) || value.node.async || value.node.generator) return undefined
  const isMocked = reader.env.project.memo(isMockedModule, value.file.path)
  return isMocked && !mayBeMocked ? undefined : { file: value.file, results: returnedValues(value.node), isMocked }
}

function agreedShape(shapes: readonly ValueKind[]): ValueKind {
  const [shape, ...others] = new Set(shapes)
  return shape && !others.length ? shape : 'unknown'
}

/** Pinia's stores are reactive objects, also where a spec mocks them. */
function isPiniaStore(reader: Reader, value: Node, file: SourceFile): boolean {
  const call = followConstants(value)
  const definition = isCall(call) ? reader.resolve(call.callee, file)?.node : undefined
  const origin = isCall(definition) ? libraryExport(definition.callee) : undefined
  return origin?.source === 'pinia' && origin.imported === 'defineStore'
}

/** What the component lists in `components` is a component, and so no ref. */
function isRegistered({ model }: Reader, value: Node): boolean {
  const binding = bindingOf(value)
  const entries = namedEntries(findValue(model.definition.object, 'components'))
  return !!binding && entries.some(([, entry]) => bindingOf(valueOf(entry)) === binding)
}

function wholeShape(reader: Reader, value: Node, home: SourceFile, depth: number): ValueKind {
  const { node, file } = reader.resolve(value, home) ?? { node: value, file: home }
  const kind = valueKind(node)
  if (isRegistered(reader, value)) return 'plain'
  // A store unwraps the refs that it holds.
  if (isMember(node) && isPiniaStore(reader, node.object, file)) return 'plain'
  if (kind !== 'unknown' || !isCall(node) || depth > 4) return kind
  const composable = composableBehind(reader, node, file)
  if (composable)
    return agreedShape(
      composable.results.map((result) => (result ? shapeOf(reader, result, composable.file, depth + 1) : 'unknown')),
    )
  if (isPiniaStore(reader, node, file)) return 'plain'
  const origin = libraryExport(node.callee)
  const { project, pack, caps } = reader.env
  const [key, fallback] = node.arguments
  if (origin?.source === caps.apiModule && origin.imported === 'inject' && key && !fallback)
    // A ref that is not provided has no `value`, so only a plain value counts as known.
    return providedShape(providersIn({ project, pack }), [injectionKey(key), resolveString(project, file, key)], true)
  const name = origin?.imported === 'default' ? calleeName(node) : origin?.imported
  const givesRef = reader.env.plugins.some(
    ({ packages, givesRef }) => packages?.includes(origin?.source ?? '') && givesRef?.includes(name ?? ''),
  )
  return givesRef ? 'ref' : 'unknown'
}

/** What a function of the project returns, where that is one literal with plain keys. */
function literalResult(reader: Reader, call: Node | undefined): { file: SourceFile; result: Node } | undefined {
  const composable = isCall(call) ? composableBehind(reader, call, reader.file) : undefined
  const [result] = composable?.results ?? []
  const isPlain = (entry: Node): boolean => {
    const value = isEntry(entry) && keyName(entry) !== undefined ? followConstants(valueOf(entry)) : undefined
    const isAccessor = entry.type === 'ObjectMethod' && entry.kind !== 'method'
    return !!value && !isAccessor && !(isFunction(value) && ownThisNodes(value).length)
  }
  if (composable?.results.length !== 1 || result?.type !== 'ObjectExpression') return undefined
  return result.properties.length && result.properties.every(isPlain) ? { file: composable.file, result } : undefined
}

/** `...useThing()` */
function readComposableResult(reader: Reader, unit: Unit, spread: t.SpreadElement): boolean {
  const composable = literalResult(reader, unwrap(spread.argument))
  const siblings = parentOf(spread)
  const isAlone = (name: string): boolean =>
    !keysOf(siblings).includes(name) && !unit.members.some((member) => member.name === name)
  const isOnlySpread =
    siblings?.type === 'ObjectExpression' &&
    siblings.properties.every((entry) => entry === spread || keyName(entry) !== undefined)
  if (!composable || !isOnlySpread || !keysOf(composable.result).every(isAlone)) return false
  for (const [name, entry] of namedEntries(composable.result))
    reader.addMember(unit, {
      name,
      kind: 'setup',
      shape: shapeOf(reader, valueOf(entry), composable.file, 1),
      node: spread,
    })
  return true
}

/** The literal that the workspace's one `provide()` gives under the symbol that a composable injects. */
function providedLiteral(reader: Reader, call: Node): Pick<Value, 'file' | 'node'> | undefined {
  const composable = isCall(call) ? composableBehind(reader, call, reader.file) : undefined
  const [result, another] = composable?.results ?? []
  const key =
    isCall(result) && !another && libraryExport(result.callee)?.imported === 'inject' && result.arguments.length === 1
      ? bindingOf(result.arguments[0])
      : undefined
  if (!composable || !key || calleeName(initialiserOf(key.id)) !== 'Symbol') return undefined
  const [provided, ...others] = flowsInto(key.id).filter(
    (flow) => flow.kind !== 'argument' || libraryExport(flow.call.callee)?.imported !== 'inject',
  )
  const node =
    provided?.kind === 'argument' && !others.length && libraryExport(provided.call.callee)?.imported === 'provide'
      ? unwrap(provided.call.arguments[1])
      : undefined
  const isPlain = (entry: Node): boolean =>
    entry.type === 'ObjectProperty' &&
    keyName(entry) !== undefined &&
    !ownThisNodes(followConstants(entry.value)).length
  return node?.type === 'ObjectExpression' && node.properties.every(isPlain)
    ? { file: composable.file, node }
    : undefined
}

/** `...useTheme()`, where that gives an injection. Nobody may have provided it, so none of its refs is sure to be there. */
function readInjected(reader: Reader, unit: Unit, spread: t.SpreadElement): boolean {
  const literal = providedLiteral(reader, unwrap(spread.argument))
  const siblings = parentOf(spread)
  const isAlone =
    siblings?.type === 'ObjectExpression' &&
    siblings.properties.every(
      (entry) => entry === spread || (keyName(entry) !== undefined && !findEntry(literal?.node, keyName(entry) ?? '')),
    )
  if (!literal || !isAlone || reader.file.script?.isTypeScript) return false
  for (const [name, entry] of namedEntries(literal.node))
    reader.addMember(unit, {
      name,
      kind: 'setup',
      shape: shapeOf(reader, valueOf(entry), literal.file, 1) === 'plain' ? 'plain' : 'unknown',
      node: spread,
      mayBeMissing: true,
    })
  return true
}

/** The values that a spread passes on, where it is the rest of a composable's result. */
function valuesOfRest(reader: Reader, fn: FunctionNode, spread: t.SpreadElement): Map<string, Value> | undefined {
  const rest = restBehind(spread)
  const composable = rest && parentOf(rest.statement) === fn.body ? literalResult(reader, rest.call) : undefined
  if (!rest || !composable) return undefined
  const { file, result } = composable
  const taken = rest.taken.map((entry) => keyName(entry))
  const values = namedEntries(result)
    .filter(([name]) => !taken.includes(name))
    .map(([name, entry]): [string, Value] => [name, { file, node: valueOf(entry), route: [] }])
  const needsThis = ({ node }: Value): boolean =>
    functionsBehind(reader, node, file).some((behind) => isFunction(behind.node) && ownThisNodes(behind.node).length)
  return values.some(([, value]) => needsThis(value)) ? undefined : new Map(values)
}

/** `...rest`, where all that stands beside it is known, and only a plain key after it takes the place of one of its own. */
function readRest(reader: Reader, unit: Unit, fn: FunctionNode, spread: t.SpreadElement): boolean {
  const [values, result] = [valuesOfRest(reader, fn, spread), parentOf(spread)]
  if (!values || result?.type !== 'ObjectExpression') return false
  for (const entry of result.properties.filter((other) => other !== spread)) {
    const name = keyName(entry)
    if (name !== undefined && start(entry) > start(spread)) values.delete(name)
    const keys =
      entry.type === 'SpreadElement'
        ? (spreadState(reader, fn, entry)?.keys ?? valuesOfRest(reader, fn, entry)?.keys())
        : name && [name]
    if (!keys || [...keys].some((key) => values.has(key))) return false
  }
  for (const [name, { node, file }] of values)
    reader.addMember(unit, { name, kind: 'setup', shape: shapeOf(reader, node, file, 1), node: spread })
  return values.size > 0
}

/** The value under a key of a literal, unless a spread or a computed key after it may take its place. */
function lastingValue(object: Node | undefined, key: string): Node | undefined {
  const entries = object?.type === 'ObjectExpression' ? object.properties : []
  const last = entries.findLast((entry) => (keyName(entry) ?? key) === key)
  return keyName(last) === key ? findValue(object, key) : undefined
}

/** Whether a value is a ref, also where it is taken from a composable of the project. */
export function shapeOf(reader: Reader, value: Node, file: SourceFile, depth = 0): ValueKind {
  const binding = bindingOf(value)
  const declarator =
    binding?.declaration.type === 'VariableDeclarator' && !binding.isReassigned ? binding.declaration : undefined
  const key = keyName(entryHolding(binding?.id ?? value))
  const call =
    binding && declarator && parentOf(entryHolding(binding.id)) === declarator.id ? unwrap(declarator.init) : undefined
  if (!isCall(call) || key === undefined || depth > 4) return wholeShape(reader, value, file, depth)
  if (calleeName(call) === 'toRefs') return 'ref'
  const composable = composableBehind(reader, call, file, true)
  if (!composable) return 'unknown'
  const shapeOfField = (field: Node | undefined): ValueKind => {
    // A mock gives a function for a function, and for anything else what its spec likes.
    if (field && composable.isMocked)
      return isFunction(reader.resolve(field, composable.file)?.node) ? 'plain' : 'unknown'
    return field ? shapeOf(reader, field, composable.file, depth + 1) : 'unknown'
  }
  return agreedShape(composable.results.map((result) => shapeOfField(lastingValue(result, key))))
}

/** The functions of the project that a value may be, also where it is taken from a composable's result. */
function functionsBehind(reader: Reader, value: Node, file: SourceFile, depth = 0): Value[] {
  const resolved = reader.resolve(value, file)
  if (resolved && isFunction(resolved.node)) return [resolved]
  const taken = resolved && depth < 4 ? takenFromCall(resolved.node) : undefined
  const composable = taken && resolved && reader.resolve(taken.call.callee, resolved.file)
  if (!taken || !composable || !isFunction(composable.node)) return []
  return returnedValues(composable.node).flatMap((result) => {
    const field = taken.key === undefined ? result : findValue(result && followConstants(result), taken.key)
    return field ? functionsBehind(reader, field, composable.file, depth + 1) : []
  })
}

/** The call that gives a value, and the key under which its result holds it. */
function takenFromCall(node: Node): { call: CallNode; key?: string } | undefined {
  if (isCall(node)) return { call: node }
  const binding = bindingOf(node)
  const source = isMember(node)
    ? node.object
    : binding?.declaration.type === 'VariableDeclarator'
      ? binding.declaration.init
      : undefined
  const call = source && followConstants(source)
  const key = propertyName(node) ?? keyName(entryHolding(binding?.id ?? node))
  return isCall(call) && key !== undefined ? { call, key } : undefined
}

/** `this.name` on what setup returns, where that has no such key. */
const isFieldOf = (result: t.ObjectExpression, { kind, name, node, isImplied, isViaData }: ThisUse): boolean =>
  kind === 'member' &&
  isMember(node) &&
  unwrap(node.object).type === 'ThisExpression' &&
  !isImplied &&
  !isViaData &&
  !hasReservedPrefix(name) &&
  !callOf(node) &&
  result.properties.every((entry) => ![name, undefined].includes(keyName(entry)))

export function readResult(reader: Reader, unit: Unit, fn: FunctionNode, result: t.ObjectExpression): void {
  for (const entry of result.properties) {
    const name = keyName(entry)
    if (entry.type === 'SpreadElement') readSpreadResult(reader, unit, fn, entry)
    else if (name === undefined || (entry.type === 'ObjectMethod' && entry.kind !== 'method'))
      reader.model.hasUnknownMembers = true
    else {
      const value = valueOf(entry)
      const variable =
        entry.type === 'ObjectProperty' && entry.value.type === 'Identifier' && bindingOf(value)?.isReassigned === false
          ? entry.value
          : undefined
      // A function that setup returns is called with the instance, by the template and by the options.
      const code = followConstants(value)
      const own = isFunction(code) && code.type !== 'ArrowFunctionExpression' ? reader.scan(code) : []
      // Vue 3's template calls it on setup's own result instead.
      const isOnResult =
        own.length > 0 && reader.env.caps.hasInternalInstance && readsOfTemplate(reader.file).includes(name)
      // One that is written in the result moves like a method. One that setup declares keeps its `this`.
      if (isOnResult) unit.uses.push(impliedUse('', entry, 'later', { kind: 'dynamic', isIndirect: true }))
      else unit.uses.push(...(code === value ? deferred(own) : asIndirect(own)))
      const foreign = isFunction(code)
        ? []
        : deferred(foreignUses(reader, entry, functionsBehind(reader, value, reader.file)))
      unit.uses.push(...foreign)
      reader.addMember(unit, {
        name,
        kind: 'setup',
        shape: shapeOf(reader, value, reader.file),
        node: entry,
        value,
        variable,
        needsThis: foreign.length > 0 || (code !== value && own.length > 0),
        readsOnResult: isOnResult ? own.map(({ name }) => name) : undefined,
        fieldsOnResult: isOnResult && code === value && own.every((use) => isFieldOf(result, use)) ? own : undefined,
      })
    }
  }
}

/** The keys of the project's objects from which an expression may be made. */
function keysBehind(reader: Reader, expression: Node): Set<string> {
  const keys = new Set<string>()
  const seen = new Set<Node>()
  const visit = (root: Node, file: SourceFile, depth: number): void =>
    walk(root, (node) => {
      const key = parentOf(node)?.type === 'ObjectExpression' ? keyName(node) : undefined
      if (key !== undefined && depth) keys.add(key)
      const value =
        depth < 3 && bindingOf(node) && (!depth || !bindingOf(node)?.scope.outer)
          ? reader.resolve(node, file)
          : undefined
      if (value && value.node !== node && !seen.has(value.node) && seen.add(value.node))
        visit(value.node, value.file, depth + 1)
    })
  visit(expression, reader.file, 0)
  return keys
}

/** A spread whose keys are not known may hide a member, which the moved code would then go on using. */
export function refuseShadowing(reader: Reader, unit: Unit, result: Node): void {
  const { object } = reader.definition
  const spreads =
    result.type === 'ObjectExpression'
      ? result.properties.filter(
          (entry) => entry.type === 'SpreadElement' && !unit.members.some(({ node }) => node === entry),
        )
      : [result]
  const data = findValue(object, 'data')
  const tables = [
    findValue(object, 'computed'),
    findValue(object, 'methods'),
    ...(isFunction(data) ? returnedValues(data) : []),
  ]
  for (const spread of spreads) {
    const keys = keysBehind(reader, spread)
    const earlier = unit.members.filter(({ node }) => start(node) < start(spread)).map(({ name }) => name)
    const hidden = [...earlier, ...tables.flatMap(keysOf)].find((name) => keys.has(name))
    if (hidden !== undefined)
      reader.refuse(
        'setup-shape',
        spread,
        `What setup spreads here may hold \`${hidden}\`, which the component declares too.`,
      )
  }
}
