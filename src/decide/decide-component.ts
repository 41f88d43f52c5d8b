// Gathers the facts of one component for the rules.
import { readSpecs } from '../specs/risks/component-specs.js'
import { decide } from './decide.js'
import type { Decision } from './decision.js'
import { mergeComponent } from './mixins/merged-component.js'
import { Outsiders } from './external-access.js'
import type { Model } from '../component/model.js'
import { readView } from '../component/view.js'
import { readsVnodeData, type Candidate } from '../pipeline/batches.js'
import type { Session } from '../pipeline/session.js'

/** A rendered base becomes the first host of its own composable. */
function emptyHostOf(model: Model): Model {
  const reference = {
    node: model.definition.object,
    model,
    route: [],
    variable: undefined,
    factoryCall: undefined,
    option: 'extends',
  } as const
  return {
    ...model,
    options: new Map(),
    members: [],
    units: [],
    plugins: [],
    diagnostics: [],
    notes: [],
    mixins: [{ ...reference, route: [] }],
    isEmptyHost: true,
  }
}

export function decideFor(candidate: Candidate, session: Session): Decision {
  const { definition, viewFile, users, model } = candidate
  const env = session.environmentOf(definition.file.path)
  const { project, caps } = env
  const merged = mergeComponent(candidate.isMixin ? emptyHostOf(model) : model, caps)
  const path = (viewFile ?? definition.file).path
  const view = readView(
    project,
    definition,
    viewFile,
    merged.parts.some(({ options }) => options.has('render')),
  )
  return decide({
    ...env,
    merged,
    view,
    outsiders: new Outsiders(env, merged, view, users, session.globalsOf(env)),
    globals: session.globalsOf(env),
    specs: readSpecs(project, path, users),
    editableUsers: new Set(
      users
        .filter(
          ({ kind, path }) =>
            kind === 'rendered' && readsVnodeData(project, path) && !session.selection.obstacleFor(path),
        )
        .map((user) => user.path),
    ),
    preservesTests: !!session.options.preserveTests,
    updatesSpecs: !!session.options.updateSpecs,
    mayUpdateSpec: (spec) => session.mayUpdateSpec(spec),
    wantsScriptSetup: !!session.options.scriptSetup,
  })
}
