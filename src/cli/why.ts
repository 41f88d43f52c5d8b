// `vue-setupify why FILE`: converts the project in memory, and explains what becomes of one file.
import { relative, resolve } from 'node:path'
import { printOut } from '../output/save.js'
import { convertProject } from '../pipeline/pipeline.js'
import { toJson } from '../report/json.js'
import { printable } from '../report/summary.js'
import { formatWhy, type Explanation } from '../report/why.js'
import { UsageError } from '../source/errors.js'
import { getOrAdd } from '../syntax/collections.js'
import { readText } from '../workspace/files.js'
import { realPath, toPosix } from '../workspace/paths.js'
import type { Flags } from './flags.js'
import { fileAmong } from './one-file.js'
import { settle } from './run.js'
import { hasColor, progressBar } from './terminal.js'

export async function why(args: string[], flags: Flags): Promise<number> {
  const [cwd, file] = [realPath('.'), fileAmong('why', args)]
  if (flags.format && flags.format !== 'text' && flags.format !== 'json')
    throw new UsageError('The format of why is text or json.')
  const settings = settle([], flags, cwd)
  const path = toPosix(relative(cwd, file))
  const bar = settings.quiet ? undefined : progressBar(process.stderr)
  const report = await convertProject({
    ...settings,
    // What becomes of a file depends on the others that convert with it.
    paths: [...(settings.paths ?? ['.']), path],
    todo: false,
    write: false,
    onProgress: bar?.update,
  }).finally(() => bar?.clear())
  const explanation: Explanation = {
    ...(report.files.find((other) => other.path === path) ?? {
      path,
      status: 'unchanged',
      kind: 'module',
      findings: [],
    }),
    questions: report.questions.filter(({ files }) => files.includes(path)),
  }
  const texts = new Map<string, string>()
  const sourceOf = (other: string): string => getOrAdd(texts, other, () => readText(resolve(other)).text)
  const verbosity = settings.verbose ? 'verbose' : 'normal'
  for (const notice of settings.quiet ? [] : report.notices) process.stderr.write(`Note: ${printable(notice)}\n`)
  printOut(
    flags.format === 'json'
      ? toJson(explanation)
      : formatWhy(explanation, sourceOf, { hasColor: hasColor(process.stdout), verbosity }),
  )
  return 0
}
