import { GENERATED_MARK, sourceOf, type GeneratedModule } from '../graph/generated-module.js'
import { printGlobalsFile } from '../print/globals-file.js'
import type { FileResult } from '../report/report.js'
import { groupBy } from '../syntax/collections.js'
import type { Session } from './session.js'

/** The result of a generated module that gets a new text. */
export function generatedResult({ path, file }: GeneratedModule, after: string): FileResult[] {
  const change = file ? { isAddition: file.text.includes(GENERATED_MARK) } : { existence: 'created' as const }
  return after === (file?.text ?? '')
    ? []
    : [{ path, kind: 'module', status: 'converted', diagnostics: [], after, ...change }]
}

/** The results of the files that hold the project's own composables, with all that these results need. */
export function globalsFiles(results: readonly FileResult[], session: Session): FileResult[] {
  const needs = results.flatMap(({ path, after, globals = [] }) =>
    after === undefined ? [] : globals.map((composable) => ({ composable, user: path })),
  )
  return [...groupBy(needs, ({ composable }) => composable.path)].flatMap(([path, wanted]) => {
    const module = session.generatedModule(path)
    const [file, { user }] = [sourceOf(module), wanted[0]]
    const missing = wanted.map(({ composable }) => composable).filter(({ name }) => !module.exports.has(name))
    return generatedResult(
      module,
      printGlobalsFile(file, session.source.file(user) ?? file, missing, session.environmentOf(user).caps),
    )
  })
}
