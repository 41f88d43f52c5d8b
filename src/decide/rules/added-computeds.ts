// Computeds that a `beforeCreate` hook adds to one instance, after Vue has merged the options.
import type { Member } from '../../component/model.js'
import { where } from '../../findings/evidence.js'
import { refuse, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { isCreationHook } from '../mixins/merged-component.js'

const isAdded = ({ unit }: Member): boolean => !!unit?.option.isAddedByHook

export function* checkAddedComputeds({ facts: { merged } }: Decision): Conclusions {
  const computeds = merged.parts.flatMap(({ members }) => members).filter(({ kind }) => kind === 'computed')
  const added = computeds.filter(isAdded)
  for (const member of added) {
    const { name, model, node } = member
    const rivals = computeds.filter((other) => other.name === name)
    // A browser runs the added one. A server runs the declared one, which is already on the prototype.
    if (!rivals.every(isAdded))
      yield refuse('member-clash', model, node, `\`beforeCreate\` replaces the declared computed \`${name}\`.`)
    // The hook of a mixin that is reached twice only runs the first time.
    else if (member === merged.members.get(name) && member !== rivals.at(-1))
      yield refuse('member-clash', model, node, `A later \`beforeCreate\` replaces the computed \`${name}\`.`)
  }
  for (const unit of where(added.length, merged.units)) {
    const use = unit.uses.find(({ kind, name }) => name === '$options' || kind === 'escape' || kind === 'dynamic')
    if (use && isCreationHook(unit, 'beforeCreate'))
      yield refuse(
        'before-create',
        unit.model,
        use.node,
        'This hook may change the `$options` from which another `beforeCreate` adds computeds.',
      )
  }
}
