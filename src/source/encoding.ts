import { isUtf8 } from 'node:buffer'
import { SourceError } from './errors.js'

export type Encoding = 'utf8' | 'utf16le' | 'utf16be'

export interface FileText {
  /** With its byte-order mark, if it has one. */
  text: string
  encoding: Encoding
  /** Why the text is good for analysis only and must not be written back. */
  refusal?: SourceError
  /** Its lines end in CR alone. The text has LF in their place. */
  endsLinesWithCr?: boolean
  /** Differs once the file has changed on disk. */
  stamp?: string
}

export function fileTextOf(text: string, encoding: Encoding = 'utf8'): FileText {
  return text.includes('\r') && !text.includes('\n')
    ? { text: text.replaceAll('\r', '\n'), encoding, endsLinesWithCr: true }
    : { text, encoding }
}

/** A text with the line ends of the file that it is for. */
export const asSaved = (text: string, { endsLinesWithCr }: FileText): string =>
  endsLinesWithCr ? text.replaceAll('\n', '\r') : text

export const lineEndOf = (text: string): string =>
  (text.split('\r\n').length - 1) * 2 > text.split('\n').length - 1 ? '\r\n' : '\n'

export function decode(bytes: Buffer): FileText {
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
  return fileTextOf(text, file.encoding)
}

/** The bytes of a text, saved in the way that the file was. */
export function encode(text: string, like: FileText): Buffer {
  const saved = asSaved(text, like)
  return like.encoding === 'utf16be' ? Buffer.from(saved, 'utf16le').swap16() : Buffer.from(saved, like.encoding)
}
