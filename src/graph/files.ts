// What rules may ask about one other file.
import { anyKeyAt, type Access } from '../facts/access.js'
import type { Link } from '../facts/links.js'
import type { Target } from '../facts/subjects/targets.js'
import type { SpecAction } from '../specs/facts/actions.js'
import type { Project } from '../workspace/project.js'
import { accessesOf, type LinkedAccess } from './calls.js'

export const isParsed = (project: Project, path: string): boolean => !!project.facts(path)

export const hasOwnTemplate = (project: Project, path: string): boolean => !!project.facts(path)?.hasTemplate

export const linksOf = (project: Project, path: string): readonly Link[] => project.facts(path)?.links ?? []

export const specActionsIn = (project: Project, path: string): readonly SpecAction[] =>
  project.facts(path)?.specActions ?? []

/** Where the file makes a component out of markup that is only known at run time, which may read anything on its parent. */
export const runtimeCompilesIn = (project: Project, path: string): Access[] =>
  (project.facts(path)?.compilesAt ?? []).map((at) => ({
    ...anyKeyAt(at, 'runtime-template'),
    subject: { kind: 'own' },
    path,
  }))

/** What a file does with the instances that it creates. Vue's internal one, once lost, gives away `data` too. */
export const renderedIn = (project: Project, path: string): LinkedAccess[] =>
  accessesOf(project, path)
    .filter(({ subject }) => subject.kind === 'rendered-here')
    .flatMap((row): LinkedAccess[] =>
      row.part === 'proxy' && row.key === 'spelled' ? [row, { ...row, part: 'data', key: 'all' }] : [row],
    )

export const targetsIn = (project: Project, path: string): Target[] =>
  project.facts(path)?.rendering.sites.flatMap(({ targets }) => targets) ?? []
