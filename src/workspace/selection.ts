import type { Diagnostic } from '../findings/diagnostic.js'

/** Which files a run is about, and which it may change. */
export interface Selection {
  /** The files that the user named. */
  targets: ReadonlySet<string>
  /** The folders among them that cannot be listed. */
  closedFolders: readonly Diagnostic[]
  /** Why a generated file may not be created or added to. */
  whyNotAddTo(path: string): string | undefined
  /** Why a file may not be changed. */
  obstacleFor(path: string): Diagnostic | undefined
  /** The files that turned out to be such only once their new text was there. The run adds to it. */
  withheld: Map<string, Diagnostic>
}
