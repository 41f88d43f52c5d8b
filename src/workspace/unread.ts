// The files of a repository of which the run has no text. Any of them may use what the run would remove.

import { join } from 'node:path'
import { GitFailure, isLinkedWorktree, type TrackedFile } from './git.js'
import type { Package } from './packages/packages.js'
import { isInside, statOf } from './paths.js'
import type { Project } from './project.js'

export interface UnreadFile {
  path: string
  /** Completes "it was not read, because". */
  cause: string
}

/** Besides source, the files that can hold a script. */
const MAY_HOLD_SCRIPT = /\.(vue|[cm]?[jt]sx?|html?|mdx?|astro|svelte|coffee|es6|php|erb|twig|pug)$/i

function notCheckedOut({ lister }: Project, root: string): UnreadFile[] {
  const repositories = [...lister.folders].flatMap(([folder, names]) =>
    names.has('.git') && isInside(root, folder) && !isLinkedWorktree(folder) ? [folder] : [],
  )
  return [...new Set([root, ...repositories])].flatMap((folder): UnreadFile[] => {
    const tracked = lister.repositories.around(folder)?.tracked() ?? new Map<string, TrackedFile>()
    if (tracked instanceof GitFailure) return [{ path: join(folder, '.git'), cause: tracked.cause }]
    return [...tracked]
      .filter(([path, { isSubmodule, isOverlooked }]) =>
        isSubmodule ? !statOf(join(path, '.git')) : isOverlooked && MAY_HOLD_SCRIPT.test(path) && !statOf(path),
      )
      .map(([path]) => ({ path, cause: 'it is not checked out' }))
  })
}

/** Whether nothing of the file's text is known. */
export function isUnread(project: Project, path: string): boolean {
  const { text, refusal } = project.read(path)
  return !text && !!refusal && refusal.code !== 'unsupported-encoding'
}

function findUnread(project: Project, root: string): UnreadFile[] {
  const { lister } = project
  const files = lister.allBelow(root).filter((path) => MAY_HOLD_SCRIPT.test(path) && isUnread(project, path))
  return [
    ...files.map((path) => ({
      path,
      cause: project.read(path).refusal?.code === 'file-too-large' ? 'it is too large' : 'it cannot be opened',
    })),
    ...[...lister.closedFolders].filter(([path]) => isInside(root, path)).map(([path, cause]) => ({ path, cause })),
    ...notCheckedOut(project, root),
  ]
}

/** The folder in which the users of a package's files may lie. */
export const searchRootOf = ({ lister }: Project, pack: Package): string =>
  lister.repositories.around(pack.folder)?.root ?? pack.root.folder

export function unreadAround(project: Project, path: string): UnreadFile[] {
  const pack = project.packageOf(path)
  return pack.folder ? project.original.memo(findUnread, searchRootOf(project, pack)) : []
}
