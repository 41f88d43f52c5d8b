// Why any member may be read on the component's own instance, where `defineExpose` would not help on Vue 3.
import type { Member } from '../../component/model.js'
import { ANY_MEMBER } from '../../component/view.js'
import { evidenceOf } from '../../facts/access.js'
import { diagnosticAt, type Diagnostic } from '../../findings/diagnostic.js'
import { DOUBTS } from '../../findings/doubts.js'
import { doubtAt, where, type Evidence } from '../../findings/evidence.js'
import { start } from '../../syntax/ast.js'
import type { Decision } from '../decision.js'
import { keepsFieldsToItself } from '../instance-names.js'
import { isInEffect } from '../mixins/merged-component.js'
import { offsetInView } from '../subjects-of.js'

function openersAmongUses(decision: Decision): Diagnostic[] {
  const { merged, answers } = decision.facts
  const { file, definition } = merged.host
  return merged.units
    .filter((unit) => isInEffect(merged, unit))
    .flatMap((unit) =>
      unit.uses.flatMap((use): Diagnostic[] => {
        const place = { path: unit.model.file.path, at: start(use.node) }
        const opener = (message: string, evidence: Evidence): Diagnostic[] =>
          answers.dismisses(evidence)
            ? []
            : [
                {
                  ...diagnosticAt(
                    'setup-fallback',
                    file,
                    unit.model === merged.host ? use.node : definition.object,
                    message,
                  ),
                  related: [evidence],
                },
              ]
        // `this.callback.call(this)` hands the instance to whatever the callback is.
        const isHandedOn =
          use.kind === 'dropped' && /^[^$]/.test(use.name) && merged.members.get(use.name)?.kind !== 'method'
        if (use.kind === 'escape' || isHandedOn || decision.callsWithThis.has(use)) {
          // An instance is provided for its members, and a function is only called on it for its `this`.
          const isMeant = unit.kind === 'provide' || use.kind !== 'escape' || use.isThisArgument
          return opener(
            'The instance is handed to code that may read any member.',
            isMeant ? { ...place, note: DOUBTS['handed-on'] } : doubtAt(place, 'handed-on'),
          )
        }
        const isPrivate = (member: Member): boolean => member.node === use.node && keepsFieldsToItself(decision, member)
        return use.kind === 'dynamic' && !unit.members.some(isPrivate)
          ? opener('A member is looked up on the instance by a computed key.', {
              ...place,
              note: 'looks one of its own members up by a computed key',
            })
          : []
      }),
    )
}

export function findOpeners(decision: Decision): Diagnostic[] {
  const { merged, view, globals, globalAccesses, unknownCall, answers } = decision.facts
  const { file, definition } = merged.host
  const dueTo = (evidence: readonly Evidence[], message: string): Diagnostic[] => {
    const related = answers.open(evidence)
    return related.length ? [{ ...diagnosticAt('setup-fallback', file, definition.object, message), related }] : []
  }
  const ofPlugins = decision.pluginEffects.flatMap(({ option, isUnknown, holdsFunctions }) => {
    const path = merged.parts.find(({ options }) => options.get(option.name) === option)?.file.path ?? file.path
    return dueTo(
      where(isUnknown && holdsFunctions, [doubtAt({ path, at: start(option.entry) }, 'unknown-option')]),
      `The functions of the unknown option \`${option.name}\` may read any member.`,
    )
  })
  const inView = (view.readsByName.get(ANY_MEMBER) ?? []).map(({ node }) => ({
    path: view.file.path,
    at: offsetInView(view, start(node)),
    note: DOUBTS['handed-on'],
  }))
  // The blocker for a mixin of its own stands whatever the team says, so that is no question.
  const unreadable = merged.unreadable.map(({ model, reference }) => ({
    path: model.file.path,
    at: start(reference.node),
    note: DOUBTS['unreadable-mixin'],
  }))
  return [
    ...openersAmongUses(decision),
    ...ofPlugins,
    ...dueTo(
      globalAccesses.filter(({ part }) => part === 'instance').map(evidenceOf),
      'A global mixin may read any member of the instance.',
    ),
    ...dueTo([...globals.opaqueAt, ...unreadable], 'A mixin that cannot be read may use any member of the instance.'),
    ...dueTo(
      unknownCall ? [unknownCall] : [],
      `\`${unknownCall?.name}\` may be a function of the project that reads any member.`,
    ),
    ...dueTo(inView, 'The template hands the instance on.'),
  ]
}
