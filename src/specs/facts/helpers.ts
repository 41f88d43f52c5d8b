// The file of helpers that updated specs import. The tool adds to it, and the team owns it.
import { keyName, parentOf, some, stringValue, type Maybe, type Node } from '../../syntax/ast.js'
import { bindingOf, importOf } from '../../syntax/scopes.js'

export const HELPERS_STEM = 'composition-spec-helpers'

export type MountHelper = 'withEarlyMocks' | 'withProvidedMocks' | 'withInitialState' | 'withReplacedMembers'
export type SpecHelper = MountHelper | 'assignState' | 'bareInstance' | 'withComposable' | 'composableExports'

/** The helper that a callee is. */
export function helperBehind(callee: Maybe<Node>): string | undefined {
  const origin = importOf(callee)
  if (origin) return origin.source.includes(HELPERS_STEM) ? origin.imported : undefined
  const binding = bindingOf(callee)
  const isRequired = !!binding && some(binding.declaration, (node) => !!stringValue(node)?.includes(HELPERS_STEM))
  return isRequired ? keyName(parentOf(binding.id)) : undefined
}
