// Who reads the `name` of a component.

import { basename } from 'node:path'
import type { Access } from '../facts/access.js'
import { AS_TYPE } from '../facts/definition-edges.js'
import { reasonFrom, type Reason } from '../findings/diagnostic.js'
import { doubtAt, labelled, where, type Evidence } from '../findings/evidence.js'
import { accessIndexOf } from '../graph/access-index.js'
import type { Touch } from '../graph/access-set.js'
import { stringsOf } from '../graph/arguments.js'
import { hostsOf, seenHostsOf } from '../graph/hosts.js'
import { describeEdge, type IncomingEdge } from '../graph/modules.js'
import { findSignal, nodeAt } from '../graph/signals.js'
import {
  FUNCTIONAL,
  KEEP_ALIVE_FILTER,
  KEEP_ALIVE_FILTER_IN_CODE,
  ROUTE_RECORD,
  VNODE_TAG,
} from '../graph/vue-signals.js'
import { tagKey } from '../source/tags.js'
import { mayShowName } from '../specs/risks/snapshots.js'
import { stringValue, type Node } from '../syntax/ast.js'
import { pascalCase } from '../syntax/names.js'
import type { NodeRef } from '../syntax/node-ref.js'
import type { ComponentFacts } from './component-facts.js'
import type { Decision } from './decision.js'
import { isUsedInside } from './external-access.js'
import { ownersOfRead, runsFor } from './globals/running.js'
import { choosesComponent, componentLookups, inferredNameObstacle, keepAliveMatches } from './lookups.js'
import { directivesOf, mayUseDirective, offsetInView } from './subjects-of.js'

/** Whether a read of some component's name may turn out differently for this name. */
function mayTellApart({ project }: ComponentFacts, { comparedWith, path }: Access, name: string): boolean {
  const textsOf = (other: string | NodeRef): string[] | undefined => {
    const match = typeof other === 'string' ? undefined : nodeAt(project, path, other)
    return typeof other === 'string' ? [other] : match && stringsOf(project, match.file, match.node)
  }
  return comparedWith?.some((other) => textsOf(other)?.includes(name) ?? true) ?? true
}

/** Whether a global function may be looked up on the component, by whatever code. */
function mayBeLookedUp(facts: ComponentFacts, owners: string[]): boolean {
  const { merged, reach, globals, globalAccesses } = facts
  const isByKey =
    reach.openings.length > 0 ||
    globalAccesses.some(({ part, key }) => part === 'instance' && key === 'any') ||
    merged.units.some(({ uses }) => uses.some(({ kind }) => kind === 'dynamic'))
  const isUsed = (name: string): boolean => isUsedInside(facts, name) || reach.reads(name).length > 0
  return isByKey || runsFor(globals, merged, isUsed)({ guards: [], owners })
}

/** The lines that may read this component's name on its options. */
export function readsOfName(facts: ComponentFacts, name: string, isFinished = false): readonly Evidence[] {
  const { merged, globals, caps } = facts
  const ownPaths = new Set([
    ...[...globals.members.values(), ...globals.hooks].map(({ model }) => model.file.path),
    ...[...globals.functions.values()].map(({ path }) => path),
    ...merged.parts.map(({ file }) => file.path),
  ])
  // The context of a functional component's nodes is its parent.
  const mayMeanIt = (row: Access): boolean =>
    row.subject.kind === 'own'
      ? ownPaths.has(row.path)
      : row.subject.kind !== 'directive-user' ||
        mayUseDirective(facts, directivesOf(row)) ||
        findSignal(facts, FUNCTIONAL).length > 0
  const ownersOf = (row: Access): string[] => ownersOfRead(facts.project, globals, row)
  const reaches = (row: Access): boolean =>
    mayMeanIt(row) && (!ownersOf(row).length || mayBeLookedUp(facts, ownersOf(row)))
  const reads = [
    ...accessIndexOf(facts).nameReads,
    ...facts.reach.innerReads.filter(({ row }) => row.option === 'name'),
  ].filter(({ row }) => (!row.isOnType || caps.componentInType) && reaches(row) && mayTellApart(facts, row, name))
  const isGuess = ({ row }: Touch): boolean =>
    ['anyone', 'directive-user'].includes(row.subject.kind) &&
    !row.comparedWith?.includes(name) &&
    !ownersOf(row).some((owner) => isUsedInside(facts, owner))
  return [
    ...facts.answers.open(reads.map((read) => (isGuess(read) ? { ...read, ...doubtAt(read, 'unknown-name') } : read))),
    ...(isFinished || merged.host.options.has('setup') ? readsOfComposables(facts, name) : []),
  ]
}

/** The code that gets the options object, and may read its `name`. */
function holdersOfOptions(facts: ComponentFacts): Evidence[] {
  const {
    reach: { users, lostAt },
    project,
  } = facts
  const isInRecord = findSignal(facts, ROUTE_RECORD).length > 0
  const mayRead = ({ kind, name, path }: IncomingEdge): boolean =>
    kind === 'inspected'
      ? name !== AS_TYPE && (name === 'name' || !project.isSpec(path))
      : kind === 'route' && isInRecord
  return [...lostAt, ...users.filter(mayRead)].map(describeEdge)
}

/** Why `<script setup>` may not leave the component's `name` to be inferred from its file. */
export function reasonsToKeepName(decision: Decision): Reason[] {
  const { merged, view } = decision.facts
  const name = stringValue(merged.host.options.get('name')?.value)
  // Vue takes `UserCard` and `user-card` for one name.
  return name === undefined || pascalCase(name) !== pascalCase(basename(view.file.path, '.vue'))
    ? [{ message: "The name is not the file's." }]
    : readersOfName(decision, name)
}

/** In `setup()` and `<script setup>`, the composables that a component calls do what its mixins did. */
function readsOfComposables(facts: ComponentFacts, name: string): readonly Evidence[] {
  const { project, view, answers } = facts
  const isItsOwn = ({ row }: Touch): boolean =>
    row.subject.kind === 'own' &&
    (hostsOf(project, row.path)?.has(view.file.path) ?? seenHostsOf(project, row.path).has(view.file.path))
  return answers.open(
    accessIndexOf(facts).nameReads.filter((read) => isItsOwn(read) && mayTellApart(facts, read.row, name)),
  )
}

/** Whether a string that equals a name may come to be matched with it. */
const matchesNames = (facts: ComponentFacts): boolean =>
  choosesComponent(facts.view) ||
  accessIndexOf(facts).nameReads.length > 0 ||
  [KEEP_ALIVE_FILTER, KEEP_ALIVE_FILTER_IN_CODE].some((signal) => findSignal(facts, signal).length > 0)

/** What may depend on the name. `isFinished` is for a component that is `<script setup>` already. */
export function readersOfName(decision: Decision, name: string, isFinished = false): Reason[] {
  const { facts, pluginEffects, optionNames } = decision
  const { view, reach, globals, specs, answers, caps } = facts
  const fileName = basename(view.file.path, '.vue')
  const respelled = name === fileName ? undefined : inferredNameObstacle(facts)
  const inTemplate = (ranges: readonly Pick<Node, 'start'>[], note: string): Evidence[] =>
    ranges.map((range) => ({ path: view.file.path, at: offsetInView(view, range.start ?? 0), note }))
  const ownTags = view.template?.elements.filter(({ tag }) => tagKey(tag) === tagKey(name)) ?? []
  const inSpecs = [...specs.direct, ...specs.indirect()].filter(
    (action) =>
      (action.kind === 'snapshot' && mayShowName(facts.project, action, name, false)) ||
      (['find-by-name', 'stub'].includes(action.kind) && tagKey(action.name ?? name) === tagKey(name)),
  )
  // A plugin may key what it keeps by the name, as Nuxt does the results of `fetch`.
  const isKeyed = pluginEffects.some(({ isUnknown }) => isUnknown) || optionNames.has('fetch')
  const readers = [
    ...inTemplate(
      (view.readsByName.get('$options') ?? []).map(({ node }) => node),
      'reads `$options`',
    ),
    ...reach.publishedAt,
    ...globals.opaqueAt,
    ...readsOfName(facts, name, isFinished),
    ...where(
      isFinished && caps.inheritsName,
      reach.users.filter(({ kind }) => kind === 'mixin' || kind === 'extended').map(describeEdge),
    ),
    ...where(name !== fileName && caps.usesInferredName, findSignal(facts, VNODE_TAG)),
    ...answers.open(holdersOfOptions(facts)),
  ]
  const lookups = [
    ...inTemplate(
      ownTags.map(({ range }) => range),
      'renders the component inside itself',
    ),
    // Vue 3 only finds a component by a name that it was given.
    ...(caps.usesInferredName && name === fileName ? [] : componentLookups(decision, !caps.usesInferredName)),
    ...where(name !== fileName && (!isFinished || matchesNames(facts)), facts.names.find('string', name)),
  ]
  return [
    ...(respelled ? [respelled] : []),
    ...reasonFrom(readers, 'Other code may read the name.'),
    ...reasonFrom(lookups, 'The component may find itself by the name.'),
    ...reasonFrom(keepAliveMatches(facts, name), 'A `<keep-alive>` filter may match the name.'),
    ...reasonFrom(
      labelled(
        [...inSpecs, ...specs.stubSnapshots().filter((action) => mayShowName(facts.project, action, name, true))],
        'may depend on the name in a spec',
      ),
      'A spec may depend on the name.',
    ),
    ...(isKeyed ? [{ message: 'A plugin may key what it keeps for the component by the name.' }] : []),
  ]
}
