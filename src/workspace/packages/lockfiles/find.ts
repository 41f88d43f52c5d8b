import { join } from 'node:path'
import { asList, asText, dig } from '../../data-files.js'
import { statOf } from '../../paths.js'
import type { Manifest } from '../manifest.js'
import { bunLock } from './bun.js'
import type { Lockfile } from './lockfile.js'
import { npmLock } from './npm.js'
import { pnpmLock } from './pnpm.js'
import { yarnLock } from './yarn.js'

export interface LockfileSource {
  path: string
  parse: (text: string) => Lockfile
}

/** Of its files, a package manager reads the first that is there. */
const MANAGERS = [
  { name: 'npm', files: ['npm-shrinkwrap.json', 'package-lock.json'], parse: npmLock },
  { name: 'yarn', files: ['yarn.lock'], parse: yarnLock },
  { name: 'pnpm', files: ['pnpm-lock.yaml'], parse: pnpmLock },
  { name: 'bun', files: ['bun.lock'], parse: bunLock },
]

function managerOf(manifest: Manifest): string | undefined {
  const engine = dig(manifest, 'devEngines', 'packageManager')
  return asText(dig(manifest, 'packageManager') ?? dig(asList(engine)[0] ?? engine, 'name'))?.split('@')[0]
}

/** The lockfile of the package manager that the manifest names, or else all that the folder has. */
export function lockfilesIn(folder: string, manifest: Manifest): LockfileSource[] {
  const found = MANAGERS.flatMap(({ name, files, parse }) => {
    const path = files.map((file) => join(folder, file)).find((candidate) => statOf(candidate))
    return path ? [{ name, path, parse }] : []
  })
  const manager = managerOf(manifest)
  const named = found.filter(({ name }) => name === manager)
  // Bun's binary lockfile cannot be read, but it shows that the others are left over.
  return named.length || (manager === 'bun' && statOf(join(folder, 'bun.lockb'))) ? named : found
}
