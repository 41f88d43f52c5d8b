// The hooks that an existing setup registers, itself or through the functions that it calls.
import type { Model } from '../component/model.js'
import type { Environment } from '../component/reader.js'
import { resolveValue } from '../graph/values.js'
import type { SourceFile } from '../source/file.js'
import { calleeName, isCall, isFunction, some, type Node } from '../syntax/ast.js'
import { libraryExport } from '../syntax/scopes.js'

const REGISTER_NONE = ['vuex', 'pinia']

function mayRegister(env: Environment, file: SourceFile, root: Node, hook: string, seen: Set<Node>): boolean {
  const { project, caps, plugins } = env
  if (seen.has(root)) return false
  seen.add(root)
  return some(root, (node) => {
    if (!isCall(node)) return false
    const origin = libraryExport(node.callee)
    const name = origin && origin.imported !== 'default' ? origin.imported : (calleeName(node) ?? '')
    const fn = resolveValue(project, file, node.callee)
    if (fn && isFunction(fn.node)) return mayRegister(env, fn.file, fn.node, hook, seen)
    if (Object.values(caps.hooks).includes(name)) return name === caps.hooks[hook]
    if (origin && (origin.source === caps.apiModule || REGISTER_NONE.includes(origin.source))) return false
    const known = plugins.find(
      ({ packages, composables }) =>
        origin &&
        packages?.some((request) => `${request}@`.startsWith(`${origin.source}@`)) &&
        composables?.[origin.imported],
    )
    if (known && origin) return !!known.composables?.[origin.imported]?.some((option) => option === hook)
    // Any function of a package may be a composable.
    return /^(on|use)[A-Z]/.test(name) || (!!origin && !fn)
  })
}

/** `hook` is the name of the option, such as `mounted`. */
export function mayRegisterHook(env: Environment, { options, file }: Model, hook: string): boolean {
  const setup = options.get('setup')?.value ?? file.setupScript?.program
  return !!setup && mayRegister(env, file, setup, hook, new Set())
}
