// Code that asks whether a component's `mixins` holds a certain mixin.
import type { Access } from '../facts/access.js'
import { flowsOf } from '../facts/flow.js'
import { nodeAt } from '../graph/signals.js'
import { resolveValue, type Value } from '../graph/values.js'
import type { SourceFile } from '../source/file.js'
import { callOf, isEntry, isMember, isWriteTarget, propertyName, start, valueOf, type Node } from '../syntax/ast.js'
import type { NodeRef } from '../syntax/node-ref.js'
import { followConstants } from '../syntax/values.js'
import { Project } from '../workspace/project.js'
import type { ComponentFacts } from './component-facts.js'

/** The object literals that an expression may give. Gives nothing where one of its values is not in sight. */
function objectsBehind(project: Project, file: SourceFile, expression: Node): Value[] | undefined {
  const node = followConstants(expression)
  let sources = [node]
  if (isMember(node) && propertyName(node) === undefined) {
    const table = followConstants(node.object)
    const isOnlyLookedUp = flowsOf(table).every(
      (flow) => flow.kind === 'member' && !isWriteTarget(flow.member) && !callOf(flow.member),
    )
    if (table.type !== 'ObjectExpression' || !isOnlyLookedUp || !table.properties.every(isEntry)) return undefined
    sources = table.properties.map(valueOf)
  }
  const values = sources.map((source) => resolveValue(project, file, source))
  return values.every((value): value is Value => value?.node.type === 'ObjectExpression') ? values : undefined
}

/** Whether a read of `mixins` may turn out differently once this component has none. */
export function mayFindMixin({ project, merged }: ComponentFacts, { comparedWith, path }: Access): boolean {
  const isMixedIn = ({ file, node }: Value): boolean =>
    merged.parts.some((part) => part.file.path === file.path && start(part.definition.object) === start(node))
  const mayBeFound = (sought: string | NodeRef): boolean => {
    const match = typeof sought === 'string' ? undefined : nodeAt(project, path, sought)
    return (match && objectsBehind(project, match.file, match.node))?.some(isMixedIn) ?? true
  }
  return !comparedWith || merged.unreadable.length > 0 || comparedWith.some(mayBeFound)
}
