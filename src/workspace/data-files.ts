// Reads the JSON and YAML that package managers and compilers keep. Each parser is loaded when a file needs it.
import type * as Yaml from 'js-yaml'
import type * as Jsonc from 'jsonc-parser'
import { readFileSync } from 'node:fs'
import { causeOf, UsageError } from '../source/errors.js'
import { load } from '../syntax/load.js'

/** Tells the user about a file. The text continues a sentence that starts with its path. */
export type Warn = (path: string, text: string) => void

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** Reads a path out of data of unknown shape. */
export function dig(value: unknown, ...keys: string[]): unknown {
  return keys.reduce((inner, key) => (isRecord(inner) && Object.hasOwn(inner, key) ? inner[key] : undefined), value)
}

export const asText = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined)

export const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : [])

export const entriesOf = (value: unknown): [string, unknown][] => (isRecord(value) ? Object.entries(value) : [])

/** The text without its byte-order mark. Windows tools write UTF-16 too. */
export function readData(path: string): string {
  const bytes = readFileSync(path)
  return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8').decode(bytes)
}

/** One line, since parsers add an excerpt of the file. */
export const briefCause = (error: unknown): string =>
  causeOf(error)
    .replace(/(, (\.\.\.)?".* is not valid JSON|\n.*)$/s, '')
    .replace(/\.$/, '')

export function readJson(path: string): unknown {
  try {
    return JSON.parse(readData(path))
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${briefCause(error)}.`)
  }
}

/** JSON with comments and trailing commas. */
export function parseJsonc(text: string): unknown {
  const { parse, printParseErrorCode } = load('jsonc-parser') as typeof Jsonc
  const errors: Jsonc.ParseError[] = []
  const value: unknown = parse(text, errors, { allowTrailingComma: true })
  const [first] = errors
  if (!first) return value
  throw new SyntaxError(`${printParseErrorCode(first.error)} in line ${text.slice(0, first.offset).split('\n').length}`)
}

/** The documents that are not empty. Scalars stay text, or the range `3.10` would become the number 3.1. */
export function parseYaml(text: string): unknown[] {
  const { loadAll, FAILSAFE_SCHEMA } = load('js-yaml') as typeof Yaml
  return loadAll(text, null, { schema: FAILSAFE_SCHEMA, json: true }).filter((document) => document !== null)
}

/** Gives nothing for a file that cannot be read or parsed, and says why. */
export function parseOrWarn<Value>(path: string, parse: (text: string) => Value, warn: Warn): Value | undefined {
  try {
    const text = readData(path)
    // YAML would take the markers for text.
    if (/^<{7}( |\r?$)/m.test(text)) throw new SyntaxError('it holds the markers of a merge conflict')
    return parse(text)
  } catch (error) {
    warn(path, `cannot be read, so no version is taken from it: ${briefCause(error)}.`)
    return undefined
  }
}
