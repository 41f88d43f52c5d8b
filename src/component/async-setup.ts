// An existing `async setup()`. From its first `await` on, Vue no longer knows whose setup is running.
import { isFunction, type FunctionNode, type Node } from '../syntax/ast.js'
import { awaitsIn } from '../syntax/functions.js'
import type { Model } from './model.js'

export interface AsyncSetup {
  fn: FunctionNode
  /** The statements from the first that may pause. */
  awaiting: Node[]
}

export function asyncSetupOf({ options }: Model): AsyncSetup | undefined {
  const fn = options.get('setup')?.value
  if (!isFunction(fn) || !fn.async) return undefined
  const statements = fn.body.type === 'BlockStatement' ? fn.body.body : [fn.body]
  const first = statements.findIndex((statement) => awaitsIn(fn, statement))
  return { fn, awaiting: first < 0 ? [] : statements.slice(first) }
}
