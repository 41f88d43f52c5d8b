// Which components run the code of a file as their own.
import { offsetOfName } from '../facts/names.js'
import type { Project } from '../workspace/project.js'
import { sourceImportersOf, usersOf, type IncomingEdge } from './modules.js'

const isSfc = (path: string): boolean => path.endsWith('.vue')
const BUILDS_ON: readonly IncomingEdge['kind'][] = ['mixin', 'extended', 'options']

interface Takers {
  files: string[]
  /** Its code may also reach components that do not import it. */
  isOpen: boolean
}

function takersOf(project: Project, path: string): Takers {
  const names = project.facts(path)?.names
  const files: string[] = []
  let isOpen = !names || offsetOfName(names, 'property', 'mixin') !== undefined
  for (const importer of sourceImportersOf(project, path)) {
    const links = project.links(importer)?.filter(({ source }) => project.resolver.resolve(source, importer) === path)
    isOpen ||= !links?.length || links.some(({ edges }) => edges.some(({ kind }) => kind === 'global-mixin'))
    if (!isSfc(path) || links?.some(({ imported }) => imported !== 'default' && imported !== '*')) files.push(importer)
  }
  if (!isSfc(path)) return { files, isOpen: isOpen || !files.length }
  const builders = usersOf(project, path, 'default', false).filter(({ kind }) => BUILDS_ON.includes(kind))
  return { files: [...files, ...builders.map((user) => user.path)], isOpen }
}

function findHosts(project: Project, path: string): { hosts: ReadonlySet<string>; isOpen: boolean } {
  const hosts = new Set([path])
  let isOpen = false
  for (const host of hosts) {
    const takers = project.memo(takersOf, host)
    isOpen ||= takers.isOpen
    for (const taker of takers.files) hosts.add(taker)
  }
  return { hosts, isOpen }
}

/** The file itself, and all that are seen to mix it in, extend it or call it. */
export const seenHostsOf = (project: Project, path: string): ReadonlySet<string> => project.memo(findHosts, path).hosts

/** The same, or nothing where any other component may run its code too. */
export function hostsOf(project: Project, path: string): ReadonlySet<string> | undefined {
  const { hosts, isOpen } = project.memo(findHosts, path)
  return isOpen ? undefined : hosts
}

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
