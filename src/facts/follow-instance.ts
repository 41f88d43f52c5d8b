// Follows a component's instance through the code that got hold of it.
import type * as t from '@babel/types'
import {
  calleeName,
  callOf,
  callTaking,
  closest,
  findEntry,
  findValue,
  isCall,
  isFunction,
  isIdentifier,
  isMember,
  isTested,
  isWriteTarget,
  keyName,
  parentOf,
  propertyName,
  rangeOf,
  start,
  stringValue,
  unwrap,
  wrapped,
  type CallNode,
  type FunctionNode,
  type Maybe,
  type MemberNode,
  type Node,
} from '../syntax/ast.js'
import { ownThisNodes, realParams, usesArguments } from '../syntax/functions.js'
import { hasReservedPrefix, words } from '../syntax/names.js'
import { keyPattern } from '../syntax/patterns.js'
import { bindingOf, initialiserOf, libraryExport } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import { innerReadsOf, optionReads, partReads, type InnerRead } from './inner-reads.js'
import { ownTestKey } from './names.js'
import { emptyTrail, type Holding, type Trail } from './access.js'

const KEEPS_ITEMS = words(
  'filter find findLast slice concat reverse sort at pop shift flat splice toSorted toReversed values',
)

const VISITS_ITEMS = words(
  'forEach map flatMap filter find findLast findIndex findLastIndex some every sort toSorted reduce reduceRight',
)

const PASSES_ON = words('unref toValue toRaw markRaw')

const ONLY_INSPECTS = words('isArray contains includes indexOf observe unobserve getComputedStyle Boolean')

/** Whether the function that is called is one of the project's, whose text counts once a trail is lost. */
export type OwnCodeTest = (source: string) => boolean

/** The function behind `this.name`, where the same object defines it. */
function ownMethod(callee: Node): Node | undefined {
  if (!isMember(callee) || unwrap(callee.object).type !== 'ThisExpression') return undefined
  const options = closest(callee, (up) => !!findEntry(up, 'methods'))
  return findValue(findValue(options, 'methods'), propertyName(callee) ?? '')
}

export class TrailFollower {
  /** The reads of `$data` and `$options` that belong to a trail. */
  readonly traced = new Set<number>()
  readonly #seen = new Map<Trail, Set<Node>>()

  constructor(
    readonly path: string,
    readonly isOwnModule: OwnCodeTest,
    /** The roots of the template's expressions whose value is handed on. */
    readonly handedOn: ReadonlySet<Node>,
  ) {}

  follow(node: Node, trail: Trail, holding: Holding): void {
    const seen = this.#seen.get(trail) ?? new Set()
    if (seen.has(node)) return
    this.#seen.set(trail, seen.add(node))
    const outer = wrapped(node)
    const parent = parentOf(outer)
    if (!parent || isTested(node) || isWriteTarget(node)) return
    if (isMember(parent)) return parent.object === outer ? this.#access(parent, trail, holding) : undefined
    if (isCall(parent)) return parent.callee === outer ? undefined : this.#argument(parent, outer, trail, holding)
    switch (parent.type) {
      case 'LogicalExpression':
      case 'ConditionalExpression':
      case 'AwaitExpression':
      case 'SequenceExpression':
        return this.follow(parent, trail, holding)
      case 'ArrayExpression':
        return holding === 'internal' ? this.#lose(trail, holding) : this.follow(parent, trail, 'either')
      case 'SpreadElement':
        if (parentOf(parent)?.type === 'ArrayExpression') return this.follow(parent, trail, holding)
        return this.#lose(trail, holding, true)
      case 'VariableDeclarator':
        return this.into(parent.id, trail, holding)
      case 'AssignmentExpression':
        this.into(unwrap(parent.left), trail, holding)
        return this.follow(parent, trail, holding)
      case 'ForOfStatement':
        return this.into(parent.left, trail, 'instance')
      case 'ExpressionStatement':
        return this.handedOn.has(parent) ? this.#lose(trail, holding) : undefined
      case 'BinaryExpression':
        if (parent.operator === 'in' && parent.right === outer) this.#key(parent.left, trail, false)
        return
      case 'UnaryExpression':
      case 'TSTypeQuery':
        return
      default:
        return this.#lose(
          trail,
          holding,
          parent.type === 'NewExpression' ||
            parent.type === 'ForInStatement' ||
            (parent.type === 'ObjectProperty' && !!callTaking(parentOf(parent) ?? parent)),
        )
    }
  }

  /** Follows what a pattern or a variable receives. */
  into(target: Maybe<Node>, trail: Trail, holding: Holding): void {
    if (!target) return
    const binding = bindingOf(target)
    if (binding) {
      if (parentOf(parentOf(binding.declaration))?.type === 'ExportNamedDeclaration') this.#lose(trail, holding)
      for (const reference of binding.references) this.follow(reference, trail, holding)
    } else if (target.type === 'VariableDeclaration') this.into(target.declarations[0]?.id, trail, holding)
    else if (target.type === 'AssignmentPattern') this.into(target.left, trail, holding)
    else if (target.type === 'RestElement') this.into(target.argument, trail, 'either')
    else if (target.type === 'ArrayPattern') for (const item of target.elements) this.into(item, trail, 'instance')
    else if (target.type === 'ObjectPattern') for (const entry of target.properties) this.#entry(entry, trail, holding)
    else this.#lose(trail, holding)
  }

  /** Follows an argument, or the `this`, into a function of this file. */
  intoFunction(fn: FunctionNode, position: number | 'this', trail: Trail, holding: Holding): void {
    if (position === 'this') return ownThisNodes(fn).forEach((self) => this.follow(self, trail, holding))
    const params = realParams(fn)
    if (usesArguments(fn) || params.slice(0, position).some(({ type }) => type === 'RestElement'))
      this.#lose(trail, holding, true)
    else this.into(params[position], trail, holding)
  }

  #lose(trail: Trail, holding: Holding, readsAny = false): void {
    const target = holding === 'internal' ? (trail.unexposed ??= emptyTrail()) : trail
    target.isLost = true
    target.readsAny ||= readsAny
  }

  #entry(entry: t.ObjectProperty | t.RestElement, trail: Trail, holding: Holding): void {
    const name = keyName(entry)
    if (name === undefined || entry.type === 'RestElement') return this.#lose(trail, holding, true)
    const references = bindingOf(entry.value)?.references
    if (holding === 'internal')
      return references ? references.forEach((id) => this.#internal(name, id, trail)) : this.#lose(trail, holding)
    trail.names.add(name)
    for (const node of references ?? [entry]) this.#record(trail, innerReadsOf(name, node, this.path))
  }

  #record(trail: Trail, reads: InnerRead[]): void {
    for (const { at } of reads) this.traced.add(at)
    trail.innerReads.push(...reads)
  }

  #key(key: Node, trail: Trail, isWrite: boolean): void {
    const pattern = keyPattern(key)
    if (pattern?.exact !== undefined) trail.names.add(pattern.exact)
    else if (pattern) trail.patterns.push(pattern)
    else trail.readsAny = true
    if (isWrite && pattern?.exact !== undefined) trail.writes.add(pattern.exact)
    else trail.writesAny ||= isWrite
  }

  /** A property of Vue 3's internal instance. Those that lead to another instance are found by their names. */
  #internal(name: string | undefined, node: Node, trail: Trail): void {
    if (name === 'proxy' || name === 'ctx' || name === 'setupState')
      this.follow(node, (trail.unexposed ??= emptyTrail()), 'instance')
    else if (name === 'exposed' || name === 'exposeProxy') this.follow(node, trail, 'instance')
    else if (name === 'parent' || name === 'root') this.follow(node, trail, 'internal')
    else if (name === 'data') this.#internalData(node, trail)
    else if (name === 'type') this.#record(trail, optionReads(node, this.path))
    else if (name === undefined) this.#lose(trail, 'internal')
  }

  #internalData(node: Node, trail: Trail): void {
    const reads = partReads('$data', node, this.path)
    const key = reads[0]?.key?.exact
    const spelledAt =
      key && isMember(node) && !node.computed && !hasReservedPrefix(key) ? rangeOf(node.property) : undefined
    if (key) (trail.unexposed ??= emptyTrail()).names.add(key)
    this.#record(
      trail,
      reads.map((read) => ({ ...read, spelledAt })),
    )
  }

  #access(member: MemberNode, trail: Trail, holding: Holding): void {
    const name = propertyName(member)
    const call = callOf(member)
    if (holding === 'internal') return this.#internal(name, member, trail)
    if (name === undefined) {
      const isNumber = member.property.type === 'NumericLiteral'
      if (holding === 'list' || isNumber) return this.follow(member, trail, 'instance')
      if (holding === 'instance' || call || isWriteTarget(member) || keyPattern(member.property))
        return this.#key(member.property, trail, isWriteTarget(member))
      trail.isIndexed = true
      return this.follow(member, trail, 'instance')
    }
    if (holding !== 'list') this.#property(name, member, trail)
    else if (name === 'default') this.follow(member, trail, 'instance')
    if (!call || holding === 'instance') return
    if (KEEPS_ITEMS.has(name)) this.follow(call, trail, 'either')
    if (!VISITS_ITEMS.has(name) || !call.arguments[0]) return
    const callback = unwrap(call.arguments[0])
    if (isFunction(callback))
      for (const param of realParams(callback).slice(0, name.startsWith('reduce') || name.endsWith('ort') ? 2 : 1))
        this.into(param, trail, 'either')
    else if (!isIdentifier(callback, 'Boolean')) trail.isLost = true
  }

  #property(name: string, member: MemberNode, trail: Trail): void {
    trail.names.add(name)
    if (isWriteTarget(member)) trail.writes.add(name)
    this.#record(trail, innerReadsOf(name, member, this.path))
    if (name === '$' || name === '_') this.follow(member, trail, 'internal')
    const call = callOf(member)
    if (call && name === 'hasOwnProperty' && call.arguments[0]) this.#key(call.arguments[0], trail, false)
    if (call && name === '$mount') this.follow(call, trail, 'instance')
    if (call && name === '$watch') this.#watched(call, (trail.unexposed ??= emptyTrail()))
    // These call back with the instance as `this`.
    for (const callback of ['$on', '$once', '$nextTick', '$watch'].includes(name) ? (call?.arguments ?? []) : []) {
      const fn = followConstants(callback)
      if (isFunction(fn) && fn.type !== 'ArrowFunctionExpression')
        this.intoFunction(fn, 'this', (trail.unexposed ??= emptyTrail()), 'instance')
    }
  }

  #watched({ arguments: [source] }: CallNode, trail: Trail): void {
    const path = stringValue(source)
    const getter = unwrap(source)
    if (path !== undefined) trail.names.add(path.split('.')[0] ?? '')
    else if (isFunction(getter)) this.into(realParams(getter)[0], trail, 'instance')
    else trail.readsAny = true
  }

  #argument(call: CallNode, argument: Node, trail: Trail, holding: Holding): void {
    const name = calleeName(call) ?? ''
    const callee = unwrap(call.callee)
    const owner = isMember(callee) ? unwrap(callee.object) : undefined
    const index = call.arguments.findIndex((candidate) => candidate === argument)
    if (PASSES_ON.has(name)) return this.follow(call, trail, holding)
    if ((name === 'from' && isIdentifier(owner, 'Array')) || name === 'concat') {
      trail.isLost ||= name === 'from' && call.arguments.length > 1
      return this.follow(call, trail, 'either')
    }
    if (name === 'values' && isIdentifier(owner, 'Object') && holding === 'list')
      return this.follow(call, trail, 'list')
    if (ONLY_INSPECTS.has(name) || isIdentifier(owner, 'console')) return
    const tested = ownTestKey(call)
    if (tested) return this.#key(tested, trail, false)
    const setsThis = !!owner && index === 0 && ['call', 'apply', 'bind'].includes(name)
    const [target, position] = setsThis ? [owner, 'this' as const] : [callee, index]
    const local = isFunction(target) ? target : (initialiserOf(target) ?? ownMethod(target))
    if (isFunction(local)) return this.intoFunction(local, position, trail, holding)
    const origin = libraryExport(target)
    if (origin && this.isOwnModule(origin.source))
      return void trail.calls.push({ ...origin, path: this.path, position, holding })
    // An event or a list only passes it on.
    this.#lose(trail, holding, !['$emit', 'emit', 'push', 'unshift'].includes(name))
    trail.writesAny ||= index === 0 && ['assign', 'merge', 'extend', 'defineProperty', 'set', '$set'].includes(name)
  }

  /** A path such as `$parent.form.name`, as watchers take it. */
  followPath(links: readonly string[], node: Node, trail: Trail): void {
    const [name, key] = links
    if (!name) return
    trail.names.add(name)
    if (name === '$data')
      trail.innerReads.push({ part: name, key: key ? { exact: key } : undefined, path: this.path, at: start(node) })
  }
}
