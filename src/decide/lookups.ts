// Who may find a component by a string: in `components`, by its tag, or by the name that `<script setup>` infers.
import { hyphenate } from '@vue/shared'
import { basename } from 'node:path'
import type { View } from '../component/model.js'
import { comparedWith } from '../facts/name-uses.js'
import type { Signal } from '../facts/signal.js'
import type { Target } from '../facts/subjects/targets.js'
import type { Reason } from '../findings/diagnostic.js'
import { doubtAt, labelled, where, type Evidence, type Loc } from '../findings/evidence.js'
import { stringsOf } from '../graph/arguments.js'
import { keyed } from '../graph/buckets.js'
import { targetsIn } from '../graph/files.js'
import { hostsOf } from '../graph/hosts.js'
import { describeEdge, type IncomingEdge } from '../graph/modules.js'
import { findNameIn } from '../graph/name-index.js'
import { ownersOf } from '../graph/parents.js'
import { findSignal, nodeAt, withValue, type Sight, type Workspace } from '../graph/signals.js'
import { resolveValue } from '../graph/values.js'
import {
  CHILD_TAG,
  CREATES_ELEMENT,
  CUSTOM_ELEMENT,
  FUNCTIONAL,
  GLOBAL_COMPONENT,
  INFERRED_NAME,
  KEEP_ALIVE_FILTER,
  KEEP_ALIVE_FILTER_IN_CODE,
  KEPT_TAGS,
  NAMES_KEEP_ALIVE,
  OWN_TAG,
  RESOLVES_COMPONENT,
} from '../graph/vue-signals.js'
import { isValidNameOnVue2, spellings, tagKey } from '../source/tags.js'
import { Expression, variablesOf, type Element } from '../source/template.js'
import { childReadRemedy } from '../specs/risks/remedies.js'
import {
  calleeName,
  findValue,
  isCall,
  isEntry,
  isMember,
  keyName,
  keysOf,
  propertyName,
  start,
  stringValue,
  unwrap,
  valueOf,
  walk,
  type Node,
} from '../syntax/ast.js'
import { camelize } from '../syntax/names.js'
import { matches } from '../syntax/patterns.js'
import { importOf } from '../syntax/scopes.js'
import { stemOf } from '../workspace/paths.js'
import type { ComponentFacts } from './component-facts.js'
import type { Decision } from './decision.js'
import { offsetInView } from './subjects-of.js'

/** The lines by which a `<keep-alive>` may take the component for one of this name. */
export function keepAliveMatches(facts: ComponentFacts, name: string): readonly Evidence[] {
  const { users, lostAt } = facts.reach
  const filters = [KEEP_ALIVE_FILTER, KEEP_ALIVE_FILTER_IN_CODE].flatMap((signal) => findSignal(facts, signal))
  const matching = withValue(filters, (filter) => filter.includes(name))
  const isNoRoute =
    users.some(({ kind }) => kind === 'registered') && !lostAt.length && users.every(({ kind }) => kind !== 'route')
  const asEvidence = (sight: Sight): Evidence =>
    sight.doubt || sight.values.some((filter) => filter?.includes(name)) ? sight : doubtAt(sight, 'computed-filter')
  return matching.length && !(isNoRoute && keepsOnlyRoutes(facts)) ? facts.answers.open(matching.map(asEvidence)) : []
}

/** Whether each `<keep-alive>` is in a template and holds nothing but a router's view. */
function keepsOnlyRoutes(workspace: Workspace): boolean {
  const kept = findSignal(workspace, KEPT_TAGS)
  return (
    !withValue(kept, (tag) => tag !== 'RouterView').length &&
    findSignal(workspace, NAMES_KEEP_ALIVE).every(({ path }) => kept.some((other) => other.path === path))
  )
}

export const choosesComponent = ({ template }: View): boolean =>
  !!template?.elements.some(({ attributes, bound }) => attributes.has('is') || bound.has('is'))

/** Whether another component may be registered under the name, in `components` or globally. */
function isNameOfAnother(facts: ComponentFacts, name: string): boolean {
  const { merged, reach } = facts
  const isIt = (other: string | undefined): boolean => tagKey(other ?? '') === tagKey(name)
  const isOwn = ({ path }: Loc): boolean =>
    reach.users.some((user) => user.isGlobal && user.path === path && isIt(user.name))
  return (
    merged.parts.some(({ options }) => keysOf(options.get('components')?.value).some(isIt)) ||
    findSignal(facts, GLOBAL_COMPONENT).some((sight) => sight.values.some(isIt) && !isOwn(sight))
  )
}

/** Where the component may be made a custom element. */
export function elementsOf(facts: ComponentFacts): readonly Evidence[] {
  const { users, lostAt } = facts.reach
  const isUnseen = lostAt.length > 0 || facts.view.file.path.endsWith('.ce.vue')
  return [
    ...users.filter(({ isElement }) => isElement).map(describeEdge),
    ...where(isUnseen, findSignal(facts, CUSTOM_ELEMENT)),
  ]
}

const ownTagsOf = ({ template, file }: View): string[] =>
  template?.elements.flatMap(({ tag, isComponent }) =>
    isComponent && tagKey(tag) === tagKey(basename(file.path, '.vue')) ? tag : [],
  ) ?? []

export const hasOwnTag = (view: View): boolean => ownTagsOf(view).length > 0

/** A variable of `<script setup>` wins over the component's own name. */
function importsOwnTag({ view, merged }: ComponentFacts): boolean {
  const table = merged.host.options.get('components')?.value
  return ownTagsOf(view).every((tag) => spellings(tag).some((name) => importOf(findValue(table, name))))
}

export const TAG_MEANS_ITSELF =
  'It would get a name from its file, and the tag of that name would then mean the component itself.'

/** Why an unnamed component may not get the name of its file, as `<script setup>` gives it. */
export function inferredNameObstacle(facts: ComponentFacts): Reason | undefined {
  const { view, names, caps, reach } = facts
  const fileName = basename(view.file.path, '.vue')
  if (caps.usesInferredName && !isValidNameOnVue2(fileName))
    return { message: `It would get the name \`${fileName}\` from its file, which Vue 2 warns about.` }
  // Without a name, Vue 2 matches the tag.
  const tags = caps.usesInferredName
    ? reach.users.flatMap(({ kind, name }) => (kind === 'registered' && name ? [name, hyphenate(name)] : []))
    : []
  const filters = [...new Set([stemOf(view.file.path), fileName, hyphenate(fileName), ...tags])]
    .filter((name) => caps.usesInferredName || name === fileName || name === stemOf(view.file.path))
    .flatMap((name) => keepAliveMatches(facts, name))
  if (filters.length)
    return { message: 'It would get a name from its file, which a `<keep-alive>` filter may match.', related: filters }
  const isChosenByName = caps.usesInferredName && choosesComponent(view) && isNameOfAnother(facts, fileName)
  if (isChosenByName || (hasOwnTag(view) && !importsOwnTag(facts)))
    return {
      message: TAG_MEANS_ITSELF,
    }
  const spelled = names.find('property', '__name')
  const reads = where(spelled.length, findSignal(facts, INFERRED_NAME))
  const mayBeIt = ({ path, node }: Sight): boolean => {
    const read = node && nodeAt(facts.project, path, node)
    return (
      !read ||
      !isMember(read.node) ||
      comparedWith(read.node).some(
        (other) => (other && stringsOf(facts.project, read.file, other))?.includes(fileName) ?? true,
      )
    )
  }
  const related = reads.length ? withValue(reads, (other) => other === fileName).filter(mayBeIt) : spelled
  return related.length
    ? { message: 'It would get a name from its file, and other code reads that in `__name`.', related }
    : undefined
}

export const readsComponents = ({ kind, name }: IncomingEdge): boolean => kind === 'inspected' && name === 'components'

/** The sightings in code that this component may run as its own. */
const sightsServing = (facts: ComponentFacts, signal: Signal): Sight[] =>
  findSignal(facts, signal).filter(({ path }) => hostsOf(facts.project, path)?.has(facts.view.file.path) ?? true)

const FINDS_BY_NAME = [RESOLVES_COMPONENT, CREATES_ELEMENT]

/** Whether an `is` of the template may give a string that means one of its `components`, or the component itself. */
function mayChooseByName({ project, merged, view }: ComponentFacts): boolean {
  const { path } = view.file
  const tables = merged.parts.flatMap(({ options }) => options.get('components')?.value ?? [])
  const names = [
    stemOf(path),
    ...merged.parts.map(({ options }) => stringValue(options.get('name')?.value)),
    ...tables.flatMap(keysOf),
  ]
  const isOwn = (name: string): boolean => names.some((other) => tagKey(other ?? '') === tagKey(name))
  const mayBeName = (target: Target): boolean => {
    if (target.isFromMember && hostsOf(project, path)?.size !== 1) return true
    if (target.kind === 'tag' && target.name.exact !== undefined) return isOwn(target.name.exact)
    // An import is only sure to be no string where it is a component.
    const isComponent =
      target.kind === 'import' &&
      !!project.resolver.resolve(target.source, path)?.endsWith('.vue') &&
      target.imported === 'default'
    return target.chosenBy === 'name' || !isComponent
  }
  const chosen = targetsIn(project, path).filter(({ chosenBy }) => chosenBy)
  return !chosen.length || tables.some(({ type }) => type !== 'ObjectExpression') || chosen.some(mayBeName)
}

/** The lines by which anything but a static tag may look up one of the component's `components`. */
export function componentLookups(decision: Decision, countsEveryIs = false): readonly Evidence[] {
  const { facts } = decision
  const { merged, view, reach, answers } = facts
  const inView = (at: number): Loc => ({ path: view.file.path, at: offsetInView(view, at) })
  const inCode: Evidence[] = []
  for (const { definition, file, units } of merged.parts) {
    walk(definition.script.program, (node) => {
      const signal =
        isMember(node) || isCall(node)
          ? FINDS_BY_NAME.find(({ words }) => words?.includes(calleeName(node) ?? propertyName(node) ?? ''))
          : undefined
      if (signal) inCode.push({ path: file.path, at: start(node), note: signal.note })
    })
    for (const { option, node } of units.flatMap(({ uses }) => uses))
      if (option === 'components')
        inCode.push({ path: file.path, at: start(node), note: 'reads `$options.components`' })
  }
  const chosen =
    view.template?.elements.filter(({ attributes, bound }) => attributes.has('is') || bound.has('is')) ?? []
  return answers.open([
    ...where(chosen.length && (countsEveryIs || mayChooseByName(facts)), chosen).map(({ range }) => ({
      ...inView(range.start),
      note: 'renders a component by a value',
    })),
    ...inCode,
    ...labelled(
      (view.readsByName.get('$options') ?? []).map(({ node }) => inView(start(node))),
      'reads `$options`',
    ),
    ...reach.innerReads.filter(({ row }) => row.option === 'components'),
    ...reach.users.filter((user) => readsComponents(user) && !childReadRemedy(decision, user)).map(describeEdge),
    ...where(decision.optionNames.has('setup'), sightsServing(facts, RESOLVES_COMPONENT)).map((sight) =>
      doubtAt(sight, 'computed-tag'),
    ),
  ])
}

/** The strings that may name the entry. Someone else then looks it up, as a functional child does on Vue 2. */
export function namingsInText({ facts }: Decision, key: string): readonly Evidence[] {
  const { names, project, merged, view, answers } = facts
  const spellings = [key, camelize(key), camelize(key.charAt(0).toLowerCase() + key.slice(1))]
  const ownPaths = [view, ...merged.parts].map(({ file }) => file.path)
  const anywhere = spellings.flatMap((name) => names.find('string', name))
  const isKey = (target: Target): boolean => target.kind === 'tag' && matches(keyed(target.name), tagKey(key))
  // A functional component looks its tags up in the component that renders it.
  const inChildren = findSignal(facts, FUNCTIONAL).filter(
    ({ path }) => targetsIn(project, path).some(isKey) && (ownersOf(facts, path)?.has(view.file.path) ?? true),
  )
  if (inChildren.length || !anywhere.length) return inChildren

  const own = spellings.flatMap((name) => findNameIn(project, ownPaths, 'string', name))
  return own.length
    ? own
    : answers.open(where(mayRenderForeignString(facts), anywhere).map((place) => ({ ...place, doubt: 'computed-tag' })))
}

/** Whether a string from another file may become a tag in the context of this component. */
function mayRenderForeignString(facts: ComponentFacts): boolean {
  const expressions = facts.view.template?.expressions ?? []
  const loopVariables = expressions.flatMap((_, index) =>
    expressions[index - 1]?.directive === 'for' ? variablesOf(expressions[index]) : [],
  )
  // What a slot provides, as in `v-bind="attrs"`, is for the element that its own component expects there.
  const isFromSlot = ({ root, locals }: Expression): boolean =>
    root?.type === 'Identifier' && locals.has(root.name) && !loopVariables.includes(root.name)
  const passesTag = (element: Element): boolean =>
    element.isComponent &&
    ([...element.bound.keys()].some((name) => /tag$|component|element|^as$/i.test(name)) ||
      (element.directives.includes('bind-object') && !(element.boundObject && isFromSlot(element.boundObject))))
  return (
    facts.reach.anyReads.length > 0 ||
    facts.reach.reads('$createElement').length > 0 ||
    FINDS_BY_NAME.some((signal) => sightsServing(facts, signal).length) ||
    findSignal(facts, FUNCTIONAL).some(({ path }) => ownersOf(facts, path)?.has(facts.view.file.path) ?? true) ||
    !!facts.view.template?.elements.some(passesTag)
  )
}

/** The lines by which a component may tell its children apart by their tags, which only Vue 2 shows. */
export function tagReaders({ facts }: Decision): readonly Evidence[] {
  const { project, merged, view, answers } = facts
  const table = merged.host.options.get('components')?.value
  const entries = table?.type === 'ObjectExpression' ? table.properties.filter(isEntry) : []
  const keyOf = (entry: Node): string => tagKey(keyName(entry) ?? '')
  const local = new Set(entries.map(keyOf))
  // A `<script setup>` component has no object to resolve to.
  const isOfProject = (value: Node, origin = importOf(value)): boolean =>
    !!resolveValue(project, merged.host.file, value) ||
    !!(origin && project.resolver.resolve(origin.source, merged.host.file.path)?.endsWith('.vue'))
  const fromPackages = new Set(entries.filter((entry) => !isOfProject(unwrap(valueOf(entry)))).map(keyOf))
  const hasChild = ({ childTags }: Element, tags: ReadonlySet<string>): boolean =>
    childTags.some((tag) => tags.has(tagKey(tag)))
  const parents = view.template?.elements.filter(({ isComponent }) => isComponent) ?? []
  const ofPackages = parents.filter(
    (element) => fromPackages.has(tagKey(element.tag)) && hasChild(element, fromPackages),
  )
  // A vnode's tag is `vue-component-1-` and then the tag as written, or the name that the component gets from its file.
  const endings = entries.flatMap((entry) => [keyOf(entry), tagKey(stemOf(importOf(valueOf(entry))?.source ?? ''))])
  const mayBeFound = (text: string | undefined): boolean =>
    text === undefined || endings.some((ending) => ending.includes(tagKey(text)))
  const readers = [
    ...ofPackages.map(({ range }) => ({ path: view.file.path, at: offsetInView(view, range.start) })),
    ...where(
      parents.some((element) => hasChild(element, local)),
      findSignal(facts, CHILD_TAG).filter(({ values }) => !values.length || values.some(mayBeFound)),
    ),
    ...findSignal(facts, OWN_TAG),
  ]
  return answers.open(readers.map((place) => doubtAt(place, 'unknown-tag')))
}
