// The files in `__mocks__` that stand for a component's mixins.
import { basename, dirname, extname, join } from 'node:path'
import type { Decision } from '../../decide/decision.js'
import type { Loc } from '../../findings/evidence.js'
import { specActionsIn } from '../../graph/files.js'
import { start } from '../../syntax/ast.js'
import { groupBy } from '../../syntax/collections.js'
import { stemOf } from '../../workspace/paths.js'
import { Project } from '../../workspace/project.js'
import { isServedInFull, manualMockIn } from '../facts/manual-mock.js'
import { remedyOf, type SpecRisk } from './remedies.js'

export function manualMockOf(project: Project, module: string): string | undefined {
  const stem = join(dirname(module), '__mocks__', basename(module, extname(module)))
  return [extname(module), '.js', '.ts'].map((extension) => stem + extension).find((path) => project.exists(path))
}

/** Where test code asks for the module's file in `__mocks__`. */
const requestsFor = (project: Project, module: string): Loc[] =>
  project.filesContaining(project.packageOf(module), stemOf(module), 'spec').flatMap((path) =>
    specActionsIn(project, path)
      .filter(
        ({ kind, name, isBare }) =>
          kind === 'module-mock' && isBare && !!name && project.resolver.resolve(name, path) === module,
      )
      .map(({ at }) => ({ path, at })),
  )

export function manualMocksAtRisk({ facts }: Decision): SpecRisk[] {
  const { project, merged } = facts
  const mixins = merged.parts.filter(({ file }) => file !== merged.host.file)
  return [...groupBy(mixins, ({ file }) => file.path)].flatMap(([mixin, [{ definition }, another]]) => {
    const path = manualMockOf(project, mixin)
    if (!path) return []
    const file = project.file(path)
    const { variable } = definition
    const mock = file && !another && !definition.factory ? manualMockIn(file, variable) : undefined
    const at = mock ? start(mock.object) : 0
    const remedy = mock && remedyOf(facts, [{ kind: 'manual-mock', mixin, variable, path, at }], isServedInFull(mock))
    const requests = project.memo(requestsFor, mixin)
    // A mock that no spec is seen to ask for is only kept up to date.
    if (!requests.length && !remedy?.isExact) return []
    return [{ path, at }, ...requests].map((place) => ({
      ...place,
      message: `The mock of a mixin in \`__mocks__/${basename(path)}\` has no composable.`,
      advice: 'Export the composable from the mock.',
      remedy,
    }))
  })
}
