import { resolve } from 'node:path'
import { UsageError } from '../source/errors.js'
import { isSource, realPath, statOf } from '../workspace/paths.js'

/** The real path of the one file that a command takes. */
export function fileAmong(command: string, [given, ...extra]: string[]): string {
  if (!given || extra.length) throw new UsageError(`${command} takes one file: vue-setupify ${command} src/Form.vue`)
  const stats = statOf(resolve(given))
  if (!stats) throw new UsageError(`"${given}" does not exist.`)
  if (!stats.isFile() || !isSource(given)) throw new UsageError(`"${given}" is not a .vue, .js or .ts file.`)
  return realPath(resolve(given))
}
