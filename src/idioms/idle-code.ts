// Code whose evaluation can be left out without anything being lost.
import type { Environment } from '../component/environment.js'
import { GENERATED_MARK } from '../graph/generated-module.js'
import { resolveValue } from '../graph/values.js'
import { topBindingOf, type SourceFile } from '../source/file.js'
import {
  isCall,
  isFunction,
  isMember,
  some,
  unwrap,
  walk,
  type CallNode,
  type Maybe,
  type Node,
} from '../syntax/ast.js'
import { straightBody } from '../syntax/functions.js'
import { words } from '../syntax/names.js'
import { bindingOf, importOf } from '../syntax/scopes.js'
import { isPure } from '../syntax/values.js'

const HOLDERS = words('ref shallowRef reactive shallowReactive readonly computed toRef toRefs markRaw useTemplateRef')
/** The functions that only look something up. */
const LOOKUPS = words('getCurrentInstance useAttrs useSlots useRoute useRouter useStore useI18n')
const LIBRARIES = words('vue vue-router vue-router/composables vuex vue-i18n')
const MAX_DEPTH = 4

/** `<script setup>` also sees the imports of the plain block. */
export const declarationBehind = (file: SourceFile, node: Node): Node =>
  (node.type === 'Identifier' && !bindingOf(node) && topBindingOf(file, node.name)?.id) || node

const isFromLibrary = ({ caps }: Environment, source: string): boolean =>
  LIBRARIES.has(source) || source === caps.apiModule

/** A call that gives the same service wherever in setup it stands. The generated composables only read the instance. */
export function isServiceLookup(env: Environment, file: SourceFile, call: CallNode): boolean {
  const origin = call.arguments.length ? undefined : importOf(declarationBehind(file, call.callee))
  if (!origin) return false
  if (isFromLibrary(env, origin.source)) return LOOKUPS.has(origin.imported)
  const module = env.project.resolver.resolve(origin.source, file.path)
  return !!module && env.project.read(module).text.includes(GENERATED_MARK)
}

export function isIdle(env: Environment, file: SourceFile, expression: Maybe<Node>, depth = 0): boolean {
  const node = unwrap(expression)
  if (isMember(node) && !node.computed) return isIdle(env, file, node.object, depth)
  if (!isCall(node)) return isPure(node)
  if (isServiceLookup(env, file, node)) return true
  const { source = '', imported = '' } = importOf(declarationBehind(file, node.callee)) ?? {}
  const isLibrary = isFromLibrary(env, source)
  if (isLibrary && HOLDERS.has(imported))
    return node.arguments.every(
      (argument) => isPure(argument) && !(env.caps.setAndDelete && holdsShared(file, argument)),
    )
  // An injection that is missing only warns.
  if (isLibrary && imported === 'inject') return node.arguments.length === 2 && node.arguments.every(isPure)
  return !!source && depth < MAX_DEPTH && callsIdleComposable(env, file, node, depth)
}

/** A function of the project that only declares state, computeds and functions. */
function callsIdleComposable(env: Environment, file: SourceFile, call: CallNode, depth: number): boolean {
  const value = resolveValue(env.project, file, declarationBehind(file, call.callee))
  const fn = value?.node
  const body =
    isFunction(fn) && !fn.async && !fn.generator && !fn.params.some((param) => some(param, isCall)) && straightBody(fn)
  if (!value || !body || !call.arguments.every(isPure)) return false
  const isIdleThere = (node: Maybe<Node>): boolean => isIdle(env, value.file, node, depth + 1)
  const declaresOnly = (statement: Node): boolean =>
    statement.type === 'VariableDeclaration'
      ? statement.declarations.every(({ id, init }) => !some(id, isCall) && isIdleThere(init))
      : statement.type === 'FunctionDeclaration' ||
        (statement.type === 'ExpressionStatement' && isIdleThere(statement.expression))
  return body.statements.every(declaresOnly) && isIdleThere(body.result)
}

/** On Vue 2 a ref makes the object itself reactive, on which others that hold it may rely. */
function holdsShared(file: SourceFile, value: Node): boolean {
  let isShared = false
  walk(value, (node) => {
    const binding = bindingOf(node)
    const isOutside = binding
      ? binding.kind === 'import' || binding.kind === 'param' || (!file.setupScript && !binding.scope.outer)
      : node.type === 'Identifier' && !!topBindingOf(file, node.name)
    isShared ||= node.type === 'Identifier' && isOutside
    return !isFunction(node)
  })
  return isShared
}
