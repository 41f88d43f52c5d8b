// `vue-setupify extract FILE`: lists the features of a component, or moves some of its members into a composable.
import { relative } from 'node:path'
import { printOut } from '../output/save.js'
import { featuresAt } from '../pipeline/extraction.js'
import { openSession } from '../pipeline/open-session.js'
import { formatFeatures } from '../report/features.js'
import { toJson } from '../report/json.js'
import { UsageError } from '../source/errors.js'
import { isVariableName } from '../syntax/names.js'
import { realPath, toPosix } from '../workspace/paths.js'
import type { Flags } from './flags.js'
import { fileAmong } from './one-file.js'
import { run, settle } from './run.js'

export async function extract(args: string[], { members, name, ...flags }: Flags, version: string): Promise<number> {
  const [cwd, file] = [realPath('.'), fileAmong('extract', args)]
  const path = toPosix(relative(cwd, file))
  if (flags.check || flags.updateBaseline)
    throw new UsageError('extract cannot be used with --check or --update-baseline.')
  if (members?.includes('')) throw new UsageError('One of the names of --members is empty.')
  if (name !== undefined && !members) throw new UsageError('--name needs --members.')
  if (name !== undefined && !isVariableName(name)) throw new UsageError(`"${name}" cannot be the name of a function.`)
  if (members) return run([path], { ...flags, check: false, updateBaseline: false }, version, { members, name })
  if (flags.format && flags.format !== 'text' && flags.format !== 'json')
    throw new UsageError('The format of the list of features is text or json.')
  const session = openSession(settle([path], flags, cwd))
  const features = featuresAt(session, file)
  session.run.cache?.save(session.project.records)
  printOut(flags.format === 'json' ? toJson({ path, features }) : formatFeatures(path, features))
  return 0
}
