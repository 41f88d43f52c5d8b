// Which components run the code of a file as their own.
import { offsetOfName } from '../facts/names.js'
import type { Project } from '../workspace/project.js'
import { importersOf, usersOf, type IncomingEdge } from './modules.js'

const isSfc = (path: string): boolean => path.endsWith('.vue')
const BUILDS_ON: readonly IncomingEdge['kind'][] = ['mixin', 'extended', 'options']

/** The files that take code from this one. Gives nothing where that code may reach any component. */
function takersOf(project: Project, path: string): string[] | undefined {
  const names = project.facts(path)?.names
  if (!names || offsetOfName(names, 'property', 'mixin') !== undefined) return undefined
  const takers: string[] = []
  for (const importer of importersOf(project, path).filter((other) => !project.isSpec(other))) {
    const links = project.links(importer)?.filter(({ source }) => project.resolver.resolve(source, importer) === path)
    if (!links?.length || links.some(({ edges }) => edges.some(({ kind }) => kind === 'global-mixin'))) return undefined
    if (!isSfc(path) || links.some(({ imported }) => imported !== 'default' && imported !== '*')) takers.push(importer)
  }
  if (!isSfc(path)) return takers.length ? takers : undefined
  const users = usersOf(project, path, 'default', false)
  return [...takers, ...users.filter(({ kind }) => BUILDS_ON.includes(kind)).map((user) => user.path)]
}

function findHosts(project: Project, path: string): Set<string> | undefined {
  const hosts = new Set([path])
  for (const host of hosts) {
    const takers = project.memo(takersOf, host)
    if (!takers) return undefined
    for (const taker of takers) hosts.add(taker)
  }
  return hosts
}

/** The file itself, and all that mix it in, extend it or call it. Gives nothing where any component may. */
export const hostsOf = (project: Project, path: string): ReadonlySet<string> | undefined =>
  project.memo(findHosts, path)

function findRelatives(project: Project, path: string): Set<string> | undefined {
  const hosts = hostsOf(project, path)
  const relatives = hosts && new Set(hosts)
  for (const file of relatives ?? [])
    for (const { source, edges } of project.links(file) ?? []) {
      // A mixin may also come from a factory, or through a file that only hands it on.
      const isTaken = edges.some(({ kind }) => kind === 'mixin' || kind === 'export' || kind === 'extended')
      const target = isTaken && project.resolver.resolve(source, file)
      if (target) relatives?.add(target)
    }
  return relatives
}

/** The files whose `this` may be the same instance as that of this file. Gives nothing where it may be any. */
export const relativesOf = (project: Project, path: string): ReadonlySet<string> | undefined =>
  project.memo(findRelatives, path)
