import { isBuiltInDirective } from '@vue/shared'
import type { Definition } from '../component/definitions.js'
import type { View } from '../component/model.js'
import { DIRECTIONS, HANDLE_WORDS, REF_WORDS, type DataRead } from '../project/handles.js'
import type { Package } from '../project/packages.js'
import { stemOf, type Project } from '../project/project.js'
import { emptyReach, type Reach } from '../project/reach.js'
import { importersOf, mayUseMixins, type User } from '../project/users.js'
import { findValue, stringValue } from '../syntax/ast.js'

/** What some files do with instances whose component is not known. */
interface Anonymous {
  /** By direction, or by the tag of a global component. */
  reaches: Map<string, Reach>
  refNames: Set<string>
  dataReads: (DataRead & { path: string })[]
}

/** With few files to convert, it pays to look for the templates that name a component instead of reading them all. */
const FEW_TARGETS = 20

const normalise = (name: string): string => name.replace(/[^#\p{L}\p{N}]/gu, '').toLowerCase()

/** What a mixin gets hold of may be read by its hosts. */
function readersOf(project: Project, path: string): string[] {
  const isHost = (other: string): boolean => !project.isSpec(other) && mayUseMixins(project, other)
  return [
    path,
    ...importersOf(project, path).filter(
      (other) =>
        isHost(other) &&
        !!project
          .facts(other)
          ?.links.some(
            ({ source, usages }) =>
              usages.some(({ kind }) => kind === 'mixin') && project.resolver.resolve(source, other) === path,
          ),
    ),
  ]
}

function usesIn(project: Project, paths: readonly string[]): Anonymous {
  const found: Anonymous = { reaches: new Map(), refNames: new Set(), dataReads: [] }
  for (const path of paths) {
    const handles = project.facts(path)?.handles
    for (const [direction, { names, isLoose, isUnbounded }] of handles?.anonymous ?? []) {
      const reach = found.reaches.get(normalise(direction)) ?? emptyReach()
      found.reaches.set(normalise(direction), reach)
      reach.isUnbounded ||= isUnbounded && !direction.startsWith('#')
      const readers = isLoose || isUnbounded ? readersOf(project, path) : []
      for (const list of [names, ...readers.map((reader) => project.facts(reader)?.propertyNames ?? [])])
        for (const name of list) reach.names.add(name)
    }
    for (const name of handles?.foreignRefs ?? []) found.refNames.add(name)
    found.dataReads.push(...(handles?.dataReads ?? []).map((read) => ({ ...read, path })))
  }
  return found
}

export const usesByRef = (project: Project, pack: Package): Anonymous =>
  usesIn(project, project.mentioning(pack, REF_WORDS))

export const usesByHandle = (project: Project, pack: Package): Anonymous =>
  usesIn(project, project.mentioning(pack, HANDLE_WORDS))

/** The anonymous uses that may get hold of this component. Guesses by name stay within its package. */
export function anonymousReaches(
  project: Project,
  definition: Definition,
  users: readonly User[],
  { file, template }: View,
): Reach[] {
  const pack = project.packageOf(file.path)
  const names = [
    stemOf(file.path),
    stringValue(findValue(definition.object, 'name')),
    ...users.map(({ kind, name }) => (kind === 'registered' ? name : undefined)),
  ]
  const tags = [...new Set(names.flatMap((name) => (name ? normalise(name) || [] : [])))]
  const isImportedByTemplates =
    users.some(({ kind }) => kind === 'import') &&
    users.every(({ kind, path }) => kind === 'export' || (path.endsWith('.vue') && kind !== 'other'))
  const hasDescendants =
    !template ||
    [...template.directives].some((name) => !isBuiltInDirective(name)) ||
    template.elements.some(({ isComponent, tag, bound }) => isComponent || tag === 'slot' || bound.has('is'))
  const applies: Record<string, boolean> = {
    [DIRECTIONS.anywhere]: true,
    [DIRECTIONS.above]: hasDescendants,
    [DIRECTIONS.byRef]: !isImportedByTemplates || users.some(({ kind }) => kind === 'ref'),
    [DIRECTIONS.dynamic]:
      !isImportedByTemplates ||
      users.some(({ path }) => project.facts(path)?.handles.anonymous.has(DIRECTIONS.dynamic)),
  }
  const needsAllRefs = applies[DIRECTIONS.byRef] || applies[DIRECTIONS.dynamic] || project.targetCount > FEW_TARGETS
  const mayUseTag = (path: string): boolean =>
    tags.some((tag) => project.read(path).text.replace(/[-_.]/g, '').toLowerCase().includes(tag))
  const byRef = needsAllRefs
    ? project.memo(usesByRef, pack)
    : usesIn(project, project.mentioning(pack, REF_WORDS).filter(mayUseTag))
  return [...project.memo(usesByHandle, pack).reaches, ...byRef.reaches]
    .filter(([direction]) => applies[direction] ?? tags.some((tag) => direction.endsWith(tag)))
    .map(([, reach]) => reach)
}
