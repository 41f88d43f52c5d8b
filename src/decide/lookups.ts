// Who may find a component by a string: in `components`, by its tag, or by the name that `<script setup>` infers.
import { stemOf } from '../workspace/paths.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'
import { resolveValue } from '../graph/values.js'
import { findNodes, mayHoldNode } from '../graph/signals.js'
import { tagKey } from '../graph/access-index.js'
import { templatesOf } from '../facts/templates.js'
import type { IncomingEdge } from '../graph/modules.js'
import { findBlock } from '../source/file.js'
import type { Element } from '../source/template.js'
import {
  accessOn,
  calleeName,
  callOf,
  callTaking,
  consumerOf,
  isEntry,
  isIdentifier,
  isMember,
  keyName,
  parentOf,
  propertyName,
  some,
  stringValue,
  unwrap,
  valueOf,
  type Node,
} from '../syntax/ast.js'
import { camelize, pascalCase } from '../syntax/names.js'
import { bindingOf } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import type { ComponentFacts } from './component-facts.js'
import type { Decision } from './decision.js'
import { readsFromOutside } from './rules/outside-reads.js'
import { childReadRemedy } from '../specs/risks/remedies.js'

const FILTERS = ['include', 'exclude']

export const filtersKeepAlive = ({ tag, attributes, bound }: Element): boolean =>
  pascalCase(tag) === 'KeepAlive' && FILTERS.some((name) => attributes.has(name) || bound.has(name))

/** What `include` and `exclude` of every `<keep-alive>` say. A missing entry is one that is computed. */
function keepAliveFilters(project: Project, pack: Package): (string | undefined)[] {
  const words = ['keep-alive', 'KeepAlive', 'keepAlive', 'keepalive']
  const inTemplates = project.mentioning(pack, words).flatMap((path) => {
    const file = project.file(path)
    if (!file) return [undefined]
    const { templates, unreadable } = templatesOf(file, { textOf: (source) => project.textOf(source, path) })
    const elements = templates.flatMap((template) => template.elements)
    const hasUnreadFilter = ({ tag, directives, bound }: Element): boolean =>
      [...bound.keys()].some((name) => /^keep-?alive/i.test(name)) ||
      (pascalCase(tag) === 'KeepAlive' && directives.includes('bind-object'))
    return [
      ...(unreadable.length || elements.some(hasUnreadFilter) ? [undefined] : []),
      ...elements
        .filter(filtersKeepAlive)
        .flatMap(({ attributes, bound }) =>
          FILTERS.flatMap((name) => (bound.has(name) ? [undefined] : (attributes.get(name)?.value ?? []))),
        ),
    ]
  })
  const isFilter = (node: Node): boolean =>
    FILTERS.includes(keyName(node) ?? '') ||
    (node.type === 'JSXAttribute' && node.name.type === 'JSXIdentifier' && FILTERS.includes(node.name.name))
  const inCode = findNodes(project, pack, words, isFilter).flatMap(({ node }) => {
    const value = isEntry(node) ? valueOf(node) : undefined
    return value?.type === 'ArrayExpression' ? value.elements.map(stringValue) : [stringValue(value)]
  })
  return [...inTemplates, ...inCode]
}

/** The strings that a value is compared with. Any other use of it gives `undefined`. */
export function comparedWith(
  value: Node,
  textOf: (node: Node) => string | undefined = stringValue,
): (string | undefined)[] {
  const parent = consumerOf(value)
  if (parent?.type === 'BinaryExpression' && ['===', '!==', '==', '!='].includes(parent.operator))
    return [textOf(unwrap(parent.left) === value ? parent.right : parent.left)]
  const list = calleeName(callTaking(value)) === 'includes' ? callTaking(value)?.callee : undefined
  const items = isMember(list) ? followConstants(list.object) : undefined
  if (items?.type === 'ArrayExpression') return items.elements.map(stringValue)
  const variable = parent?.type === 'VariableDeclarator' ? bindingOf(parent.id) : undefined
  return variable?.scope.outer
    ? variable.references.flatMap((reference) => comparedWith(reference, textOf))
    : [undefined]
}

/** The names that the project looks for in `__name`. `undefined` stands for any. */
function testedInferredNames(project: Project, root: Package): (string | undefined)[] {
  const isInTemplate = project.mentioning(root, ['__name']).some((path) => {
    const file = project.file(path)
    return !file || !!file.template?.expressions.some(({ text }) => /__name\b/.test(text))
  })
  const reads = findNodes(project, root, ['__name'], (node) => (propertyName(node) ?? keyName(node)) === '__name')
  return isInTemplate || !reads.length ? [undefined] : reads.flatMap(({ node }) => comparedWith(node))
}

/** Whether each `<keep-alive>` is in a template and holds nothing but a router's view. */
const keepsOnlyRoutes = (project: Project, root: Package): boolean =>
  project.mentioning(root, ['keep-alive', 'KeepAlive']).every((path) => {
    const elements = project.file(path)?.template?.elements.filter(({ tag }) => pascalCase(tag) === 'KeepAlive') ?? []
    return (
      elements.length > 0 &&
      elements.every(
        ({ childTags }) => childTags.length > 0 && childTags.every((tag) => pascalCase(tag) === 'RouterView'),
      )
    )
  })

export function mayMatchKeepAlive({ project, pack, outsiders }: ComponentFacts, name: string): boolean {
  const isNoRoute =
    outsiders.users.some(({ kind }) => kind === 'registered') &&
    !outsiders.lostAt.length &&
    outsiders.users.every(({ kind }) => kind !== 'route')
  return (
    project.memo(keepAliveFilters, pack.root).some((filter) => filter === undefined || filter.includes(name)) &&
    !(isNoRoute && project.memo(keepsOnlyRoutes, pack.root))
  )
}

/** Why an unnamed component may not get the name of its file, as `<script setup>` gives it. */
export function inferredNameObstacle(facts: ComponentFacts): string | undefined {
  const { project, pack, view, outsiders } = facts
  const name = stemOf(view.file.path)
  const fileName = view.file.path.replace(/^.*[\\/]|\.vue$/g, '')
  if (mayMatchKeepAlive(facts, name) || mayMatchKeepAlive(facts, fileName))
    return 'It would get a name from its file, which a `<keep-alive>` filter may match.'
  if (view.template?.elements.some(({ tag, isComponent }) => isComponent && tagKey(tag) === tagKey(fileName)))
    return 'It would get a name from its file, and the tag of that name would then mean the component itself.'
  const tested = outsiders.survey.mentions.properties.has('__name') ? project.memo(testedInferredNames, pack.root) : []
  return tested.some((other) => other === undefined || other === fileName)
    ? 'It would get a name from its file, and other code reads that in `__name`.'
    : undefined
}

export const readsComponents = ({ kind, name }: IncomingEdge): boolean => kind === 'inspected' && name === 'components'

const FINDS_BY_NAME = ['resolveComponent', 'resolveDynamicComponent', '$createElement']

/** Whether anything but a static tag may look up one of the component's `components`. */
export function mayLookUpComponents(decision: Decision): boolean {
  const { merged, view, outsiders, project, pack } = decision.facts
  const looksUp = (node: Node): boolean => FINDS_BY_NAME.includes(calleeName(node) ?? propertyName(node) ?? '')
  return (
    !!view.template?.elements.some(({ attributes, bound }) => attributes.has('is') || bound.has('is')) ||
    merged.parts.some(({ definition }) => some(definition.script.program, looksUp)) ||
    merged.units.some(({ uses }) => uses.some(({ option }) => option === 'components')) ||
    view.readsByName.has('$options') ||
    readsFromOutside(decision).some(({ part }) => part === 'components') ||
    outsiders.users.some((user) => readsComponents(user) && !childReadRemedy(decision, user)) ||
    (decision.optionNames.has('setup') && project.mentioning(pack, FINDS_BY_NAME.slice(0, 2)).length > 0)
  )
}

/** Whether a string may name the entry. Someone else then looks it up, as a functional child does on Vue 2. */
export function isNamedInText({ facts }: Decision, key: string): boolean {
  const { outsiders, project, merged, view } = facts
  const names = [key, camelize(key), camelize(key.charAt(0).toLowerCase() + key.slice(1))]
  const isIn = (strings: ReadonlySet<string> | undefined): boolean => names.some((name) => strings?.has(name) ?? true)
  const isInOwnFiles = (): boolean =>
    [view, ...merged.parts].some(({ file }) => isIn(project.facts(file.path)?.mentions.strings))
  return isIn(outsiders.survey.mentions.strings) && (mayRenderForeignString(facts) || isInOwnFiles())
}

export const hasFunctionalComponents = (project: Project, root: Package): boolean =>
  project.mentioning(root, ['functional']).some((path) => {
    const file = project.file(path)
    return !!file && findBlock(file, 'template')?.attributes.has('functional')
  }) || mayHoldNode(project, root, ['functional'], (node) => (keyName(node) ?? propertyName(node)) === 'functional')

const rendersForOthers = (project: Project, root: Package): boolean =>
  project.mentioning(root, FINDS_BY_NAME).length > 0 || project.memo(hasFunctionalComponents, root)

/** Whether a string from another file may become a tag in the context of this component. */
function mayRenderForeignString({ project, pack, view, outsiders }: ComponentFacts): boolean {
  const passesTag = ({ isComponent, bound, directives }: Element): boolean =>
    isComponent &&
    (directives.includes('bind-object') || [...bound.keys()].some((name) => /tag$|component|element|^as$/i.test(name)))
  return outsiders.isUnbounded || project.memo(rendersForOthers, pack.root) || !!view.template?.elements.some(passesTag)
}

function readsVnodeTags(project: Project, pack: Package): boolean {
  return mayHoldNode(
    project,
    pack,
    ['componentOptions', '_componentTag', '$slots', '$scopedSlots', 'node.tag'],
    (node) => {
      if (!isMember(node) && !isEntry(node)) return false
      const name = propertyName(node) ?? keyName(node)
      if (name === '_componentTag') return true
      if (name !== 'tag') return false
      const owner = isMember(node) ? followConstants(node.object) : parentOf(parentOf(node))
      const text = (part: Node): boolean => isIdentifier(part, 'componentOptions')
      // `vnode.tag` ends in the tag of a component that has no name.
      return (!!owner && some(owner, text)) || (isMember(node) && !!callOf(accessOn(node) ?? node))
    },
  )
}

/** Whether a component may tell its children apart by their tags, which only Vue 2 shows. */
export function mayReadTags({ facts: { project, pack, merged, view } }: Decision): boolean {
  const table = merged.host.options.get('components')?.value
  const entries = table?.type === 'ObjectExpression' ? table.properties.filter(isEntry) : []
  const keyOf = (entry: Node): string => tagKey(keyName(entry) ?? '')
  const local = new Set(entries.map(keyOf))
  const fromPackages = new Set(
    entries.filter((entry) => !resolveValue(project, merged.host.file, unwrap(valueOf(entry)))).map(keyOf),
  )
  const hasChild = ({ childTags }: Element, tags: ReadonlySet<string>): boolean =>
    childTags.some((tag) => tags.has(tagKey(tag)))
  const parents = view.template?.elements.filter(({ isComponent }) => isComponent) ?? []
  return (
    parents.some((element) => fromPackages.has(tagKey(element.tag)) && hasChild(element, fromPackages)) ||
    (parents.some((element) => hasChild(element, local)) && project.memo(readsVnodeTags, pack.root)) ||
    project.mentioning(pack, ['_componentTag', '$vnode.componentOptions.tag']).length > 0
  )
}
