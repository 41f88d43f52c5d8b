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
  wrapped,
  type CallNode,
  type FunctionNode,
  type MemberNode,
  type Node,
} from '../syntax/ast.js'
import { factoryBody } from '../syntax/factories.js'
import { enclosingFunction, realParams } from '../syntax/functions.js'
import { words } from '../syntax/names.js'
import { bindingOf, exportName, importOf, initialiserOf, type ImportedName } from '../syntax/scopes.js'
import { mayPassState } from './subjects/builders.js'
import type { RefSite } from './subjects/ref-sites.js'

/** One thing that code does with a component's options object. */
export interface DefinitionEdge {
  /**
   * `extended` builds on it from a function that is given it. `inspected` only looks at it, and `rendered` makes a vnode of it.
   * `passed` is an argument of an imported function, and `other` is anything that is not understood.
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
  /** It may add or replace a key of the object. */
  isWrite?: boolean
  /** For `export`: a `.vue` file takes it with `<script src>`. */
  isScriptSource?: boolean
  /** For `registered`: every template may use it. */
  isGlobal?: boolean
  /** For `constructed`: the constructor may be given state, and it runs when the module loads. */
  hasState?: boolean
  isAtLoad?: boolean
  /** For `route`: the record has a parent or children, or several views. */
  isNested?: boolean
  /** The function that gets it, alone or inside a literal. `unknown` is one that the file does not name. */
  receiver?: ImportedName | 'unknown'
  /** For `passed`: which argument it is. */
  position?: number
}

/** The name of a usage that only a type makes. */
export const AS_TYPE = '#type'

const CONSTRUCTORS = words('extend Vue createApp createSSRApp defineCustomElement')
const MERGERS = words('assign merge cloneDeep clone mergeOptions defaultsDeep')
const PASS_THROUGH = words('defineAsyncComponent markRaw toNative interopDefault defineComponent freeze')
const MAKES_VNODE = words('h createElement $createElement createVNode')

const isRootWithoutLogic = (object: Node): boolean =>
  CONSTRUCTORS.has(calleeName(callTaking(object)) ?? '') &&
  calleeName(callTaking(object)) !== 'extend' &&
  !keysOf(object).some((key) => STATEFUL_OPTIONS.has(key) || key === 'setup')

const isNestedRoute = (record: Node): boolean =>
  !!findEntry(record, 'children') ||
  !!findEntry(record, 'alias') ||
  keyName(entryHolding(consumerOf(record) ?? record)) === 'children'

function usageInOption(node: Node, at: number): DefinitionEdge | undefined {
  const parent = consumerOf(node)
  if (parent?.type === 'ArrayExpression' && keyName(entryHolding(parent)) === 'mixins') return { kind: 'mixin', at }
  // `new Vue({ router, ...App })` copies a `setup` like any other option.
  const around = parent?.type === 'SpreadElement' ? parentOf(parent) : undefined
  if (around && isRootWithoutLogic(around)) return { kind: 'constructed', at }
  if (parent?.type === 'SpreadElement' || parent?.type === 'ClassDeclaration') return { kind: 'mixin', at }
  const entry = entryHolding(node)
  const object = parentOf(entry)
  if (!entry || !object) return undefined
  const key = keyName(entry)
  if (key === 'extends') return { kind: 'mixin', at }
  if (key === 'component' && findEntry(object, 'path')) return { kind: 'route', at, isNested: isNestedRoute(object) }
  const table = entryHolding(object)
  if (keyName(table) !== 'components') return undefined
  return findEntry(parentOf(table), 'path')
    ? { kind: 'route', at, isNested: true }
    : { kind: 'registered', at, name: key }
}

function usageInAccess(member: MemberNode, at: number, seen: Set<Node>): DefinitionEdge[] {
  const name = propertyName(member)
  if (name === undefined) return [{ kind: 'other', at, isWrite: isWriteTarget(member) }]
  if (name === 'extend') return [{ kind: 'mixin', at }]
  if (name === 'default' || name === 'options') return edgesOf(member, seen)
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
  return binding.references
    .flatMap((reference) => edgesOf(reference, seen))
    .map((edge) => (edge.kind === 'mixin' ? { ...edge, kind: 'extended' } : edge))
}

function receiverOf({ callee }: CallNode | t.NewExpression): DefinitionEdge['receiver'] {
  const target = unwrap(callee)
  const isOwn =
    isFunction(initialiserOf(target)) ||
    (isMember(target) && unwrap(target.object).type === 'ThisExpression' && propertyName(target)?.[0] !== '$')
  return isOwn ? undefined : (importOf(isMember(target) ? target.object : target) ?? 'unknown')
}

function usageAsArgument(node: Node, at: number, seen: Set<Node>): DefinitionEdge[] | undefined {
  const call = callTaking(node)
  if (!call) return undefined
  const callee = calleeName(call) ?? ''
  const isMethod = isMember(unwrap(call.callee))
  const position = call.arguments.findIndex((argument) => argument === wrapped(node))
  const local = initialiserOf(unwrap(call.callee))
  if (isFunction(local)) return edgesOfParameter(local, position, seen)
  if (callee === 'mixin' && isMethod) return [{ kind: 'global-mixin', at }]
  if (callee === 'mixins' || callee === 'Mixins') return [{ kind: 'mixin', at }]
  if (callee === 'component' && isMethod)
    return [{ kind: 'registered', at, name: stringValue(call.arguments[0]), isGlobal: true }]
  if (MAKES_VNODE.has(callee) && !position) return [{ kind: 'rendered', at }]
  if (PASS_THROUGH.has(callee)) return edgesOf(call, seen)
  if (MERGERS.has(callee))
    return [{ kind: callee === 'assign' && !position ? 'other' : 'options', at, isWrite: !position }]
  if (callee === 'extend') return [{ kind: 'constructed', at }, ...edgesOf(call, seen)]
  if (CONSTRUCTORS.has(callee)) return [{ kind: 'constructed', at, isAtLoad: !enclosingFunction(call) }]
  const origin = isMethod ? undefined : importOf(call.callee)
  return [{ kind: origin ? 'passed' : 'other', at, receiver: receiverOf(call), position }]
}

/** A value that is put into a literal goes where the literal goes. */
function storedUsage(node: Node, at: number): DefinitionEdge {
  let holder = node
  for (
    let next = consumerOf(holder);
    next && /^(ObjectProperty|ObjectExpression|ArrayExpression)$/.test(next.type);
    next = consumerOf(holder)
  )
    holder = next
  const call = callTaking(holder)
  return { kind: 'other', at, name: keyName(entryHolding(node)), receiver: call && receiverOf(call) }
}

/** The name under which `module.exports = x` or `exports.name = x` exports. */
function commonJsName(target: Node): string | undefined {
  if (!isMember(target)) return undefined
  if (isIdentifier(target.object, 'module')) return propertyName(target) === 'exports' ? 'default' : undefined
  return isIdentifier(target.object, 'exports') || commonJsName(target.object) === 'default'
    ? propertyName(target)
    : undefined
}

/** What becomes of the value of this expression. */
export function edgesOf(node: Node, seen = new Set<Node>()): DefinitionEdge[] {
  const at = start(node)
  const parent = consumerOf(node)
  if (!parent || seen.has(node) || isWriteTarget(node)) return []
  seen.add(node)
  const inOption = usageInOption(node, at)
  if (inOption) return [inOption]
  const member = accessOn(node)
  if (member) return usageInAccess(member, at, seen)
  // A factory's result stands for the factory.
  const result = callOf(node)
  if (result) return edgesOf(result, seen)
  const asArgument = usageAsArgument(node, at, seen)
  if (asArgument) return asArgument
  switch (parent.type) {
    case 'NewExpression':
      return [
        { kind: 'constructed', at, hasState: mayPassState(parent.arguments[0]), isAtLoad: !enclosingFunction(parent) },
      ]
    case 'JSXOpeningElement':
    case 'JSXClosingElement':
      return [{ kind: 'rendered', at }]
    case 'TSTypeQuery':
    case 'TSTypeReference':
      return [{ kind: 'inspected', at, name: AS_TYPE }]
    case 'BinaryExpression':
    case 'UnaryExpression':
      return [{ kind: 'inspected', at }]
    case 'ExpressionStatement':
      return []
    case 'AssignmentExpression': {
      const name = commonJsName(parent.left)
      if (name !== undefined) return [{ kind: 'export', at, name }]
      return bindingOf(parent.left) ? edgesOfVariable(parent.left, seen) : [{ kind: 'other', at }]
    }
    case 'ExportDefaultDeclaration':
      return [{ kind: 'export', at, name: 'default' }]
    case 'ExportSpecifier':
      return [{ kind: 'export', at, name: exportName(parent.exported) }]
    case 'ArrayExpression':
    case 'ConditionalExpression':
    case 'LogicalExpression':
    case 'AwaitExpression':
    case 'ArrowFunctionExpression':
      return edgesOf(parent, seen)
    case 'ReturnStatement': {
      const fn = enclosingFunction(parent)
      return isFunction(fn) && factoryBody(fn) && fn.type !== 'ObjectMethod'
        ? edgesOfFunction(fn, seen)
        : [{ kind: 'other', at }]
    }
    case 'VariableDeclarator':
      if (parent.id.type === 'ObjectPattern') {
        const names = parent.id.properties.map((entry) => keyName(entry) ?? 'data')
        return [
          { kind: 'other', at },
          ...names
            .filter((name) => STATEFUL_OPTIONS.has(name))
            .map((name): DefinitionEdge => ({ kind: 'options', at, name })),
        ]
      }
      return edgesOfVariable(parent.id, seen)
    default:
      return [storedUsage(node, at)]
  }
}

export function edgesOfFunction(fn: FunctionNode, seen = new Set<Node>()): DefinitionEdge[] {
  if (fn.type !== 'FunctionDeclaration') return edgesOf(fn, seen)
  return fn.id ? edgesOfVariable(fn.id, seen) : [{ kind: 'export', name: 'default', at: start(fn) }]
}

export function edgesOfVariable(id: Node, seen = new Set<Node>()): DefinitionEdge[] {
  const binding = bindingOf(id)
  if (!binding) return []
  const statement =
    binding.kind === 'function' || binding.kind === 'class'
      ? parentOf(binding.declaration)
      : parentOf(parentOf(binding.declaration))
  const name =
    statement?.type === 'ExportDefaultDeclaration'
      ? 'default'
      : statement?.type === 'ExportNamedDeclaration'
        ? binding.name
        : undefined
  const exported: DefinitionEdge[] = name ? [{ kind: 'export', at: start(id), name }] : []
  return [...exported, ...binding.references.flatMap((reference) => edgesOf(reference, seen))]
}
