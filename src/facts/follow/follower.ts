// Follows a value through one file, and hands each of its flows to the step for its shape.
import type * as t from '@babel/types'
import type { Doubt } from '../../findings/doubts.js'
import type { SourceFile } from '../../source/file.js'
import { start, type FunctionNode, type Maybe, type Node } from '../../syntax/ast.js'
import { getOrAdd } from '../../syntax/collections.js'
import { ownThisNodes, realParams, usesArguments } from '../../syntax/functions.js'
import { bindingOf } from '../../syntax/scopes.js'
import { isVnodeShape, type Access, type Effect, type NameHolder, type Onward, type Subject } from '../access.js'
import { flowsInto, flowsOf, LEAVES_SIGHT, type Flow } from '../flow.js'
import { intoCallee } from './calls.js'
import { takeDefinition } from './definitions.js'
import { guardOf } from './guards.js'
import { inList, lossOf, unwrappedRef, type Follower, type Held, type OwnCodeTest } from './held.js'
import { takeInMarkup } from './markup.js'
import { takeInstance } from './members.js'
import { TemplateFlows } from './template-flows.js'
import type { PlacedTemplate } from '../templates.js'
import { unwrapFlow } from './unwrapping.js'
import { takeVnode } from './vnodes.js'
import { followResult, followStore } from './wrapping.js'

/** Deeper than this, a value is given up. */
const MAX_WRAPS = 5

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
    else if (isVnodeShape(value.shape) && !wrap) takeVnode(this, flow, value)
    else if (flow.kind === 'returned') followResult(this, node, flow.fn, value)
    else if (flow.kind === 'stored') followStore(this, node, flow.target, value)
    else if (flow.kind === 'discarded') takeInMarkup(this, flow.statement, node, value)
    else if (flow.kind === 'other') this.lose(node, value, 'handed-on')
    else if (wrap) unwrapFlow(this, flow, wrap, value)
    else if (value.shape === 'definition') takeDefinition(this, flow, value)
    else takeInstance(this, flow, value)
  }

  intoCallee(callee: Node, position: number | 'this', node: Node, value: Held): boolean {
    return intoCallee(this, callee, position, node, value)
  }

  toReaders(name: string, node: Node, value: Held, doubt: Doubt, holder: NameHolder = 'component'): void {
    this.pass(node, value, { kind: 'name', name, doubt, holder, shape: value.shape, wraps: value.wraps })
  }

  pass(node: Node, { subject, part }: Held, onward: Onward): void {
    this.add(subject, { part, key: 'all', mode: 'pass', at: start(node), onward })
  }

  #seenFor({ subject, part, shape, wraps }: Held): Set<Node> {
    const key = [part, shape, ...[subject, ...wraps].flatMap(Object.values)].join(' ')
    return getOrAdd(this.#seen, key, () => new Set())
  }

  lose(node: Node, value: Held, doubt: Doubt, readsAny = false): void {
    this.add(value.subject, ...lossOf(start(node), value, doubt, readsAny))
  }

  addInner({ subject }: Held, reads: Effect[]): void {
    for (const { at } of reads) this.traced.add(at)
    this.add(subject, ...reads)
  }
}
