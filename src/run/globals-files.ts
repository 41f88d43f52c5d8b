import { printGlobalsFile } from '../print/globals-file.js'
import type { FileResult } from '../report/report.js'
import { parseFile } from '../source/file.js'
import { groupBy } from '../syntax/collections.js'
import { Session } from './session.js'

/** The results of the files that hold the project's own composables, with all that these results need. */
export function globalsFiles(results: readonly FileResult[], session: Session): FileResult[] {
  const { source } = session
  const needs = results.flatMap(({ path, after, globals = [] }) =>
    after === undefined ? [] : globals.map((composable) => ({ composable, user: path })),
  )
  return [...groupBy(needs, ({ composable }) => composable.path)].flatMap(
    ([path, [first, ...others]]): FileResult[] => {
      const exists = source.exists(path)
      const file = parseFile(path, exists ? source.read(path).text : '')
      const after = printGlobalsFile(
        file,
        source.file(first.user) ?? file,
        [first, ...others].map(({ composable }) => composable),
        session.environmentOf(first.user).caps,
      )
      return after === file.text
        ? []
        : [{ path, kind: 'module', status: 'converted', problems: [], after, ...(!exists && { existence: 'created' }) }]
    },
  )
}
