// What the conversion learns of a component's members on the way: those that nothing uses, and names that nothing defines.

import type { Decision } from '../decide/decision.js'
import { isWanted } from '../decide/instance-names.js'
import { isSupplied } from '../decide/mixins/design-composables.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import { accessOn, isWriteTarget, propertyName } from '../syntax/ast.js'
import { groupBy } from '../syntax/collections.js'
import { hasReservedPrefix } from '../syntax/names.js'
import { listed } from '../workspace/plugin-entry.js'

function unusedMembers(decision: Decision): Diagnostic[] {
  const { merged, view } = decision.facts
  const { host } = merged
  const isSpelled = (name: string): boolean => merged.uses.has(name) || isWanted(decision, name) || view.isOpaque
  return host.members
    .filter(({ name, kind, unit }) => kind !== 'setup' && decision.moves(unit) && !isSpelled(name) && !decision.isOpen)
    .map(({ name, node }) => diagnosticAt('unused-member', host.file, node, `Nothing uses \`${name}\`.`))
}

function unknownMembers(decision: Decision): Diagnostic[] {
  const { merged, plugins, reach } = decision.facts
  const { host } = merged
  const isKnown = (name: string): boolean =>
    merged.members.has(name) ||
    hasReservedPrefix(name) ||
    name in Object.prototype ||
    isSupplied(decision, name) ||
    listed(plugins, 'late').includes(name) ||
    reach.assignsField(name).length > 0
  const isReadable =
    !merged.unreadable.length && !decision.openedBy && !decision.pluginEffects.some(({ isUnknown }) => isUnknown)
  const uses = isReadable
    ? host.units
        .flatMap((unit) => unit.uses)
        .filter(({ kind, name, isIndirect }) => kind === 'member' && !isIndirect && !isKnown(name))
    : []
  return [...groupBy(uses, ({ name }) => name)].map(([name, [{ node }]]) =>
    diagnosticAt('unknown-member', host.file, node, `Nothing in the project defines \`${name}\` for this component.`),
  )
}

function unknownRefs({ facts: { merged, view }, optionNames }: Decision): Diagnostic[] {
  const { host } = merged
  const elements = view.template?.elements ?? []
  if (
    !view.template ||
    view.isOpaque ||
    optionNames.has('render') ||
    elements.some(({ bound, directives }) => bound.has('ref') || directives.includes('bind-object'))
  )
    return []
  return host.units
    .flatMap(({ uses }) => uses)
    .flatMap(({ name, node, isImplied }) => {
      const access = name === '$refs' && !isImplied ? accessOn(node) : undefined
      const ref = propertyName(access)
      const isUnknown =
        access &&
        ref !== undefined &&
        !(ref in Object.prototype) &&
        !isWriteTarget(access) &&
        !elements.some(({ attributes }) => attributes.get('ref')?.value === ref)
      return isUnknown ? [diagnosticAt('unknown-ref', host.file, access, `The template has no \`ref="${ref}"\`.`)] : []
    })
}

export const memberNotes = (decision: Decision): Diagnostic[] => [
  ...unusedMembers(decision),
  ...unknownMembers(decision),
  ...unknownRefs(decision),
]
