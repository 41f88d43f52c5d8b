import { Clock } from '../component/timing.js'
import {
  calleeName,
  callOf,
  callTaking,
  findValue,
  isBoolean,
  isCall,
  isFunction,
  parentOf,
  start,
  unwrap,
  walk,
  type Node,
} from '../syntax/ast.js'
import { ownsThis } from '../syntax/functions.js'
import type { Binding } from '../syntax/place.js'
import { bindingOf } from '../syntax/scopes.js'
import { skippedBy } from '../syntax/skipped-code.js'

/** The functions of a watcher that run when it is made. */
function startedByWatcher(call: Node): Node[] {
  if (!isCall(call) || !['watch', '$watch', 'instanceWatch'].includes(calleeName(call) ?? '')) return []
  const [source, handler, options] = call.arguments.map((argument) => unwrap(argument))
  return [source, isBoolean(findValue(options, 'immediate'), true) ? handler : undefined].filter((node) => !!node)
}

/** The function that runs when a variable is called, or when its computed is read. */
function codeBehind(binding: Binding, reference: Node): Node | undefined {
  const { declaration } = binding
  const isStarted = !!callOf(reference) || startedByWatcher(callTaking(reference) ?? reference).includes(reference)
  if (binding.kind === 'function') return isStarted ? declaration : undefined
  const init = declaration.type === 'VariableDeclarator' ? unwrap(declaration.init) : undefined
  if (isFunction(init)) return isStarted ? init : undefined
  const argument = isCall(init) && calleeName(init) === 'computed' ? unwrap(init.arguments[0]) : undefined
  const isRead = isStarted || parentOf(reference)?.type === 'MemberExpression'
  return isRead ? (findValue(argument, 'get') ?? argument) : undefined
}

/** A variable of setup that is read, by code that is sure to be run, before its declaration is. */
export function findEarlyRead(body: Node, statements: readonly Node[]): string | undefined {
  const entered = new Set<Node>()
  for (const statement of statements.filter(({ type }) => type !== 'FunctionDeclaration')) {
    const pending: { root: Node; skipped?: ReadonlySet<Node> }[] = [{ root: statement }]
    let early: string | undefined
    for (let run = pending.pop(); run && !early; run = pending.pop()) {
      const { root: current, skipped } = run
      const clock = new Clock(current)
      walk(current, (node) => {
        if (skipped?.has(node)) return false
        if (node !== current && (isFunction(node) || ownsThis(node) || node.type.startsWith('TSType'))) return false
        const binding = bindingOf(node)
        const next = startedByWatcher(node).filter(isFunction) as Node[]
        if (binding?.scope.owner === body && binding.id !== node && clock.timingOf(node) === 'now') {
          if (
            (binding.kind === 'const' || binding.kind === 'let') &&
            start(binding.id) > start(statement) &&
            (current !== statement || start(binding.id) > start(node))
          )
            early ??= binding.name
          next.push(...[codeBehind(binding, node)].filter((code) => !!code))
        }
        for (const code of next) {
          const call = callOf(node)
          const ruledOut = call && binding?.kind === 'function' && isFunction(code) ? skippedBy(call, code) : undefined
          // A call that runs only a part of the function does not stand for the other calls.
          const key = ruledOut?.size ? node : code
          if (!entered.has(key)) pending.push({ root: code, skipped: ruledOut })
          entered.add(key)
        }
        return true
      })
    }
    if (early) return early
  }
  return undefined
}
