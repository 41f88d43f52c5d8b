// Mixins that a composable from the config replaces, and those of plugins, which stay.
import { modelsOf, type Unit } from '../../component/model.js'
import { start } from '../../syntax/ast.js'
import { refuse, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'

function* checkReplaced({ facts: { merged, view } }: Decision, { model, entry, label, members }: Unit): Conclusions {
  if (merged.unreadable.length)
    yield refuse('unreadable-mixin', model, entry, `${label} cannot be merged with a mixin that cannot be read.`)
  for (const member of members) {
    const { name } = member
    const rival = merged.parts.flatMap((part) => part.members).find((other) => other.name === name && other !== member)
    if (rival)
      yield refuse(
        'member-clash',
        rival.model,
        rival.node,
        `${label} gives \`${name}\` too, and would not see this one.`,
      )
    if (view.template?.elements.some(({ attributes }) => attributes.get('ref')?.value === name))
      yield refuse(
        'ref-name-clash',
        model,
        entry,
        `${label} gives \`${name}\`, which is also the name of a template ref.`,
      )
  }
}

export function* checkForeignMixins(decision: Decision): Conclusions {
  const { merged } = decision.facts
  for (const unit of merged.units.filter(({ option }) => option.name === 'mixins')) {
    const { model, entry, label } = unit
    const earlier = modelsOf(model.mixins.filter(({ node }) => start(node) < start(entry))).flatMap(
      ({ order }) => order.parts,
    )
    if (unit.kind === 'setup') yield* checkReplaced(decision, unit)
    else if (model !== merged.host || merged.unreadable.length)
      yield refuse(
        'plugin-mixin',
        model,
        entry,
        `\`${label}\` can only stay in a component's own \`mixins\`, beside mixins that can be read.`,
      )
    else if (earlier.some(({ units }) => units.some(({ kind }) => kind === 'hook')))
      yield refuse(
        'mixin-order',
        model,
        entry,
        `The hooks of \`${label}\` would run before those of the mixins ahead of it.`,
      )
  }
}
