// Whether it matters when a Pinia store is created: it calls out, or reads more than constants. What is not understood may.

import {
  bindingOf,
  calleeName,
  callTaking,
  Clock,
  closest,
  consumerOf,
  contains,
  findEntry,
  findInCode,
  findValue,
  followConstants,
  importersOf,
  isCall,
  isFunction,
  isInert,
  isMember,
  isWriteTarget,
  keyName,
  libraryExport,
  literalType,
  propertyName,
  resolveValue,
  scriptsOf,
  some,
  unwrap,
  words,
  type Node,
  type Project,
  type SourceFile,
  type Value,
} from '../../src/api.js'
import { isConstant } from './pinia-constants.js'

const QUIET_GLOBALS = words(
  'Array Object Math JSON String Number Boolean Date Symbol Map Set WeakMap WeakSet parseInt parseFloat',
)
const QUIET_METHODS = words('map filter find includes split trim slice concat')
const QUIET_EXPORTS = words(
  'ref shallowRef reactive shallowReactive computed readonly markRaw toRef toRefs watch storeToRefs',
)
const OWN_OPTIONS = words('id state getters actions')

/** The handler of a watcher that does not run at once. */
function isLazyHandler(fn: Node): boolean {
  const call = callTaking(fn)
  return (
    libraryExport(call?.callee)?.imported === 'watch' &&
    unwrap(call?.arguments[1]) === fn &&
    (!call?.arguments[2] ||
      (unwrap(call.arguments[2]).type === 'ObjectExpression' && !findEntry(unwrap(call.arguments[2]), 'immediate')))
  )
}

const isInType = (node: Node): boolean =>
  !!closest(node, ({ type }) => ['TSTypeReference', 'TSTypeQuery', 'TSTypeAnnotation'].includes(type))

function isDeclaredIn(root: Node, reference: Node): boolean {
  const binding = bindingOf(reference)
  return !!binding && contains(root, binding.id)
}

function isQuietCode(project: Project, { file, node: root }: Value, seen: Set<Node>): boolean {
  if (seen.has(root)) return true
  seen.add(root)
  const clock = new Clock(root)
  const isLoud = (node: Node): boolean => {
    if (!isCall(node) && node.type !== 'NewExpression')
      return (
        isMember(node) &&
        isWriteTarget(node) &&
        !bindingOf(unwrap(node.object))?.scope.outer &&
        clock.timingOf(node) !== 'later'
      )
    if (clock.timingOf(node) === 'later' || closest(node, isLazyHandler)) return false
    const callee = unwrap(node.callee)
    const base = isMember(callee) ? unwrap(callee.object) : callee
    const origin = libraryExport(callee)
    if (origin && ['vue', 'pinia'].includes(origin.source)) return !QUIET_EXPORTS.has(origin.imported)
    if (
      (base.type === 'Identifier' && !bindingOf(base) && QUIET_GLOBALS.has(base.name)) ||
      (isMember(callee) && QUIET_METHODS.has(calleeName(node) ?? ''))
    )
      return false
    const value = resolveValue(project, file, callee)
    if (!value || isFunction(value.node)) return !value || !isQuietCode(project, value, seen)
    // What it takes from another store depends on when it is created.
    const variable = consumerOf(node)
    const reads = variable?.type === 'VariableDeclarator' ? bindingOf(variable.id)?.references : undefined
    return !reads || reads.some((read) => clock.timingOf(read) !== 'later') || !isQuietStore(project, value, seen)
  }
  const readsChangingValue = (node: Node & { name: string }): boolean =>
    contains(root, node) &&
    !isInType(node) &&
    !isDeclaredIn(root, node) &&
    clock.timingOf(node) !== 'later' &&
    !closest(node, isLazyHandler) &&
    !isConstant(project, file, node)
  return !some(root, isLoud) && !scriptsOf(file).some(({ scopes }) => scopes.references.some(readsChangingValue))
}

/** `definition` is the call of `defineStore()`. */
export function isQuietStore(project: Project, definition: Value, seen = new Set<Node>()): boolean {
  const { node } = definition
  const args =
    isCall(node) && calleeName(node) === 'defineStore' ? node.arguments.map((argument) => unwrap(argument)) : []
  const options = args.find(({ type }) => type === 'ObjectExpression')
  // A spread may hold a state, and an option of its own belongs to a plugin that a framework may have added.
  if (
    options?.type === 'ObjectExpression' &&
    !options.properties.every((entry) => OWN_OPTIONS.has(keyName(entry) ?? ''))
  )
    return false
  const code = args.find(isFunction) ?? findValue(options, 'state')
  return code ? isFunction(code) && isQuietCode(project, { ...definition, node: code }, seen) : !!options
}

const isWrittenOut = (value: Node): boolean =>
  !!literalType(unwrap(value)) && isInert(value) && !some(value, ({ type }) => type === 'Identifier')

/** Whether a plugin does nothing but give each store fields that are written out. */
export function onlySetsConstants(plugin: Node | undefined): boolean {
  const fn = plugin && followConstants(plugin)
  if (!isFunction(fn)) return false
  const isQuiet = (code: Node | null | undefined): boolean => {
    const node = unwrap(code)
    if (node?.type === 'ExpressionStatement') return isQuiet(node.expression)
    if (node?.type === 'ReturnStatement') return isQuiet(node.argument)
    if (node?.type === 'BlockStatement') return node.body.every(isQuiet)
    if (node?.type === 'ObjectExpression')
      return node.properties.every(
        (entry) => entry.type === 'ObjectProperty' && !entry.computed && isWrittenOut(entry.value),
      )
    const target =
      node?.type === 'AssignmentExpression' && node.operator === '=' && isWrittenOut(node.right) ? node.left : undefined
    return isMember(target) && !target.computed && isDeclaredIn(fn, unwrap(target.object))
  }
  return isQuiet(fn.body)
}

/** Whether the store's own code, or a file that imports it, assigns it a field that its state does not have. */
export function getsOtherFields(
  project: Project,
  { file, node: definition }: Value,
  state: readonly string[],
): boolean {
  const ownerOfField = (node: Node): Node | undefined => {
    const name = isMember(node) && isWriteTarget(node) ? (propertyName(node) ?? '') : undefined
    return isMember(node) && name !== undefined && name !== '$state' && !state.includes(name)
      ? followConstants(node.object)
      : undefined
  }
  const assignsIn = (user: SourceFile | undefined): boolean =>
    !!user &&
    !!findInCode(user, (node) => {
      const owner = ownerOfField(node)
      if (owner?.type === 'ThisExpression') return user === file && contains(definition, node)
      return isCall(owner) && resolveValue(project, user, owner.callee)?.node === definition
    })
  return assignsIn(file) || importersOf(project, file.path).some((path) => assignsIn(project.file(path)))
}
