import { isReturned } from '../decide/instance-names.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import { instanceNote } from '../plan/instance-note.js'
import type { Plan } from '../plan/plan.js'
import { memberNotes } from './member-notes.js'
import { specNotes } from './spec-notes.js'

/** What the owner of a converted component should know. */
export function notesFor(plan: Plan): Diagnostic[] {
  const decision = plan.host
  const { merged, caps } = decision.facts
  const { host } = merged
  const notes = [...host.notes, ...memberNotes(decision), ...instanceNote(plan), ...plan.notes, ...specNotes(plan)]
  for (const unit of host.units) {
    const reason = decision.kept.get(unit)
    if (unit.kind === 'filter' && reason) notes.push(reason)
    if (unit.kind === 'render' && !decision.moves(unit))
      notes.push(
        diagnosticAt(
          'render-kept',
          host.file,
          unit.entry,
          '`render` stays an option, so that the members stay on the instance.',
        ),
      )
    const write = caps.writableProps
      ? undefined
      : unit.uses.find(({ name, isWrite }) => isWrite && merged.members.get(name)?.kind === 'prop')
    if (write)
      notes.push(
        diagnosticAt(
          'prop-assigned',
          host.file,
          write.node,
          `The prop \`${write.name}\` is assigned to, which throws on Vue 3, before and after conversion.`,
        ),
      )
  }
  const hidden = decision.isOpen
    ? [...merged.members.values()].filter(
        ({ name, unit, kind }) =>
          kind !== 'data' && kind !== 'setup' && decision.moves(unit) && !isReturned(decision, name),
      )
    : []
  if (hidden.length) {
    const names = hidden.map(({ name }) => `\`${name}\``).join(', ')
    notes.push(
      diagnosticAt(
        'member-hidden',
        host.file,
        hidden.find(({ model }) => model === host)?.node ?? host.definition.object,
        `No longer on the instance: ${names}.`,
      ),
    )
  }
  return notes
}
