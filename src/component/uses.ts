import type * as t from '@babel/types'
import { ARRAY_CALLBACKS, BINDS_CALLBACKS, provenEffectOf, SETS_THIS } from '../facts/callees.js'
import { flowsOf, stepOf, type Flow } from '../facts/flow.js'
import { optionReads } from '../facts/inner-reads.js'
import { isOwnInstance } from '../facts/own-instance.js'
import { namesOf } from '../graph/name-index.js'
import { resolveString, resolveValue } from '../graph/values.js'
import type { SourceFile } from '../source/file.js'
import { STATEFUL_OPTIONS } from '../source/option-names.js'
import {
  accessOn,
  calleeName,
  callOf,
  closest,
  consumerOf,
  contains,
  end,
  entryHolding,
  findValue,
  isCall,
  isFunction,
  isMember,
  isWriteTarget,
  keyName,
  keysOf,
  parentOf,
  propertyName,
  rangeOf,
  some,
  start,
  stringValue,
  topStatement,
  unwrap,
  walk,
  wrapped,
  type CallNode,
  type FunctionNode,
  type Maybe,
  type MemberNode,
  type Node,
} from '../syntax/ast.js'
import { enclosingFunction, ownThisNodes, realParams, usesArguments } from '../syntax/functions.js'
import { words } from '../syntax/names.js'
import { bindingOf, patternNames, type Binding } from '../syntax/scopes.js'
import { isLiteral } from '../syntax/sharing.js'
import { statementRemoval } from '../syntax/statements.js'
import { followConstants, isPrimitive } from '../syntax/values.js'
import type { Project } from '../workspace/project.js'
import { asIndirect, fieldsDefinedBy } from './implied-uses.js'
import { looseMemberReads } from './loose-this.js'
import type { ThisUse, Timing } from './model.js'
import { Clock, earliest, latest } from './timing.js'

const MAX_DEPTH = 4

export interface ScanContext {
  project: Project
  file: SourceFile
  /** The functions that the instance has been followed into. */
  callers?: readonly Node[]
}

const optionOf = (name: string, node: Node): string | undefined =>
  name === '$options' ? optionReads(node)[0]?.option : undefined

const nestedOption = (entry: Node): string | undefined =>
  keysOf(entry.type === 'ObjectProperty' ? entry.value : undefined).find((key) => STATEFUL_OPTIONS.has(key))

const isUnconditionalIn = (fn: Node, node: Node): boolean =>
  closest(
    node,
    (up) => up === fn || isFunction(up) || /Logical|Conditional|Optional|If|Switch|For|While|Try/.test(up.type),
  ) === fn

/** Whether each name of a parameter can stand for its member, as it can unless it has a default or is kept for later. */
export function isPlainPattern(pattern: t.ObjectPattern): boolean {
  const fn = enclosingFunction(pattern) ?? pattern
  const clock = new Clock(fn)
  // The pattern makes a getter depend on each name, which may be all that tells it of a change in the module's state.
  const readsModule = some(fn, (node) => {
    const binding = bindingOf(node)
    return !!binding && !contains(fn, binding.id) && !callOf(node) && !isPrimitive(followConstants(node))
  })
  return pattern.properties.every((entry) => {
    const local = entry.type === 'ObjectProperty' ? bindingOf(entry.value) : undefined
    const isSureToBeRead = local?.references.some((reference) => !readsModule || isUnconditionalIn(fn, reference))
    return (
      !!isSureToBeRead &&
      !!local &&
      !local.isReassigned &&
      local.references.every((reference) => clock.timingOf(reference) === 'now')
    )
  })
}

/** On Vue 2 these give the instance back. */
const CHAINS = words('$on $once $off $mount')

/** Whether code takes the instance from the result of this call of one of its methods. */
function takesInstanceBack(name: string, call: CallNode): boolean {
  if (CHAINS.has(name)) return flowsOf(call).some((flow) => flow.kind === 'member')
  if (name !== '$nextTick' || call.arguments.length) return false
  const then = accessOn(call)
  const callback = then && propertyName(then) === 'then' ? unwrap(callOf(then)?.arguments[0]) : undefined
  const waiting = consumerOf(call)
  if (waiting?.type === 'AwaitExpression')
    return flowsOf(waiting).some(({ kind }) => ['member', 'argument', 'destructured', 'stored'].includes(kind))
  return isFunction(callback) && patternNames(callback.params[0]).some((id) => bindingOf(id)?.references.length)
}

/** Whether the code around hands `this.name` to others, who then call it with a `this` of their own. */
export function isHandedOn(read: Node): boolean {
  return flowsOf(read).some(
    (flow) =>
      flow.kind === 'stored' ||
      flow.kind === 'item' ||
      (flow.kind === 'argument' &&
        !(
          isMember(flow.call.callee) &&
          isOwnInstance(flow.call.callee.object) &&
          BINDS_CALLBACKS.has(calleeName(flow.call) ?? '')
        )),
  )
}

/** Finds each use of the instance in one function or expression. */
class Scanner {
  readonly uses: ThisUse[] = []
  readonly clock: Clock
  readonly #scanned = new Set<Node>()

  constructor(
    root: Node,
    readonly context: ScanContext,
  ) {
    this.clock = new Clock(root)
  }

  /** Reads code whose `this` is the instance. */
  code(root: Maybe<Node>): void {
    if (!root || this.#scanned.has(root)) return
    this.#scanned.add(root)
    for (const node of ownThisNodes(root)) this.instance(node)
  }

  /** Reads a parameter or variable that holds the instance. */
  variable(target: Maybe<Node>): void {
    if (!target) return
    const pattern = target.type === 'AssignmentPattern' ? target.left : target
    const binding = bindingOf(pattern)
    if (binding && !binding.isReassigned) return binding.references.forEach((reference) => this.instance(reference))
    if (pattern.type !== 'ObjectPattern' || pattern.properties.some((entry) => keyName(entry) === undefined))
      return void this.add('escape', pattern, pattern, { isImplied: true, timing: 'now', invoked: 'now' })
    if (!isPlainPattern(pattern)) return this.#entries(pattern, pattern)
    for (const entry of pattern.properties)
      for (const reference of bindingOf(entry.type === 'ObjectProperty' ? entry.value : entry)?.references ?? [])
        this.add('member', reference, reference, { name: keyName(entry) })
  }

  #entries(pattern: t.ObjectPattern, self: Node): void {
    for (const entry of pattern.properties) {
      const name = keyName(entry) ?? ''
      const reads = bindingOf(entry.type === 'ObjectProperty' ? entry.value : entry)?.references ?? []
      const option =
        name === '$options' ? (reads.flatMap((id) => optionReads(id))[0]?.option ?? nestedOption(entry)) : undefined
      this.add('member', entry, self, { name, pattern, option, isWrite: false, invoked: this.clock.timingOf(self) })
    }
  }

  /** Adds what nested functions may do with a `this` that nothing here gives them. */
  looseFunctions(root: Node): void {
    for (const { name, node, self } of looseMemberReads(root, this.#scanned))
      this.add('member', node, self, {
        name,
        option: optionOf(name, node),
        timing: 'later',
        invoked: 'later',
        isImplied: true,
        isIndirect: true,
      })
  }

  add(kind: ThisUse['kind'], node: Node, self: Node, more: Partial<ThisUse> = {}): ThisUse {
    const use: ThisUse = {
      kind,
      name: '',
      node,
      self,
      timing: this.clock.timingOf(node),
      invoked: this.clock.invocationOf(node),
      isWrite: isWriteTarget(node),
      ...more,
    }
    this.uses.push(use)
    return use
  }

  drop(self: Node, from: number, to: number, text = ''): void {
    this.add('dropped', self, self, { cleanup: { start: from, end: to, text } })
  }

  instance(self: Node): void {
    const step = stepOf(self)
    const parent = consumerOf(self)
    if (step?.kind === 'member') return this.#access(step.member, self)
    if (step?.kind === 'argument') return this.#argument(step.call, step.index, self)
    if (step?.kind === 'tested' || (step?.kind === 'compared' && step.operation.operator !== 'in'))
      return void this.add('identity', self, self)
    const tested =
      step?.kind === 'compared' && unwrap(step.operation.right) === self && stringValue(step.operation.left)
    if (tested) {
      this.add('identity', self, self)
      return void this.add('member', self, self, { name: tested, isImplied: true, isIndirect: true })
    }
    if (parent?.type === 'TSQualifiedName')
      return void this.add('member', parent, self, { name: parent.right.name, timing: 'later' })
    if (parent?.type === 'JSXMemberExpression') {
      this.add('identity', self, self)
      return void this.add('member', self, self, { name: parent.property.name, isImplied: true, isIndirect: true })
    }
    // An alias is rewritten away, so it is taken one step at a time.
    if (parent?.type === 'VariableDeclarator' && this.#declaration(parent, self)) return
    // An instance that is only stored is not read yet, unless the object around it is handed on.
    const isInLiteral = parent?.type === 'ObjectProperty' || parent?.type === 'ArrayExpression'
    const isStored = step?.kind === 'passage' && isMember(step.target)
    this.add('escape', self, self, {
      invoked:
        isStored && step.target
          ? this.#whenReadFrom(step.target, self)
          : isInLiteral
            ? earliest(this.clock.invocationOf(self), this.#whenOpened(self))
            : this.clock.timingOf(self),
    })
  }

  /** When the code looks into the list or the object that it has put the instance in. */
  #whenOpened(item: Node): Timing {
    const literal = parentOf(entryHolding(item) ?? wrapped(item))
    if (!isLiteral(literal) || !literal) return 'later'
    const whenAt = ({ kind, node }: Flow): Timing =>
      kind === 'item' || entryHolding(node)
        ? this.#whenOpened(node)
        : ['member', 'destructured', 'iterated', 'copied'].includes(kind)
          ? this.clock.timingOf(node)
          : 'later'
    return flowsOf(literal).map(whenAt).reduce(earliest, 'later')
  }

  /** When the code goes back to what it has stored the instance in. */
  #whenReadFrom(container: Node, self: Node): Timing {
    const nameOf = (node: Node): string | undefined =>
      node.type === 'Identifier'
        ? node.name
        : isMember(node) && this.#isInstance(node.object)
          ? `.${propertyName(node)}`
          : undefined
    let first = unwrap(container)
    while (isMember(first) && !this.#isInstance(first.object)) first = unwrap(first.object)
    let when: Timing = 'later'
    walk(this.clock.root, (node) => {
      if (start(node) > end(self) && nameOf(first) !== undefined && nameOf(node) === nameOf(first) && accessOn(node))
        when = earliest(when, this.clock.timingOf(node))
    })
    return latest(when, this.clock.timingOf(self))
  }

  #access(member: MemberNode, self: Node): void {
    const { project, file } = this.context
    const name = propertyName(member) ?? resolveString(project, file, member.property)
    if (name === undefined) return void this.add('dynamic', member, self)
    const key = name === '$data' || name === '_data' ? accessOn(member) : undefined
    const dataKey = propertyName(key)
    if (key && dataKey !== undefined) return void this.add('member', key, self, { name: dataKey, isViaData: true })
    this.add('member', member, self, { name, option: optionOf(name, member) })
    const parent = consumerOf(member)
    const call = callOf(member)
    if (call && takesInstanceBack(name, call))
      this.add('escape', call, self, {
        isImplied: true,
        isIndirect: true,
        invoked: name === '$nextTick' ? 'later' : this.clock.timingOf(call),
      })
    if (BINDS_CALLBACKS.has(name) && isCall(parent)) {
      for (const argument of parent.arguments.map((node) => unwrap(node)))
        this.#boundFunction(findValue(argument, 'handler') ?? argument)
      if (name === '$watch' && parent.arguments[0]) this.#watchedSource(unwrap(parent.arguments[0]))
    } else if (parent?.type === 'AssignmentExpression' && parent.left === wrapped(member))
      this.storedFunction(parent.right, name)
  }

  #watchedSource(source: Node): void {
    const path = stringValue(source)
    if (isFunction(source)) this.#getterParameter(realParams(source)[0])
    else
      this.add(path === undefined ? 'dynamic' : 'member', source, source, {
        name: path?.split('.')[0] ?? '',
        isImplied: true,
        invoked: 'later',
      })
  }

  /** The parameter stays, so what a pattern takes from it is read on the instance. */
  #getterParameter(param: Node | undefined): void {
    const from = this.uses.length
    this.variable(param)
    if (!bindingOf(param)) this.uses.push(...asIndirect(this.uses.splice(from)))
  }

  /** A function that is kept on the instance is called with it, also through a wrapper such as `debounce`, unless it is handed on. */
  storedFunction(value: Node, name: string | undefined): void {
    const node = unwrap(value)
    const isWrapper = isCall(node) && /debounce|throttle/i.test(calleeName(node) ?? '')
    const fn = isWrapper ? unwrap(node.arguments[0]) : node
    if (!isFunction(fn) || fn.type === 'ArrowFunctionExpression' || !ownThisNodes(fn).length) return
    const isGiven = (read: Node): boolean =>
      isMember(read) && propertyName(read) === name && isOwnInstance(read.object) && isHandedOn(read)
    if (!some(topStatement(fn), isGiven)) this.code(fn)
  }

  #boundFunction(node: Maybe<Node>): void {
    if (isFunction(node) && node.type !== 'ArrowFunctionExpression') this.code(node)
  }

  #declaration(declarator: t.VariableDeclarator, self: Node): boolean {
    const { id } = declarator
    if (id.type === 'ObjectPattern') {
      if (id.properties.some((entry) => keyName(entry) === undefined)) return false
      this.#entries(id, self)
      return true
    }
    const alias = bindingOf(id)
    const declaration = parentOf(declarator) as t.VariableDeclaration
    if (!alias || alias.isReassigned || parentOf(declaration)?.type !== 'BlockStatement') return false
    this.#dropDeclarator(alias, declaration, self)
    this.variable(id)
    return true
  }

  #dropDeclarator({ declaration: declarator }: Binding, statement: t.VariableDeclaration, self: Node): void {
    const index = statement.declarations.findIndex((candidate) => candidate === declarator)
    const [before, after] = [statement.declarations[index - 1], statement.declarations[index + 1]]
    if (after) return this.drop(self, start(declarator), start(after))
    if (before) return this.drop(self, end(before), end(declarator))
    const removal = statementRemoval(this.context.file.text, statement)
    this.drop(self, removal.start, removal.end, removal.text)
  }

  #argument(call: CallNode | t.NewExpression, index: number, self: Node): void {
    if (provenEffectOf(call) === 'harmless') return void this.add('identity', self, self)
    const outer = wrapped(self)
    const method = isMember(unwrap(call.callee)) ? (calleeName(call) ?? '') : ''
    const isThisArgument = (SETS_THIS.has(method) && index === 0) || (ARRAY_CALLBACKS.has(method) && index === 1)
    const target = !isThisArgument
      ? call.callee
      : index
        ? (call.arguments[0] ?? call.callee)
        : (unwrap(call.callee) as MemberNode).object
    const inner = unwrap(target)
    const isInline = isThisArgument && isFunction(inner)
    const isOwnMethod = isThisArgument && isMember(inner) && this.#isInstance(inner.object)
    if (isInline) this.#boundFunction(inner)
    if (isOwnMethod && !index)
      return void this.add('dropped', self, self, {
        name: propertyName(inner) ?? '',
        cleanup: { ...rangeOf(outer), text: 'null' },
      })
    if (isInline || isOwnMethod) {
      if (index) return this.drop(self, end(target), end(outer))
      return method === 'bind' && call.arguments.length === 1
        ? this.drop(self, end(target), end(call))
        : this.drop(self, start(outer), end(outer), 'null')
    }
    const when = method === 'bind' ? this.clock.invocationOf(call) : this.clock.timingOf(self)
    const known =
      (index ? undefined : fieldsDefinedBy(call)) ??
      usesInFunction(this.context, target, isThisArgument ? 'this' : index)
    if (!known)
      return void this.add('escape', self, self, {
        isThisArgument,
        invoked: this.#onlyLists(method) ? this.#whenReadFrom(call.callee, self) : when,
      })
    this.add('identity', self, self)
    for (const use of known)
      this.uses.push({ ...use, node: self, self, timing: latest(when, use.timing), invoked: latest(when, use.invoked) })
  }

  /** A method of arrays, unless the project has one of its own by that name. */
  #onlyLists(method: string): boolean {
    const { project, file } = this.context
    return (
      ['push', 'unshift', 'indexOf', 'includes'].includes(method) &&
      !namesOf({ project, pack: project.packageOf(file.path) }).find('function', method).length
    )
  }

  #isInstance(node: Node): boolean {
    const inner = unwrap(node)
    const declaration = bindingOf(inner)?.declaration
    return (
      inner.type === 'ThisExpression' ||
      (declaration?.type === 'VariableDeclarator' &&
        declaration.id.type === 'Identifier' &&
        unwrap(declaration.init)?.type === 'ThisExpression')
    )
  }
}

export interface ScanOptions {
  /** A parameter that holds the instance too. */
  parameter?: Maybe<Node>
  /** Values that end up on the instance, so that functions among them get it as `this`. */
  stored?: readonly Node[]
}

export function scanUses(context: ScanContext, root: Node, { parameter, stored = [] }: ScanOptions = {}): ThisUse[] {
  const scanner = new Scanner(root, context)
  if (root.type !== 'ArrowFunctionExpression') scanner.code(root)
  scanner.variable(parameter)
  for (const value of stored) scanner.storedFunction(value, keyName(entryHolding(value)))
  scanner.looseFunctions(root)
  return scanner.uses.sort((a, b) => start(a.node) - start(b.node))
}

/** The uses of an instance that code got without `this`, as from `getCurrentInstance().proxy`. */
export function scanInstance(context: ScanContext, root: Node, instance: Node): ThisUse[] {
  const scanner = new Scanner(root, context)
  scanner.instance(instance)
  return scanner.uses
}

/** What a function defined elsewhere does with the instance. Gives nothing if the function cannot be found. */
export function usesInFunction(
  { project, file, callers = [] }: ScanContext,
  expression: Node,
  position: 'this' | number,
): ThisUse[] | undefined {
  const value = callers.length < MAX_DEPTH ? resolveValue(project, file, expression) : undefined
  if (!value || !isFunction(value.node)) return undefined
  const fn: FunctionNode = value.node
  // A function that calls itself adds nothing new.
  if (callers.includes(fn)) return []
  const scanner = new Scanner(fn, { project, file: value.file, callers: [...callers, fn] })
  if (position !== 'this') {
    const params = realParams(fn)
    if (!params[position] || params.slice(0, position + 1).some(({ type }) => type === 'RestElement')) return undefined
    scanner.variable(params[position])
  } else if (fn.type !== 'ArrowFunctionExpression') scanner.code(fn)
  if (position === 'this') scanner.looseFunctions(fn)
  return usesArguments(fn) && position !== 'this' ? undefined : asIndirect(scanner.uses)
}
