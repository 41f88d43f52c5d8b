import { basename, dirname } from 'node:path'
import { capitalize } from '@vue/shared'
import { MERGED_OPTIONS } from '../source/option-names.js'
import { findValue, stringValue } from '../syntax/ast.js'
import { camelCase } from '../syntax/names.js'
import { stemOf } from '../workspace/paths.js'
import type { Definition } from './definitions.js'

/** A file called `impl.js` says nothing without its folder. */
const fileBaseName = (path: string): string =>
  /^(impl|main|base|common|mixins?)$/i.test(stemOf(path)) ? `${basename(dirname(path))} ${stemOf(path)}` : stemOf(path)

export function baseNameOf(definition: Definition): string {
  const { file, owner, table = '' } = definition
  if (owner) return baseNameOf(owner) + capitalize(table)
  const exported = definition.variable
    ? undefined
    : definition.edges.find(({ kind, name }) => kind === 'export' && name !== 'default')?.name
  const variable = /^(mixin|options|component|main)$/i.test(definition.variable ?? '') ? undefined : definition.variable
  const name = stringValue(findValue(definition.object, 'name'))
  // An earlier run may have named a composable after the file.
  const isNamedByFile = definition.script.scopes.top.bindings.has(
    `use${capitalize(camelCase(fileBaseName(file.path)))}`,
  )
  const given =
    exported ??
    variable ??
    (name?.endsWith('Mixin') && !isNamedByFile ? name : undefined) ??
    (definition.edges.some(({ kind }) => kind === 'export') ? fileBaseName(file.path) : 'inline')
  // `export const props` says nothing without its file.
  const stem = MERGED_OPTIONS.has(given) ? `${stemOf(file.path)} ${given}` : given
  const baseName = capitalize(camelCase(stem)).replace(/^(Use|Create|Make|Build)(?=[A-Z].*Mixin$)/, '')
  return baseName.replace(/Mixins?$/, '') || baseName
}

/** For the composable that holds nothing but a mixin's `setup`. */
export const setupBaseName = (definition: Definition): string => `${baseNameOf(definition)}Setup`

export const composableNames = (baseName: string): string[] => [
  `use${baseName}`,
  `use${baseName}Logic`,
  `use${baseName}Composable`,
]

/** What a mixin's module calls its composable, or the function that makes it where the factory keeps state. */
export const exportedName = ({ hasState }: Definition, composable: string): string =>
  hasState ? `create${capitalize(composable)}` : composable

export const constantNames = (baseName: string, option: string): string[] => [
  camelCase(baseName) +
    (baseName.endsWith(capitalize(option)) && baseName !== capitalize(option) ? '' : capitalize(option)),
  `${camelCase(baseName)}Mixin${capitalize(option)}`,
]
