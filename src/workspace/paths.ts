import { lstatSync, realpathSync, statSync, type Stats } from 'node:fs'
import { basename, dirname, extname, join, sep } from 'node:path'
import { causeOf, stopIfSystemFailed, UsageError } from '../source/errors.js'

export const SOURCE_EXTENSIONS = ['.js', '.ts', '.vue', '.jsx', '.tsx', '.mjs', '.mts', '.cjs', '.cts']
export const toPosix = (path: string): string => (sep === '/' ? path : path.replaceAll(sep, '/'))
export const isInside = (folder: string, path: string): boolean =>
  path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep)
export const isSource = (path: string): boolean =>
  SOURCE_EXTENSIONS.includes(extname(path)) && !path.endsWith('.d.ts') && !path.endsWith('.min.js')

/** The name by which a file is known: its own, or its folder's for an index file. */
export function stemOf(path: string): string {
  const stem = basename(path).replace(/\.\w+$/, '')
  return stem === 'index' ? basename(dirname(path)) : stem
}

function statWith(stat: typeof statSync, path: string): Stats | undefined {
  try {
    return stat(path, { throwIfNoEntry: false })
  } catch (error) {
    stopIfSystemFailed(path, error)
    return undefined
  }
}

export const statOf = (path: string): Stats | undefined => statWith(statSync, path)

export const isLink = (path: string): boolean => !!statWith(lstatSync, path)?.isSymbolicLink()

export function realPath(path: string): string {
  try {
    return realpathSync(path)
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${causeOf(error)}.`)
  }
}

export const gitRootOf = (folder: string): string | undefined =>
  [...foldersUpFrom(folder)].find((up) => statOf(join(up, '.git')))

export function* foldersUpFrom(folder: string): Generator<string> {
  for (let current = folder, previous = ''; current !== previous; previous = current, current = dirname(current))
    yield current
}
