// The pages that stay on screen while a parameter of their route changes. Only a page at the top gets a new key then.
import { dirname, relative } from 'node:path'
import type { Signal } from '../facts/signal.js'
import type { Evidence } from '../findings/evidence.js'
import { findValue, isEntry, start, stringValue, unwrap, valueOf, type Node } from '../syntax/ast.js'
import { importOf } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import { foldersUpFrom, isInside, toPosix } from '../workspace/paths.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'
import { findSignal, signalNodes, type Match, type Workspace } from './signals.js'
import { holdsPathOf } from './tool-uses.js'
import { resolveValue } from './values.js'

const CHILD_ROUTES: Signal = {
  note: 'may give a route children',
  words: ['children'],
  beside: ['path'],
  node: (node) => isEntry(node),
}

const OWN_PAGE_KEY: Signal = {
  note: "renders pages without Nuxt's own key",
  words: ['nuxt-child-key', 'nuxtChildKey', 'router-view', 'RouterView'],
  element: ({ tag, attributes, bound }) =>
    tag === 'router-view' || tag === 'RouterView'
      ? !bound.has('key')
      : ['nuxt-child-key', 'nuxtChildKey'].some((name) => attributes.has(name) || bound.has(name)),
}

export const PAGE_SIGNALS = [CHILD_ROUTES, OWN_PAGE_KEY]

const hasParameter = (route: string): boolean =>
  toPosix(route)
    .split('/')
    .some((segment) => segment.startsWith('_'))

/** A page in a folder is a child of the page that is named like the folder. */
function inPagesFolder(workspace: Workspace, path: string): Evidence[] {
  const { project, pack } = workspace
  const folders = [...foldersUpFrom(dirname(path))].filter((folder) => isInside(pack.folder, folder))
  const pages = folders.findLast((folder) => toPosix(folder).endsWith('/pages'))
  if (!pages || !hasParameter(relative(pages, path))) return []
  const top = folders.findLast((folder) => isInside(pages, `${folder}.vue`) && project.exists(`${folder}.vue`))
  if (top && hasParameter(relative(top, path))) return [{ path: `${top}.vue`, at: 0, note: 'is the page around it' }]
  return findSignal(workspace, OWN_PAGE_KEY).filter((sight) => toPosix(sight.path).includes('/layouts/'))
}

/** The `component` of each child route that has a parameter, or lies below one that has. */
function dynamicChildren(project: Project, pack: Package): Match[] {
  const below = ({ file, node }: Match, isDynamic: boolean, seen: readonly Node[]): Match[] => {
    const list = resolveValue(project, file, node)
    if (list?.node.type !== 'ArrayExpression' || seen.includes(list.node)) return []
    return list.node.elements.flatMap((element) => {
      const at = (other: Node): Match => ({ file: list.file, node: other })
      if (element?.type === 'SpreadElement') return below(at(element.argument), isDynamic, [...seen, list.node])
      const route = element ? followConstants(element) : undefined
      const [pattern, component, children] = ['path', 'component', 'children'].map((key) => findValue(route, key))
      const mayChange = isDynamic || (!!pattern && /[:*]/.test(stringValue(pattern) ?? '*'))
      return [
        ...(mayChange && component ? [at(component)] : []),
        ...(children ? below(at(children), mayChange, [...seen, list.node]) : []),
      ]
    })
  }
  return signalNodes({ project, pack }, CHILD_ROUTES).flatMap(({ file, node }) =>
    isEntry(node) ? below({ file, node: valueOf(node) }, false, []) : [],
  )
}

/** What shows that the component is such a page. */
export function nestedPageAt(workspace: Workspace, path: string): Evidence[] {
  const { project, pack } = workspace
  const isOfPage = ({ file, node }: Match): boolean => {
    const source = importOf(unwrap(node))?.source
    return source ? project.resolver.resolve(source, file.path) === path : holdsPathOf(followConstants(node), path)
  }
  return [
    ...inPagesFolder(workspace, path),
    ...project
      .memo(dynamicChildren, pack.root)
      .filter(isOfPage)
      .map(({ file, node }) => ({ path: file.path, at: start(node), note: 'makes it a child route with a parameter' })),
  ]
}
