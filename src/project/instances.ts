// The ways in which one file gets hold of the instances of other components, apart from its own template refs.
import type * as t from '@babel/types'
import {
  accessOn,
  calleeName,
  callOf,
  callTaking,
  closest,
  consumerOf,
  entryHolding,
  isCall,
  isFunction,
  isIdentifier,
  isMember,
  isTested,
  isWriteTarget,
  keyName,
  parentOf,
  propertyName,
  some,
  start,
  stringValue,
  unwrap,
  type FunctionNode,
  type Maybe,
  type MemberNode,
  type Node,
} from '../syntax/ast.js'
import { words } from '../syntax/names.js'
import { bindingOf, libraryExport } from '../syntax/scopes.js'
import { followConstants, isPrimitive } from '../syntax/values.js'
import { parameterBehind } from './arguments.js'
import { innerReadsOf, partReads, type InnerRead } from './inner-reads.js'
import { looseFunctionBehind } from './loose-functions.js'
import { isCurrentInstance, isOwnInstance } from './own-instance.js'
import { emptyTrail, type Holding, type Trail, type TrailFollower } from './trail.js'

/**
 * Whose instance it is: an ancestor's, the root's, that of a component that uses a directive, a route's,
 * that of a component that this file renders, or anyone's.
 */
export type Way = 'ancestor' | 'root' | 'directive' | 'route' | 'rendered' | 'anywhere'

export interface InstanceFacts {
  trails: Map<Way, Trail>
  /** What it does with `$refs.name` on its own instance. The empty name stands for any. */
  ownRefs: Map<string, Trail>
  /** The same, on other instances. */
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

const DIRECTIVE_HOOKS = words(
  'bind inserted update componentUpdated unbind created beforeMount mounted beforeUpdate updated beforeUnmount unmounted',
)
const ERROR_HANDLERS = words('errorCaptured onErrorCaptured errorHandler warnHandler')
const INTERNAL_KEYS = words('proxy exposed exposeProxy setupState ctx subTree')
const MAKES_VNODE = words('h createVNode cloneVNode')
const OPTIONS_NAMES = /(^|[a-z])(opt(ion)?s|comp(onent)?|ctor|type|mixin|def(inition)?)$/i

/** The last name in an expression: `vnode` for both `vnode` and `this.$vnode`. */
const lastName = (node: Node): string => (node.type === 'Identifier' ? node.name : (propertyName(node) ?? ''))

/** Whether the function is given as a directive, or as one of its hooks. */
function isRegisteredHook(hook: FunctionNode): boolean {
  const holder = hook.type === 'FunctionDeclaration' ? hook : consumerOf(hook)
  const id = holder?.type === 'FunctionDeclaration' || holder?.type === 'VariableDeclarator' ? holder.id : undefined
  return [hook, ...(bindingOf(id)?.references ?? [])].some(
    (node) =>
      DIRECTIVE_HOOKS.has(keyName(entryHolding(node)) ?? '') ||
      calleeName(callTaking(node)) === 'directive' ||
      keyName(entryHolding(parentOf(entryHolding(node)) ?? node)) === 'directives',
  )
}

function isDirectiveHook(hook: FunctionNode): boolean {
  const [element] = hook.params
  return (
    (element?.type === 'Identifier' && /^_?\$?(el|elem|element|node|target)?$/.test(element.name)) ||
    isRegisteredHook(hook)
  )
}

function isDirectiveArgument(parameter: Maybe<Node>, position: number): boolean {
  const hook = parentOf(parameter)
  return isFunction(hook) && hook.params[position] === parameter && isDirectiveHook(hook)
}

/** Some properties only give an instance on the objects that Vue makes. `holder` is that object, or a pattern for it. */
function wayOnVueObject(name: string, holder: Node, value: Node): [Way, Holding] | undefined {
  const parameter = bindingOf(holder)?.id ?? holder
  const isVnode = /v_?node|subtree/i.test(lastName(holder))
  const next = propertyName(accessOn(value)) ?? ''
  const isUsedAsInstance = next[0] === '$'
  switch (name) {
    case 'context':
      if (isDirectiveArgument(parameter, 2) || (isVnode && lastName(holder)[0] !== '$'))
        return ['directive', 'instance']
      return isVnode ? ['ancestor', 'instance'] : undefined
    case 'instance':
      return isDirectiveArgument(parameter, 1) || /binding/i.test(lastName(holder))
        ? ['directive', 'instance']
        : undefined
    case 'child':
      return isVnode ? ['anywhere', 'instance'] : undefined
    case 'ctx':
      return isVnode || isDirectiveArgument(parameter, 2) ? ['ancestor', 'internal'] : undefined
    case 'component': {
      const made = followConstants(holder)
      if (MAKES_VNODE.has(calleeName(made) ?? '') || made.type === 'JSXElement')
        return [isFoundByName(made) ? 'anywhere' : 'rendered', 'internal']
      return isVnode || INTERNAL_KEYS.has(next) || isDirectiveArgument(parameter, 2)
        ? ['anywhere', 'internal']
        : undefined
    }
    case 'parent':
    case 'root': {
      const way = name === 'root' ? 'root' : 'ancestor'
      if (isCurrentInstance(holder) || propertyName(holder) === '$' || INTERNAL_KEYS.has(next)) return [way, 'internal']
      // The context of a functional component, and of setup on Vue 2.6.
      return isUsedAsInstance || /^(ctx|context|\$options)$/.test(lastName(holder)) || isContextPattern(holder)
        ? [way, 'instance']
        : undefined
    }
    default:
      return undefined
  }
}

function isContextPattern(pattern: Node): boolean {
  const fn = parentOf(pattern)
  return isFunction(fn) && fn.params[1] === pattern && ['render', 'setup'].includes(keyName(entryHolding(fn)) ?? '')
}

/** Whether what is rendered or constructed is looked up among the registered components. */
function isFoundByName(node: Node): boolean {
  const target = node.type === 'NewExpression' ? node.callee : isCall(node) ? node.arguments[0] : undefined
  return !!target && /^(component|resolve\w*Component)$/.test(calleeName(followConstants(target)) ?? '')
}

/** `new Constructor()` and `createApp().mount()`. */
function makesInstance(node: Node): boolean {
  if (node.type === 'NewExpression')
    return ['extend', 'component'].includes(calleeName(followConstants(node.callee)) ?? '')
  return isCall(node) && isMember(node.callee) && calleeName(node) === 'mount'
}

/** `x.data ? x.data() : {}` and `x.data?.()`: an option may be missing, and a method is not. */
function isGuarded(callee: Node): boolean {
  const branch = closest(
    callee,
    ({ type }) => type === 'ConditionalExpression' || type === 'LogicalExpression' || type === 'IfStatement',
  )
  return (
    callOf(callee)?.optional === true ||
    (!!branch && some(branch, (node) => propertyName(node) === 'data' && !callOf(node)))
  )
}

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
  readonly facts: InstanceFacts = { trails: new Map(), ownRefs: new Map(), foreignRefs: new Map(), innerReads: [] }

  constructor(
    readonly follower: TrailFollower,
    /** The file's text, which only ever makes more of its code count. */
    readonly text: string,
  ) {}

  visit(node: Node): void {
    if (isMember(node)) this.#member(node)
    else if (node.type === 'ObjectPattern') this.#pattern(node)
    else if (node.type === 'StringLiteral') this.#path(node.value.split('.'), node)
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
      this.#optionOf(name, holder, value)
  }

  /** `component.methods`, where `component` is not an import that the links account for. */
  #optionOf(name: string, holder: Node, value: Node): void {
    const made = followConstants(holder)
    const isMadeHere = made.type === 'ObjectExpression' || calleeName(made) === 'assign'
    if (bindingOf(holder)?.kind === 'import' || isOwnInstance(holder) || isMadeHere || isWriteTarget(value)) return
    const isOfVnode =
      isMember(made) &&
      (lastName(made) === 'type' ||
        (lastName(made) === 'options' && /ctor|constructor/i.test(lastName(unwrap(made.object)))))
    const isOptions = isOfVnode || OPTIONS_NAMES.test(lastName(holder))
    const parent = consumerOf(value)
    const member = accessOn(value)
    // `data` is a common name, so it has to be used as the function that the option is.
    const isRun =
      ['call', 'apply'].includes(propertyName(member) ?? '') ||
      (callOf(value)?.arguments.length === 0 && (isOptions || isGuarded(value)))
    if (name === 'data' && !isRun) return
    const isTable =
      name === 'data' ||
      parent?.type === 'SpreadElement' ||
      (!!member?.computed && !!callOf(member)) ||
      (parent?.type === 'BinaryExpression' && parent.operator === 'in')
    const reads = partReads(name, value, this.follower.path).filter(({ key }) => isOptions || isTable || key?.exact)
    this.facts.innerReads.push(
      ...reads.map((read) => ({
        ...read,
        owner: isOfVnode ? ON_VNODE : ON_OPTIONS,
        parameter: parameterBehind(holder),
      })),
    )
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

  #path(links: string[], node: Node): void {
    for (const [index, link] of links.length > 1 ? links.entries() : []) {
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
      fn.params.slice(1, 3).some(isHandedOn)
    )
      entryOf(trails, 'directive').isLost = true
  }
}

/** The owner of a read that is made on an options object, and not through an instance. */
export const ON_OPTIONS = '#options'
/** The same, where the options are those of a vnode or a constructor, and so of any component. */
export const ON_VNODE = '#vnode'
