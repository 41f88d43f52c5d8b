// The hooks that an existing setup registers, itself or through the functions that it calls.
import type { Environment } from '../component/environment.js'
import type { Model } from '../component/model.js'
import { resolveCallee } from '../graph/values.js'
import { isVueFree } from '../graph/vue-free.js'
import type { SourceFile } from '../source/file.js'
import { calleeName, isCall, isFunction, isMember, some, unwrap, type Node } from '../syntax/ast.js'
import { bindingOf, libraryExport } from '../syntax/scopes.js'

const REGISTER_NONE = ['vuex', 'pinia']

/** What is asked: the option, such as `mounted`, and whether any function of a package counts or only one named like a composable. */
interface Search {
  hook: string
  isWide: boolean
  seen: Set<Node>
}

export function mayRegister(env: Environment, file: SourceFile, root: Node, search: Search): boolean {
  const { hook, isWide, seen } = search
  const { project, caps, plugins } = env
  if (seen.has(root)) return false
  seen.add(root)
  return some(root, (node) => {
    if (!isCall(node)) return false
    const origin = libraryExport(node.callee)
    const name = origin && origin.imported !== 'default' ? origin.imported : (calleeName(node) ?? '')
    const fn = resolveCallee(project, file, node.callee)
    if (fn && isFunction(fn.node)) return mayRegister(env, fn.file, fn.node, search)
    if (Object.values(caps.hooks).includes(name)) return name === caps.hooks[hook]
    if (
      origin &&
      (origin.source === caps.apiModule || REGISTER_NONE.includes(origin.source) || isVueFree(origin.source))
    )
      return false
    const known = plugins.find(
      ({ packages, composables }) =>
        origin &&
        packages?.some((request) => `${request}@`.startsWith(`${origin.source}@`)) &&
        composables?.[origin.imported],
    )
    if (known && origin) return !!known.composables?.[origin.imported]?.some((option) => option === hook)
    // Any function of a package may be a composable.
    if (isWide) return /^(on|use)[A-Z]/.test(name) || (!!origin && !fn)
    const isOwnValue = !origin && (isMember(unwrap(node.callee)) || !!bindingOf(unwrap(node.callee)))
    return /^(on|use)[A-Z]/.test(name) && !isOwnValue && !fn
  })
}

/** `hook` is the name of the option, such as `mounted`. */
export function mayRegisterHook(env: Environment, { options, file }: Model, hook: string): boolean {
  const setup = options.get('setup')?.value ?? file.setupScript?.program
  return !!setup && mayRegister(env, file, setup, { hook, isWide: true, seen: new Set() })
}
