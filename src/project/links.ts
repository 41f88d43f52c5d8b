import { STATEFUL_OPTIONS } from '../component/options.js'
import { findBlock, scriptsOf, type SourceFile } from '../source/file.js'
import {
  accessOn,
  calleeName,
  callOf,
  callTaking,
  consumerOf,
  entryHolding,
  findEntry,
  isCall,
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
  type Node,
} from '../syntax/ast.js'
import { enclosingFunction, soleResult } from '../syntax/functions.js'
import { words } from '../syntax/names.js'
import { bindingOf, exportName, importOf, type ImportedName } from '../syntax/scopes.js'
import type { Reach } from './reach.js'

/** One thing that code does with a component's options object. */
export interface Usage {
  kind:
    | 'registered'
    | 'route'
    | 'mixin'
    | 'global-mixin'
    | 'options'
    | 'constructed'
    | 'export'
    | 'ref'
    | 'import'
    | 'other'
  at: number
  /** The registered name, the option that is read, or the exported name. */
  name?: string
  /** For `options`: the entry that is read, as in `Component.methods.save`. */
  member?: string
  reach?: Reach
}

export interface Link extends ImportedName {
  usages: Usage[]
}

const CONSTRUCTORS = words('extend Vue createApp createSSRApp defineCustomElement')
const MERGERS = words('assign merge cloneDeep clone mergeOptions defaultsDeep')
const PASS_THROUGH = words('defineAsyncComponent markRaw interopDefault defineComponent')

const isRootWithoutLogic = (object: Node): boolean =>
  CONSTRUCTORS.has(calleeName(callTaking(object)) ?? '') &&
  calleeName(callTaking(object)) !== 'extend' &&
  !keysOf(object).some((key) => STATEFUL_OPTIONS.has(key) || key === 'setup')

function usageInOption(node: Node, at: number): Usage | undefined {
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
  if (key === 'component' && findEntry(object, 'path')) return { kind: 'route', at }
  const table = entryHolding(object)
  if (keyName(table) !== 'components') return undefined
  return findEntry(parentOf(table), 'path') ? { kind: 'route', at } : { kind: 'registered', at, name: key }
}

function usageInAccess(member: Node, at: number): Usage[] {
  const name = propertyName(member) ?? ''
  if (name === 'extend') return [{ kind: 'mixin', at }]
  if (name === 'default' || name === 'options') return usagesOf(member)
  const isLogic = STATEFUL_OPTIONS.has(name) || name === 'render' || name === 'filters'
  return isLogic ? [{ kind: 'options', at, name, member: propertyName(accessOn(member)) }] : []
}

function usageAsArgument(node: Node, at: number): Usage[] | undefined {
  const call = callTaking(node)
  const callee = calleeName(call) ?? ''
  if (!call) return undefined
  if (callee === 'mixin') return [{ kind: 'global-mixin', at }]
  if (callee === 'mixins') return [{ kind: 'mixin', at }]
  if (callee === 'component') return [{ kind: 'registered', at, name: stringValue(call.arguments[0]) }]
  if (PASS_THROUGH.has(callee)) return usagesOf(call)
  if (MERGERS.has(callee) && !(callee === 'assign' && call.arguments[0] === wrapped(node)))
    return [{ kind: 'options', at }]
  if (!CONSTRUCTORS.has(callee)) return undefined
  return [
    { kind: 'constructed', at },
    ...usagesOf(call).filter(
      ({ kind }) => kind === 'mixin' || kind === 'options' || (kind === 'export' && callee === 'extend'),
    ),
  ]
}

/** What becomes of the value of this expression. */
export function usagesOf(node: Node, seen = new Set<Node>()): Usage[] {
  const at = start(node)
  const parent = consumerOf(node)
  if (!parent || seen.has(node) || isWriteTarget(node)) return []
  seen.add(node)
  const inOption = usageInOption(node, at)
  if (inOption) return [inOption]
  const member = accessOn(node)
  if (member) return usageInAccess(member, at)
  // A factory's result stands for the factory.
  const result = callOf(node)
  if (result) return usagesOf(result, seen)
  const asArgument = usageAsArgument(node, at)
  if (asArgument) return asArgument
  switch (parent.type) {
    case 'NewExpression':
      return [{ kind: 'constructed', at }]
    case 'ExportDefaultDeclaration':
      return [{ kind: 'export', at, name: 'default' }]
    case 'ExportSpecifier':
      return [{ kind: 'export', at, name: exportName(parent.exported) }]
    case 'ArrayExpression':
    case 'ConditionalExpression':
    case 'AwaitExpression':
    case 'ArrowFunctionExpression':
      return usagesOf(parent, seen)
    case 'ReturnStatement': {
      const fn = enclosingFunction(parent)
      return isFunction(fn) && soleResult(fn) && fn.type !== 'ObjectMethod'
        ? usagesOfFunction(fn, seen)
        : [{ kind: 'other', at }]
    }
    case 'VariableDeclarator':
      if (parent.id.type === 'ObjectPattern') {
        const names = parent.id.properties.map((entry) => keyName(entry) ?? 'data')
        return [
          { kind: 'other', at },
          ...names.filter((name) => STATEFUL_OPTIONS.has(name)).map((name): Usage => ({ kind: 'options', at, name })),
        ]
      }
      return usagesOfVariable(parent.id, seen)
    default:
      return [{ kind: 'other', at }]
  }
}

export function usagesOfFunction(fn: FunctionNode, seen = new Set<Node>()): Usage[] {
  if (fn.type !== 'FunctionDeclaration') return usagesOf(fn, seen)
  return fn.id ? usagesOfVariable(fn.id, seen) : [{ kind: 'export', name: 'default', at: start(fn) }]
}

function usagesOfVariable(id: Node, seen = new Set<Node>()): Usage[] {
  const binding = bindingOf(id)
  if (!binding) return []
  const statement =
    binding.kind === 'function' ? parentOf(binding.declaration) : parentOf(parentOf(binding.declaration))
  const name =
    statement?.type === 'ExportDefaultDeclaration'
      ? 'default'
      : statement?.type === 'ExportNamedDeclaration'
        ? binding.name
        : undefined
  const exported: Usage[] = name ? [{ kind: 'export', at: start(id), name }] : []
  return [...exported, ...binding.references.flatMap((reference) => usagesOf(reference, seen))]
}

function importLinks(local: Node): Link[] {
  const origin = importOf(local)!
  const imported: Usage = { kind: 'import', at: start(local) }
  if (origin.imported !== '*') return [{ ...origin, usages: [imported, ...usagesOfVariable(local)] }]
  return bindingOf(local)!.references.map((reference) => {
    const member = accessOn(reference)
    const name = propertyName(member)
    return {
      source: origin.source,
      imported: name ?? '*',
      usages: [imported, ...(member && name ? usagesOf(member) : [{ ...imported, kind: 'other' as const }])],
    }
  })
}

function statementLinks(statement: Node): Link[] {
  const at = start(statement)
  if (statement.type === 'ImportDeclaration') return statement.specifiers.flatMap(({ local }) => importLinks(local))
  if (statement.type === 'ExportAllDeclaration')
    return [{ source: statement.source.value, imported: '*', usages: [{ kind: 'export', at, name: '*' }] }]
  if (statement.type !== 'ExportNamedDeclaration' || !statement.source) return []
  const source = statement.source.value
  return statement.specifiers.map((specifier) => ({
    source,
    imported: specifier.type === 'ExportSpecifier' ? specifier.local.name : '*',
    usages: [{ kind: 'export', at: start(specifier), name: exportName(specifier.exported) }],
  }))
}

/** `import('./x')` and `require('./x')`. */
export function dynamicLink(call: CallNode): Link | undefined {
  const source =
    (call.callee.type === 'Import' || isIdentifier(call.callee, 'require')) && stringValue(call.arguments[0])
  if (!source) return undefined
  const then = consumerOf(call)
  const value = isMember(then) && propertyName(then) === 'then' && isCall(parentOf(then)) ? parentOf(then)! : call
  return { source, imported: '*', usages: [{ kind: 'import', at: start(call) }, ...usagesOf(unwrap(value))] }
}

export function staticLinks(file: SourceFile): Link[] {
  const block = findBlock(file, 'script')
  const source = block?.attributes.get('src')
  const external: Link[] =
    block && source
      ? [{ source, imported: 'default', usages: [{ kind: 'export', at: block.outer.start, name: 'default' }] }]
      : []
  return [...external, ...scriptsOf(file).flatMap(({ program }) => program.body.flatMap(statementLinks))]
}
