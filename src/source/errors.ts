import { words } from '../syntax/names.js'

export type SourceErrorCode = 'syntax-error' | 'unreadable-file' | 'unsupported-encoding' | 'file-too-large'

/** A file that cannot be read as a component, with the place and the cause. */
export class SourceError extends Error {
  constructor(
    readonly code: SourceErrorCode,
    message: string,
    readonly offset = 0,
  ) {
    super(message)
  }
}

/** Wrong flags, config or paths. The message is all that the user sees. */
export class UsageError extends Error {}

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file size limit is reached',
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  EIO: 'the device reports an error',
  EMFILE: 'too many files are open',
}

export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error)
  return CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? error.message
}

const ABOUT_THE_PATH = words('ENOENT ENOTDIR EISDIR ELOOP ENAMETOOLONG EACCES EPERM EROFS EINVAL ERR_INVALID_ARG_VALUE')

/** A failed read that says nothing of the path itself ends the run, since the file would otherwise count as absent. */
export function stopIfSystemFailed(path: string, error: unknown): void {
  if (!ABOUT_THE_PATH.has((error as NodeJS.ErrnoException).code ?? ''))
    throw new UsageError(`Cannot read ${path}: ${causeOf(error)}.`)
}
