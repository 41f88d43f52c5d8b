// Who reads the `name` of a component.

import { basename } from 'node:path'
import type { Access } from '../facts/access.js'
import { AS_TYPE } from '../facts/definition-edges.js'
import type { Evidence } from '../findings/evidence.js'
import { accessIndexOf } from '../graph/access-index.js'
import { describeEdge, type IncomingEdge } from '../graph/modules.js'
import { findSignal, nodeAt } from '../graph/signals.js'
import { resolveString } from '../graph/values.js'
import { FUNCTIONAL } from '../graph/vue-signals.js'
import { tagKey } from '../source/tags.js'
import { stringValue } from '../syntax/ast.js'
import type { NodeRef } from '../syntax/node-ref.js'
import type { ComponentFacts } from './component-facts.js'
import type { Decision } from './decision.js'
import { keepAliveMatches, mayLookUpComponents } from './lookups.js'
import { mayUseDirective } from './subjects-of.js'

/** Whether a read of some component's name may turn out differently for this name. */
function mayTellApart({ project }: ComponentFacts, { comparedWith, path }: Access, name: string): boolean {
  const textOf = (other: string | NodeRef): string | undefined => {
    const match = typeof other === 'string' ? undefined : nodeAt(project, path, other)
    return typeof other === 'string' ? other : match && resolveString(project, match.file, match.node)
  }
  return comparedWith?.some((other) => (textOf(other) ?? name) === name) ?? true
}

/** The lines that may read this component's name on its options. */
function readsOfName(facts: ComponentFacts, name: string): Evidence[] {
  const { merged, view, globals, caps } = facts
  const ownPaths = new Set([
    ...[...globals.members.values(), ...globals.hooks].map(({ model }) => model.file.path),
    ...[...globals.functions.values()].map(({ path }) => path),
    ...merged.parts.map(({ file }) => file.path),
  ])
  // The context of a functional component's nodes is its parent.
  const reaches = ({ subject: { kind }, path }: Access): boolean =>
    kind === 'own'
      ? ownPaths.has(path)
      : kind !== 'directive-user' || mayUseDirective(view) || findSignal(facts, FUNCTIONAL).length > 0
  return accessIndexOf(facts).nameReads.filter(
    ({ row }) => (!row.isOnType || caps.componentInType) && reaches(row) && mayTellApart(facts, row, name),
  )
}

/** The code that gets the options object, and may read its `name`. */
function holdersOfOptions({ reach: { users, lostAt }, names, project }: ComponentFacts): Evidence[] {
  const isInRecord = ['component', 'components'].some((key) => names.find('property', key).length)
  const mayRead = ({ kind, name, path }: IncomingEdge): boolean =>
    kind === 'inspected'
      ? name !== AS_TYPE && (name === 'name' || !project.isSpec(path))
      : kind === 'route' && isInRecord
  return [...lostAt, ...users.filter(mayRead)].map(describeEdge)
}

/** Whether `<script setup>` may infer the component's name, because it is the file's and nothing reads it. */
export function isNameInferable(decision: Decision): boolean {
  const { facts, pluginEffects, optionNames } = decision
  const { merged, view, reach, globals, specs } = facts
  const name = stringValue(merged.host.options.get('name')?.value)
  if (name === undefined || name !== basename(view.file.path, '.vue') || view.readsByName.has('$options')) return false
  return (
    !reach.publishedAt.length &&
    !globals.opaqueAt.length &&
    !readsOfName(facts, name).length &&
    // A plugin may key what it keeps by the name, as Nuxt does the results of `fetch`.
    !pluginEffects.some(({ isUnknown }) => isUnknown) &&
    !optionNames.has('fetch') &&
    !holdersOfOptions(facts).length &&
    // Vue 3 only finds a component by a name that it was given.
    (facts.caps.usesInferredName || !mayLookUpComponents(decision)) &&
    !view.template?.elements.some(({ tag }) => tagKey(tag) === tagKey(name)) &&
    ![...specs.direct, ...specs.indirect()].some(
      (action) =>
        action.kind === 'snapshot' ||
        (['find-by-name', 'stub'].includes(action.kind) && tagKey(action.name ?? name) === tagKey(name)),
    ) &&
    !specs.stubSnapshots().length &&
    !keepAliveMatches(facts, name).length
  )
}
