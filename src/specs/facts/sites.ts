// The forms in a spec that can be rewritten mechanically. The analysis asks whether one is there, and the transform for its parts.
import type * as t from '@babel/types'
import type { SourceFile } from '../../source/file.js'
import {
  accessOn,
  calleeName,
  callOf,
  callTaking,
  consumerOf,
  entryHolding,
  findValue,
  isCall,
  isFunction,
  isWriteTarget,
  keyName,
  keysOf,
  parentOf,
  propertyName,
  start,
  stringValue,
  topStatement,
  unwrap,
  type CallNode,
  type Maybe,
  type Node,
} from '../../syntax/ast.js'
import { returnedValues } from '../../syntax/functions.js'
import { isPropertyName } from '../../syntax/names.js'
import { bindingOf, importOf, libraryExport } from '../../syntax/scopes.js'
import { helperBehind } from './helpers.js'
import { MOUNT_CALLS, SPEC_LIBRARIES } from './libraries.js'

function referenceAt({ script }: SourceFile, at: number): Node | undefined {
  return script?.scopes.references.find((id) => start(id) === at)
}

export interface MountCall {
  at: number
  /** The helpers that its options already go through. */
  helpers: string[]
  /** The keys of its options. Missing where they cannot be listed. */
  keys: string[] | undefined
}

function readMount(call: t.CallExpression): MountCall {
  const helpers: string[] = []
  let options = unwrap(call.arguments[1])
  for (; isCall(options) && helperBehind(options.callee); options = unwrap(options.arguments[0]))
    helpers.push(helperBehind(options.callee) ?? '')
  const isListed =
    !options || (options.type === 'ObjectExpression' && keysOf(options).length === options.properties.length)
  return { at: start(call), helpers, keys: isListed ? keysOf(options) : undefined }
}

/** The calls of a test library that mount a component. Gives nothing where such a function is used in another way. */
export function mountCallsIn({ script }: SourceFile): MountCall[] | undefined {
  const isMount = (node: Node): boolean => {
    const origin = libraryExport(node)
    return !!origin && SPEC_LIBRARIES.includes(origin.source) && MOUNT_CALLS.has(origin.imported)
  }
  const uses = (script?.scopes.references ?? [])
    .map((id) => (importOf(id)?.imported === '*' ? (accessOn(id) ?? id) : id))
    .filter((node) => isMount(node) && !parentOf(node)?.type.startsWith('TS'))
  const calls = uses.map(callOf)
  const isPlain = (call: CallNode | undefined): call is t.CallExpression =>
    call?.type === 'CallExpression' &&
    call.arguments.length > 0 &&
    call.arguments.every(({ type }) => type !== 'SpreadElement')
  return script && calls.every(isPlain) ? calls.map(readMount) : undefined
}

/** `Component.methods.name.call(context, …)`, or a call without `.call`. */
export interface OptionCall {
  component: Node
  option: string
  name: string
  call: t.CallExpression
  context: Node | undefined
  args: Node[]
}

export function optionCallAt(file: SourceFile, at: number): OptionCall | undefined {
  const component = referenceAt(file, at)
  const table = component && accessOn(component)
  const member = table && accessOn(table)
  const [option, name] = [propertyName(table), propertyName(member)]
  if (
    !component ||
    !member ||
    name === undefined ||
    !isPropertyName(name) ||
    (option !== 'methods' && option !== 'computed')
  )
    return undefined
  const via = accessOn(member)
  const call = via && propertyName(via) === 'call' ? callOf(via) : callOf(member)
  if (call?.type !== 'CallExpression' || (via && call.arguments[0]?.type === 'SpreadElement')) return undefined
  return { component, option, name, call, context: via && call.arguments[0], args: call.arguments.slice(via ? 1 : 0) }
}

/** `Component.components.Name`, or a top-level `const { Name } = Component.components`. */
export interface ChildRead {
  node: Node
  /** Each key that is read, with the variable that takes it. */
  children: { key: string; local?: string }[]
}

export function childReadAt(file: SourceFile, at: number): ChildRead | undefined {
  const component = referenceAt(file, at)
  const table = component && accessOn(component)
  if (!table || propertyName(table) !== 'components') return undefined
  const member = accessOn(table)
  const key = propertyName(member)
  if (member && key !== undefined) return isWriteTarget(member) ? undefined : { node: member, children: [{ key }] }
  const declarator = consumerOf(table)
  const statement = parentOf(declarator)
  if (declarator?.type !== 'VariableDeclarator' || declarator.id.type !== 'ObjectPattern') return undefined
  if (
    statement?.type !== 'VariableDeclaration' ||
    statement.kind !== 'const' ||
    statement.declarations.length > 1 ||
    topStatement(statement) !== statement
  )
    return undefined
  const children = declarator.id.properties.map((entry) => {
    const [name, local] = [keyName(entry), entry.type === 'ObjectProperty' ? bindingOf(entry.value)?.name : undefined]
    return name === undefined || local === undefined ? undefined : { key: name, local }
  })
  return children.every((child) => !!child) ? { node: statement, children } : undefined
}

export interface Carrier {
  entry: Node
  specifier: Node
  /** Its other options, and the members that they declare. */
  options: string[]
  members: string[]
}

const MEMBER_OPTIONS = ['props', 'data', 'computed', 'methods']
/** Hooks and watchers would change their order with the mixin's. */
const CARRIER_OPTIONS = [...MEMBER_OPTIONS, 'mixins', 'template', 'render', 'name', 'components', 'emits']

/** Gives `undefined` for a name that cannot be read. */
function namesDeclaredBy(value: Maybe<Node>): (string | undefined)[] {
  if (isFunction(value)) return returnedValues(value).flatMap((result) => namesDeclaredBy(unwrap(result)))
  if (value?.type === 'ArrayExpression') return value.elements.map((element) => stringValue(element))
  return value?.type === 'ObjectExpression' ? value.properties.map(keyName) : [undefined]
}

/** `{ template, mixins: [mixin] }`: a component that is only there to carry one imported mixin. */
export function carrierAt(file: SourceFile, at: number): Carrier | undefined {
  const mixin = referenceAt(file, at)
  const list = parentOf(mixin)
  const entry = list?.type === 'ArrayExpression' && list.elements.length === 1 ? entryHolding(list) : undefined
  const object = parentOf(entry)
  const specifier = bindingOf(mixin)?.declaration
  const declaration = parentOf(specifier)
  if (!entry || !specifier || object?.type !== 'ObjectExpression' || declaration?.type !== 'ImportDeclaration')
    return undefined
  const options = object.properties.map((other) => keyName(other) ?? '')
  const members = options
    .filter((name) => MEMBER_OPTIONS.includes(name))
    .flatMap((name) => namesDeclaredBy(findValue(object, name)))
  // As a mounting option, `setup` would replace that of the mounted component.
  const isMountingOption =
    callTaking(object)?.arguments[1] === object && MOUNT_CALLS.has(calleeName(callTaking(object)) ?? '')
  const isPlain =
    !isMountingOption &&
    options.every((name) => CARRIER_OPTIONS.includes(name)) &&
    declaration.specifiers.every(({ type }) => type !== 'ImportNamespaceSpecifier')
  return isPlain && members.every((name) => name !== undefined) ? { entry, specifier, options, members } : undefined
}
