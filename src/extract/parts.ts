// Each statement of setup: what it declares, what it uses, and what running it does.
import { declarationBehind, isIdle } from '../idioms/idle-code.js'
import {
  calleeName,
  closest,
  findEntry,
  isCall,
  isFunction,
  keyName,
  some,
  unwrap,
  type CallNode,
  type Maybe,
  type Node,
} from '../syntax/ast.js'
import { enclosingFunction, holdsJsx, ownThisNodes, soleResult } from '../syntax/functions.js'
import { words } from '../syntax/names.js'
import { bindingOf, importOf, initialiserOf, libraryExport, patternNames, type Binding } from '../syntax/scopes.js'
import { isInert, isPure } from '../syntax/values.js'
import { mentionsIn, type Mention, type SetupBody } from './body.js'

/** `inert` gives the same whenever it runs, `reads` depends on state, and a hook is named by its function. */
export type Action = 'inert' | 'reads' | 'watches' | 'effect' | `on${string}`

/** `context` is what a feature takes as given: the macros, services, template refs and the results of other composables. */
export type Role = 'state' | 'derived' | 'constant' | 'reaction' | 'context'

export interface Part {
  statement: Node
  bindings: Binding[]
  mentions: Mention[]
  role: Role
  actions: readonly Action[]
  /** The mentions whose code may run along with the statement. The others only have to exist by then, or later. */
  started: Mention[]
  /** Why it cannot leave the component. */
  pinned?: string
}

const STATE = words('ref shallowRef reactive shallowReactive')
const WATCHERS = words('watch watchEffect watchPostEffect watchSyncEffect')
const HOOK =
  /^on(BeforeMount|Mounted|BeforeUpdate|Updated|BeforeUnmount|Unmounted|Activated|Deactivated|ErrorCaptured|ServerPrefetch)$/
const MACRO = /^(define[A-Z]\w*|withDefaults|\$\$?|\$(ref|shallowRef|computed|customRef|toRef))$/

/** The export of Vue that a call runs, also where a tool imports it. */
export function vueCallee({ file, env }: SetupBody, node: Maybe<Node>): string | undefined {
  if (!isCall(node) || node.callee.type !== 'Identifier') return undefined
  const id = declarationBehind(file, node.callee)
  const origin = importOf(id)
  if (!origin) return bindingOf(id) ? undefined : node.callee.name
  return [env.caps.apiModule, 'vue'].includes(origin.source) ? origin.imported : undefined
}

/** Vue 2's `$watch`, as the generated composable gives it. */
function isInstanceWatch({ file }: SetupBody, { callee }: CallNode): boolean {
  const declarator = bindingOf(callee)?.declaration
  const init = declarator?.type === 'VariableDeclarator' ? declarator.init : undefined
  return isCall(init) && importOf(declarationBehind(file, init.callee))?.imported === 'useInstanceWatch'
}

function isDebounce({ file }: SetupBody, call: CallNode): boolean {
  const origin = libraryExport(declarationBehind(file, call.callee))
  return (
    !!origin?.source.startsWith('lodash') &&
    /(^|[/.])(debounce|throttle)$/.test(origin.imported === 'default' ? origin.source : origin.imported) &&
    call.arguments.every(isInert)
  )
}

/** Its handler does not run during setup. */
function isLazyWatch({ arguments: [source, handler, given] }: CallNode): boolean {
  const options = unwrap(given)
  const isKnown =
    options?.type === 'ObjectExpression' && options.properties.every((entry) => keyName(entry) !== undefined)
  const flush = findEntry(options, 'flush')
  const isQueued =
    !flush || some(flush, (node) => node.type === 'StringLiteral' && ['pre', 'post'].includes(node.value))
  return isPure(source) && isPure(handler) && (!options || (isKnown && isQueued && !findEntry(options, 'immediate')))
}

/** `() => useCartStore(pinia)`, by which a store is made at its first use. */
function givesStore(getter: Maybe<Node>): boolean {
  const result = isFunction(getter) ? soleResult(getter) : undefined
  return isCall(result) && !!importOf(result.callee) && /^use[A-Z]/.test(calleeName(result) ?? '')
}

type Nature = Pick<Part, 'role' | 'actions'> & { starts?: Node }

function natureOfValue(body: SetupBody, init: Maybe<Node>): Nature {
  const value = unwrap(init)
  if (isFunction(value)) return { role: 'derived', actions: ['inert'] }
  if (!isCall(value)) {
    if (isInert(value)) return { role: 'constant', actions: ['inert'] }
    return { role: 'context', actions: [isIdle(body.env, body.file, value) ? 'reads' : 'effect'], starts: value }
  }
  const callee = vueCallee(body, value) ?? ''
  if (callee === 'computed' && givesStore(value.arguments[0])) return { role: 'context', actions: ['inert'] }
  if ((callee === 'computed' && value.arguments.every(isInert)) || isDebounce(body, value))
    return { role: 'derived', actions: ['inert'] }
  const role = STATE.has(callee) ? 'state' : 'context'
  // On Vue 2 a ref changes the object that it is given, which only shows where others hold that object.
  const isOwn =
    role === 'state' &&
    (!body.env.caps.setAndDelete ||
      isIdle(body.env, body.file, value) ||
      !some(value, (node) => node !== value.callee && !!bindingOf(node)))
  if (isOwn && value.arguments.every(isInert)) return { role, actions: ['inert'] }
  const onlyReads = isOwn ? value.arguments.every(isPure) : isIdle(body.env, body.file, value)
  return { role, actions: [onlyReads ? 'reads' : 'effect'], starts: value }
}

function natureOfCall(body: SetupBody, call: CallNode): Nature {
  const callee = isInstanceWatch(body, call) ? 'watch' : (vueCallee(body, call) ?? '')
  if (HOOK.test(callee) && call.arguments.length === 1 && call.arguments.every(isInert))
    return { role: 'reaction', actions: [callee as Action] }
  if (callee === 'watch' && isLazyWatch(call))
    return { role: 'reaction', actions: ['watches'], starts: call.arguments[0] }
  return { role: WATCHERS.has(callee) ? 'reaction' : 'context', actions: ['effect'], starts: call }
}

function natureOf(body: SetupBody, statement: Node): Nature {
  if (statement.type === 'FunctionDeclaration') return { role: 'derived', actions: ['inert'] }
  if (statement.type === 'TSInterfaceDeclaration' || statement.type === 'TSTypeAliasDeclaration')
    return { role: 'context', actions: ['inert'] }
  if (statement.type === 'ExpressionStatement' && isCall(statement.expression))
    return natureOfCall(body, statement.expression)
  const [only, another] = statement.type === 'VariableDeclaration' ? statement.declarations : []
  if (!only || another) return { role: 'context', actions: ['effect'], starts: statement }
  const nature = natureOfValue(body, only.init)
  if (only.id.type === 'Identifier') return nature
  const mayAct = nature.actions.includes('effect') || some(only.id, isCall)
  return { role: 'context', actions: [mayAct ? 'effect' : 'reads'], starts: only }
}

export const waitsIn = ({ fn }: SetupBody, statement: Node): boolean =>
  some(
    statement,
    (node) =>
      (node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await)) &&
      enclosingFunction(node) === fn,
  )

function whyPinned(
  body: SetupBody,
  statement: Node,
  bindings: readonly Binding[],
  mentions: readonly Mention[],
): string | undefined {
  const isDeclaration = statement.type === 'VariableDeclaration' && statement.kind !== 'var' && !statement.declare
  const isOverloaded = bindings.some(({ declaration }) => declaration.type === 'TSDeclareFunction')
  const isOwnArguments = ({ id }: Mention): boolean =>
    id.name === 'arguments' && closest(id, (up) => isFunction(up) && up.type !== 'ArrowFunctionExpression') === body.fn
  if (mentions.some(({ id, binding }) => !binding && MACRO.test(id.name))) return 'is made by a compiler macro'
  if (
    bindings.some(({ name }) => body.refs.has(name)) ||
    some(statement, (node) => vueCallee(body, node) === 'useTemplateRef')
  )
    return 'is a template ref. Leave it out, and the composable takes it as a parameter'
  if (waitsIn(body, statement)) return 'waits with `await`'
  if (holdsJsx(statement)) return 'holds JSX'
  if (mentions.some(isOwnArguments) || (statement.type !== 'FunctionDeclaration' && ownThisNodes(statement).length))
    return "reads setup's own `this` or `arguments`"
  const isKnown =
    isDeclaration ||
    /^(FunctionDeclaration|ExpressionStatement|TS(Interface|TypeAlias)Declaration)$/.test(statement.type)
  return isKnown && !isOverloaded ? undefined : 'is a kind of statement that is not moved'
}

function bindingsOf(statement: Node): Binding[] {
  if (statement.type === 'ExportNamedDeclaration' && statement.declaration) return bindingsOf(statement.declaration)
  const ids =
    statement.type === 'VariableDeclaration'
      ? statement.declarations.flatMap(({ id }) => patternNames(id))
      : 'id' in statement
        ? patternNames(statement.id)
        : []
  return ids.flatMap((id) => bindingOf(id) ?? [])
}

/** `made` says what the calls of this run's own composables do. */
export function partsOf(body: SetupBody, made: ReadonlyMap<string, readonly Action[]> = new Map()): Part[] {
  return body.statements.map((statement) => {
    const [bindings, mentions] = [bindingsOf(statement), mentionsIn(body.file, statement)]
    const { role, actions, starts } = natureOf(body, statement)
    const pinned = whyPinned(body, statement, bindings, mentions)
    const macro = mentions.find(
      ({ id, binding }) => !binding && /^(define(Props|Emits|Options|Slots)|withDefaults)$/.test(id.name),
    )
    const own = mentions.flatMap(({ id, binding }) => (binding?.kind === 'import' && made.get(id.name)) || [])
    const isTemplateRef = bindings.length === 1 && vueCallee(body, initialiserOf(bindings[0]?.id)) === 'useTemplateRef'
    return {
      statement,
      bindings,
      mentions,
      pinned,
      role: pinned ? 'context' : role,
      actions: own.length ? own : macro || isTemplateRef ? ['inert'] : actions,
      started: starts ? mentionsIn(body.file, starts) : [],
    }
  })
}

export const namesOfParts = (parts: readonly Part[]): string[] =>
  parts.flatMap(({ bindings }) => bindings.map(({ name }) => name))

/** The part that declares each variable. */
export const ownersIn = (parts: readonly Part[]): Map<Binding | undefined, Part> =>
  new Map(parts.flatMap((part) => part.bindings.map((binding) => [binding, part] as const)))

export const usedBy = (mentions: readonly Mention[], owners: ReadonlyMap<Binding | undefined, Part>): Set<Part> =>
  new Set(mentions.flatMap(({ binding }) => owners.get(binding) ?? []))
