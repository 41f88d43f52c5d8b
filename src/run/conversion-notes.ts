import type { PlacedAction } from '../analysis/component-specs.js'
import type { Decision } from '../analysis/decision.js'
import { runsInSetup } from '../analysis/family.js'
import { isReturned } from '../analysis/instance-names.js'
import { internalsAtRisk, mocksOf, namesAtRisk, type SpecRisk } from '../analysis/spec-risks.js'
import { Tracer } from '../analysis/tracer.js'
import { problemAt, type Problem } from '../findings/problem.js'
import type { Plan } from '../plan/plan.js'
import { getOrAdd } from '../syntax/collections.js'
import { memberNotes } from './member-notes.js'

function mockRisks(plan: Plan, decision: Decision, isScriptSetup: boolean): SpecRisk[] {
  const { family, caps, project, globals } = decision.facts
  const bypassed = new Set([...plan.bypassed, ...plan.calls.flatMap(({ exports }) => [...exports.bypassed])])
  const moved = family.units.filter((unit) => decision.moves(unit))
  const names = new Set(
    moved.flatMap(({ uses }) => uses.map(({ name }) => name)).filter((name) => name && !family.members.has(name)),
  )
  return [...names].flatMap((name) => {
    const isReadInSetup = (): boolean =>
      moved.some(
        (unit) =>
          runsInSetup(unit) &&
          !decision.waits(unit) &&
          new Tracer(project, family, (step) => step.name === name).find(unit),
      )
    // Setup sees the global property in place of the mock, which only matters to a spec with a mock of its own.
    const differsFromApp = ({ isForAll }: PlacedAction): boolean => !isForAll || !globals.properties.has(name)
    const why = bypassed.has(name)
      ? 'which the component no longer reads through the instance'
      : caps.beforeCreateRunsFirst
        ? undefined
        : isScriptSetup && !globals.properties.has(name)
          ? 'which test-utils does not put on the instance of `<script setup>`'
          : mocksOf(decision, name).some(differsFromApp) && isReadInSetup()
            ? 'which test-utils only puts on the instance after setup has run'
            : undefined
    const advice =
      name === '$store'
        ? 'Provide the mock instead: `global: { provide: { store } }`.'
        : name === '$route' || name === '$router'
          ? 'Install a router with `global.plugins`, or mock `useRoute` and `useRouter`.'
          : 'Install it as a plugin or a global property, or assert on its effect.'
    return why
      ? mocksOf(decision, name)
          .filter(({ hasStandIn }) => !hasStandIn || !bypassed.has(name))
          .map(({ path, at }) => ({
            path,
            at,
            message: `A spec mocks \`${name}\`, ${why}.`,
            advice,
          }))
      : []
  })
}

function specNotes(plan: Plan, decision: Decision, isScriptSetup: boolean): Problem[] {
  const notes = new Map<string, Problem & Required<Pick<Problem, 'related'>>>()
  for (const { path, at, message, advice } of [
    ...internalsAtRisk(decision),
    ...mockRisks(plan, decision, isScriptSetup),
    ...(isScriptSetup ? namesAtRisk(decision) : []),
  ]) {
    const { related } = getOrAdd(notes, message, () => ({
      ...problemAt('spec-at-risk', plan.file, plan.model.definition.object, message),
      hint: advice,
      related: [],
    }))
    if (!related.some((other) => other.path === path)) related.push({ path, at })
  }
  return [...notes.values()]
}

export function instanceNote({ instanceReasons, file }: Plan): Problem[] {
  const [first] = instanceReasons.values()
  return first
    ? [problemAt('uses-instance', file, first, `The instance is used for ${[...instanceReasons.keys()].join(', ')}.`)]
    : []
}

/** What the owner of a converted component should know. */
export function notesFor(plan: Plan, isScriptSetup: boolean): Problem[] {
  const decision = plan.host
  const { family, outsiders, caps } = decision.facts
  const { host } = family
  const notes = [
    ...host.notes,
    ...memberNotes(decision),
    ...instanceNote(plan),
    ...specNotes(plan, decision, isScriptSetup),
  ]
  for (const unit of host.units) {
    const reason = decision.kept.get(unit)
    if (unit.kind === 'filter' && reason) notes.push(reason)
    if (unit.kind === 'render' && !decision.moves(unit))
      notes.push(
        problemAt(
          'render-kept',
          host.file,
          unit.entry,
          '`render` stays an option, so that the members stay on the instance.',
        ),
      )
    const write = caps.writableProps
      ? undefined
      : unit.uses.find(({ name, isWrite }) => isWrite && family.members.get(name)?.kind === 'prop')
    if (write)
      notes.push(
        problemAt(
          'prop-assigned',
          host.file,
          write.node,
          `The prop \`${write.name}\` is assigned to, which throws on Vue 3, before and after conversion.`,
        ),
      )
  }
  const hidden = decision.isOpen
    ? [...family.members.values()].filter(
        ({ name, unit, kind }) =>
          kind !== 'data' && kind !== 'setup' && decision.moves(unit) && !isReturned(decision, name),
      )
    : []
  if (hidden.length) {
    const names = hidden.map(({ name }) => `\`${name}\``).join(', ')
    notes.push(
      problemAt(
        'member-hidden',
        host.file,
        hidden.find(({ model }) => model === host)?.node ?? host.definition.object,
        `No longer on the instance: ${names}.`,
      ),
    )
  }
  if (isScriptSetup && (outsiders.isPublic || outsiders.isUnbounded)) {
    notes.push(
      problemAt(
        'all-exposed',
        host.file,
        host.definition.object,
        'Not all users of this component are known, so `defineExpose` holds all that was public.',
      ),
    )
  }
  return notes
}
