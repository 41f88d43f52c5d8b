// In development Vue writes the element of `:ref="name"` into the variable of `<script setup>` that has that name.
import { boundRefs, computedRefs } from '../decide/rules/template-refs.js'
import { pathsOf } from '../findings/evidence.js'
import { findNameIn } from '../graph/name-index.js'
import { Plan } from '../plan/plan.js'
import { scriptsOf } from '../source/file.js'
import { matches } from '../syntax/patterns.js'

/** All that a `<script setup>` block and its module declare, once the names are chosen. */
function topLevelNames({ file, filePlan, variables }: Plan): string[] {
  const bindings = scriptsOf(file).flatMap(({ scopes }) => [...scopes.top.bindings.values()])
  return [
    ...bindings.flatMap((binding) => (binding.kind === 'type' ? [] : [filePlan.nameOf(binding).text])),
    ...[...variables, ...filePlan.imports.values()].map(({ name }) => name.text),
    ...filePlan.moduleNames.map(({ text }) => text),
  ]
}

/** A variable that a computed template ref may name, and that it did not fill before. */
export function variableHitByRef(plan: Plan): string | undefined {
  const { project, merged, reach, view } = plan.host.facts
  const patterns = computedRefs(plan.host, boundRefs(view))
  if (!patterns.length || plan.file.setupScript) return undefined
  const nearby = pathsOf([...merged.parts.map(({ file }) => ({ path: file.path, at: 0 })), ...reach.users]).filter(
    (path) => !project.isSpec(path),
  )
  return topLevelNames(plan).find(
    (name) =>
      merged.members.get(name)?.kind !== 'setup' &&
      patterns.some((pattern) =>
        pattern ? matches(pattern, name) : findNameIn(project, nearby, 'string', name).length > 0,
      ),
  )
}
