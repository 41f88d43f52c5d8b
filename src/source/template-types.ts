// The types that a template names, as in `#default="{ row }: { row: Row }"`. They belong to the module, not to the instance.
import { parentOf, type Node } from '../syntax/ast.js'
import type { Binding, Reference } from '../syntax/scopes.js'
import { scriptsOf, type SourceFile } from './file.js'

export function namesType(reference: Node): boolean {
  const parent = parentOf(reference)
  return parent?.type === 'TSQualifiedName' ? namesType(parent) : parent?.type === 'TSTypeReference'
}

export interface TemplateType {
  reference: Reference
  /** Missing for a global type. */
  binding: Binding | undefined
}

export function typesInTemplate(file: SourceFile): TemplateType[] {
  const scripts = scriptsOf(file)
  const expressions = scripts.some(({ isTypeScript }) => isTypeScript) ? (file.template?.expressions ?? []) : []
  return expressions
    .flatMap(({ parsed }) => [...(parsed?.scopes.free.values() ?? [])].flat())
    .filter(namesType)
    .map((reference) => ({
      reference,
      binding: scripts.map(({ scopes }) => scopes.top.bindings.get(reference.name)).find(Boolean),
    }))
}
