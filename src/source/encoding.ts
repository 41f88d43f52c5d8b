import { isUtf8 } from 'node:buffer'
import { readFileSync, statSync } from 'node:fs'
import { causeOf, SourceError } from './errors.js'

export const MAX_FILE_BYTES = 5 * 1024 * 1024

export type Encoding = 'utf8' | 'utf16le' | 'utf16be'

export interface FileText {
  /** With its byte-order mark, if it has one. */
  text: string
  encoding: Encoding
  /** Why the text is good for analysis only and must not be written back. */
  refusal?: SourceError
}

function decode(bytes: Buffer): FileText {
  const mark = bytes.length >= 2 && bytes.length % 2 === 0 ? bytes.readUInt16BE(0) : 0
  const refuse = (text: string, cause: string, offset: number): FileText => ({
    text,
    encoding: 'utf8',
    refusal: new SourceError('unsupported-encoding', cause, offset),
  })
  let file: FileText
  if (mark === 0xfffe) file = { text: bytes.toString('utf16le'), encoding: 'utf16le' }
  else if (mark === 0xfeff) file = { text: Buffer.from(bytes).swap16().toString('utf16le'), encoding: 'utf16be' }
  else file = { text: bytes.toString('utf8'), encoding: 'utf8' }
  const { text } = file
  if (text.slice(0, 8).includes('\0')) {
    return refuse(
      text.replaceAll('\0', ''),
      'The file holds NUL bytes: it is binary, UTF-32, or UTF-16 without a byte-order mark.',
      0,
    )
  }
  if (file.encoding === 'utf8' && !isUtf8(bytes)) {
    return refuse(
      text,
      'The file is not valid UTF-8 here. It is probably in a legacy encoding such as Windows-1252 or GBK.',
      text.indexOf('\uFFFD'),
    )
  }
  return file
}

export function encode(text: string, encoding: Encoding): Buffer {
  return encoding === 'utf16be' ? Buffer.from(text, 'utf16le').swap16() : Buffer.from(text, encoding)
}

export function readText(path: string, limit = MAX_FILE_BYTES): FileText {
  const refuse = (refusal: SourceError): FileText => ({ text: '', encoding: 'utf8', refusal })
  try {
    const { size } = statSync(path)
    if (size <= limit) return decode(readFileSync(path))
    return refuse(
      new SourceError(
        'file-too-large',
        `The file has ${size} bytes; the limit is ${MAX_FILE_BYTES / 1024 / 1024} MiB.`,
      ),
    )
  } catch (error) {
    return refuse(new SourceError('unreadable-file', `The file cannot be read: ${causeOf(error)}.`))
  }
}
