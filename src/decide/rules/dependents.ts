// Other code that builds on the options object, and would miss what moves into setup.
import type { FindingCode } from '../../findings/catalogue.js'
import { where, type Evidence } from '../../findings/evidence.js'
import { describeEdge, type IncomingEdge } from '../../graph/modules.js'
import { MERGED_OPTIONS } from '../../source/option-names.js'
import { camelize, pascalCase } from '../../syntax/names.js'
import { listed } from '../../workspace/plugin-entry.js'
import { refuse, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { tagsOf } from '../subjects-of.js'

/** Whether a plugin makes another component out of this one. Gives the lines elsewhere that hand it over, if that shows it. */
function extendingPlugin({
  facts: { plugins, merged, view, reach, names },
}: Decision): readonly Evidence[] | undefined {
  for (const { keys, prop } of plugins.flatMap(({ extendsComponents }) => extendsComponents ?? [])) {
    if (merged.uses.has(prop) || merged.members.has(prop) || view.readsByName.has(prop)) return []
    const handovers = reach.users.flatMap((user) => {
      const { kind, name = '' } = user
      if (kind === 'registered')
        return [name, camelize(name), pascalCase(name)].flatMap((text) => names.find('string', text))
      return where(kind === 'other' && keys.includes(name), [describeEdge(user)])
    })
    if (handovers.length) return handovers
  }
  return undefined
}

export function* checkDependents(decision: Decision): Conclusions {
  const { project, merged, reach, caps, plugins } = decision.facts
  const { host } = merged
  const refuseAt = (code: FindingCode, evidence: readonly Evidence[], message: string): Conclusions => {
    const related = decision.facts.answers.open(evidence)
    return where(related.length, [refuse(code, host, host.definition.object, message, { related })])
  }
  const users = reach.users.filter(({ path }) => !project.isSpec(path))
  const usersThat = (test: (user: IncomingEdge) => unknown): Evidence[] => users.filter(test).map(describeEdge)
  const builders = reach.builders(tagsOf(decision.facts, users))
  yield* refuseAt(
    'options-read',
    usersThat(({ kind }) => kind === 'options'),
    "Other code reads or copies this component's options.",
  )
  const isInherited = (option = ''): boolean => merged.parts.some((part) => part !== host && part.options.has(option))
  yield* refuseAt(
    'options-read',
    where(
      !host.isEmptyHost,
      usersThat(
        ({ kind, name }) =>
          kind === 'inspected' &&
          isInherited(name) &&
          (MERGED_OPTIONS.has(name ?? '') || !host.options.has(name ?? '')),
      ),
    ),
    'Other code reads an option of this component, and would come to see what its mixins add to it.',
  )
  yield* refuseAt(
    'extended-component',
    [...usersThat(({ kind }) => kind === 'extended'), ...builders.filter(({ row }) => row.mode === 'extend')],
    "Other code may build on this component's options at run time, and would not see what moves into setup.",
  )
  const renderers = listed(plugins, 'renders')
  yield* refuseAt(
    'unknown-wrapper',
    usersThat(
      ({ kind, isGivenAway, receiver }) =>
        kind === 'passed' && isGivenAway && typeof receiver === 'object' && !renderers.includes(receiver.imported),
    ),
    "The component is passed to a package's function, which may read its options or build on it.",
  )
  const handovers = extendingPlugin(decision)
  if (handovers)
    yield refuse(
      'extended-component',
      host,
      host.definition.object,
      'A plugin makes a component of its own out of this one, with props or data that setup would not see.',
      { related: handovers },
    )
  yield* refuseAt(
    'constructed-with-state',
    where(caps.constructorsTakeState, [
      ...usersThat(({ hasState }) => hasState),
      ...builders.filter(({ row }) => row.mode === 'construct'),
    ]),
    'The component may be constructed with `data`, `methods` or `computed` of its own, which setup would not see.',
  )
}
