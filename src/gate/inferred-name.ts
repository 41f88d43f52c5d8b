// `<script setup>` names a component after its file.
import { basename } from 'node:path'
import { findMacro, topBindingOf, type SourceFile } from '../source/file.js'
import { isValidNameOnVue2, spellings } from '../source/tags.js'
import { findEntry, unwrap } from '../syntax/ast.js'
import { pascalCase } from '../syntax/names.js'
import type { ExpectedView } from './expectation.js'

function hasOwnName(file: SourceFile): boolean {
  const exported = file.script?.program.body.find((node) => node.type === 'ExportDefaultDeclaration')?.declaration
  return [exported, findMacro(file, 'defineOptions')?.arguments[0]].some((options) =>
    findEntry(unwrap(options), 'name'),
  )
}

export function findNameFault(file: SourceFile, { name, isVue3, isKeptByFileName }: ExpectedView): string | undefined {
  const inferred = basename(file.path, '.vue')
  const elements = file.template?.elements ?? []
  if (hasOwnName(file)) return undefined
  if (name !== undefined) {
    if (pascalCase(name) !== pascalCase(inferred)) return `the name \`${name}\` would be lost`
    if (isVue3 && elements.some(({ attributes, bound }) => attributes.has('is') || bound.has('is')))
      return '`is` would no longer find the component by its name'
    if (name === inferred) return undefined
  }
  if (!isVue3 && !isValidNameOnVue2(inferred)) return `Vue would refuse the inferred name \`${inferred}\``
  if (isKeptByFileName) return `a \`<keep-alive>\` would match the inferred name \`${inferred}\``
  const self = elements.find(
    ({ tag, isComponent }) =>
      isComponent &&
      spellings(tag).includes(inferred) &&
      !spellings(tag).some((spelling) => topBindingOf(file, spelling)),
  )
  return self && `<${self.tag}> would mean the component itself`
}
