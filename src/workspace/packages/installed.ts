import { dirname, join } from 'node:path'
import { getOrAdd } from '../../syntax/collections.js'
import { asText, dig, parseOrWarn, type Warn } from '../data-files.js'
import { statOf } from '../paths.js'

export interface InstalledCopy {
  /** The folder whose `node_modules` holds it. */
  folder: string
  version: string | undefined
}

/** Finds packages as Node does. The packages of a workspace share what is found above them. */
export class Installed {
  readonly #copies = new Map<string, InstalledCopy | undefined>()

  constructor(readonly warn: Warn) {}

  find(name: string, folder: string): InstalledCopy | undefined {
    if (!folder) return undefined
    return getOrAdd(this.#copies, `${folder}\0${name}`, () => {
      const path = join(folder, 'node_modules', name, 'package.json')
      if (!statOf(path)) return dirname(folder) === folder ? undefined : this.find(name, dirname(folder))
      return { folder, version: parseOrWarn(path, (text) => asText(dig(JSON.parse(text), 'version')), this.warn) }
    })
  }
}
