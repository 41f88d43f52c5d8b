import type { Diagnostic } from '../findings/diagnostic.js'
import type { FileResult } from '../report/report.js'
import { convertGroup } from './convert-batch.js'
import { findBatch, type Batch } from './batches.js'
import type { Session } from './session.js'

const DEPENDS: Pick<Diagnostic, 'code' | 'message'> = {
  code: 'unknown-version',
  message: 'This converts differently for Vue 2.7 and Vue 3, and nothing says which of them it runs on.',
}

/** Converts a group whose Vue version is not known. Only what comes out the same for Vue 2.7 and Vue 3 is kept. */
export function convertForBothMajors({ files }: Batch, session: Session): FileResult[] {
  const [first] = files.values()
  const withheld = new Map<string, typeof DEPENDS>()
  const convertFor = (major: 2 | 3): FileResult[] => {
    const assumed = session.assuming(major)
    return first ? convertGroup(findBatch(assumed, first), assumed, withheld) : []
  }
  const textIn = (results: FileResult[], path: string): string | undefined =>
    results.find((result) => result.path === path)?.after
  for (;;) {
    const [forVue3, forVue2] = [convertFor(3), convertFor(2)]
    const differing = [...files.keys()].filter((path) => textIn(forVue3, path) !== textIn(forVue2, path))
    if (!differing.length)
      return session.options.verdictsOnly ? forVue3.map((result) => ({ ...result, after: undefined })) : forVue3
    const fresh = differing.filter((path) => !withheld.has(path))
    // A mixin that is withheld holds back its hosts, so components go first.
    const components = fresh.filter((path) =>
      [...forVue3, ...forVue2].some((result) => result.path === path && result.kind === 'component'),
    )
    for (const path of components.length ? components : fresh.length ? fresh : files.keys()) withheld.set(path, DEPENDS)
  }
}
