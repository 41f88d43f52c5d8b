// Why a file that the user named has nothing to convert.
import { resolve } from 'node:path'
import type { FileResult } from '../report/report.js'
import { findEntry } from '../syntax/ast.js'
import { realPath, statOf } from '../workspace/paths.js'
import { workingFolder, type PlainOptions } from './open.js'
import type { Session } from './session.js'

function reasonFor(
  path: string,
  result: FileResult | undefined,
  { source, selection, models, options }: Session,
): string {
  if (source.isSpec(path)) return 'it is a spec'
  if (!selection.targets.has(path)) return 'it is excluded by `--ignore` or the config'
  const obstacle = result?.diagnostics.find(({ code }) =>
    ['ignored', 'generated-file', 'mixin-kept', 'setup-fallback'].includes(code),
  )
  if (obstacle) return obstacle.message.charAt(0).toLowerCase() + obstacle.message.slice(1, -1)
  const file = source.file(path)
  if (!file) return 'it does not parse, and does not look like a component'
  const definitions = models.definitions.in(file)
  if (file.setupScript) return 'it already uses `<script setup>`'
  if (!definitions.length) return file.isSfc && !file.script ? 'it has no script' : 'it holds no component and no mixin'
  const hint = options.scriptSetup || !file.isSfc ? '' : ', though `--script-setup` may move it'
  return definitions.some(({ object }) => findEntry(object, 'setup'))
    ? `it already uses \`setup()\`${hint}`
    : `it has no data, computeds, methods, watchers, hooks or mixins${hint}`
}

export function whyNothingToConvert(results: readonly FileResult[], options: PlainOptions, session: Session): string[] {
  const cwd = workingFolder(options)
  return (options.verdictsOnly ? [] : (options.paths ?? [])).flatMap((given) => {
    const path = statOf(resolve(cwd, given))?.isFile() ? realPath(resolve(cwd, given)) : undefined
    const result = results.find((other) => other.path === path)
    // The script of a `<script src>` is reported under its own name.
    const isIdle =
      (result?.status ?? 'unchanged') === 'unchanged' &&
      !!path &&
      !/<script[^>]*\ssrc/.test(session.source.read(path).text)
    return path && isIdle ? [`${given} has nothing to convert: ${reasonFor(path, result, session)}.`] : []
  })
}
