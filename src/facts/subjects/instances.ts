// The ways in which one file gets hold of the instances of other components, apart from its own template refs.
import type * as t from '@babel/types'
import {
  accessOn,
  calleeName,
  callTaking,
  closest,
  consumerOf,
  entryHolding,
  isCall,
  isFunction,
  isMember,
  keyName,
  parentOf,
  propertyName,
  start,
  stringValue,
  unwrap,
  type MemberNode,
  type Node,
} from '../../syntax/ast.js'
import { append } from '../../syntax/collections.js'
import { words } from '../../syntax/names.js'
import { constantName } from '../../syntax/patterns.js'
import { libraryExport } from '../../syntax/scopes.js'
import { followConstants } from '../../syntax/values.js'
import {
  escapeAt,
  keyOrDoubt,
  patternOf,
  readAt,
  wholeRead,
  type Access,
  type Effect,
  type Relation,
  type Shape,
  type Subject,
} from '../access.js'
import { MAKES_VNODE, ownTestKey } from '../callees.js'
import { flowsOf } from '../flow.js'
import type { InstanceFollower } from '../follow/follower.js'
import { held, underKey, type Held } from '../follow/held.js'
import { innerReadsOf } from '../inner-reads.js'
import { looseFunctionBehind } from '../loose-functions.js'
import { isCurrentInstance, isOwnInstance } from '../own-instance.js'
import type { Vocabulary } from '../words.js'
import { followHooksAt } from './hooks.js'
import { stepsTo } from './kin.js'
import { guessNameReads } from './name-reads.js'
import { readsOnOptions } from './options-objects.js'
import { isContextPattern, isFoundByName, lastName, makesInstance, relationOnVueObject } from './vue-objects.js'

const PROPERTIES = new Map<string, [Relation, Shape]>([
  ['$parent', ['ancestor', 'instance']],
  ['$root', ['root', 'instance']],
  ['$nuxt', ['root', 'instance']],
  ['$children', ['child', 'list']],
  ['__vue__', ['anyone', 'instance']],
  ['componentInstance', ['anyone', 'instance']],
  ['__vueParentComponent', ['anyone', 'internal']],
  ['_instance', ['root', 'internal']],
])
export const INSTANCE_WORDS = [...PROPERTIES.keys(), '$refs']

const HOLDS_VNODES = words('$slots $scopedSlots slots $vnode _vnode subTree')

type RefOwner = 'own-ref' | 'foreign-ref'

const refLookup = (name: string, node: Node): Effect => ({
  part: 'refs',
  mode: 'read',
  at: start(node),
  ...keyOrDoubt(name ? { exact: name } : undefined),
})

/** Vue only fills the `ref()` that a vnode is given. */
const isGivenAsRef = (node: Node): boolean =>
  keyName(entryHolding(node)) === 'ref' &&
  MAKES_VNODE.has(calleeName(callTaking(parentOf(entryHolding(node)) ?? node)) ?? '')

function isReturnedBySetup(node: Node): boolean {
  const isReturned = consumerOf(parentOf(entryHolding(node)) ?? node)?.type === 'ReturnStatement'
  return isReturned && keyName(entryHolding(closest(node, isFunction) ?? node)) === 'setup'
}

/** It needs all the words of the file, so it is only given nodes once the walk is over. */
export class InstanceCollector {
  readonly #untraced: Access[] = []
  readonly #callsRender: boolean

  constructor(
    readonly follower: InstanceFollower,
    readonly vocabulary: Vocabulary,
    calls: readonly Node[],
  ) {
    this.#callsRender = calls.some(
      (call) => isCall(call) && (libraryExport(call.callee)?.imported ?? calleeName(call)) === 'render',
    )
  }

  visit(node: Node): void {
    append(this.#untraced, guessNameReads(node, this.follower.path, this.vocabulary))
    followHooksAt(this.follower, node)
    if (isMember(node)) this.#member(node)
    else if (node.type === 'ObjectPattern') this.#pattern(node)
    else if (node.type === 'StringLiteral') this.#path(node.value, node)
    else if (makesInstance(node))
      this.follower.follow(node, held({ kind: isFoundByName(node) ? 'anyone' : 'rendered-here' }))
    else if (calleeName(node) === 'useSlots') this.#vnodes(node)
    else if (isCall(node) && (libraryExport(node.callee)?.imported ?? calleeName(node)) === 'useTemplateRef')
      this.refObject(node, this.#lookUp('own-ref', stringValue(node.arguments[0]) ?? '', node))
  }

  /** A name that a template reads on its own instance. */
  visitTemplateName(name: string, reference: Node): void {
    const [kind, shape] = PROPERTIES.get(name) ?? []
    if (kind) this.follower.follow(reference, held({ kind, steps: stepsTo(reference) }, shape))
    else if (name === '$refs') this.#refsTable(reference, 'own-ref')
    else if (HOLDS_VNODES.has(name)) this.#vnodes(reference)
  }

  /** Follows a `ref()` that Vue fills with an instance. */
  refObject(node: Node, subject: Subject): void {
    const value = held(subject, 'either')
    for (const flow of flowsOf(node)) {
      if (flow.kind === 'member' && propertyName(flow.member) === 'value') this.follower.follow(flow.member, value)
      else if (!isReturnedBySetup(flow.node) && !isGivenAsRef(flow.node)) this.follower.take(flow, value)
    }
  }

  /** The reads of `$data` and of options on objects that nothing leads to. One of a single entry counts even if something does. */
  takeUntraced(): Access[] {
    return this.#untraced.splice(0).filter((row) => patternOf(row) || !this.follower.traced.has(row.at))
  }

  #vnodes(node: Node): void {
    this.follower.follow(node, held({ kind: 'ancestor' }, 'vnode-of-owner'))
    this.follower.follow(node, held({ kind: 'anyone' }, 'vnode-of-child'))
  }

  #member(node: MemberNode): void {
    const name = constantName(node)
    if (name !== undefined) this.#property(name, unwrap(node.object), node)
  }

  #pattern(pattern: t.ObjectPattern): void {
    const parent = parentOf(pattern)
    const holder = (parent?.type === 'VariableDeclarator' && unwrap(parent.init)) || pattern
    for (const entry of pattern.properties) {
      const name = keyName(entry)
      if (name === undefined || entry.type !== 'ObjectProperty') continue
      // A nested pattern is not followed: standing for the value, it counts as a place that is not understood.
      this.follower.eachRead(entry, (read) => this.#property(name, holder, read))
    }
  }

  /** `value` gives the property `name` of `holder`. */
  #property(name: string, holder: Node, value: Node): void {
    const { follower, vocabulary } = this
    const mountsVnodes =
      name === 'component' && vocabulary.calls('createVNode', 'h') && this.#callsRender && !isOwnInstance(holder)
    const [kind, shape] =
      PROPERTIES.get(name) ??
      relationOnVueObject(name, holder, value) ??
      (mountsVnodes ? (['rendered-here', 'internal'] as const) : [])
    const isOfOwnOptions = (): boolean =>
      followConstants(holder).type === 'ThisExpression' && !looseFunctionBehind(holder)
    if ((name === '$refs' || (name === 'refs' && isCurrentInstance(holder))) && !isOfOwnOptions())
      follower.add({ kind: 'given' }, refLookup(propertyName(accessOn(value)) ?? '', value))
    if (kind) follower.follow(value, held({ kind, steps: stepsTo(value) }, shape))
    else if (
      HOLDS_VNODES.has(name) ||
      (name === 'children' && (/^(ctx|context)$/.test(lastName(holder)) || isContextPattern(holder)))
    )
      this.#vnodes(value)
    else if (name === '$refs') this.#refsTable(value, isOwnInstance(holder) ? 'own-ref' : 'foreign-ref')
    else if (
      name === 'refs' &&
      (isCurrentInstance(holder) || /^(ctx|context)$/.test(lastName(holder)) || isContextPattern(holder))
    )
      this.#refsTable(value, 'own-ref')
    else if (name === 'instances' && vocabulary.hasPart('matched'))
      follower.follow(value, held({ kind: 'route' }, 'list'))
    else if (
      (name === '$data' || name === '_data' || name === '$options') &&
      (!isOwnInstance(holder) || looseFunctionBehind(holder))
    )
      for (const read of innerReadsOf(name, value).filter(({ option }) => option !== 'name'))
        this.#addUntraced(read, lastName(holder))
    else if (['methods', 'computed', 'components', 'data'].includes(name) && lastName(holder) !== '$options')
      append(this.#untraced, readsOnOptions(name, holder, value, follower.path))
  }

  #addUntraced(read: Effect, owner?: string): void {
    this.#untraced.push({
      ...read,
      subject: { kind: 'untraced', owner },
      path: this.follower.path,
      doubt: 'guessed-by-name',
    })
  }

  /** Notes that a ref is looked up, and gives the subject of what it holds. */
  #lookUp(kind: RefOwner, name: string, node: Node): Subject {
    this.follower.add({ kind: kind === 'own-ref' ? 'own' : 'untraced' }, refLookup(name, node))
    return { kind, name }
  }

  #refsTable(table: Node, owner: RefOwner): void {
    const { follower } = this
    for (const flow of flowsOf(table)) {
      const { node } = flow
      if (
        flow.kind === 'shown' &&
        !follower.templates.some(({ template }) =>
          template.expressions.some(({ parsed }) => parsed?.scopes.free.has(flow.name)),
        )
      )
        continue
      const refNamed = (name = '', shape: Shape = 'either'): Held => held(this.#lookUp(owner, name, node), shape)
      const callee = flow.kind === 'argument' ? calleeName(flow.call) : undefined
      if (flow.kind === 'member') follower.follow(flow.member, refNamed(propertyName(flow.member)))
      else if (flow.kind === 'destructured' && flow.pattern.type === 'ObjectPattern') {
        for (const entry of flow.pattern.properties) {
          if (entry.type === 'RestElement') follower.add(refNamed().subject, escapeAt(start(entry), 'copied'))
          else follower.into(entry.value, refNamed(keyName(entry)))
        }
      } else if (flow.kind === 'argument' && callee === 'values') follower.follow(flow.call, refNamed('', 'list'))
      else if (flow.kind === 'argument' && ownTestKey(flow.call)) refNamed(stringValue(ownTestKey(flow.call)))
      else if (callee === 'keys' && owner === 'foreign-ref') refNamed()
      else if (flow.kind !== 'compared' && callee !== 'keys') follower.take(flow, underKey(undefined, refNamed()))
    }
  }

  /** A path such as `$parent.form.name`, as watchers take it. */
  #path(path: string, node: Node): void {
    if (!path.includes('.')) return
    const links = path.split('.')
    const at = start(node)
    const follow = (subject: Subject, [name, key]: string[]): void => {
      if (name) this.follower.add(subject, readAt(at, name))
      if (name === '$data') this.follower.add(subject, key ? readAt(at, key, 'data') : wholeRead(name, at))
    }
    for (const [index, link] of links.entries()) {
      const [kind, shape] = PROPERTIES.get(link) ?? []
      if (kind) follow({ kind }, links.slice(index + (shape === 'list' ? 2 : 1)))
      if (link !== '$refs') continue
      // The path is text that no edit follows, so the ref counts as read from outside.
      follow(this.#lookUp('foreign-ref', links[index + 1] ?? '', node), links.slice(index + 2))
      if (links[index + 2] === '$data') this.#addUntraced(wholeRead('$data', at))
    }
  }
}
