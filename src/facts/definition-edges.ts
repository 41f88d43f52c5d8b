import type * as t from '@babel/types'
import { STATEFUL_OPTIONS } from '../source/option-names.js'
import {
  accessOn,
  calleeName,
  callOf,
  callTaking,
  consumerOf,
  entryHolding,
  findEntry,
  isFunction,
  isIdentifier,
  isMember,
  isWriteTarget,
  keyName,
  keysOf,
  parentOf,
  propertyName,
  start,
  stringValue,
  unwrap,
  type CallNode,
  type FunctionNode,
  type Maybe,
  type MemberNode,
  type Node,
} from '../syntax/ast.js'
import { gather } from '../syntax/collections.js'
import { factoryBody } from '../syntax/factories.js'
import { enclosingFunction, realParams } from '../syntax/functions.js'
import { words } from '../syntax/names.js'
import { refTo, type NodeRef } from '../syntax/node-ref.js'
import { bindingOf, importOf, initialiserOf, type ImportedName } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import { ARRAY_CALLBACKS, KEEPS_ITEMS, MAKES_VNODE, TAKES_TWO_ITEMS } from './callees.js'
import { dropsRoot } from './applications.js'
import { directiveNameOf } from './directives.js'
import { flowsInto, flowsOf, type Flow } from './flow.js'
import { mayPassState } from './subjects/builders.js'
import type { RefSite } from './subjects/ref-sites.js'

/** One thing that code does with a component's options object. */
export interface DefinitionEdge {
  /**
   * `extended` builds on it from a function that is given it. `inspected` only looks at it, and `rendered` makes a vnode of it.
   * `shown` is the value of an `is`. `passed` is an argument of an imported function, and `other` is anything that is not understood.
   */
  kind:
    | 'registered'
    | 'route'
    | 'mixin'
    | 'global-mixin'
    | 'extended'
    | 'options'
    | 'inspected'
    | 'constructed'
    | 'rendered'
    | 'shown'
    | 'export'
    | 'ref'
    | 'import'
    | 'passed'
    | 'other'
  at: number
  /** The registered name, the option that is read, the exported name, or the key under which it is stored. */
  name?: string
  /** For `options`: the entry that is read, as in `Component.methods.save`. */
  member?: string
  site?: RefSite
  /** For `mixin`: it is only spread into a literal, which may be any object. */
  isSpread?: boolean
  /** It may add or replace a key of the object. */
  isWrite?: boolean
  /** For `export`: a `.vue` file takes it with `<script src>`. */
  isScriptSource?: boolean
  /** For `registered`: every template may use it. */
  isGlobal?: boolean
  /** For `constructed`: the constructor may be given state, and it runs when the module loads. */
  hasState?: boolean
  isAtLoad?: boolean
  /** For `constructed`: it is the root of an application, and nobody keeps what `mount()` gives. */
  isOnlyMounted?: boolean
  /** For `constructed`: it becomes a custom element. */
  isElement?: boolean
  /** For `route`: the record has a parent or children, or several views. */
  isNested?: boolean
  /** The function that gets it, alone or inside a literal. `unknown` is one that the file does not name. */
  receiver?: ImportedName | 'unknown'
  /** The directive that it is registered as. */
  directive?: string
  /** For `passed`: which argument it is. */
  position?: number
  /** For `other`: the expression that gives it where it goes out of sight. */
  node?: NodeRef
}

/** The name of an edge that only a type makes. */
export const AS_TYPE = '#type'

const CONSTRUCTORS = words('extend Vue createApp createSSRApp defineCustomElement defineSSRCustomElement')
const MERGERS = words('assign merge cloneDeep clone mergeOptions defaultsDeep')
const PASS_THROUGH = words('defineAsyncComponent markRaw toNative interopDefault defineComponent freeze')

const isRootWithoutLogic = (object: Node): boolean =>
  CONSTRUCTORS.has(calleeName(callTaking(object)) ?? '') &&
  calleeName(callTaking(object)) !== 'extend' &&
  !keysOf(object).some((key) => STATEFUL_OPTIONS.has(key) || key === 'setup')

const isNestedRoute = (record: Node): boolean =>
  !!findEntry(record, 'children') ||
  !!findEntry(record, 'alias') ||
  keyName(entryHolding(consumerOf(record) ?? record)) === 'children'

/** Whether the object is in a variable that only serves as the `components` of options. */
function isSharedTable(object: Node): boolean {
  const flows = consumerOf(object)?.type === 'VariableDeclarator' ? flowsOf(object) : []
  const isTable = (flow: Flow): boolean =>
    flow.kind === 'stored' && keyName(flow.target) === 'components' && !findEntry(parentOf(flow.target), 'path')
  return flows.length > 0 && flows.every(isTable)
}

/** The literal that an object is spread into, also under a condition, or else the object itself. */
function spreadTarget(object: Node): Node {
  const [flow, another] = consumerOf(object)?.type === 'VariableDeclarator' ? [] : flowsOf(object)
  const target = flow?.kind === 'copied' && !another ? parentOf(consumerOf(flow.node)) : undefined
  return target?.type === 'ObjectExpression' ? spreadTarget(target) : object
}

function edgeInOption(node: Node, at: number): DefinitionEdge | undefined {
  const parent = consumerOf(node)
  if (parent?.type === 'ArrayExpression' && keyName(entryHolding(parent)) === 'mixins') return { kind: 'mixin', at }
  // `new Vue({ router, ...App })` copies a `setup` like any other option.
  const around = parent?.type === 'SpreadElement' ? parentOf(parent) : undefined
  if (around && isRootWithoutLogic(around)) return { kind: 'constructed', at }
  if (parent?.type === 'SpreadElement' || parent?.type === 'ClassDeclaration')
    return { kind: 'mixin', at, isSpread: !!around }
  const entry = entryHolding(node)
  const object = parentOf(entry)
  if (!entry || !object) return undefined
  const key = keyName(entry)
  if (key === 'extends') return { kind: 'mixin', at }
  if (key === 'component' && findEntry(object, 'path')) return { kind: 'route', at, isNested: isNestedRoute(object) }
  const table = entryHolding(spreadTarget(object))
  if (keyName(table) !== 'components') return isSharedTable(object) ? { kind: 'registered', at, name: key } : undefined
  return findEntry(parentOf(table), 'path')
    ? { kind: 'route', at, isNested: true }
    : { kind: 'registered', at, name: key }
}

/** A list of components stands for each of them. */
function edgesOfListMethod(name: string, call: CallNode, at: number, seen: Set<Node>): DefinitionEdge[] {
  const callback = ARRAY_CALLBACKS.has(name) || TAKES_TWO_ITEMS.has(name) ? call.arguments[0] : undefined
  const fn = callback && followConstants(callback)
  const positions = TAKES_TWO_ITEMS.has(name) ? [0, 1] : [0]
  const inCallback = positions.flatMap((position) =>
    isFunction(fn) && position >= realParams(fn).length
      ? []
      : (isFunction(fn) && edgesOfParameter(fn, position, seen)) || [{ kind: 'other' as const, at }],
  )
  return [...(callback ? inCallback : []), ...(KEEPS_ITEMS.has(name) ? edgesOf(call, seen) : [])]
}

function edgesOfAccess(member: MemberNode, at: number, seen: Set<Node>): DefinitionEdge[] {
  const name = propertyName(member)
  if (name === undefined) return [{ kind: 'other', at, isWrite: isWriteTarget(member) }]
  if (name === 'extend') return [{ kind: 'mixin', at }]
  if (name === 'default' || name === 'options') return edgesOf(member, seen)
  const call = callOf(member)
  if (call && (ARRAY_CALLBACKS.has(name) || KEEPS_ITEMS.has(name) || TAKES_TWO_ITEMS.has(name)))
    return edgesOfListMethod(name, call, at, seen)
  const isLogic = STATEFUL_OPTIONS.has(name) || name === 'render' || name === 'filters'
  return [
    {
      kind: isLogic ? 'options' : 'inspected',
      at,
      name,
      member: propertyName(accessOn(member)),
      isWrite: isWriteTarget(member),
    },
  ]
}

/** What a function does with one of its arguments. Gives nothing where that cannot be followed. */
export function edgesOfParameter(
  fn: FunctionNode,
  position: number,
  seen = new Set<Node>(),
): DefinitionEdge[] | undefined {
  const params = realParams(fn).slice(0, position + 1)
  const param = params[position]
  const binding = bindingOf(param?.type === 'AssignmentPattern' ? param.left : param)
  if (!binding || params.some(({ type }) => type === 'RestElement')) return undefined
  return edgesOfVariable(binding.id, seen).map((edge) => (edge.kind === 'mixin' ? { ...edge, kind: 'extended' } : edge))
}

function receiverOf({ callee }: CallNode | t.NewExpression): DefinitionEdge['receiver'] {
  const target = unwrap(callee)
  const isOwn =
    isFunction(initialiserOf(target)) ||
    (isMember(target) && unwrap(target.object).type === 'ThisExpression' && propertyName(target)?.[0] !== '$')
  return isOwn ? undefined : (importOf(isMember(target) ? target.object : target) ?? 'unknown')
}

function edgesAsArgument(
  { call, index: position, node }: Flow & { kind: 'argument' },
  seen: Set<Node>,
): DefinitionEdge[] {
  const at = start(node)
  const callee = calleeName(call) ?? ''
  const isMethod = isMember(unwrap(call.callee))

  const local = initialiserOf(unwrap(call.callee))
  if (isFunction(local)) return edgesOfParameter(local, position, seen) ?? [{ kind: 'other', at }]
  if (callee === 'mixin' && isMethod) return [{ kind: 'global-mixin', at }]
  if (callee === 'mixins' || callee === 'Mixins') return [{ kind: 'mixin', at }]
  if (callee === 'component' && isMethod)
    return [{ kind: 'registered', at, name: stringValue(call.arguments[0]), isGlobal: true }]
  if (MAKES_VNODE.has(callee) && !position) return [{ kind: 'rendered', at }]
  if (PASS_THROUGH.has(callee)) return edgesOf(call, seen)
  if (MERGERS.has(callee))
    return [{ kind: callee === 'assign' && !position ? 'other' : 'options', at, isWrite: !position }]
  if (callee === 'extend') return [{ kind: 'constructed', at }, ...edgesOf(call, seen)]
  if (CONSTRUCTORS.has(callee))
    return [
      {
        kind: 'constructed',
        at,
        isAtLoad: !enclosingFunction(call),
        isElement: callee.endsWith('CustomElement'),
        isOnlyMounted: callee.endsWith('App') && call.arguments.length === 1 && dropsRoot(call),
      },
    ]
  const origin = isMethod ? undefined : importOf(call.callee)
  return [{ kind: origin ? 'passed' : 'other', at, receiver: receiverOf(call), position }]
}

/** A value that is put into a literal goes where the literal goes. */
function storedEdge(node: Node, at: number): DefinitionEdge {
  let holder = node
  for (
    let next = consumerOf(holder);
    next && /^(ObjectProperty|ObjectExpression|ArrayExpression)$/.test(next.type);
    next = consumerOf(holder)
  )
    holder = next
  const call = callTaking(holder)
  return { kind: 'other', at, node: refTo(node), name: keyName(entryHolding(node)), receiver: call && receiverOf(call) }
}

/** The name under which `module.exports = x` or `exports.name = x` exports. */
function commonJsName(target: Node): string | undefined {
  if (!isMember(target)) return undefined
  if (isIdentifier(target.object, 'module')) return propertyName(target) === 'exports' ? 'default' : undefined
  return isIdentifier(target.object, 'exports') || commonJsName(target.object) === 'default'
    ? propertyName(target)
    : undefined
}

/** For a function that picks one of several components, where all its callers only register what it gives. */
function registrationsOfResult(fn: Maybe<Node>, seen: Set<Node>): DefinitionEdge[] | undefined {
  if (fn?.type !== 'FunctionDeclaration' || fn.async || fn.generator) return undefined
  const edges = edgesOfFunction(fn, new Set(seen))
  return edges.length && edges.every(({ kind }) => kind === 'registered') ? edges : undefined
}

function edgesOfFlow(flow: Flow, seen: Set<Node>): DefinitionEdge[] {
  const { node } = flow
  const [at, parent] = [start(node), consumerOf(node)]
  const inOption = flow.kind !== 'exported' && edgeInOption(node, at)
  if (inOption) return [inOption]
  const directive = directiveNameOf(node)
  if (directive !== undefined) return [{ kind: 'other', at, directive }]
  switch (flow.kind) {
    case 'member':
      return edgesOfAccess(flow.member, at, seen)
    case 'argument':
      return edgesAsArgument(flow, seen)
    case 'called': {
      const { call } = flow
      // A factory's result stands for the factory.
      if (call.type !== 'NewExpression') return edgesOf(call, seen)
      return [
        { kind: 'constructed', at, hasState: mayPassState(call.arguments[0]), isAtLoad: !enclosingFunction(call) },
      ]
    }
    case 'item':
      return edgesOf(flow.list, seen)
    case 'returned': {
      const { fn } = flow
      const then = fn && callTaking(fn)
      if (then && calleeName(then) === 'then') return edgesOf(then, seen)
      const isFactory = isFunction(fn) && (fn === parent || (factoryBody(fn) && fn.type !== 'ObjectMethod'))
      if (isFactory) return edgesOfFunction(fn, seen)
      return registrationsOfResult(fn, seen) ?? [{ kind: 'other', at, node: refTo(node) }]
    }
    case 'exported':
      return [{ kind: 'export', at, name: flow.name }]
    case 'stored': {
      const name = commonJsName(flow.target)
      return [name === undefined ? storedEdge(node, at) : { kind: 'export', at, name }]
    }
    case 'destructured': {
      const names =
        flow.pattern.type === 'ObjectPattern' ? flow.pattern.properties.map((entry) => keyName(entry) ?? 'data') : []
      const read = names.filter((name) => STATEFUL_OPTIONS.has(name))
      const component =
        flow.pattern.type === 'ObjectPattern'
          ? flow.pattern.properties.find((entry) => keyName(entry) === 'default')
          : undefined
      if (component?.type === 'ObjectProperty' && names.length === 1 && bindingOf(component.value))
        return edgesOfVariable(component.value, seen)
      return [{ kind: 'other', at }, ...read.map((name): DefinitionEdge => ({ kind: 'options', at, name }))]
    }
    case 'discarded':
    case 'shown':
      return []
    default:
      return edgesOfConsumer(node, seen)
  }
}

/** For a place where the value goes no further, or where the walker does not know the syntax. */
function edgesOfConsumer(node: Node, seen: Set<Node>): DefinitionEdge[] {
  const [at, parent] = [start(node), consumerOf(node)]
  switch (parent?.type) {
    case 'JSXOpeningElement':
    case 'JSXClosingElement':
      return [{ kind: 'rendered', at }]
    case 'TSTypeQuery':
    case 'TSTypeReference':
      return [{ kind: 'inspected', at, name: AS_TYPE }]
    case 'BinaryExpression':
    case 'UnaryExpression':
      return [{ kind: 'inspected', at }]
    case 'ConditionalExpression':
    case 'LogicalExpression':
      return edgesOf(parent, seen)
    default:
      return [storedEdge(node, at)]
  }
}

/** What becomes of the value of this expression. */
export const edgesOf = (node: Node, seen = new Set<Node>()): DefinitionEdge[] =>
  gather(flowsOf(node, seen), (flow) => edgesOfFlow(flow, seen))

export function edgesOfFunction(fn: FunctionNode, seen = new Set<Node>()): DefinitionEdge[] {
  if (fn.type !== 'FunctionDeclaration') return edgesOf(fn, seen)
  return fn.id ? edgesOfVariable(fn.id, seen) : [{ kind: 'export', name: 'default', at: start(fn) }]
}

export const edgesOfVariable = (id: Node, seen = new Set<Node>()): DefinitionEdge[] =>
  bindingOf(id) ? gather(flowsInto(id, seen), (flow) => edgesOfFlow(flow, seen)) : []

/** What the callback of `import().then()` does with the module. */
export const edgesInThen = (callback: FunctionNode): DefinitionEdge[] =>
  realParams(callback)
    .slice(0, 1)
    .flatMap((param) =>
      bindingOf(param) ? edgesOfVariable(param) : flowsInto(param).flatMap((flow) => edgesOfFlow(flow, new Set())),
    )
