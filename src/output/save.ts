// The files that the command writes for itself: the config, the baseline and reports.

import { fstatSync, readlinkSync, realpathSync, writeFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { encode, lineEndOf, type FileText } from '../source/encoding.js'
import { causeOf, UsageError } from '../source/errors.js'
import { isLink, statOf } from '../workspace/paths.js'
import { checkUnchanged, whyUnwritable, writeTogether, writeWhole } from './transaction.js'

const MAX_LINKS = 40

/** The file that a link leads to, which need not exist yet. */
function behindLinks(path: string, depth = 0): string {
  if (!isLink(path)) return path
  if (depth > MAX_LINKS) throw new Error('its symbolic links form a loop')
  return behindLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)), depth + 1)
}

/** The new text of a file that a team keeps, saved in the way that the old one was. */
function bytesLike(text: string, earlier: FileText): Buffer {
  const mark = earlier.text[0] === '\uFEFF' ? '\uFEFF' : ''
  return encode(mark + text.replaceAll('\n', lineEndOf(earlier.text)), earlier)
}

/** `earlier` is what the run has read of the file, where the new text builds on that. */
export function saveFile(given: string, text: string, earlier?: FileText | 'absent'): void {
  try {
    const stats = statOf(given)
    // A pipe or a device is written to, and not replaced.
    if (stats && !stats.isFile()) return writeFileSync(given, text)
    const path = behindLinks(given)
    const known = earlier === 'absent' ? undefined : earlier
    const isCreation = earlier === 'absent' || !stats
    const obstacle = isCreation ? undefined : whyUnwritable(path)
    if (obstacle) throw new Error(obstacle)
    const bytes = known ? bytesLike(text, known) : Buffer.from(text)
    writeTogether([{ path, bytes, isCreation }], () => known && checkUnchanged(path, known.text))
  } catch (error) {
    throw error instanceof UsageError ? error : new UsageError(`Cannot write ${given}: ${causeOf(error)}.`)
  }
}

/** Node writes to a redirected file once, and drops what did not fit. Pipes and terminals are streams, which report errors. */
export function printOut(text: string): void {
  try {
    if (fstatSync(process.stdout.fd).isFile()) writeWhole(process.stdout.fd, Buffer.from(text))
    else process.stdout.write(text)
  } catch (error) {
    throw new UsageError(`Cannot write to standard output: ${causeOf(error)}.`)
  }
}
