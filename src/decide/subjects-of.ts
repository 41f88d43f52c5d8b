// Every way by which other code may get hold of an instance of one component.
import { isBuiltInDirective } from '@vue/shared'
import type { View } from '../component/model.js'
import type { Environment } from '../component/reader.js'
import { ANY_MEMBER } from '../component/view.js'
import { stemOf } from '../workspace/paths.js'
import { listed } from '../workspace/plugin-entry.js'
import { resolveValue } from '../graph/values.js'
import { surveyOf, tagKey } from '../graph/access-index.js'
import { emptyTrail, type Trail } from '../facts/access.js'
import type { IncomingEdge } from '../graph/modules.js'
import type { Way } from '../facts/subjects/vue-objects.js'
import { isNativeTag } from '../source/tags.js'
import { isEntry, keyName, stringValue, valueOf } from '../syntax/ast.js'
import { camelize } from '../syntax/names.js'
import type { MergedComponent } from './mixins/merged-component.js'

const customDirectives = ({ template }: View): string[] =>
  [...(template?.directives ?? [])].filter((name) => !isBuiltInDirective(name) && name !== 'is')

export const mayUseDirective = (view: View): boolean => !view.template || customDirectives(view).length > 0

/** What the directives of packages may read. Those of the project are trails like any other. */
function directiveTrails({ project, pack, plugins }: Environment, merged: MergedComponent, view: View): Trail[] {
  const local = new Map<string, boolean>()
  for (const { options, file } of merged.parts) {
    const table = options.get('directives')?.value
    for (const entry of table?.type === 'ObjectExpression' ? table.properties.filter(isEntry) : [])
      local.set(camelize(keyName(entry) ?? '').toLowerCase(), !!resolveValue(project, file, valueOf(entry)))
  }
  const isListed = (name: string, field: 'directives' | 'directivesThatRead'): boolean =>
    listed(plugins, field).some((known) => (known.endsWith('-') ? name.startsWith(known) : name === known))
  return customDirectives(view).flatMap((name): Trail[] => {
    if (local.get(camelize(name).toLowerCase()) ?? surveyOf(project, pack).directives.has(camelize(name))) return []
    if (isListed(name, 'directivesThatRead')) return [emptyTrail({ unexposed: emptyTrail({ readsAny: true }) })]
    if (!isListed(name, 'directives')) return [emptyTrail({ readsAny: true })]
    const users =
      view.template?.elements.filter(
        ({ directives, attributes }) => directives.includes(name) || attributes.has(name),
      ) ?? []
    const values = users.flatMap(({ attributes }) =>
      [...attributes].flatMap(([key, { value }]) => (key.includes(name) ? [value] : [])),
    )
    return [emptyTrail({ names: new Set(values) })]
  })
}

/** The refs on tags that their own files do not explain. */
function tagTrails(
  { project, pack }: Environment,
  { host }: MergedComponent,
  view: View,
  users: readonly IncomingEdge[],
  isConfined: boolean,
): Trail[] {
  const { byTag } = surveyOf(project, pack)
  if (users.some(({ kind, name }) => kind === 'other' || (kind === 'registered' && name === undefined)))
    return [...byTag.values()]
  const names = [
    stemOf(view.file.path),
    stringValue(host.options.get('name')?.value),
    ...users.map(({ kind, name }) => (kind === 'registered' ? name : undefined)),
  ]
  const keys = [...new Set(names.map((name) => tagKey(name ?? '')).filter(Boolean))]
  // Tools that import components by themselves put a prefix or the folder before the name.
  return isConfined
    ? keys.flatMap((key) => byTag.get(key) ?? [])
    : [...byTag].filter(([tag]) => keys.some((key) => tag.endsWith(key))).map(([, trail]) => trail)
}

/** What a file does with the instances that it creates. Vue's internal one, once lost, gives away `data` too. */
function renderedIn({ project }: Environment, path: string): Trail[] {
  const trail = project.facts(path)?.instances.trails.get('rendered')
  return !trail
    ? []
    : trail.unexposed?.isLost
      ? [trail, emptyTrail({ innerReads: [{ part: '$data', path, at: 0 }] })]
      : [trail]
}

/** Markup that is compiled at run time may read anything on the component that renders it. */
function runtimeTemplateTrails({ project, plugins }: Environment, merged: MergedComponent, view: View): Trail[] {
  const { path } = view.file
  const tags = listed(plugins, 'compilesForParent').map(tagKey)
  if (view.template?.elements.some(({ tag }) => tags.includes(tagKey(tag)))) {
    const innerReads = ['$data', 'methods', 'computed', 'components'].map((part) => ({ part, path, at: 0 }))
    return [emptyTrail({ readsAny: true, innerReads })]
  }
  return merged.parts.some(({ file }) => project.facts(file.path)?.compilesMarkup)
    ? [emptyTrail({ readsAny: true })]
    : []
}

/** `users` are those outside specs. */
export function trailsTo(
  env: Environment,
  merged: MergedComponent,
  view: View,
  users: readonly IncomingEdge[],
): Trail[] {
  const { project, pack, plugins } = env
  const survey = surveyOf(project, pack)
  const { template } = view
  const has = (...kinds: IncomingEdge['kind'][]): boolean => users.some(({ kind }) => kinds.includes(kind))
  const isUnseen = !has('import', 'registered', 'constructed', 'rendered', 'route') || has('other', 'passed')
  const isConstructed = has('constructed') || merged.host.definition.wrapper === 'root'
  // Only the files that import it can render it.
  const isConfined =
    !isUnseen &&
    !has('route', 'mixin', 'rendered') &&
    users.every(
      ({ kind, path, isGlobal }) => kind !== 'registered' || (!isGlobal && !!project.facts(path)?.hasTemplate),
    )
  const applies: Record<Way, boolean> = {
    anywhere: true,
    rendered: has('other', 'passed') || !has('import'),
    root:
      isConstructed ||
      !has('import') ||
      users.some(({ isGivenAway }) => isGivenAway) ||
      (isUnseen && survey.builders.some(({ kind }) => kind !== 'extends')),
    route: has('route') || isUnseen,
    directive: mayUseDirective(view),
    ancestor:
      !template ||
      customDirectives(view).length > 0 ||
      template.elements.some(
        ({ tag, bound, attributes }) => tag === 'slot' || !isNativeTag(tag) || bound.has('is') || attributes.has('is'),
      ),
  }
  const files = new Set([view.file.path, ...users.map(({ path }) => path)])
  const escapes =
    merged.units.some(({ uses }) => uses.some(({ kind }) => kind === 'escape')) || view.readsByName.has(ANY_MEMBER)
  return [
    ...users.flatMap(({ path, site }) => (site ? surveyOf(project, project.packageOf(path)).trailOf(path, site) : [])),
    ...[...survey.trails].filter(([way]) => applies[way]).map(([, trail]) => trail),
    ...(isConfined ? [...files].flatMap((path) => survey.unknownByFile.get(path) ?? []) : [survey.unknown]),
    ...[...files].flatMap((path) => renderedIn(env, path)),
    ...tagTrails(env, merged, view, users, isConfined),
    ...directiveTrails(env, merged, view),
    ...runtimeTemplateTrails(env, merged, view),
    emptyTrail({
      names: new Set(isConfined ? [] : listed(plugins, 'calls')),
      isLost: isConstructed || escapes || users.some(({ path }) => !project.facts(path)),
      readsAny: isConstructed || users.some(({ isGivenAway }) => isGivenAway),
    }),
  ]
}
