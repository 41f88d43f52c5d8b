// Reads the text of a user's file.
import { readFileSync, statSync, type Stats } from 'node:fs'
import { decode, type FileText } from '../source/encoding.js'
import { causeOf, SourceError, stopIfSystemFailed } from '../source/errors.js'

const MAX_FILE_BYTES = 5 * 1024 * 1024
/** A file that is too large to convert is still searched for what it may use. */
const MAX_SEARCHED_BYTES = 64 * 1024 * 1024

export const stampOf = (stats: Stats | undefined): string | undefined =>
  stats && `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`

export function readText(path: string, limit = MAX_FILE_BYTES): FileText {
  try {
    const stats = statSync(path)
    const stamp = stampOf(stats)
    if (stats.size <= limit) return { ...decode(readFileSync(path)), stamp }
    const message = `The file has ${stats.size} bytes; the limit is ${MAX_FILE_BYTES / 1024 / 1024} MiB.`
    const text = stats.size <= MAX_SEARCHED_BYTES ? decode(readFileSync(path)).text : ''
    return { text, encoding: 'utf8', refusal: new SourceError('file-too-large', message), stamp }
  } catch (error) {
    stopIfSystemFailed(path, error)
    const refusal = new SourceError('unreadable-file', `The file cannot be read: ${causeOf(error)}.`)
    return { text: '', encoding: 'utf8', refusal }
  }
}
