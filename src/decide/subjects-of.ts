// Every way by which other code may get hold of an instance of one component.
import type { Environment } from '../component/environment.js'
import type { View } from '../component/model.js'
import { ANY_MEMBER } from '../component/view.js'
import { anyKeyAt, escapeAt, readAt, wholeRead, type Access, type Effect, type Relation } from '../facts/access.js'
import { where, type Loc } from '../findings/evidence.js'
import { accessIndexOf, type Kin } from '../graph/access-index.js'
import { AccessSet } from '../graph/access-set.js'
import { presenceOf, tagKeysOf } from '../graph/buckets.js'
import { hasOwnTemplate, isParsed, renderedIn, runtimeCompilesIn } from '../graph/files.js'
import { hostsOf } from '../graph/hosts.js'
import { describeEdge, type IncomingEdge } from '../graph/modules.js'
import { namesOf } from '../graph/name-index.js'
import { ancestorsOfFile, parentsOf, type Files } from '../graph/parents.js'
import type { Source } from '../graph/reach.js'
import { findSignal, signalsIn, withValue, type Workspace } from '../graph/signals.js'
import { resolveValue } from '../graph/values.js'
import { DIRECTIVE_IN_CODE, FUNCTIONAL } from '../graph/vue-signals.js'
import { findBlock } from '../source/file.js'
import { isNativeTag, tagKey } from '../source/tags.js'
import { isCustomDirective } from '../source/template.js'
import { isEntry, isFunction, keyName, propertyName, some, start, stringValue, valueOf } from '../syntax/ast.js'
import { camelize } from '../syntax/names.js'
import { listed } from '../workspace/plugin-entry.js'

import type { Project } from '../workspace/project.js'
import type { MergedComponent } from './mixins/merged-component.js'
import { pluginRows } from './tools/plugin-rows.js'

/** A component, with what its workspace does with it outside specs. */
export interface Subjected extends Environment {
  merged: MergedComponent
  view: View
  users: readonly IncomingEdge[]
  lostAt: readonly IncomingEdge[]
}

const customDirectives = ({ template }: View): string[] => [...(template?.directives ?? [])].filter(isCustomDirective)

const isAmong = (directive: string, keys?: readonly string[]): boolean => keys?.includes(tagKey(directive)) ?? true

type Viewed = Workspace & Pick<Subjected, 'view'>

/** Vnodes that its code makes, or a functional child, have the component as their context. */
function mayUseInCode(component: Viewed, keys?: readonly string[]): boolean {
  const { project, view } = component
  const runsIn = ({ path }: Loc): boolean =>
    (hostsOf(project, path)?.has(view.file.path) ?? true) || signalsIn(project, path, FUNCTIONAL).length > 0
  const sights = withValue(findSignal(component, DIRECTIVE_IN_CODE), (name) => isAmong(name, keys))
  return !view.template || view.isOpaque || sights.some(runsIn)
}

/** `keys` are the names that count. Without them, any does. */
export const mayUseDirective = (component: Viewed, keys?: readonly string[]): boolean =>
  mayUseInCode(component, keys) || customDirectives(component.view).some((name) => isAmong(name, keys))

export const directivesOf = ({ subject }: Access): readonly string[] | undefined =>
  subject.kind === 'directive-user' ? subject.directives : undefined

/** The offset of a part of the view in its file. Markup from elsewhere stands where it is taken in. */
export const offsetInView = ({ template, file }: View, at = 0): number =>
  template?.isEditable ? at : (findBlock(file, 'template')?.outer.start ?? 0)

/** The names under which the component may be registered or written as a tag, each as a key. */
export const tagsOf = (
  { merged, view }: Pick<Subjected, 'merged' | 'view'>,
  users: readonly IncomingEdge[],
): string[] => tagKeysOf(view.file.path, stringValue(merged.host.options.get('name')?.value), users)

const rowsAt = (path: string, effects: readonly Effect[]): Access[] =>
  effects.map((effect) => ({ ...effect, subject: { kind: 'own' }, path }))

/** What the directives of packages may read. Those of the project have rows like any other code. */
function directiveEffects(component: Subjected): Effect[] {
  const { project, plugins, merged, view } = component
  const local = new Map<string, boolean>()
  for (const { options, file } of merged.parts) {
    const table = options.get('directives')?.value
    for (const entry of table?.type === 'ObjectExpression' ? table.properties.filter(isEntry) : [])
      local.set(camelize(keyName(entry) ?? '').toLowerCase(), !!resolveValue(project, file, valueOf(entry)))
  }
  const isListed = (name: string, field: 'directives' | 'directivesThatRead'): boolean =>
    listed(plugins, field).some((known) => (known.endsWith('-') ? name.startsWith(known) : name === known))
  return customDirectives(view).flatMap((name) => {
    if (local.get(camelize(name).toLowerCase()) ?? accessIndexOf(component).directives.has(camelize(name))) return []
    const users =
      view.template?.elements.filter(
        ({ directives, attributes }) => directives.includes(name) || attributes.has(name),
      ) ?? []
    const at = offsetInView(view, users[0]?.range.start)
    if (isListed(name, 'directivesThatRead')) return [anyKeyAt(at, 'unknown-directive', { part: 'proxy' })]
    if (!isListed(name, 'directives')) return [anyKeyAt(at, 'unknown-directive')]
    return users.flatMap(({ attributes, range }) =>
      [...attributes].flatMap(([key, { value }]) =>
        key.includes(name) ? [readAt(offsetInView(view, range.start), value)] : [],
      ),
    )
  })
}

/** A directive of the project may look the text of its expression up on the component. */
function rowsByExpression(component: Subjected): Access[] {
  const { view } = component
  const rows = accessIndexOf(component).byExpression
  const bound = view.template?.expressions.filter(({ directive }) => customDirectives(view).includes(directive)) ?? []
  return rows.flatMap((row) =>
    mayUseInCode(component, directivesOf(row))
      ? row
      : bound
          .filter(({ directive }) => isAmong(directive, directivesOf(row)))
          .map(({ text }) => ({ ...row, key: { exact: text.trim() }, doubt: undefined })),
  )
}

/** Markup that is compiled at run time may read anything on the component that renders it. */
function runtimeTemplateRows({ project, plugins, merged, view }: Subjected): Access[] {
  const tags = listed(plugins, 'compilesForParent').map(tagKey)
  const compiler = view.template?.elements.find(({ tag }) => tags.includes(tagKey(tag)))
  const at = offsetInView(view, compiler?.range.start)
  const copied = ['$data', 'methods', 'computed', 'components'].map((holder): Effect => ({
    ...wholeRead(holder, at),
    doubt: 'runtime-template',
  }))
  return compiler
    ? rowsAt(view.file.path, [anyKeyAt(at, 'runtime-template'), ...copied])
    : merged.parts.flatMap(({ file }) => runtimeCompilesIn(project, file.path))
}

/** Where the component's own code lets its instance go. */
function ownEscapes({ merged, view }: Subjected): Access[] {
  const inView = view.readsByName.get(ANY_MEMBER) ?? []
  return [
    ...merged.units.flatMap(({ uses, model }) =>
      uses.flatMap(({ kind, node }) =>
        kind === 'escape' ? rowsAt(model.file.path, [escapeAt(start(node), 'handed-on')]) : [],
      ),
    ),
    ...rowsAt(
      view.file.path,
      inView.map(({ node }) => escapeAt(offsetInView(view, start(node)), 'handed-on')),
    ),
  ]
}

/** What follows from where the options object goes. */
function rowsOfUsers({ project, pack, merged: { host }, users }: Subjected): Access[] {
  // A plugin that wraps `mount` gets the root.
  const isMountWrapped = namesOf({ project, pack }).find('write', 'mount').length > 0
  const constructing = (at: number): Effect[] => [escapeAt(at, 'constructed'), anyKeyAt(at, 'constructed')]
  return [
    ...rowsAt(host.file.path, host.definition.wrapper === 'root' ? constructing(start(host.definition.outer)) : []),
    ...users.flatMap(({ kind, path, at, isGivenAway, isOnlyMounted }) =>
      rowsAt(path, [
        ...(kind === 'constructed' && (!isOnlyMounted || isMountWrapped) ? constructing(at) : []),
        ...where(isGivenAway, [anyKeyAt(at, 'given-to-package')]),
        ...where(!isParsed(project, path), [escapeAt(at, 'unparsed-file')]),
      ]),
    ),
  ]
}

const ancestorsOfKin = (project: Project, { path, steps }: Kin): Files =>
  ancestorsOfFile({ project, pack: project.packageOf(path) }, path, steps)

/** Whether the component may be the parent or the child that a file's code reaches for. */
function mayBeKin(component: Subjected, kin: Kin): boolean {
  const { project, merged, view } = component
  const { path } = view.file
  if (!merged.host.definition.isMain && !hasOwnTemplate(project, path)) return true
  if (kin.relation === 'ancestor') return project.memo(ancestorsOfKin, kin)?.has(path) ?? true
  const [hosts, own] = [hostsOf(project, kin.path), hostsOf(project, path)]
  const parents = [...(own ?? [])].map((file) => parentsOf(component, file))
  return !hosts || !own || parents.some((files) => !files || [...hosts].some((host) => files.has(host)))
}

/** Whether it may have the `beforeRouteEnter` of a component that it is not seen to build on. */
const mayBorrowGuard = ({ merged, users }: Subjected): boolean =>
  merged.unreadable.length > 0 ||
  users.some(({ isWrite }) => isWrite) ||
  merged.parts.some(({ options }) => {
    const guard = options.get('beforeRouteEnter')?.value
    return !!guard && (!isFunction(guard) || some(guard, (node) => propertyName(node) === 'beforeRouteEnter'))
  })

export function sourcesFor(component: Subjected): Source[] {
  const { project, plugins, merged, view, users, lostAt } = component
  const index = accessIndexOf(component)
  const { template } = view
  const has = (...kinds: IncomingEdge['kind'][]): boolean => users.some(({ kind }) => kinds.includes(kind))
  const paths = [...new Set([view.file.path, merged.host.file.path])]
  const { buckets, isConfined, isUnseen } = presenceOf(component, paths, tagsOf(component, users), users)
  const applies: Record<Relation, boolean> = {
    anyone: true,
    child: true,
    'rendered-here': lostAt.length > 0 || !has('import'),
    root:
      has('constructed') ||
      merged.host.definition.wrapper === 'root' ||
      !has('import') ||
      users.some(({ isGivenAway }) => isGivenAway) ||
      (isUnseen && index.builders.some(({ row }) => row.mode !== 'extend')),
    route: has('route') || isUnseen,
    'directive-user': mayUseDirective(component),
    ancestor:
      !template ||
      customDirectives(view).length > 0 ||
      template.elements.some(
        ({ tag, bound, attributes }) => tag === 'slot' || !isNativeTag(tag) || bound.has('is') || attributes.has('is'),
      ),
  }
  const via = lostAt.map(describeEdge)
  const files = [...new Set([view.file.path, ...users.map(({ path }) => path)])]
  const calledByPlugins = isConfined
    ? []
    : listed(plugins, 'calls').map((name) => readAt(start(merged.host.definition.object), name))
  const own = new AccessSet([
    ...files.flatMap((path) => renderedIn(project, path)),
    ...rowsAt(view.file.path, directiveEffects(component)),
    ...rowsByExpression(component),
    ...runtimeTemplateRows(component),
    ...rowsAt(merged.host.file.path, calledByPlugins),
    ...pluginRows(component, view, tagsOf(component, users)),
    ...ownEscapes(component),
    ...rowsOfUsers(component),
  ])
  const onRefs = new AccessSet()
  for (const { path, site } of users)
    if (site) accessIndexOf({ project, pack: project.packageOf(path) }).addSite(onRefs, path, site)
  return [
    { set: onRefs },
    ...[...index.byRelation]
      .filter(([relation]) => applies[relation])
      .map(([relation, set]) => ({ set, via: where(['rendered-here', 'root', 'route'].includes(relation), via) })),
    ...[...index.byDirective].flatMap(([key, set]) => where(mayUseDirective(component, [key]), [{ set }])),
    ...(mayBorrowGuard(component) ? [''] : paths)
      .flatMap((path) => index.byGuarded.get(path) ?? [])
      .map((set) => ({ set })),
    ...index.kin.filter((kin) => applies[kin.relation] && mayBeKin(component, kin)),
    ...[...buckets].flatMap(([bucket, edges]) => {
      const set = index.byBucket.get(bucket)
      return set ? { set, via: edges.map(describeEdge) } : []
    }),
    { set: own },
  ]
}
