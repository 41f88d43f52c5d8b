import type * as t from '@babel/types'
import { edgesOf, edgesOfFunction, type DefinitionEdge } from '../facts/definition-edges.js'
import type { SourceFile } from '../source/file.js'
import { DECLARATIVE_OPTIONS, STATEFUL_OPTIONS } from '../source/option-names.js'
import type { Script } from '../source/script.js'
import {
  calleeName,
  callTaking,
  closest,
  consumerOf,
  contains,
  entryHolding,
  findValue,
  isCall,
  isEntry,
  isFunction,
  isMember,
  keyName,
  keysOf,
  parentOf,
  unwrap,
  valueOf,
  walk,
  wrapped,
  type FunctionNode,
  type Node,
} from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { factoryBody, keepsState } from '../syntax/factories.js'
import { enclosingFunction, ownThisNodes, realParams, straightBody, usesArguments } from '../syntax/functions.js'
import { words } from '../syntax/names.js'
import { libraryExport } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'

/** An options object in a file: a component or a mixin. */
export interface Definition {
  file: SourceFile
  script: Script
  object: t.ObjectExpression
  /** The object with its wrapper call, if it has one. */
  outer: Node
  /** `subclass` is `Base.extend({})`, `root` is `new Vue({})` or `createApp({})`. */
  wrapper: 'none' | 'define' | 'subclass' | 'root' | 'unknown'
  /** The function that prepares values and then returns it. */
  factory: FunctionNode | undefined
  /** All instances of a host share what that function prepares. */
  hasState: boolean
  /** The variable or function that holds it. */
  variable: string | undefined
  /** What its own file does with it. */
  edges: DefinitionEdge[]
  /** Whether it is the component of its `.vue` file. */
  isMain: boolean
  /** The object is no options object, but is spread into this option. */
  table?: string
  /** The options object that such a table is written in, as in `...other.computed`. */
  owner?: Definition
}

const DEFINERS = words('defineComponent defineNuxtComponent createComponent')
const ROOTS = words('Vue createApp createSSRApp')

function wrapperOf(object: Node): Definition['wrapper'] {
  const call = callTaking(object)
  if (!call) return 'none'
  const callee = unwrap(call.callee)
  const name = libraryExport(callee)?.imported.replace('default', '') || (calleeName(call) ?? '')
  if (DEFINERS.has(name)) return 'define'
  if (ROOTS.has(name)) return 'root'
  if ((name === 'component' || name === 'mixin') && isMember(callee)) return 'none'
  if (name !== 'extend' || !isMember(callee) || call.arguments.length > 1) return 'unknown'
  const base = unwrap(callee.object)
  return (base.type === 'Identifier' && base.name === 'Vue') || libraryExport(base)?.source === 'vue'
    ? 'define'
    : 'subclass'
}

/** Whether it is a factory of mixins whose statements work the same in another function of the module. */
const mayHoldState = (fn: FunctionNode, object: Node, wrapper: Definition['wrapper']): boolean =>
  (wrapper === 'none' || wrapper === 'define') &&
  !keysOf(object).some((key) => ['setup', 'render', 'template'].includes(key)) &&
  !fn.async &&
  !fn.generator &&
  !enclosingFunction(fn) &&
  !ownThisNodes(fn).length &&
  !usesArguments(fn)

function define(file: SourceFile, script: Script, object: t.ObjectExpression): Definition {
  const wrapper = wrapperOf(object)
  const outer = (wrapper !== 'none' && callTaking(object)) || object
  const around = enclosingFunction(outer)
  const isResult =
    isFunction(around) && around.type !== 'ObjectMethod' && unwrap(straightBody(around)?.result) === outer
  const hasState = isResult && keepsState(around) && mayHoldState(around, object, wrapper)
  const factory = isResult && (hasState || factoryBody(around)) ? around : undefined
  const edges = factory ? edgesOfFunction(factory) : edgesOf(outer)
  const isMain = file.isSfc && !factory && edges.some(({ kind, name }) => kind === 'export' && name === 'default')
  const holder = factory?.type === 'FunctionDeclaration' ? factory : consumerOf(factory ?? outer)
  const id = holder?.type === 'FunctionDeclaration' || holder?.type === 'VariableDeclarator' ? holder.id : undefined
  return {
    file,
    script,
    object,
    outer,
    wrapper,
    factory,
    hasState,
    variable: id?.type === 'Identifier' ? id.name : undefined,
    edges,
    isMain,
  }
}

const TABLES = ['methods', 'computed', 'watch']

/** Whether an entry has the shape of Vue's option of that name, and not just the name. */
function isLogicOption(entry: Node): boolean {
  const name = keyName(entry) ?? ''
  if (!isEntry(entry) || !STATEFUL_OPTIONS.has(name)) return false
  const value = valueOf(entry)
  if (name === 'mixins' || name === 'inject') return value.type === 'ArrayExpression'
  return TABLES.includes(name) ? value.type === 'ObjectExpression' : isFunction(value)
}

/** The hooks of a directive get an element. Those of a component get nothing. */
function takesElement(entry: Node): boolean {
  const hook =
    isEntry(entry) &&
    /^(created|beforeMount|mounted|beforeUpdate|updated|beforeUnmount|unmounted)$/.test(keyName(entry) ?? '')
      ? valueOf(entry)
      : undefined
  return isFunction(hook) && realParams(hook).length > 0
}

const AS_COMPONENT = ['registered', 'mixin', 'global-mixin', 'constructed', 'route', 'rendered', 'extended']

/** `usersOf` gives what other files do with it. */
function isOptionsObject(definition: Definition, usersOf: (definition: Definition) => DefinitionEdge[]): boolean {
  const { object, wrapper, edges, isMain } = definition
  if (
    isMain ||
    wrapper === 'define' ||
    (edges.some(({ kind }) => kind === 'mixin' || kind === 'global-mixin') &&
      consumerOf(object)?.type === 'ArrayExpression')
  )
    return true
  const keys = keysOf(object)
  if (wrapper === 'root') return keys.some((key) => STATEFUL_OPTIONS.has(key))
  const hasLogic = object.properties.some(isLogicOption)
  // A store's actions may hold a function named `watch`, and be spread as a mixin is.
  if (!hasLogic && TABLES.some((name) => isFunction(findValue(object, name)))) return false
  const isUsedAsComponent = (all: DefinitionEdge[]): boolean =>
    all.some(
      ({ kind, isScriptSource, isSpread }) =>
        (AS_COMPONENT.includes(kind) && (hasLogic || !isSpread)) || !!isScriptSource,
    )
  if (!hasLogic && !keys.some((key) => STATEFUL_OPTIONS.has(key))) return false
  if (
    (hasLogic && (keys.includes('render') || keys.includes('template'))) ||
    (hasLogic || wrapper === 'none' ? isUsedAsComponent(edges) : false)
  )
    return true
  if (!edges.some(({ kind }) => kind === 'export') || wrapper === 'unknown') return false
  if (object.properties.some(takesElement)) return isUsedAsComponent(usersOf(definition))
  // Stores and models have `data` or `methods` too, so a bare export needs to look like nothing else.
  return (
    (hasLogic && keys.every((key) => STATEFUL_OPTIONS.has(key) || DECLARATIVE_OPTIONS.has(key))) ||
    isUsedAsComponent(usersOf(definition))
  )
}

/** The definitions of each file, so that an object is the same definition however it is reached. */
export class Definitions {
  readonly #byObject = new WeakMap<Node, Definition>()
  readonly #tables = new WeakMap<Node, Definition>()
  readonly #byFile = new WeakMap<SourceFile, Definition[]>()

  constructor(readonly usersOf: (definition: Definition) => DefinitionEdge[]) {}

  /** The definition that an expression is: an object, or a wrapper call around one. */
  at(file: SourceFile, expression: Node): Definition | undefined {
    const isWrapped =
      isCall(expression) && (DEFINERS.has(calleeName(expression) ?? '') || calleeName(expression) === 'extend')
    const object = isWrapped && expression.arguments[0] ? followConstants(expression.arguments[0]) : expression
    if (object.type !== 'ObjectExpression' || !file.script || !contains(file.script.program, object)) return undefined
    if (!this.#byObject.has(object)) this.#byObject.set(object, define(file, file.script, object))
    return this.#byObject.get(object)
  }

  /** The definition of an object that is spread into `methods` or `computed`. It can only be one of the two. */
  tableAt(file: SourceFile, object: Node, table: string): Definition | undefined {
    const { script } = file
    if (
      object.type !== 'ObjectExpression' ||
      !script ||
      !contains(script.program, object) ||
      callTaking(object) ||
      !isEntry(object.properties[0])
    )
      return undefined
    const entry = entryHolding(object)
    const around = parentOf(entry)
    if (around) {
      const owner = keyName(entry) === table && !file.isSfc ? this.at(file, around) : undefined
      return owner?.wrapper === 'none' && !owner.factory && soleStatement(owner)
        ? getOrAdd(this.#tables, object, () => ({ ...owner, object, outer: object, table, owner }))
        : undefined
    }
    const definition = getOrAdd(this.#tables, object, () => ({ ...define(file, script, object), table }))
    return definition.table === table &&
      !definition.factory &&
      soleStatement(definition) &&
      !this.in(file).some((other) => other.object === object)
      ? definition
      : undefined
  }

  in(file: SourceFile): Definition[] {
    return getOrAdd(this.#byFile, file, () => this.#find(file))
  }

  #find(file: SourceFile): Definition[] {
    const found: Definition[] = []
    if (!file.script) return found
    walk(file.script.program, (node) => {
      if (node.type !== 'ObjectExpression') return
      const isExported = file.isSfc && !closest(node, (up) => up.type === 'ObjectExpression' || isFunction(up))
      const hasOptions = node.properties.some(
        (entry) => STATEFUL_OPTIONS.has(keyName(entry) ?? '') || keyName(entry) === 'render',
      )
      const definition = (isExported || hasOptions || wrapperOf(node) === 'define') && this.at(file, node)
      if (definition && isOptionsObject(definition, this.usersOf)) found.push(definition)
    })
    // Of `export default wrap({ a }, { b })`, only the object with options is the component.
    return found.filter(({ wrapper, object }) => wrapper !== 'unknown' || object.properties.some(isLogicOption))
  }
}

/** The parameters of a factory that become those of its composable. */
export const factoryParams = ({ factory, hasState }: Definition): Node[] => (factory && !hasState ? factory.params : [])

export const hasOption = ({ object, table }: Definition, name: string): boolean => !table && !!findValue(object, name)

/** The statement that declares the definition and nothing else. */
export function soleStatement({ outer, factory }: Definition): Node | undefined {
  let parent = factory?.type === 'FunctionDeclaration' ? factory : parentOf(wrapped(factory ?? outer))
  if (parent?.type === 'VariableDeclarator') parent = parentOf(parent)
  if (parent?.type === 'VariableDeclaration' && parent.declarations.length > 1) return undefined
  if (parentOf(parent)?.type.startsWith('Export')) parent = parentOf(parent)
  const isDeclaration = parent?.type.endsWith('Declaration')
  return isDeclaration && parentOf(parent)?.type === 'Program' ? parent : undefined
}
