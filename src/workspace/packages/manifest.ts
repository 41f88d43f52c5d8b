import { briefCause, dig, isRecord, readData } from '../data-files.js'

type Dependencies = Record<string, string>

export interface Manifest {
  name?: string
  version?: string
  private?: boolean
  type?: string
  main?: string
  module?: string
  source?: string
  exports?: unknown
  files?: unknown
  publishConfig?: unknown
  imports?: Record<string, unknown>
  workspaces?: unknown
  dependencies?: Dependencies
  devDependencies?: Dependencies
  optionalDependencies?: Dependencies
  peerDependencies?: Dependencies
  'vue-setupify'?: unknown
}

export interface UnreadableManifest {
  path: string
  cause: string
}

/** A `package.json` among templates or fixtures may not be JSON, which only matters to the files that it governs. */
export function readManifest(path: string): { manifest: Manifest; unreadable?: UnreadableManifest } {
  let text = ''
  try {
    text = readData(path)
    const manifest: unknown = JSON.parse(text)
    if (!isRecord(manifest)) throw new SyntaxError('it is not a JSON object')
    return { manifest }
  } catch (error) {
    // If it may be a workspace, it may govern the packages below it too.
    const manifest = text.includes('"workspaces"') ? { workspaces: [] } : {}
    return { manifest, unreadable: { path, cause: briefCause(error) } }
  }
}

function specifierIn(manifest: Manifest, field: keyof Manifest, name: string): string | undefined {
  const value = dig(manifest, field, name)
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined
}

/** What the package asks for when it is developed. */
export const declaredIn = (manifest: Manifest, name: string): string | undefined =>
  specifierIn(manifest, 'dependencies', name) ??
  specifierIn(manifest, 'devDependencies', name) ??
  specifierIn(manifest, 'optionalDependencies', name) ??
  specifierIn(manifest, 'peerDependencies', name)

/** Many applications lack `private`, and `npm init` gives each the `main` of `index.js`. */
const hasEntry = ({ name, main, module, exports, files, publishConfig }: Manifest): boolean =>
  !!name && !!(exports ?? module ?? files ?? publishConfig ?? (main && main !== 'index.js'))

/** What a published package tells its users that it runs on. They choose a peer, and may share a dependency with it. */
export function promisedIn(manifest: Manifest, name: string): string | undefined {
  if (manifest.private) return undefined
  const peer = specifierIn(manifest, 'peerDependencies', name)
  return peer ?? (hasEntry(manifest) ? specifierIn(manifest, 'dependencies', name) : undefined)
}
