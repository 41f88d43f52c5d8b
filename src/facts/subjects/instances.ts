// The ways in which one file gets hold of the instances of other components, apart from its own template refs.
import type * as t from '@babel/types'
import {
  accessOn,
  calleeName,
  callOf,
  callTaking,
  consumerOf,
  entryHolding,
  isCall,
  isFunction,
  isIdentifier,
  isMember,
  isTested,
  keyName,
  parentOf,
  propertyName,
  start,
  stringValue,
  unwrap,
  type FunctionNode,
  type Maybe,
  type MemberNode,
  type Node,
} from '../../syntax/ast.js'
import { words } from '../../syntax/names.js'
import { bindingOf, libraryExport } from '../../syntax/scopes.js'
import { followConstants, isPrimitive } from '../../syntax/values.js'
import { innerReadsOf, type InnerRead } from '../inner-reads.js'
import { looseFunctionBehind } from '../loose-functions.js'
import { readsOnOptions } from './options-objects.js'
import { isCurrentInstance, isOwnInstance } from '../own-instance.js'
import { TrailFollower } from '../follow-instance.js'
import { emptyTrail, type Holding, type Trail } from '../access.js'
import {
  isContextPattern,
  isFoundByName,
  isMethodOfService,
  isRegisteredHook,
  lastName,
  makesInstance,
  wayOnVueObject,
  type Way,
} from './vue-objects.js'

export interface InstanceFacts {
  trails: Map<Way, Trail>
  /** What it does with `$refs.name` on its own instance. The empty name stands for any. */
  ownRefs: Map<string, Trail>
  /** Those of the names that it reads outside a component's options, where `this` may be any instance. */
  looseRefs: Set<string>
  /** What it does with `$refs.name` on other instances. */
  foreignRefs: Map<string, Trail>
  /** Reads of `$data` and `$options` on objects that no trail leads to, and all those of a single entry. */
  innerReads: InnerRead[]
}

const PROPERTIES = new Map<string, [Way, Holding]>([
  ['$parent', ['ancestor', 'instance']],
  ['$root', ['root', 'instance']],
  ['$nuxt', ['root', 'instance']],
  ['$children', ['anywhere', 'list']],
  ['__vue__', ['anywhere', 'instance']],
  ['componentInstance', ['anywhere', 'instance']],
  ['__vueParentComponent', ['anywhere', 'internal']],
  ['_instance', ['root', 'internal']],
])
export const INSTANCE_WORDS = [...PROPERTIES.keys(), '$refs']

const ERROR_HANDLERS = words('errorCaptured onErrorCaptured errorHandler warnHandler')
/** Whether `next` only gets what is written in place, and so no callback from elsewhere. */
const isCalledWithLiterals = (next: Maybe<Node>): boolean =>
  (bindingOf(next)?.references ?? []).every(
    (reference) =>
      !!callOf(reference)?.arguments.every(
        (argument) => isFunction(unwrap(argument)) || isPrimitive(argument) || argument.type === 'ObjectExpression',
      ),
  )

const isHandedOn = (parameter: Node): boolean =>
  !!bindingOf(parameter)?.references.some(
    (reference) => !accessOn(reference) && !isTested(reference) && consumerOf(reference)?.type !== 'VariableDeclarator',
  )

const entryOf = <Key>(trails: Map<Key, Trail>, key: Key): Trail => {
  const trail = trails.get(key) ?? emptyTrail()
  trails.set(key, trail)
  return trail
}

export class InstanceCollector {
  readonly facts: InstanceFacts = {
    trails: new Map(),
    ownRefs: new Map(),
    looseRefs: new Set(),
    foreignRefs: new Map(),
    innerReads: [],
  }

  constructor(
    readonly follower: TrailFollower,
    /** The file's text, which only ever makes more of its code count. */
    readonly text: string,
  ) {}

  visit(node: Node): void {
    if (isMember(node)) this.#member(node)
    else if (node.type === 'ObjectPattern') this.#pattern(node)
    else if (node.type === 'StringLiteral') this.#path(node.value, node)
    else if (isFunction(node)) this.#callback(node)
    else if (makesInstance(node))
      this.follower.follow(node, entryOf(this.facts.trails, isFoundByName(node) ? 'anywhere' : 'rendered'), 'instance')
    else if (isCall(node) && (libraryExport(node.callee)?.imported ?? calleeName(node)) === 'useTemplateRef')
      this.refObject(node, entryOf(this.facts.ownRefs, stringValue(node.arguments[0]) ?? ''))
  }

  /** A name that a template reads on its own instance. */
  visitTemplateName(name: string, reference: Node): void {
    const way = PROPERTIES.get(name)
    if (way) this.follower.follow(reference, entryOf(this.facts.trails, way[0]), way[1])
    else if (name === '$refs') this.#refsTable(reference, this.facts.ownRefs)
  }

  /** Follows a `ref()` that Vue fills with an instance. */
  refObject(node: Node, trail: Trail): void {
    const member = accessOn(node)
    const parent = consumerOf(node)
    const variable = parent?.type === 'VariableDeclarator' ? bindingOf(parent.id) : undefined
    const isReturned = consumerOf(parentOf(entryHolding(node)) ?? node)?.type === 'ReturnStatement'
    if (variable) for (const reference of variable.references) this.refObject(reference, trail)
    else if (propertyName(member) === 'value' && member) this.follower.follow(member, trail, 'either')
    else if (!isReturned || !this.#isInSetup(node)) this.follower.follow(node, trail, 'either')
  }

  finish(): InstanceFacts {
    const { traced } = this.follower
    return { ...this.facts, innerReads: this.facts.innerReads.filter(({ key, at }) => key || !traced.has(at)) }
  }

  #isInSetup(node: Node): boolean {
    let fn = parentOf(node)
    while (fn && !isFunction(fn)) fn = parentOf(fn)
    return !!fn && keyName(entryHolding(fn)) === 'setup'
  }

  #member(node: MemberNode): void {
    const name = propertyName(node)
    if (name !== undefined) this.#property(name, unwrap(node.object), node)
  }

  #pattern(pattern: t.ObjectPattern): void {
    const parent = parentOf(pattern)
    const holder = (parent?.type === 'VariableDeclarator' && unwrap(parent.init)) || pattern
    for (const entry of pattern.properties) {
      const name = keyName(entry)
      if (name === undefined || entry.type !== 'ObjectProperty') continue
      const references = bindingOf(entry.value)?.references
      // A nested pattern is not followed: standing for the value, it counts as a place that is not understood.
      for (const value of references ?? [entry]) this.#property(name, holder, value)
    }
  }

  /** `value` gives the property `name` of `holder`. */
  #property(name: string, holder: Node, value: Node): void {
    const { facts, follower } = this
    const mountsVnodes =
      name === 'component' &&
      /\b(createVNode|h)\(/.test(this.text) &&
      /\brender\(/.test(this.text) &&
      !isOwnInstance(holder)
    const way =
      PROPERTIES.get(name) ??
      wayOnVueObject(name, holder, value) ??
      (mountsVnodes ? (['rendered', 'internal'] as const) : undefined)
    const isOfOwnOptions = followConstants(holder).type === 'ThisExpression' && !looseFunctionBehind(holder)
    if ((name === '$refs' || (name === 'refs' && isCurrentInstance(holder))) && !isOfOwnOptions)
      facts.looseRefs.add(propertyName(accessOn(value)) ?? '')
    if (way) follower.follow(value, entryOf(facts.trails, way[0]), way[1])
    else if (name === '$refs') this.#refsTable(value, isOwnInstance(holder) ? facts.ownRefs : facts.foreignRefs)
    else if (
      name === 'refs' &&
      (isCurrentInstance(holder) || /^(ctx|context)$/.test(lastName(holder)) || isContextPattern(holder))
    )
      this.#refsTable(value, facts.ownRefs)
    else if (name === 'instances' && this.text.includes('matched'))
      follower.follow(value, entryOf(facts.trails, 'route'), 'list')
    else if (
      (name === '$data' || name === '_data' || name === '$options') &&
      (!isOwnInstance(holder) || looseFunctionBehind(holder))
    )
      facts.innerReads.push(
        ...innerReadsOf(name, value, follower.path).map((read) => ({ ...read, owner: lastName(holder) })),
      )
    else if (['methods', 'computed', 'components', 'data'].includes(name) && lastName(holder) !== '$options')
      facts.innerReads.push(...readsOnOptions(name, holder, value, follower.path))
  }

  #refsTable(node: Node, refs: Map<string, Trail>): void {
    const { follower } = this
    const member = accessOn(node)
    const parent = consumerOf(node)
    const target = parent?.type === 'VariableDeclarator' ? parent.id : undefined
    const variable = bindingOf(target)
    if (member) follower.follow(member, entryOf(refs, propertyName(member) ?? ''), 'either')
    else if (variable) for (const reference of variable.references) this.#refsTable(reference, refs)
    else if (target?.type === 'ObjectPattern') {
      for (const entry of target.properties) {
        if (entry.type === 'RestElement') entryOf(refs, '').isLost = true
        else follower.into(entry.value, entryOf(refs, keyName(entry) ?? ''), 'either')
      }
    } else if (calleeName(callTaking(node)) === 'values')
      follower.follow(consumerOf(node) ?? node, entryOf(refs, ''), 'list')
    else if (parent?.type !== 'BinaryExpression' && calleeName(callTaking(node)) !== 'keys') {
      const trail = entryOf(refs, '')
      follower.follow(node, trail, 'list')
      trail.isLost ||= parent?.type !== 'LogicalExpression'
    }
  }

  #path(path: string, node: Node): void {
    if (!path.includes('.')) return
    const links = path.split('.')
    for (const [index, link] of links.entries()) {
      const way = PROPERTIES.get(link)
      if (way)
        this.follower.followPath(
          links.slice(index + (way[1] === 'list' ? 2 : 1)),
          node,
          entryOf(this.facts.trails, way[0]),
        )
      if (link !== '$refs') continue
      // The path is text that no edit follows, so the ref counts as read from outside.
      const trail = entryOf(this.facts.foreignRefs, links[index + 1] ?? '')
      this.follower.followPath(links.slice(index + 2), node, trail)
      if (links[index + 2] === '$data')
        this.facts.innerReads.push({ part: '$data', path: this.follower.path, at: start(node) })
    }
  }

  /** Vue and its router hand an instance to these callbacks. */
  #callback(fn: FunctionNode): void {
    const parent = consumerOf(fn)
    const taker = calleeName(callTaking(fn))
    const name =
      parent?.type === 'AssignmentExpression' ? propertyName(parent.left) : (keyName(entryHolding(fn)) ?? taker)
    const [first, second] = fn.params
    const { trails } = this.facts
    // It gets Vue's own proxy.
    if (second && ERROR_HANDLERS.has(name ?? ''))
      this.follower.into(second, (entryOf(trails, 'anywhere').unexposed ??= emptyTrail()), 'instance')
    else if (first && taker === 'next') this.follower.into(first, entryOf(trails, 'route'), 'instance')
    else if (name === 'beforeRouteEnter' && !isCalledWithLiterals(fn.params[2]))
      Object.assign(entryOf(trails, 'rendered'), { isLost: true, readsAny: true, writesAny: true })
    else if (
      fn.params.length > 1 &&
      (isRegisteredHook(fn) || isIdentifier(second, 'binding')) &&
      !isMethodOfService(fn) &&
      fn.params.slice(1, 3).some(isHandedOn)
    )
      entryOf(trails, 'directive').isLost = true
  }
}
