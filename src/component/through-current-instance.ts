// What code, and the composables that it calls, read on the instance that `getCurrentInstance()` gives.
import { provenEffectOf } from '../facts/callees.js'
import { flowsOf } from '../facts/flow.js'
import { isCurrentInstance } from '../facts/own-instance.js'
import { filesTakingInstance } from '../graph/instance-takers.js'
import { resolveCallee, resolveValue } from '../graph/values.js'
import type { SourceFile } from '../source/file.js'
import {
  callTaking,
  contains,
  isCall,
  isFunction,
  isMember,
  keyName,
  propertyName,
  walk,
  type CallNode,
  type Node,
} from '../syntax/ast.js'
import { append } from '../syntax/collections.js'
import { realParams } from '../syntax/functions.js'
import { bindingOf, importOf, libraryExport } from '../syntax/scopes.js'
import type { Environment } from './environment.js'
import { isIdleForward } from './forwarded-watch.js'
import { asIndirect, impliedUse } from './implied-uses.js'
import type { ThisUse } from './model.js'
import { Clock, latest } from './timing.js'
import { scanInstance, scanUses, type ScanContext } from './uses.js'

/** The expressions that give the public instance behind `getCurrentInstance()`, each with the key that led to it. */
function proxiesOf(instance: Node): { node: Node; key?: string }[] {
  const isProxy = (key: string | undefined): boolean => ['proxy', 'ctx', 'setupState'].includes(key ?? '')
  return flowsOf(instance).flatMap((flow): ReturnType<typeof proxiesOf> => {
    if (flow.kind === 'member')
      return isProxy(propertyName(flow.member)) ? [{ node: flow.member, key: propertyName(flow.member) }] : []
    if (flow.kind === 'destructured' && flow.pattern.type === 'ObjectPattern')
      return flow.pattern.properties.flatMap((entry) =>
        entry.type === 'ObjectProperty' && isProxy(keyName(entry))
          ? (bindingOf(entry.value)?.references ?? []).map((node) => ({ node, key: keyName(entry) }))
          : [],
      )
    // What gets the internal instance can reach the public one.
    return flow.kind === 'argument' || flow.kind === 'returned' ? [{ node: flow.node }] : []
  })
}

/** An instance that setup passes to a function counts as handed on, as it did when that function was a method. */
function widened(use: ThisUse): ThisUse {
  const call = use.kind === 'identity' ? callTaking(use.node) : undefined
  return call && provenEffectOf(call) !== 'harmless' ? { ...use, kind: 'escape' } : use
}

/** The names that the functions in a value read on their parameters, any of which a plugin may fill with the instance. */
export function namesOnParameters({ project, file }: ScanContext, root: Node, seen = new Set<Node>()): string[] {
  const names: string[] = []
  if (seen.has(root)) return names
  seen.add(root)
  walk(root, (node) => {
    for (const parameter of isFunction(node) ? realParams(node) : [])
      append(
        names,
        scanUses({ project, file }, parameter, { parameter }).map(({ name }) => name),
      )
    const isName =
      node !== root && isMember(node) ? !!importOf(node.object) : !!bindingOf(node) && bindingOf(node)?.id !== node
    const value = isName ? resolveValue(project, file, node) : undefined
    if (value && value.node !== node) append(names, namesOnParameters({ project, file: value.file }, value.node, seen))
  })
  return names.filter(Boolean)
}

function callsWithInstance({ plugins }: Environment, call: CallNode): boolean {
  const origin = libraryExport(call.callee)
  return (
    !!origin &&
    plugins.some(
      (plugin) => plugin.packages?.includes(origin.source) && plugin.callsWithInstance?.includes(origin.imported),
    )
  )
}

export function usesThroughCurrentInstance(
  env: Environment,
  file: SourceFile,
  root: Node,
  seen = new Set<Node>(),
): ThisUse[] {
  const { project } = env
  const uses: ThisUse[] = []
  const packages = env.plugins.flatMap((plugin) => (plugin.callsWithInstance && plugin.packages) ?? [])
  const takers = filesTakingInstance(env, packages)
  if (seen.has(root) || !takers.has(file.path)) return uses
  seen.add(root)
  const clock = new Clock(root)
  walk(root, (node) => {
    if (!isCall(node)) return
    if (isCurrentInstance(node))
      for (const { node: proxy, key } of proxiesOf(node))
        append(
          uses,
          scanInstance({ project, file }, root, proxy).map((use) => ({ ...widened(use), isOnContext: key === 'ctx' })),
        )
    for (const argument of callsWithInstance(env, node) ? node.arguments : [])
      append(
        uses,
        namesOnParameters({ project, file }, argument).map((name) => impliedUse(name, node, 'later')),
      )
    const source = libraryExport(node.callee)?.source
    const mayTakeIt =
      source === undefined
        ? node.callee.type === 'Identifier'
        : takers.has(project.resolver.resolve(source, file.path) ?? '')
    const fn = mayTakeIt ? resolveCallee(project, file, node.callee) : undefined
    if (!fn || !isFunction(fn.node) || (contains(root, fn.node) && fn.file === file)) return
    const when = clock.timingOf(node)
    const inner = usesThroughCurrentInstance(env, fn.file, fn.node, seen)
    // What it comes to depends on the call, so each call has to look.
    if (inner.some((use) => isIdleForward(use, fn.node, node))) seen.delete(fn.node)
    for (const use of inner.filter((other) => !isIdleForward(other, fn.node, node)))
      uses.push({ ...use, node, self: node, timing: latest(when, use.timing), invoked: latest(when, use.invoked) })
  })
  return asIndirect(uses)
}
