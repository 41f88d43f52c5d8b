// Turns the flows of an instance into rows.
import type * as t from '@babel/types'
import { isGloballyAllowed } from '@vue/shared'
import type { Doubt } from '../findings/doubts.js'
import { scriptsOf, topBindingOf, type SourceFile } from '../source/file.js'
import { DECLARATIVE_OPTIONS, STATEFUL_OPTIONS } from '../source/option-names.js'
import {
  calleeName,
  callOf,
  closest,
  consumerOf,
  entryHolding,
  findEntry,
  findValue,
  isCall,
  isFunction,
  isIdentifier,
  isMember,
  isWriteTarget,
  keyName,
  parentOf,
  propertyName,
  rangeOf,
  start,
  stringValue,
  unwrap,
  type CallNode,
  type FunctionNode,
  type Maybe,
  type MemberNode,
  type Node,
} from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { ownThisNodes, realParams, usesArguments } from '../syntax/functions.js'
import { camelize, hasReservedPrefix, pascalCase, words } from '../syntax/names.js'
import { constantName, keyPattern } from '../syntax/patterns.js'
import { bindingOf, importOf, initialiserOf, libraryExport } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import {
  anyKeyAt,
  escapeAt,
  isVnodeShape,
  keyOrDoubt,
  patternOf,
  readAt,
  type Access,
  type Effect,
  type NameHolder,
  type Onward,
  type Shape,
  type Subject,
} from './access.js'
import {
  ARRAY_CALLBACKS,
  BINDS_CALLBACKS,
  effectOf,
  isEarlierHandler,
  KEEPS_ITEMS,
  MAKES_VNODE,
  ownTestKey,
  SETS_THIS,
  TAKES_TWO_ITEMS,
} from './callees.js'
import { flowsInto, flowsOf, type Flow } from './flow.js'
import { isTrackedCode } from './getters.js'
import { guardOf } from './guards.js'
import {
  inList,
  inside,
  itemOf,
  lossOf,
  opened,
  ownProxy,
  shaped,
  unwrappedRef,
  type Follower,
  type Held,
} from './held.js'
import { entryReads, innerReadsOf, optionReads } from './inner-reads.js'
import { looseFunctionBehind } from './loose-functions.js'
import { nameReadsOn } from './name-uses.js'
import { isOwnInstance } from './own-instance.js'
import { TemplateFlows } from './template-flows.js'
import type { PlacedTemplate } from './templates.js'
import { followCallback, followKept, followListMethod, unwrapFlow } from './unwrapping.js'
import { followFunction, followResult, followStore } from './wrapping.js'

/** Whether a specifier means a file of the project, whose functions can be read. */
export type OwnCodeTest = (source: string) => boolean

/** Deeper than this, a value is given up. */
const MAX_WRAPS = 5

const LEAVES_SIGHT: readonly Flow['kind'][] = ['returned', 'stored', 'item', 'argument']

/** The function behind `object.name`, where the object is written in this file. */
function methodInSight(callee: Node): Node | undefined {
  if (!isMember(callee)) return undefined
  const [object, name] = [followConstants(callee.object), propertyName(callee) ?? '']
  if (object.type === 'ThisExpression')
    return findValue(
      findValue(
        closest(callee, (up) => !!findEntry(up, 'methods')),
        'methods',
      ),
      name,
    )
  // The binding of a directive holds the directive itself.
  const isDirective = isMember(object) && ['def', 'dir'].includes(propertyName(object) ?? '')
  const hook = isDirective ? parentOf(bindingOf(unwrap(object.object))?.id) : undefined
  if (hook) return findValue(parentOf(entryHolding(hook)), name)
  const isFixed =
    object.type === 'ObjectExpression' &&
    flowsOf(object).every((flow) => flow.kind === 'member' && !isWriteTarget(flow.member))
  return isFixed ? findValue(object, name) : undefined
}

const ownMemberName = (node: Node): string | undefined =>
  isMember(node) && isOwnInstance(node.object) && !looseFunctionBehind(node.object) ? propertyName(node) : undefined

const OF_LISTS = words('includes indexOf isArray')
const OF_DEFINITIONS = words('extend options default prototype setup render call apply bind then value')

/** Whether it reads what is on an options object before and after, or on neither. */
function isPluginsOption(member: MemberNode): boolean {
  const name = propertyName(member)
  const known = [STATEFUL_OPTIONS, DECLARATIVE_OPTIONS, OF_DEFINITIONS, ARRAY_CALLBACKS, KEEPS_ITEMS, TAKES_TWO_ITEMS]
  return !!name && name[0] !== '_' && !isWriteTarget(member) && !known.some((names) => names.has(name))
}

/** What a vnode has under these names leads to no other vnode. */
const ENDS_VNODES = words('length tag text key props data propsData elm el componentInstance')
const HOLDS_OPTIONS = words('type options extendOptions')

function instanceOnVnode(shape: Shape, name: string | undefined): Shape | undefined {
  if (shape === 'vnode-of-owner')
    return name === 'context' || name === 'fnContext' ? 'instance' : name === 'ctx' ? 'internal' : undefined
  return name === 'child' ? 'instance' : name === 'component' ? 'internal' : undefined
}

export class InstanceFollower implements Follower {
  readonly rows: Access[] = []
  /** The offsets of the reads of `$data` and `$options` whose instance is known. */
  readonly traced = new Set<number>()
  readonly markup: TemplateFlows
  readonly path: string
  /** The content of a slot goes where it may be rendered by any other component. */
  leaksVnodes = false

  readonly #seen = new Map<string, Set<Node>>()

  constructor(
    readonly file: SourceFile,
    readonly isOwnModule: OwnCodeTest,
    readonly templates: readonly PlacedTemplate[] = [],
  ) {
    this.path = file.path
    this.markup = new TemplateFlows(templates, (placed, work) => this.inTemplate(placed, work))
  }

  add(subject: Subject, ...effects: Effect[]): void {
    for (const effect of effects) this.rows.push({ subject, path: this.path, ...effect })
  }

  /** Runs work on markup from elsewhere, whose offsets are not those of the file. */
  inTemplate({ offsetOf }: PlacedTemplate, work: () => void): void {
    const from = this.rows.length
    work()
    for (const row of this.rows.slice(from)) row.at = offsetOf(row.at)
  }

  follow(node: Node, value: Held): void {
    if (value.wraps.length > MAX_WRAPS) return this.lose(node, value, 'stored')
    for (const flow of flowsOf(node, this.#seenFor(value))) this.take(flow, value)
  }

  /** Follows what a pattern or a variable receives. */
  into(target: Maybe<Node>, value: Held): void {
    if (target?.type === 'RestElement') return this.into(target.argument, inList(value))
    if (!target) return
    if (value.wraps.length > MAX_WRAPS) return this.lose(target, value, 'stored')
    const seen = this.#seenFor(value)
    if (seen.has(target)) return
    for (const flow of flowsInto(target, seen.add(target))) this.take(flow, value)
  }

  /** Follows a name that the file's templates read. */
  intoTemplates(name: string, value: Held): void {
    this.markup.eachRead(name, (read) => this.follow(read, value))
  }

  /** Visits the reads of a variable, also those in the template. A nested pattern stands for itself. */
  eachRead(entry: t.ObjectProperty, visit: (read: Node) => void): void {
    const binding = bindingOf(entry.value)
    for (const read of binding?.references ?? [entry]) visit(read)
    if (binding?.scope.isShown) this.markup.eachRead(binding.name, visit)
  }

  /** Follows an argument, or the `this`, into a function of this file. */
  intoFunction(fn: FunctionNode | t.ClassMethod, position: number | 'this', value: Held): void {
    if (position === 'this') return ownThisNodes(fn).forEach((self) => this.follow(self, value))
    const params = realParams(fn)
    if (usesArguments(fn) || params.slice(0, position).some(({ type }) => type === 'RestElement'))
      this.lose(fn, value, 'stored', true)
    else this.into(params[position], value)
  }

  take(flow: Flow, given: Held): void {
    const { node } = flow
    const [wrap] = given.wraps
    const isInstance = !wrap && (given.shape === 'instance' || given.shape === 'either')
    const having = isInstance && LEAVES_SIGHT.includes(flow.kind) ? guardOf(node) : undefined
    const value = having ? { ...given, subject: { ...given.subject, having } } : given
    if (having === null) return
    if (flow.kind === 'shown') this.intoTemplates(flow.name, unwrappedRef(value))
    else if (isVnodeShape(value.shape) && !wrap) this.#vnode(flow, value)
    else if (flow.kind === 'returned') followResult(this, node, flow.fn, value)
    else if (flow.kind === 'stored') followStore(this, node, flow.target, value)
    else if (flow.kind === 'discarded') this.#inMarkup(flow.statement, node, value)
    else if (flow.kind === 'other') this.lose(node, value, 'handed-on')
    else if (wrap) unwrapFlow(this, flow, wrap, value)
    else if (value.shape === 'definition') this.#definition(flow, value)
    else this.#instance(flow, value)
  }

  toReaders(name: string, node: Node, value: Held, doubt: Doubt, holder: NameHolder = 'component'): void {
    this.#pass(node, value, { kind: 'name', name, doubt, holder, shape: value.shape, wraps: value.wraps })
  }

  #pass(node: Node, { subject, part }: Held, onward: Onward): void {
    this.add(subject, { part, key: 'all', mode: 'pass', at: start(node), onward })
  }

  #inMarkup(statement: Node, node: Node, value: Held): void {
    const items = this.markup.itemReads(statement)
    const isRendered = value.shape === 'definition'
    if (items) for (const item of items) this.follow(item, value.wraps.length ? opened(value) : itemOf(value))
    else if (isRendered && this.markup.isBoundTo('is', statement)) this.#render(node, value)
    else if (this.markup.handsOn(statement)) this.#toChild(statement, node, value)
  }

  /** A component of the project reads a prop by its name. */
  #toChild(statement: Node, node: Node, value: Held): void {
    const expression = this.markup.expressionOf(statement)
    const [prop] = [...(expression?.element?.bound ?? [])].find(([, bound]) => bound === expression) ?? []
    const tag = pascalCase(expression?.element?.tag ?? '')
    const variable = scriptsOf(this.file)
      .map(({ scopes }) => scopes.top.bindings.get(tag))
      .find(Boolean)
    const source = importOf(variable?.id)?.source
    if (prop === undefined || source === undefined || !this.isOwnModule(source)) this.lose(node, value, 'handed-on')
    else this.toReaders(camelize(prop), node, value, 'handed-on', 'props')
  }

  #render(node: Node, { subject }: Held): void {
    this.add(subject, { part: 'definition', key: 'all', mode: 'render', at: start(node) })
  }

  /** An options object is only followed to where it is rendered. Anything else may read or change it. */
  #definition(flow: Flow, value: Held): void {
    const { kind, node } = flow
    if (kind === 'item') return this.follow(flow.list, inList(value))
    if (kind === 'tested' || kind === 'compared' || kind === 'inspected') return
    if (kind === 'member' && isPluginsOption(flow.member)) return
    // A factory's result stands for the factory.
    if (kind === 'called' && isCall(flow.call)) return this.follow(flow.call, value)
    if (kind !== 'argument' || !isCall(flow.call)) return this.lose(node, value, 'lost-definition')
    const { call, index } = flow
    if (!index && MAKES_VNODE.has(calleeName(call) ?? '')) this.#render(node, value)
    else if (effectOf(call) === 'passes-on') this.follow(call, value)
    else if (
      effectOf(call) !== 'harmless' &&
      !followKept(this, call, index, value) &&
      !this.intoCallee(unwrap(call.callee), index, node, value)
    )
      this.lose(node, value, 'lost-definition')
  }

  #instance(flow: Flow, value: Held): void {
    const { node } = flow
    switch (flow.kind) {
      case 'member':
        return this.#access(flow.member, value)
      case 'called':
      case 'argument':
        if (flow.call.type === 'NewExpression') return this.lose(node, value, 'passed-to-package', true)
        return flow.kind === 'argument' ? this.#argument(flow.call, flow.index, node, value) : undefined
      case 'destructured':
        if (flow.pattern.type === 'ObjectPattern')
          return flow.pattern.properties.forEach((entry) => this.#entry(entry, value))
        return flow.pattern.elements.forEach((item) => this.into(item, shaped(value, 'instance')))
      case 'item':
        if (value.shape === 'internal') return this.lose(node, value, 'stored')
        return this.follow(flow.list, inList(consumerOf(node)?.type === 'SpreadElement' ? itemOf(value) : value))
      case 'iterated':
        return this.into(flow.target, shaped(value, 'instance'))
      case 'compared':
        if (flow.operation.operator === 'in' && unwrap(flow.operation.right) === node)
          this.#key(flow.operation.left, value)
        return
      case 'copied':
        return value.shape === 'list' && consumerOf(node)?.type === 'ForInStatement'
          ? undefined
          : this.lose(node, value, 'copied', true)
      case 'exported':
        return this.lose(node, value, 'exported')
      default:
        return
    }
  }

  /** Whatever is taken out of slots and vnodes may be a vnode. One that goes out of sight is taken to be rendered. */
  #vnode(flow: Flow, value: Held): void {
    const inner = (name: string | undefined): Held => {
      const shape = instanceOnVnode(value.shape, name)
      return shape ? shaped(value, shape) : value
    }
    this.leaksVnodes ||=
      flow.kind === 'discarded' ? this.markup.handsOn(flow.statement) : LEAVES_SIGHT.includes(flow.kind)
    if (flow.kind === 'member') {
      const [name, call] = [propertyName(flow.member), callOf(flow.member)]
      if (HOLDS_OPTIONS.has(name ?? '')) this.#optionsOfVnode(name ?? '', flow.member, value)
      else if (!ENDS_VNODES.has(name ?? '')) this.follow(flow.member, inner(name))
      for (const callback of call?.arguments.map(followConstants).filter(isFunction) ?? [])
        for (const param of realParams(callback).slice(0, TAKES_TWO_ITEMS.has(name ?? '') ? 2 : 1))
          this.into(param, value)
    } else if (flow.kind === 'called') this.follow(flow.call, value)
    else if (flow.kind === 'item') this.follow(flow.list, value)
    else if (flow.kind === 'iterated') this.into(flow.target, value)
    else if (flow.kind === 'argument' && isCall(flow.call)) this.#intoCall(flow.call, flow.index, flow.node, value)
    else if (flow.kind === 'destructured' && flow.pattern.type === 'ArrayPattern')
      for (const item of flow.pattern.elements) this.into(item?.type === 'RestElement' ? item.argument : item, value)
    else if (flow.kind === 'destructured' && flow.pattern.type === 'ObjectPattern')
      for (const entry of flow.pattern.properties) {
        const name = keyName(entry) ?? ''
        if (entry.type === 'ObjectProperty' && HOLDS_OPTIONS.has(name))
          this.eachRead(entry, (read) => this.#optionsOfVnode(name, read, value))
        else this.into(entry.type === 'RestElement' ? entry.argument : entry.value, inner(name))
      }
  }

  #optionsOfVnode(holder: string, node: Node, value: Held): void {
    if (value.shape === 'vnode-of-child') this.#addInner(value, nameReadsOn([node], start(node), holder))
  }

  #seenFor({ subject, part, shape, wraps }: Held): Set<Node> {
    const key = [part, shape, ...[subject, ...wraps].flatMap(Object.values)].join(' ')
    return getOrAdd(this.#seen, key, () => new Set())
  }

  lose(node: Node, value: Held, doubt: Doubt, readsAny = false): void {
    this.add(value.subject, ...lossOf(start(node), value, doubt, readsAny))
  }

  #entry(entry: t.ObjectProperty | t.RestElement, value: Held): void {
    const name = keyName(entry)
    if (entry.type === 'RestElement') return this.lose(entry, value, 'copied', true)
    if (name === undefined) return this.lose(entry, value, 'computed-key', true)
    if (value.shape === 'internal')
      return bindingOf(entry.value)
        ? this.eachRead(entry, (read) => this.#internal(name, read, value))
        : this.lose(entry, value, 'stored')
    this.add(value.subject, readAt(start(entry), name, value.part))
    this.eachRead(entry, (read) => this.#addInner(value, innerReadsOf(name, read)))
  }

  #addInner({ subject }: Held, reads: Effect[]): void {
    for (const { at } of reads) this.traced.add(at)
    this.add(subject, ...reads)
  }

  #key(key: Node, { subject, part }: Held, isWrite = false): void {
    const [pattern, at] = [keyPattern(key), start(key)]
    this.add(subject, { part, mode: 'read', at, ...keyOrDoubt(pattern) })
    if (isWrite)
      this.add(subject, { part, mode: 'write', at, ...keyOrDoubt(pattern?.exact === undefined ? undefined : pattern) })
  }

  #ownTest(key: Node, { subject, part }: Held): void {
    this.add(subject, { part, mode: 'read', at: start(key), ...keyOrDoubt(keyPattern(key)), isOwnTest: true })
  }

  /** A property of Vue 3's internal instance. Those that lead to another instance are found by their names. */
  #internal(name: string | undefined, node: Node, value: Held): void {
    if (name === 'proxy' || name === 'setupState') this.follow(node, ownProxy(value))
    else if (name === 'ctx') this.follow(node, { ...ownProxy(value), part: 'context' })
    else if (name === 'exposed' || name === 'exposeProxy') this.follow(node, shaped(value, 'instance'))
    else if (name === 'parent' || name === 'root') this.follow(node, value)
    else if (name === 'data') this.#internalData(node, value)
    else if (name === 'type') this.#addInner(value, [...optionReads(node), ...nameReadsOn([node], start(node), name)])
    else if (name === undefined) this.lose(node, value, 'computed-key')
  }

  #internalData(node: Node, value: Held): void {
    for (const read of entryReads('$data', node)) {
      const key = patternOf(read)?.exact
      const isPlain = key && isMember(node) && !node.computed && !hasReservedPrefix(key)
      if (key) this.add(value.subject, readAt(read.at, key, 'proxy'))
      this.#addInner(value, [isPlain ? { ...read, spelledAt: rangeOf(node.property) } : read])
    }
  }

  #access(member: MemberNode, value: Held): void {
    const { subject, part, shape } = value
    const name = constantName(member)
    const call = callOf(member)
    if (shape === 'internal') return this.#internal(name, member, value)
    if (name === undefined) {
      const isItem = shape === 'list' || member.property.type === 'NumericLiteral'
      if (!isItem && (shape === 'instance' || call || isWriteTarget(member) || keyPattern(member.property)))
        return this.#key(member.property, value, isWriteTarget(member))
      if (!isItem) this.add(subject, { part, key: 'index', mode: 'read', at: start(member), doubt: 'computed-key' })
      return this.follow(member, shaped(value, 'instance'))
    }
    if (shape !== 'list') this.#property(name, member, value)
    else if (name === 'default') this.follow(member, shaped(value, 'instance'))
    if (call && shape !== 'instance')
      followListMethod(
        this,
        name,
        call,
        value.shape === 'list' && value.subject.kind === 'child' ? itemOf(value) : shaped(value, 'either'),
      )
  }

  #property(name: string, member: MemberNode, value: Held): void {
    const read = readAt(start(member.property), name, value.part)
    this.add(
      value.subject,
      isWriteTarget(member)
        ? { ...read, mode: 'write' }
        : callOf(member)
          ? { ...read, isCall: true, isTracked: this.#isTracked(member) }
          : read,
    )
    this.#addInner(value, innerReadsOf(name, member))
    if (name === '$' || name === '_') this.follow(member, shaped(value, 'internal'))
    const call = callOf(member)
    if (!call) return
    if (name === 'hasOwnProperty' && call.arguments[0]) this.#ownTest(call.arguments[0], value)
    if (name === '$mount') this.follow(call, shaped(value, 'instance'))
    if (name === '$watch') this.#watched(call, ownProxy(value))
    for (const callback of BINDS_CALLBACKS.has(name) ? call.arguments : []) {
      const fn = followConstants(callback)
      if (isFunction(fn) && fn.type !== 'ArrowFunctionExpression') this.intoFunction(fn, 'this', ownProxy(value))
    }
  }

  #isTracked(node: Node): boolean {
    return isTrackedCode(node) || (this.markup.expressionOf(node)?.directive ?? 'on') !== 'on'
  }

  #watched(call: CallNode, proxy: Held): void {
    const source = unwrap(call.arguments[0])
    const [name] = stringValue(source)?.split('.') ?? []
    if (name !== undefined) this.add(proxy.subject, readAt(start(call), name, 'proxy'))
    else if (isFunction(source)) this.into(realParams(source)[0], proxy)
    else this.add(proxy.subject, anyKeyAt(start(call), 'computed-key', { part: 'proxy' }))
  }

  #intoCall(call: CallNode, index: number, node: Node, value: Held): boolean {
    const callee = unwrap(call.callee)
    return isMember(callee) && !index && SETS_THIS.has(calleeName(call) ?? '')
      ? this.intoCallee(unwrap(callee.object), 'this', node, value)
      : this.intoCallee(callee, index, node, value)
  }

  intoCallee(callee: Node, position: number | 'this', node: Node, value: Held): boolean {
    const { shape, wraps } = value
    const isInMarkup = callee.type === 'Identifier' && !bindingOf(callee) && this.#isMemberInMarkup(callee)
    const target = (isInMarkup && topBindingOf(this.file, callee.name)?.id) || callee
    const local = isFunction(target) ? target : (initialiserOf(target) ?? methodInSight(target))
    const origin = libraryExport(target)
    const method = isInMarkup && target === callee ? callee.name : ownMemberName(callee)
    // A component that builds on this one may put another method in its place.
    if (isFunction(local) && method)
      this.#pass(node, value, { kind: 'method', name: method, position, shape, wraps, isOptional: true })
    if (isFunction(local)) this.intoFunction(local, position, value)
    else if (origin && this.isOwnModule(origin.source))
      this.#pass(node, value, { kind: 'import', ...origin, position, shape, wraps })
    else if (method && method[0] !== '$')
      this.#pass(node, value, { kind: 'method', name: method, position, shape, wraps })
    else return this.#intoParameter(target, position, value)
    return true
  }

  /** Follows an argument into every function of the project that is named like this method. */
  intoNamesakes(method: MemberNode, position: number, value: Held): void {
    const { shape, wraps } = value
    this.#pass(method, value, {
      kind: 'method',
      name: propertyName(method) ?? '',
      position,
      shape,
      wraps,
      isOfAnyObject: true,
    })
  }

  /** Follows an argument into what is given as a hook, where that is a function of the project. */
  intoHook(hook: Node, position: number, value: Held): void {
    const [fn, origin] = [followConstants(hook), libraryExport(hook)]
    const { shape, wraps } = value
    if (isFunction(fn)) this.into(fn.params[position] ?? fn.params.find(({ type }) => type === 'RestElement'), value)
    else if (origin && this.isOwnModule(origin.source))
      this.#pass(hook, value, { kind: 'import', ...origin, position, shape, wraps, isOptional: true })
  }

  /** Whether a method that is named like the DOM's is the project's own. */
  #isOwnService(callee: Node): boolean {
    if (!isMember(callee) || OF_LISTS.has(propertyName(callee) ?? '')) return isFunction(initialiserOf(callee))
    const source = importOf(callee.object)?.source
    return source === undefined ? !!methodInSight(callee) : this.isOwnModule(source)
  }

  #isMemberInMarkup(name: t.Identifier): boolean {
    return this.markup.expressionOf(name)?.locals.has(name.name) === false && !isGloballyAllowed(name.name)
  }

  /** A function that calls its parameter hands the value to whatever its callers give it there. */
  #intoParameter(callee: Node, position: number | 'this', value: Held): boolean {
    const binding = bindingOf(callee)
    const fn = binding?.declaration
    if (binding?.kind !== 'param' || binding.isReassigned || (!isFunction(fn) && fn?.type !== 'ClassMethod'))
      return false
    const params = realParams(fn)
    const index = params.findIndex((param) => (param.type === 'AssignmentPattern' ? param.left : param) === binding.id)
    const param = params[index]
    if (!param) return false
    if (param.type === 'AssignmentPattern') followCallback(this, param.right, position, value)
    followFunction(this, fn, inside({ kind: 'callback', index, position }, value))
    return true
  }

  #argument(call: CallNode, index: number, node: Node, value: Held): void {
    const { subject, part, shape } = value
    const [name, effect] = [calleeName(call) ?? '', effectOf(call)]
    const callee = unwrap(call.callee)
    const owner = isMember(callee) ? unwrap(callee.object) : undefined
    if ((effect === 'harmless' && !this.#isOwnService(callee)) || followKept(this, call, index, value)) return
    if (isEarlierHandler(callee) && subject.kind === 'anyone' && part === 'proxy') return
    if (effect === 'passes-on' || (name === 'values' && isIdentifier(owner, 'Object') && shape === 'list'))
      return this.follow(call, value)
    if (effect === 'lists') {
      if (name === 'from' && call.arguments.length > 1) this.add(subject, escapeAt(start(node), 'handed-on', part))
      return this.follow(call, shaped(value, 'either'))
    }
    const tested = ownTestKey(call)
    if (tested) return this.#ownTest(tested, value)
    if (this.#intoCall(call, index, node, value)) return
    this.lose(node, value, effect === 'keeps' ? 'stored' : 'passed-to-package', effect !== 'keeps')
    if (effect === 'writes' && !index)
      this.add(subject, anyKeyAt(start(node), 'passed-to-package', { part, mode: 'write' }))
  }
}
