// Whether a component's parents may listen to one of its events.
import type { SourceFile } from '../source/file.js'
import type { Element } from '../source/template.js'
import { tagKey } from '../source/tags.js'
import { start } from '../syntax/ast.js'
import { groupBy } from '../syntax/collections.js'
import { Project } from '../workspace/project.js'
import { hostsOf } from './hosts.js'
import type { IncomingEdge } from './modules.js'

/** The key of the tags by which a user renders the component. Gives nothing for a user that is no template's. */
function tagOf(file: SourceFile, { kind, name, at, isGlobal }: IncomingEdge): string | undefined {
  if (kind === 'registered') return isGlobal || name === undefined ? undefined : tagKey(name)
  const binding =
    kind === 'import'
      ? [...(file.setupScript?.scopes.top.bindings.values() ?? [])].find(({ id }) => start(id) === at)
      : undefined
  return binding && tagKey(binding.name)
}

function mayListenIn(project: Project, path: string, users: readonly IncomingEdge[], event: string): boolean {
  const file = project.file(path)
  const tags = file ? users.flatMap((user) => tagOf(file, user) ?? []) : []
  if (!file?.template || !tags.length || hostsOf(project, path)?.size !== 1) return true
  const { elements, roots } = file.template
  if (elements.some(({ attributes, bound }) => attributes.has('is') || bound.has('is'))) return true
  const isIt = (name: string): boolean =>
    !name || name.toLowerCase().replace(/(once|capture|passive)+$/, '') === event.toLowerCase()
  // A root is also given the listeners of its own parent, and so may a child of a component, as that of a transition is.
  const mayInherit = (element: Element): boolean => roots.includes(element) || !!element.parent?.isComponent
  return elements.some(
    (element) =>
      tags.includes(tagKey(element.tag)) &&
      (mayInherit(element) || element.listeners.some(isIt) || element.attributes.has(`on${event}`)),
  )
}

export function mayBeListenedTo(project: Project, users: readonly IncomingEdge[], event: string): boolean {
  const inSource = users.filter(({ path, kind }) => !project.isSpec(path) && kind !== 'export')
  if (
    !inSource.length ||
    inSource.some(({ kind, isGlobal }) => isGlobal || !['import', 'registered', 'ref'].includes(kind))
  )
    return true
  return [...groupBy(inSource, ({ path }) => path)].some(([path, own]) => mayListenIn(project, path, own, event))
}
