import { ARRAY_CALLBACKS, MAKES_VNODE } from '../facts/callees.js'
import {
  accessOn,
  calleeName,
  callOf,
  callTaking,
  closest,
  consumerOf,
  end,
  entryHolding,
  isFunction,
  keyName,
  parentOf,
  propertyName,
  some,
  start,
  unwrap,
  type Node,
} from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { enclosingFunction, ownsThis } from '../syntax/functions.js'
import { words } from '../syntax/names.js'
import { bindingOf, importOf } from '../syntax/scopes.js'
import type { Timing } from './model.js'

const CALLS_LATER = words(`setTimeout setInterval setImmediate requestAnimationFrame requestIdleCallback queueMicrotask
  then catch finally nextTick $nextTick removeEventListener removeListener off $off computed ResizeObserver MutationObserver
  IntersectionObserver`)
/** These call back when something fires the event. */
const LISTENS = words('addEventListener $on $once')
const FIRES = words('$emit emit dispatchEvent click focus blur')
/** Their result calls the function that they were given. */
const WRAPS = words('debounce throttle')
const CALLS_NOW = new Set([...ARRAY_CALLBACKS, 'reduce', 'sort', 'from', 'Promise'])

const ORDER: Timing[] = ['now', 'maybe', 'later']
export const latest = (a: Timing, b: Timing): Timing => (ORDER.indexOf(a) > ORDER.indexOf(b) ? a : b)
const earliest = (a: Timing, b: Timing): Timing => (latest(a, b) === a ? b : a)

function awaitsAtOnce(statement: Node): boolean {
  if (statement.type === 'VariableDeclaration')
    return statement.declarations.some(({ init }) => init?.type === 'AwaitExpression')
  const expression = statement.type === 'ExpressionStatement' ? statement.expression : undefined
  return (expression?.type === 'AssignmentExpression' ? expression.right : expression)?.type === 'AwaitExpression'
}

/** `h('button', { onClick: save })`, and Vue 2's `{ on: { click: save } }`. */
function isListenerOfVnode(node: Node): boolean {
  const entry = entryHolding(node)
  const table = entry && entryHolding(parentOf(entry) ?? entry)
  const attribute = /^on[A-Z]/.test(keyName(entry) ?? '')
    ? entry
    : ['on', 'nativeOn'].includes(keyName(table) ?? '')
      ? table
      : undefined
  return !!attribute && MAKES_VNODE.has(calleeName(callTaking(parentOf(attribute) ?? attribute)) ?? '')
}

/** Answers when the code inside one function or expression runs. */
export class Clock {
  readonly #functions = new Map<Node, Timing>()
  readonly #firstAwaits = new Map<Node, number>()

  constructor(readonly root: Node) {}

  timingOf(node: Node): Timing {
    for (
      let child = node, parent = parentOf(node);
      parent && child !== this.root;
      child = parent, parent = parentOf(parent)
    ) {
      if (
        parent.type === 'BlockStatement' &&
        this.#firstAwait(parent, parent.body) <= start(child) &&
        child.type !== 'FunctionDeclaration'
      )
        return 'later'
      if (parent !== this.root && (isFunction(parent) || ownsThis(parent)))
        return latest(this.#whenCalled(parent), this.#mayFollowAwait(parent, node))
    }
    return this.#mayFollowAwait(this.root, node)
  }

  /** An `await` in a branch, a loop or a `try` may have paused the function. */
  #mayFollowAwait(fn: Node, node: Node): Timing {
    if (!isFunction(fn) || !fn.async) return 'now'
    const loop = closest(node, (up) => up === fn || up.type.startsWith('For') || up.type.endsWith('WhileStatement'))
    const limit = loop && loop !== fn ? end(loop) : start(node)
    const pauses = (other: Node): boolean =>
      (other.type === 'AwaitExpression'
        ? end(other) <= limit
        : other.type === 'ForOfStatement' && other.await && start(other) < limit) && enclosingFunction(other) === fn
    return some(fn.body, pauses) ? 'maybe' : 'now'
  }

  /** When the function that this expression gives is called. */
  invocationOf(node: Node): Timing {
    const timing = this.timingOf(node)
    const member = accessOn(node)
    const call = member && callOf(member)
    const method = call && propertyName(member)
    if (callOf(node) || method === 'call' || method === 'apply') return timing
    if (call && method === 'bind') return this.invocationOf(call)
    const parent = consumerOf(node)
    if (parent?.type === 'VariableDeclarator') return this.#whenUsed(parent.id)
    if (parent?.type === 'LogicalExpression' || parent?.type === 'ConditionalExpression')
      return this.invocationOf(parent)
    if (isListenerOfVnode(node)) return 'later'
    const taker = callTaking(node)
    const holder = parent?.type === 'ArrayExpression' ? parent : parentOf(entryHolding(node))
    // Whoever gets an object may call the functions in it.
    if (!taker)
      return holder && holder.type !== 'ObjectPattern' && !accessOn(holder)
        ? latest('maybe', this.invocationOf(holder))
        : 'later'
    const name = calleeName(taker) ?? ''
    if (WRAPS.has(name)) return latest('maybe', this.invocationOf(taker))
    if (LISTENS.has(name)) return this.#firesAfter(taker) ? latest(timing, 'maybe') : 'later'
    const isOwn = !!bindingOf(unwrap(taker.callee)) && !importOf(taker.callee)
    return latest(timing, isOwn ? 'maybe' : CALLS_LATER.has(name) ? 'later' : CALLS_NOW.has(name) ? 'now' : 'maybe')
  }

  #firesAfter(listening: Node): boolean {
    const fn = enclosingFunction(listening)
    return some(
      fn ?? listening,
      (node) => start(node) >= end(listening) && FIRES.has(calleeName(node) ?? '') && enclosingFunction(node) === fn,
    )
  }

  #firstAwait(block: Node, statements: Node[]): number {
    return getOrAdd(this.#firstAwaits, block, () => statements.find(awaitsAtOnce)?.end ?? Infinity)
  }

  #once(key: Node, find: () => Timing): Timing {
    return getOrAdd(this.#functions, key, () => {
      // A function that only calls itself never runs.
      this.#functions.set(key, 'later')
      return find()
    })
  }

  #whenCalled(fn: Node): Timing {
    return this.#once(fn, () =>
      fn.type === 'FunctionDeclaration' && fn.id ? this.#whenUsed(fn.id) : this.invocationOf(fn),
    )
  }

  #whenUsed(id: Node): Timing {
    return this.#once(id, () =>
      (bindingOf(id)?.references ?? []).reduce<Timing>(
        (soonest, reference) => earliest(soonest, this.invocationOf(reference)),
        'later',
      ),
    )
  }
}
