import type { PlacedAction } from '../../specs/risks/component-specs.js'
import { mocksOf, providedMockRemedy } from '../../specs/risks/mocks.js'
import { internalsAtRisk, stubsAtRisk } from '../../specs/risks/risks.js'
import { keepQuietly, refuse, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'

/** A mock that could not be made to reach a composable keeps its property on the instance. */
function* findMocked(decision: Decision): Conclusions {
  const { merged, preservesTests, updatesSpecs } = decision.facts
  for (const name of preservesTests || updatesSpecs ? merged.uses.keys() : []) {
    const isServed = (mock: PlacedAction): boolean => {
      const remedy = providedMockRemedy(decision, mock, name)
      return !!remedy && (remedy.isExact || !preservesTests)
    }
    if (!merged.members.has(name) && !mocksOf(decision, name).every(isServed)) yield { kind: 'mocked', name }
  }
}

/** With `--preserve-tests`, whatever a spec depends on stays as it is, unless the spec can be updated. */
export function* checkSpecs(decision: Decision): Conclusions {
  const { merged, preservesTests } = decision.facts
  yield* findMocked(decision)
  const render = merged.host.units.find(({ kind }) => kind === 'render')
  if (preservesTests && render && stubsAtRisk(decision).length) yield keepQuietly(render)
  const risks = preservesTests ? internalsAtRisk(decision).filter(({ remedy }) => !remedy?.isExact) : []
  for (const { path, at, message } of new Map(risks.map((risk) => [risk.message, risk])).values())
    yield refuse('spec-would-fail', merged.host, merged.host.definition.object, message, {
      related: [{ path, at, note: 'depends on it in a spec' }],
    })
}
