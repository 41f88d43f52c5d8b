import type { Feature } from '../report/features.js'
import type { SetupBody } from './body.js'
import { cutOut, linesOf, proposedName, type Surroundings } from './extract.js'
import { findFeatures, subjectOf } from './features.js'
import { namesOfParts, partsOf } from './parts.js'
import { labelOf } from './placement.js'

export function describeFeatures(body: SetupBody, around: Surroundings): Feature[] {
  const all = partsOf(body)
  return findFeatures(all, body.shown).map((moved) => {
    const cut = cutOut(body, all, moved, around)
    const own = moved.flatMap(({ bindings }) => bindings)
    const mentioned = moved.flatMap(({ mentions }) => mentions.flatMap(({ binding }) => binding ?? []))
    const needs =
      typeof cut === 'string'
        ? mentioned.filter((binding) => !own.includes(binding) && !['import', 'type'].includes(binding.kind))
        : cut.seam.inputs.map(({ binding }) => binding)
    const name = proposedName(body, { moved }, around) ?? `use${subjectOf(moved, body.shown)}`
    around.made.add(name)
    return {
      name,
      members: namesOfParts(moved),
      reactions: moved.filter(({ role }) => role === 'reaction').map((part) => labelOf(body, part)),
      lines: linesOf(body, moved),
      needs: [...new Set(needs.map((binding) => binding.name))],
      ...(typeof cut === 'string' && { obstacle: cut }),
    }
  })
}
