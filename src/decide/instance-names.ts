// The names that the converted instance has, and those that are free.
import type { Member, Unit } from '../component/model.js'
import { callOf, isMember } from '../syntax/ast.js'
import { hasReservedPrefix } from '../syntax/names.js'
import type { Decision } from './decision.js'

/** Whether anything is known to read the member on the instance, or may read any. */
export const isWanted = (decision: Decision, name: string): boolean =>
  decision.needed.has(name) || (decision.isOpen && isReturned(decision, name))

/** Setup returns every member, apart from the names that Vue keeps for itself. */
export const isReturned = (decision: Decision, name: string): boolean =>
  decision.needed.has(name) || !hasReservedPrefix(name) || decision.facts.caps.returnsReservedNames

/** Whether every read of the member through the instance is in text that can be edited along with it. */
export const canAlias = (decision: Decision, member: Member): boolean =>
  !decision.facts.readOutside.has(member.name) && canAliasInside(decision, member)

/** Whether the component is to get a `<script setup>` block, and so may get `defineExpose`. */
export const mayExpose = ({ facts: { wantsScriptSetup, caps, view, merged } }: Decision): boolean =>
  wantsScriptSetup && caps.scriptSetup && !!view.template && !merged.host.isEmptyHost && !merged.host.file.setupScript

/** On Vue 2.7 the `expose` of setup's context puts names on the instance, and closes nothing. */
export const exposesInSetup = ({ facts: { caps, view, merged } }: Decision): boolean =>
  caps.scriptSetup &&
  !caps.exposesThroughProxy &&
  !!view.template &&
  !merged.host.isEmptyHost &&
  !merged.host.file.setupScript

/** The same as `canAlias`, for the component's own reads alone. */
export function canAliasInside(decision: Decision, { name }: Member): boolean {
  const { merged, view, globals } = decision.facts
  const isEditable = (unit: Unit): boolean =>
    unit.uses.every(
      (use) =>
        use.name !== name ||
        !(use.isIndirect || decision.callsWithThis.has(use) || !decision.moves(unit)) ||
        (unit.model === merged.host && !decision.callsWithThis.has(use) && !use.isImplied && !use.pattern),
    )
  return (
    !decision.replaceable.has(name) &&
    !globals.reads.has(name) &&
    !view.isOpaque &&
    merged.units.every(isEditable) &&
    !merged.parts.some(({ plugins }) => plugins.some(({ names }) => names.includes(name))) &&
    view.reads.every(
      (read) =>
        read.name !== name ||
        (view.template?.isEditable && read.expression.isEditable && view.file === merged.host.file),
    )
  )
}

/** `released` is a name that the template reads now, and will not read any more. */
export function unusedName(decision: Decision, candidates: string[], released?: string): string {
  const { merged, view, globals } = decision.facts
  const isFree = (name: string): boolean =>
    !merged.members.has(name) &&
    (name === released || !decision.needed.has(name)) &&
    !merged.uses.has(name) &&
    !merged.host.file.script?.scopes.free.has(name) &&
    !globals.members.has(name) &&
    !globals.properties.has(name) &&
    ![...decision.aliases.values(), ...decision.refRenames.values()].includes(name) &&
    !view.template?.elements.some(({ attributes }) => attributes.get('ref')?.value === name) &&
    !view.template?.expressions.some(({ locals }) => locals.has(name))
  return candidates.find(isFree) ?? unusedName(decision, [`${candidates.at(-1)}Value`])
}

/** Whether the functions that use setup's result as `this` are only called by the template, and share their fields with nobody else. */
export function keepsFieldsToItself({ facts: { merged, reach, view } }: Decision, member: Member): boolean {
  if (!member.readsOnResult) return false
  const isOnlyCalledByTemplate = ({ name, fieldsOnResult }: Member): boolean =>
    !!fieldsOnResult &&
    !merged.uses.has(name) &&
    !reach.reads(name).length &&
    !!view.readsByName.get(name)?.every(({ node }) => callOf(node) && !isMember(node)) &&
    // The template reads a declared member where it was declared, and any other name on setup's result.
    fieldsOnResult.every((use) => merged.members.has(use.name) || !view.readsByName.has(use.name))
  const users = [...merged.members.values()].filter(({ readsOnResult }) => readsOnResult)
  return (
    users.includes(member) &&
    users.every(isOnlyCalledByTemplate) &&
    !reach.anyReads.length &&
    !reach.publishedAt.length &&
    !view.isOpaque &&
    !users.some(({ fieldsOnResult = [] }) =>
      fieldsOnResult.some(({ name }) => merged.uses.has(name) || reach.reads(name).length),
    )
  )
}
