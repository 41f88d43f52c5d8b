import { camelize, capitalize } from '@vue/shared'

export { camelize, capitalize }

export const words = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/))

const RESERVED = words(`arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new null package private
  protected public return static super switch this throw true try typeof undefined var void while with yield`)

/** Whether the name can follow a dot or be a key without quotes. */
export const isPropertyName = (name: string): boolean => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name)

export const isVariableName = (name: string): boolean => isPropertyName(name) && !RESERVED.has(name)

/** Vue keeps names that start with `$` or `_` for itself. */
export const hasReservedPrefix = (name: string): boolean => name[0] === '$' || name[0] === '_'

export const pascalCase = (name: string): string => capitalize(camelize(name))

/** Any text as a camel-case name: `top-left` gives `topLeft`, `MAX_SIZE` gives `maxSize`, `$_cache` gives `cache`. */
export function camelCase(text: string): string {
  const parts = text
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean)
    .map((part) => (part === part.toUpperCase() ? part.toLowerCase() : part))
  const joined = parts.map(capitalize).join('')
  const name = joined.charAt(0).toLowerCase() + joined.slice(1)
  return isPropertyName(name) ? name : `value${joined}`
}

export const escapeRegExp = (text: string): string => text.replace(/[^\w]/g, '\\$&')

/** The browser's globals that a new name is likely to meet. */
export const BROWSER_GLOBALS =
  words(`alert confirm prompt print open close stop focus blur scroll fetch event name status top parent self length
  origin location history navigator screen document window console crypto performance caches localStorage sessionStorage`)
