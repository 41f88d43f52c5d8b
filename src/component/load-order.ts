import { filesLoading } from '../graph/modules.js'
import { resolveValue } from '../graph/values.js'
import { callOf, consumerOf, some, type Node } from '../syntax/ast.js'
import { bindingOf, importOf } from '../syntax/scopes.js'
import { isPrimitive } from '../syntax/values.js'
import type { Project } from '../workspace/project.js'
import { Clock } from './timing.js'

/** Whether loading a module earlier than before changes nothing: it and its imports only declare things, and none is a component. */
export function canLoadEarly(project: Project, path: string, seen = new Set<string>()): boolean {
  const file = project.file(path)
  if (seen.has(path)) return true
  seen.add(path)
  return (
    !!file &&
    !file.isSfc &&
    !!file.script?.program.body.every((statement) => {
      const source = 'source' in statement && statement.source ? statement.source.value : undefined
      const target = source && project.resolver.resolve(source, path)
      if (source !== undefined) return target ? canLoadEarly(project, target, seen) : !source.startsWith('.')
      const clock = new Clock(statement)
      const readsPage = (node: Node): boolean =>
        node.type === 'Identifier' &&
        ['window', 'document', 'Vue', 'localStorage', 'sessionStorage'].includes(node.name) &&
        clock.timingOf(node) === 'now'
      // What it reads of other modules while it loads may be set up in between.
      const readsOthers = (node: Node): boolean => {
        const binding = bindingOf(node)
        if (!binding || binding.id === node || binding.scope.outer || clock.timingOf(node) === 'later') return false
        const source = importOf(node)?.source
        if (source === undefined) return !!callOf(node) || consumerOf(node)?.type === 'NewExpression'
        const isOnlyUser = (): boolean => filesLoading({ project, pack: project.packageOf(path) }, source).length < 2
        const value = resolveValue(project, file, node)?.node
        return project.resolver.resolve(source, path) ? !value || !isPrimitive(value) : !isOnlyUser()
      }
      return (
        statement.type.endsWith('Declaration') &&
        !some(statement, readsOthers) &&
        !some(statement, readsPage) &&
        !some(statement, (node) => node.type === 'Import')
      )
    })
  )
}
