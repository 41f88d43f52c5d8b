import { basename } from 'node:path'
import { modelsOf } from '../component/model.js'
import { isOfOtherPart } from '../component/separate-setup.js'
import type { Decision } from '../decide/decision.js'
import { keepsFieldsToItself } from '../decide/instance-names.js'
import { keepAliveMatches } from '../decide/lookups.js'
import { isCarried } from '../decide/mixins/merged-component.js'
import type { Expectation, ExpectedOrder } from '../gate/expectation.js'
import { standsForGlobal } from '../plan/library-variables.js'
import type { Plan } from '../plan/plan.js'
import type { BatchPlan } from '../print/batch-plan.js'
import { spansOf } from '../print/entries.js'
import type { SourceFile } from '../source/file.js'
import { keyName, stringValue, type Range } from '../syntax/ast.js'
import { groupBy } from '../syntax/collections.js'
import { hasReservedPrefix } from '../syntax/names.js'

/** Each variable's final name, with a member that it stands for. */
function memberNames({ variables, accesses, templateNames, host }: Plan): [string, string][] {
  return [
    ...templateNames.flatMap(({ text }): [string, string][] => (host.fields.has(text) ? [[text, text]] : [])),
    ...variables.flatMap(({ name, key }): [string, string][] => (key === undefined ? [] : [[name.text, key]])),
    ...[...accesses].flatMap(([member, { name }]): [string, string][] => (name ? [[name.text, member.name]] : [])),
  ]
}

function orderOf(decision: Decision, { exportsByMixin }: BatchPlan): ExpectedOrder {
  const { merged, caps } = decision.facts
  const own = merged.unreadable.length ? [] : modelsOf(merged.mixins)
  const mixins = merged.parts.flatMap((part) => (own.includes(part) && exportsByMixin.get(part)) || [])
  const called = mixins.filter(({ composable }) => !composable.isEmpty)
  const moved = merged.host.units.filter((unit) => decision.moves(unit) && !unit.isDropped)
  const hooks = groupBy(
    moved.filter(({ kind }) => kind === 'hook'),
    ({ option }) => option.name,
  )
  return {
    composables: called.map(({ exported }) => exported),
    propTables: mixins.flatMap(({ constants }) => constants.get('props') ?? []),
    hooks: [...hooks].flatMap(([hook, { length }]) => {
      const last = called.findLast(({ composable }) => [...composable.tree].some(({ options }) => options.has(hook)))
      const register = caps.hooks[hook]
      return last && register ? [{ register, after: last.exported, count: length }] : []
    }),
    watched: moved
      .flatMap(({ watch }) => watch?.key.split('.', 1) ?? [])
      .filter((name) => merged.members.has(name) && !decision.aliases.has(name)),
  }
}

function viewOf(file: SourceFile, batchPlan: BatchPlan): Expectation['view'] {
  const conversion = [...batchPlan.conversions].find(
    ([{ definition }]) => definition.file === file && definition.isMain,
  )?.[1]
  if (!conversion) return undefined
  const { decision, plan } = conversion
  const { view, merged, caps } = decision.facts
  const moved = [...merged.members.values()].filter(({ unit }) => decision.moves(unit))
  const filters = plan?.templateNames.map(({ text }) => text) ?? []
  return {
    namesFromElsewhere: new Set(
      view.reads
        .map(({ name }) => name)
        .filter(
          (name) =>
            !decision.moves(merged.members.get(name)?.unit) &&
            !filters.includes(name) &&
            !(plan && standsForGlobal(plan, name)),
        ),
    ),
    keys: plan?.render
      ? []
      : moved
          .filter(({ kind, name }) => kind !== 'setup' && !plan?.calledInPlace.has(name))
          .map(({ name }) => decision.aliases.get(name) ?? name)
          .filter((key) => !hasReservedPrefix(key)),
    readsElsewhere: file.template ? [] : view.reads.map(({ name }) => name),
    isVue3: caps.version.major > 2,
    keysOfSetup: moved.filter(({ kind }) => kind === 'setup').map(({ name }) => name),
    fields: [...merged.written].filter((name) => !merged.members.has(name)),
    name: stringValue(merged.host.options.get('name')?.value),
    isKeptByFileName: keepAliveMatches(decision.facts, basename(file.path, '.vue')).length > 0,
    order: orderOf(decision, batchPlan),
  }
}

/** The `setup` of a mixin that this run writes no composable for, with its comments. */
function idleSetups(file: SourceFile, { exportsByMixin, sections }: BatchPlan): Range[] {
  return [...exportsByMixin.keys()].flatMap(({ separateSetup, definition }) => {
    const { object, script } = definition
    return separateSetup?.file === file && !sections.some(({ plan }) => plan.model === separateSetup)
      ? spansOf({ text: file.text, comments: script.comments }, object, object.properties).filter(
          ({ node }) => keyName(node) === 'setup',
        )
      : []
  })
}

/** What the gate is told of a file's conversion, once its names are chosen. */
export function expectationFor(file: SourceFile, batchPlan: BatchPlan): Expectation {
  const { bindings, removedStatements } = batchPlan.filePlanOf(file)
  const plans = batchPlan.sections.map(({ plan }) => plan).filter((plan) => plan.file === file)
  const isKept = ({ composable, model }: Plan): boolean => {
    const candidate = batchPlan.batch.candidates.get(model.definition)
    return !!composable && !!candidate && !batchPlan.removed.has(candidate) && !batchPlan.conversions.has(candidate)
  }
  return {
    composables: [...batchPlan.exportsByMixin.values()]
      .filter(({ composable }) => composable.model.file === file)
      .map(({ name }) => name),
    objects: plans
      .filter((plan) => !plan.model.isEmptyHost || plan.calls.every(({ composable }) => composable.existing))
      .map((plan) => {
        // The logic of a base is already in its composable.
        if (plan.model.isEmptyHost)
          return { object: plan.model.definition.object, doubled: [], dropped: plan.model.definition.object.properties }

        const moved = plan.model.units.filter((unit) => plan.moves(unit) && !(plan.composable && isCarried(unit)))
        return {
          object: plan.model.definition.object,
          table: plan.model.definition.table,
          // The copy that stays is counted once.
          doubled:
            isKept(plan) && !plans.some(({ model }) => model.definition === plan.model.definition.owner)
              ? moved.map(({ entry }) => entry)
              : [],
          dropped: [
            ...moved.filter(({ isDropped }) => isDropped).map(({ entry }) => entry),
            ...plan.model.definition.object.properties.filter((entry) => isOfOtherPart(plan.model, entry)),
          ],
        }
      }),
    removed: removedStatements,
    idle: idleSetups(file, batchPlan),
    rewritten: plans.flatMap(({ rewritten }) => rewritten),
    replacedNames: new Set(
      plans.flatMap(({ calledInPlace, host, model }) => [
        ...calledInPlace,
        ...model.members
          .filter((member) => keepsFieldsToItself(host, member))
          .flatMap(({ fieldsOnResult = [] }) => fieldsOnResult.map(({ name }) => name)),
      ]),
    ),
    redirected: [...batchPlan.conversions.values()].flatMap(({ decision }) =>
      [...decision.redirectedReads].flatMap(({ path, spelledAt }) =>
        path === file.path && spelledAt ? [spelledAt.start] : [],
      ),
    ),
    renamed: new Map([...bindings].map(([binding, { text }]) => [binding, text])),
    consumed: new Set(plans.flatMap(({ replaced }) => [...replaced])),
    members: new Map(
      [...groupBy(plans.flatMap(memberNames), ([name]) => name)].map(([name, pairs]) => [
        name,
        [...new Set(pairs.map(([, key]) => key))],
      ]),
    ),
    aliases: new Map(
      plans.flatMap(({ hosts }) =>
        hosts.flatMap(({ aliases }) => [...aliases].map(([name, alias]): [string, string] => [alias, name])),
      ),
    ),
    view: viewOf(file, batchPlan),
  }
}
