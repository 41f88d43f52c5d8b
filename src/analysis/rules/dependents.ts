import type { User } from '../../project/users.js'
import type { Decision } from '../situation.js'

/** Other code that builds on the options object, and would miss what moves into setup. */
export function checkDependents(decision: Decision): void {
  const { project, family, outsiders, caps } = decision.situation
  const { host } = family
  const refuse = (code: 'options-read' | 'constructed-with-state', users: User[], message: string): void => {
    if (users.length)
      decision.refuse(code, host, host.definition.object, message, {
        related: users.map(({ path, at }) => ({ path, at })),
      })
  }
  const outsideSpecs = outsiders.users.filter(({ path }) => !project.isSpec(path))
  refuse(
    'options-read',
    outsideSpecs.filter(({ kind }) => kind === 'options'),
    "Other code reads or copies this component's options.",
  )
  const constructions = outsideSpecs.flatMap((user) => {
    const at =
      user.kind === 'constructed' && !caps.setupBeatsMixins ? project.facts(user.path)?.constructsWithState : undefined
    return at === undefined ? [] : [{ ...user, at }]
  })
  refuse(
    'constructed-with-state',
    constructions,
    'The component is constructed with `data`, `methods` or `computed` of its own, which setup would not see.',
  )
}
