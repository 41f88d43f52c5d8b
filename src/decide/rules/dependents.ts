// Other code that builds on the options object, and would miss what moves into setup.
import type { FindingCode } from '../../findings/catalogue.js'
import type { Loc } from '../../graph/arguments.js'
import { stemOf } from '../../workspace/paths.js'
import { listed } from '../../workspace/plugin-entry.js'
import { tagKey } from '../../graph/access-index.js'
import { stringValue } from '../../syntax/ast.js'
import { camelize, pascalCase } from '../../syntax/names.js'
import { refuse, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'

/** Whether a plugin is given the component, and makes another out of it. */
function isExtendedByPlugin({ facts: { plugins, merged, view, outsiders } }: Decision): boolean {
  const { strings } = outsiders.survey.mentions
  return plugins.some(({ extendsComponents }) => {
    if (!extendsComponents) return false
    const { keys, prop } = extendsComponents
    const isNamed = ({ kind, name = '' }: { kind: string; name?: string }): boolean =>
      kind === 'registered'
        ? [name, camelize(name), pascalCase(name)].some((text) => strings.has(text))
        : kind === 'other' && keys.includes(name)
    return (
      merged.uses.has(prop) || merged.members.has(prop) || view.readsByName.has(prop) || outsiders.users.some(isNamed)
    )
  })
}

export function* checkDependents(decision: Decision): Conclusions {
  const { project, merged, view, outsiders, caps, plugins } = decision.facts
  const { host } = merged
  const refuseAt = (code: FindingCode, places: Loc[], message: string): Conclusions =>
    places.length
      ? [refuse(code, host, host.definition.object, message, { related: places.map(({ path, at }) => ({ path, at })) })]
      : []
  const users = outsiders.users.filter(({ path }) => !project.isSpec(path))
  const names = [
    stemOf(view.file.path),
    stringValue(host.options.get('name')?.value),
    ...users.map(({ kind, name }) => (kind === 'registered' ? name : undefined)),
  ]
  const builders = outsiders.survey.builders.filter(({ name, key, path, parameter }) =>
    key !== undefined
      ? outsiders.lostAt.some((user) => user.name === key)
      : name === undefined
        ? outsiders.mayBeGivenTo(path, parameter)
        : names.some((own) => own && tagKey(own) === tagKey(name)),
  )
  yield* refuseAt(
    'options-read',
    users.filter(({ kind }) => kind === 'options'),
    "Other code reads or copies this component's options.",
  )
  yield* refuseAt(
    'extended-component',
    [...users.filter(({ kind }) => kind === 'extended'), ...builders.filter(({ kind }) => kind === 'extends')],
    "Other code may build on this component's options at run time, and would not see what moves into setup.",
  )
  const renderers = listed(plugins, 'renders')
  yield* refuseAt(
    'unknown-wrapper',
    users.filter(
      ({ kind, isGivenAway, receiver }) =>
        kind === 'passed' && isGivenAway && typeof receiver === 'object' && !renderers.includes(receiver.imported),
    ),
    "The component is passed to a package's function, which may read its options or build on it.",
  )
  if (isExtendedByPlugin(decision))
    yield refuse(
      'extended-component',
      host,
      host.definition.object,
      'A plugin makes a component of its own out of this one, with props or data that setup would not see.',
    )
  yield* refuseAt(
    'constructed-with-state',
    !caps.constructorsTakeState
      ? []
      : [...users.filter(({ hasState }) => hasState), ...builders.filter(({ kind }) => kind === 'constructs')],
    'The component may be constructed with `data`, `methods` or `computed` of its own, which setup would not see.',
  )
}
