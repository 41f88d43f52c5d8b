// TypeScript never called an option unused. Under `noUnusedLocals` it does so with the variable that the member becomes.
import { readsOfTemplate } from '../component/view.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import { BatchPlan } from '../print/batch-plan.js'
import { parseFile, scriptsOf, type SourceFile } from '../source/file.js'
import { spellings } from '../source/tags.js'
import { closest, contains, isFunction, walk } from '../syntax/ast.js'
import { enclosingFunction } from '../syntax/functions.js'
import { bindingOf } from '../syntax/scopes.js'
import { findCompilerOptions } from '../workspace/compiler-options.js'

/** The variables of `<script setup>`, of setup functions and of composables that nothing reads. */
function unreadVariables(file: SourceFile): Set<string> {
  const inTemplate = new Set([
    ...readsOfTemplate(file),
    ...(file.template?.elements ?? []).flatMap(({ tag, attributes }) => [
      ...spellings(tag),
      attributes.get('ref')?.value,
    ]),
  ])
  const unread = new Set<string>()
  for (const { program } of scriptsOf(file))
    walk(program, (node) => {
      const binding = bindingOf(node)
      if (
        binding?.id !== node ||
        binding.kind === 'param' ||
        !binding.references.every((id) => contains(binding.declaration, id))
      )
        return
      const { owner } = binding.scope
      const fn = closest(owner, isFunction)
      if (owner === file.setupScript?.program ? !inTemplate.has(binding.name) : fn && !enclosingFunction(fn))
        unread.add(binding.name)
    })
  return unread
}

export function unusedVariables(file: SourceFile, after: string, { sections, run }: BatchPlan): Diagnostic[] {
  const plans = sections.map(({ plan }) => plan).filter((plan) => plan.file === file)
  const options = plans.length ? findCompilerOptions(run.project, file.path) : undefined
  if (!options?.noUnusedLocals || !(options.checkJs || plans.some(({ isTypeScript }) => isTypeScript))) return []
  const unread = unreadVariables(parseFile(file.path, after))
  return plans
    .flatMap(({ accesses, model }) => [...accesses].map(([member, { name }]) => ({ member, name, model })))
    .filter(({ name }) => name && unread.has(name.text))
    .map(({ member, model }) =>
      diagnosticAt(
        'unused-variable',
        file,
        member.model.file === file ? member.node : model.definition.object,
        `Nothing uses \`${member.name}\`, which \`noUnusedLocals\` now makes a type error.`,
      ),
    )
}
