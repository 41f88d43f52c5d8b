import { refuse, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { internalsAtRisk, mocksOf } from '../spec-risks.js'

/** With `--preserve-tests`, whatever a spec depends on stays as it is. */
export function* checkSpecs(decision: Decision): Conclusions {
  const { family, preservesTests } = decision.facts
  if (!preservesTests) return
  for (const name of family.uses.keys()) {
    if (!family.members.has(name) && mocksOf(decision, name).length) yield { kind: 'mocked', name }
  }
  for (const { path, at, message } of new Map(internalsAtRisk(decision).map((risk) => [risk.message, risk])).values()) {
    yield refuse('spec-would-fail', family.host, family.host.definition.object, message, { related: [{ path, at }] })
  }
}
