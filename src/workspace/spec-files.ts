// Tells specs and their helpers from the project's source.
import { findInCode, wordOf } from '../facts/words.js'
import type { SourceFile } from '../source/file.js'
import { SPEC_LIBRARIES } from '../specs/facts/libraries.js'
import { toPosix } from './paths.js'

const SPEC_PATH = /\.(spec|test|cy)\.\w+$|(^|\/)__(tests?|mocks)__\/|\/composition-spec-helpers\.[jt]s$/
/** The scripts in a package's own test folder are specs, or their helpers. */
const SPEC_FOLDER = /^\/(tests?|e2e|cypress)\/.*(?<!\.vue)$/

export function isSpecPath(path: string, packageFolder: string): boolean {
  const local = toPosix(path.slice(packageFolder.length))
  return SPEC_PATH.test(local) || (!!packageFolder && SPEC_FOLDER.test(local))
}

export const spellsSpecLibrary = (text: string | undefined): boolean =>
  SPEC_LIBRARIES.some((name) => text?.includes(name))

export const namesSpecLibrary = (file: SourceFile): boolean =>
  !!findInCode(file, (node) => spellsSpecLibrary(wordOf(node)))
