// Gathers the facts of one component for the rules.
import { readsVnodeData, type Candidate } from '../component/batch.js'
import { ordered, type Model } from '../component/model.js'
import { readView } from '../component/view.js'
import { namesOf } from '../graph/name-index.js'
import { withShown } from '../graph/shown.js'
import { readSpecs } from '../specs/risks/component-specs.js'
import { decide } from './decide.js'
import type { Decision } from './decision.js'
import { findExternalAccess } from './external-access.js'
import { mergeComponent } from './mixins/merged-component.js'
import type { RunContext } from './run-context.js'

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
  return ordered({
    ...model,
    options: new Map(),
    members: [],
    units: [],
    plugins: [],
    diagnostics: [],
    notes: [],
    mixins: [{ ...reference, route: [] }],
    isEmptyHost: true,
  })
}

export function decideFor(candidate: Candidate, run: RunContext): Decision {
  const { definition, viewFile, users, model } = candidate
  const env = run.environmentOf(definition.file.path)
  const { project, caps } = env
  const merged = mergeComponent(candidate.isMixin ? emptyHostOf(model) : model, caps)
  const path = (viewFile ?? definition.file).path
  const view = readView(
    project,
    definition,
    viewFile,
    merged.parts.some(({ options }) => options.has('render')),
  )
  const component = { ...env, merged, view, globals: run.globalsOf(env), names: namesOf(env) }
  project.counters.add('decisions')
  return decide({
    ...component,
    ...findExternalAccess({ ...component, users: withShown(project, users) }),
    specs: readSpecs(project, path, users),
    editableUsers: new Set(
      users
        .filter(
          ({ kind, path }) => kind === 'rendered' && readsVnodeData(project, path) && !run.selection.obstacleFor(path),
        )
        .map((user) => user.path),
    ),
    preservesTests: !!run.options.preserveTests,
    updatesSpecs: !!run.options.updateSpecs,
    mayUpdateSpec: (spec) => run.mayUpdateSpec(spec),
    wantsScriptSetup: !!run.options.scriptSetup,
  })
}
